//! The shell under a mesh that holds its relief: each triangle extruded inwards to a prism, with adjacency.

use super::topology::{inward, neighbours};
use crate::asset::{Mesh, Prism, PrismCorner};

/// One prism a triangle, in the mesh's order.
pub fn prisms(mesh: &Mesh, model: &[&Mesh]) -> Vec<Prism> {
    let inward = inward(mesh, model);
    let prism = |(triangle, across): (&[u32; 3], [Option<u32>; 3])| Prism {
        corners: std::array::from_fn(|corner| {
            let vertex = &mesh.vertices[triangle[corner] as usize];
            PrismCorner {
                position: vertex.position,
                s: vertex.st.x,
                inward: inward[triangle[corner] as usize],
                t: vertex.st.y,
                normal: vertex.normal,
                neighbour: across[corner].map_or(-1, u32::cast_signed),
                tangent: vertex.tangent,
                handedness: vertex.handedness,
            }
        }),
    };
    mesh.triangles.iter().zip(neighbours(mesh)).map(prism).collect()
}
