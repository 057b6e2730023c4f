//! The distribution for importance sampling a sky, in the layout that `real_sky.wgsl` reads.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, Vec3, uvec2};

use super::convert::radiance;
use crate::asset::{Environment, Grid};

/// Cells of equal area, by longitude and by y.
pub const SKY_GRID: UVec2 = uvec2(1024, 512);
pub const SKY_ENTRIES: usize = 1 << 16;

/// The largest fraction of rays that sample the sky. The rest sample the BSDF, and so find the cells whose pdf is 0.
const LARGEST_SHARE: f64 = 0.6;

pub struct BrightParts {
    /// Each cell's number of entries, and then the entries: a tabulated inverse CDF.
    pub table: Vec<u32>,
    /// The probability with which a ray should sample this distribution.
    pub share: f32,
}

/// A cell's pdf is proportional to its brightness above the mean: MIS compensation (Karlík and others 2019).
pub fn bright_parts(sky: &Environment, decode: bool) -> BrightParts {
    // Enough samples that no texel is skipped, or a small sun could be lost.
    let samples = (sky.face_size() / 256.0).ceil().clamp(1.0, 16.0) as u32;
    let brightness = Grid::from_fn(SKY_GRID, |cell| {
        let at = |index: u32| {
            let within = (uvec2(index % samples, index / samples).as_vec2() + 0.5) / samples as f32;
            let place = (cell.as_vec2() + within) / SKY_GRID.as_vec2();
            let y = 2.0 * place.y - 1.0;
            let level = Vec2::from_angle(TAU * place.x) * (1.0 - y * y).sqrt();
            f64::from(radiance(sky, Vec3::new(level.x, y, level.y), decode).element_sum().min(f32::MAX))
        };
        (0..samples * samples).map(at).sum::<f64>()
    });
    let cells = &brightness.values;
    let total: f64 = cells.iter().sum();
    let excess = |cell: usize| (cells[cell] - total / cells.len() as f64).max(0.0);
    let total_excess: f64 = (0..cells.len()).map(excess).sum();

    let mut table = vec![0; cells.len()];
    let mut so_far = 0.0;
    for cell in (0..cells.len() as u32).map(along_z_curve) {
        so_far += excess(cell) / total_excess.max(f64::MIN_POSITIVE);
        let count = ((so_far * SKY_ENTRIES as f64).round() as usize).min(SKY_ENTRIES) - (table.len() - cells.len());
        table[cell] = count as u32;
        table.extend(std::iter::repeat_n(cell as u32, count));
    }
    table.resize(cells.len() + SKY_ENTRIES, 0);
    BrightParts { table, share: (total_excess / total.max(f64::MIN_POSITIVE)).min(LARGEST_SHARE) as f32 }
}

/// Morton order keeps neighbours together, so stratified samples stay stratified over the sky.
fn along_z_curve(step: u32) -> usize {
    let every_other_bit = |bits: u32| (0..16).map(|place| (bits >> (2 * place) & 1) << place).sum::<u32>();
    (every_other_bit(step >> 1) * SKY_GRID.x + every_other_bit(step)) as usize
}
