//! Where a model is looked at from, and how it is lit there.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3};

use crate::scene::{Camera, Light, LightKind, Scene};

/// The angle between a raking light and the surface's normal.
const RAKING_DEGREES: f32 = 65.0;

/// About this many of a view's normals are asked which way it faces.
const ASKED_NORMALS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lighting {
    /// As the scene has it.
    AsSet,
    /// Mirrored towards the camera, which is where roughness and normal maps show most.
    Highlight,
    /// Low over the surface, which shows the bumps of a matt one.
    Raking,
}

impl Lighting {
    /// Each in turn.
    pub fn of_view(index: usize) -> Self {
        [Self::Highlight, Self::AsSet, Self::Raking][index % 3]
    }

    /// Turns all lights together about the camera's target, until the brightest falls this way on a surface.
    pub fn turn_lights(self, scene: &mut Scene, normal: Vec3) {
        let (target, time) = (scene.camera.target, scene.animation.time);
        let to_eye = (scene.camera.position - target).normalize_or(Vec3::Z);
        let wanted = match self {
            Self::AsSet => return,
            Self::Highlight => (-to_eye).reflect(normal),
            Self::Raking => {
                let across = to_eye.cross(normal).normalize_or(normal.any_orthonormal_vector());
                normal * RAKING_DEGREES.to_radians().cos() + across * RAKING_DEGREES.to_radians().sin()
            }
        };
        let brightness = |light: &Light| light.intensity * light.color.max_element();
        let brightest = scene.lights.values().max_by(|a, b| brightness(a).total_cmp(&brightness(b)));
        let Some(key) = brightest.map(|light| light.at(time)) else { return };
        let to_key = if key.kind == LightKind::Directional { -key.direction } else { key.position - target };
        let turn = Quat::from_rotation_arc(to_key.normalize_or(Vec3::Y), wanted.normalize_or(Vec3::Y));
        for light in scene.lights.values_mut() {
            let now = light.at(time);
            let position = target + turn * (now.position - target);
            *light = Light { position, direction: turn * now.direction, orbit: 0.0, ..now };
        }
    }
}

/// Each pixel's normal in a picture of the Normals view on black, or None for the background.
pub fn decoded_normals(picture: &[u8]) -> Vec<Option<Vec3>> {
    let decoded = |bytes: &[u8; 3]| (Vec3::from(bytes.map(f32::from)) / 127.5 - 1.0).normalize_or(Vec3::Z);
    picture.as_chunks().0.iter().map(|bytes| (*bytes != [0; 3]).then(|| decoded(bytes))).collect()
}

/// The normal that the most others are close to. Their mean would lie between the faces of a box, and on none.
pub fn commonest_normal(normals: &[Vec3]) -> Option<Vec3> {
    let asked: Vec<Vec3> = normals.iter().step_by(normals.len().div_ceil(ASKED_NORMALS).max(1)).copied().collect();
    let support = |normal: Vec3| asked.iter().map(|other| normal.dot(*other).max(0.0).powi(32)).sum::<f32>();
    asked.iter().map(|normal| (support(*normal), *normal)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, normal)| normal)
}

/// A Fibonacci spiral from the top of the sphere to its bottom, which `skipped` turns so that no view comes twice.
pub fn on_spiral(camera: &Camera, index: usize, count: usize, skipped: usize) -> Camera {
    let golden_angle = PI * (3.0 - 5_f32.sqrt());
    let height = 1.0 - 2.0 * (index as f32 + 0.5) / count as f32;
    let heading = (golden_angle * (1 + index + skipped) as f32) % TAU;
    let back = (camera.position - camera.target).with_y(0.0).normalize_or(Vec3::Z).rotate_y(heading);
    let direction = back * (1.0 - height * height).sqrt() + Vec3::Y * height;
    Camera { position: camera.target + direction * camera.distance(), ..camera.clone() }
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn a_highlight_puts_the_half_vector_on_the_normal_that_most_of_the_view_has() {
        let normal = commonest_normal(&[Vec3::X, Vec3::Y, Vec3::Y, Vec3::Z]).unwrap();
        let mut scene = Scene::default();
        scene.camera.position = vec3(0.0, 3.0, 4.0);
        scene.lights.insert("dim".into(), Light { intensity: 0.1, direction: Vec3::X, ..Light::default() });
        scene.lights.insert("key".into(), Light { direction: Vec3::NEG_X, ..Light::default() });
        Lighting::Highlight.turn_lights(&mut scene, normal);
        assert!(scene.lights["key"].direction.abs_diff_eq(vec3(0.0, -0.6, 0.8), 1e-5));
        assert!(scene.lights["dim"].direction.abs_diff_eq(vec3(0.0, 0.6, -0.8), 1e-5));
    }
}
