//! Where the reference aims rays in a sky, in the layout that `real_sky.wgsl` reads.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, Vec3, uvec2};

use super::convert::radiance;
use crate::asset::{Environment, Grid};

/// Cells of equal area, by longitude and by y.
const GRID: UVec2 = uvec2(1024, 512);
const PICKS: usize = 1 << 16;

/// The rest follow the surface's own lobe, which finds the parts of the sky that are not picked.
const LARGEST_SHARE: f64 = 0.6;

pub struct BrightParts {
    /// How often each cell is picked, and then the picks.
    pub table: Vec<u32>,
    /// The share of rays that is worth aiming at them.
    pub share: f32,
}

/// Cells are picked by how much brighter than the mean they are (Karlík and others 2019).
pub fn bright_parts(sky: &Environment, decode: bool) -> BrightParts {
    // Enough that no texel is skipped, or a small sun could be lost.
    let samples = (sky.face_size() / 256.0).ceil().clamp(1.0, 16.0) as u32;
    let brightness = Grid::from_fn(GRID, |cell| {
        let at = |index: u32| {
            let within = (uvec2(index % samples, index / samples).as_vec2() + 0.5) / samples as f32;
            let place = (cell.as_vec2() + within) / GRID.as_vec2();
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
        let count = ((so_far * PICKS as f64).round() as usize).min(PICKS) - (table.len() - cells.len());
        table[cell] = count as u32;
        table.extend(std::iter::repeat_n(cell as u32, count));
    }
    table.resize(cells.len() + PICKS, 0);
    BrightParts { table, share: (total_excess / total.max(f64::MIN_POSITIVE)).min(LARGEST_SHARE) as f32 }
}

/// Morton's order keeps neighbours together, so evenly spread picks are spread evenly over the sky too.
fn along_z_curve(step: u32) -> usize {
    let every_other_bit = |bits: u32| (0..16).map(|place| (bits >> (2 * place) & 1) << place).sum::<u32>();
    (every_other_bit(step >> 1) * GRID.x + every_other_bit(step)) as usize
}
