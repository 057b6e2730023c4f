//! Where a mesh is cut open in its texture.

use glam::Vec2;

use super::topology::{edges, neighbours};
use crate::asset::{Mesh, Vertex};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdgeKind {
    /// Two triangles meet here, on the mesh and in the texture.
    Inner,
    /// They meet on the mesh, and lie apart in the texture.
    Seam,
    /// The mesh ends here.
    Open,
}

/// For each triangle, the edge from each corner to the next.
pub fn edge_kinds(mesh: &Mesh, st_of: impl Fn(&Vertex) -> Vec2) -> Vec<[EdgeKind; 3]> {
    let kind = |edge: [u32; 2], across: Option<u32>| {
        let Some(across) = across else { return EdgeKind::Open };
        let others = mesh.corners(mesh.triangles[across as usize]);
        let is_shared = |own: &Vertex| {
            others.iter().any(|other| other.position == own.position && st_of(other).abs_diff_eq(st_of(own), 1e-6))
        };
        if edge.iter().all(|end| is_shared(&mesh.vertices[*end as usize])) { EdgeKind::Inner } else { EdgeKind::Seam }
    };
    let of_triangle = |(triangle, across): (&[u32; 3], [Option<u32>; 3])| {
        std::array::from_fn(|side| kind(edges(*triangle)[side], across[side]))
    };
    mesh.triangles.iter().zip(neighbours(mesh)).map(of_triangle).collect()
}
