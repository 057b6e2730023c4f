//! DDS textures, with their own mip levels, cube faces and slices.

use dds::Format;
use dds::header::{AlphaMode, Dx9PixelFormat, DxgiFormat, Header, MaskPixelFormat, ParseOptions, PixelFormatFlags};
use glam::{UVec2, uvec2};

use super::Decoded;
use super::fields::{Field, Layout, Number};
use super::packed::{Encoding, level_sizes, unread_layers, volume_sizes};
use crate::asset::{ColorSpace, Image, ImageSet};
use crate::import::limits::{check_size, check_volume};

pub const MAGIC: &[u8] = b"DDS ";

pub fn decode(bytes: &[u8]) -> Decoded<ImageSet> {
    let mut rest = bytes;
    // Lenient, since many programs write a header with small mistakes.
    let header = Header::read(&mut rest, &ParseOptions::new_permissive(Some(bytes.len() as u64)))
        .map_err(|error| format!("the DDS file is damaged: {error}"))?;
    let size = uvec2(header.width(), header.height());
    check_size(size)?;
    let encoding = encoding(&header)?;
    // These two are made straight as they are decoded.
    let is_straight = matches!(
        encoding,
        Encoding::Named(Format::BC2_UNORM_PREMULTIPLIED_ALPHA | Format::BC3_UNORM_PREMULTIPLIED_ALPHA)
    );
    let (mut stored, mut is_as_stored) = (Vec::new(), header.alpha_mode() != AlphaMode::Premultiplied);
    let mut next = |size: UVec2| -> Decoded<Image> {
        let mut image = encoding.decode(rest, size)?;
        stored.extend(rest.split_off(..encoding.byte_count(size)));
        is_as_stored &= header.alpha_mode() != AlphaMode::Opaque || image.alphas().all(|alpha| alpha == 1.0);
        match header.alpha_mode() {
            AlphaMode::Opaque => image = image.without_alpha(),
            AlphaMode::Premultiplied if !is_straight => image.unpremultiply(),
            _ => {}
        }
        Ok(image)
    };
    let (levels, notes) = (header.mipmap_count().get(), unread_layers(header.array_size()));
    if let Some(depth) = header.depth().filter(|depth| *depth > 1) {
        check_volume(size.extend(depth))?;
        let slices =
            volume_sizes(size.extend(depth), levels).map(|size| (0..size.z).map(|_| next(size.truncate())).collect());
        let set = ImageSet::of_slices(slices.collect::<Decoded<_>>()?, notes);
        return Ok(ImageSet { blocks: encoding.blocks(size, None), color_space: color_space(&header), ..set });
    }
    let count = if header.is_cube_map() { 6 } else { 1 };
    encoding.check_bytes(size, count)?;
    let faces = (0..count).map(|_| level_sizes(size, levels).map(&mut next).collect());
    let set = ImageSet::of_faces(faces.collect::<Decoded<_>>()?, notes);
    let is_kept = is_as_stored && count == 1 && encoding.has_blocks();
    let blocks = encoding.blocks(size, is_kept.then(|| stored.into_iter().map(<[u8]>::to_vec).collect()));
    Ok(ImageSet { blocks, color_space: color_space(&header), ..set })
}

/// The older header cannot say, and nor can a format that has no sRGB twin.
fn color_space(header: &Header) -> ColorSpace {
    match header {
        Header::Dx10(new) if new.dxgi_format.is_srgb() => ColorSpace::Srgb,
        Header::Dx10(new) if new.dxgi_format.to_srgb().is_srgb() => ColorSpace::Linear,
        Header::Dx10(_) | Header::Dx9(_) => ColorSpace::Unstated,
    }
}

fn encoding(header: &Header) -> Decoded<Encoding> {
    let named = Format::from_header(header)
        .map(Encoding::Named)
        .map_err(|error| format!("its texel format is not read: {error}"));
    Ok(match header {
        Header::Dx9(old) => match &old.pixel_format {
            Dx9PixelFormat::Mask(masks) => {
                by_masks(masks).map(Encoding::Fields).ok_or("its texel format is not read")?
            }
            Dx9PixelFormat::FourCC(_) => named?,
        },
        Header::Dx10(new) => named.or_else(|error| by_name(new.dxgi_format).map(Encoding::Fields).ok_or(error))?,
    })
}

fn by_masks(format: &MaskPixelFormat) -> Option<Layout> {
    let has = |flag: PixelFormatFlags| format.flags.contains(flag);
    let is_signed = has(PixelFormatFlags::BUMP_DUDV) || has(PixelFormatFlags::BUMP_LUMINANCE);
    let has_alpha = has(PixelFormatFlags::ALPHAPIXELS) || has(PixelFormatFlags::ALPHA) || is_signed;
    // Some programs repeat a grey image's mask for green and blue.
    let unless_grey = |mask: u32| if has(PixelFormatFlags::LUMINANCE) { 0 } else { mask };
    let masks = [
        format.r_bit_mask,
        unless_grey(format.g_bit_mask),
        unless_grey(format.b_bit_mask),
        if has_alpha { format.a_bit_mask } else { 0 },
    ];
    let field = |(channel, mask): (usize, u32)| Field {
        channel,
        offset: mask.trailing_zeros() as usize,
        bits: mask.count_ones() as usize,
        number: if is_signed { Number::Signed } else { Number::Unsigned },
    };
    let fields: Vec<Field> = masks.into_iter().enumerate().filter(|(_, mask)| *mask != 0).map(field).collect();
    let is_direct = !has(PixelFormatFlags::PAL8) && !has(PixelFormatFlags::YUV);
    Layout::new(format.rgb_bit_count as usize / 8, &fields).filter(|_| is_direct)
}

/// The name of an integer or depth format spells out its fields from the lowest bit, as `R10G10B10A2_UINT` does.
fn by_name(format: DxgiFormat) -> Option<Layout> {
    let name = format!("{format:?}");
    let words: Vec<&str> = name.split(' ').next()?.split('_').collect();
    let (mut fields, mut offset) = (Vec::new(), 0);
    for pair in words.chunks(2) {
        let number = match *pair.get(1)? {
            "UINT" | "UNORM" | "TYPELESS" => Number::Unsigned,
            "SINT" | "SNORM" => Number::Signed,
            "FLOAT" => Number::Float,
            _ => return None,
        };
        let lengths = pair[0].split(char::is_alphabetic).skip(1);
        for (letter, bits) in pair[0].chars().filter(|letter| letter.is_alphabetic()).zip(lengths) {
            let bits = bits.parse().ok()?;
            let channel = if letter == 'D' { Some(0) } else { "RGBA".find(letter) };
            fields.extend(channel.map(|channel| Field { channel, offset, bits, number }));
            offset += bits;
        }
    }
    Layout::new(offset / 8, &fields)
}
