//! An image's bytes in the order that encoders take them.

use glam::UVec2;

use crate::asset::{Image, Samples, to_byte};

/// The top row comes first.
pub struct Raster {
    pub size: UVec2,
    /// Grey, grey and alpha, RGB or RGBA.
    pub channels: usize,
    pub bytes: Vec<u8>,
}

impl Raster {
    pub fn of(image: &Image) -> Self {
        let bytes = match image.clone().flipped().samples {
            Samples::Byte(bytes) => bytes,
            Samples::Word(words) => words.into_iter().map(|word| to_byte(f32::from(word) / 65535.0)).collect(),
            Samples::Float(floats) => floats.into_iter().map(to_byte).collect(),
        };
        Self { size: image.size, channels: image.channels, bytes }
    }

    pub fn rgba(&self) -> Vec<[u8; 4]> {
        let expanded = |texel: &[u8]| {
            let alpha = if self.channels.is_multiple_of(2) { texel[self.channels - 1] } else { 255 };
            if self.channels < 3 {
                [texel[0], texel[0], texel[0], alpha]
            } else {
                [texel[0], texel[1], texel[2], alpha]
            }
        };
        self.bytes.chunks_exact(self.channels).map(expanded).collect()
    }
}
