//! Images, meshes and environments as plain data.

mod channels;
mod color;
mod environment;
mod grid;
mod image;
mod mesh;
mod raster;
mod texture;

pub use color::{DECODED_BYTES, decode_srgb, encode_srgb, to_byte, to_word};
pub use environment::{CUBE_FACES, Environment, Face};
pub use grid::Grid;
pub use image::{Image, ImageSet, Samples};
pub use mesh::{Bounds, Mesh, Prism, PrismCorner, Vertex};
pub use raster::{fill_convex, trace_line};
pub use texture::{Shape, TexelFormat, TextureData};
