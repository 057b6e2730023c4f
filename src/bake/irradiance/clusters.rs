//! Simplifying a dense mesh by vertex clustering (Rossignac and Borrel 1993), which takes one pass over it.

use foldhash::HashMap;
use glam::{IVec3, Mat4, Vec3, Vec4};

use crate::asset::Mesh;

/// Each vertex's place in the world, moved to the mean of those in its cell of a grid. A triangle with two corners in one
/// cell is then left with no area.
pub fn clustered_positions(mesh: &Mesh, to_world: Mat4, cell: f32) -> Vec<Vec3> {
    let positions = || mesh.vertices.iter().map(|vertex| to_world.transform_point3(vertex.position));
    let cell_of = |position: Vec3| (position / cell).floor().as_ivec3();
    let mut sums: HashMap<IVec3, Vec4> = HashMap::default();
    positions().for_each(|position| *sums.entry(cell_of(position)).or_default() += position.extend(1.0));
    positions().map(|position| sums[&cell_of(position)]).map(|sum| sum.truncate() / sum.w).collect()
}
