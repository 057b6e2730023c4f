//! One key of a scene, with the value that is in force once a mesh file or a base material has had its say.

use toml::Value;

use crate::library::PreparedAssets;
use crate::scene::keys::{MaterialKey, ObjectKey, SceneKey};
use crate::scene::{Choice, Key, Keyed, Map, Material, Named, NormalConvention, Object, Sampler, Scene, look_up};

pub struct KeyContext<'a> {
    pub scene: &'a Scene,
    pub key: SceneKey,
    /// If it is an object's key.
    pub subject: Option<Subject<'a>>,
}

/// An object, with what its mesh file or base material adds.
pub struct Subject<'a> {
    pub object: &'a Object,
    pub material: Material,
    pub sampler: Sampler,
    /// The maps that any of its parts has.
    pub maps: Vec<Map>,
    /// Of the first part that has a normal map.
    green_sign: Option<f32>,
}

impl<'a> Subject<'a> {
    fn named(name: &str, scene: &'a Scene, assets: &PreparedAssets) -> Option<Self> {
        let (index, _, object) = scene.objects.get_full(name)?;
        let prepared = assets.objects.get(index);
        let parts = prepared.map_or(&[][..], |prepared| &prepared.parts);
        let inherited = prepared.map(|prepared| prepared.inherited.clone()).unwrap_or_default();
        let material = object.material.over(&inherited.material).resolved();
        let is_used = |map: &Map| material.map(*map).is_some() || parts.iter().any(|part| part.map(*map).is_some());
        Some(Self {
            object,
            maps: Map::ALL.iter().copied().filter(is_used).collect(),
            material,
            sampler: object.sampler.over(&inherited.sampler).values().clone(),
            green_sign: parts.iter().find(|part| part.map(Map::Normal).is_some()).map(|part| part.green_sign),
        })
    }
}

impl<'a> KeyContext<'a> {
    /// None if the path is no key's, or names an object that is not there.
    pub fn of(scene: &'a Scene, assets: &PreparedAssets, path: &str) -> Option<Self> {
        let key = Scene::parse_key(path)?;
        let subject = match &key {
            SceneKey::Objects(Named(name, _)) => Some(Subject::named(name, scene, assets)?),
            _ => None,
        };
        Some(Self { scene, key, subject })
    }

    pub fn object_key(&self) -> Option<(&Subject<'a>, &ObjectKey)> {
        let SceneKey::Objects(Named(_, key)) = &self.key else { return None };
        Some((self.subject.as_ref()?, key))
    }

    /// The key, and the value that is in force.
    pub fn value(&self) -> Option<(&'static Key, Value)> {
        match self.object_key() {
            Some((subject, ObjectKey::Material(key))) => look_up(&subject.material, &key.to_string()),
            Some((subject, ObjectKey::Sampler(key))) => look_up(&subject.sampler, &key.to_string()),
            _ => look_up(self.scene, &self.key.to_string()),
        }
    }

    /// The map whose image the key holds, if it does.
    pub fn map(&self) -> Option<Map> {
        let (_, ObjectKey::Material(key)) = self.object_key()? else { return None };
        Map::with_key(key)
    }

    /// For an object's key: the path of its list of maps that are switched off, and that list.
    pub fn maps_off(&self) -> Option<(String, Vec<Map>)> {
        let SceneKey::Objects(Named(name, _)) = &self.key else { return None };
        let key = SceneKey::Objects(Named(name.clone(), ObjectKey::Material(MaterialKey::MapsOff)));
        Some((key.to_string(), self.subject.as_ref()?.material.maps_off.clone()))
    }

    /// If the key is a normal map's convention and is left to the program: what that came to.
    pub fn detected_convention(&self) -> Option<&'static str> {
        let (subject, ObjectKey::Material(MaterialKey::NormalConvention)) = self.object_key()? else { return None };
        let sign = subject.green_sign.filter(|_| subject.material.normal_convention == NormalConvention::Auto)?;
        Some(if sign < 0.0 { "DirectX: green points down" } else { "OpenGL: green points up" })
    }
}
