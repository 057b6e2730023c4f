//! The layer under a mesh that relief is carved from, as prisms that know their neighbours.

use foldhash::HashMap;

use super::topology::{edges, inward, weld};
use crate::asset::{Mesh, Prism, PrismCorner};

/// One prism a triangle, in the mesh's order.
pub fn prisms(mesh: &Mesh) -> Vec<Prism> {
    let (points, _) = weld(mesh);
    let inward = inward(mesh);
    let edges_of = |triangle: &[u32; 3]| edges(triangle.map(|index| points[index as usize]));
    let with_area =
        mesh.triangles.iter().zip(0..).filter(|(triangle, _)| mesh.face_normal(**triangle) != glam::Vec3::ZERO);
    let owners: HashMap<[u32; 2], i32> =
        with_area.flat_map(|(triangle, number)| edges_of(triangle).map(|edge| (edge, number))).collect();
    let prism = |triangle: &[u32; 3]| Prism {
        corners: std::array::from_fn(|corner| {
            let (vertex, [from, to]) = (&mesh.vertices[triangle[corner] as usize], edges_of(triangle)[corner]);
            PrismCorner {
                position: vertex.position,
                s: vertex.st.x,
                inward: inward[triangle[corner] as usize],
                t: vertex.st.y,
                normal: vertex.normal,
                neighbour: owners.get(&[to, from]).copied().unwrap_or(-1),
                tangent: vertex.tangent,
                handedness: vertex.handedness,
            }
        }),
    };
    mesh.triangles.iter().map(prism).collect()
}
