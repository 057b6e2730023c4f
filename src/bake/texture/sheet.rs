//! A sheet of tiles, laid out anew with a gutter round each.

use glam::{IVec2, Vec2};

use crate::asset::Image;

/// A gutter takes at most this share of a tile's side.
pub const WIDEST_GUTTER: f32 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sheet {
    /// The number of tiles along each side.
    pub tiles: u32,
    /// In texels.
    pub gutter: u32,
}

impl Sheet {
    /// Each tile keeps its cell, so that mip levels still end at its borders. It shrinks, and repeats into the gutter.
    pub fn with_gutters(self, image: &Image) -> Image {
        let (size, tiles) = (image.size.as_vec2(), self.tiles as f32);
        let inset = (self.gutter as f32 * tiles / size).min(Vec2::splat(WIDEST_GUTTER));
        image.remade(image.channels, |at| {
            let place = (at.as_vec2() + 0.5) / size * tiles;
            let (tile, within) = (place.floor(), ((place.fract() - inset) / (1.0 - 2.0 * inset)).fract_gl());
            let [first, end] = [tile, tile + 1.0].map(|corner| (corner * size / tiles).round().as_ivec2());
            let last = image.size.as_ivec2() - 1;
            let in_tile = |texel: IVec2| (first + (texel - first).rem_euclid((end - first).max(IVec2::ONE))).min(last);
            image.bilinear((tile + within) / tiles, false, in_tile)
        })
    }
}
