//! From numbers to the bytes of a texture format.

use glam::{UVec2, Vec3, Vec4};
use half::f16;

use crate::asset::{Grid, TexelFormat, to_byte, to_word};

/// Rounds texels to a format's bytes, with no change of colour space.
pub fn encode(size: UVec2, format: TexelFormat, texel: impl Fn(UVec2) -> Vec4 + Sync) -> Vec<u8> {
    fn bytes<const N: usize>(size: UVec2, texel: impl Fn(UVec2) -> [u8; N] + Sync) -> Vec<u8> {
        Grid::from_fn(size, texel).values.into_flattened()
    }
    match format {
        TexelFormat::R8 => bytes(size, |at| [to_byte(texel(at).x)]),
        TexelFormat::Rg8 => bytes(size, |at| [texel(at).x, texel(at).y].map(to_byte)),
        TexelFormat::Rgba8 | TexelFormat::Rgba8Srgb => bytes(size, |at| texel(at).to_array().map(to_byte)),
        TexelFormat::Rgb9e5 => bytes(size, |at| with_shared_exponent(texel(at).truncate()).to_ne_bytes()),
        TexelFormat::R16 => bytes(size, |at| to_word(texel(at).x).to_ne_bytes()),
        TexelFormat::Rg16 => {
            bytes::<4>(size, |at| bytemuck::cast(texel(at).truncate().truncate().to_array().map(to_word)))
        }
        TexelFormat::Rgba16Float => {
            bytes::<8>(size, |at| bytemuck::cast(texel(at).min(Vec4::splat(65504.0)).to_array().map(f16::from_f32)))
        }
    }
}

/// The reverse of `encode`, for the texel with this index. One channel is grey.
pub fn decode(bytes: &[u8], format: TexelFormat, index: usize) -> Vec4 {
    let byte = |at: usize| f32::from(bytes[at]) / 255.0;
    let bits = |at: usize| u16::from_ne_bytes([bytes[2 * at], bytes[2 * at + 1]]);
    let word = |at: usize| f32::from(bits(at)) / 65535.0;
    let four = [0, 1, 2, 3].map(|channel| 4 * index + channel);
    match format {
        TexelFormat::R8 => Vec3::splat(byte(index)).extend(1.0),
        TexelFormat::R16 => Vec3::splat(word(index)).extend(1.0),
        TexelFormat::Rg8 => Vec4::new(byte(2 * index), byte(2 * index + 1), 0.0, 1.0),
        TexelFormat::Rg16 => Vec4::new(word(2 * index), word(2 * index + 1), 0.0, 1.0),
        TexelFormat::Rgba8 | TexelFormat::Rgba8Srgb => four.map(byte).into(),
        TexelFormat::Rgba16Float => four.map(|at| f16::from_bits(bits(at)).to_f32()).into(),
        TexelFormat::Rgb9e5 => {
            let bits = u32::from_ne_bytes(four.map(|at| bytes[at]));
            let mantissas = Vec3::from([0, 9, 18].map(|shift| (bits >> shift & 511) as f32));
            (mantissas * ((bits >> 27) as f32 - 24.0).exp2()).extend(1.0)
        }
    }
}

/// RGB9E5: each channel is its mantissa times 2^(exponent − 24).
fn with_shared_exponent(light: Vec3) -> u32 {
    let light = light.clamp(Vec3::ZERO, Vec3::splat(65408.0));
    // Taken a little high, since the largest mantissa must not round up to 512.
    let exponent = ((light.max_element() * (512.0 / 511.5)).to_bits() >> 23).saturating_sub(127 - 16).min(31);
    let [red, green, blue] =
        (light * f32::from_bits((127 + 24 - exponent) << 23) + 0.5).as_uvec3().min(glam::UVec3::splat(511)).to_array();
    red | green << 9 | blue << 18 | exponent << 27
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_exponent_keeps_nine_bits_of_the_brightest_channel() {
        assert_eq!(with_shared_exponent(Vec3::new(1.0, 0.5, 0.0)), 256 | 128 << 9 | 16 << 27);
        for brightest in [0.0, 1e-4, 0.9995, 3.3, 65408.0] {
            let light = Vec3::new(0.3, 1.0, 0.01) * brightest;
            let bits = with_shared_exponent(light);
            let read =
                Vec3::from([0, 9, 18].map(|shift| (bits >> shift & 511) as f32)) * ((bits >> 27) as f32 - 24.0).exp2();
            assert!(read.abs_diff_eq(light, brightest / 511.0), "{light}: {read}");
        }
    }
}
