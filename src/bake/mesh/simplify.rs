//! Reducing a mesh to few triangles.

use glam::{Vec2, Vec3};

use super::topology::weld;
use crate::asset::{Mesh, Vertex};
use crate::error::Result;

/// Simplifies to at most `triangles`, with smooth normals and no UVs. Seams are welded first, since the simplifier
/// would otherwise preserve them.
pub fn simplify(mesh: &Mesh, triangles: usize) -> Result<Mesh> {
    let (points, count) = weld(mesh);
    let mut positions = vec![Vec3::ZERO; count];
    mesh.vertices.iter().zip(&points).for_each(|(vertex, point)| positions[*point as usize] = vertex.position);
    let welded = mesh.triangles.iter().map(|triangle| triangle.map(|index| points[index as usize]));
    let indices: Vec<u32> = welded.filter(|[a, b, c]| a != b && b != c && c != a).flatten().collect();

    let indices = fewer_triangles(indices, &positions, triangles)?;
    let mut kept = indexmap::IndexSet::new();
    let triangles = indices
        .as_chunks()
        .0
        .iter()
        .map(|triangle: &[u32; 3]| triangle.map(|point| kept.insert_full(point).0 as u32))
        .collect();
    let vertices =
        kept.into_iter().map(|point| Vertex::new(positions[point as usize], Vec3::ZERO, Vec2::ZERO)).collect();
    let mut coarse = Mesh { vertices, triangles };
    for triangle in coarse.triangles.clone() {
        let face = coarse.face_normal(triangle);
        triangle.iter().for_each(|index| coarse.vertices[*index as usize].normal += face);
    }
    coarse.vertices.iter_mut().for_each(|vertex| vertex.normal = vertex.normal.normalize_or(Vec3::Y));
    Ok(coarse)
}

#[cfg(feature = "meshopt")]
fn fewer_triangles(indices: Vec<u32>, positions: &[Vec3], most: usize) -> Result<Vec<u32>> {
    let Ok(vertices) = meshopt::VertexDataAdapter::new(bytemuck::cast_slice(positions), size_of::<Vec3>(), 0) else {
        return Ok(indices);
    };
    let fewer = meshopt::simplify(&indices, &vertices, most * 3, 1.0, meshopt::SimplifyOptions::None, None);
    // Edge collapse preserves topology, so a mesh with many holes or loose parts may stay over the budget.
    Ok(if fewer.len() > most * 3 { meshopt::simplify_sloppy(&fewer, &vertices, most * 3, 1.0, None) } else { fewer })
}

#[cfg(not(feature = "meshopt"))]
fn fewer_triangles(_indices: Vec<u32>, _positions: &[Vec3], _most: usize) -> Result<Vec<u32>> {
    let cause = "this build cannot simplify meshes, since it was made without the feature `meshopt`";
    Err(crate::error::Error::new("the bake", cause))
}
