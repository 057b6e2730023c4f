//! Tangent frames: ∂P/∂s and ∂P/∂t for every mesh, and MikkTSpace's where a normal map needs it.

use bevy_mikktspace::{Geometry, TangentSpace, generate_tangents};
use glam::{Vec3, Vec4};

use super::topology::assign_corners;
use crate::asset::{Mesh, Vertex};

pub fn has_tangents(mesh: &Mesh) -> bool {
    mesh.vertices.iter().all(|vertex| vertex.handedness != 0.0)
}

/// Keeps tangents that a file supplies, and otherwise takes them along ∂P/∂s.
pub fn add_tangents(mesh: &mut Mesh) {
    let is_supplied = has_tangents(mesh);
    if !is_supplied {
        // Split the vertices where mirrored UVs meet unmirrored ones, since their handedness differs.
        let side = |triangle: &[u32; 3]| {
            let [a, b, c] = mesh.corners(*triangle).map(|vertex| vertex.st);
            [if (b - a).perp_dot(c - a) < 0.0 { -1.0 } else { 1.0 }; 3]
        };
        let sides: Vec<f32> = mesh.triangles.iter().flat_map(side).collect();
        assign_corners(mesh, &sides, |vertex, side| vertex.handedness = side);
    }

    // Weighted by UV area, so that a triangle with degenerate UVs cannot blow up the mean.
    let mut sums = vec![(Vec3::ZERO, Vec3::ZERO, 0.0); mesh.vertices.len()];
    for triangle in &mesh.triangles {
        let [a, b, c] = mesh.corners(*triangle);
        let first = b.position - a.position;
        let second = c.position - a.position;
        let first_st = b.st - a.st;
        let second_st = c.st - a.st;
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
        let tangent = if is_supplied { vertex.tangent } else { along_s / weight };
        vertex.tangent = tangent.reject_from_normalized(normal).normalize_or(normal.any_orthonormal_vector());
        (vertex.along_s, vertex.along_t) = match (along_s / weight, along_t / weight) {
            (along_s, along_t) if along_s.cross(along_t).dot(normal).is_normal() => (along_s, along_t),
            _ => (vertex.tangent, normal.cross(vertex.tangent) * vertex.handedness),
        };
    }
}

/// The mesh with MikkTSpace tangents, which normal maps are baked against. They take several times as long as the rest
/// of loading, so they are computed only when a normal map is used.
pub fn with_mikktspace(mesh: &Mesh) -> Mesh {
    let corners = mesh.triangles.iter().flat_map(|triangle| mesh.corners(*triangle));
    let mut geometry =
        Corners { mesh, tangents: corners.map(|vertex| vertex.tangent.extend(vertex.handedness)).collect() };
    // It has no way to fail, and a corner that it skips keeps the tangent that it had.
    generate_tangents(&mut geometry).ok();
    let mut exact = mesh.clone();
    assign_corners(&mut exact, &geometry.tangents, |vertex, tangent| {
        (vertex.tangent, vertex.handedness) = (tangent.truncate(), tangent.w)
    });
    exact
}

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
        if let Some(tangent) = tangent.filter(|tangent| tangent.truncate().is_normalized()) {
            self.tangents[face * 3 + corner] = tangent;
        }
    }
}
