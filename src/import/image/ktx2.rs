//! KTX2 textures, with their own mip levels, cube faces and slices.

use std::io::Read;

use glam::{UVec2, uvec2};
use ktx2::dfd::{Basic, ChannelTypeQualifiers, SampleInformation};
use ktx2::{ColorModel, ColorPrimaries, Format, Reader, SupercompressionScheme, TransferFunction};

use super::fields::{Field, Layout, Number};
use super::packed::{Encoding, unread_layers, volume_sizes};
use super::{Decoded, basis};
use crate::asset::{ColorSpace, FileBlocks, Image, ImageSet};
use crate::import::limits::{check_bytes, check_size, check_volume};

pub const MAGIC: &[u8] = b"\xABKTX 20\xBB";

pub fn decode(bytes: &[u8]) -> Decoded<ImageSet> {
    // The parser panics on a descriptor whose blocks are 256 texels wide.
    let descriptor = bytes.get(48..).and_then(<[u8]>::first_chunk).map(|offset| u32::from_le_bytes(*offset) as usize);
    let has_descriptor = bytes.get(52).is_some_and(|length| *length >= 20);
    if has_descriptor
        && descriptor.and_then(|start| bytes.get(start + 16..start + 20)).is_some_and(|sides| sides.contains(&255))
    {
        return Err("the KTX2 file is damaged: its blocks are too large".into());
    }
    let reader = Reader::new(bytes).map_err(|error| format!("the KTX2 file is damaged: {error}"))?;
    let header = reader.header();
    let size = uvec2(header.pixel_width, header.pixel_height.max(1));
    check_size(size)?;
    let is_volume = header.pixel_depth > 1;
    if is_volume {
        check_volume(size.extend(header.pixel_depth))?;
    }
    reader.levels().try_for_each(|level| check_bytes(level.uncompressed_byte_length, "it claims to hold"))?;
    let mut set = match header.format {
        Some(format) => {
            let encoding = encoding(format).ok_or_else(|| {
                format!("its texel format, {format:?}, is not read; `ktx extract` converts it to PNG")
            })?;
            let ((levels, stored), notes) = (levels(&reader, size, &encoding)?, unread_layers(header.layer_count));
            let blocks = encoding.blocks(size, (levels[0].len() == 1).then_some(stored));
            let set =
                if is_volume { ImageSet::of_slices(levels, notes) } else { ImageSet::of_faces(by_face(levels), notes) };
            ImageSet { blocks, ..set }
        }
        None if is_volume => return Err("it is a 3D texture in Basis Universal, which is not read".into()),
        None => basis::decode(bytes)?,
    };

    set.color_space = color_space(&reader);

    let value_of = |name: &str| reader.key_value_data().find(|(key, _)| *key == name).map(|(_, value)| value);
    let orientation = value_of("KTXorientation").unwrap_or_default();
    let exif = match (orientation.first() == Some(&b'l'), orientation.get(1) == Some(&b'u')) {
        (false, false) => 1,
        (true, false) => 2,
        (true, true) => 3,
        (false, true) => 4,
    };
    let swizzle =
        value_of("KTXswizzle").and_then(|letters| letters.first_chunk::<4>()).filter(|letters| *letters != b"rgba");
    let is_opaque = matches!(header.format, Some(Format::BC1_RGB_UNORM_BLOCK | Format::BC1_RGB_SRGB_BLOCK));
    let has_holes = || set.faces[0].iter().flat_map(Image::alphas).any(|alpha| alpha < 1.0);
    if exif != 1 || swizzle.is_some() || reader.is_alpha_premultiplied() == Some(true) || (is_opaque && has_holes()) {
        set.blocks = set.blocks.map(|blocks| match blocks {
            FileBlocks::Kept(_) => FileBlocks::Decoded(blocks.name()),
            other => other,
        });
    }
    let finished = |mut image: Image| {
        if reader.is_alpha_premultiplied() == Some(true) {
            image.unpremultiply();
        }
        image = if is_opaque { image.without_alpha() } else { image };
        match (swizzle, header.format) {
            (Some(letters), _) => image.swizzled(*letters),
            // A pair of sRGB channels is no normal map.
            (None, Some(Format::R8G8_SRGB)) => image.with_channels(&[0, 1]),
            (None, _) => image,
        }
        .turned(exif)
    };
    for images in set.faces.iter_mut().chain(&mut set.slices) {
        *images = images.drain(..).map(finished).collect();
    }
    Ok(set)
}

fn color_space(reader: &Reader<&[u8]>) -> ColorSpace {
    match (reader.color_primaries(), reader.transfer_function()) {
        (Some(primaries), _) if primaries != ColorPrimaries::BT709 => {
            ColorSpace::Other(format!("the primaries {primaries:?}"))
        }
        (_, Some(TransferFunction::SRGB)) => ColorSpace::Srgb,
        (_, Some(TransferFunction::Linear)) => ColorSpace::Linear,
        (_, Some(other)) => ColorSpace::Other(format!("the transfer function {other:?}")),
        (_, None) => ColorSpace::Unstated,
    }
}

/// The faces or slices of each mip level, and its bytes if they are blocks.
type Levels = (Vec<Vec<Image>>, Vec<Vec<u8>>);

fn levels(reader: &Reader<&[u8]>, size: UVec2, encoding: &Encoding) -> Decoded<Levels> {
    let header = reader.header();
    let faces = if header.face_count == 6 && header.pixel_depth <= 1 { 6 } else { 1 };
    encoding.check_bytes(size, faces)?;
    let (mut levels, mut stored) = (Vec::new(), Vec::new());
    for (level, size) in reader.levels().zip(volume_sizes(size.extend(header.pixel_depth.max(1)), header.level_count)) {
        let (image_bytes, count) = (encoding.byte_count(size.truncate()), faces * size.z as usize);
        let stream: Box<dyn Read> = match header.supercompression_scheme {
            None => Box::new(level.data),
            Some(SupercompressionScheme::Zstandard) => Box::new(ruzstd::decoding::StreamingDecoder::new(level.data)?),
            Some(SupercompressionScheme::ZLIB) => Box::new(flate2::read::ZlibDecoder::new(level.data)),
            Some(other) => return Err(format!("it is compressed with {other:?}, which is not read").into()),
        };
        let mut data = Vec::new();
        stream.take((image_bytes * count) as u64).read_to_end(&mut data)?;
        let image =
            |number: usize| encoding.decode(data.get(number * image_bytes..).unwrap_or_default(), size.truncate());
        levels.push((0..count).map(image).collect::<Decoded<_>>()?);
        stored.extend(encoding.has_blocks().then_some(data));
    }
    if levels.is_empty() { Err("it holds no image".into()) } else { Ok((levels, stored)) }
}

fn by_face(levels: Vec<Vec<Image>>) -> Vec<Vec<Image>> {
    let mut faces = vec![Vec::new(); levels[0].len()];
    for level in levels {
        faces.iter_mut().zip(level).for_each(|(face, image)| face.push(image));
    }
    faces
}

fn encoding(format: Format) -> Option<Encoding> {
    use dds::Format as Dds;
    const ASTC: [Dds; 14] = [
        Dds::ASTC_4X4_UNORM,
        Dds::ASTC_5X4_UNORM,
        Dds::ASTC_5X5_UNORM,
        Dds::ASTC_6X5_UNORM,
        Dds::ASTC_6X6_UNORM,
        Dds::ASTC_8X5_UNORM,
        Dds::ASTC_8X6_UNORM,
        Dds::ASTC_8X8_UNORM,
        Dds::ASTC_10X5_UNORM,
        Dds::ASTC_10X6_UNORM,
        Dds::ASTC_10X8_UNORM,
        Dds::ASTC_10X10_UNORM,
        Dds::ASTC_12X10_UNORM,
        Dds::ASTC_12X12_UNORM,
    ];
    // Vulkan numbers the block sizes in that order, each as linear and then as sRGB.
    let astc =
        format.value().checked_sub(Format::ASTC_4x4_UNORM_BLOCK.value()).and_then(|at| ASTC.get(at as usize / 2));
    Some(Encoding::Named(match format {
        Format::BC1_RGB_UNORM_BLOCK | Format::BC1_RGB_SRGB_BLOCK => Dds::BC1_UNORM,
        Format::BC1_RGBA_UNORM_BLOCK | Format::BC1_RGBA_SRGB_BLOCK => Dds::BC1_UNORM,
        Format::BC2_UNORM_BLOCK | Format::BC2_SRGB_BLOCK => Dds::BC2_UNORM,
        Format::BC3_UNORM_BLOCK | Format::BC3_SRGB_BLOCK => Dds::BC3_UNORM,
        Format::BC4_UNORM_BLOCK => Dds::BC4_UNORM,
        Format::BC4_SNORM_BLOCK => Dds::BC4_SNORM,
        Format::BC5_UNORM_BLOCK => Dds::BC5_UNORM,
        Format::BC5_SNORM_BLOCK => Dds::BC5_SNORM,
        Format::BC6H_UFLOAT_BLOCK => Dds::BC6H_UF16,
        Format::BC6H_SFLOAT_BLOCK => Dds::BC6H_SF16,
        Format::BC7_UNORM_BLOCK | Format::BC7_SRGB_BLOCK => Dds::BC7_UNORM,
        Format::B10G11R11_UFLOAT_PACK32 => Dds::R11G11B10_FLOAT,
        Format::E5B9G9R9_UFLOAT_PACK32 => Dds::R9G9B9E5_SHAREDEXP,
        _ => return astc.copied().map(Encoding::Named).or_else(|| layout(format).map(Encoding::Fields)),
    }))
}

/// From the data format descriptor that the format has by definition, since a file's own may be wrong.
fn layout(format: Format) -> Option<Layout> {
    let descriptor = Basic::from_format(format).ok()?.0;
    let field = |sample: &SampleInformation| {
        let is = |qualifier: ChannelTypeQualifiers| sample.channel_type_qualifiers.contains(qualifier);
        Some(Field {
            // 13 is stencil, 14 depth and 15 alpha.
            channel: match sample.channel_type {
                color @ 0..=2 => color.into(),
                14 => 0,
                15 => 3,
                _ => return None,
            },
            offset: sample.bit_offset.into(),
            bits: sample.bit_length.get().into(),
            number: match (is(ChannelTypeQualifiers::FLOAT), is(ChannelTypeQualifiers::SIGNED)) {
                (true, _) => Number::Float,
                (false, true) => Number::Signed,
                (false, false) => Number::Unsigned,
            },
        })
    };
    let fields: Vec<Field> = descriptor.sample_information.iter().filter_map(field).collect();
    Layout::new(descriptor.bytes_planes[0].into(), &fields)
        .filter(|_| descriptor.color_model == Some(ColorModel::RGBSDA))
}
