//! Environments, as textures.

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::prepared::Surroundings;
use super::recipe::{Plain, Recipe, Upload};
use crate::asset::TextureData;
use crate::bake::environment::{convert, environment_texture, layout_of, prefiltered_texture};
use crate::error::Result;
use crate::files;
use crate::gpu::Gpu;
use crate::scene::{Choice, EnvironmentLayout, Gamma, Source};

impl Upload for (EnvironmentLayout, TextureData) {
    type Ready = Surroundings;

    fn bytes(&self) -> usize {
        self.1.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Surroundings> {
        Ok(Surroundings { layout: self.0, texture: self.1.upload(gpu, label)? })
    }

    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        Some((&self.1, self.0.index() as u64))
    }

    fn from_disk_cache(texture: TextureData, note: u64) -> Option<Self> {
        Some((*EnvironmentLayout::ALL.get(note as usize)?, texture))
    }
}

/// An environment in the layout that its source has.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sky {
    pub source: Source,
    pub gamma: Gamma,
}

impl Recipe for Sky {
    type Made = (EnvironmentLayout, TextureData);

    fn label(&self) -> String {
        self.source.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        let environment = decoded.environment(&self.source.origin)?;
        Ok((layout_of(&environment), environment_texture(&environment, self.gamma == Gamma::Srgb)))
    }
}

/// The name of the block compression of a sky's file, if it has any.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SkyBlocks(pub Source);

impl SkyBlocks {
    /// None for a file of a kind that has no blocks.
    pub fn of(source: &Source) -> Option<Self> {
        matches!(&*files::extension(source.path()?), "dds" | "ktx2" | "basis").then(|| Self(source.clone()))
    }
}

impl Recipe for SkyBlocks {
    type Made = Plain<Option<String>>;

    fn label(&self) -> String {
        self.0.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(Plain(decoded.image(&self.0.origin).ok().and_then(|set| Some(set.blocks.as_ref()?.name()))))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ConvertedSky {
    sky: Sky,
    layout: EnvironmentLayout,
    face_size: u32,
}

impl Recipe for ConvertedSky {
    type Made = (EnvironmentLayout, TextureData);

    fn label(&self) -> String {
        self.sky.label()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        let environment = decoded.environment(&self.sky.source.origin)?;
        let converted = convert(&environment, self.layout, self.face_size, self.sky.gamma == Gamma::Srgb);
        Ok((self.layout, environment_texture(&converted, false)))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PrefilteredSky(pub Sky);

impl Recipe for PrefilteredSky {
    type Made = TextureData;

    fn label(&self) -> String {
        format!("the prefiltered {}", self.0.label())
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<TextureData> {
        Ok(prefiltered_texture(&*decoded.environment(&self.0.source.origin)?, self.0.gamma == Gamma::Srgb))
    }
}

/// The sky in this layout, converted only if the source has another.
pub fn in_layout(
    cache: &mut AssetCache,
    sky: Sky,
    layout: EnvironmentLayout,
    face_size: u32,
) -> Option<Result<Surroundings>> {
    let stored = cache.request(sky.clone())?;
    if !stored.as_ref().is_ok_and(|stored| stored.layout != layout) {
        return Some(stored);
    }
    cache.request_latest((sky.clone(), layout), ConvertedSky { sky, layout, face_size })
}
