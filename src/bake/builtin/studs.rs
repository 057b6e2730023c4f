//! One set of studs on the built-in sphere, as a normal map in each space. They go round it once for each unit of s.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, Vec3, uvec2, vec3};

use super::paint::step;
use crate::asset::Image;

const COUNT: u32 = 56;

/// In radians.
const RADIUS: f32 = 0.17;

pub fn in_object_space() -> Image {
    image(|_, normal| normal)
}

pub fn in_tangent_space() -> Image {
    image(|frame, normal| frame.transpose() * normal)
}

/// `stored` gets the tangent, the bitangent and the sphere's normal as columns, and the studded surface's normal.
fn image(stored: fn(Mat3, Vec3) -> Vec3) -> Image {
    let size = uvec2(1024, 512);
    // A Fibonacci lattice spreads them evenly.
    let stud =
        |index: u32| on_sphere(index as f32 * 0.618_034, (1.0 - 2.0 * (index as f32 + 0.5) / COUNT as f32).acos());
    let studs: Vec<Vec3> = (0..COUNT).map(stud).collect();
    Image::from_data(size, |texel| {
        let st = (texel.as_vec2() + 0.5) / size.as_vec2();
        let (point, tangent) = (on_sphere(st.x, PI * st.y), on_sphere(st.x + 0.25, PI / 2.0));
        let nearest = studs.iter().max_by(|a, b| a.dot(point).total_cmp(&b.dot(point))).unwrap_or(&point);
        let outward = (point - nearest).reject_from_normalized(point) / RADIUS;
        let normal = (point + 1.1 * outward * step(1.0, 0.92, outward.length())).normalize();
        (stored(Mat3::from_cols(tangent, point.cross(tangent), point), normal) / 2.0 + 0.5).extend(1.0)
    })
}

/// At this many turns from −Z, and this angle from the bottom.
fn on_sphere(turns: f32, angle: f32) -> Vec3 {
    let (sine, cosine) = (turns * TAU).sin_cos();
    vec3(-sine * angle.sin(), -angle.cos(), -cosine * angle.sin())
}
