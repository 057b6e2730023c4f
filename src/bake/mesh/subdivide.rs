//! Splitting triangles without changing the shape.

use std::ops::{Add, Mul};

use glam::{Vec3, Vec4};

use crate::asset::{Mesh, Vertex};

/// Barycentric interpolation. On an edge one weight is 0 and the sum of the other two terms does not depend on their
/// order, so adjacent triangles get bit-identical points.
pub fn blend<T: Mul<f32, Output = T> + Add<Output = T>>([a, b, c]: [T; 3], weights: Vec3) -> T {
    a * weights.x + b * weights.y + c * weights.z
}

/// The barycentric weights of the vertices that [`subdivide`] makes of one triangle, in its order.
pub fn lattice(segments: u32) -> impl Iterator<Item = Vec3> + Clone {
    let steps = (0..=segments)
        .flat_map(move |row| (0..=segments - row).map(move |column| [segments - row - column, column, row]));
    steps.map(move |steps| Vec3::from(steps.map(|step| step as f32 / segments as f32)))
}

/// Splits every edge into `segments` parts, and so every triangle into `segments`² triangles.
pub fn subdivide(mesh: &Mesh, segments: u32) -> Mesh {
    let mut split = Mesh::default();
    for triangle in &mesh.triangles {
        let corners = mesh.corners(*triangle);
        let mut start = split.vertices.len() as u32;
        split.vertices.extend(lattice(segments).map(|weights| between(corners, weights)));
        for length in (1..=segments).rev() {
            let above = start + length + 1;
            for column in 0..length {
                split.triangles.push([start + column, start + column + 1, above + column]);
                if column + 1 < length {
                    split.triangles.push([start + column + 1, above + column + 1, above + column]);
                }
            }
            start = above;
        }
    }
    split
}

/// The point of a triangle with these barycentric weights.
pub fn between(corners: [&Vertex; 3], weights: Vec3) -> Vertex {
    let vector = |of: fn(&Vertex) -> Vec3| blend(corners.map(of), weights);
    let color = blend(corners.map(|corner| Vec4::from(corner.color.map(f32::from))), weights);
    Vertex {
        position: vector(|corner| corner.position),
        normal: vector(|corner| corner.normal),
        tangent: vector(|corner| corner.tangent),
        handedness: corners[0].handedness,
        along_s: vector(|corner| corner.along_s),
        along_t: vector(|corner| corner.along_t),
        st: blend(corners.map(|corner| corner.st), weights),
        second_st: blend(corners.map(|corner| corner.second_st), weights),
        color: color.round().to_array().map(|value| value as u8),
    }
}
