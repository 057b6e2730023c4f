//! Where a finding is on the model and in its map, and a camera that shows it.

use std::sync::Arc;

use glam::{IVec2, Mat3, UVec2, Vec2, Vec3, ivec2};
use rayon::prelude::*;

use super::subject::{MapUse, Subject};
use super::surface::{Point, Surface};
use crate::asset::{Bounds, Grid};
use crate::scene::{Camera, Map, NormalConvention, Origin};

/// The side of the grid that marks texels.
const MARKS: UVec2 = UVec2::splat(256);
/// How many points are tried for one that nothing hides.
const TRIES: usize = 12;
const FOV_DEGREES: f32 = 35.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub object: String,
    pub part: String,
    /// It is empty for the materials that the scene showed.
    pub variant: String,
    pub map: Map,
    pub image: Option<Origin>,
    pub camera: Camera,
    /// The convention that its normal map has to be drawn in for the fault to show, if its material states none.
    pub convention: Option<NormalConvention>,
    /// None if the finding is about the whole part.
    pub spot: Option<Spot>,
    /// The areas of the map that the finding is about.
    pub marks: Option<Arc<Grid<bool>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub position: Vec3,
    pub normal: Vec3,
    /// In the map's unit square.
    pub st: Option<Vec2>,
    /// Whether it takes a view of a few texels to see the fault.
    pub is_tiny: bool,
}

fn positions(surface: &Surface) -> impl Iterator<Item = Vec3> + Clone {
    surface.part.mesh.vertices.iter().map(|vertex| surface.to_world.transform_point3(vertex.position))
}

impl Place {
    pub fn of_part(subject: &Subject, MapUse { surface, map }: MapUse) -> Self {
        let (surface, mut camera) = (&subject.surfaces[surface], subject.camera.clone());
        camera.fit(positions(surface), 1.0);
        let camera = if camera.is_within_limits() { camera } else { subject.camera.clone() };
        let (object, part, variant) = (surface.object.clone(), surface.part.name.clone(), surface.variant.clone());
        let image = surface.part.material.map(map).map(|source| source.origin.clone());
        Self { object, part, variant, map, image, camera, convention: None, spot: None, marks: None }
    }

    /// The point that shows a fault best, among those that have it. A score of 0 means that a point does not.
    pub fn best_of(
        subject: &Subject,
        scored: impl IntoIterator<Item = (Map, Point, f32)>,
        is_tiny: bool,
    ) -> Option<Self> {
        let mut ranked: Vec<_> = scored.into_iter().filter(|(.., score)| *score > 0.0).collect();
        let position = |point: Point| subject.surfaces[point.surface].position(point);
        let bounds: Bounds = ranked.iter().map(|(_, point, _)| position(*point)).collect();
        // A point that faces the user is a short flight away, and one that is in the middle and faces outwards fills the view.
        for (_, point, score) in &mut ranked {
            let (normal, off_middle) =
                (subject.surfaces[point.surface].normal(*point), position(*point) - bounds.center());
            let facing = normal.dot((subject.camera.position - position(*point)).normalize_or_zero());
            let aside = off_middle.reject_from_normalized(normal).length() / bounds.radius().max(f32::MIN_POSITIVE);
            *score *= 4.0 + facing - 2.0 * aside.min(1.0);
        }
        ranked.sort_by(|a, b| b.2.total_cmp(&a.2));
        // The best points are often neighbours and hidden alike, so the later tries are further apart.
        let tried = (0..TRIES).filter_map(|attempt| ranked.get(ranked.len() * attempt.pow(3) / TRIES.pow(3)));
        let mut clearest: Option<(f32, Self)> = None;
        for &(map, point, _) in tried {
            let (clearance, place) = Self::facing(subject, map, point, is_tiny);
            if clearance == 1.0 {
                return Some(place);
            }
            clearest = clearest.filter(|(best, _)| *best >= clearance).or(Some((clearance, place)));
        }
        clearest.map(|(_, place)| place)
    }

    /// Looks straight at a point, and gives the share of the wanted distance for which nothing is in the way.
    fn facing(subject: &Subject, map: Map, point: Point, is_tiny: bool) -> (f32, Self) {
        let surface = &subject.surfaces[point.surface];
        let (position, normal) = (surface.position(point), surface.normal(point));
        let radius = Bounds::from_iter(positions(surface)).radius() * if is_tiny { 0.2 } else { 0.45 };
        let wanted = radius / (FOV_DEGREES.to_radians() / 2.0).tan();
        // A camera that looks straight down has no upright.
        let back = if normal.y.abs() > 0.95 { (normal + 0.35 * Vec3::Z).normalize() } else { normal };
        let clearance = free_share(subject, position, back * wanted);
        let distance = wanted * if clearance < 1.0 { (0.9 * clearance).max(0.02) } else { 1.0 };
        let fov = (2.0 * (radius / distance).atan().to_degrees()).min(70.0);
        let camera = Camera { position: position + back * distance, target: position, fov };
        let whole = Self::of_part(subject, MapUse { surface: point.surface, map });
        let spot = Some(Spot { position, normal, st: surface.st(map, point), is_tiny });
        (clearance, if camera.is_within_limits() { Self { camera, spot, ..whole } } else { whole })
    }

    /// Marks the places in the unit square at which `holds` does.
    pub fn marking(self, holds: impl Fn(Vec2) -> bool + Sync) -> Self {
        Self { marks: Some(Arc::new(Grid::paint(MARKS, holds))), ..self }
    }

    /// Marks a dot at each of these places, which may be too small for `marking` to meet.
    pub fn dotting(self, places: impl IntoIterator<Item = Vec2>) -> Self {
        let mut marks = Grid::from_fn(MARKS, |_| false);
        for middle in places.into_iter().map(|st| (st * MARKS.as_vec2()).as_ivec2()) {
            for step in (0..9).map(|index| ivec2(index % 3 - 1, index / 3 - 1)) {
                let cell = (middle + step).clamp(IVec2::ZERO, MARKS.as_ivec2() - 1).as_uvec2();
                marks.values[(cell.y * MARKS.x + cell.x) as usize] = true;
            }
        }
        Self { marks: Some(Arc::new(marks)), ..self }
    }
}

/// The share of `way` that can be gone from `start` before any surface is met.
fn free_share(subject: &Subject, start: Vec3, way: Vec3) -> f32 {
    let of_surface = |surface: &Surface| {
        let from_world = surface.to_world.inverse();
        let (start, way) = (from_world.transform_point3(start), from_world.transform_vector3(way));
        let hit = |triangle: &[u32; 3]| {
            // Solves a + u(b − a) + v(c − a) = start + share · way.
            let [a, b, c] = surface.part.mesh.positions(*triangle);
            let [u, v, share] = (Mat3::from_cols(b - a, c - a, -way).try_inverse()? * (start - a)).to_array();
            (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && share > 1e-3).then_some(share)
        };
        surface.part.mesh.triangles.par_iter().with_min_len(4096).filter_map(hit).reduce(|| 1.0, f32::min)
    };
    subject.surfaces.iter().map(of_surface).fold(1.0, f32::min)
}
