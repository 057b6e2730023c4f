//! All of a scene's triangles in the world, ready for rays.

use std::sync::Arc;

use glam::{Mat3, Mat4, Vec2, Vec3};

use super::clusters::clustered_positions;
use crate::asset::{Bounds, Mesh, Vertex};
use crate::bake::transfer::rays::{Tracer, around, lattice_point};

/// A scene with more triangles is simplified, to this many cells along its longest side. That is finer than any volume.
const MOST_TRIANGLES: usize = 300_000;
const CLUSTERS: f32 = 100.0;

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
    /// For each triangle, its index in its own mesh.
    sources: Vec<u32>,
}

impl Occluders {
    pub fn new(meshes: Vec<(Arc<Mesh>, Mat4)>) -> Self {
        let places = |(mesh, to_world): &(Arc<Mesh>, Mat4)| -> Bounds {
            mesh.vertices.iter().map(|vertex| to_world.transform_point3(vertex.position)).collect()
        };
        let bounds: Bounds = meshes
            .iter()
            .map(places)
            .filter(|bounds| !bounds.is_empty())
            .flat_map(|bounds| [bounds.min, bounds.max])
            .collect();
        let is_dense = meshes.iter().map(|(mesh, _)| mesh.triangles.len()).sum::<usize>() > MOST_TRIANGLES;
        let (mut triangles, mut sources, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for (mesh, to_world) in meshes {
            let positions = match is_dense {
                true => clustered_positions(&mesh, to_world, (bounds.max - bounds.min).max_element() / CLUSTERS),
                false => mesh.vertices.iter().map(|vertex| to_world.transform_point3(vertex.position)).collect(),
            };
            let (first, is_mirrored) = (triangles.len(), to_world.determinant() < 0.0);
            for (index, &[a, b, c]) in (0..).zip(&mesh.triangles) {
                let [a, b, c] =
                    if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|corner| positions[corner as usize]);
                if a != b && b != c && c != a {
                    triangles.push([a, b, c]);
                    sources.push(index);
                }
            }
            parts.push(Placed {
                mesh,
                normal_to_world: Mat3::from_mat4(to_world).inverse().transpose(),
                is_mirrored,
                first,
            });
        }
        let lift = 2e-5 * (bounds.radius() + bounds.center().length());
        Self { tracer: Tracer::new(triangles), bounds, lift, parts, sources }
    }

    /// About what the triangles and their BVH take, with the meshes that this keeps in memory.
    pub fn bytes(&self) -> usize {
        108 * self.sources.len() + self.parts.iter().map(|part| size_of_val(&part.mesh.vertices[..])).sum::<usize>()
    }

    /// The share of all directions in which nothing lies, roughly.
    pub fn openness(&self, place: Vec3) -> f32 {
        const RAYS: u32 = 64;
        let is_free = |ray: &u32| {
            let even = lattice_point(*ray, RAYS, Vec2::splat(0.5 / RAYS as f32));
            self.tracer.cast(place, around(Vec3::Y, 2.0 * even.y - 1.0, even.x), f32::MAX, |_| true).is_none()
        };
        (0..RAYS).filter(is_free).count() as f32 / RAYS as f32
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
        let [a, b, c] = part.mesh.triangles[self.sources[triangle] as usize];
        part.mesh.corners(if part.is_mirrored { [a, c, b] } else { [a, b, c] })
    }

    /// The interpolated normal in the world, which is not a unit vector.
    pub(super) fn normal(&self, triangle: usize, weights: Vec3) -> Vec3 {
        let [a, b, c] = self.vertices(triangle).map(|vertex| vertex.normal);
        self.parts[self.part_of(triangle)].normal_to_world * (Mat3::from_cols(a, b, c) * weights)
    }
}
