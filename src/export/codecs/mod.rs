//! The codecs that a glTF's images can be written in.

#[cfg_attr(not(feature = "ktx2"), path = "no_basis.rs")]
mod basis;
mod jpeg;
mod png;
mod raster;
#[cfg_attr(not(feature = "webp"), path = "no_webp.rs")]
mod webp;

use std::fmt;

pub use self::png::quick_png;
use self::raster::Raster;
use crate::asset::Image;
use crate::bake::texture::Paletted;
use crate::scene::{Choice, choice};

choice! {
    Codec = Png {
        /// Lossless.
        Png,
        /// A PNG with few colours. Its quality is their number.
        PngPalette,
        /// Lossy, with no alpha.
        Jpeg,
        /// Lossy, with colour at half the resolution.
        Webp,
        /// Lossless, and smaller than PNG.
        WebpLossless,
        /// A lossless WebP with few colours. Its quality is their number.
        WebpPalette,
        /// The smaller of Basis Universal's two formats, in a KTX2 file.
        Etc1s,
        /// The better of Basis Universal's two formats, in a KTX2 file.
        Uastc,
    }
}

impl Codec {
    pub fn is_lossless(self) -> bool {
        matches!(self, Self::Png | Self::WebpLossless)
    }

    pub fn has_palette(self) -> bool {
        matches!(self, Self::PngPalette | Self::WebpPalette)
    }

    pub fn is_basis(self) -> bool {
        matches!(self, Self::Etc1s | Self::Uastc)
    }

    pub fn is_webp(self) -> bool {
        matches!(self, Self::Webp | Self::WebpLossless | Self::WebpPalette)
    }

    /// The Cargo feature that it needs, if this build lacks that.
    pub fn missing_feature(self) -> Option<&'static str> {
        let lacks_webp = (self.is_webp() && !webp::IS_BUILT).then_some("webp");
        lacks_webp.or((self.is_basis() && !basis::IS_BUILT).then_some("ktx2"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub codec: Codec,
    /// From 1 to 100, or a palette's number of colours. A lossless codec ignores it.
    pub quality: u16,
}

impl Encoding {
    /// The image must have 8 bits a channel. Basis Universal gets mip levels, which ETC1S filters across the edges if the
    /// image `tiles`.
    pub fn encode(self, image: &Image, is_color: bool, tiles: bool) -> Result<Vec<u8>, String> {
        let raster = Raster::of(image);
        let paletted = || Paletted::of(&raster.rgba(), self.quality.into());
        let quality = self.quality.clamp(1, 100) as u8;
        match self.codec {
            Codec::Png => png::encode(&raster),
            Codec::PngPalette => png::encode_paletted(&paletted(), raster.size),
            Codec::Jpeg => jpeg::encode(&raster, quality),
            Codec::Webp => webp::encode(&raster.rgba(), raster.size, Some(quality)),
            Codec::WebpLossless => webp::encode(&raster.rgba(), raster.size, None),
            Codec::WebpPalette => webp::encode(&paletted().texels(), raster.size, None),
            Codec::Etc1s => basis::encode_etc1s(&raster, quality, is_color, tiles),
            Codec::Uastc => basis::encode_uastc(image, quality, is_color),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.codec.name())?;
        if self.codec.is_lossless() || (self.codec, self.quality) == (Codec::Uastc, 100) {
            Ok(())
        } else {
            write!(out, " {}", self.quality)
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::{uvec2, vec4};

    use super::*;
    use crate::import::{Orientation, decode_image};

    #[test]
    fn every_codec_gives_back_a_gradient_the_right_way_up() {
        let gradient = Image::from_data(uvec2(52, 36), |at| vec4(at.x as f32 / 80.0, at.y as f32 / 60.0, 0.5, 1.0));
        for image in [gradient.with_channels(&[1]), gradient.without_alpha()] {
            for &codec in Codec::ALL.iter().filter(|codec| codec.missing_feature().is_none()) {
                let bytes = Encoding { codec, quality: 85 }.encode(&image, true, false).unwrap();
                let read = decode_image(&bytes, "".as_ref(), Orientation::Stored).unwrap();
                let pairs = image.rgb_bytes().into_iter().zip(read.first().rgb_bytes());
                let error = pairs.map(|(a, b)| f64::from(a.abs_diff(b))).sum::<f64>() / (3.0 * 52.0 * 36.0);
                assert!(error <= if codec.is_lossless() { 0.0 } else { 5.0 }, "{codec:?}: {error}");
                assert_eq!(read.faces[0].len(), if codec.is_basis() { 6 } else { 1 }, "{codec:?}");
            }
        }
    }
}
