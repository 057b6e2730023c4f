//! Colour spaces, the sRGB transfer function, and rounding to stored values.

use std::sync::{Arc, LazyLock};

use glam::Vec2;

/// What a file says about its own values.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum ColorSpace {
    #[default]
    Unstated,
    /// These two are a GPU texture's format, which an engine obeys.
    Srgb,
    Linear,
    /// An ICC profile that is not sRGB's.
    Profile(Arc<[u8]>),
    /// The chromaticities of red, green, blue and white, for linear values.
    Primaries([Vec2; 4]),
    /// A colour space that is not converted, by its name.
    Other(String),
}

pub fn decode_srgb(stored: f32) -> f32 {
    if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) }
}

pub fn encode_srgb(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

pub static DECODED_BYTES: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| decode_srgb(byte as f32 / 255.0)));

#[inline]
pub fn to_byte(value: f32) -> u8 {
    (value * 255.0 + 0.5) as u8
}

#[inline]
pub fn to_word(value: f32) -> u16 {
    (value * 65535.0 + 0.5) as u16
}
