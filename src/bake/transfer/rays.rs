//! Casting rays at a mesh.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use obvhs::BvhBuildParams;
use obvhs::bvh2::Bvh2;
use obvhs::bvh2::builder::build_bvh2;
use obvhs::ray::{Ray, RayHit};
use obvhs::triangle::Triangle;

use crate::asset::Mesh;

#[derive(Clone, Copy)]
pub struct Hit {
    pub triangle: usize,
    /// Barycentric.
    pub weights: Vec3,
    pub distance: f32,
    pub is_front: bool,
}

pub trait Triangles {
    fn count(&self) -> usize;
    fn corners(&self, triangle: usize) -> [Vec3; 3];
}

impl Triangles for &Mesh {
    fn count(&self) -> usize {
        self.triangles.len()
    }

    fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.positions(self.triangles[triangle])
    }
}

impl Triangles for Vec<[Vec3; 3]> {
    fn count(&self) -> usize {
        self.len()
    }

    fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self[triangle]
    }
}

pub struct Tracer<T> {
    pub triangles: T,
    bvh: Bvh2,
}

impl<T: Triangles> Tracer<T> {
    pub fn new(triangles: T) -> Self {
        let bounds = |index: usize| {
            let [v0, v1, v2] = triangles.corners(index).map(Into::into);
            Triangle { v0, v1, v2 }.aabb()
        };
        let boxes: Vec<_> = (0..triangles.count()).map(bounds).collect();
        Self { triangles, bvh: build_bvh2(&boxes, BvhBuildParams::very_fast_build(), &mut Default::default()) }
    }

    /// The nearest hit within `reach` that `counts` accepts.
    pub fn cast(&self, start: Vec3, direction: Vec3, reach: f32, counts: impl Fn(&Hit) -> bool) -> Option<Hit> {
        let mut nearest = None;
        self.bvh.ray_traverse(
            Ray::new(start.into(), direction.into(), 0.0, reach),
            &mut RayHit::none(),
            |ray, slot| match self
                .meet(self.bvh.primitive_indices[slot] as usize, start, direction)
                .filter(|hit| hit.distance < ray.tmax && counts(hit))
            {
                Some(hit) => nearest.insert(hit).distance,
                None => f32::INFINITY,
            },
        );
        nearest
    }

    /// The Möller–Trumbore intersection test. Triangles are slightly enlarged, so that no ray slips between two.
    fn meet(&self, triangle: usize, start: Vec3, direction: Vec3) -> Option<Hit> {
        let [a, b, c] = self.triangles.corners(triangle);
        let normal = (b - a).cross(c - a);
        let swept = (start - a).cross(direction);
        let facing = -direction.dot(normal);
        let [u, v, distance] =
            [(c - a).dot(swept), -(b - a).dot(swept), (start - a).dot(normal)].map(|value| value / facing);
        let weights = Vec3::new(1.0 - u - v, u, v);
        (weights.cmpge(Vec3::splat(-1e-4)).all() && distance >= 0.0).then_some(Hit {
            triangle,
            weights,
            distance,
            is_front: facing > 0.0,
        })
    }
}

/// The direction that has this cosine with an axis, and lies `turns` of the way round it.
pub fn around(axis: Vec3, cosine: f32, turns: f32) -> Vec3 {
    let (across, up) = axis.any_orthonormal_pair();
    let disc = Vec2::from_angle(TAU * turns) * (1.0 - cosine * cosine).max(0.0).sqrt();
    across * disc.x + up * disc.y + axis * cosine
}

/// A cosine-weighted direction in the hemisphere round the normal, from two uniform random numbers.
pub fn scatter(normal: Vec3, even: Vec2) -> Vec3 {
    around(normal, (1.0 - even.y).max(1e-6).sqrt(), even.x)
}

/// One of `count` points of a shifted Fibonacci lattice in the unit square, which gives less noise than random points.
pub fn lattice_point(index: u32, count: u32, shift: Vec2) -> Vec2 {
    (Vec2::new(index as f32 * 0.618_034, index as f32 / count as f32) + shift).fract()
}
