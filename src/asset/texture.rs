//! Texels laid out for a GPU.

use glam::UVec3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub enum TexelFormat {
    R8,
    Rgba8,
    Rgba8Srgb,
    Rgba16Float,
    /// Three 9-bit mantissas with a shared exponent: high dynamic range in half the memory of half floats.
    Rgb9e5,
    R16,
    Rg16,
    Rg8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub enum Shape {
    Flat,
    /// Six faces, each with its top row first.
    Cube,
    Volume,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextureData {
    pub shape: Shape,
    pub size: UVec3,
    pub format: TexelFormat,
    pub levels: Vec<Vec<u8>>,
}
