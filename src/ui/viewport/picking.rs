//! Which object lies under the pointer.

use glam::{Mat3, Vec2, Vec3};

use crate::library::PreparedAssets;
use crate::scene::Scene;

/// `place` is measured from the middle of the picture, in picture heights.
pub fn object_at(scene: &Scene, assets: &PreparedAssets, place: Vec2) -> Option<usize> {
    let camera = &scene.camera;
    let direction = camera.target + camera.shift_at(camera.target, place) - camera.position;
    let hits = scene.objects.values().zip(&assets.objects).enumerate().flat_map(|(index, (object, prepared))| {
        let from_world = object.transform(scene.animation.time).inverse();
        let start = from_world.transform_point3(camera.position);
        let direction = from_world.transform_vector3(direction);
        let meshes = prepared.parts.iter().map(|part| &part.geometry.mesh);
        let triangles = meshes.flat_map(|mesh| mesh.triangles.iter().map(|triangle| mesh.positions(*triangle)));
        triangles.filter_map(move |corners| Some((distance_to(corners, start, direction)?, index)))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
}

/// Solves a + u(b − a) + v(c − a) = start + distance · direction.
fn distance_to([a, b, c]: [Vec3; 3], start: Vec3, direction: Vec3) -> Option<f32> {
    let [u, v, distance] = (Mat3::from_cols(b - a, c - a, -direction).try_inverse()? * (start - a)).to_array();
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0).then_some(distance)
}
