//! What the tracers make of a height map. They start from it as it is stored, so that all show one surface.

use super::decoded::DecodedAssets;
use super::recipe::Recipe;
use super::stored_maps::StoredMap;
use crate::asset::{Grid, TextureData};
use crate::background::Progress;
use crate::bake::texture::{self, decode, unpack};
use crate::error::Result;
use crate::scene::Wrap;

pub fn field(heights: &StoredMap, decoded: &DecodedAssets) -> Result<Grid<f32>> {
    let (plain, packed) = heights.packed(decoded, &Progress::default())?;
    let TextureData { size, format, levels, .. } = packed.as_ref().map_or(Ok(plain.texture), unpack)?;
    Ok(Grid::from_fn(size.truncate(), |at| decode(&levels[0], format, (at.y * size.x + at.x) as usize).x))
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ConeMap {
    pub heights: StoredMap,
    pub wrap: [Wrap; 2],
}

impl Recipe for ConeMap {
    type Made = TextureData;

    fn label(&self) -> String {
        format!("the cones of {}", self.heights.plain.source().short_name())
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<TextureData> {
        Ok(texture::cone_map(&field(&self.heights, decoded)?, self.wrap, self.heights.plain.has_mipmaps()))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MaxPyramid {
    pub heights: StoredMap,
    pub wrap: [Wrap; 2],
}

impl Recipe for MaxPyramid {
    type Made = TextureData;

    fn label(&self) -> String {
        format!("the maxima of {}", self.heights.plain.source().short_name())
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<TextureData> {
        Ok(texture::max_pyramid(&field(&self.heights, decoded)?, self.wrap))
    }
}
