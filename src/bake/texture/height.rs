//! Height maps, kept at 16 bits.

use glam::Vec4;

use super::encode::encode;
use super::mips::box_chain;
use crate::asset::{Grid, Image, Shape, TexelFormat, TextureData};
use crate::scene::Channel;

/// Heights from 0 to 1; with `stretch`, using all of that range.
pub fn height_field(image: &Image, channel: Option<Channel>, stretch: bool) -> Grid<f32> {
    let Channel { index, inverted } = channel.unwrap_or_default();
    let stored = Grid::from_fn(image.size, |at| image.texel(at, false)[index]);
    let range =
        || stored.values.iter().fold((f32::MAX, f32::MIN), |(low, high), value| (value.min(low), value.max(high)));
    let (low, high) = stretch.then(range).filter(|(low, high)| high > low).unwrap_or((0.0, 1.0));
    stored.map(|value| {
        let height = ((value - low) / (high - low)).clamp(0.0, 1.0);
        if inverted { 1.0 - height } else { height }
    })
}

/// One texture level for the field and, with `mipmaps`, for each of its box-filtered levels.
pub fn per_level(
    field: &Grid<f32>,
    mipmaps: bool,
    format: TexelFormat,
    level: impl Fn(&Grid<f32>) -> Vec<u8>,
) -> TextureData {
    let smaller = if mipmaps { box_chain(field.size, |at| field.at(at)) } else { Vec::new() };
    let levels = std::iter::once(field).chain(&smaller).map(level).collect();
    TextureData { shape: Shape::Flat, size: field.size.extend(1), format, levels }
}

pub fn height_texture(field: &Grid<f32>, mipmaps: bool) -> TextureData {
    per_level(field, mipmaps, TexelFormat::R16, |level| {
        encode(level.size, TexelFormat::R16, |at| Vec4::splat(level.at(at)))
    })
}
