//! Writing an image to a file.

use std::io::Cursor;
use std::path::Path;

use glam::uvec2;
use image::{ImageBuffer, ImageFormat, Luma, Rgb32FImage, RgbImage};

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
