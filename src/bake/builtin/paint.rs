//! Helpers for procedural textures: tiling noise, cells, smoothstep and colours.

use std::sync::LazyLock;

use glam::{IVec2, IVec3, Vec2, Vec3};

use crate::asset::DECODED_BYTES;
use crate::bake::noise::{hash, random};

/// One texel of a material.
#[derive(Clone, Copy)]
pub struct Paint {
    /// Linear.
    pub color: Vec3,
    pub height: f32,
    pub roughness: f32,
    pub metalness: f32,
    pub opacity: f32,
    pub glow: f32,
}

impl Paint {
    pub fn matte(color: Vec3, height: f32, roughness: f32) -> Self {
        Self { color, height, roughness, metalness: 0.0, opacity: 1.0, glow: 0.0 }
    }

    pub fn mix(self, other: Self, share: f32) -> Self {
        Self {
            color: self.color.lerp(other.color, share),
            height: mix(self.height, other.height, share),
            roughness: mix(self.roughness, other.roughness, share),
            metalness: mix(self.metalness, other.metalness, share),
            opacity: mix(self.opacity, other.opacity, share),
            glow: mix(self.glow, other.glow, share),
        }
    }
}

/// The linear colour of an sRGB one, such as `0xFF8000`.
#[inline]
pub fn rgb(hex: u32) -> Vec3 {
    Vec3::from([16, 8, 0].map(|shift| DECODED_BYTES[(hex >> shift & 255) as usize]))
}

/// A colour ramp with evenly spaced stops, at `along` from 0 to 1.
pub fn palette(colors: &[u32], along: f32) -> Vec3 {
    let place = along.clamp(0.0, 0.9999) * (colors.len() - 1) as f32;
    rgb(colors[place as usize]).lerp(rgb(colors[place as usize + 1]), place - (place as usize) as f32)
}

#[inline]
pub fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
#[inline]
pub fn step(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// How far a point is inside a box with rounded corners that is centred on the origin.
pub fn inside_box(point: Vec2, half_size: Vec2, rounding: f32) -> f32 {
    let beyond = point.abs() - half_size + rounding;
    rounding - beyond.max(Vec2::ZERO).length() - beyond.max_element().min(0.0)
}

pub fn distance_to_segment(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    let along = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0);
    point.distance(from.lerp(to, along))
}

/// Three random numbers from 0 to 1, hashed from a cell and a seed.
pub fn cell_random(cell: IVec2, seed: i32) -> Vec3 {
    random(cell.extend(seed))
}

/// Value noise from −1 to 1 that tiles the unit square. `cells` must be powers of two, and `st`
/// above −2.
#[inline]
pub fn ripple(st: Vec2, cells: [i32; 2], seed: i32) -> f32 {
    // A material calls this about 25 times per texel, and a table is three times as fast as hashing.
    static LATTICE: LazyLock<Vec<u8>> =
        LazyLock::new(|| (0..512 * 512).map(|index| hash(IVec3::X * index) as u8).collect());
    let lattice = &LATTICE[..512 * 512];
    let axis = |place: f32, cells: i32, shift: i32| {
        // Adding 2 keeps the point positive, so the cast rounds down. The seed's term offsets each octave's lattice.
        let point = (place + 2.0) * cells as f32 + 0.37 * (seed & 7) as f32;
        let index = |cell: i32| ((cell & (cells - 1)) + seed * shift) as usize & 511;
        let cell = point as i32;
        (index(cell), index(cell + 1), step(0.0, 1.0, point - cell as f32))
    };
    let ((left, right, across), (below, above, up)) = (axis(st.x, cells[0], 89), axis(st.y, cells[1], 203));
    let row = |y: usize| mix(lattice[y * 512 + left].into(), lattice[y * 512 + right].into(), across);
    mix(row(below), row(above), up) / 127.5 - 1.0
}

/// Octaves of [`ripple`], each `gain` times as strong as the last, mostly within ±0.6.
#[inline]
pub fn clouds(st: Vec2, cells: [i32; 2], octaves: i32, gain: f32, seed: i32) -> f32 {
    let (mut sum, mut squares, mut weight) = (0.0, 0.0, 1.0);
    for octave in 0..octaves {
        sum += weight * ripple(st, cells.map(|count| count << octave), seed * 16 + octave);
        squares += weight * weight;
        weight *= gain;
    }
    0.7 * sum / f32::sqrt(squares)
}

/// Round spots, one in each of a fraction `share` of the cells. Returns a value that falls from 1 at a spot's centre to
/// 0 at its edge, and a random number for that spot. `cells` must be a power of two.
pub fn spots(st: Vec2, cells: i32, share: f32, seed: i32) -> (f32, f32) {
    let point = (st + 1.0) * cells as f32;
    let cell = point.as_ivec2() & (cells - 1);
    let within = point - point.as_ivec2().as_vec2();
    let place = cell_random(cell, seed);
    let look = cell_random(cell, seed + 1);
    if look.x > share {
        return (0.0, 0.0);
    }
    let radius = 0.16 + 0.3 * place.z * place.z;
    let middle = radius + place.truncate() * (1.0 - 2.0 * radius);
    ((1.0 - within.distance_squared(middle) / (radius * radius)).max(0.0), look.y)
}
