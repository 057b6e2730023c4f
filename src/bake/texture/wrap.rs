//! Wrap modes, for baking.

use glam::{IVec2, UVec2, ivec2};

use crate::scene::Wrap;

/// Baking has no border colour, so `border` is treated as `clamp`.
pub fn wrap_index(wrap: Wrap, index: i32, count: u32) -> i32 {
    let count = count as i32;
    match wrap {
        _ if (0..count).contains(&index) => index,
        Wrap::Repeat => index.rem_euclid(count),
        Wrap::Mirror => index.rem_euclid(2 * count).min(2 * count - 1 - index.rem_euclid(2 * count)),
        Wrap::Clamp | Wrap::Border => index.clamp(0, count - 1),
    }
}

pub fn wrap_texel(wrap: [Wrap; 2], texel: IVec2, size: UVec2) -> IVec2 {
    ivec2(wrap_index(wrap[0], texel.x, size.x), wrap_index(wrap[1], texel.y, size.y))
}
