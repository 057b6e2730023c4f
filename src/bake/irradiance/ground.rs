//! The soft shadow that the objects cast on the ground under them, from a wide light overhead.

use std::cell::Cell;

use glam::{IVec2, Mat2, UVec2, Vec2, Vec3, Vec3Swizzles, Vec4, vec3};

use super::occluders::Occluders;
use crate::asset::{Grid, Shape, TexelFormat, TextureData};

use crate::bake::texture::encode;
use crate::bake::transfer::rays::{around, lattice_point};

const SIDE: u32 = 96;
const RAYS: u32 = 32;
/// Rays are spread with a density of the cosine to this power, which keeps the shadow near what casts it.
const FOCUS: f32 = 3.0;

#[derive(Clone)]
pub struct GroundShadow<T> {
    /// The share of the light that is blocked, which is 0 at the edges. Along s is x, and along t is z.
    pub texture: T,
    /// Its corner with the least x and z.
    pub corner: Vec3,
    pub size: Vec2,
}

/// `opacities` has the share of the rays that each part stops.
pub fn ground_shadow(occluders: &Occluders, opacities: &[f32]) -> GroundShadow<TextureData> {
    let bounds = occluders.bounds;
    let extent = bounds.max - bounds.min;
    let margin = 0.7 * extent.y.min(extent.xz().max_element()) + 0.05 * extent.max_element();
    let (corner, size) = (bounds.min - vec3(margin, occluders.lift, margin), extent.xz() + 2.0 * margin);
    let blocked = Grid::from_fn(UVec2::splat(SIDE), |texel| {
        let place = (texel.as_vec2() + 0.5) / SIDE as f32 * size;
        // Neighbours get very different shifts, so that the blur evens them out.
        let shift = (Mat2::from_cols_array(&[0.7549, 0.382, 0.5698, 0.1459]) * texel.as_vec2()).fract();
        let blocked_share = |ray: u32| {
            let even = lattice_point(ray, RAYS, shift);
            let direction = around(Vec3::Y, (1.0 - even.y).powf(1.0 / (FOCUS + 1.0)), even.x);
            let passed = Cell::new(1.0);
            occluders.tracer.cast(corner + vec3(place.x, 0.0, place.y), direction, f32::MAX, |hit| {
                passed.set(passed.get() * (1.0 - opacities[occluders.part_of(hit.triangle)]));
                passed.get() <= 0.0
            });
            1.0 - passed.get()
        };
        (0..RAYS).map(blocked_share).sum::<f32>() / RAYS as f32
    });
    let smooth = blurred(&blurred(&blocked, IVec2::X), IVec2::Y);
    let faded = |texel: UVec2| {
        let inside = (texel.min(SIDE - 1 - texel).as_vec2() / SIDE as f32 * size / margin).min(Vec2::ONE);
        Vec4::splat(smooth.at(texel) * (inside * inside * (3.0 - 2.0 * inside)).element_product())
    };
    let (format, whole) = (TexelFormat::R16, smooth.size);
    let texture =
        TextureData { shape: Shape::Flat, size: whole.extend(1), format, levels: vec![encode(whole, format, faded)] };
    GroundShadow { texture, corner, size }
}

/// A binomial filter along one axis, which takes away the rays' noise.
fn blurred(grid: &Grid<f32>, axis: IVec2) -> Grid<f32> {
    Grid::from_fn(grid.size, |texel| {
        let at = |step: i32| {
            grid.at((texel.as_ivec2() + step * axis).clamp(IVec2::ZERO, grid.size.as_ivec2() - 1).as_uvec2())
        };
        (-3..).zip([1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0]).map(|(step, weight)| at(step) * weight / 64.0).sum()
    })
}
