//! Cutting a polygon into triangles.

use glam::{Vec3, vec2};

use crate::asset::Mesh;

pub fn triangulate(mesh: &mut Mesh, polygon: &[u32]) {
    if let [a, b, c] = *polygon {
        return mesh.triangles.push([a, b, c]);
    }
    let fan = (2..polygon.len()).map(|corner| [polygon[0], polygon[corner - 1], polygon[corner]]);
    let normal: Vec3 = fan.clone().map(|triangle| mesh.face_normal(triangle)).sum();
    let Some(normal) =
        normal.try_normalize().filter(|normal| fan.clone().any(|part| mesh.face_normal(part).dot(*normal) < 0.0))
    else {
        return mesh.triangles.extend(fan);
    };
    // A triangle fan would fill in a concave polygon, so use ear clipping in the polygon's plane.
    let (across, up) = normal.any_orthonormal_pair();
    let points = polygon.iter().map(|index| mesh.vertices[*index as usize].position);
    let flat: Vec<f32> = points.flat_map(|point| vec2(point.dot(across), point.dot(up)).to_array()).collect();
    for ear in earcutr::earcut(&flat, &[], 2).unwrap_or_default().as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|corner| polygon[corner]);
        mesh.triangles.push(if mesh.face_normal([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] });
    }
}
