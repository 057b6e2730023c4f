//! Which object and part lie under the pointer.

use glam::{Mat3, Vec2, Vec3};

use crate::library::{PreparedAssets, PreparedPart};
use crate::scene::{Object, Scene};

/// `place` is measured from the middle of the picture, in picture heights.
pub fn part_at<'a>(scene: &Scene, assets: &'a PreparedAssets, place: Vec2) -> Option<(usize, &'a str)> {
    let camera = &scene.camera;
    let direction = camera.target + camera.shift_at(camera.target, place) - camera.position;
    let hits = scene.objects.values().zip(&assets.objects).enumerate().flat_map(|(index, (object, prepared))| {
        let from_world = object.transform(scene.animation.time).inverse();
        let start = from_world.transform_point3(camera.position);
        let direction = from_world.transform_vector3(direction);
        prepared.parts.iter().flat_map(move |part| {
            let distances =
                seen_triangles(part, object, start).filter_map(move |corners| distance_to(corners, start, direction));
            distances.map(move |distance| (distance, (index, &*part.name)))
        })
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}

/// The triangles that are not culled for an eye at this place in object space.
pub fn seen_triangles<'a>(
    part: &'a PreparedPart,
    object: &Object,
    eye: Vec3,
) -> impl Iterator<Item = [Vec3; 3]> + use<'a> {
    let (mesh, culls_backs) = (&part.geometry.mesh, part.culls_backs(part.settings(object)));
    let triangles = mesh.triangles.iter().map(|triangle| mesh.positions(*triangle));
    triangles.filter(move |[a, b, c]| !culls_backs || (b - a).cross(c - a).dot(eye - a) > 0.0)
}

/// Solves a + u(b − a) + v(c − a) = start + distance · direction.
fn distance_to([a, b, c]: [Vec3; 3], start: Vec3, direction: Vec3) -> Option<f32> {
    let [u, v, distance] = (Mat3::from_cols(b - a, c - a, -direction).try_inverse()? * (start - a)).to_array();
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0).then_some(distance)
}
