//! One step of the application: the panels, what they ask for, and the picture. It knows no window.

use std::path::PathBuf;

use egui::{Rect, Ui};
use glam::{UVec2, vec2};

use super::canvas::Canvas;
use super::errands::Errands;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::{Severity, Sources};
use crate::measure::Pass;
use crate::scene::{CompareMode, Scene};
use crate::ui::{self, Action, Status, Workspace};

/// What a software adapter's frames are cut down to while the user drags.
const DRAG_FRAME_MS: f64 = 45.0;

/// After a stall, time goes on from where it was instead of leaping.
const LONGEST_STEP_S: f64 = 0.5;

pub struct Session {
    pub workspace: Workspace,
    pub canvas: Canvas,
    pub errands: Errands,
    adapter: String,
    /// The share of the viewport's width and height that is drawn.
    scale: f32,
    /// Where the picture goes, in points.
    pub viewport: Rect,
}

impl Session {
    pub fn new(gpu: Gpu, sources: Sources, scene: Scene, name: PathBuf) -> Self {
        let (adapter, errands) = (gpu.description(), Errands::new(sources.clone()));
        Self {
            workspace: Workspace::new(scene, name),
            canvas: Canvas::new(gpu, sources),
            errands,
            adapter,
            scale: 1.0,
            viewport: Rect::ZERO,
        }
    }

    pub fn step(&mut self, ui: &mut Ui) {
        let name = self.workspace.name.clone();
        let elapsed_s = self.canvas.begin_frame(&name.to_string_lossy());
        let elapsed_s = self.report(elapsed_s).unwrap_or(0.0);
        let dropped: Vec<PathBuf> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        if !dropped.is_empty() {
            self.errands.take_dropped(dropped);
        }
        self.errands.deliver(&mut self.workspace);

        let status = Status {
            stage: &self.canvas.main.stage,
            frames: &self.canvas.log,
            adapter: &self.adapter,
            has_timer: self.canvas.main.renderer.has_timer(),
            recorded: self.canvas.recording.as_ref().map(|(recording, _)| recording.rows),
            size: self.canvas.picture().map_or(UVec2::ZERO, |picture| picture.size()),
            findings: &self.canvas.inspector.findings,
            shaders: &self.canvas.main.renderer.gpu().options.shaders,
            is_reduced: self.scale < 1.0,
            is_opening: self.errands.is_busy() && self.errands.baking.strong_count() == 0,
            baking: self.errands.baking.upgrade().map(|progress| progress.state()),
        };
        self.viewport = ui::show(ui, &mut self.workspace, &status);
        for action in std::mem::take(&mut self.workspace.actions) {
            let done = self.act(action);
            self.report(done);
            ui.ctx().request_repaint();
        }
        if self.workspace.name != name {
            self.canvas.log.forget_recent();
        }
        self.draw(ui.ctx(), elapsed_s);
    }

    /// Says whether a file has changed on disk. Old errors then go; any that still hold come back.
    pub fn notice_changed_files(&mut self) -> bool {
        let has_changed = self.canvas.notice_changed_files();
        self.workspace.messages.retain(|message| !has_changed || message.severity != Severity::Error);
        has_changed
    }

    /// For an error that comes after the panels were laid out. Says whether it needs another frame to be seen.
    pub fn report_late(&mut self, result: Result<()>) -> bool {
        let known = self.workspace.messages.len();
        self.report(result);
        self.workspace.messages.len() > known
    }

    fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.workspace.say(Severity::Error, error)).ok()
    }

    fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Choose(errand) => self.errands.choose(errand, &mut self.workspace),
            Action::Carry(errand, path) => self.errands.carry(errand, path, &mut self.workspace)?,
            Action::CancelBake => self.errands.baking.upgrade().iter().for_each(|progress| progress.cancel()),
            Action::Chart { reference, variants } => {
                let size = self.canvas.picture().map_or(UVec2::ONE, |picture| picture.size());
                self.canvas.inspector.start_chart(self.canvas.main.renderer.gpu(), *reference, variants, size);
            }
            Action::Screenshot => {
                let path = self.errands.fresh_path("texelscope", "png");
                self.canvas.read_picture()?.save(&path)?;
                self.workspace.say(Severity::Note, format!("Saved {}", path.display()));
            }
            Action::ToggleRecording => match self.canvas.recording.take() {
                Some((recording, _)) => {
                    self.workspace.say(
                        Severity::Note,
                        format!("Recorded {} frames to {}", recording.rows, recording.path.display()),
                    );
                }
                None => self.canvas.start_recording(&self.errands.fresh_path("frames", "csv"))?,
            },
        }
        Ok(())
    }

    fn draw(&mut self, context: &egui::Context, elapsed_s: f64) {
        let (workspace, is_recording) = (&mut self.workspace, self.canvas.recording.is_some());
        let scene = &mut workspace.scene;
        let is_inspecting = scene.compare.mode != CompareMode::Off || scene.probe.enabled;
        // A reference could never converge on a moving scene, and drawing would disturb a chart's timing.
        let is_reference =
            scene.is_reference() || (is_inspecting && scene.other_side().is_ok_and(|other| other.is_reference()));
        let must_hold = workspace.is_holding_light || is_reference || self.canvas.inspector.findings.is_charting;
        let is_moving = scene.animation.playing && scene.is_animated() && !must_hold;
        if is_moving && !self.canvas.main.stage.has_gaps {
            scene.animation.time += elapsed_s.min(LONGEST_STEP_S) as f32;
        }
        let always = is_recording || workspace.keeps_drawing;
        self.scale =
            if self.workspace.is_dragging && !is_recording && !is_inspecting { self.scale_for_dragging() } else { 1.0 };

        let pixels = vec2(self.viewport.width(), self.viewport.height()) * context.pixels_per_point() * self.scale;
        let size =
            pixels.round().as_uvec2().clamp(UVec2::ONE, UVec2::splat(self.canvas.main.renderer.gpu().largest_side()));
        let problems = self.canvas.main.stage.problems.clone();
        // A result that comes in now is only shown by the next frame.
        let was_busy = self.canvas.inspector.is_busy();
        let drawn = self.canvas.update(context, &self.workspace, size, always);
        if self.report_late(drawn) {
            context.request_repaint();
        }

        if self.canvas.main.stage.has_gaps || self.errands.is_busy() || was_busy || self.canvas.inspector.is_busy() {
            context.request_repaint_after_secs(0.04);
        }
        let is_unfinished =
            self.canvas.log.has_open_frames() || self.canvas.main.stage.problems != problems || self.scale < 1.0;
        if is_unfinished || ((is_moving || always) && !self.canvas.main.stage.has_gaps) {
            context.request_repaint();
        }
    }

    /// Chosen once as a drag begins, from the last full frame: cost goes with the square of the scale.
    fn scale_for_dragging(&self) -> f32 {
        let last_ms =
            self.canvas.log.recent().back().map(|frame| frame.passes.get(Pass::Scene).unwrap_or(frame.frame_ms));
        match last_ms {
            Some(last_ms)
                if self.scale == 1.0
                    && self.canvas.main.renderer.gpu().is_software()
                    && last_ms > 1.5 * DRAG_FRAME_MS =>
            {
                ((DRAG_FRAME_MS / last_ms).sqrt() as f32).max(0.3)
            }
            _ => self.scale,
        }
    }
}
