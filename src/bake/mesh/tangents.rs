//! Tangent frames: MikkTSpace's for normal maps, and ∂P/∂s and ∂P/∂t for heights.

use bevy_mikktspace::{Geometry, TangentSpace, generate_tangents};
use glam::{Vec3, Vec4};

use super::topology::assign_corners;
use crate::asset::{Mesh, Vertex};

struct Corners<'a> {
    mesh: &'a Mesh,
    tangents: Vec<Vec4>,
}

impl Corners<'_> {
    fn vertex(&self, face: usize, corner: usize) -> &Vertex {
        &self.mesh.vertices[self.mesh.triangles[face][corner] as usize]
    }
}

impl Geometry for Corners<'_> {
    fn num_faces(&self) -> usize {
        self.mesh.triangles.len()
    }

    fn num_vertices_of_face(&self, _face: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).normal.into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.vertex(face, corner).st.into()
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        let tangent = space.map(|space| Vec4::from(space.tangent_encoded()));
        self.tangents[face * 3 + corner] = tangent.filter(|tangent| tangent.is_finite()).unwrap_or(Vec4::W);
    }
}

/// Keeps tangents that a file supplies.
pub fn add_tangents(mesh: &mut Mesh) {
    if mesh.vertices.iter().any(|vertex| vertex.handedness == 0.0) {
        let mut corners = Corners { mesh, tangents: vec![Vec4::W; mesh.triangles.len() * 3] };
        // It has no way to fail; corners that it skips get a frame below.
        generate_tangents(&mut corners).ok();
        let tangents = corners.tangents;
        assign_corners(mesh, &tangents, |vertex, tangent| {
            (vertex.tangent, vertex.handedness) = (tangent.truncate(), tangent.w)
        });
    }
    add_derivatives(mesh);
}

/// Weights each triangle by its area in the texture, so that one with none there cannot blow up the mean.
fn add_derivatives(mesh: &mut Mesh) {
    let mut sums = vec![(Vec3::ZERO, Vec3::ZERO, 0.0); mesh.vertices.len()];
    for triangle in &mesh.triangles {
        let [a, b, c] = mesh.corners(*triangle);
        let (first, second) = (b.position - a.position, c.position - a.position);
        let (first_st, second_st) = (b.st - a.st, c.st - a.st);
        let area = first_st.perp_dot(second_st);
        for index in triangle.iter().filter(|_| area != 0.0) {
            let (along_s, along_t, weight) = &mut sums[*index as usize];
            *along_s += (first * second_st.y - second * first_st.y) * area.signum();
            *along_t += (second * first_st.x - first * second_st.x) * area.signum();
            *weight += area.abs();
        }
    }
    for (vertex, (along_s, along_t, weight)) in mesh.vertices.iter_mut().zip(sums) {
        let normal = vertex.normal.normalize_or(Vec3::Y);
        vertex.tangent = vertex.tangent.reject_from_normalized(normal).normalize_or(normal.any_orthonormal_vector());
        (vertex.along_s, vertex.along_t) = match (along_s / weight, along_t / weight) {
            (along_s, along_t) if along_s.cross(along_t).dot(normal).is_normal() => (along_s, along_t),
            _ => (vertex.tangent, normal.cross(vertex.tangent) * vertex.handedness),
        };
    }
}
