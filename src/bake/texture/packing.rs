//! Encoding a map's levels in a format for shipping, decoding them again, and what was lost on the way.

use block_compression::{BC6HSettings, CompressionVariant, encode::compress_rgba16};
use dds::{ColorFormat, CompressionQuality, EncodeOptions, ImageView, ImageViewMut, Size};
use glam::{UVec2, Vec4, uvec2};
use half::f16;
use rayon::prelude::*;

use super::encode::{decode, encode};
use crate::asset::{Packed, PackedFormat, Shape, TexelFormat, TextureData, decode_srgb, encode_srgb, level_size};
use crate::background::Progress;
use crate::error::{Error, Result};
use crate::scene::Channel;

/// The rows that one thread works on at a time; a multiple of any block's side.
const STRIP_ROWS: u32 = 16;

/// An uncompressed map, read as the numbers that another format is to hold.
pub struct Original<'a> {
    pub texture: &'a TextureData,
    /// Whether the map holds colour, which is stored as sRGB if the format allows.
    pub is_light: bool,
    /// Without alpha, BC1 keeps the colours of transparent texels, which it would otherwise make black.
    pub uses_alpha: bool,
}

impl Original<'_> {
    fn size_at(&self, level: usize) -> UVec2 {
        level_size(self.texture.size.truncate(), level)
    }

    /// `at` is counted from the top left. Past the edges, the last texels repeat.
    fn texel(&self, level: usize, at: UVec2, format: PackedFormat) -> Vec4 {
        let size = self.size_at(level);
        let at = at.min(size - 1);
        let index = (size.y - 1 - at.y) as usize * size.x as usize + at.x as usize;
        let texel = decode(&self.texture.levels[level], self.texture.format, index);
        let color = match (self.texture.format == TexelFormat::Rgba8Srgb, self.is_light && format.has_srgb()) {
            (true, false) => texel.truncate().map(decode_srgb),
            (false, true) => texel.truncate().map(encode_srgb),
            _ => texel.truncate(),
        };
        color.extend(if format == PackedFormat::Bc1 && !self.uses_alpha { 1.0 } else { texel.w })
    }

    /// Whether any value exceeds 1, which a normalised integer format cannot hold.
    pub fn exceeds_one(&self) -> bool {
        let texels = 0..self.size_at(0).element_product() as usize;
        let value = |index: usize| decode(&self.texture.levels[0], self.texture.format, index).max_element();
        self.texture.format == TexelFormat::Rgba16Float && texels.map(value).any(|value| value > 1.01)
    }

    /// The first levels are `kept`, which a file has in this format already, and the rest are encoded.
    pub fn pack(&self, format: PackedFormat, kept: &[Vec<u8>], progress: &Progress) -> Result<Packed> {
        let count = self.texture.levels.len();
        let mut levels = kept[..kept.len().min(count)].to_vec();
        let texels = (levels.len()..count).map(|level| self.size_at(level).element_product() as usize);
        progress.begin(format!("Encoding {}", format.label()), texels.sum())?;
        for level in levels.len()..count {
            let strips = strips(self.size_at(level)).map(|(top, size)| {
                progress.advance(size.element_product() as usize);
                if progress.is_cancelled() { Ok(Vec::new()) } else { self.pack_strip(format, level, top, size) }
            });
            levels.push(strips.collect::<Result<Vec<_>>>()?.concat());
        }
        progress.begin("Measuring its error", 1)?;
        let is_srgb = self.is_light && format.has_srgb();
        let packed = Packed { format, is_srgb, size: self.size_at(0), levels, psnr: None };
        Ok(Packed { psnr: kept.is_empty().then(|| self.psnr(&packed)).transpose()?, ..packed })
    }

    fn pack_strip(&self, format: PackedFormat, level: usize, top: u32, size: UVec2) -> Result<Vec<u8>> {
        let whole = format.blocks(size) * format.block_side();
        let places = (top..top + whole.y).flat_map(|y| (0..whole.x).map(move |x| uvec2(x, y)));
        let texels: Vec<Vec4> = places.map(|at| self.texel(level, at, format)).collect();
        let mut bytes = vec![0; format.bytes(size)];
        if format == PackedFormat::Bc6h {
            let halves = texels.iter().flat_map(|texel| texel.max(Vec4::ZERO).to_array().map(f16::from_f32));
            let variant = CompressionVariant::BC6H(BC6HSettings::basic());
            compress_rgba16(variant, &halves.collect::<Vec<_>>(), &mut bytes, whole.x, whole.y, 4 * whole.x);
            return Ok(bytes);
        }
        let mut options = EncodeOptions::default();
        options.quality = CompressionQuality::Normal;
        let image = ImageView::new(bytemuck::cast_slice(&texels), Size::new(whole.x, whole.y), ColorFormat::RGBA_F32);
        let image = image.ok_or_else(|| Error::new(format, "the image is too large"))?;
        dds::encode(&mut &mut bytes[..], image, format.in_dds(), None, &options)
            .map_err(|error| Error::new(format, error))?;
        Ok(bytes)
    }

    /// For each texel of a strip, how far it is from the original in each channel that the format has.
    fn differences(&self, packed: &Packed, level: usize, top: u32, size: UVec2) -> Result<Vec<Vec4>> {
        let is_held = Vec4::new(0.0, 1.0, 2.0, 3.0).cmplt(Vec4::splat(packed.format.channels() as f32));
        let mut texels = unpack_strip(packed, level, top, size)?;
        for (texel, index) in texels.iter_mut().zip(0..) {
            let original = self.texel(level, uvec2(index % size.x, top + index / size.x), packed.format);
            *texel = Vec4::select(is_held, (*texel - original).abs(), Vec4::ZERO);
        }
        Ok(texels)
    }

    /// PSNR over the stored channels but alpha, with 1 as the peak. Texels that are cut out do not count.
    fn psnr(&self, packed: &Packed) -> Result<f64> {
        let of_strip = |(top, size): (u32, UVec2)| {
            let differences = self.differences(packed, 0, top, size)?.into_iter().zip(0..);
            let alpha = |index: u32| self.texel(0, uvec2(index % size.x, top + index / size.x), packed.format).w;
            let seen = differences.filter(|(_, index)| !self.uses_alpha || alpha(*index) >= 0.5);
            Ok(seen.fold((0.0, 0.0), |(sum, count), (by, _)| {
                (sum + f64::from(by.truncate().length_squared()), count + 1.0)
            }))
        };
        let sums: Vec<(f64, f64)> = strips(packed.size).map(of_strip).collect::<Result<_>>()?;
        let (squares, count) = sums.iter().fold((0.0, 0.0), |all, strip| (all.0 + strip.0, all.1 + strip.1));
        let mean = squares / (count * packed.format.channels().min(3) as f64).max(1.0);
        // An error below this is only floating-point rounding.
        Ok(if mean < 1e-13 { f64::INFINITY } else { -10.0 * mean.log10() })
    }

    /// A texture of how far each of the packed texels is from its original.
    pub fn error(&self, packed: &Packed) -> Result<TextureData> {
        let format = match packed.format {
            format if format.is_float() => TexelFormat::Rgba16Float,
            format => plain_format(format, false),
        };
        assembled(packed, format, |level, top, size| self.differences(packed, level, top, size))
    }
}

/// The top row and the size of each strip of an image.
fn strips(size: UVec2) -> impl IndexedParallelIterator<Item = (u32, UVec2)> {
    let tops = (0..size.y.div_ceil(STRIP_ROWS)).into_par_iter().map(|strip| strip * STRIP_ROWS);
    tops.map(move |top| (top, size.with_y(STRIP_ROWS.min(size.y - top))))
}

/// Decodes a strip as a GPU does: colour channels that the format lacks are 0.
fn unpack_strip(packed: &Packed, level: usize, top: u32, size: UVec2) -> Result<Vec<Vec4>> {
    let format = packed.format;
    let mut bytes = &packed.levels[level][format.bytes(size.with_y(top))..];
    let mut texels = vec![Vec4::ZERO; size.element_product() as usize];
    let image =
        ImageViewMut::new(bytemuck::cast_slice_mut(&mut texels), Size::new(size.x, size.y), ColorFormat::RGBA_F32);
    let image = image.ok_or_else(|| Error::new(format, "the image is too large"))?;
    dds::decode(&mut bytes, image, format.in_dds(), &Default::default()).map_err(|error| Error::new(format, error))?;
    texels.iter_mut().for_each(|texel| texel.as_mut()[format.channels().min(3)..3].fill(0.0));
    if matches!(format, PackedFormat::Bc4 | PackedFormat::Bc5) {
        // Some hardware decodes these to more than eight bits, but none has to.
        texels.iter_mut().for_each(|texel| *texel = (*texel * 255.0).round() / 255.0);
    }
    Ok(texels)
}

/// The uncompressed format, available on every device, that holds a packed format's decoded values.
fn plain_format(format: PackedFormat, is_srgb: bool) -> TexelFormat {
    match format {
        PackedFormat::R8 | PackedFormat::Bc4 => TexelFormat::R8,
        PackedFormat::R16 => TexelFormat::R16,
        PackedFormat::Rg8 | PackedFormat::Bc5 => TexelFormat::Rg8,
        PackedFormat::Rgb9e5 => TexelFormat::Rgb9e5,
        PackedFormat::Rgba16f | PackedFormat::Bc6h => TexelFormat::Rgba16Float,
        _ if is_srgb => TexelFormat::Rgba8Srgb,
        _ => TexelFormat::Rgba8,
    }
}

pub fn unpack(packed: &Packed) -> Result<TextureData> {
    let format = plain_format(packed.format, packed.is_srgb);
    assembled(packed, format, |level, top, size| unpack_strip(packed, level, top, size))
}

pub fn unpack_channel(packed: &Packed, channel: Channel) -> Result<TextureData> {
    assembled(packed, TexelFormat::R8, |level, top, size| {
        Ok(unpack_strip(packed, level, top, size)?.into_iter().map(|texel| Vec4::splat(channel.of(texel))).collect())
    })
}

/// A texture with the levels of `packed` and its bottom row first, from strips that have their top row first.
fn assembled(
    packed: &Packed,
    format: TexelFormat,
    strip: impl Fn(usize, u32, UVec2) -> Result<Vec<Vec4>> + Sync,
) -> Result<TextureData> {
    let of_level = |level: usize| {
        let strips = strips(packed.size_at(level)).rev().map(|(top, size)| {
            let texels = strip(level, top, size)?;
            Ok(encode(size, format, |at| texels[((size.y - 1 - at.y) * size.x + at.x) as usize]))
        });
        Ok(strips.collect::<Result<Vec<_>>>()?.concat())
    };
    let levels = (0..packed.levels.len()).map(of_level).collect::<Result<_>>()?;
    Ok(TextureData { shape: Shape::Flat, size: packed.size.extend(1), format, levels })
}
