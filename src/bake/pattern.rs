//! The solid patterns of `pattern.wgsl`, on the CPU.

use std::f32::consts::PI;

use glam::{UVec3, Vec3, uvec3, vec3};

use super::noise::noise;
use crate::scene::{Pattern, Procedural};

/// The pattern at a point, from 0 to 1.
pub fn pattern_at(settings: &Procedural, point: Vec3) -> f32 {
    let used = Vec3::select(uvec3(0, 1, 2).cmplt(UVec3::splat(settings.dimensions)), Vec3::ONE, Vec3::ZERO);
    let point = point * settings.frequency * used;
    let sum = |point: Vec3, shape: fn(f32) -> f32| {
        let mut total = 0.0;
        let mut weights = 0.0;
        let mut weight = 1.0;
        let mut point = point;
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
