//! Which object and part lie under the pointer.

use glam::{Mat3, Vec2, Vec3};

use crate::library::{PreparedAssets, PreparedPart};
use crate::scene::{Object, Scene};

/// `place` is measured from the middle of the picture, in picture heights.
pub fn part_at<'a>(scene: &Scene, assets: &'a PreparedAssets, place: Vec2) -> Option<(usize, &'a str)> {
    nearest_hit(scene, assets, place).map(|(_, found)| found)
}

/// The point of the scene that is seen at `place`.
pub fn point_at(scene: &Scene, assets: &PreparedAssets, place: Vec2) -> Option<Vec3> {
    let camera = &scene.camera;
    Some(
        camera
            .position
            .lerp(camera.target + camera.shift_at(camera.target, place), nearest_hit(scene, assets, place)?.0),
    )
}

/// The hit's depth, where the camera's target is at 1, and its object and part.
fn nearest_hit<'a>(scene: &Scene, assets: &'a PreparedAssets, place: Vec2) -> Option<(f32, (usize, &'a str))> {
    let hits = scene.objects.values().zip(&assets.objects).enumerate().flat_map(|(index, (object, prepared))| {
        prepared.parts.iter().flat_map(move |part| {
            triangles_under(scene, object, part, place).map(move |hit| (hit.distance, (index, &*part.name)))
        })
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0))
}

pub struct Hit {
    pub triangle: [u32; 3],
    pub weights: Vec3,
    pub distance: f32,
}

/// Every hit on the part's unculled triangles at `place`, including occluded ones.
pub fn triangles_under<'a>(
    scene: &Scene,
    object: &Object,
    part: &'a PreparedPart,
    place: Vec2,
) -> impl Iterator<Item = Hit> + use<'a> {
    let camera = &scene.camera;
    let from_world = object.transform(scene.animation.time).inverse();
    let start = from_world.transform_point3(camera.position);
    let direction =
        from_world.transform_vector3(camera.target + camera.shift_at(camera.target, place) - camera.position);
    seen_triangles(part, object, start).filter_map(move |triangle| {
        // Solves a + u(b − a) + v(c − a) = start + distance · direction.
        let [a, b, c] = part.geometry.mesh.positions(triangle);
        let [u, v, distance] = (Mat3::from_cols(b - a, c - a, -direction).try_inverse()? * (start - a)).to_array();
        let weights = Vec3::new(1.0 - u - v, u, v);
        (weights.min_element() >= -1e-6 && distance > 0.0).then_some(Hit { triangle, weights, distance })
    })
}

/// The triangles that survive back-face culling. `eye` is in object space.
pub fn seen_triangles<'a>(
    part: &'a PreparedPart,
    object: &Object,
    eye: Vec3,
) -> impl Iterator<Item = [u32; 3]> + use<'a> {
    let (mesh, culls_backs) = (&part.geometry.mesh, part.culls_backs(part.settings(object)));
    let faces_eye = move |triangle: [u32; 3]| mesh.face_normal(triangle).dot(eye - mesh.positions(triangle)[0]) > 0.0;
    mesh.triangles.iter().copied().filter(move |triangle| !culls_backs || faces_eye(*triangle))
}
