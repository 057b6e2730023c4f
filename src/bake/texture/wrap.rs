//! Wrap modes, for baking.

use glam::{IVec2, UVec2, ivec2};

use crate::scene::Wrap;

/// Baking has no border colour, so `border` is treated as `clamp`.
pub fn wrap_index(wrap: Wrap, index: i32, count: u32) -> i32 {
    wrap.texel(index, count).map_or(index.clamp(0, count as i32 - 1), |texel| texel as i32)
}

pub fn wrap_texel(wrap: [Wrap; 2], texel: IVec2, size: UVec2) -> IVec2 {
    ivec2(wrap_index(wrap[0], texel.x, size.x), wrap_index(wrap[1], texel.y, size.y))
}
