//! Keeps the picture up to date with the scene, and times its frames.

use web_time::Instant;

use super::activity::Activity;
use super::inspector::Inspector;
use super::live_picture::{Demand, Drawn, LivePicture};
use super::pane::PaneWork;
use super::survey::Survey;
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::files::Stamp;
use crate::gpu::{Draw, Gpu, ReadBack};
use crate::library::{DecodedAssets, Library};
use crate::measure::{FrameLog, FrameTime};
use crate::render::{Offscreen, Picture};
use crate::scene::Scene;
use crate::workspace::Workspace;

/// How often a still scene is drawn again to get it a frame time.
const MOST_RETIMINGS: u32 = 10;
/// A still scene is timed over up to this many frames, if they fit in this time. One frame alone may be an outlier.
const STILL_FRAMES: usize = 5;
const STILL_TIMING_MS: f64 = 400.0;

pub struct Canvas {
    pub library: Library,
    pub main: LivePicture,
    pub inspector: Inspector,
    pub pane: PaneWork,
    pub survey: Survey,
    pub log: FrameLog,
    /// Drawn in place of the workspace's scene while its light maps are being baked.
    pub rough_bake: Option<Scene>,
    /// Whether the last update left a frame in progress, which the inspector has yet to examine.
    was_left_unfinished: bool,
    /// The version of the picture that was last drawn again for its time, and how often.
    retimed: (u64, u32),
    shader_folders: Vec<Stamp>,
    /// The draws that copy the pictures to the window, with their sizes. The last good ones are kept, to survive a
    /// broken shader.
    pub presentations: Vec<(Draw, glam::UVec2)>,
    /// While the picture is still that of the last document: its version.
    outdated: Option<u64>,
    clock: Instant,
    step_start_s: f64,
}

impl Canvas {
    pub fn new(gpu: &Gpu, decoded: DecodedAssets) -> Self {
        let gpu = gpu.for_window();
        Self {
            shader_folders: shader_stamps(&gpu),
            presentations: Vec::new(),
            outdated: None,
            library: Library::new(gpu.clone(), decoded),
            pane: PaneWork::new(gpu.clone()),
            main: LivePicture::new(gpu),
            inspector: Inspector::default(),
            survey: Survey::default(),
            log: FrameLog::default(),
            rough_bake: None,
            was_left_unfinished: false,
            retimed: (0, 0),
            clock: Instant::now(),
            step_start_s: 0.0,
        }
    }

    /// A second renderer on the same device, which shares the assets that are already loaded.
    pub fn offscreen(&self) -> Offscreen {
        Offscreen::beside(&self.library, self.main.renderer.gpu())
    }

    /// Starts a step of the window. Returns the seconds since the last, and the frames whose times are now complete.
    pub fn begin_step(&mut self) -> (f64, Vec<FrameTime>) {
        let now_s = self.clock.elapsed().as_secs_f64();
        let elapsed = now_s - std::mem::replace(&mut self.step_start_s, now_s);
        self.outdated.take_if(|version| self.main.version > *version && self.main.progress().is_none());
        let complete =
            if self.is_drawing() { Vec::new() } else { self.log.advance(now_s, &self.main.finished_times()) };
        (elapsed, complete)
    }

    fn sides(&mut self) -> impl Iterator<Item = &mut LivePicture> {
        [Some(&mut self.main), self.inspector.other.as_mut()].into_iter().flatten()
    }

    fn pipelines_compiled(&mut self) -> u64 {
        self.sides().map(|side| side.renderer.pipelines_compiled()).sum()
    }

    /// The milliseconds spent on the frame in progress, and the fraction of it that is done.
    pub fn progress(&self) -> Option<(f64, f32)> {
        self.main.progress().or_else(|| self.inspector.other.as_ref()?.progress())
    }

    pub fn is_drawing(&self) -> bool {
        self.progress().is_some()
    }

    /// The estimated cost of one frame of both sides, from their last frames.
    pub fn expected_ms(&self, size: glam::UVec2) -> f64 {
        self.main.expected_ms(size) + self.inspector.other.as_ref().map_or(0.0, |other| other.expected_ms(size))
    }

    pub fn activity(&self) -> Activity {
        let retiming = Activity::Animating.when(self.wants_retiming());
        self.main
            .activity()
            .max(self.inspector.activity(&self.main))
            .max(self.pane.activity())
            .max(self.survey.activity())
            .max(retiming)
    }

    /// Whether the scene has too few frames with a time. Other work may have spoiled those that it had.
    fn lacks_time(&self) -> bool {
        let may_try = self.retimed.0 != self.main.version || self.retimed.1 < MOST_RETIMINGS;
        let frame_ms = self.main.picture.as_ref().map_or(0.0, |picture| self.main.expected_ms(picture.size()));
        self.log.count_current() < ((STILL_TIMING_MS / frame_ms) as usize).clamp(1, STILL_FRAMES)
            && may_try
            && !self.main.scene.is_reference()
    }

    fn wants_retiming(&self) -> bool {
        let is_quiet =
            self.pane.activity().max(self.survey.activity()) == Activity::Idle && !self.inspector.is_studying();
        self.lacks_time() && is_quiet && self.main.is_current()
    }

    /// Collects the results of the inspector's and the pane's tasks.
    pub fn collect(&mut self, context: &egui::Context) -> Result<()> {
        self.inspector.collect(context, &self.main).and(self.pane.collect()).and(self.survey.collect(context))
    }

    /// Whether a pipeline is being compiled on another thread.
    pub fn is_compiling(&self) -> bool {
        self.main.renderer.is_compiling() || self.inspector.other.iter().any(|other| other.renderer.is_compiling())
    }

    /// Whether a side or the probe cannot be drawn until a pipeline has been compiled.
    pub fn awaits_pipelines(&self) -> bool {
        self.main.awaits_pipelines() || self.inspector.awaits_pipelines()
    }

    /// Continues a sliced frame. The sides are drawn one after the other, so that each is timed alone.
    pub fn carry_on(&mut self) -> Result<()> {
        let carried = self.sides().find(|side| side.progress().is_some()).map_or(Ok(()), LivePicture::carry_on);
        carried.inspect_err(|_| self.log.forget_unended())
    }

    /// Updates the picture and the inspector's findings. If a new frame began, returns its start time and details.
    pub fn update(
        &mut self,
        context: &egui::Context,
        workspace: &Workspace,
        mut other_scene: Option<Scene>,
        demand: Demand,
    ) -> Result<Option<(f64, Drawn)>> {
        let mut scene = self.rough_bake.clone().unwrap_or_else(|| workspace.document.drawn());
        let is_measuring = demand.always || self.inspector.is_studying();
        for side in other_scene.iter_mut().chain([&mut scene]) {
            side.instruments.probe |= workspace.wishes.explained.is_some();
            side.output.refine &= !is_measuring && workspace.document.why_not_refined().is_none();
        }
        self.inspector.marking.request(workspace.wishes.answer.as_ref(), self.main.renderer.gpu())?;
        // The pane's requests index the texture list that it was shown, so they are served before that changes.
        let has_read_textures = self.pane.update(context, workspace, &self.main)?;
        if has_read_textures {
            self.log.distrust_unended();
        }
        if self.is_drawing() {
            self.abandon_if_outdated(&scene, demand, workspace.is_dragging());
        } else if std::mem::take(&mut self.was_left_unfinished) {
            self.examine(context, workspace)?;
        }
        if self.is_drawing() {
            return Ok(None);
        }
        if !self.main.has_size(demand.size) {
            self.log.forget_recent();
        }
        if !self.main.has_settings(&scene) {
            self.log.note_new_settings();
        }
        let is_retiming = self.wants_retiming() && !has_read_textures;
        if is_retiming {
            let (version, count) = self.retimed;
            self.retimed = (self.main.version, if version == self.main.version { count + 1 } else { 1 });
        }
        let begun = Instant::now();
        let compiled = self.pipelines_compiled();
        let is_timing = self.inspector.keep_timing(&mut self.main, &scene, other_scene.as_ref(), demand.size);
        let demand = Demand { always: demand.always || is_timing || is_retiming, ..demand };
        let drawn = self.main.update(&mut self.library, &scene, demand)?;
        if let Some(Drawn { number, compiles, is_steady }) = drawn {
            let cpu_ms = begun.elapsed().as_secs_f64() * 1e3;
            let frame = FrameTime { start_s: self.step_start_s, cpu_ms, compiles, ..FrameTime::default() };
            self.log.begin(number, frame, is_steady && !has_read_textures);
        }
        let always = workspace.timing.keeps_drawing || is_timing;
        let gpu = self.main.renderer.gpu();
        self.inspector.update_other(other_scene, gpu, &mut self.library, Demand { always, ..demand })?;

        self.was_left_unfinished = self.is_drawing();
        if !self.was_left_unfinished {
            self.examine(context, workspace)?;
        }
        // The probe and the other side may compile pipelines too, which spoils this frame's time.
        if self.pipelines_compiled() != compiled {
            self.log.distrust_unended();
        }
        Ok(drawn.map(|drawn| (self.step_start_s, drawn)))
    }

    /// Lists the textures of a newly finished frame, then compares and probes it.
    fn examine(&mut self, context: &egui::Context, workspace: &Workspace) -> Result<()> {
        if self.pane.list(&self.main) {
            context.request_repaint();
        }
        // The survey takes a core, which a software adapter would miss while a frame is being timed.
        let is_timing = self.lacks_time() || (self.log.has_open_frames() && self.log.recent().is_empty());
        if self.main.is_current() && !is_timing && !workspace.is_dragging() && !self.inspector.is_studying() {
            self.survey.update(&workspace.wishes, &self.main, &self.pane.findings)?;
        }
        let is_explaining = self.inspector.explain(workspace.wishes.explained, &mut self.main)?;
        if self.inspector.follow_pointer(workspace.wishes.pointer, &mut self.main)? || is_explaining {
            self.log.distrust_unended();
        }
        self.inspector.examine(workspace, &mut self.main)
    }

    /// Abandons a slow frame that is out of date. A drag is exempt, since it outdates every frame and none would be
    /// shown. So is a recording, which must not lose its slowest frames.
    fn abandon_if_outdated(&mut self, scene: &Scene, demand: Demand, is_dragging: bool) {
        let was_underway = self.main.progress().is_some();
        let is_dragging = is_dragging && self.main.renderer.refined_samples() == 0;
        if !demand.is_timed && (!self.main.has_size(demand.size) || (!is_dragging && !self.main.has_scene(scene))) {
            self.sides().for_each(LivePicture::abandon_if_long);
        }
        if was_underway && self.main.progress().is_none() {
            self.log.forget_unended();
        }
    }

    pub fn picture(&self) -> Option<&Picture> {
        self.inspector.composite.as_ref().or(self.main.picture.as_ref())
    }

    /// Returns whether an asset or shader file has changed on disk, and if so invalidates what was made from it.
    pub fn notice_changed_files(&mut self) -> bool {
        let has_new_shaders = !self.shader_folders.iter().all(Stamp::is_current);
        if has_new_shaders {
            self.main.renderer.gpu().options.shaders.forget();
            self.pane = PaneWork::new(self.main.renderer.gpu().clone());
            self.shader_folders = shader_stamps(self.main.renderer.gpu());
        }
        let has_changed = self.library.forget_changed_files() || has_new_shaders;
        for side in self.sides().filter(|_| has_changed) {
            side.mark_stale();
            if has_new_shaders {
                side.renderer.forget_pipelines();
            }
        }
        has_changed
    }

    /// Hides the picture until the new document has one, since it would not match the panels.
    pub fn start_document(&mut self) {
        self.outdated = Some(self.main.version);
        self.main.mark_stale();
        self.inspector.start_document();
        self.pane.findings.textures.clear();
        self.survey = Survey::default();
        self.log.forget_recent();
    }

    /// What the window shows: one picture, two side by side, or none yet.
    pub fn shown(&self) -> Vec<Picture> {
        self.picture().into_iter().chain(self.inspector.beside()).filter(|_| self.outdated.is_none()).cloned().collect()
    }

    /// Prepares `presentations` for a window's texture of this format.
    pub fn prepare_presentations(&mut self, format: wgpu::TextureFormat) -> Result<()> {
        let shown = self.shown();
        let each = shown.iter().map(|picture| Ok((self.main.renderer.presentation(picture, format)?, picture.size())));
        self.presentations = each.collect::<Result<_>>()?;
        Ok(())
    }

    pub fn read_picture(&self) -> Result<ReadBack<Image>> {
        let picture = self.picture().ok_or_else(|| Error::new("the screenshot", "nothing has been drawn yet"))?;
        Ok(picture.read(self.main.renderer.gpu()))
    }
}

fn shader_stamps(gpu: &Gpu) -> Vec<Stamp> {
    gpu.options.shaders.folders().iter().map(|folder| Stamp::of(folder)).collect()
}
