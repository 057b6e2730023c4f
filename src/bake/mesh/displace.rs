//! Displacement mapping: the relief as real triangles.

use glam::Vec2;

use super::subdivide::{blend, lattice, subdivide};
use super::topology::{inward, weld};
use crate::asset::Mesh;

/// Subdivides the mesh and moves each vertex inwards by the depth at its UV. The normals stay, since
/// the normal map is relative to them, as it is for traced relief.
pub fn displace(mesh: &Mesh, model: &[&Mesh], segments: u32, depth_at: impl Fn(Vec2) -> f32) -> Mesh {
    let corner_inward = inward(mesh, model);
    let directions = mesh.triangles.iter().flat_map(|triangle| {
        let corners = triangle.map(|index| corner_inward[index as usize]);
        lattice(segments).map(move |weights| blend(corners, weights))
    });
    let mut split = subdivide(mesh, segments);

    // The two sides of a UV seam read different heights. Both move by the mean, so that no crack opens.
    let (points, point_count) = weld(&split);
    let mut depths = vec![(0.0, 0.0); point_count];
    for (vertex, point) in split.vertices.iter().zip(&points) {
        let (sum, count) = &mut depths[*point as usize];
        *sum += depth_at(vertex.st);
        *count += 1.0;
    }
    for ((vertex, point), direction) in split.vertices.iter_mut().zip(&points).zip(directions) {
        let (sum, count) = depths[*point as usize];
        vertex.position += direction * (sum / count);
    }
    split
}
