//! Cutting a mesh along the borders of its UDIM tiles.

use std::collections::BTreeMap;

use glam::{IVec2, Vec2, Vec3, ivec2};

use super::subdivide::between;
use crate::asset::Mesh;

const LAST_TILE: IVec2 = ivec2(9, 99);

/// A triangle that reaches no further over a border is not cut.
const SLACK: f32 = 1e-4;

/// Each tile's column and row, with its triangles, whose coordinates then run from 0 to 1. What lies outside all tiles
/// goes to the nearest. None if it would take more than `most` triangles.
pub fn split_by_tile(mesh: &Mesh, most: usize) -> Option<Vec<(IVec2, Mesh)>> {
    let mut tiles: BTreeMap<[i32; 2], (Mesh, foldhash::HashMap<u32, u32>)> = BTreeMap::new();
    let mut count = 0;
    for triangle in &mesh.triangles {
        let corners = mesh.corners(*triangle);
        let [a, b, c] = corners.map(|corner| corner.st);
        let tile_at = |st: Vec2| st.floor().as_ivec2().clamp(IVec2::ZERO, LAST_TILE);
        let first = tile_at(a.min(b).min(c) + SLACK);
        let last = tile_at(a.max(b).max(c) - SLACK).max(first);
        for tile in (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| ivec2(column, row))) {
            let mut polygon = Vec3::AXES.to_vec();
            for axis in 0..2 {
                let along = Vec3::new(a[axis], b[axis], c[axis]) - tile[axis] as f32;
                polygon = if tile[axis] > first[axis] { clipped(&polygon, along) } else { polygon };
                polygon = if tile[axis] < last[axis] { clipped(&polygon, 1.0 - along) } else { polygon };
            }
            count += polygon.len().saturating_sub(2).max(1);
            if count > most {
                return None;
            }
            if polygon.len() < 3 {
                continue;
            }
            let (piece, known) = tiles.entry([tile.y, tile.x]).or_default();
            let mut index_of = |weights: &Vec3| {
                let mut add = || {
                    piece.vertices.push_mut(between(corners, *weights)).st -= tile.as_vec2();
                    piece.vertices.len() as u32 - 1
                };
                match Vec3::AXES.iter().position(|corner| corner == weights) {
                    Some(corner) => *known.entry(triangle[corner]).or_insert_with(add),
                    None => add(),
                }
            };
            let indices: Vec<u32> = polygon.iter().map(&mut index_of).collect();
            piece.triangles.extend(indices[1..].windows(2).map(|pair| [indices[0], pair[0], pair[1]]));
        }
    }
    Some(tiles.into_iter().map(|([row, column], (piece, _))| (ivec2(column, row), piece)).collect())
}

/// The part of a polygon of barycentric weights where the value that has these corners is not negative.
fn clipped(polygon: &[Vec3], corners: Vec3) -> Vec<Vec3> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (before, after) = (from.dot(corners), to.dot(corners));
        kept.extend((before >= 0.0).then_some(*from));
        kept.extend((before * after < 0.0).then(|| from.lerp(*to, before / (before - after))));
    }
    kept
}
