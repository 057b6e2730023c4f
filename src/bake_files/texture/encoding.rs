//! From an image and how it is read to the levels that a file holds.

use glam::{UVec2, Vec4};

use super::reading::{Reading, TextureKind};
use crate::asset::{
    Grid, Image, ImageSet, PackedFormat, Samples, TexelFormat, TextureData, decode_srgb, encode_srgb, to_word,
};
use crate::bake::texture::{MapOptions, Role, decode, with_z};
use crate::import::in_srgb;
use crate::library::{HeightTexture, MapTexture, Packing, PlainMap, StoredMap, size_within};
use crate::scene::{MipFilter, Source};

/// Changes that are made to the image before anything else.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Flips {
    pub rows: bool,
    pub green: bool,
}

/// One face as a set of its own. It keeps the file's blocks only if nothing is changed.
pub fn face_of(set: &ImageSet, face: usize, flips: Flips) -> ImageSet {
    let change = |image: &Image| {
        let image = match flips.green.then(|| with_z(image).map_or_else(|| image.clone(), |(whole, _)| whole)) {
            Some(whole) => whole.remade(whole.channels.max(3), |at| whole.stored(at).with_y(1.0 - whole.stored(at).y)),
            None => image.clone(),
        };
        if flips.rows { image.flipped() } else { image }
    };
    ImageSet {
        faces: vec![set.faces[face].iter().map(change).collect()],
        slices: set.slices.clone(),
        notes: set.notes.clone(),
        blocks: set.blocks.clone().filter(|_| flips == Flips::default()),
        color_space: set.color_space.clone(),
    }
}

/// `channels` are those that the file is to have.
pub fn stored_map(source: &Source, image: &Image, reading: &Reading, channels: usize, packing: Packing) -> StoredMap {
    let (source, kind, wrap) = (source.clone(), reading.kind, reading.wrap);
    let is_scalar = kind == TextureKind::Data && channels == 1;
    let options = MapOptions {
        role: match kind {
            TextureKind::Color => Role::Color,
            _ if reading.is_mask && image.is_bytes() => Role::Opacity,
            _ if is_scalar => Role::Scalar,
            _ => Role::Vector,
        },
        channel: source.channel,
        decode: kind == TextureKind::Color,
        mipmaps: true,
        from_file: true,
        filter: MipFilter::Box,
        wrap,
        linear_light: true,
        weight_by_alpha: reading.is_see_through() && channels == 4,
        cutoff: reading.is_cut_out().then(|| (reading.cutoff * 255.0).round() as u32),
        renormalize: kind == TextureKind::Normal,
        is_tangent_space: reading.has_tangent_normals(),
        tint: false,
        is_distance: false,
        sheet: None,
        resized: None,
    };
    // A scalar map has eight bits, and a height map sixteen.
    let plain = match is_scalar && !image.is_bytes() {
        true => PlainMap::Height(HeightTexture { source, stretch: false, mipmaps: true, resized: None, wrap }),
        false => PlainMap::Map(MapTexture { source, options }),
    };
    StoredMap {
        plain,
        packing,
        uses_alpha: reading.is_see_through(),
        largest_side: u32::MAX,
        why_no_blocks: None,
        channel: None,
    }
}

/// The image's size with its longer side at most `most`. 0 is no limit.
pub fn size_up_to(size: UVec2, most: u32) -> UVec2 {
    size_within(size, if most == 0 { u32::MAX } else { most }).0
}

/// The largest side up to `most` at which the image is of whole blocks, or else `most`. 0 is no limit.
pub fn side_for_blocks(size: UVec2, most: u32, format: PackedFormat) -> u32 {
    let largest = if most == 0 { size.max_element() } else { most.min(size.max_element()) };
    let is_whole = |side: &u32| size_within(size, *side).0 % format.block_side() == UVec2::ZERO;
    (1..=largest).rev().find(is_whole).unwrap_or(most)
}

/// The image with all its digits, if the picture can have it without any conversion.
pub fn exact_picture(face: &ImageSet, source: &Source, reading: &Reading, as_floats: bool) -> Option<Image> {
    let image = face.first();
    let is_converted = image.is_bytes()
        || image.is_float() != as_floats
        || match reading.kind {
            TextureKind::Color => in_srgb(face).0.is_some(),
            TextureKind::Normal => with_z(image).is_some(),
            TextureKind::Data => false,
        };
    (!is_converted).then(|| match source.channel {
        Some(channel) => image.remade(1, |at| Vec4::splat(channel.of(image.stored(at)))),
        None => image.clone(),
    })
}

/// Level 0 as a picture's file has it: as linear floats, or as whole numbers in which colours are sRGB.
pub fn picture_of(texture: &TextureData, is_color: bool, has_alpha: bool, as_floats: bool) -> Image {
    let size = texture.size.truncate();
    let is_encoded = texture.format == TexelFormat::Rgba8Srgb;
    let texel = |at: UVec2| {
        let texel = decode(&texture.levels[0], texture.format, (at.y * size.x + at.x) as usize);
        match (is_color, is_encoded, as_floats) {
            (true, false, false) => texel.truncate().map(encode_srgb).extend(texel.w),
            (true, true, true) => texel.truncate().map(decode_srgb).extend(texel.w),
            _ => texel,
        }
    };
    let numbers = || Grid::from_fn(size, texel).values.into_iter().flat_map(|texel: Vec4| texel.to_array());
    let image = match texture.format {
        _ if as_floats => Image { size, channels: 4, samples: Samples::Float(numbers().collect()) },
        TexelFormat::R16 | TexelFormat::Rgba16Float => {
            Image { size, channels: 4, samples: Samples::Word(numbers().map(to_word).collect()) }
        }
        _ => Image::from_data(size, texel),
    };
    match texture.format {
        TexelFormat::R8 | TexelFormat::R16 => image.with_channels(&[0]),
        _ if has_alpha => image,
        _ => image.without_alpha(),
    }
}
