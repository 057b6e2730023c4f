//! Perlin's gradient noise, bit for bit the same lattice as `noise.wgsl`.

use glam::{IVec3, Vec3, vec3};

/// Large odd numbers, which only serve to scramble bits.
pub const NOISE_AXES: [u32; 3] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D];
pub const NOISE_SEED: u32 = 0x27D4_EB2F;
pub const NOISE_MIXERS: [u32; 2] = [0x2C1B_3C6D, 0x297A_2D39];

pub fn hash(cell: IVec3) -> u32 {
    let [x, y, z] = cell.to_array().map(i32::cast_unsigned);
    let mut bits =
        x.wrapping_mul(NOISE_AXES[0]) ^ y.wrapping_mul(NOISE_AXES[1]) ^ z.wrapping_mul(NOISE_AXES[2]) ^ NOISE_SEED;
    bits = (bits ^ (bits >> 15)).wrapping_mul(NOISE_MIXERS[0]);
    bits = (bits ^ (bits >> 13)).wrapping_mul(NOISE_MIXERS[1]);
    bits ^ (bits >> 16)
}

/// Hashes a lattice point to three numbers from 0 to 1.
pub fn random(cell: IVec3) -> Vec3 {
    let bits = hash(cell);
    vec3((bits & 1023) as f32, (bits >> 10 & 1023) as f32, (bits >> 20 & 1023) as f32) / 1023.0
}

/// 6u⁵ − 15u⁴ + 10u³
fn fade(u: f32) -> f32 {
    u * u * u * (u * (u * 6.0 - 15.0) + 10.0)
}

/// Gradient noise along the first `dimensions` axes of `point`.
pub fn noise(point: Vec3, dimensions: u32) -> f32 {
    let cell = point.floor().as_ivec3();
    let within = point - point.floor();
    let blend = |axis: usize, near: f32, far: f32| near + (far - near) * fade(within[axis]);
    let ramp = |corner: IVec3| (random(cell.wrapping_add(corner)) * 2.0 - 1.0).dot(within - corner.as_vec3());
    let line = |corner: IVec3| blend(0, ramp(corner), ramp(corner + IVec3::X));
    let plane = |corner: IVec3| blend(1, line(corner), line(corner + IVec3::Y));
    match dimensions {
        1 => line(IVec3::ZERO),
        2 => plane(IVec3::ZERO),
        _ => blend(2, plane(IVec3::ZERO), plane(IVec3::Z)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice(dimensions: u32) -> impl Iterator<Item = Vec3> {
        let used = Vec3::select(glam::UVec3::new(0, 1, 2).cmplt(glam::UVec3::splat(dimensions)), Vec3::ONE, Vec3::ZERO);
        (0..343).map(move |index| (IVec3::new(index % 7, index / 7 % 7, index / 49) - 3).as_vec3() * used)
    }

    #[test]
    fn noise_is_zero_on_the_lattice_and_not_between() {
        for dimensions in 1..=3 {
            assert!(lattice(dimensions).all(|point| noise(point, dimensions) == 0.0));
            assert!(lattice(dimensions).any(|point| noise(point + Vec3::X * 0.4, dimensions).abs() > 0.2));
        }
    }

    #[test]
    fn value_and_slope_carry_on_across_cell_walls() {
        for dimensions in 1..=3 {
            for axis in &Vec3::AXES[..dimensions as usize] {
                for corner in lattice(dimensions) {
                    let aside: Vec3 = Vec3::AXES[..dimensions as usize].iter().filter(|other| *other != axis).sum();
                    let at = |step: f32| noise(corner + aside * 0.37 + *axis * step, dimensions);
                    let before = (at(0.0) - at(-0.004)) / 0.004;
                    let after = (at(0.004) - at(0.0)) / 0.004;
                    assert!((before - after).abs() < 0.005, "{dimensions}D at {corner}: {before} and {after}");
                }
            }
        }
    }
}
