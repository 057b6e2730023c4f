//! One step of the application: lay out the panels, run their actions, and draw the picture. It needs no window.

use std::path::PathBuf;
use std::time::Duration;

use egui::{Rect, Ui};
use glam::UVec2;
use web_time::Instant;

use super::activity::Activity;
use super::canvas::Canvas;
use super::file_tasks::FileTasks;
use super::pace::{Pace, advance_time};
use super::recording::Recording;
use super::remembered::Remembered;
use super::scene_watch::SceneWatch;
use super::screenshots::{Screenshots, WindowShot};
use crate::background::{run_local_tasks, take_news};
use crate::document::{DocumentId, Recovery};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::library::{DecodedAssets, Severity};
use crate::measure::{FrameTime, Setup};
use crate::platform::{CAN_WAIT_FOR_DEVICE, browse, return_free_memory};
use crate::scene::{CompareMode, SceneFile};
use crate::ui::{Panels, sides_of};
use crate::workspace::{Action, Closing, Recorded, Status, Workspace};

/// A frame that takes longer than this shows its progress.
const LONG_FRAME_MS: f64 = 700.0;

/// How long the event loop feeds the device before it checks for input. With a software driver, repainting competes
/// with the picture for the cores, so its turn is long enough for a whole reduced frame during a drag.
const TURN: Duration = Duration::from_millis(8);
const TURN_IN_SOFTWARE: Duration = Duration::from_millis(60);
/// The longest wait for the device within a turn, so that finished tasks are noticed promptly.
const LONGEST_POLL: Duration = Duration::from_millis(2);

/// The window counts as hidden if the desktop delays a frame by this much more than its cost.
const HIDDEN_AFTER_MS: f64 = 400.0;

pub struct Session {
    pub workspace: Workspace,
    pub panels: Panels,
    pub canvas: Canvas,
    pub file_tasks: FileTasks,
    /// A setup with only the adapter filled in.
    adapter: Setup,
    pub recording: Option<Recording>,
    pub can_skip_vsync: bool,
    pub takes_drops: bool,
    /// Since when the picture or the probe has been waiting for a pipeline.
    compiling_since: Option<Instant>,
    /// Whether anything was compiled or loaded since free memory was last returned to the system.
    has_made_garbage: bool,
    /// The document that the picture is of.
    drawn: DocumentId,
    pace: Pace,
    scene_watch: SceneWatch,
    pub screenshots: Screenshots,
    /// The activity at the end of the last step.
    activity: Activity,
    /// Whether a task has finished since the last step.
    has_news: bool,
    /// Where the picture goes, in points. Side by side, two pictures share it.
    pub viewport: Rect,
}

impl Session {
    pub fn new(gpu: Gpu, decoded: DecodedAssets, scene: SceneFile, name: PathBuf) -> Self {
        Self::from_remains(gpu, Workspace::new(scene, name), FileTasks::new(decoded))
    }

    pub fn from_remains(gpu: Gpu, mut workspace: Workspace, file_tasks: FileTasks) -> Self {
        gpu.fallback_warning().into_iter().for_each(|warning| workspace.say(Severity::Error, warning));
        Self {
            drawn: workspace.document.id,
            workspace,
            panels: Panels::default(),
            adapter: gpu.setup(),
            canvas: Canvas::new(&gpu, file_tasks.decoded.clone()),
            file_tasks,
            recording: None,
            can_skip_vsync: true,
            takes_drops: true,
            compiling_since: None,
            has_made_garbage: false,
            pace: Pace::default(),
            scene_watch: SceneWatch::default(),
            screenshots: Screenshots::default(),
            activity: Activity::Idle,
            has_news: false,
            viewport: Rect::ZERO,
        }
    }

    pub fn step(&mut self, ui: &mut Ui) {
        let (elapsed_s, complete) = self.canvas.begin_step();
        self.record(complete);
        let has_tidied = self.tidy_memory();
        self.take_files(ui);
        self.collect(ui.ctx());

        let status = Status {
            assets: &self.canvas.main.assets,
            prepared: (!self.canvas.main.assets.is_incomplete).then_some(&self.canvas.main.scene),
            frames: &self.canvas.log,
            adapter: &self.adapter.adapter,
            has_timer: self.canvas.main.renderer.has_timer(),
            can_skip_vsync: self.can_skip_vsync,
            takes_drops: self.takes_drops,
            recent: &self.file_tasks.recent.paths,
            lesson_folders: &self.file_tasks.lessons.folders,
            compiling_s: self.compiling_since.map(|since| since.elapsed().as_secs_f64()),
            recorded: self.recording.as_ref().map_or(Recorded::Nothing, Recording::progress),
            drawing: self
                .canvas
                .progress()
                .filter(|(spent_ms, _)| *spent_ms > LONG_FRAME_MS && self.canvas.main.renderer.refined_samples() == 0)
                .map(|(_, share)| share),
            size: self.canvas.picture().map_or(UVec2::ZERO, |picture| picture.size()),
            findings: &self.canvas.inspector.findings,
            pane: &self.canvas.pane.findings,
            survey: &self.canvas.survey.findings,
            code: [Some(&self.canvas.main), self.canvas.inspector.other.as_ref()]
                .map(|side| Some(&side?.renderer.code)),
            refined_samples: self.canvas.main.renderer.refined_samples(),
            is_reduced: self.pace.is_reduced(),
            is_opening: self.file_tasks.is_opening(),
            is_writing: self.file_tasks.is_writing(),
            baking: self.file_tasks.bake().map(|(_, progress)| progress.state()),
            shows_rough_bake: self.canvas.rough_bake.is_some(),
        };
        self.viewport = self.panels.show(ui, &mut self.workspace, &status);
        if self.recording.is_some() {
            // These draw the scene again, which would slow the frames that are being recorded.
            let wishes = &mut self.workspace.wishes;
            (wishes.pixel, wishes.texel, wishes.pointer, wishes.needs, wishes.explained) = Default::default();
        }
        if let Some(aspect) = self.panels.aspect_for_models() {
            self.file_tasks.aspect = aspect;
        }
        for action in std::mem::take(&mut self.workspace.actions) {
            let done = self.act(action);
            self.workspace.report(done);
            ui.ctx().request_repaint();
        }
        if std::mem::replace(&mut self.drawn, self.workspace.document.id) != self.drawn {
            self.canvas.start_document();
            self.stop_recording();
        }
        self.draw(ui.ctx(), elapsed_s);
        if has_tidied {
            self.canvas.log.distrust_unended();
        }
    }

    /// Offers to restore what earlier windows left unsaved, and starts keeping recovery copies.
    pub fn start_recovery(&mut self, mut recovery: Recovery) {
        let errors;
        (self.workspace.recovered, errors) = recovery.find_left();
        errors.into_iter().for_each(|error| self.workspace.say(Severity::Error, error));
        self.file_tasks.recovery = recovery;
    }

    /// Restores the layouts and the course's progress, and starts storing them.
    pub fn start_remembering(&mut self, mut remembered: Remembered) {
        remembered.restore(&mut self.panels).into_iter().for_each(|error| self.workspace.say(Severity::Warning, error));
        self.file_tasks.remembered = remembered;
    }

    /// Stores the recovery copies, the layouts and the course's progress.
    /// Returns whether there is a failure to show. Does nothing during a recording, whose times it would disturb.
    pub fn store_state(&mut self) -> bool {
        if self.recording.is_some() {
            return false;
        }
        let kept = self.file_tasks.recovery.keep(self.workspace.unsaved_documents());
        let kept = kept.and(self.file_tasks.remembered.keep(&mut self.panels));
        kept.map_err(|error| self.workspace.say(Severity::Warning, error)).is_err()
    }

    /// Closes, unless work would be lost.
    pub fn request_close(&mut self) {
        if self.file_tasks.is_writing() {
            self.workspace.closing = Closing::AskingAboutWriting;
        } else {
            self.workspace.close_unless_unsaved();
        }
    }

    pub fn is_closed(&self) -> bool {
        self.workspace.closing == Closing::Closed
    }

    fn take_files(&mut self, ui: &Ui) {
        let dropped: Vec<PathBuf> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        self.file_tasks.take_dropped(dropped, Vec::new());
        let text_of =
            |event: &egui::Event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None };
        let pasted = ui.input(|input| input.events.iter().find_map(text_of));
        if let Some(text) = pasted.filter(|_| !ui.ctx().text_edit_focused() && self.workspace.prompt.is_none()) {
            self.file_tasks.take_pasted(&text, &mut self.workspace);
        }
    }

    /// Collects the results of finished tasks.
    fn collect(&mut self, context: &egui::Context) {
        take_news();
        self.has_news = false;
        self.file_tasks.deliver(&mut self.workspace);
        self.workspace.report(self.canvas.collect(context));
        self.canvas.inspector.news.drain(..).for_each(|text| self.workspace.say(Severity::Note, text));
        self.screenshots.collect(&self.file_tasks, &mut self.workspace);
        let saving = &mut self.canvas.pane.saving;
        saving.asked = self.file_tasks.texture_to_save.take().or(saving.asked.take());
        if let Some((level, path)) = self.workspace.report(saving.take()).flatten() {
            self.file_tasks.write_texture(level, &path, &self.workspace);
        }
    }

    /// Feeds the device and runs the local tasks for one turn between steps. Returns whether a step is due.
    pub fn advance(&mut self) -> Result<bool> {
        let (gpu, begun) = (self.canvas.main.renderer.gpu().clone(), Instant::now());
        let turn = if gpu.is_software() { TURN_IN_SOFTWARE } else { TURN };
        let was_drawing = self.canvas.is_drawing();
        loop {
            self.has_news |= self.workspace.report(self.canvas.carry_on()).is_none();
            run_local_tasks();
            self.has_news |= take_news();
            // The end of a frame or of compiling triggers a step anyway, and an earlier repaint would delay it.
            let is_due = !self.canvas.is_drawing() && (was_drawing || (self.has_news && !self.canvas.is_compiling()));
            if is_due || !self.awaits_device() || !CAN_WAIT_FOR_DEVICE || begun.elapsed() > turn {
                self.has_news &= !is_due;
                return Ok(is_due);
            }
            gpu.poll(Some(LONGEST_POLL))?;
        }
    }

    pub fn awaits_device(&self) -> bool {
        self.canvas.is_drawing() || self.canvas.main.renderer.gpu().is_awaited()
    }

    /// The activity of the picture, the file tasks and the screenshots together.
    pub fn work(&self) -> Activity {
        self.canvas.activity().max(self.file_tasks.activity()).max(self.screenshots.activity())
    }

    /// Drops the current frame's time and ends any recording, since a hidden window's frame times are meaningless.
    pub fn note_hidden(&mut self) {
        self.canvas.log.forget_unended();
        if self.recording.is_some() {
            self.stop_recording();
            self.workspace.say(Severity::Error, "The recording has ended, since the window was hidden.");
        }
    }

    /// Whether a wait for the desktop is more than the frame's own cost explains.
    pub fn is_too_long_a_wait(&self, wait: Duration) -> bool {
        wait.as_secs_f64() * 1e3 > HIDDEN_AFTER_MS + self.canvas.expected_ms(self.pace.full_size)
    }

    /// Drops the device, and returns the state that does not depend on it.
    pub fn into_remains(mut self) -> (Workspace, FileTasks) {
        self.stop_recording();
        self.file_tasks.lessons.read(None);
        // This cancels the compiles that have not begun, which hold the device too.
        self.canvas.main.renderer.forget_pipelines();
        (self.workspace, self.file_tasks)
    }

    /// Returns whether a file has changed on disk. That clears old errors; any that still apply are reported again.
    pub fn notice_changed_files(&mut self) -> bool {
        let has_changed = self.canvas.notice_changed_files();
        self.workspace.messages.retain(|message| !has_changed || message.severity != Severity::Error);
        self.scene_watch.follow(&mut self.workspace) || has_changed
    }

    /// Reports an error that came after the panels were laid out. Returns whether showing it needs a repaint.
    pub fn report_late(&mut self, result: Result<()>) -> bool {
        let known = self.workspace.messages.len();
        self.workspace.report(result);
        self.workspace.messages.len() > known
    }

    fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Choose(task) => self.file_tasks.choose(task, &mut self.workspace),
            Action::Run(task, path) => self.file_tasks.run(task, path, &mut self.workspace)?,
            Action::Reopen(path, reading) => self.file_tasks.reopen(&path, reading, &mut self.workspace),
            Action::ForgetRecovered => {
                self.file_tasks.recovery.keep(self.workspace.unsaved_documents())?;
                self.file_tasks.recovery.forget_offered();
            }
            Action::ReadLessons => self.file_tasks.lessons.read(Some(self.canvas.offscreen())),
            Action::RemoveLessons(folder) => {
                self.file_tasks.lessons.remove(&folder);
                self.workspace.actions.push(Action::ReadLessons);
            }
            Action::Browse(url) => {
                browse(&url).map_err(|error| Error::new(&url, format!("no browser could be started: {error}")))?
            }
            Action::CancelBake => self.file_tasks.bake().iter().for_each(|(_, progress)| progress.cancel()),
            Action::StopStudy => self.canvas.inspector.stop_study(),
            Action::Study(study) => {
                let size = self.canvas.picture().map_or(UVec2::ONE, |picture| picture.size());
                self.canvas.inspector.start_study(self.canvas.offscreen(), study, size);
            }
            Action::Screenshot if self.workspace.document.compare.mode == CompareMode::Off => {
                self.screenshots.save(self.canvas.read_picture()?)
            }
            Action::Screenshot => self.screenshots.of_window = WindowShot::AfterNextStep,
            Action::ToggleRecording if self.recording.is_some() => self.stop_recording(),
            Action::ToggleRecording => {
                let setup = Setup { size: self.pace.full_size.into(), ..self.adapter.clone() };
                self.recording =
                    Some(Recording::start(&self.file_tasks.fresh_path("frames", "csv"), setup, &self.workspace)?);
                self.workspace.timing.summary = None;
            }
        }
        Ok(())
    }

    fn record(&mut self, frames: Vec<FrameTime>) {
        let Some(recording) = &mut self.recording else { return };
        let written = frames.into_iter().try_for_each(|frame| recording.add(frame));
        if recording.is_complete() | self.workspace.report(written).is_none() {
            self.stop_recording();
        }
    }

    pub fn stop_recording(&mut self) {
        let finished = self.recording.take().map(|recording| recording.finish(&mut self.workspace));
        self.workspace.report(finished.unwrap_or(Ok(())));
    }

    /// Returns free memory to the system once the picture is idle. True if it did, which slows this step's frame.
    fn tidy_memory(&mut self) -> bool {
        self.has_made_garbage |= self.canvas.awaits_pipelines() || !self.canvas.main.assets.awaited.is_empty();
        let is_due = self.has_made_garbage && self.canvas.activity() == Activity::Idle && self.recording.is_none();
        if is_due {
            return_free_memory();
            self.has_made_garbage = false;
        }
        is_due
    }

    fn draw(&mut self, context: &egui::Context, elapsed_s: f64) {
        let is_on_path =
            self.recording.as_mut().is_some_and(|recording| recording.steer(&mut self.workspace.document.scene.camera));
        let is_moving = !is_on_path && advance_time(&mut self.workspace, &self.canvas, elapsed_s);
        let [own, _] = sides_of(self.viewport, self.workspace.document.compare.mode);
        let demand = self.pace.demand(context, own, &self.workspace, &self.canvas, self.recording.is_some());
        self.canvas.rough_bake =
            self.file_tasks.bake().and_then(|(baking, _)| baking.rough_for(&self.workspace.document.drawn()));
        let problems = self.canvas.main.assets.problems.clone();

        let drawn =
            self.workspace.other_side().and_then(|other| self.canvas.update(context, &self.workspace, other, demand));
        if let (Ok(Some((start_s, drawn))), Some(recording)) = (&drawn, &mut self.recording) {
            recording.note_frame(*start_s, drawn.is_steady, demand.size, &self.workspace);
        }
        if self.report_late(drawn.map(drop)) || self.canvas.main.assets.problems != problems {
            context.request_repaint();
        }

        if self.canvas.main.is_settled() && !self.canvas.awaits_pipelines() {
            for note in self.canvas.main.renderer.gpu().options.shaders.take_unrun_edits() {
                self.workspace.say(Severity::Note, note);
                context.request_repaint();
            }
        }
        self.compiling_since =
            self.canvas.awaits_pipelines().then(|| self.compiling_since.unwrap_or_else(Instant::now));

        let goes_on = (is_moving || demand.always || self.pace.is_reduced()) && !self.canvas.main.is_waiting();
        let activity = self.work().max(Activity::Animating.when(goes_on || self.canvas.log.has_open_frames()));
        context.request_repaint_after(activity.repaint_delay(std::mem::replace(&mut self.activity, activity)));
    }
}
