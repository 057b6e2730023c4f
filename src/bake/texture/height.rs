//! Height maps, kept at 16 bits.

use glam::{UVec2, Vec4, uvec2};

use super::encode::encode;
use super::mips::{box_chain, chain_from};
use crate::asset::{Grid, Image, Shape, TexelFormat, TextureData};
use crate::scene::{Channel, MipFilter, Wrap};

/// Elevation models mark a texel that has no data with NaN or with a number such as −9999 or −32768.
fn is_data(height: f32) -> bool {
    height.abs() < 1e20 && ![-9999.0, -32767.0, -32768.0, -99999.0].contains(&height)
}

pub struct HeightRange {
    low: f32,
    high: f32,
    /// How many texels have no data.
    missing: usize,
}

impl HeightRange {
    pub fn of(image: &Image, channel: Option<Channel>) -> Self {
        let mut range = Self { low: f32::MAX, high: f32::MIN, missing: 0 };
        for at in (0..image.size.y).flat_map(|y| (0..image.size.x).map(move |x| uvec2(x, y))) {
            match image.stored(at)[channel.unwrap_or_default().index] {
                height if is_data(height) => (range.low, range.high) = (range.low.min(height), range.high.max(height)),
                _ => range.missing += 1,
            }
        }
        range
    }

    /// Whether the heights are in some unit such as metres. A filter may overshoot 0 and 1 a little.
    fn is_measured(&self) -> bool {
        self.low < -0.1 || self.high > 1.1
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let Self { low, high, missing } = self;
        let fitted = self
            .is_measured()
            .then(|| format!("its heights run from {low} to {high}, and are scaled to the relief's depth"));
        fitted
            .into_iter()
            .chain((*missing > 0).then(|| format!("{missing} of its texels have no data, and lie at the bottom")))
    }
}

/// An image read as heights from 0 to 1.
pub struct Heights<'a> {
    pub size: UVec2,
    image: &'a Image,
    channel: Channel,
    /// The stored values that stand for 0 and 1.
    range: (f32, f32),
}

impl<'a> Heights<'a> {
    /// They use all of 0 to 1 with `stretch`, or if they would not fit in it.
    pub fn of(image: &'a Image, channel: Option<Channel>, stretch: bool) -> Self {
        let range = (stretch || image.is_float()).then(|| HeightRange::of(image, channel));
        let range = range.filter(|range| range.high > range.low && (stretch || range.is_measured()));
        let range = range.map_or((0.0, 1.0), |range| (range.low, range.high));
        Self { size: image.size, image, channel: channel.unwrap_or_default(), range }
    }

    pub fn at(&self, texel: UVec2) -> f32 {
        let (stored, (low, high)) = (self.image.stored(texel)[self.channel.index], self.range);
        let height = ((stored - low) / (high - low)).clamp(0.0, 1.0);
        match is_data(stored) {
            true if self.channel.inverted => 1.0 - height,
            true => height,
            false => 0.0,
        }
    }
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

/// `resized` is the size of level 1, if that is not half of level 0's.
pub fn height_texture(field: &Heights, mipmaps: bool, resized: Option<UVec2>, wrap: [Wrap; 2]) -> TextureData {
    let chain = || chain_from(resized, field.size, |at| field.at(at), MipFilter::Box, wrap);
    let smaller = if mipmaps { chain() } else { Vec::new() };
    let stored = |level: &Grid<f32>| encode(level.size, TexelFormat::R16, |at| Vec4::splat(level.at(at)));
    let largest = encode(field.size, TexelFormat::R16, |at| Vec4::splat(field.at(at)));
    let levels = std::iter::once(largest).chain(smaller.iter().map(stored)).collect();
    TextureData { shape: Shape::Flat, size: field.size.extend(1), format: TexelFormat::R16, levels }
}
