//! TIFF, with the kinds of sample that photographs, renders and elevation models use.

use std::io::Cursor;

use glam::{UVec2, Vec3};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::{Decoded, Orientation, color_space};
use crate::asset::{Image, ImageSet, Samples, to_byte};
use crate::import::limits::{check_backed, check_bytes, check_size};

// Values of the tag PhotometricInterpretation.
const BLACK_IS_ZERO: u16 = 1;
const RGB: u16 = 2;
const PALETTE: u16 = 3;
const CMYK: u16 = 5;
const YCBCR: u16 = 6;

// Values of the tag ExtraSamples.
const PREMULTIPLIED: u16 = 1;
const STRAIGHT: u16 = 2;

type Reader<'a> = Decoder<Cursor<&'a [u8]>>;

fn shorts(decoder: &mut Reader, tag: Tag) -> Vec<u16> {
    decoder.find_tag_unsigned_vec(tag).ok().flatten().unwrap_or_default()
}

pub fn decode(bytes: &[u8], orientation: Orientation) -> Decoded<ImageSet> {
    let mut decoder = Decoder::new(Cursor::new(bytes))?;
    let size = decoder.dimensions()?.into();
    check_size(size).and_then(|()| check_backed(size, 1, bytes.len()))?;
    let [model, extra, exif, bits] =
        [Tag::PhotometricInterpretation, Tag::ExtraSamples, Tag::Orientation, Tag::BitsPerSample]
            .map(|tag| shorts(&mut decoder, tag).first().copied());
    let color_space = color_space::of_profile(decoder.get_tag_u8_vec(Tag::IccProfile).ok());
    let mut notes = Vec::new();
    let mut image = if model == Some(PALETTE) {
        let grey = relabelled_as_grey(bytes).ok_or("its directory is damaged")?;
        let palette = shorts(&mut decoder, Tag::ColorMap);
        through_palette(&stored(Decoder::new(Cursor::new(&grey[..]))?)?, bits.unwrap_or(1), &palette)?
    } else {
        let raw = stored(decoder)?;
        let colors = match model {
            Some(RGB | YCBCR) => 3,
            Some(CMYK) => 4,
            None | Some(0 | BLACK_IS_ZERO) => 1,
            Some(_) => return Err("its colour model is not read; save it as RGB".into()),
        };
        // Many programs write a grey image's alpha without saying what it is.
        let has_alpha =
            raw.channels == colors + 1 || (raw.channels > colors && matches!(extra, Some(PREMULTIPLIED | STRAIGHT)));
        let kept = colors + usize::from(has_alpha);
        if raw.channels > kept {
            notes.push(format!("only the first {kept} of its {} channels are shown", raw.channels));
        }
        match model {
            _ if raw.channels < colors => return Err("it has too few channels for its colour model".into()),
            Some(CMYK) => from_cmyk(&raw),
            Some(YCBCR) => from_ycbcr(&raw),
            _ if raw.channels == kept => raw,
            _ => raw.with_channels(&(0..kept).collect::<Vec<_>>()),
        }
    };
    if extra == Some(PREMULTIPLIED) {
        image.unpremultiply();
    }
    let exif = exif.filter(|_| orientation == Orientation::Upright).and_then(|exif| u8::try_from(exif).ok());
    Ok(ImageSet { notes, color_space, ..image.turned(exif.unwrap_or(1)).into() })
}

/// All the channels as they are stored. Integers that are signed or wider than 16 bits are measurements, such as
/// heights in metres, and keep their values as floats. A texel that is marked as having no data becomes NaN.
fn stored(mut decoder: Reader) -> Decoded<Image> {
    let size: UVec2 = decoder.dimensions()?.into();
    check_size(size)?;
    let color = decoder.colortype()?;
    let (bits, channels) = (usize::from(color.bit_depth()), usize::from(color.num_samples()));
    check_bytes(decoder.image_buffer_layout()?.complete_len as u64, "it holds")?;
    if !matches!(bits, 1 | 2 | 4 | 8 | 16 | 32 | 64) {
        return Err(format!("its samples have {bits} bits, which is not read").into());
    }
    let marker = decoder.get_tag_ascii_string(Tag::GdalNodata).ok();
    let no_data = marker.and_then(|text| text.trim_matches(['\0', ' ']).parse::<f64>().ok()).filter(|_| channels == 1);
    let mut result = DecodingResult::U8(Vec::new());
    let planes = decoder.with_limits(Limits::unlimited()).read_image_to_buffer(&mut result)?.planes;

    fn floats<T: Copy>(values: &[T], no_data: Option<f64>, number: impl Fn(T) -> f64, unit: f32) -> Samples {
        let float =
            |value: f32| if no_data.is_some_and(|marker| marker as f32 == value) { f32::NAN } else { value / unit };
        Samples::Float(values.iter().map(|value| float(number(*value) as f32)).collect())
    }
    let samples = match result {
        DecodingResult::U8(values) if bits < 8 => {
            Samples::Byte(widened(&values, size.x as usize * channels / planes, bits))
        }
        DecodingResult::U8(values) => Samples::Byte(values),
        DecodingResult::U16(values) if no_data.is_some() => floats(&values, no_data, f64::from, 65535.0),
        DecodingResult::U16(values) => Samples::Word(values),
        DecodingResult::U32(values) if channels >= 3 => floats(&values, None, f64::from, u32::MAX as f32),
        DecodingResult::U32(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::U64(values) => floats(&values, no_data, |value| value as f64, 1.0),
        DecodingResult::I8(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::I16(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::I32(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::I64(values) => floats(&values, no_data, |value| value as f64, 1.0),
        DecodingResult::F16(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::F32(values) => floats(&values, no_data, f64::from, 1.0),
        DecodingResult::F64(values) => floats(&values, no_data, |value| value, 1.0),
    };
    let texels = size.x as usize * size.y as usize;
    if samples.len() < texels * channels {
        return Err("it has fewer samples than its size needs".into());
    }
    let samples = match planes {
        1 if samples.len() == texels * channels => samples,
        1 => return Err("it has more samples than its size needs".into()),
        _ => samples.picked((0..texels).flat_map(|texel| (0..channels).map(move |plane| plane * texels + texel))),
    };
    Ok(Image::from_top_down(size, channels, samples))
}

/// Samples of 1, 2 or 4 bits as bytes. Each row starts on a new byte.
fn widened(packed: &[u8], per_row: usize, bits: usize) -> Vec<u8> {
    let greatest = (1 << bits) - 1;
    let sample =
        move |row: &[u8], at: usize| (row[at * bits / 8] >> (8 - bits - at * bits % 8) & greatest) * (255 / greatest);
    packed
        .chunks_exact((per_row * bits).div_ceil(8))
        .flat_map(|row| (0..per_row).map(move |at| sample(row, at)))
        .collect()
}

/// The decoder refuses a palette, but reads the same indices if the file calls them grey.
fn relabelled_as_grey(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_little = bytes.starts_with(b"II");
    let number = |at: usize, length: usize| {
        let field = bytes.get(at..at.checked_add(length)?)?;
        let add = |sum: usize, byte: &u8| sum << 8 | usize::from(*byte);
        Some(if is_little { field.iter().rev().fold(0, add) } else { field.iter().fold(0, add) })
    };
    // BigTIFF has wider offsets and counts.
    let (offset_bytes, count_bytes) = if number(2, 2)? == 43 { (8, 8) } else { (4, 2) };
    let directory = number(offset_bytes, offset_bytes)?;
    let entries = (0..number(directory, count_bytes)?.min(bytes.len()))
        .map(|index| directory + count_bytes + index * (4 + 2 * offset_bytes));
    let entry =
        entries.into_iter().find(|at| number(*at, 2) == Some(Tag::PhotometricInterpretation.to_u16().into()))?;
    let mut changed = bytes.to_vec();
    let value = if is_little { BLACK_IS_ZERO.to_le_bytes() } else { BLACK_IS_ZERO.to_be_bytes() };
    changed.get_mut(entry + 4 + offset_bytes..)?.get_mut(..2)?.copy_from_slice(&value);
    Some(changed)
}

/// The palette has all the reds, then the greens, then the blues.
fn through_palette(indices: &Image, bits: u16, palette: &[u16]) -> Decoded<Image> {
    let colors = 1 << bits.min(16);
    if palette.len() != 3 * colors {
        return Err("its palette is missing or has the wrong length".into());
    }
    let color_at = |at: UVec2| {
        let stored = indices.stored(at);
        let index = (stored.x * (colors - 1) as f32).round() as usize;
        Vec3::from_array(
            [0, 1, 2].map(|channel| f32::from(palette[channel * colors + index.min(colors - 1)]) / 65535.0),
        )
        .extend(stored.w)
    };
    let image = Image::from_data(indices.size, color_at);
    Ok(if indices.has_alpha() { image } else { image.without_alpha() })
}

fn from_cmyk(inks: &Image) -> Image {
    let color = |ink: glam::Vec4| ((1.0 - ink.truncate()) * (1.0 - ink.w)).extend(1.0);
    Image::from_data(inks.size, |at| color(inks.stored(at))).without_alpha()
}

/// With the coefficients of ITU-R BT.601, as JPEG has them.
fn from_ycbcr(stored: &Image) -> Image {
    let color_at = |at: UVec2| {
        let [luma, blue, red] = stored.stored(at).truncate().to_array();
        let [blue, red] = [blue, red].map(|chroma| (f32::from(to_byte(chroma)) - 128.0) / 255.0);
        (luma + Vec3::new(1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue)).extend(1.0)
    };
    Image::from_data(stored.size, color_at).without_alpha()
}
