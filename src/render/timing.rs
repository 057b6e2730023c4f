//! Timing scenes against each other, with no window.

use glam::UVec2;
use web_time::Instant;

use super::picture::{Picture, Precision};
use super::renderer::{Redraw, Renderer};
use crate::asset::Image;
use crate::error::Result;
use crate::gpu::{Gpu, MOST_IN_FLIGHT};
use crate::library::PreparedAssets;
use crate::measure::{Clock, Cost, Summary, Timing, Timings};
use crate::scene::Scene;

const FEWEST_ROUNDS: usize = 11;
const MOST_ROUNDS: usize = 41;

/// After the minimum number of rounds, timing goes on until each scene has had about this long.
const SECONDS_A_SCENE: f64 = 0.5;

/// Quick frames are submitted together to last this long, so that the one wait for the GPU hardly counts.
const TURN_MS: f64 = 10.0;

/// A frame that is quicker than this is drawn once before each turn, to refill the caches that the others emptied.
const LEAD_IN_MS: f64 = 100.0;
/// With no timestamps, a turn during which the window was painted is repeated, since its wall time includes that.
const MOST_TRIES: usize = 3;

/// Each scene has a renderer of its own, so that taking turns does not redraw shadow maps.
pub struct TimedScene {
    pub scene: Scene,
    pub assets: PreparedAssets,
    pub picture: Picture,
    pub renderer: Renderer,
    rough_frame_ms: f64,
    timings: Timings,
}

impl TimedScene {
    pub fn new(gpu: &Gpu, scene: Scene, assets: PreparedAssets, size: UVec2) -> Result<Self> {
        let picture = Picture::fitting(gpu, &scene, size, Precision::Bytes, None)?;
        let renderer = Renderer::new(gpu.clone());
        Ok(Self { scene, assets, picture, renderer, rough_frame_ms: 0.0, timings: Timings::default() })
    }

    /// Compiles, draws and returns the picture. A reference is timed now, once, over all of its samples.
    pub async fn warm_up(&mut self) -> Result<Image> {
        self.time(1, Redraw::Everything).await?;
        let mut samples = vec![self.time(1, Redraw::Everything).await?];
        self.rough_frame_ms = samples[0].wall_ms;
        while self.renderer.samples_so_far().is_some() {
            samples.push(self.time(1, Redraw::Changes).await?);
        }
        if self.scene.is_reference() {
            let gpu_ms = mean(samples.iter().map(|sample| sample.gpu_ms)).map(|mean| mean * samples.len() as f64);
            self.timings.add(Timing { gpu_ms, wall_ms: samples.iter().map(|sample| sample.wall_ms).sum() });
        }
        self.picture.read(self.renderer.gpu()).await
    }

    /// The mean of some frames, which are submitted together and waited for once.
    async fn time(&mut self, frames: usize, redraw: Redraw) -> Result<Timing> {
        let begun = Instant::now();
        for _ in 0..frames {
            self.renderer.draw(&self.scene, &self.assets, &self.picture, redraw).await?;
        }
        self.renderer.gpu().submitted().done().await?;
        let wall_ms = begun.elapsed().as_secs_f64() * 1e3 / frames as f64;
        self.renderer.await_times().await?;
        let gpu_ms = mean(self.renderer.finished_times().iter().map(|frame| frame.passes.total()));
        Ok(Timing { gpu_ms, wall_ms })
    }

    async fn take_turn(&mut self) -> Result<()> {
        if self.rough_frame_ms < LEAD_IN_MS {
            self.time(1, Redraw::Everything).await?;
        }
        let frames = ((TURN_MS / self.rough_frame_ms).ceil() as usize).clamp(1, MOST_IN_FLIGHT);
        let mut tries = 1..MOST_TRIES;
        let timing = loop {
            let painted = self.renderer.gpu().window_frames();
            let timing = self.time(frames, Redraw::Everything).await?;
            if timing.gpu_ms.is_some() || self.renderer.gpu().window_frames() == painted || tries.next().is_none() {
                break timing;
            }
        };
        self.rough_frame_ms = timing.wall_ms;
        self.timings.add(timing);
        Ok(())
    }
}

/// The mean of the times that are known, since a driver may lose a few timestamps.
fn mean(times: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    Summary::of(times.flatten()).map(|summary| summary.mean)
}

/// Lets scenes that have warmed up take turns, so that a change in the machine's load falls on all alike.
/// `after_round` is given the costs so far.
pub async fn time_by_turns(scenes: &mut [TimedScene], mut after_round: impl FnMut(&[Cost])) -> Result<Vec<Cost>> {
    let begun = Instant::now();
    let mut costs = Vec::new();
    for round in 0..MOST_ROUNDS {
        if round >= FEWEST_ROUNDS && begun.elapsed().as_secs_f64() > SECONDS_A_SCENE * scenes.len() as f64 {
            break;
        }
        for timed in scenes.iter_mut().filter(|timed| !timed.scene.is_reference()) {
            timed.take_turn().await?;
        }
        let clock = Clock::common_to(scenes.iter().map(|timed| &timed.timings));
        costs = scenes.iter().filter_map(|timed| timed.timings.cost(clock)).collect();
        after_round(&costs);
    }
    Ok(costs)
}
