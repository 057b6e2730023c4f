//! Matching a cage's vertices with those of the low mesh.

use glam::{IVec2, Vec3, ivec2};

use super::low_poly::in_baked_uvs;
use crate::asset::{Mesh, Vertex};
use crate::bake_files::joined::Joined;
use crate::error::{Error, Result};
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::Source;

/// UVs that are nearer than this count as the same, since a text file rounds them.
const SAME_UV: f32 = 2e-5;
/// UVs that more vertices than this share tell nothing.
const MOST_SHARING: usize = 256;

/// The cage's surface, with the triangles of `low`.
pub fn open_cage(decoded: &DecodedAssets, source: &Source, low: &Mesh) -> Result<Mesh> {
    let parts = SettledPart::of_mesh(decoded, source)?;
    let cage = parts.iter().map(in_baked_uvs).collect::<Joined>().mesh;
    let has_uvs = parts.iter().all(|part| part.in_file.has_coordinates);
    if let Some(matched) = has_uvs.then(|| by_uvs(&cage, low)).flatten() {
        return Ok(matched);
    }
    let is_alike = |(a, b): &(&[u32; 3], &[u32; 3])| {
        let edge = |[from, to, _]: [Vec3; 3]| to - from;
        cage.face_normal(**a).dot(low.face_normal(**b)) >= 0.0
            && edge(cage.positions(**a)).dot(edge(low.positions(**b))) >= 0.0
    };
    let (count, wanted) = (cage.triangles.len(), low.triangles.len());
    let cause = if count != wanted {
        format!("it has {count} triangles and the low mesh has {wanted}")
    } else if 10 * cage.triangles.iter().zip(&low.triangles).filter(is_alike).count() < 9 * count {
        "it has neither the low mesh's UVs nor its order of triangles".into()
    } else {
        return Ok(cage);
    };
    Err(Error::new(source, format!("{cause}; a cage is a copy of that with only its vertices moved")))
}

/// Moves each vertex to the nearest of the cage's that has its UVs. The triangles cannot be relied on, since a polygon
/// is cut up by its shape, and formats order them differently.
fn by_uvs(cage: &Mesh, low: &Mesh) -> Option<Mesh> {
    let cell_of = |vertex: &Vertex| {
        (vertex.st / SAME_UV).round().clamp(glam::Vec2::splat(-1e9), glam::Vec2::splat(1e9)).as_ivec2()
    };
    let mut cells: foldhash::HashMap<IVec2, Vec<Vec3>> = Default::default();
    cage.vertices.iter().for_each(|vertex| cells.entry(cell_of(vertex)).or_default().push(vertex.position));
    if cage.triangles.len() != low.triangles.len() || cells.values().any(|cell| cell.len() > MOST_SHARING) {
        return None;
    }
    let moved = |vertex: &Vertex| {
        let near = (0..9).filter_map(|index| cells.get(&(cell_of(vertex) + ivec2(index % 3, index / 3) - 1))).flatten();
        let position = *near.min_by(|a, b| a.distance(vertex.position).total_cmp(&b.distance(vertex.position)))?;
        Some(Vertex { position, ..*vertex })
    };
    Some(Mesh { vertices: low.vertices.iter().map(moved).collect::<Option<_>>()?, triangles: low.triangles.clone() })
}
