//! Detecting whether a normal map's green points up (OpenGL) or down (DirectX).

use glam::{IVec2, Vec2, Vec3};

use super::height::Heights;
use super::wrap::wrap_texel;
use crate::asset::Image;
use crate::scene::{NormalConvention, Wrap};

/// The convention and the correlation that shows it, which is positive for OpenGL's.
///
/// With a height map, green is correlated with its downhill slope along t. Without one, the map's slopes (p, q) must be
/// integrable, ∂p/∂t = ∂q/∂s, which holds for only one sign of green.
pub fn detect_convention(normals: &Image, heights: Option<&Heights>) -> (NormalConvention, f32) {
    let size = normals.size.as_ivec2();
    let tilt = |texel: IVec2| {
        let normal: Vec3 = normals.texel(texel.clamp(IVec2::ZERO, size - 1).as_uvec2(), false).truncate() * 2.0 - 1.0;
        normal.truncate() / normal.z.max(0.2)
    };
    let pair = |texel: IVec2| match heights {
        Some(heights) => {
            let there = ((texel.as_vec2() + 0.5) / size.as_vec2() * heights.size.as_vec2()).as_ivec2();
            let height = |step: IVec2| heights.at(wrap_texel([Wrap::Repeat; 2], there + step, heights.size).as_uvec2());
            Vec2::new(tilt(texel).y, height(-IVec2::Y) - height(IVec2::Y))
        }
        None => Vec2::new(
            tilt(texel + IVec2::Y).x - tilt(texel - IVec2::Y).x,
            tilt(texel + IVec2::X).y - tilt(texel - IVec2::X).y,
        ),
    };
    // An odd stride avoids aliasing with a regular pattern.
    let stride = ((size.max_element() / 256) | 1) as usize;
    let texels = (0..size.y).step_by(stride).flat_map(|y| (0..size.x).step_by(stride).map(move |x| IVec2::new(x, y)));
    let (product, squares) = texels
        .map(pair)
        .fold((0.0, Vec2::ZERO), |(product, squares), pair| (product + pair.x * pair.y, squares + pair * pair));
    let correlation = product / squares.element_product().sqrt().max(1e-12);
    (if correlation < -0.1 { NormalConvention::Directx } else { NormalConvention::Opengl }, correlation)
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use glam::{UVec2, vec3};

    use super::*;
    use crate::asset::Grid;

    #[test]
    fn both_conventions_are_told_with_and_without_heights() {
        let size = UVec2::splat(64);
        let heights = Grid::paint(size, |st| 0.5 + 0.5 * (TAU * st.x).sin() * (2.0 * TAU * st.y).sin());
        let heights = Image::from_scalars(&heights);
        let heights = Heights::of(&heights, None, false);
        for (green, expected) in [(1.0, NormalConvention::Opengl), (-1.0, NormalConvention::Directx)] {
            let normals = Grid::paint(size, |st| {
                let s = TAU * st.x;
                let t = 2.0 * TAU * st.y;
                let normal = vec3(-0.4 * s.cos() * t.sin(), -0.8 * green * s.sin() * t.cos(), 1.0);
                (normal.normalize() / 2.0 + 0.5).extend(1.0)
            });
            let normals = Image::from_data(size, |at| normals.at(at));
            for heights in [Some(&heights), None] {
                let (convention, correlation) = detect_convention(&normals, heights);
                assert_eq!(convention, expected);
                assert!(correlation * green > 0.9, "{correlation}");
            }
        }
    }
}
