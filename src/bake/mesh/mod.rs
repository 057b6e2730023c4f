//! Completing, splitting and displacing meshes.

mod complete;
mod displace;
mod shadow_volume;
mod shell;
mod subdivide;
mod tangents;
mod topology;

pub use complete::{complete, has_coordinates};
pub use displace::displace;
pub use shadow_volume::Caster;
pub use shell::prisms;
pub use subdivide::subdivide;
pub use tangents::{has_tangents, with_mikktspace};
pub use topology::edge_lines;
