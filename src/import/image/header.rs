//! What an image's header says of its size, and the memory that an engine needs for it.

use std::io::Cursor;

use glam::{UVec2, uvec2};
use image::ImageReader;

use crate::asset::level_size;
use crate::background::unless_it_panics;
use crate::import::limits::check_size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageHeader {
    pub size: UVec2,
    /// Such as `png` or `uastc`.
    pub format: &'static str,
    /// On the GPU, with mip levels.
    pub memory: usize,
}

/// None for a damaged image, or one in a format that is not read.
pub fn image_header(bytes: &[u8]) -> Option<ImageHeader> {
    unless_it_panics(|| match bytes {
        _ if bytes.starts_with(super::ktx2::MAGIC) => of_ktx2(bytes),
        _ if bytes.starts_with(super::dds::MAGIC) => of_dds(bytes),
        _ => of_common(bytes),
    })?
}

fn of_ktx2(bytes: &[u8]) -> Option<ImageHeader> {
    let reader = ktx2::Reader::new(bytes).ok()?;
    let size = uvec2(reader.header().pixel_width, reader.header().pixel_height.max(1));
    check_size(size).ok()?;
    let basis = basisu::Transcoder::new(bytes).ok().and_then(|transcoder| super::basis::transcoded(&transcoder));
    let stored =
        reader.levels().fold(0_usize, |sum, level| sum.saturating_add(level.uncompressed_byte_length as u32 as usize));
    let (format, memory) = basis.map_or(("ktx2", stored), |basis| (basis.format, basis.bytes));
    Some(ImageHeader { size, format, memory })
}

fn of_dds(bytes: &[u8]) -> Option<ImageHeader> {
    let size = dds::Decoder::new(bytes).ok()?.main_size();
    Some(ImageHeader { size: uvec2(size.width, size.height), format: "dds", memory: bytes.len() })
}

/// Engines upload these as RGBA8, whatever channels they have.
fn of_common(bytes: &[u8]) -> Option<ImageHeader> {
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?;
    let format = match reader.format()? {
        image::ImageFormat::Jpeg => "jpeg",
        other => other.extensions_str().first()?,
    };
    let size = UVec2::from(reader.into_dimensions().ok()?);
    check_size(size).ok()?;
    let levels = (0..=size.max_element().ilog2() as usize).map(|level| level_size(size, level));
    Some(ImageHeader { size, format, memory: levels.map(|size| 4 * size.element_product() as usize).sum() })
}
