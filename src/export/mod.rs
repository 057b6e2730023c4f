//! Meshes and images to files, one file a format.

mod glb;
mod image;
mod obj;

pub use glb::save_glb;
pub use image::{FileFormat, save_image};
pub use obj::save_obj;
