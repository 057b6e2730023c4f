//! Converging to the ground truth: the mean of many frames, each shifted by a part of a pixel.

use glam::{UVec2, Vec2, vec2};

use super::picture::{Picture, Precision};
use crate::error::Result;
use crate::gpu::Gpu;
use crate::scene::Scene;

pub struct Convergence {
    scene: Scene,
    pub sample: Picture,
    /// The mean so far is read from one and written to the other, by turns.
    means: [Picture; 2],
    pub count: u32,
}

impl Convergence {
    /// Goes on with `previous` if it is for the same scene and size.
    pub fn of(gpu: &Gpu, scene: &Scene, size: UVec2, previous: Option<Self>) -> Result<Self> {
        let fitting = |old: Option<&Picture>| Picture::fitting(gpu, scene, size, Precision::Floats, old);
        let old = previous.as_ref();
        let count = old.filter(|old| old.scene == *scene && old.sample.size() == size).map_or(0, |old| old.count);
        let means = [fitting(old.map(|old| &old.means[0]))?, fitting(old.map(|old| &old.means[1]))?];
        Ok(Self { scene: scene.clone(), sample: fitting(old.map(|old| &old.sample))?, means, count })
    }

    /// Where in its pixel the next sample lies. The R2 sequence covers the square evenly at any count.
    pub fn jitter(&self) -> Vec2 {
        (0.5 + vec2(0.754_877_7, 0.569_840_3) * self.count as f32).fract() - 0.5
    }

    /// The mean of the samples so far, and where the next mean goes.
    pub fn means(&self) -> (&Picture, &Picture) {
        (&self.means[self.count as usize % 2], &self.means[1 - self.count as usize % 2])
    }

    pub fn is_done(&self) -> bool {
        self.count >= self.scene.output.samples
    }
}
