//! One scene with one choice of settings, timed frame by frame.

use std::path::{Path, PathBuf};
use std::time::Duration;

use indexmap::IndexMap;
use serde::Serialize;
use web_time::Instant;

use super::window::BenchWindow;
use crate::background::Wait;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::{PreparedAssets, held_textures, texture_bytes};
use crate::measure::{FrameTime, Report, Setup, peak_memory_mb};
use crate::render::{Redraw, TimedScene};
use crate::scene::{Scene, SceneFile};

pub struct Run {
    pub input: PathBuf,
    pub file: SceneFile,
    /// The input's name and the swept values.
    pub name: String,
    pub setup: Setup,
    timed: TimedScene,
    pub first_frame_ms: f64,
    pub frames: Vec<FrameTime>,
}

#[derive(Serialize)]
pub struct Outcome {
    #[serde(skip)]
    pub name: String,
    #[serde(flatten)]
    pub report: Report,
    first_frame_ms: f64,
    prepare_ms: IndexMap<String, f64>,
    peak_memory_mb: Option<f64>,
    pub texture_bytes: usize,
}

impl Run {
    pub fn new(
        gpu: &Gpu,
        input: &Path,
        name: String,
        setup: Setup,
        file: SceneFile,
        assets: PreparedAssets,
    ) -> Result<Self> {
        let timed = TimedScene::new(gpu, file.drawn(), assets, setup.size.into())?;
        Ok(Self { input: input.into(), file, name, setup, timed, first_frame_ms: 0.0, frames: Vec::new() })
    }

    /// Draws every pass, with the camera orbited by `turns`, and waits for the GPU.
    pub fn time_frame(&mut self, turns: f32, since: Instant, window: Option<&mut BenchWindow>) -> Result<FrameTime> {
        let TimedScene { scene, assets, picture, renderer, .. } = &mut self.timed;
        let scene = Scene { camera: scene.camera.taken_round(turns), ..scene.clone() };
        let compiled = renderer.pipelines_compiled();
        let start_s = since.elapsed().as_secs_f64();
        let begun = Instant::now();
        let waited = if self.setup.baseline {
            renderer.draw_baseline(&scene, assets, picture).map(|()| Duration::ZERO)?
        } else {
            renderer.draw(&scene, assets, picture, Redraw::Everything).wait()?
        };
        let cpu_ms = begun.elapsed().saturating_sub(waited).as_secs_f64() * 1e3;
        window.map_or(Ok(()), |window| window.show(renderer, picture))?;
        renderer.gpu().submitted().done().wait()?;
        let frame_ms = begun.elapsed().as_secs_f64() * 1e3;
        renderer.await_times().wait()?;
        let passes = renderer.finished_times().pop().unwrap_or_default().passes;
        Ok(FrameTime { start_s, frame_ms, cpu_ms, passes, compiles: renderer.pipelines_compiled() - compiled })
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let prepared = self.timed.assets.load_times.iter();
        Some(Outcome {
            name: self.name.clone(),
            report: Report::of(self.setup.clone(), &self.frames)?,
            first_frame_ms: self.first_frame_ms,
            prepare_ms: prepared.map(|(label, took)| (label.clone(), took.as_secs_f64() * 1e3)).collect(),
            peak_memory_mb: peak_memory_mb(),
            texture_bytes: texture_bytes(&held_textures(&self.timed.scene, &self.timed.assets)).0,
        })
    }
}
