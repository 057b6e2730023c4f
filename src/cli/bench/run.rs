//! One scene with one choice of settings, timed frame by frame.

use std::time::Instant;

use indexmap::IndexMap;
use serde::Serialize;

use crate::app::Screen;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::Stage;
use crate::measure::{FrameTime, Report, Setup, peak_memory_mb};
use crate::render::{Picture, Precision, Redraw, Renderer};
use crate::scene::Scene;

pub struct Run {
    /// The input and what was swept.
    pub name: String,
    pub setup: Setup,
    scene: Scene,
    stage: Stage,
    picture: Picture,
    /// Each run has its own, so that taking turns does not remake shadow maps.
    renderer: Renderer,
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
}

impl Run {
    pub fn new(gpu: &Gpu, name: String, setup: Setup, scene: Scene, stage: Stage) -> Result<Self> {
        let picture = Picture::fitting(gpu, &scene, setup.size.into(), Precision::Bytes, None)?;
        let renderer = Renderer::new(gpu.clone());
        Ok(Self { name, setup, scene, stage, picture, renderer, first_frame_ms: 0.0, frames: Vec::new() })
    }

    /// Draws everything, with the camera taken `turns` round its target, and waits for the GPU.
    pub fn time_frame(&mut self, turns: f32, since: Instant, screen: Option<&mut Screen>) -> Result<FrameTime> {
        let scene = Scene { camera: self.scene.camera.taken_round(turns), ..self.scene.clone() };
        let (compiled, start_s, begun) =
            (self.renderer.pipelines_compiled(), since.elapsed().as_secs_f64(), Instant::now());
        if self.setup.baseline {
            self.renderer.draw_baseline(&scene, &self.stage, &self.picture)?;
        } else {
            self.renderer.draw(&scene, &self.stage, &self.picture, Redraw::Everything)?;
        }
        let cpu_ms = begun.elapsed().as_secs_f64() * 1e3;
        screen.map_or(Ok(()), |screen| screen.show(&mut self.renderer, &self.picture))?;
        self.renderer.gpu().finish()?;
        Ok(FrameTime {
            start_s,
            frame_ms: begun.elapsed().as_secs_f64() * 1e3,
            cpu_ms,
            passes: self.renderer.finished_times().pop().unwrap_or_default().1,
            compiles: self.renderer.pipelines_compiled() - compiled,
        })
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let prepared = self.stage.prepared.iter();
        Some(Outcome {
            name: self.name.clone(),
            report: Report::of(self.setup.clone(), &self.frames)?,
            first_frame_ms: self.first_frame_ms,
            prepare_ms: prepared.map(|(label, took)| (label.clone(), took.as_secs_f64() * 1e3)).collect(),
            peak_memory_mb: peak_memory_mb(),
        })
    }
}
