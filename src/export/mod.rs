//! Meshes and images to files, one file a format.

mod glb;
mod image;
mod obj;
mod texture;

pub use glb::save_glb;
pub use image::{FileFormat, save_image};
pub use obj::save_obj;
pub use texture::{Container, save_texture};
