//! Uncompressed texels of any layout: each channel is a run of bits.

use glam::UVec2;
use half::f16;

use crate::asset::{Image, Samples, to_byte, to_word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Unsigned,
    /// Stored from −1 to 1, and read from 0 to 1, as a normal map is.
    Signed,
    Float,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Red, green, blue or alpha.
    pub channel: usize,
    /// In bits, from the low end of the first byte.
    pub offset: usize,
    pub bits: usize,
    pub number: Number,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub bytes: usize,
    /// For grey, grey and alpha, RGB or RGBA. A channel that the texel lacks is 0.
    channels: Vec<Option<Field>>,
}

impl Field {
    fn read(self, texel: &[u8]) -> f32 {
        let bytes = texel[self.offset / 8..(self.offset + self.bits).div_ceil(8)].iter().rev();
        let greatest = u64::MAX >> (64 - self.bits);
        let raw =
            (bytes.fold(0, |sum: u128, byte| sum << 8 | u128::from(*byte)) >> (self.offset % 8)) as u64 & greatest;
        match (self.number, self.bits) {
            (Number::Float, 16) => f16::from_bits(raw as u16).into(),
            (Number::Float, 32) => f32::from_bits(raw as u32),
            (Number::Float, _) => f64::from_bits(raw) as f32,
            (Number::Unsigned, _) => raw as f32 / greatest as f32,
            (Number::Signed, _) => {
                let signed = (raw << (64 - self.bits)).cast_signed() >> (64 - self.bits);
                (signed as f32 / (greatest / 2).max(1) as f32).max(-1.0) / 2.0 + 0.5
            }
        }
    }
}

impl Layout {
    /// None if the fields do not fit the texel. One channel alone is grey, even if it is alpha.
    pub fn new(bytes: usize, fields: &[Field]) -> Option<Self> {
        let fits = |field: &Field| {
            let is_known = field.number != Number::Float || matches!(field.bits, 16 | 32 | 64);
            is_known && (1..=64).contains(&field.bits) && field.offset + field.bits <= 8 * bytes
        };
        let of = |channel: usize| fields.iter().find(|field| field.channel == channel).copied();
        let channels = match [0, 1, 2, 3].map(of) {
            [None, None, None, alpha] => vec![Some(alpha?)],
            [grey, None, None, alpha] => [grey].into_iter().chain(alpha.map(Some)).collect(),
            [red, green, blue, alpha] => [red, green, blue].into_iter().chain(alpha.map(Some)).collect(),
        };
        fields.iter().all(fits).then_some(Self { bytes, channels })
    }

    pub fn lacks_blue(&self) -> bool {
        matches!(self.channels[..], [Some(_), Some(_), None])
    }

    /// `data` has exactly the texels, top row first.
    pub fn decode(&self, data: &[u8], size: UVec2) -> Image {
        let fields = || self.channels.iter().flatten();
        let texels = data.chunks_exact(self.bytes);
        let values = || {
            texels
                .clone()
                .flat_map(|texel| self.channels.iter().map(|field| field.map_or(0.0, |field| field.read(texel))))
        };
        let is_byte =
            |field: &Field| field.bits == 8 && field.offset.is_multiple_of(8) && field.number == Number::Unsigned;
        let samples = if fields().all(is_byte) {
            let byte = |texel: &[u8], field: &Option<Field>| field.map_or(0, |field| texel[field.offset / 8]);
            Samples::Byte(
                texels.clone().flat_map(|texel| self.channels.iter().map(move |field| byte(texel, field))).collect(),
            )
        } else if fields().any(|field| field.number == Number::Float) {
            Samples::Float(values().collect())
        } else if fields().any(|field| field.bits > 8) {
            Samples::Word(values().map(to_word).collect())
        } else {
            Samples::Byte(values().map(to_byte).collect())
        };
        Image::from_top_down(size, self.channels.len(), samples)
    }
}
