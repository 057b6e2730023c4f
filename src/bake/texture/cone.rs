//! Cone maps: for each texel, the widest upright cone that stands on it and holds no part of the surface.
//!
//! A cone is stored as the slope of its side, in height per texel, so it does not depend on `depth`.

use glam::{IVec2, UVec2, Vec2, Vec4, ivec2, uvec2, vec4};

use super::encode::encode;
use super::height::per_level;
use super::max_pyramid::maxima;
use super::wrap::wrap_texel;
use crate::asset::{Grid, TexelFormat, TextureData};
use crate::scene::Wrap;

/// Cones are computed for 4×4 texels at once, which share one traversal of the maximum mipmap. A row is a SIMD vector.
const BLOCK: u32 = 4;
type Block = [Vec4; BLOCK as usize];

/// The search does not descend into a node that is farther away than this many times its size. Its maximum height is
/// assumed to be at its nearest point, which is conservative: it can only narrow a cone.
const FAR: f32 = 12.0;

/// Height in red and the cone's slope in green.
pub fn cone_map(field: &Grid<f32>, wrap: [Wrap; 2], mipmaps: bool) -> TextureData {
    per_level(field, mipmaps, TexelFormat::Rg16, |level| {
        let slopes = safe_slopes(level, wrap);
        encode(level.size, TexelFormat::Rg16, |at| vec4(level.at(at), slopes.at(at) + 1.0 / 65535.0, 0.0, 0.0))
    })
}

/// Bilinear filtering of cones is only safe if each texel holds the narrowest cone of its 3×3 neighbourhood (Bán,
/// Valasek, Bálint and Vad, 2024).
fn safe_slopes(field: &Grid<f32>, wrap: [Wrap; 2]) -> Grid<f32> {
    let slopes = slopes(field, wrap);
    Grid::from_fn(field.size, |at| {
        let neighbours = (0..9).map(|index| at.as_ivec2() + ivec2(index % 3 - 1, index / 3 - 1));
        neighbours.map(|texel| slopes.at(wrap_texel(wrap, texel, field.size).as_uvec2())).fold(0.0, f32::max)
    })
}

/// For each texel, an upper bound on the steepest slope from it up to any other texel.
fn slopes(field: &Grid<f32>, wrap: [Wrap; 2]) -> Grid<f32> {
    let pyramid = maxima(field.clone());
    // A mirrored or clamped copy of a texel is never nearer than the texel, so only repeats are searched.
    let [across, up] = wrap.map(|mode| match mode {
        Wrap::Repeat => &[0, -1, 1][..],
        Wrap::Mirror | Wrap::Clamp | Wrap::Border => &[0],
    });
    let tiles: Vec<IVec2> =
        up.iter().flat_map(|y| across.iter().map(|x| ivec2(*x, *y) * field.size.as_ivec2())).collect();
    let blocks = Grid::from_fn((field.size + BLOCK - 1) / BLOCK, |block| {
        let height = |x: usize, y: usize| field.at((block * BLOCK + uvec2(x as u32, y as u32)).min(field.size - 1));
        let heights = std::array::from_fn(|y| Vec4::from(std::array::from_fn(|x| height(x, y))));
        let mut search = Search { pyramid: &pyramid, heights, corner: Vec2::ZERO, squared_slopes: Block::default() };
        for tile in &tiles {
            search.corner = ((block * BLOCK).as_ivec2() - tile).as_vec2();
            search.visit(pyramid.len() - 1, UVec2::ZERO);
        }
        search.squared_slopes
    });
    Grid::from_fn(field.size, |at| blocks.at(at / BLOCK)[(at.y % BLOCK) as usize][(at.x % BLOCK) as usize].sqrt())
}

struct Search<'a> {
    pyramid: &'a [Grid<f32>],
    heights: Block,
    /// The block's first texel, in the tile being searched.
    corner: Vec2,
    squared_slopes: Block,
}

impl Search<'_> {
    fn visit(&mut self, level: usize, node: UVec2) {
        let side = (1_u32 << level) as f32;
        let first = node.as_vec2() * side - self.corner;
        let last = first + side - 1.0;
        let steps = vec4(0.0, 1.0, 2.0, 3.0);
        let gaps = |axis: usize| (first[axis] - steps).max(steps - last[axis]).max(Vec4::ZERO);
        let across = gaps(0) * gaps(0);
        let up = gaps(1) * gaps(1);
        let top = self.pyramid[level].at(node);

        let bounds: Block = std::array::from_fn(|row| {
            let rise = (top - self.heights[row]).max(Vec4::ZERO);
            rise * rise / (across + up[row]).max(Vec4::ONE)
        });
        if bounds.iter().zip(&self.squared_slopes).all(|(bound, known)| bound.cmple(*known).all()) {
            return;
        }
        if level == 0 || across.min_element() + up.min_element() >= (FAR * side).powi(2) {
            self.squared_slopes = std::array::from_fn(|row| self.squared_slopes[row].max(bounds[row]));
            return;
        }
        // The nearest child first: it narrows the cones most, which lets the others be skipped.
        let nearest = UVec2::from((first + last).cmplt(Vec2::splat(3.0)));
        for flip in [uvec2(0, 0), uvec2(1, 0), uvec2(0, 1), uvec2(1, 1)] {
            let child = node * 2 + (nearest ^ flip);
            if child.cmplt(self.pyramid[level - 1].size).all() {
                self.visit(level - 1, child);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bake::noise::random;

    #[test]
    fn cones_are_never_wider_and_not_much_narrower_than_a_search_of_every_texel_finds() {
        let size = uvec2(37, 22);
        let field = Grid::from_fn(size, |at| random(at.as_ivec2().extend(0)).x.powi(40));
        for wrap in [[Wrap::Repeat; 2], [Wrap::Mirror, Wrap::Repeat], [Wrap::Clamp; 2]] {
            let steepest = Grid::from_fn(size, |at| {
                let steps =
                    (-37..=37).flat_map(|x| (-22..=22).map(move |y| ivec2(x, y))).filter(|step| *step != IVec2::ZERO);
                let rise = |step| field.at(wrap_texel(wrap, at.as_ivec2() + step, size).as_uvec2()) - field.at(at);
                steps.map(|step| rise(step) / step.as_vec2().length()).fold(0.0, f32::max)
            });
            for (baked, exact) in slopes(&field, wrap).values.into_iter().zip(steepest.values) {
                assert!(baked >= exact - 1e-6 && baked <= exact * 1.12 + 1e-6, "{wrap:?}: {baked} for {exact}");
            }
        }
    }
}
