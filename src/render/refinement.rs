//! A still picture's further samples, each through another point of its pixel.

use glam::{Vec2, uvec2};

use super::context::Recorder;
use super::picture::{Picture, layer_view};
use super::post;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::measure::Pass;

pub const REFINED_SAMPLES: u32 = 16;

/// Each sample stands for a quarter of its pixel's width, and so reads two mip levels finer.
pub const REFINED_BIAS: f32 = -2.0;

/// A live reflection is captured again at twice its size, unless it is large already or so small that its texels are
/// meant to show.
pub fn refined_capture_side(side: u32) -> u32 {
    if (128..=256).contains(&side) { 2 * side } else { side }
}

pub struct Refinement {
    /// What each sample is drawn into.
    pub sample: Picture,
    /// The mean so far and the one before, in linear light.
    means: [wgpu::TextureView; 2],
    pub count: u32,
}

impl Refinement {
    pub fn new(gpu: &Gpu, picture: &Picture) -> Self {
        let mean =
            || layer_view(&gpu.target("mean", picture.size().extend(1), wgpu::TextureFormat::Rgba16Float, 1, 1), 0, 0);
        Self { sample: picture.twin(gpu), means: [mean(), mean()], count: 0 }
    }

    /// A lattice with one point in each of 16 rows and columns, from the middle outwards so that the picture stays put.
    pub fn jitter(&self) -> Vec2 {
        let point =
            |row: u32| (uvec2(row, (7 * row + 3) % REFINED_SAMPLES).as_vec2() + 0.5) / REFINED_SAMPLES as f32 - 0.5;
        let mut points: Vec<Vec2> = (0..REFINED_SAMPLES).map(point).collect();
        points.sort_by(|a, b| a.length().total_cmp(&b.length()));
        points[(self.count % REFINED_SAMPLES) as usize]
    }

    /// Queues the passes that add the sample to the mean, and write that into the picture.
    pub fn add_sample(&mut self, recorder: &mut Recorder, picture: &Picture) -> Result<()> {
        self.count += 1;
        self.means.swap(0, 1);
        let [mean, before] = &self.means;
        let plans = [
            post::blend(recorder, [before, &self.sample.color], 1.0 / self.count as f32, mean)?,
            post::blend(recorder, [mean, mean], 0.0, &picture.color)?,
        ];
        recorder.queue(Pass::Scene, plans);
        Ok(())
    }
}
