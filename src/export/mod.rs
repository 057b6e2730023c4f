//! Meshes to files, one file a format.

mod glb;
mod obj;

pub use glb::save_glb;
pub use obj::save_obj;
