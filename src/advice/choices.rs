//! What there is to choose: which maps go together, and the formats that suit each.

use crate::gpu::Texture;
use crate::library::{PreparedAssets, PreparedPart};
use crate::scene::{
    Choice, Combine, Layer, Map, MapStorage, Material, NormalSpace, Object, Scene, Source, SpecularAntialiasing,
    StorageFormat,
};

/// One map of one part, which is what a storage key stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct User {
    pub object: String,
    pub part: String,
    /// Whether the part has a table of its own, or else goes by its object's.
    pub has_table: bool,
    pub map: Map,
}

/// How some maps are stored, with all the others as they were.
pub type Choices = Vec<(User, MapStorage)>;

impl User {
    pub fn shares_part_with(&self, other: &Self) -> bool {
        self.object == other.object && self.part == other.part
    }

    pub fn storage_in(&self, scene: &Scene) -> MapStorage {
        let object = scene.objects.get(&self.object);
        object.map(|object| object.for_part(&self.part).storage.of(self.map).clone()).unwrap_or_default()
    }

    /// The table of material keys that it goes by.
    pub fn material<'a>(&self, object: &'a mut Object) -> &'a mut Layer<Material> {
        if self.has_table {
            &mut object.parts.entry(self.part.clone()).or_default().material
        } else {
            &mut object.material
        }
    }

    pub fn store(&self, scene: &mut Scene, storage: &MapStorage) {
        let Some(object) = scene.objects.get_mut(&self.object) else { return };
        let table = if self.has_table {
            &mut object.parts.entry(self.part.clone()).or_default().storage
        } else {
            &mut object.storage
        };
        if *storage == MapStorage::default() { table.unset(self.map) } else { table.set(self.map, storage.clone()) }
    }

    /// There is more than one part for UDIM tiles.
    pub fn textures<'a>(
        &self,
        scene: &Scene,
        assets: &'a PreparedAssets,
    ) -> impl Iterator<Item = (&'a PreparedPart, &'a Texture)> {
        let object = scene.objects.get_index_of(&self.object).and_then(|index| assets.objects.get(index));
        let parts = object.into_iter().flat_map(|object| &object.parts).filter(|part| part.name == self.part);
        parts.filter_map(|part| Some((part, part.real_map(self.map)?)))
    }
}

/// The image that a user's map is one channel of.
fn packed_image<'a>(user: &User, scene: &Scene, assets: &'a PreparedAssets) -> Option<&'a Source> {
    let (part, _) = user.textures(scene, assets).next()?;
    part.material.map(user.map).filter(|_| part.material.can_be_packed(user.map))
}

/// Whether the users read several channels of one image, which then has to stay one.
pub fn is_packed(users: &[User], scene: &Scene, assets: &PreparedAssets) -> bool {
    let channels: Option<Vec<_>> = users.iter().map(|user| packed_image(user, scene, assets)?.channel).collect();
    channels.is_some_and(|channels| channels.iter().any(|channel| *channel != channels[0]))
}

/// The users of each texture or packed image. They get one choice, or it would be held twice.
pub fn sharing_textures(scene: &Scene, assets: &PreparedAssets) -> Vec<Vec<User>> {
    let mut groups: Vec<(Vec<User>, Vec<wgpu::TextureView>)> = Vec::new();
    for ((name, object), prepared) in scene.objects.iter().zip(&assets.objects) {
        let parts = prepared.named_parts.keys();
        for (part, &map) in parts.flat_map(|part| Map::ALL.iter().map(move |map| (part, map))) {
            let has_table = prepared.named_parts.len() > 1 || object.parts.contains_key(part);
            let user = User { object: name.clone(), part: part.clone(), has_table, map };
            let views: Vec<_> = user.textures(scene, assets).map(|(_, texture)| texture.view.clone()).collect();
            match groups.iter_mut().find(|(_, known)| views.iter().any(|view| known.contains(view))) {
                Some((users, _)) => users.push(user),
                None => groups.extend((!views.is_empty()).then(|| (vec![user], views))),
            }
        }
    }
    let image_of = |users: &[User]| {
        let sources: Option<Vec<_>> = users.iter().map(|user| packed_image(user, scene, assets)).collect();
        Some(&sources?[0].origin)
    };
    let mut joined: Vec<Vec<User>> = Vec::new();
    for (users, _) in groups {
        let image = image_of(&users);
        match joined.iter_mut().find(|known| image.is_some() && image_of(known) == image) {
            Some(known) => known.extend(users),
            None => joined.push(users),
        }
    }
    joined
}

/// Those that are smaller than the uncompressed map and hold all that is read of it, from the smallest up.
pub fn suitable_formats(part: &PreparedPart, map: Map, is_float: bool) -> &'static [StorageFormat] {
    use StorageFormat::{Bc1, Bc4, Bc5, Bc6h, Bc7, R8, Rgb9e5};
    let material = &part.material;
    let is_soft = material.alpha.is_soft() || material.combine == Combine::Decal;
    let has_alpha = map == Map::Color && part.color_has_alpha && (is_soft || material.alpha.is_tested());
    let needs_length = material.specular_antialiasing == SpecularAntialiasing::Toksvig;
    match map {
        Map::Color if has_alpha && is_soft => &[Bc7],
        _ if map.is_color() && is_float && !has_alpha => &[Bc1, Bc6h, Rgb9e5],
        _ if map.is_color() => &[Bc1, Bc7],
        Map::Normal if material.normal_space == NormalSpace::Object || needs_length => &[Bc1, Bc7],
        Map::DetailColor | Map::Anisotropy => &[Bc1, Bc7],
        Map::Normal | Map::Offset | Map::DetailNormal | Map::ClearcoatNormal => &[Bc1, Bc5],
        Map::Height => &[Bc4, R8],
        _ => &[Bc4],
    }
}
