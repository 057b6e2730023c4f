//! A material's map with its mip chain, ready to upload.

use glam::{UVec2, Vec3, Vec4, vec3};
use rayon::prelude::*;

use super::coverage::keep_coverage;
use super::encode::encode;
use super::mips::chain_from;
use super::sheet::Sheet;
use crate::asset::{Grid, Image, Samples, Shape, TexelFormat, TextureData, encode_srgb, to_byte};
use crate::scene::{Channel, MipFilter, Wrap};

/// What a map's values mean, which decides how they are averaged and stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Color,
    Vector,
    Scalar,
    /// A scalar, taken from the alpha channel if the image has any transparency.
    Opacity,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MapOptions {
    pub role: Role,
    pub channel: Option<Channel>,
    /// Whether the shader is to get linear light from an sRGB image.
    pub decode: bool,
    pub mipmaps: bool,
    pub from_file: bool,
    pub filter: MipFilter,
    pub wrap: [Wrap; 2],
    pub linear_light: bool,
    pub weight_by_alpha: bool,
    /// The alpha test's cutoff in 255ths, if its coverage is to be kept.
    pub cutoff: Option<u32>,
    pub renormalize: bool,
    /// Whether it is a tangent-space normal map, which may lack its z.
    pub is_tangent_space: bool,
    pub tint: bool,
    /// Whether an opacity map is to become a distance field.
    pub is_distance: bool,
    /// For a sheet of tiles that is to get gutters.
    pub sheet: Option<Sheet>,
    /// The size of level 1, if that is not half of level 0's.
    pub resized: Option<UVec2>,
}

impl MapOptions {
    /// For linear data with box-filtered mip levels, and nothing else done to it.
    pub const fn with_mipmaps() -> Self {
        Self {
            role: Role::Vector,
            channel: None,
            decode: false,
            mipmaps: true,
            from_file: false,
            filter: MipFilter::Box,
            wrap: [Wrap::Clamp; 2],
            linear_light: true,
            weight_by_alpha: false,
            cutoff: None,
            renormalize: false,
            is_tangent_space: false,
            tint: false,
            is_distance: false,
            sheet: None,
            resized: None,
        }
    }
}

/// The hues of the level-of-detail view's first six levels.
const TINTS: [Vec3; 6] = [
    vec3(1.0, 0.08, 0.08),
    vec3(1.0, 0.35, 0.03),
    vec3(1.0, 0.9, 0.05),
    vec3(0.08, 0.8, 0.12),
    vec3(0.05, 0.35, 1.0),
    vec3(0.55, 0.12, 1.0),
];

/// Avoids a division by zero in a fully transparent region.
const LEAST_WEIGHT: f32 = 1e-3;

/// `supplied` is level 0 and whatever levels the file brings.
pub fn map_texture(supplied: &[Image], options: &MapOptions) -> TextureData {
    let image = &supplied[0];
    let channel = options.channel.or_else(|| (options.role == Role::Opacity).then(|| opacity_channel(image)));
    // Eight-bit colours are stored encoded for the GPU to decode, so they can pass through untouched.
    let stays_encoded = options.decode && image.is_bytes();
    let read = |image: &Image, at: UVec2, decode: bool| match (image.texel(at, decode), channel) {
        (texel, Some(channel)) => {
            let value = channel.of(texel);
            Vec3::splat(value).extend(if options.role == Role::Opacity { value } else { 1.0 })
        }
        (texel, None) => texel,
    };
    let format = match options.role {
        Role::Scalar | Role::Opacity => TexelFormat::R8,
        _ if !image.is_bytes() => TexelFormat::Rgba16Float,
        _ if stays_encoded => TexelFormat::Rgba8Srgb,
        _ => TexelFormat::Rgba8,
    };
    let store = |level: usize, size: UVec2, texel: &(dyn Fn(UVec2) -> Vec4 + Sync)| {
        let tint = TINTS[level % TINTS.len()];
        let tint = if format == TexelFormat::Rgba16Float { tint } else { tint.map(encode_srgb) };
        let tinted = |texel: Vec4| (tint * (0.35 + 0.65 * texel.truncate().max_element())).extend(texel.w);
        encode(size, format, |at| if options.tint { tinted(texel(at)) } else { texel(at) })
    };

    let supplied = if options.mipmaps && options.from_file { supplied } else { &supplied[..1] };
    let as_supplied = |(level, image): (usize, &Image)| match &image.samples {
        Samples::Byte(bytes) if channel.is_none() && !options.tint => copied(bytes, image.channels, format),
        _ => store(level, image.size, &|at| read(image, at, options.decode && !stays_encoded)),
    };

    // If the supplied levels stop before 1×1, generate the rest from the last one. That comes first, so that its floats
    // are gone before level 0 is copied.
    let mut generated: Vec<Vec<u8>> = Vec::new();
    if let Some(image) = supplied.last().filter(|_| options.mipmaps) {
        let in_linear_light = options.decode && options.linear_light;
        let as_stored = |texel: Vec4| match (in_linear_light, stays_encoded) {
            (true, true) => texel.truncate().map(encode_srgb).extend(texel.w),
            (false, false) if options.decode && !image.is_float() => {
                texel.truncate().map(crate::asset::decode_srgb).extend(texel.w)
            }
            _ => texel,
        };
        if options.role == Role::Scalar {
            // One channel instead of four takes a quarter of the memory and the work.
            let grids =
                chain_from(options.resized, image.size, |at| read(image, at, false).x, options.filter, options.wrap);
            generated.extend(grids.iter().map(|grid| grid.map(to_byte).values));
        } else {
            for grid in smaller_levels(image.size, |at| read(image, at, in_linear_light), options) {
                generated.push(store(supplied.len() + generated.len(), grid.size, &|at| as_stored(grid.at(at))));
            }
        }
    }
    let levels = supplied.iter().enumerate().map(as_supplied).chain(generated).collect();
    TextureData { shape: Shape::Flat, size: image.size.extend(1), format, levels }
}

/// Copies bytes to R8 or RGBA8. This fast path handles level 0, which is most of a map's data.
fn copied(bytes: &[u8], channels: usize, format: TexelFormat) -> Vec<u8> {
    let texels = bytes.chunks_exact(channels);
    let rgba = |texel: &[u8]| match *texel {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => [texel[0], texel[1], texel[2], *texel.get(3).unwrap_or(&255)],
    };
    match format {
        TexelFormat::R8 => texels.map(|texel| texel[0]).collect(),
        _ => texels.map(rgba).collect::<Vec<_>>().into_flattened(),
    }
}

fn texels(size: UVec2) -> impl Iterator<Item = UVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec2::new(x, y)))
}

/// Alpha if the image has any transparency, and otherwise red.
pub fn opacity_channel(image: &Image) -> Channel {
    let has_holes = image.has_alpha() && texels(image.size).any(|at| image.texel(at, false).w < 1.0);
    Channel { index: if has_holes { 3 } else { 0 }, inverted: false }
}

fn smaller_levels(size: UVec2, texel: impl Fn(UVec2) -> Vec4 + Sync, options: &MapOptions) -> Vec<Grid<Vec4>> {
    let weight = |alpha: f32| if options.weight_by_alpha { alpha.max(0.0) + LEAST_WEIGHT } else { 1.0 };
    let weighted = |texel: Vec4| (texel.truncate() * weight(texel.w)).extend(texel.w);
    let finished = |mean: Vec4| {
        let color = (mean.truncate() / weight(mean.w)).max(Vec3::ZERO);
        let color = if options.renormalize { (color * 2.0 - 1.0).normalize_or(Vec3::Z) / 2.0 + 0.5 } else { color };
        color.extend(mean.w.clamp(0.0, 1.0))
    };
    let mut levels = chain_from(options.resized, size, |at| weighted(texel(at)), options.filter, options.wrap);
    for level in &mut levels {
        level.values.par_iter_mut().with_min_len(1024).for_each(|mean| *mean = finished(*mean));
    }
    if let Some(cutoff) = options.cutoff.map(|steps| steps as f32 / 255.0) {
        let share = texels(size).filter(|at| texel(*at).w >= cutoff).count() as f32 / size.as_vec2().element_product();
        for level in &mut levels {
            let mut alphas = level.map(|texel| texel.w).values;
            keep_coverage(&mut alphas, cutoff, share);
            for (texel, alpha) in level.values.iter_mut().zip(alphas) {
                *texel = if options.role == Role::Opacity { Vec4::splat(alpha) } else { texel.with_w(alpha) };
            }
        }
    }
    levels
}

#[cfg(test)]
mod tests;
