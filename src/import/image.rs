//! Image files, known by their content or else by their extension.

use std::io::Cursor;
use std::path::Path;

use glam::uvec2;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::archive::read_from_zip;
use super::limits::{MAX_IMAGE_BYTES, check_size};
use super::{dds, grey, ktx2};
use crate::asset::{Image, ImageSet, Samples};
use crate::disk;
use crate::error::{InFile, Result};

const FORMATS: &str = "PNG, JPEG, TGA, BMP, TIFF, WebP, HDR, EXR, KTX2 or DDS";

/// Whether the extension is that of an image format.
pub fn is_image(path: &Path) -> bool {
    let extension = disk::extension(path);
    matches!(&*extension, "ktx2" | "dds")
        || ImageFormat::from_extension(extension).is_some_and(|format| format.reading_enabled())
}

pub fn load_image(path: &Path) -> Result<ImageSet> {
    let bytes = disk::container_of(path).map_or_else(|| disk::read(path), |zip| read_from_zip(zip, path))?;
    decode_image(&bytes, path)
}

/// `path` is for messages, and for a format that has no signature.
pub fn decode_image(bytes: &[u8], path: &Path) -> Result<ImageSet> {
    if bytes.starts_with(ktx2::MAGIC) {
        ktx2::decode(bytes).in_file(path)
    } else if bytes.starts_with(dds::MAGIC) {
        dds::decode(bytes).in_file(path)
    } else {
        decode(bytes, path).map(ImageSet::from).in_file(path)
    }
}

fn decode(bytes: &[u8], path: &Path) -> std::result::Result<Image, Box<dyn std::error::Error>> {
    // TGA has no signature, and its first bytes can pass for those of formats that are not read here.
    let by_content = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let format = by_content.or(ImageFormat::from_path(path).ok().filter(|format| *format == ImageFormat::Tga));
    let format = format.ok_or_else(|| format!("its content is not that of a {FORMATS} image"))?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(2 * MAX_IMAGE_BYTES);
    reader.limits(limits);
    let mut decoder = match (reader.into_decoder(), format) {
        (Ok(decoder), _) => decoder,
        (Err(_), ImageFormat::OpenExr) => return grey::decode_exr(bytes),
        (Err(_), ImageFormat::Tiff) => return grey::decode_tiff(bytes),
        (Err(error), _) => return Err(error.into()),
    };
    check_size(decoder.dimensions().into())?;
    if format == ImageFormat::Jpeg && is_cut_short(bytes) {
        return Err("the JPEG is cut short".into());
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut decoded = DynamicImage::from_decoder(decoder)?;
    decoded.apply_orientation(orientation);

    let size = uvec2(decoded.width(), decoded.height());
    let channels = usize::from(decoded.color().channel_count());
    let samples = match usize::from(decoded.color().bytes_per_pixel()) / channels {
        1 => Samples::Byte(decoded.into_bytes()),
        2 => Samples::Word(bytemuck::cast_slice(decoded.as_bytes()).to_vec()),
        _ => Samples::Float(bytemuck::cast_slice(decoded.as_bytes()).to_vec()),
    };
    Ok(Image::from_top_down(size, channels, samples))
}

/// Whether a JPEG has no end marker after its first scan; the decoder would fill the rest with grey.
fn is_cut_short(bytes: &[u8]) -> bool {
    let mut at = 2;
    while let Some(&[0xFF, marker, high, low]) = bytes.get(at..at + 4) {
        match marker {
            0xDA => break,
            0xFF => at += 1,
            _ => at += 2 + usize::from(u16::from_be_bytes([high, low])),
        }
    }
    !bytes.get(at..).unwrap_or_default().windows(2).any(|pair| pair == [0xFF, 0xD9])
}
