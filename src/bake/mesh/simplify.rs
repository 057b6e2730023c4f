//! Reducing a mesh to few triangles.

use glam::{Vec2, Vec3};
use meshopt::{SimplifyOptions, VertexDataAdapter};

use super::topology::weld;
use crate::asset::{Mesh, Vertex};

/// Simplifies to at most `triangles`, with smooth normals and no UVs. Seams are welded first, since the simplifier
/// would otherwise preserve them.
pub fn simplify(mesh: &Mesh, triangles: usize) -> Mesh {
    let (points, count) = weld(mesh);
    let mut positions = vec![Vec3::ZERO; count];
    mesh.vertices.iter().zip(&points).for_each(|(vertex, point)| positions[*point as usize] = vertex.position);
    let welded = mesh.triangles.iter().map(|triangle| triangle.map(|index| points[index as usize]));
    let mut indices: Vec<u32> = welded.filter(|[a, b, c]| a != b && b != c && c != a).flatten().collect();

    if let Ok(vertices) = VertexDataAdapter::new(bytemuck::cast_slice(&positions), size_of::<Vec3>(), 0) {
        indices = meshopt::simplify(&indices, &vertices, triangles * 3, 1.0, SimplifyOptions::None, None);
        // Edge collapse preserves topology, so a mesh with many holes or loose parts may stay over the budget.
        if indices.len() > triangles * 3 {
            indices = meshopt::simplify_sloppy(&indices, &vertices, triangles * 3, 1.0, None);
        }
    }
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
    coarse
}
