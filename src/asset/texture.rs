//! Texels laid out for a GPU.

use glam::UVec3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TexelFormat {
    R8,
    Rgba8,
    Rgba8Srgb,
    Rgba16Float,
    R16,
    Rg16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Flat,
    /// Six faces, each with its top row first.
    Cube,
    Volume,
}

#[derive(Clone, Debug)]
pub struct TextureData {
    pub shape: Shape,
    pub size: UVec3,
    pub format: TexelFormat,
    pub levels: Vec<Vec<u8>>,
}
