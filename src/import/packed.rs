//! The texel encodings that KTX2 and DDS share.

use glam::UVec2;
use half::f16;

use crate::asset::{Image, Samples};

/// The sizes of a mip chain, cut to the number of levels that a file claims.
pub fn level_sizes(size: UVec2, claimed: u32) -> impl Iterator<Item = UVec2> {
    (0..claimed.clamp(1, size.max_element().ilog2() + 1)).map(move |level| (size >> level).max(UVec2::ONE))
}

/// A variant's number is its channel count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Bytes(usize),
    Bgr(usize),
    /// Four bytes, the last one unused.
    Bgrx,
    Words(usize),
    Halves(usize),
    Floats(usize),
    Bc1,
    Bc2,
    Bc3,
    /// Red and green of a normal map.
    Rg,
    Bc4 {
        signed: bool,
    },
    Bc5 {
        signed: bool,
    },
    Bc6 {
        signed: bool,
    },
    Bc7,
}

impl Encoding {
    pub fn byte_count(self, size: UVec2) -> usize {
        let texels = size.x as usize * size.y as usize;
        let blocks = size.x.div_ceil(4) as usize * size.y.div_ceil(4) as usize;
        match self {
            Self::Bytes(channels) | Self::Bgr(channels) => texels * channels,
            Self::Bgrx => texels * 4,
            Self::Words(channels) | Self::Halves(channels) => texels * channels * 2,
            Self::Floats(channels) => texels * channels * 4,
            Self::Rg => texels * 2,
            Self::Bc1 | Self::Bc4 { .. } => blocks * 8,
            Self::Bc2 | Self::Bc3 | Self::Bc5 { .. } | Self::Bc6 { .. } | Self::Bc7 => blocks * 16,
        }
    }

    /// Decodes one level of one face from the start of `data`, top row first.
    pub fn decode(self, data: &[u8], size: UVec2) -> Result<Image, String> {
        let data = data.get(..self.byte_count(size)).ok_or("the file is cut short")?;
        let words = || data.as_chunks().0.iter().map(|bytes| u16::from_le_bytes(*bytes));
        let rgba = |decode: fn(&[u8], &mut [u8], usize)| (4, Samples::Byte(blocks(data, size, 4, decode)));
        let swapped = |stride: usize, channels: usize| {
            let texels = data.chunks_exact(stride);
            (
                channels,
                Samples::Byte(texels.flat_map(|bgr| [2, 1, 0, 3][..channels].iter().map(|at| bgr[*at])).collect()),
            )
        };
        let (channels, samples) = match self {
            Self::Bytes(channels) => (channels, Samples::Byte(data.to_vec())),
            Self::Bgr(channels) => swapped(channels, channels),
            Self::Bgrx => swapped(4, 3),
            Self::Words(channels) => (channels, Samples::Word(words().collect())),
            Self::Halves(channels) => {
                (channels, Samples::Float(words().map(|bits| f16::from_bits(bits).into()).collect()))
            }
            Self::Floats(channels) => {
                (channels, Samples::Float(data.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect()))
            }
            Self::Bc1 => rgba(bcdec_rs::bc1),
            Self::Bc2 => rgba(bcdec_rs::bc2),
            Self::Bc3 => rgba(bcdec_rs::bc3),
            Self::Bc7 => rgba(bcdec_rs::bc7),
            Self::Rg => (3, with_z(data)),
            Self::Bc4 { signed } => (
                1,
                Samples::Byte(unsigned(
                    signed,
                    blocks(data, size, 1, |block, out, row| bcdec_rs::bc4(block, out, row, signed)),
                )),
            ),
            Self::Bc5 { signed } => (
                3,
                with_z(&unsigned(
                    signed,
                    blocks(data, size, 2, |block, out, row| bcdec_rs::bc5(block, out, row, signed)),
                )),
            ),
            Self::Bc6 { signed } => (
                3,
                Samples::Float(blocks(data, size, 3, |block, out, row| bcdec_rs::bc6h_float(block, out, row, signed))),
            ),
        };
        Ok(Image::from_top_down(size, channels, samples))
    }
}

/// Maps signed bytes (−128 to 127) to unsigned ones (0 to 255).
fn unsigned(is_signed: bool, bytes: Vec<u8>) -> Vec<u8> {
    bytes.into_iter().map(|byte| if is_signed { byte ^ 0x80 } else { byte }).collect()
}

/// Reconstructs z for a two-channel normal map.
fn with_z(pairs: &[u8]) -> Samples {
    let whole = |&[red, green]: &[u8; 2]| {
        let [x, y] = [red, green].map(|byte| f32::from(byte) / 127.5 - 1.0);
        [red, green, crate::asset::to_byte((1.0 - x * x - y * y).max(0.0).sqrt() / 2.0 + 0.5)]
    };
    Samples::Byte(pairs.as_chunks().0.iter().flat_map(whole).collect())
}

fn blocks<T: Copy + Default>(
    data: &[u8],
    size: UVec2,
    channels: usize,
    decode: impl Fn(&[u8], &mut [T], usize),
) -> Vec<T> {
    let [across, down] = size.to_array().map(|side| side.div_ceil(4) as usize);
    let row = across * 4 * channels;
    let mut padded = vec![T::default(); row * down * 4];
    for (index, block) in data.chunks_exact(data.len() / (across * down)).enumerate() {
        decode(block, &mut padded[index / across * 4 * row + index % across * 4 * channels..], row);
    }
    padded
        .chunks_exact(row)
        .take(size.y as usize)
        .flat_map(|line| &line[..size.x as usize * channels])
        .copied()
        .collect()
}
