//! Keeps the picture up to date with the scene, and times the frames that this takes.

use std::path::Path;
use std::time::Instant;

use glam::UVec2;

use crate::disk::Stamp;
use crate::error::{Error, Result};
use crate::gpu::{Draw, Gpu};
use crate::library::{Library, Sources, Stage};
use crate::measure::{FrameLog, FrameTime, Recording};
use crate::render::{Picture, Precision, Redraw, Renderer};
use crate::scene::Scene;

pub struct Canvas {
    pub library: Library,
    pub renderer: Renderer,
    pub stage: Stage,
    pub picture: Option<Picture>,
    /// What the picture shows, if nothing in it was a stand-in.
    shown: Option<(Scene, UVec2)>,
    pub log: FrameLog,
    pub recording: Option<(Recording, f64)>,
    shader_folders: Vec<Stamp>,
    /// The last draw of the picture into the window that could be made, which outlasts a broken shader.
    presentation: Option<Draw>,
    clock: Instant,
    frame_start_s: f64,
}

impl Canvas {
    pub fn new(gpu: Gpu, sources: Sources) -> Self {
        Self {
            shader_folders: gpu.shaders.folders().iter().map(|folder| Stamp::of(folder)).collect(),
            presentation: None,
            library: Library::new(gpu.clone(), sources),
            renderer: Renderer::new(gpu),
            stage: Stage::default(),
            picture: None,
            shown: None,
            log: FrameLog::default(),
            recording: None,
            clock: Instant::now(),
            frame_start_s: 0.0,
        }
    }

    /// Ends the last frame and starts a new one. Returns the seconds between the two.
    pub fn begin_frame(&mut self, scene_name: &str) -> Result<f64> {
        let now_s = self.clock.elapsed().as_secs_f64();
        let elapsed = now_s - std::mem::replace(&mut self.frame_start_s, now_s);
        let complete = self.log.advance(now_s, &self.renderer.finished_times());
        // Taken out meanwhile, so that a failed write ends the recording.
        if let Some((mut recording, since_s)) = self.recording.take() {
            for frame in complete.into_iter().filter(|frame| frame.start_s >= since_s) {
                recording.add(
                    scene_name,
                    "",
                    recording.rows,
                    &FrameTime { start_s: frame.start_s - since_s, ..frame },
                )?;
            }
            self.recording = Some((recording, since_s));
        }
        Ok(elapsed)
    }

    pub fn start_recording(&mut self, path: &Path) -> Result<()> {
        self.recording = Some((Recording::create(path)?, self.frame_start_s));
        Ok(())
    }

    /// Draws the scene if it has changed, or with `always` in any case. While something that it needs is
    /// loading, the last picture stays.
    pub fn update(&mut self, scene: &Scene, size: UVec2, always: bool) -> Result<()> {
        if !always && self.shown.as_ref().is_some_and(|(shown, shown_size)| shown == scene && *shown_size == size) {
            return Ok(());
        }
        let begun = Instant::now();
        self.stage = self.library.stage(scene);
        self.shown = self.stage.awaited.is_empty().then(|| (scene.clone(), size));
        if self.stage.has_gaps {
            return Ok(());
        }
        let picture = Picture::fitting(self.renderer.gpu(), scene, size, Precision::Bytes, self.picture.as_ref())?;
        let compiled = self.renderer.pipelines_compiled();
        let number = self.renderer.draw(scene, &self.stage, &picture, Redraw::Changes)?;
        self.picture = Some(picture);

        let frame = FrameTime {
            start_s: self.frame_start_s,
            cpu_ms: begun.elapsed().as_secs_f64() * 1e3,
            ..FrameTime::default()
        };
        let is_steady = self.renderer.pipelines_compiled() == compiled && self.shown.is_some();
        // A frame that compiled says nothing about the cost, so a still scene gets one more.
        self.shown.take_if(|_| !is_steady);
        self.log.begin(number, frame, self.renderer.has_timer(), is_steady);
        Ok(())
    }

    /// Says whether a file that the picture was made from has changed on disk.
    pub fn notice_changed_files(&mut self) -> bool {
        let has_new_shaders = !self.shader_folders.iter().all(Stamp::is_current);
        if has_new_shaders {
            self.shader_folders =
                self.renderer.gpu().shaders.folders().iter().map(|folder| Stamp::of(folder)).collect();
            self.renderer.forget_pipelines();
        }
        let has_changed = self.library.forget_changed_files() || has_new_shaders;
        self.shown.take_if(|_| has_changed);
        has_changed
    }

    /// Draws the picture into a window's texture of this format.
    pub fn presentation(&mut self, format: wgpu::TextureFormat) -> Option<Draw> {
        if let Ok(draw) = self.renderer.presentation(self.picture.as_ref()?, format) {
            self.presentation = Some(draw);
        }
        self.presentation.clone()
    }

    pub fn read_picture(&self) -> Result<crate::asset::Image> {
        self.picture
            .as_ref()
            .ok_or_else(|| Error::new("the screenshot", "nothing has been drawn yet"))?
            .read(self.renderer.gpu())
    }
}
