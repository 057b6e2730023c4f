//! Completing, splitting and displacing meshes.

mod bvh;
mod complete;
mod displace;
mod seams;
mod shadow_volume;
mod shell;
mod simplify;
mod subdivide;
mod tangents;
mod tiles;
mod topology;

pub use bvh::{BvhNode, CASTS_SHADOW, HIDES_BACK, IS_MIRRORED, IS_TRIANGLE, PlacedMesh, build_bvh};
pub use complete::{add_normals, complete, move_coordinates, set_coordinates, set_second_coordinates};
pub use displace::displace;
pub use seams::{EdgeKind, edge_kinds};
pub use shadow_volume::Caster;
pub use shell::prisms;
pub use simplify::simplify;
pub use subdivide::{between, subdivide};
pub use tangents::{add_tangents, has_tangents, with_mikktspace};
pub use tiles::split_by_tile;
pub use topology::{edge_lines, edges, is_closed, neighbours, pieces, weld};
