//! Meshes and images to the bytes of files, one file a format.

mod glb;
mod image;
mod obj;
mod texture;

pub use glb::encode_glb;
pub use image::{FileFormat, encode_image, save_image};
pub use obj::encode_obj;
pub use texture::{Container, encode_texture};
