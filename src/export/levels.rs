//! Texels that were read from a GPU, as a file.

use std::path::Path;
use std::sync::Arc;

use glam::{UVec2, Vec4};

use super::image::{FileFormat, encode_with_all_channels};
use super::texture::{Container, encode_texture};
use crate::asset::{Image, Packed, Samples, encode_srgb, to_byte, to_word};
use crate::error::{Error, Result};

/// One mip level of a texture.
pub struct Level {
    /// As a shader reads them, with the bottom row first. Faces and slices lie under each other, the first on top.
    pub texels: Vec<Vec4>,
    pub size: UVec2,
    pub channels: usize,
    /// Whether they are linear light, which a PNG holds as sRGB.
    pub is_light: bool,
    pub is_bytes: bool,
    /// All the levels in their shipping format, if they have one.
    pub packed: Option<Arc<Packed>>,
}

impl Level {
    /// The bytes for a file of this name, and what they lose.
    pub fn encode(&self, path: &Path) -> Result<(Vec<u8>, Option<&'static str>)> {
        let format = match (FileFormat::of(path), Container::of(path), &self.packed) {
            (Ok(format), ..) => format,
            (_, Ok(_), Some(packed)) => return Ok((encode_texture(&[packed], false, path)?, None)),
            _ => {
                return Err(Error::file(
                    path,
                    "its name must end in .png or .exr, or for a map with a storage format in .dds or .ktx2",
                ));
            }
        };
        let is_encoded = self.is_light && format == FileFormat::Png;
        // Two channels are red and green, where a file's two would be grey and alpha.
        let channels = if self.channels == 2 { 3 } else { self.channels };
        let stored = |texel: &Vec4| if is_encoded { texel.truncate().map(encode_srgb).extend(texel.w) } else { *texel };
        let numbers = self.texels.iter().flat_map(|texel| stored(texel).to_array().into_iter().take(channels));
        let samples = match format {
            FileFormat::Exr => Samples::Float(numbers.collect()),
            FileFormat::Png if self.is_bytes => Samples::Byte(numbers.map(to_byte).collect()),
            FileFormat::Png => Samples::Word(numbers.map(to_word).collect()),
        };
        let is_clipped = format == FileFormat::Png
            && self.texels.iter().any(|texel| texel.max_element() > 1.01 || texel.min_element() < -0.01);
        let bytes = encode_with_all_channels(&Image { size: self.size, channels, samples }, path)?;
        Ok((bytes, is_clipped.then_some("a PNG cuts off its values outside 0 to 1, which an EXR would keep")))
    }
}
