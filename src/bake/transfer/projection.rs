//! Finding the point of a dense mesh that a point of a coarse one stands for.

use glam::Vec3;

use super::rays::{Hit, Tracer};
use crate::asset::{Bounds, Mesh};
use crate::bake::mesh::between;

/// How far rays reach to each side, as shares of the dense mesh's radius: at first, and if they find nothing there.
const USUAL_REACH: f32 = 0.1;
const LONGEST_REACH: f32 = 0.25;
/// Bounds the work where many surfaces lie over each other.
const MOST_LAYERS: usize = 8;

/// Where rays start.
#[derive(Clone, Copy)]
pub enum RayStart<'a> {
    Automatic,
    /// This far out along the coarse mesh's normals. They end as far inside.
    Distance(f32),
    /// On a blown-up copy of the coarse mesh, with the same triangles.
    Cage(&'a Mesh),
}

#[derive(Clone, Copy)]
pub struct Found {
    pub hit: Hit,
    /// Above the coarse surface.
    pub height: f32,
}

pub struct Projection<'a> {
    pub dense: &'a Mesh,
    pub coarse: &'a Mesh,
    pub radius: f32,
    pub(super) dense_tracer: Tracer<&'a Mesh>,
    coarse_tracer: Tracer<&'a Mesh>,
    start: RayStart<'a>,
}

/// A line through a point of the coarse mesh.
#[derive(Clone, Copy)]
struct Line {
    point: Vec3,
    outward: Vec3,
}

impl<'a> Projection<'a> {
    pub fn new(dense: &'a Mesh, coarse: &'a Mesh, start: RayStart<'a>) -> Self {
        let radius = dense.vertices.iter().map(|vertex| vertex.position).collect::<Bounds>().radius();
        Self { dense, coarse, radius, dense_tracer: Tracer::new(dense), coarse_tracer: Tracer::new(coarse), start }
    }

    /// The line through a coarse point, and how far out along it a ray starts.
    fn line(&self, triangle: usize, weights: Vec3) -> (Line, f32) {
        let point = between(self.coarse.corners(self.coarse.triangles[triangle]), weights);
        let line = Line { point: point.position, outward: point.normal.normalize_or(Vec3::Y) };
        match self.start {
            RayStart::Automatic => (line, USUAL_REACH * self.radius),
            RayStart::Distance(distance) => (line, distance),
            RayStart::Cage(cage) => {
                let offset = between(cage.corners(cage.triangles[triangle]), weights).position - line.point;
                (Line { outward: offset.normalize_or(line.outward), ..line }, offset.length())
            }
        }
    }

    /// The outermost dense surface within reach that faces the same way.
    pub fn find(&self, triangle: usize, weights: Vec3) -> Option<Found> {
        let (line, reach) = self.line(triangle, weights);
        match self.start {
            RayStart::Automatic => {
                self.outermost(line, reach).or_else(|| self.outermost(line, LONGEST_REACH * self.radius))
            }
            RayStart::Distance(_) => self.outermost(line, reach),
            RayStart::Cage(_) => self.first_below(line, reach + self.slack(), reach.max(USUAL_REACH * self.radius)),
        }
    }

    /// What lies outermost on the same line from much farther out, by which a ray that is too short is told.
    pub fn find_from_afar(&self, triangle: usize, weights: Vec3) -> Option<Found> {
        let (line, reach) = self.line(triangle, weights);
        self.outermost(line, reach.max(LONGEST_REACH * self.radius))
    }

    /// Surfaces that are nearer than this count as one.
    pub fn slack(&self) -> f32 {
        1e-4 * self.radius
    }

    fn first_below(&self, Line { point, outward }: Line, height: f32, depth: f32) -> Option<Found> {
        let hit = self.dense_tracer.cast(point + outward * height, -outward, height + depth, |hit| hit.is_front)?;
        Some(Found { hit, height: height - hit.distance })
    }

    /// A ray starts no farther out than halfway to a coarse face that looks back at it, as between two fingers.
    fn outermost(&self, line: Line, reach: f32) -> Option<Found> {
        let facing =
            self.coarse_tracer
                .cast(line.point + line.outward * self.slack(), line.outward, 2.0 * reach, |hit| hit.is_front);
        let mut found = self.first_below(line, facing.map_or(reach, |hit| hit.distance / 2.0) + self.slack(), reach)?;
        for _ in 0..MOST_LAYERS {
            let next =
                (found.height > self.slack()).then(|| self.first_below(line, found.height - self.slack(), reach));
            match next.flatten() {
                Some(next) if self.belongs_elsewhere(line, &found) => found = next,
                _ => break,
            }
        }
        Some(found)
    }

    /// Whether another part of the coarse mesh is much nearer to a dense point, as a wall is to its own ledge.
    fn belongs_elsewhere(&self, Line { point, outward }: Line, found: &Found) -> bool {
        let (across, up) = outward.any_orthonormal_pair();
        let normal = self.dense.face_normal(self.dense.triangles[found.hit.triangle]).normalize_or(outward);
        let is_near = |direction: Vec3| {
            self.coarse_tracer.cast(point + outward * found.height, direction, found.height / 2.0, |_| true).is_some()
        };
        [normal, across, up].into_iter().any(|axis| is_near(axis) || is_near(-axis))
    }
}
