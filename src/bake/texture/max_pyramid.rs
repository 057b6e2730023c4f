//! The maximum mipmap that exact tracing skips empty space with (Tevs, Ihrke and Seidel, 2008).

use glam::{IVec2, UVec2, ivec2, uvec2, vec4};

use super::encode::encode;
use super::wrap::wrap_texel;
use crate::asset::{Grid, Shape, TexelFormat, TextureData};
use crate::scene::Wrap;

/// `base` and its mip levels down to 1×1, where each texel is the maximum of its four children.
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

/// Level 0 is an upper bound on the bilinear surface within each texel. It is padded to a power of two, so that halving
/// an index always finds the parent.
///
/// Red holds level 0. Green holds the coarser levels corner to corner along the diagonal: in an 8×8 texture they start
/// at (0, 0), (4, 4) and (6, 6). They are not real mip levels because Mesa's OpenGL misreads those when neighbouring
/// pixels ask for different ones.
pub fn max_pyramid(field: &Grid<f32>, wrap: [Wrap; 2]) -> TextureData {
    let size = field.size.map(u32::next_power_of_two);
    let base = Grid::from_fn(size, |at| {
        if at.cmpge(field.size).any() {
            return 0.0;
        }
        let height = |step: IVec2| field.at(wrap_texel(wrap, at.as_ivec2() + step, field.size).as_uvec2());
        // A texel overlaps a quarter of each of four bilinear patches, and each quarter is highest at a corner.
        let half_way =
            |step: IVec2| (height(IVec2::ZERO) + height(step.with_y(0)) + height(step.with_x(0)) + height(step)) / 4.0;
        (0..9).map(|index| half_way(ivec2(index % 3 - 1, index / 3 - 1))).fold(0.0, f32::max)
    });
    let levels = maxima(base);
    let mut coarser = vec![0.0; size.element_product() as usize];
    for (above, level) in levels.iter().zip(&levels[1..]) {
        let corner = size - above.size;
        for (row, y) in level.values.chunks(level.size.x as usize).zip(corner.y..) {
            coarser[(y * size.x + corner.x) as usize..][..row.len()].copy_from_slice(row);
        }
    }
    let coarser = Grid { size, values: coarser };
    let rounded_up = |at: UVec2| vec4(levels[0].at(at), coarser.at(at), 0.0, 0.0) + 1.0 / 65535.0;
    let format = TexelFormat::Rg16;
    TextureData { shape: Shape::Flat, size: size.extend(1), format, levels: vec![encode(size, format, rounded_up)] }
}
