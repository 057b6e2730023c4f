//! The texel encodings that KTX2 and DDS share.

use dds::{Channels, ColorFormat, DecodeOptions, Format, ImageViewMut, PixelInfo, Precision, Size};
use glam::{UVec2, UVec3};

use super::Decoded;
use super::fields::Layout;
use crate::asset::{FileBlocks, Image, Packed, PackedFormat, Samples};
use crate::import::limits::check_bytes;

/// The sizes of a mip chain, cut to the number of levels that a file claims.
pub fn level_sizes(size: UVec2, claimed: u32) -> impl Iterator<Item = UVec2> {
    volume_sizes(size.extend(1), claimed).map(UVec3::truncate)
}

/// The same for a 3D texture.
pub fn volume_sizes(size: UVec3, claimed: u32) -> impl Iterator<Item = UVec3> {
    (0..claimed.clamp(1, size.max_element().ilog2() + 1)).map(move |level| (size >> level).max(UVec3::ONE))
}

pub fn unread_layers(layers: u32) -> Vec<String> {
    (layers > 1).then(|| format!("it is an array of {layers} textures, and the first is shown")).into_iter().collect()
}

pub enum Encoding {
    Fields(Layout),
    /// Blocks, shared exponents, video formats and whatever else the dds crate has a name for.
    Named(Format),
}

impl Encoding {
    pub fn byte_count(&self, size: UVec2) -> usize {
        match self {
            Self::Fields(layout) => size.x as usize * size.y as usize * layout.bytes,
            Self::Named(format) => {
                PixelInfo::from(*format).surface_bytes(Size::new(size.x, size.y)).unwrap_or(0) as usize
            }
        }
    }

    pub fn check_bytes(&self, size: UVec2, faces: usize) -> Decoded<()> {
        Ok(check_bytes((self.byte_count(size) * faces) as u64, "it claims to hold")?)
    }

    pub fn has_blocks(&self) -> bool {
        self.blocks(UVec2::ONE, None).is_some()
    }

    /// None for an encoding without blocks. `levels` are their bytes, if the file is one image that is shown as it is stored.
    pub fn blocks(&self, size: UVec2, levels: Option<Vec<Vec<u8>>>) -> Option<FileBlocks> {
        let Self::Named(format) = self else { return None };
        let name = format!("{format:?}").replace("_UNORM", "").replace('_', " ");
        Some(match PackedFormat::with_blocks_like(*format).zip(levels) {
            Some((format, levels)) => FileBlocks::Kept(Packed { format, is_srgb: false, size, levels, psnr: None }),
            None => FileBlocks::Decoded(Some(name).filter(|name| name.starts_with("BC") || name.starts_with("ASTC"))?),
        })
    }

    /// Decodes one level of one face from the start of `data`. Red and green alone are a normal map, and get their z.
    pub fn decode(&self, data: &[u8], size: UVec2) -> Decoded<Image> {
        let data = data.get(..self.byte_count(size)).ok_or("the file is cut short")?;
        let (image, lacks_blue) = match self {
            Self::Fields(layout) => (layout.decode(data, size), layout.lacks_blue()),
            Self::Named(format) => {
                use Format::{BC5_SNORM, BC5_UNORM, R8G8_SNORM, R8G8_UNORM, R16G16_SNORM, R16G16_UNORM};
                let is_pair =
                    matches!(format, BC5_UNORM | BC5_SNORM | R8G8_UNORM | R8G8_SNORM | R16G16_UNORM | R16G16_SNORM);
                (decode_named(*format, data, size)?, is_pair)
            }
        };
        Ok(if lacks_blue && !image.is_float() { image.with_z_from([0, 1]) } else { image })
    }
}

fn decode_named(format: Format, mut data: &[u8], size: UVec2) -> Decoded<Image> {
    let ColorFormat { channels, precision } = format.color();
    let count = match channels {
        Channels::Grayscale | Channels::Alpha => 1,
        Channels::Rgb => 3,
        Channels::Rgba => 4,
    };
    let length = size.x as usize * size.y as usize * count;
    let mut samples = match precision {
        Precision::U8 => Samples::Byte(vec![0; length]),
        Precision::U16 => Samples::Word(vec![0; length]),
        Precision::F32 => Samples::Float(vec![0.0; length]),
    };
    let bytes: &mut [u8] = match &mut samples {
        Samples::Byte(bytes) => bytes,
        Samples::Word(words) => bytemuck::cast_slice_mut(words),
        Samples::Float(floats) => bytemuck::cast_slice_mut(floats),
    };
    let view = ImageViewMut::new(bytes, Size::new(size.x, size.y), format.color()).ok_or("it is too large")?;
    let mut options = DecodeOptions::default();
    options.memory_limit = options.memory_limit.max(data.len());
    dds::decode(&mut data, view, format, &options)?;
    Ok(Image::from_top_down(size, count, samples))
}
