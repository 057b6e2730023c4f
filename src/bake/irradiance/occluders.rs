//! All of a scene's triangles in the world, ready for rays.

use std::sync::Arc;

use glam::{Mat3, Mat4, Vec3};

use crate::asset::{Bounds, Mesh, Vertex};
use crate::bake::transfer::rays::Tracer;

struct Placed {
    mesh: Arc<Mesh>,
    normal_to_world: Mat3,
    is_mirrored: bool,
    /// The index of its first triangle among all of them.
    first: usize,
}

pub struct Occluders {
    pub(super) tracer: Tracer<Vec<[Vec3; 3]>>,
    pub(super) bounds: Bounds,
    /// How far a ray's origin is offset from the surface, to avoid self-intersection.
    pub(super) lift: f32,
    parts: Vec<Placed>,
}

impl Occluders {
    pub fn new(meshes: impl IntoIterator<Item = (Arc<Mesh>, Mat4)>) -> Self {
        let (mut triangles, mut parts) = (Vec::new(), Vec::new());
        for (mesh, to_world) in meshes {
            let (first, is_mirrored) = (triangles.len(), to_world.determinant() < 0.0);
            triangles.extend(mesh.triangles.iter().map(|&[a, b, c]| {
                let corners = if is_mirrored { [a, c, b] } else { [a, b, c] };
                mesh.positions(corners).map(|corner| to_world.transform_point3(corner))
            }));
            parts.push(Placed {
                mesh,
                normal_to_world: Mat3::from_mat4(to_world).inverse().transpose(),
                is_mirrored,
                first,
            });
        }
        let bounds: Bounds = triangles.iter().flatten().copied().collect();
        let lift = 2e-5 * (bounds.radius() + bounds.center().length());
        Self { tracer: Tracer::new(triangles), bounds, lift, parts }
    }

    /// About what the triangles and their BVH take.
    pub fn bytes(&self) -> usize {
        104 * self.tracer.triangles.len()
    }

    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    pub(super) fn part_of(&self, triangle: usize) -> usize {
        self.parts.partition_point(|part| part.first <= triangle) - 1
    }

    /// Twice its area, along its normal.
    pub(super) fn area_vector(&self, triangle: usize) -> Vec3 {
        let [a, b, c] = self.tracer.triangles[triangle];
        (b - a).cross(c - a)
    }

    pub(super) fn position(&self, triangle: usize, weights: Vec3) -> Vec3 {
        let [a, b, c] = self.tracer.triangles[triangle];
        Mat3::from_cols(a, b, c) * weights
    }

    /// The mesh's own vertices, in the order of the barycentric weights.
    pub(super) fn vertices(&self, triangle: usize) -> [&Vertex; 3] {
        let part = &self.parts[self.part_of(triangle)];
        let [a, b, c] = part.mesh.triangles[triangle - part.first];
        part.mesh.corners(if part.is_mirrored { [a, c, b] } else { [a, b, c] })
    }

    /// The interpolated normal in the world, which is not a unit vector.
    pub(super) fn normal(&self, triangle: usize, weights: Vec3) -> Vec3 {
        let [a, b, c] = self.vertices(triangle).map(|vertex| vertex.normal);
        self.parts[self.part_of(triangle)].normal_to_world * (Mat3::from_cols(a, b, c) * weights)
    }
}
