//! Formulas stored in 3D textures: the solid patterns of `pattern.wgsl`, and Phong's highlight.

use std::f32::consts::PI;

use glam::{UVec3, Vec3, uvec2, uvec3, vec3};

use super::noise::noise;
use crate::asset::{Bounds, Grid, Shape, TexelFormat, TextureData, to_word};
use crate::scene::{Pattern, Procedural};

/// The pattern at a point, from 0 to 1.
pub fn pattern_at(settings: &Procedural, point: Vec3) -> f32 {
    let used = Vec3::select(uvec3(0, 1, 2).cmplt(UVec3::splat(settings.dimensions)), Vec3::ONE, Vec3::ZERO);
    let point = point * settings.frequency * used;
    let sum = |point: Vec3, shape: fn(f32) -> f32| {
        let (mut total, mut weights, mut weight, mut point) = (0.0, 0.0, 1.0, point);
        for _ in 0..settings.octaves {
            total += weight * shape(noise(point, settings.dimensions));
            weights += weight;
            weight *= settings.gain;
            point *= settings.lacunarity;
        }
        total / weights
    };
    let fractal = |point: Vec3| sum(point, |value| value);
    let turbulence = |point: Vec3| sum(point, f32::abs);
    let value = match settings.pattern {
        Pattern::None => 1.0,
        Pattern::Checker => (point + 0.001).floor().element_sum().rem_euclid(2.0),
        Pattern::Stripes => (point.x + 0.001).floor().rem_euclid(2.0),
        Pattern::Noise => 0.5 + noise(point, settings.dimensions),
        Pattern::Fractal => 0.5 + 1.4 * fractal(point),
        Pattern::Turbulence => 3.0 * turbulence(point),
        Pattern::Wood => {
            let radius = point.truncate().length() + settings.distortion * fractal(point * vec3(0.35, 0.35, 0.1));
            let year = (2.0 * radius).rem_euclid(1.0);
            let late_wood = year.powi(3) * (8.0 * (1.0 - year)).min(1.0);
            0.85 - 1.1 * late_wood + 0.35 * noise(point * vec3(14.0, 14.0, 0.8), settings.dimensions)
        }
        Pattern::Marble => {
            let phase = 0.3 * point.x + 0.15 * point.y + 4.0 * settings.distortion * turbulence(0.4 * point);
            (PI * phase).sin().abs().sqrt()
        }
    };
    value.clamp(0.0, 1.0)
}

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
