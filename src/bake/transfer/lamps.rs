//! The light that a lamp sends to a point, as `lights.wgsl` and the reference's `sphere_lights.wgsl` have it.

use glam::{Vec2, Vec3};

use super::rays::around;
use crate::scene::{DIRECTIONAL_LIGHT_DISTANCE, Light, LightKind};

pub struct LampSample {
    pub direction: Vec3,
    /// How far away the lamp's surface is in that direction.
    pub reach: f32,
    /// What arrives at a surface that faces it.
    pub light: Vec3,
}

/// Samples uniformly the cone that the lamp's sphere subtends, with two uniform random numbers.
pub fn sample_lamp(lamp: &Light, position: Vec3, even: Vec2) -> LampSample {
    let is_far = lamp.kind == LightKind::Directional;
    let (to_lamp, distance) = (lamp.place().truncate() - position * lamp.place().w).normalize_and_length();
    let distance = if is_far { DIRECTIONAL_LIGHT_DISTANCE } else { distance };
    let widest = (1.0 - (lamp.radius / distance.max(1e-20)).min(1.0).powi(2)).sqrt();
    let cosine = 1.0 - even.y * (1.0 - widest);
    // The cone's mean cosine is (1 + widest) / 2, and a lamp is to be as bright whatever its radius.
    let mut share = 2.0 / (1.0 + widest);
    let mut reach = f32::MAX;
    if !is_far {
        share /= lamp.attenuation.dot(Vec3::new(1.0, distance, distance * distance)).max(1e-9);
        let half_chord = (lamp.radius.powi(2) - distance.powi(2) * (1.0 - cosine * cosine)).max(0.0).sqrt();
        reach = (distance * cosine - half_chord).max(0.0);
    }
    if lamp.kind == LightKind::Spot {
        let to_axis = -to_lamp.dot(lamp.direction);
        let is_lit = to_axis >= lamp.spot_cutoff.to_radians().cos();
        share *= if is_lit { to_axis.max(1e-6).powf(lamp.spot_exponent) } else { 0.0 };
    }
    LampSample { direction: around(to_lamp, cosine, even.x), reach, light: lamp.color * lamp.intensity * share }
}
