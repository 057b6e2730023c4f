//! One key of a scene, with its effective value after inheriting from a mesh file or a base material.

use std::borrow::Cow;

use toml::Value;

use crate::library::PreparedAssets;
use crate::scene::keys::{MaterialKey, ObjectKey, SceneKey};
use crate::scene::{
    Choice, Key, Map, Material, Named, NormalConvention, Object, Part, Sampler, Scene, SceneFile, look_up,
};

pub struct KeyContext<'a> {
    pub file: &'a SceneFile,
    /// For a part's override, this is the object's key that it overrides.
    pub key: SceneKey,
    /// The dotted path of the key's table.
    table: String,
    /// The object or part that the key belongs to, if any.
    pub subject: Option<Subject<'a>>,
}

/// An object or one of its parts, with what its mesh file or base material adds.
pub struct Subject<'a> {
    pub object: Cow<'a, Object>,
    pub material: Material,
    pub sampler: Sampler,
    /// The maps that any of its parts has.
    pub maps: Vec<Map>,
    pub is_far: bool,
    pub variants: Vec<String>,
    pub texture_sets: Vec<String>,
    /// The object's index in the scene.
    pub index: usize,
    pub part: Option<String>,
    /// The sign of the green channel in the first part that has a normal map.
    green_sign: Option<f32>,
}

impl<'a> Subject<'a> {
    fn named(name: &str, part: Option<&str>, scene: &'a Scene, assets: &PreparedAssets) -> Option<Self> {
        let (index, _, object) = scene.objects.get_full(name)?;
        let prepared = assets.objects.get(index);
        let object = part.map_or(Cow::Borrowed(object), |part| object.for_part(part));
        let parts = prepared.iter().flat_map(|prepared| &prepared.parts);
        let parts: Vec<_> = parts.filter(|drawn| part.is_none_or(|part| drawn.name == part)).collect();
        let inherited = prepared
            .map(|prepared| part.and_then(|part| prepared.named_parts.get(part)).unwrap_or(&prepared.inherited));
        let inherited = inherited.cloned().unwrap_or_default();
        let material = object.material.over(&inherited.material).resolved();
        let is_used = |map: &Map| material.map(*map).is_some() || parts.iter().any(|part| part.map(*map).is_some());
        Some(Self {
            is_far: prepared.is_some_and(|prepared| prepared.is_far),
            variants: prepared.map(|prepared| prepared.variants.clone()).unwrap_or_default(),
            texture_sets: inherited.texture_sets.clone(),
            index,
            part: part.map(String::from),
            maps: Map::ALL.iter().copied().filter(is_used).collect(),
            material,
            sampler: object.sampler.over(&inherited.sampler).values().clone(),
            green_sign: parts.iter().find(|part| part.map(Map::Normal).is_some()).map(|part| part.green_sign),
            object,
        })
    }
}

impl<'a> KeyContext<'a> {
    /// None if the path is not a key, or names a missing object.
    pub fn of(file: &'a SceneFile, assets: &PreparedAssets, path: &str) -> Option<Self> {
        let table = path.rsplit_once('.')?.0.into();
        let (key, subject) = match SceneKey::parse(path)? {
            SceneKey::Objects(Named(name, key)) => {
                let (part, own) = key.in_part().unzip();
                let subject = Subject::named(&name, part, &file.scene, assets)?;
                (SceneKey::Objects(Named(name, own.unwrap_or(key))), Some(subject))
            }
            other => (other, None),
        };
        Some(Self { file, key, table, subject })
    }

    pub fn object_key(&self) -> Option<(&Subject<'a>, &ObjectKey)> {
        let SceneKey::Objects(Named(_, key)) = &self.key else { return None };
        Some((self.subject.as_ref()?, key))
    }

    /// The key's declaration and its effective value.
    pub fn value(&self) -> Option<(&'static Key, Value)> {
        match self.object_key() {
            Some((subject, ObjectKey::Material(key))) => look_up(&subject.material, &key.to_string()),
            Some((subject, ObjectKey::Sampler(key))) => look_up(&subject.sampler, &key.to_string()),
            Some((subject, ObjectKey::Parts(Named(part, key)))) => {
                look_up(subject.object.parts.get(part).unwrap_or(&Part::default()), &key.to_string())
            }
            Some((subject, key)) => look_up(&*subject.object, &key.to_string()),
            None => look_up(self.file, &self.key.to_string()),
        }
    }

    /// For a key that holds a name from a file, the names that the file has.
    pub fn names(&self) -> Option<&[String]> {
        match self.object_key()? {
            (subject, ObjectKey::Variant) => Some(&subject.variants),
            (subject, ObjectKey::Material(MaterialKey::TextureSet)) => Some(&subject.texture_sets),
            _ => None,
        }
    }

    /// The map whose image the key holds, if it does.
    pub fn map(&self) -> Option<Map> {
        let (_, ObjectKey::Material(key)) = self.object_key()? else { return None };
        Map::with_key(key)
    }

    /// For a material's key: the path of its list of maps that are switched off, and that list.
    pub fn maps_off(&self) -> Option<(String, Vec<Map>)> {
        Some((format!("{}.{}", self.table, MaterialKey::MapsOff), self.subject.as_ref()?.material.maps_off.clone()))
    }

    /// The convention that was detected, if the key is a normal map's convention and is set to `auto`.
    pub fn detected_convention(&self) -> Option<&'static str> {
        let (subject, ObjectKey::Material(MaterialKey::NormalConvention)) = self.object_key()? else { return None };
        let sign = subject.green_sign.filter(|_| subject.material.normal_convention == NormalConvention::Auto)?;
        Some(if sign < 0.0 { "DirectX: green points down" } else { "OpenGL: green points up" })
    }
}
