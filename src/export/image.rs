//! Writing an image to a file.

use std::io::Cursor;
use std::path::Path;

use glam::uvec2;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageBuffer, ImageFormat, Luma, Rgb32FImage, RgbImage};

use crate::asset::{Image, Samples, encode_srgb, to_byte, to_word};
use crate::error::{Error, InFile, Result};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Png,
    Exr,
}

impl FileFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match &*files::extension(path) {
            "png" => Ok(Self::Png),
            "exr" => Ok(Self::Exr),
            _ => Err(Error::file(path, "a picture's name must end in .png or .exr")),
        }
    }
}

pub fn save_image(image: &Image, path: &Path) -> Result<()> {
    files::write(path, &encode_image(image, path)?)
}

/// The name's extension picks the format. Alpha is dropped; a 16-bit grey image stays 16-bit grey as a PNG.
/// Other integer samples are treated as sRGB, and floats as linear.
pub fn encode_image(image: &Image, path: &Path) -> Result<Vec<u8>> {
    let texel = |x: u32, y: u32, decode: bool| image.texel(uvec2(x, image.size.y - 1 - y), decode).truncate();
    let stored =
        |x: u32, y: u32| if image.is_float() { texel(x, y, false).map(encode_srgb) } else { texel(x, y, false) };
    let mut bytes = Cursor::new(Vec::new());
    let [width, height] = image.size.to_array();
    match (FileFormat::of(path)?, &image.samples, image.channels) {
        (FileFormat::Png, Samples::Word(_), 1) => {
            ImageBuffer::from_fn(width, height, |x, y| Luma([to_word(stored(x, y).x)]))
                .write_to(&mut bytes, ImageFormat::Png)
        }
        (FileFormat::Png, ..) => RgbImage::from_fn(width, height, |x, y| stored(x, y).to_array().map(to_byte).into())
            .write_to(&mut bytes, ImageFormat::Png),
        (FileFormat::Exr, ..) => Rgb32FImage::from_fn(width, height, |x, y| texel(x, y, true).to_array().into())
            .write_to(&mut bytes, ImageFormat::OpenExr),
    }
    .in_file(path)?;
    Ok(bytes.into_inner())
}

/// Unlike [`encode_image`], this keeps alpha and 16 bits, and converts no colour space. A PNG gets floats as 16 bits.
pub fn encode_with_all_channels(image: &Image, path: &Path) -> Result<Vec<u8>> {
    let texel = |x: u32, y: u32| image.stored(uvec2(x, image.size.y - 1 - y)).to_array();
    let [width, height] = image.size.to_array();
    let format = FileFormat::of(path)?;
    let pixels: DynamicImage = match (format, image.is_bytes()) {
        (FileFormat::Exr, _) => image::Rgba32FImage::from_fn(width, height, |x, y| texel(x, y).into()).into(),
        (FileFormat::Png, true) => {
            image::RgbaImage::from_fn(width, height, |x, y| texel(x, y).map(to_byte).into()).into()
        }
        (FileFormat::Png, false) => {
            ImageBuffer::from_fn(width, height, |x, y| image::Rgba(texel(x, y).map(to_word))).into()
        }
    };
    let pixels: DynamicImage = match (format, image.is_bytes(), image.channels) {
        (_, _, 2 | 4) => pixels,
        (FileFormat::Exr, ..) => pixels.into_rgb32f().into(),
        (FileFormat::Png, true, 1) => pixels.into_luma8().into(),
        (FileFormat::Png, true, _) => pixels.into_rgb8().into(),
        (FileFormat::Png, false, 1) => pixels.into_luma16().into(),
        (FileFormat::Png, false, _) => pixels.into_rgb16().into(),
    };
    let mut bytes = Cursor::new(Vec::new());
    match format {
        FileFormat::Png => {
            let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::Adaptive);
            pixels.write_with_encoder(encoder)
        }
        FileFormat::Exr => pixels.write_to(&mut bytes, ImageFormat::OpenExr),
    }
    .in_file(path)?;
    Ok(bytes.into_inner())
}
