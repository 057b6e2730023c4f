//! Where one pixel reads a texture.

use glam::{Mat2, UVec2, Vec2};

use super::texture::FrameTexture;
use crate::asset::Shape;
use crate::scene::Wrap;

/// One pixel's lookup.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub st: Vec2,
    /// The change in `st` to the next pixel across, and down.
    pub dx: Vec2,
    pub dy: Vec2,
    /// A cube's face, or how deep in a 3D texture, from 0 to 1.
    pub(super) depth: f32,
    pub wrap: [Wrap; 2],
}

impl Spot {
    /// The face or slice, and the texel in it. None is the border colour, or outside a shadow map.
    pub fn texel(&self, texture: &FrameTexture, level: u32) -> Option<(u32, UVec2)> {
        let size = texture.size_at(level);
        let layer = if texture.shape == Shape::Volume { self.depth * size.z as f32 } else { self.depth };
        let texel = Wrap::texel_at(self.wrap, self.st * size.truncate().as_vec2(), size.truncate())?;
        Some(((layer as u32).min(size.z - 1), texel))
    }

    /// Whether the pixel's centre lies in the texel, or the texel's centre in the pixel.
    pub fn shows(&self, texture: &FrameTexture, level: u32, (layer, texel): (u32, UVec2)) -> bool {
        let Some(own) = self.texel(texture, level).filter(|own| own.0 == layer) else { return false };
        let folding = Wrap::folding(self.wrap, self.st);
        let apart = (texel.as_vec2() + 0.5) / texture.sides_at(level).as_vec2() - folding.transform_point2(self.st);
        let repeats = glam::BVec2::from(self.wrap.map(|wrap| wrap == Wrap::Repeat));
        let nearest = Vec2::select(repeats, apart - apart.round(), apart);
        let to_pixels = (folding.matrix2 * Mat2::from_cols(self.dx, self.dy)).inverse();
        own.1 == texel || (to_pixels * nearest).abs().cmple(Vec2::splat(0.5)).all()
    }
}
