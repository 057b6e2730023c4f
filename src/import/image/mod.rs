//! Image files, known by their content or else by their extension.

mod basis;
mod color_space;
mod common;
mod dds;
mod exr;
mod fields;
mod header;
mod ktx2;
mod packed;
mod tiff;

use std::path::Path;

use image::ImageFormat;

use super::udim;
use super::unsupported;
use crate::asset::ImageSet;
use crate::background::unless_it_panics;
use crate::error::{Error, InFile, Result};
use crate::files;

pub use color_space::{in_srgb, name_of_space, note_as_data};
pub use common::{has_color_profile, is_turned_by_exif, may_have_alpha};
pub use header::image_header;

const FORMATS: &str = "PNG, JPEG, TGA, BMP, TIFF, WebP, HDR, EXR, KTX2 or DDS";

/// The error holds only the cause, without the file's name.
type Decoded<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Orientation {
    /// Turned as its EXIF data says, as a photograph is shown.
    Upright,
    /// As it is stored, which is what a mesh's coordinates were made for.
    Stored,
}

/// Whether the extension is that of an image format.
pub fn is_image(path: &Path) -> bool {
    let extension = files::extension(path);
    matches!(&*extension, "ktx2" | "dds" | "basis" | "pic" | "rgbe")
        || ImageFormat::from_extension(extension).is_some_and(|format| format.reading_enabled())
}

pub fn load_image(path: &Path) -> Result<ImageSet> {
    if udim::is_pattern(path) && !files::exists(path) {
        return Err(Error::file(path, "UDIM tiles can only be drawn as a material's maps"));
    }
    decode_image(&files::read(path)?, path, Orientation::Upright)
}

/// How many texels an image has, if it is a file of its own with a common header.
pub fn texels_in(path: &Path) -> Option<u64> {
    // An image in a zip would have to be unpacked.
    files::zip_of(path).is_none().then_some(())?;
    let reader =
        image::ImageReader::new(std::io::BufReader::new(files::open(path).ok()?)).with_guessed_format().ok()?;
    unless_it_panics(|| reader.into_dimensions().ok())?.map(|(width, height)| u64::from(width) * u64::from(height))
}

/// `path` is for messages, and for a format that has no signature.
pub fn decode_image(bytes: &[u8], path: &Path, orientation: Orientation) -> Result<ImageSet> {
    let decode = || match format_of(bytes, path) {
        _ if bytes.starts_with(ktx2::MAGIC) => ktx2::decode(bytes),
        _ if bytes.starts_with(dds::MAGIC) => dds::decode(bytes),
        _ if bytes.starts_with(basis::MAGIC) => basis::decode(bytes),
        Some(ImageFormat::Tiff) => tiff::decode(bytes, orientation),
        Some(ImageFormat::OpenExr) => exr::decode(bytes),
        Some(format) => common::decode(bytes, format, orientation),
        None => {
            Err(unsupported::advice(path).unwrap_or(format!("its content is not that of a {FORMATS} image")).into())
        }
    };
    unless_it_panics(decode).unwrap_or_else(|| Err("the image is damaged".into())).in_file(path)
}

pub fn has_image_signature(bytes: &[u8]) -> bool {
    [ktx2::MAGIC, dds::MAGIC].iter().any(|magic| bytes.starts_with(magic)) || format_of(bytes, Path::new("")).is_some()
}

fn format_of(bytes: &[u8], path: &Path) -> Option<ImageFormat> {
    // TGA has no signature, and its first bytes can pass for those of formats that are not read here.
    let by_name = ImageFormat::from_path(path).ok().filter(|format| *format == ImageFormat::Tga);
    match bytes {
        [b'#', b'?', ..] => Some(ImageFormat::Hdr),
        [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => Some(ImageFormat::Tiff),
        _ => image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled).or(by_name),
    }
}
