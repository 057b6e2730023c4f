//! How a texture's values are spread.

use glam::Vec4;

pub const BINS: usize = 64;

pub struct TexelStatistics {
    /// Of each channel.
    pub least: Vec4,
    pub greatest: Vec4,
    pub mean: Vec4,
    /// What the bins span.
    pub range: [f32; 2],
    /// Whether the bins are evenly spaced in the logarithm.
    pub is_logarithmic: bool,
    pub bins: [[u32; BINS]; 4],
    /// How many texels were counted. Those that are not finite are left out.
    pub count: usize,
}

impl TexelStatistics {
    /// Whole numbers up to `largest` are binned over all of their range, and floats over what they cover.
    pub fn of(texels: &[Vec4], channels: usize, largest: Option<f32>) -> Self {
        let finite = || texels.iter().copied().filter(|texel| texel.is_finite());
        let count = finite().count();
        let [least, greatest] = [Vec4::min, Vec4::max].map(|pick| finite().reduce(pick).unwrap_or_default());
        let colors = |texel: Vec4| texel.to_array().into_iter().take(channels.min(3));
        let (low, high) = (colors(least).fold(f32::MAX, f32::min), colors(greatest).fold(f32::MIN, f32::max));
        // On an even scale, a sun would leave all the rest of a sky in one bin.
        let is_logarithmic = largest.is_none() && channels >= 3 && low >= 0.0 && high > 2.0;
        let range = match largest {
            Some(largest) => [0.0, largest],
            None if is_logarithmic => [low.max(high / 65536.0).min(1.0), high],
            None => [low, high],
        };
        let scaled = |value: f32| if is_logarithmic { value.max(range[0]).log2() } else { value };
        let per_bin = (scaled(range[1]) - scaled(range[0]) + f32::from(largest.is_some())) / BINS as f32;
        let mut bins = [[0; BINS]; 4];
        for texel in finite() {
            for (bins, value) in bins.iter_mut().zip(texel.to_array()).take(channels) {
                bins[(((scaled(value) - scaled(range[0])) / per_bin) as usize).min(BINS - 1)] += 1;
            }
        }
        let mean = (finite().map(Vec4::as_dvec4).sum::<glam::DVec4>() / count.max(1) as f64).as_vec4();
        Self { least, greatest, mean, range, is_logarithmic, bins, count }
    }
}
