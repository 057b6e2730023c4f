//! Displacement mapping: the relief as real triangles.

use glam::{Vec2, Vec3};

use super::subdivide::{blend, lattice, subdivide};
use super::topology::{bits, group_by, inward, weld};
use crate::asset::Mesh;

/// Subdivides the mesh and moves each vertex inwards by the depth at its UV.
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
    // Normals are shared across seams in the texture, but not across hard edges.
    let (fans, fan_count) = group_by(&split, |vertex| (bits(vertex.position), bits(vertex.normal)));
    for ((vertex, point), direction) in split.vertices.iter_mut().zip(&points).zip(directions) {
        let (sum, count) = depths[*point as usize];
        vertex.position += direction * (sum / count);
    }

    let mut normals = vec![Vec3::ZERO; fan_count];
    for triangle in &split.triangles {
        let face = split.face_normal(*triangle);
        triangle.iter().for_each(|index| normals[fans[*index as usize] as usize] += face);
    }
    for (vertex, fan) in split.vertices.iter_mut().zip(fans) {
        vertex.normal = normals[fan as usize].normalize_or(vertex.normal);
    }
    split
}
