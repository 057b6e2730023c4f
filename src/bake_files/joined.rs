//! A model's parts as one mesh, for work that spans them.

use std::ops::Range;

use glam::{Vec2, Vec3};

use crate::asset::{Mesh, Vertex};
use crate::bake::mesh::{add_tangents, between, with_mikktspace};
use crate::library::SettledPart;
use crate::scene::Map;

#[derive(Default)]
pub struct Joined {
    pub mesh: Mesh,
    /// Where each part's triangles end.
    ends: Vec<usize>,
}

impl FromIterator<Mesh> for Joined {
    fn from_iter<I: IntoIterator<Item = Mesh>>(parts: I) -> Self {
        let mut joined = Self::default();
        for part in parts {
            // A dense mesh is large, and is mostly of one part.
            if joined.ends.is_empty() {
                joined.mesh = part
            } else {
                joined.mesh.append(&part)
            }
            joined.ends.push(joined.mesh.triangles.len());
        }
        joined
    }
}

impl Joined {
    pub fn part_of(&self, triangle: usize) -> usize {
        self.ends.partition_point(|end| *end <= triangle)
    }

    /// Where a part's triangles are in a list with an entry for each corner.
    pub fn corners_of(&self, part: usize) -> Range<usize> {
        3 * part.checked_sub(1).map_or(0, |before| self.ends[before])..3 * self.ends[part]
    }

    pub fn point(&self, triangle: usize, weights: Vec3) -> Vertex {
        between(self.mesh.corners(self.mesh.triangles[triangle]), weights)
    }

    /// The first UV set, for each corner.
    pub fn coordinates(&self) -> Vec<Vec2> {
        self.mesh.triangles.as_flattened().iter().map(|index| self.mesh.vertices[*index as usize].st).collect()
    }
}

/// The mesh with the tangents that a normal map is read by: its own, or else MikkTSpace's.
pub fn with_tangents(mut mesh: Mesh, has_own: bool) -> Mesh {
    add_tangents(&mut mesh);
    if has_own { mesh } else { with_mikktspace(&mesh) }
}

/// Takes the part's mesh, with tangents if it has a normal map.
pub fn take_mesh(part: &mut SettledPart) -> Mesh {
    let mesh = std::mem::take(&mut part.mesh);
    if part.material.map(Map::Normal).is_some() { with_tangents(mesh, part.has_own_tangents) } else { mesh }
}

/// The area that triangles cover in UV space, counting overlaps again.
pub fn uv_area(corners: &[Vec2]) -> f32 {
    corners.as_chunks().0.iter().map(|[a, b, c]| (b - a).perp_dot(c - a).abs() / 2.0).sum()
}
