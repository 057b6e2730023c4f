//! The memory that a scene's maps take.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Serialize;

use super::prepared::PreparedAssets;
use crate::asset::Packed;
use crate::gpu::Texture;
use crate::scene::{Choice, Map, Origin, Scene, Source};

/// The bytes are those of all its mip levels.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct HeldTexture {
    pub name: String,
    pub map: &'static str,
    pub size: [u32; 2],
    /// As the device holds it.
    pub format: String,
    pub bytes: usize,
    /// As it would be shipped, which differs where it had to be decoded for this device.
    pub stored_format: String,
    pub stored_bytes: usize,
}

impl HeldTexture {
    pub fn of(source: &Source, map: &'static str, texture: &Texture) -> Self {
        let (format, bytes) = (format!("{:?}", texture.format).to_lowercase(), texture.level_bytes.iter().sum());
        let plain = || format.replace("unorm", "").replace("srgb", "").replace("ufloat", "").replace("float", "f");
        let packed = texture.packed.as_ref().map(|packed| packed.format.to_string());
        Self {
            name: source.short_name(),
            map,
            size: texture.size.into(),
            stored_format: packed.or(texture.transcoded.map(|basis| basis.format.into())).unwrap_or_else(plain),
            stored_bytes: Self::stored_bytes_of(texture),
            format,
            bytes,
        }
    }

    pub fn stored_bytes_of(texture: &Texture) -> usize {
        let packed = texture.packed.as_ref().map(|packed| packed.bytes());
        packed.or(texture.transcoded.map(|basis| basis.bytes)).unwrap_or_else(|| texture.level_bytes.iter().sum())
    }
}

/// The images that have been counted: each with its packing, or with None if it is in Basis Universal.
#[derive(Default)]
pub struct SharedImages(Vec<(Origin, Option<Arc<Packed>>)>);

impl SharedImages {
    /// Of the maps that are stored in one image, the first has all of its bytes.
    pub fn held(&mut self, source: &Source, map: &'static str, texture: &Texture) -> HeldTexture {
        let held = HeldTexture::of(source, map, texture);
        let is_picked =
            |packed: &Arc<Packed>| usize::from(texture.format.components()) < packed.format.channels().min(2);
        if !texture.packed.as_ref().is_some_and(is_picked) && texture.transcoded.is_none() {
            return held;
        }
        let image = (source.origin.clone(), texture.packed.clone());
        if self.0.contains(&image) {
            return HeldTexture { stored_bytes: 0, ..held };
        }
        self.0.push(image);
        held
    }
}

/// Each map once, and any sky from a file. A built-in sky is only a backdrop, and no part of what was opened.
pub fn held_textures(scene: &Scene, assets: &PreparedAssets) -> Vec<HeldTexture> {
    let parts = || assets.objects.iter().flat_map(|object| &object.parts);
    let maps =
        parts().flat_map(|part| Map::ALL.iter().map(|map| (part.material.map(*map), map.name(), part.real_map(*map))));
    let volumes = parts().map(|part| (part.material.volume_map.as_ref(), "volume", part.volume.as_ref()));
    let file = scene.environment.map.as_ref().filter(|sky| sky.path().is_some());
    let sky = (file, "sky", assets.sky.as_ref().map(|sky| &sky.texture));
    #[expect(clippy::mutable_key_type, reason = "a view is hashed by its identity, which does not change")]
    let mut seen = HashSet::new();
    let mut shared = SharedImages::default();
    let once = |(source, map, texture): (Option<&Source>, &'static str, Option<&Texture>)| {
        let (source, texture) = source.zip(texture).filter(|(_, texture)| seen.insert(texture.view.clone()))?;
        Some(shared.held(source, map, texture))
    };
    maps.chain(volumes).chain([sky]).filter_map(once).collect()
}

/// What they take on the device, and what they would take as they are stored.
pub fn texture_bytes(textures: &[HeldTexture]) -> (usize, usize) {
    textures.iter().fold((0, 0), |(held, stored), texture| (held + texture.bytes, stored + texture.stored_bytes))
}
