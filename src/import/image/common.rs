//! The formats that the image crate reads whole.

use std::borrow::Cow;
use std::io::Cursor;

use glam::uvec2;
use image::metadata::Orientation as Exif;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::{Decoded, Orientation, color_space};
use crate::asset::{ColorSpace, Image, ImageSet, Samples};
use crate::import::limits::{MAX_IMAGE_BYTES, check_backed, check_size};

const RADIANCE: &[u8] = b"#?RADIANCE";

pub fn decode(bytes: &[u8], format: ImageFormat, orientation: Orientation) -> Decoded<ImageSet> {
    let (bytes, rows_go_up) = if format == ImageFormat::Hdr { usual_hdr(bytes) } else { (bytes.into(), false) };
    let mut reader = ImageReader::with_format(Cursor::new(&*bytes), format);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(2 * MAX_IMAGE_BYTES);
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    check_size(decoder.dimensions().into())?;
    check_backed(decoder.dimensions().into(), 1, bytes.len())?;
    if format == ImageFormat::Jpeg && is_cut_short(&bytes) {
        return Err("the JPEG is cut short".into());
    }
    let exif = decoder.orientation().ok().filter(|_| orientation == Orientation::Upright);
    let color_space = color_space_of(&mut decoder, &bytes);
    let decoded = DynamicImage::from_decoder(decoder)?;

    let size = uvec2(decoded.width(), decoded.height());
    let channels = usize::from(decoded.color().channel_count());
    let samples = match usize::from(decoded.color().bytes_per_pixel()) / channels {
        1 => Samples::Byte(decoded.into_bytes()),
        2 => Samples::Word(bytemuck::cast_slice(decoded.as_bytes()).to_vec()),
        _ => Samples::Float(bytemuck::cast_slice(decoded.as_bytes()).to_vec()),
    };
    let image = Image::from_top_down(size, channels, samples).turned(if rows_go_up {
        4
    } else {
        exif.map_or(1, Exif::to_exif)
    });
    // Many programs write 32 bits a texel in these formats and leave the fourth byte 0.
    if matches!(format, ImageFormat::Tga | ImageFormat::Bmp) && image.is_invisible() {
        let notes = vec!["its alpha is 0 everywhere, so it is read as opaque".into()];
        return Ok(ImageSet { notes, ..image.without_alpha().into() });
    }
    Ok(ImageSet { color_space, ..image.into() })
}

fn color_space_of(decoder: &mut impl ImageDecoder, bytes: &[u8]) -> ColorSpace {
    match color_space::of_profile(decoder.icc_profile().ok().flatten()) {
        ColorSpace::Unstated if bytes.starts_with(b"\x89PNG") => color_space::of_png(bytes),
        stated => stated,
    }
}

/// Whether the image has a colour profile other than sRGB's.
pub fn has_color_profile(bytes: &[u8]) -> bool {
    header(bytes).is_some_and(|mut decoder| color_space_of(&mut decoder, bytes) != ColorSpace::Unstated)
}

/// The decoder knows only one program's name in the first line, and only rows that go down. Says if they go up.
fn usual_hdr(bytes: &[u8]) -> (Cow<'_, [u8]>, bool) {
    let first_end = bytes.iter().position(|byte| *byte == b'\n').unwrap_or(bytes.len());
    let mut usual = [RADIANCE, &bytes[first_end..]].concat();
    let size_line = usual.windows(2).position(|pair| pair == b"\n\n").map(|end| end + 2);
    let upwards = size_line.filter(|start| usual[*start..].starts_with(b"+Y"));
    upwards.into_iter().for_each(|start| usual[start] = b'-');
    (usual.into(), upwards.is_some())
}

fn header(bytes: &[u8]) -> Option<impl ImageDecoder> {
    ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.into_decoder().ok()
}

pub fn is_turned_by_exif(bytes: &[u8]) -> bool {
    header(bytes).and_then(|mut decoder| decoder.orientation().ok()).is_some_and(|exif| exif != Exif::NoTransforms)
}

/// False only if the header rules it out, which is much quicker to learn than the texels.
pub fn may_have_alpha(bytes: &[u8]) -> bool {
    header(bytes).is_none_or(|decoder| decoder.color_type().has_alpha())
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
