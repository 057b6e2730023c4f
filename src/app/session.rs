//! One step of the application: the panels, what they ask for, and the picture. It knows no window.

use std::path::PathBuf;

use egui::{Rect, Ui};
use glam::{UVec2, vec2};

use super::canvas::Canvas;
use super::errands::Errands;
use super::side::Demand;
use super::take::Take;
use crate::disk;
use crate::error::{Error, Result};
use crate::export::save_image;
use crate::gpu::Gpu;
use crate::library::{Severity, Sources};
use crate::measure::{FrameTime, Setup};
use crate::scene::{CompareMode, Scene};
use crate::ui::{self, Action, Recorded, Status, Workspace};

/// What a software adapter's frames are cut down to while the user drags.
const DRAG_FRAME_MS: f64 = 45.0;

/// A frame that takes longer shows how far it has got.
const LONG_FRAME_MS: f64 = 700.0;

/// After a stall, time goes on from where it was instead of leaping.
const LONGEST_STEP_S: f64 = 0.5;

pub struct Session {
    pub workspace: Workspace,
    pub canvas: Canvas,
    pub errands: Errands,
    /// With only the adapter filled in.
    adapter: Setup,
    pub take: Option<Take>,
    pub can_skip_vsync: bool,
    /// The share of the viewport's width and height that is drawn.
    scale: f32,
    full_size: UVec2,
    /// Where the picture goes, in points.
    pub viewport: Rect,
}

impl Session {
    pub fn new(gpu: Gpu, sources: Sources, scene: Scene, name: PathBuf) -> Self {
        let (adapter, errands) = (gpu.setup(), Errands::new(sources.clone()));
        Self {
            workspace: Workspace::new(scene, name),
            canvas: Canvas::new(gpu, sources),
            errands,
            adapter,
            take: None,
            can_skip_vsync: true,
            scale: 1.0,
            full_size: UVec2::ONE,
            viewport: Rect::ZERO,
        }
    }

    pub fn step(&mut self, ui: &mut Ui) {
        let name = self.workspace.name.clone();
        let (elapsed_s, complete) = self.canvas.begin_step();
        self.record(complete);
        let dropped: Vec<PathBuf> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        if !dropped.is_empty() {
            self.errands.take_dropped(dropped);
        }
        self.errands.deliver(&mut self.workspace);

        let status = Status {
            stage: &self.canvas.main.stage,
            frames: &self.canvas.log,
            adapter: &self.adapter.adapter,
            has_timer: self.canvas.main.renderer.has_timer(),
            can_skip_vsync: self.can_skip_vsync,
            recorded: self
                .take
                .as_ref()
                .map_or(Recorded::Nothing, |take| take.rows().map_or(Recorded::WarmingUp, Recorded::Rows)),
            drawing: self.canvas.progress().filter(|(spent_ms, _)| *spent_ms > LONG_FRAME_MS).map(|(_, share)| share),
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

    /// Draws some more of a slow frame, and says whether that has ended it.
    pub fn carry_on_drawing(&mut self) -> bool {
        let (was_drawing, drawn) = (self.canvas.is_drawing(), self.canvas.carry_on());
        self.report(drawn);
        was_drawing && !self.canvas.is_drawing()
    }

    /// Goes on with the same scene and history on another device, since the last has failed.
    pub fn move_to(&mut self, gpu: Gpu, failure: Error) {
        self.stop_recording();
        (self.adapter, self.canvas) = (gpu.setup(), Canvas::new(gpu, self.canvas.library.sources()));
        self.workspace.messages.clear();
        self.workspace.say(Severity::Error, format!("{failure}. Drawing has started again on a new device."));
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
                save_image(&self.canvas.read_picture()?, &path)?;
                self.workspace.say(Severity::Note, format!("Saved {}", path.display()));
            }
            Action::ToggleRecording if self.take.is_some() => self.stop_recording(),
            Action::ToggleRecording => {
                let (path, setup) = (self.errands.fresh_path("frames", "csv"), self.setup(self.full_size));
                self.take = Some(Take::start(&path, self.workspace.timing.format, setup, &self.workspace.scene)?);
                self.workspace.timing.summary = None;
            }
        }
        Ok(())
    }

    fn setup(&self, size: UVec2) -> Setup {
        let Workspace { scene, opened, name, timing, .. } = &self.workspace;
        let mut settings = scene.changes_since(opened);
        let is_on_path = self.take.as_ref().is_some_and(|take| take.home.is_some());
        settings.retain(|(key, _)| !key.starts_with("animation.") && !(is_on_path && key == "camera.position"));
        Setup {
            scene: name.display().to_string(),
            settings: settings.into_iter().collect(),
            size: size.into(),
            vsync: timing.vsync,
            orbit: timing.orbits,
            ..self.adapter.clone()
        }
    }

    fn record(&mut self, frames: Vec<FrameTime>) {
        let Some(take) = &mut self.take else { return };
        let written = frames.into_iter().try_for_each(|frame| take.add(frame));
        if take.is_complete() | self.report(written).is_none() {
            self.stop_recording();
        }
    }

    pub fn stop_recording(&mut self) {
        let Some(take) = self.take.take() else { return };
        if let Some(home) = &take.home {
            self.workspace.scene.camera = home.clone();
        }
        match self.report(take.finish()) {
            Some(Some(report)) => self.workspace.timing.summary = Some((disk::file_name(take.path()), report)),
            Some(None) => self.workspace.say(Severity::Note, "The recording was stopped before its first frame."),
            None => {}
        }
    }

    fn draw(&mut self, context: &egui::Context, elapsed_s: f64) {
        let (workspace, is_recording) = (&mut self.workspace, self.take.is_some());
        let (scene, on_path) = (&mut workspace.scene, self.take.as_ref().and_then(Take::camera));
        let is_inspecting = scene.compare.mode != CompareMode::Off || scene.probe.enabled;
        // A reference could never converge on a moving scene, and drawing would disturb a chart's timing.
        let is_reference =
            scene.is_reference() || (is_inspecting && scene.other_side().is_ok_and(|other| other.is_reference()));
        let must_hold = workspace.is_holding_light || is_reference || self.canvas.inspector.findings.is_charting;
        let is_moving = scene.animation.playing && scene.is_animated() && !must_hold && on_path.is_none();
        if is_moving && !self.canvas.main.stage.has_gaps {
            scene.animation.time += elapsed_s.min(LONGEST_STEP_S) as f32;
        }
        scene.camera = on_path.unwrap_or(scene.camera.clone());
        let always = is_recording || workspace.timing.keeps_drawing;

        let pixels = vec2(self.viewport.width(), self.viewport.height()) * context.pixels_per_point();
        let largest = UVec2::splat(self.canvas.main.renderer.gpu().largest_side());
        self.full_size = pixels.round().as_uvec2().clamp(UVec2::ONE, largest);
        self.scale =
            if self.workspace.is_dragging && !is_recording && !is_inspecting { self.scale_for_dragging() } else { 1.0 };
        let size = (self.full_size.as_vec2() * self.scale).round().as_uvec2().max(UVec2::ONE);
        let problems = self.canvas.main.stage.problems.clone();
        // A result that comes in now is only shown by the next frame.
        let was_busy = self.canvas.inspector.is_busy();
        let demand = Demand { size, always, is_timed: is_recording, patience_ms: self.patience_ms(context) };
        let drawn = self.canvas.update(context, &self.workspace, demand);
        if let Ok(Some((start_s, drawn))) = drawn
            && let Some(setup) = is_recording.then(|| self.setup(size))
            && let Some(take) = &mut self.take
        {
            take.note_frame(start_s, drawn.is_steady, setup);
        }
        if self.report_late(drawn.map(drop)) || self.canvas.main.stage.problems != problems {
            context.request_repaint();
        }

        let has_gaps = self.canvas.main.stage.has_gaps;
        if self.canvas.is_drawing() {
            // Painting the panels would only slow the frame down, and its end brings a step anyway.
            context.request_repaint_after_secs(LONG_FRAME_MS as f32 / 2e3);
        } else if self.canvas.log.has_open_frames() || self.scale < 1.0 || ((is_moving || always) && !has_gaps) {
            context.request_repaint();
        } else if !self.canvas.main.is_settled()
            || self.errands.is_busy()
            || was_busy
            || self.canvas.inspector.is_busy()
        {
            context.request_repaint_after_secs(0.04);
        }
    }

    /// Cutting a frame finely slows it down, so that is kept for when the user is doing something beside the picture.
    fn patience_ms(&self, context: &egui::Context) -> f64 {
        let is_active = context.input(|input| input.pointer.time_since_last_movement() < 2.0);
        if is_active && !self.workspace.is_dragging { 40.0 } else { 200.0 }
    }

    /// Chosen once as a drag begins: cost goes with the square of the scale.
    fn scale_for_dragging(&self) -> f32 {
        let frame_ms = self.canvas.main.expected_ms(self.full_size);
        if self.scale == 1.0 && self.canvas.main.renderer.gpu().is_software() && frame_ms > 1.5 * DRAG_FRAME_MS {
            return ((DRAG_FRAME_MS / frame_ms).sqrt() as f32).max(0.2);
        }
        self.scale
    }
}
