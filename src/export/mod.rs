//! Meshes and images to the bytes of files, one file a format.

mod animation;
mod codecs;
mod engine;
mod gltf;
pub mod html;
mod image;
mod levels;
mod mtl;
mod obj;
mod texture;

pub use animation::{encode_animated_png, encode_gif};
pub use codecs::{Codec, Encoding, quick_png};
pub use engine::Engine;
pub use gltf::{Gltf, Layout, MESHOPT, VARIANTS, as_index, images_of, set_member, st_as_uv};
pub use image::{FileFormat, encode_image, encode_with_all_channels, save_image};
pub use levels::Level;
pub use mtl::encode_mtl;
pub use obj::encode_obj;
pub use texture::{Container, encode_texture};
