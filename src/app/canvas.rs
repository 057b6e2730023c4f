//! Keeps the picture up to date with the scene, and times the frames that this takes.

use std::path::Path;
use std::time::Instant;

use glam::UVec2;

use super::inspector::Inspector;
use super::side::{Drawn, Side};
use crate::disk::Stamp;
use crate::error::{Error, Result};
use crate::gpu::{Draw, Gpu};
use crate::library::{Library, Sources};
use crate::measure::{FrameLog, FrameTime, Recording};
use crate::render::Picture;
use crate::scene::Scene;
use crate::ui::Workspace;

pub struct Canvas {
    pub library: Library,
    pub main: Side,
    pub inspector: Inspector,
    pub log: FrameLog,
    pub recording: Option<(Recording, f64)>,
    shader_folders: Vec<Stamp>,
    /// The last draw of the picture into the window that could be made, which outlasts a broken shader.
    pub presentation: Option<Draw>,
    clock: Instant,
    frame_start_s: f64,
}

impl Canvas {
    pub fn new(gpu: Gpu, sources: Sources) -> Self {
        Self {
            shader_folders: gpu.options.shaders.folders().iter().map(|folder| Stamp::of(folder)).collect(),
            presentation: None,
            library: Library::new(gpu.clone(), sources),
            main: Side::new(gpu),
            inspector: Inspector::default(),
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
        let complete = self.log.advance(now_s, &self.main.renderer.finished_times());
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

    /// Brings the picture and the inspector's findings up to date; with `always`, draws even if nothing has changed.
    pub fn update(&mut self, context: &egui::Context, workspace: &Workspace, size: UVec2, always: bool) -> Result<()> {
        // Moving the split or the probe changes nothing that is drawn.
        let mut scene = Scene { compare: Default::default(), ..workspace.scene.clone() };
        scene.probe.at = Default::default();
        let begun = Instant::now();
        let drawn = self.main.update(&mut self.library, &scene, size, always)?;
        if let Some(Drawn { number, is_steady }) = drawn {
            let frame = FrameTime {
                start_s: self.frame_start_s,
                cpu_ms: begun.elapsed().as_secs_f64() * 1e3,
                ..FrameTime::default()
            };
            self.log.begin(number, frame, self.main.renderer.has_timer(), is_steady);
        }
        self.inspector.update(context, workspace, &mut self.main, &mut self.library, drawn.is_some())
    }

    pub fn picture(&self) -> Option<&Picture> {
        self.inspector.composite.as_ref().or(self.main.picture.as_ref())
    }

    /// Says whether a file that the picture was made from has changed on disk.
    pub fn notice_changed_files(&mut self) -> bool {
        let has_new_shaders = !self.shader_folders.iter().all(Stamp::is_current);
        if has_new_shaders {
            self.shader_folders =
                self.main.renderer.gpu().options.shaders.folders().iter().map(|folder| Stamp::of(folder)).collect();
        }
        let has_changed = self.library.forget_changed_files() || has_new_shaders;
        for side in [Some(&mut self.main), self.inspector.other.as_mut()].into_iter().flatten().filter(|_| has_changed)
        {
            side.mark_stale();
            if has_new_shaders {
                side.renderer.forget_pipelines();
            }
        }
        has_changed
    }

    /// Prepares `presentation` for a window's texture of this format.
    pub fn prepare_presentation(&mut self, format: wgpu::TextureFormat) -> Result<()> {
        if let Some(picture) = self.picture().cloned() {
            self.presentation = Some(self.main.renderer.presentation(&picture, format)?);
        }
        Ok(())
    }

    pub fn read_picture(&self) -> Result<crate::asset::Image> {
        self.picture()
            .ok_or_else(|| Error::new("the screenshot", "nothing has been drawn yet"))?
            .read(self.main.renderer.gpu())
    }
}
