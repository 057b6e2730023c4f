//! The maximum mipmap that exact tracing skips empty space with (Tevs, Ihrke and Seidel, 2008).

use glam::{IVec2, UVec2, Vec4, ivec2, uvec2};

use super::map::encode;
use super::wrap::wrap_texel;
use crate::asset::{Grid, Shape, TexelFormat, TextureData};
use crate::scene::Wrap;

/// `base` and, down to a single texel, levels that each hold the greatest of four texels of the one before.
pub fn maxima(base: Grid<f32>) -> Vec<Grid<f32>> {
    let coarser = |fine: &Grid<f32>| {
        (fine.size != UVec2::ONE).then(|| {
            Grid::from_fn((fine.size + 1) / 2, |at| {
                let children = [uvec2(0, 0), uvec2(1, 0), uvec2(0, 1), uvec2(1, 1)];
                children.map(|child| fine.at((at * 2 + child).min(fine.size - 1))).into_iter().fold(0.0, f32::max)
            })
        })
    };
    std::iter::successors(Some(base), coarser).collect()
}

/// Level 0 bounds the bilinear surface over each texel's square. It is padded to a power of two, so that
/// halving an index always finds the parent.
pub fn max_pyramid(field: &Grid<f32>, wrap: [Wrap; 2]) -> TextureData {
    let size = field.size.map(u32::next_power_of_two);
    let base = Grid::from_fn(size, |at| {
        if at.cmpge(field.size).any() {
            return 0.0;
        }
        let height = |step: IVec2| field.at(wrap_texel(wrap, at.as_ivec2() + step, field.size).as_uvec2());
        // A bilinear patch is highest at a corner, and the square is four quarter patches.
        let half_way =
            |step: IVec2| (height(IVec2::ZERO) + height(step.with_y(0)) + height(step.with_x(0)) + height(step)) / 4.0;
        (0..9).map(|index| half_way(ivec2(index % 3 - 1, index / 3 - 1))).fold(0.0, f32::max)
    });
    let rounded_up =
        |level: &Grid<f32>| encode(level.size, TexelFormat::R16, |at| Vec4::splat(level.at(at) + 1.0 / 65535.0));
    let levels = maxima(base).iter().map(rounded_up).collect();
    TextureData { shape: Shape::Flat, size: size.extend(1), format: TexelFormat::R16, levels }
}
