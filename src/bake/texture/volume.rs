//! Formulas stored in 3D textures: a solid pattern, and Phong's highlight.

use glam::{UVec3, Vec3, uvec2, uvec3};

use crate::asset::{Bounds, Grid, Shape, TexelFormat, TextureData, to_word};
use crate::bake::pattern::pattern_at;
use crate::scene::Procedural;

/// The pattern throughout a box.
pub fn pattern_volume(settings: &Procedural, bounds: Bounds) -> TextureData {
    volume(settings.volume_size, |within| pattern_at(settings, bounds.min + (bounds.max - bounds.min) * within))
}

/// cosⁿ of the angle between +Z and each vector from (−1, −1, −1) to (1, 1, 1).
pub fn highlight_table(side: u32, shininess: f32) -> TextureData {
    volume(side, |within| (within * 2.0 - 1.0).normalize_or_zero().z.max(0.0).powf(shininess))
}

fn volume(side: u32, value_at: impl Fn(Vec3) -> f32 + Sync) -> TextureData {
    let slices = Grid::from_fn(uvec2(side, side * side), |at| {
        to_word(value_at((uvec3(at.x, at.y % side, at.y / side).as_vec3() + 0.5) / side as f32))
    });
    let levels = vec![bytemuck::cast_slice(&slices.values).to_vec()];
    TextureData { shape: Shape::Volume, size: UVec3::splat(side), format: TexelFormat::R16, levels }
}
