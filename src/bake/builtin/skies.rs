//! The built-in environments.

use glam::{Vec2, Vec3, vec2, vec3};

use super::afternoon::afternoon;
use super::font::distance_to_text;
use super::paint::{inside_box, mix, rgb, step};
use super::registry::Registry;
use super::sunset::sunset;
use crate::asset::Environment;
use crate::bake::environment::{cube_place, paint};
use crate::scene::EnvironmentLayout;

pub struct BuiltinSky {
    layout: EnvironmentLayout,
    face_size: u32,
    /// The light from a direction.
    pub light: fn(Vec3) -> Vec3,
}

impl BuiltinSky {
    const fn cube(face_size: u32, light: fn(Vec3) -> Vec3) -> Self {
        Self { layout: EnvironmentLayout::Cube, face_size, light }
    }

    pub fn painted(&self) -> Environment {
        paint(self.layout, self.face_size, 1, self.light)
    }
}

pub const SKIES: Registry<BuiltinSky> = Registry {
    kind: "environment",
    entries: &[
        ("sky", BuiltinSky::cube(512, sunset)),
        ("afternoon", BuiltinSky::cube(512, afternoon)),
        ("showroom", BuiltinSky::cube(256, showroom)),
        ("studio", BuiltinSky::cube(256, studio)),
        ("light-tent", BuiltinSky::cube(256, light_tent)),
        ("letters", BuiltinSky::cube(256, letters)),
        ("copper-ball", BuiltinSky { layout: EnvironmentLayout::Sphere, face_size: 128, light: copper_ball }),
    ],
};

/// 1 within a rectangle that faces the middle from this direction, and 0 outside it.
fn soft_box(direction: Vec3, towards: Vec3, half_size: Vec2) -> f32 {
    let forward = towards.normalize();
    let right = forward.cross(Vec3::Y).normalize();
    let on_box = vec2(direction.dot(right), direction.dot(right.cross(forward))) / direction.dot(forward).max(1e-3);
    step(-0.02, 0.02, inside_box(on_box, half_size, 0.05))
}

/// A bright room of pure greys, which tints nothing and gives metal something to mirror: a pale floor and backdrop, soft
/// boxes, and dark walls between them for contrast.
fn showroom(direction: Vec3) -> Vec3 {
    let soft_box = |towards: Vec3, half_size: Vec2| soft_box(direction, towards, half_size);
    let towards_camera = direction.dot(vec3(0.48, 0.0, 0.88));
    let floor = mix(0.6, 0.32, step(-0.7, 0.3, towards_camera));
    let walls = mix(0.5, 0.19, step(-0.65, 0.0, towards_camera));
    let room = mix(floor, walls, step(-0.4, 0.0, direction.y)) + 0.25 * step(0.45, 0.9, direction.y);
    let overhead = 2.5 * soft_box(vec3(-0.45, 0.8, 0.7), vec2(0.4, 0.26))
        + 1.4 * soft_box(vec3(-0.15, 1.0, -0.5), vec2(0.55, 0.16));
    // Upright metal mirrors what is below the horizon, so the strips reach down to there.
    let strips = 1.9 * soft_box(vec3(1.0, 0.0, -0.05), vec2(0.16, 0.7))
        + 1.9 * soft_box(vec3(-0.25, -0.1, 1.0), vec2(0.17, 0.62))
        + 0.9 * soft_box(vec3(0.75, 0.0, 0.65), vec2(0.14, 0.6))
        + 1.6 * soft_box(Vec3::NEG_X, vec2(0.12, 0.6));
    Vec3::splat(room + overhead + strips)
}

/// A room of pure greys, so that it tints nothing: bright on the camera's side, with a darker backdrop towards −Z
/// against which both white and black show.
fn light_tent(direction: Vec3) -> Vec3 {
    let towards_camera = direction.dot(vec3(0.45, 0.25, 0.86));
    let backdrop = mix(0.085, 0.2, step(-0.8, 0.3, direction.y));
    let walls = mix(backdrop, mix(0.26, 0.62, step(-0.5, 0.4, direction.y)), step(-0.7, 0.3, towards_camera));
    let boxes = 2.2 * soft_box(direction, vec3(-0.45, 0.7, 0.8), vec2(0.42, 0.3))
        + 1.6 * soft_box(direction, vec3(1.0, 0.25, -0.1), vec2(0.18, 0.55))
        + 1.6 * soft_box(direction, vec3(-0.15, 1.0, -0.5), vec2(0.55, 0.16));
    Vec3::splat(walls + boxes)
}

/// A neutral grey room with three soft boxes, kept out of the view towards −Z.
fn studio(direction: Vec3) -> Vec3 {
    let soft_box = |towards: Vec3, half_size: Vec2| soft_box(direction, towards, half_size);
    let walls = mix(0.035, 0.16, step(-0.7, 0.5, direction.y)) * mix(0.7, 1.6, step(-0.6, 0.8, direction.z));
    walls * vec3(0.95, 0.98, 1.06)
        + vec3(3.2, 3.1, 2.9) * soft_box(vec3(-0.7, 0.75, 0.7), vec2(0.36, 0.28))
        + vec3(1.3, 1.4, 1.6) * soft_box(vec3(1.0, 0.3, 0.25), vec2(0.16, 0.5))
        + Vec3::splat(1.8) * soft_box(vec3(0.1, 1.0, -0.35), vec2(0.5, 0.14))
}

/// Each face is labelled with the world axis that it lies on, so that any flip or turn shows.
fn letters(direction: Vec3) -> Vec3 {
    const FACES: [([char; 2], u32); 6] = [
        (['+', 'X'], 0xC8503F),
        (['-', 'X'], 0x2E9C9C),
        (['+', 'Y'], 0x5FA548),
        (['-', 'Y'], 0x96519E),
        (['-', 'Z'], 0xC9A030),
        (['+', 'Z'], 0x3F6FC8),
    ];
    let (face, st) = cube_place(direction);
    let (label, color) = FACES[face];
    let ruling = step(0.46, 0.49, ((st * 8.0).fract() - 0.5).abs().max_element());
    (rgb(color) * (1.0 - 0.5 * ruling)).lerp(Vec3::ONE, step(0.09, 0.07, distance_to_text((st - 0.5) / 0.34, &label)))
}

/// A lit ball. As a sphere map it gives any mesh the look of that material under that light.
fn copper_ball(direction: Vec3) -> Vec3 {
    let normal = (direction + Vec3::Z).normalize_or(Vec3::X);
    let facing = |way: Vec3| normal.dot(way.normalize()).max(0.0);
    let key = facing(vec3(-0.45, 0.55, 0.8));
    let fill = facing(vec3(0.9, -0.3, 0.25));
    let copper = rgb(0xD9784A) * (0.04 + 0.3 * key.powi(2) + 0.7 * key.powi(14));
    copper + rgb(0xFFE8D2) * key.powi(110) + rgb(0x3F7F8C) * 0.7 * fill.powi(7)
}
