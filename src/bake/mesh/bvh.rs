//! A bounding volume hierarchy over meshes in the world, in the layout that `bvh.wgsl` reads.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3};
use obvhs::BvhBuildParams;
use obvhs::bvh2::builder::build_bvh2;
use obvhs::triangle::Triangle;

use crate::asset::Mesh;

pub const IS_TRIANGLE: u32 = 1;
pub const CASTS_SHADOW: u32 = 2;
pub const HIDES_BACK: u32 = 4;
pub const IS_MIRRORED: u32 = 8;

/// Boxes are padded by this fraction of their coordinates, so that rounding cannot lose a triangle that lies in a face.
const MARGIN: f32 = 1e-6;

pub struct PlacedMesh<'a> {
    pub mesh: &'a Mesh,
    pub to_world: Mat4,
    /// The part number that a hit on this mesh reports.
    pub part: u32,
    pub casts_shadow: bool,
    pub hides_back: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Texel(Vec3, u32);

/// A box is (minimum, index after its subtree), (maximum, 0) and an unused texel. A triangle is (corner, its index),
/// (edge, its part) and (edge, its flags).
pub type BvhNode = [Texel; 3];

/// Returns the nodes in depth-first order, so the first is the root's box.
pub fn build_bvh(meshes: &[PlacedMesh]) -> Vec<BvhNode> {
    let triangles: Vec<BvhNode> = meshes.iter().flat_map(triangles_of).collect();
    let bounds = |[Texel(corner, _), Texel(first, _), Texel(second, _)]: &BvhNode| {
        Triangle { v0: (*corner).into(), v1: (corner + first).into(), v2: (corner + second).into() }.aabb()
    };
    let boxes: Vec<_> = triangles.iter().map(bounds).collect();
    // In the shader a box costs as much as a triangle, so leaves are worth filling.
    let settings =
        BvhBuildParams { max_prims_per_leaf: 4, collapse_traversal_cost: 1.0, ..BvhBuildParams::fast_build() };
    let bvh = build_bvh2(&boxes, settings, &mut Default::default());
    if bvh.nodes.is_empty() {
        return vec![BvhNode::zeroed()];
    }

    enum Task {
        Enter(usize),
        Close(usize),
    }
    let mut nodes = Vec::new();
    let mut tasks = vec![Task::Enter(0)];
    while let Some(task) = tasks.pop() {
        let node = match task {
            Task::Enter(node) => &bvh.nodes[node],
            Task::Close(opened) => {
                let end = nodes.len() as u32;
                let [Texel(_, after), ..]: &mut BvhNode = &mut nodes[opened];
                *after = end;
                continue;
            }
        };
        let [least, most] = [node.aabb().min, node.aabb().max].map(Vec3::from);
        let margin = MARGIN * least.abs().max(most.abs()).max_element();
        if node.prim_count != 1 || nodes.is_empty() {
            tasks.push(Task::Close(nodes.len()));
            nodes.push([Texel(least - margin, 0), Texel(most + margin, 0), Texel::zeroed()]);
        }
        let first = node.first_index as usize;
        if node.is_leaf() {
            let own = &bvh.primitive_indices[first..][..node.prim_count as usize];
            nodes.extend(own.iter().map(|index| triangles[*index as usize]));
        } else {
            tasks.extend([Task::Enter(first + 1), Task::Enter(first)]);
        }
    }
    nodes
}

/// The mesh's triangles in world space, without those whose area is zero or not finite.
fn triangles_of(placed: &PlacedMesh) -> impl Iterator<Item = BvhNode> {
    let bit = |bit: u32, is_set: bool| if is_set { bit } else { 0 };
    let flags = IS_TRIANGLE
        | bit(CASTS_SHADOW, placed.casts_shadow)
        | bit(HIDES_BACK, placed.hides_back)
        | bit(IS_MIRRORED, placed.to_world.determinant() < 0.0);
    placed.mesh.triangles.iter().zip(0..).filter_map(move |(triangle, index)| {
        let [a, b, c] = placed.mesh.positions(*triangle).map(|corner| placed.to_world.transform_point3(corner));
        let normal = (b - a).cross(c - a);
        (normal.length_squared().is_finite() && normal != Vec3::ZERO).then_some([
            Texel(a, index),
            Texel(b - a, placed.part),
            Texel(c - a, flags),
        ])
    })
}
