//! The share of light that a white sheen reflects, as a look-up table. `layered.wgsl` has the same BRDF.

use std::f32::consts::PI;

use glam::{FloatExt, UVec2};

use crate::asset::{Grid, Shape, TexelFormat, TextureData, to_word};

const SIDE: u32 = 32;
/// The steps of the integral, in each of its two angles.
const STEPS: u32 = 48;
const LEAST_ALPHA: f32 = 0.005;

/// Across is √(n·v), which gives grazing angles more texels, and up is the roughness. The outer texels hold 0 and 1.
pub fn sheen_table() -> TextureData {
    let table = Grid::from_fn(UVec2::splat(SIDE), |texel| {
        let [cosine, alpha] = (texel.as_vec2() / (SIDE - 1) as f32).powf(2.0).to_array();
        to_word(albedo(cosine.max(1e-3), alpha.max(LEAST_ALPHA)))
    });
    let levels = vec![bytemuck::cast_slice(&table.values).to_vec()];
    TextureData { shape: Shape::Flat, size: table.size.extend(1), format: TexelFormat::R16, levels }
}

/// ∫ BRDF · n·l over the hemisphere, by the midpoint rule in √(n·l) and the azimuth.
fn albedo(n_v: f32, alpha: f32) -> f32 {
    let middles = || (0..STEPS).map(|step| (step as f32 + 0.5) / STEPS as f32);
    let ring = |root: f32| {
        let n_l = root * root;
        let sines = ((1.0 - n_v * n_v) * (1.0 - n_l * n_l)).sqrt();
        let sin_h_squared =
            |turn: f32| 1.0 - (n_v + n_l).powi(2) / (2.0 + 2.0 * (n_v * n_l + sines * (PI * turn).cos()));
        let powers: f32 = middles().map(|turn| sin_h_squared(turn).max(0.0).powf(0.5 / alpha)).sum();
        (2.0 + 1.0 / alpha) * powers * 2.0 * root / (4.0 * n_v * (1.0 + lambda(n_v, alpha) + lambda(n_l, alpha)))
    };
    middles().map(ring).sum::<f32>() / (STEPS * STEPS) as f32
}

/// Estevez and Kulla's (2017) fit to the fibres' shadowing.
fn lambda(cosine: f32, alpha: f32) -> f32 {
    let ends = [(21.5473, 25.3245), (3.82987, 3.32435), (0.19823, 0.16801), (-1.9776, -1.27393), (-4.32054, -4.85967)];
    let [a, b, c, d, e] = ends.map(|(rough, smooth): (f32, f32)| rough.lerp(smooth, (1.0 - alpha).powi(2)));
    let fit = |x: f32| a / (1.0 + b * x.powf(c)) + d * x + e;
    if cosine < 0.5 { fit(cosine).exp() } else { (2.0 * fit(0.5) - fit(1.0 - cosine)).exp() }
}
