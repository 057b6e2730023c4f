//! Images, meshes and environments as plain data.

mod block;
mod channels;
mod color;
mod environment;
mod grid;
mod image;
mod mesh;
mod packed;
mod raster;
mod texture;

pub use block::{Block, Ramp};
pub use color::{ColorSpace, DECODED_BYTES, decode_srgb, encode_srgb, to_byte, to_word};
pub use environment::{CUBE_FACES, Environment, Face};
pub use grid::Grid;
pub use image::{Image, ImageSet, Samples};
pub use mesh::{Bounds, Mesh, Prism, PrismCorner, Vertex};
pub use packed::{FileBlocks, Packed, PackedFormat, Transcoded, level_size};
pub use raster::{ClipTriangle, fill_convex, trace_line};
pub use texture::{Shape, TexelFormat, TextureData};
