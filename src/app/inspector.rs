//! The work behind comparing and probing: the other side's picture, their error, the probe and the studies.

use std::sync::Arc;
use std::task::Poll;

use egui::{Context, TextureHandle};
use glam::{UVec2, Vec2};

use super::activity::Activity;
use super::explainer::Explainer;
use super::live_picture::{Demand, LivePicture};
use super::marking::Marking;
use super::measurement::{Measured, Measurement};
use super::pointer::PointerReads;
use crate::asset::Image;
use crate::background::{Latest, Task};
use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::Library;
use crate::measure::{Clock, Score};
use crate::render::{Mix, Offscreen, Picture, Probed, error_between, patch_picture};
use crate::scene::{CompareMode, Scene};
use crate::ui::color_image;
use crate::workspace::{Explaining, Findings, HeatMap, Loupe, Pointer, Probing, SidesError, Study, Workspace};

/// A composite's cache key: the versions of the two sides, and how they are mixed, unless they are side by side.
type Mixed = ([u64; 2], Option<Mix>);
/// The probe's cache key: the picture's version, the composite's key, and the probed position.
type ProbeKey = (u64, Option<Mixed>, Vec2);

#[derive(Default)]
enum Scoring {
    #[default]
    Done,
    /// Scoring starts once both sides have settled.
    Due,
    /// The task gives the score, the error map and the worst patch.
    Running(Task<(Score, [Image; 2])>),
}

#[derive(Default)]
pub struct Inspector {
    pub other: Option<LivePicture>,
    /// The two sides as one picture, while comparing.
    pub composite: Option<Picture>,
    pub findings: Findings,
    /// What a finished study has to tell the user.
    pub news: Vec<String>,
    mixed: Option<Mixed>,
    scoring: Scoring,
    /// Whether both sides are being redrawn continuously, to time them.
    is_timing: bool,
    loupe: Latest<ProbeKey, Loupe>,
    probe: Latest<ProbeKey, Option<Probed>>,
    pointer: PointerReads,
    explainer: Explainer,
    pub marking: Marking,
    study: Option<Measurement>,
}

fn texture(context: &Context, image: Image) -> TextureHandle {
    context.load_texture("error", color_image(image), egui::TextureOptions::NEAREST)
}

fn heat_map(context: &Context, image: Image) -> HeatMap {
    let pixels = Arc::new(color_image(image));
    HeatMap { texture: context.load_texture("heat map", pixels.clone(), egui::TextureOptions::NEAREST), pixels }
}

impl Inspector {
    pub fn activity(&self, main: &LivePicture) -> Activity {
        let other = self.other.as_ref().map_or(Activity::Idle, LivePicture::activity);
        let scoring = match self.scoring {
            Scoring::Done => Activity::Idle,
            Scoring::Due => Activity::Animating.when(main.is_settled() && other == Activity::Idle),
            Scoring::Running(_) => Activity::Waiting,
        };
        let reading = Activity::Waiting.when(
            self.explainer.latest.is_busy()
                || self.marking.is_busy()
                || self.pointer.is_busy()
                || self.loupe.is_busy()
                || self.probe.is_busy(),
        );
        let working = Activity::Working.when(
            self.study.is_some()
                || self.probe.is_held_up()
                || self.pointer.is_held_up()
                || self.explainer.latest.is_held_up(),
        );
        other.max(scoring).max(reading).max(working).max(Activity::Animating.when(self.is_timing))
    }

    pub fn awaits_pipelines(&self) -> bool {
        self.probe.is_held_up() || self.other.as_ref().is_some_and(LivePicture::awaits_pipelines)
    }

    /// Collects the results of finished tasks into `findings`.
    pub fn collect(&mut self, context: &Context, main: &LivePicture) -> Result<()> {
        let findings = &mut self.findings;
        if let Scoring::Running(task) = &self.scoring
            && let Some(scored) = task.take()
        {
            self.scoring = Scoring::Done;
            let (score, [map, patch]) = scored?;
            findings.error = Some(SidesError { score, map: heat_map(context, map), patch: texture(context, patch) });
        }
        self.pointer.collect(context, findings)?;
        self.explainer.collect(main, &mut findings.explained)?;
        self.marking.collect(context, &mut findings.marked)?;
        self.loupe.deliver(&mut findings.loupe)?;
        if let Some(probed) = self.probe.take()? {
            findings.probing = probed.map_or(Probing::Missed, |probed| Probing::Found(Box::new(probed)));
        }
        if let Some(points) = self.study.as_ref().and_then(|study| study.chart.take()) {
            findings.chart = points;
        }
        let finished = self.study.take_if(|study| study.task.is_finished());
        findings.study = self.study.as_ref().map(|study| study.task.progress().state());
        findings.is_charting &= self.study.is_some();
        match finished.and_then(|study| study.task.take()).transpose()? {
            Some(Measured::Advice(advice)) => findings.advice = Some(advice),
            Some(Measured::Optimized(optimized)) => findings.optimized = Some(optimized),
            Some(Measured::Checked(checked)) => findings.checked = Some(checked),
            Some(Measured::Figure(notes)) => self.news = notes,
            Some(Measured::Mended(mended)) => findings.mended = Some(mended),
            Some(Measured::Shimmer(shimmer, map)) => findings.shimmer = Some((shimmer, heat_map(context, map))),
            Some(Measured::Chart) | None => {}
        }
        Ok(())
    }

    /// Updates the sides' costs, and returns whether to draw both again to time them. A change to either side restarts
    /// both timings, so that their frames always alternate under the same load.
    pub fn keep_timing(
        &mut self,
        main: &mut LivePicture,
        scene: &Scene,
        other_scene: Option<&Scene>,
        size: UVec2,
    ) -> bool {
        let (Some(other), Some(other_scene)) = (&mut self.other, other_scene) else {
            main.restart_timing(scene, size);
            self.findings.costs = [None; 2];
            self.is_timing = false;
            return false;
        };
        other.finished_times();
        if !(main.has_size(size) && main.has_scene(scene) && other.has_scene(other_scene)) {
            main.restart_timing(scene, size);
            other.restart_timing(other_scene, size);
        }
        let clock = Clock::common_to([&main.timings, &other.timings]);
        self.findings.costs = [main.timings.cost(clock), other.timings.cost(clock)];
        self.is_timing = !main.is_waiting() && !other.is_waiting() && (main.wants_timing() || other.wants_timing());
        self.is_timing
    }

    /// Begins the other side's frame, if there is a comparison.
    pub fn update_other(
        &mut self,
        scene: Option<Scene>,
        gpu: &Gpu,
        library: &mut Library,
        demand: Demand,
    ) -> Result<()> {
        let Some(scene) = scene else {
            (self.other, self.composite, self.mixed, self.scoring, self.findings.error) = Default::default();
            return Ok(());
        };
        self.other.get_or_insert_with(|| LivePicture::new(gpu.clone())).update(library, &scene, demand).map(drop)
    }

    /// Compares and probes the sides' pictures, which must both be finished.
    pub fn examine(&mut self, workspace: &Workspace, main: &mut LivePicture) -> Result<()> {
        let Some(picture) = main.picture.clone() else { return Ok(()) };
        self.compare(workspace, main, &picture)?;
        self.findings.converging =
            [Some(&*main), self.other.as_ref()].into_iter().flatten().find_map(|side| side.renderer.samples_so_far());
        self.probe(workspace, main, &picture)
    }

    /// Probes the pixel that the lesson explains. Returns whether that used the GPU.
    pub fn explain(&mut self, wish: Option<Explaining>, main: &mut LivePicture) -> Result<bool> {
        self.explainer.request(wish, main, &mut self.findings.explained)
    }

    /// Reads what lies under the pointer. Returns whether that used the GPU.
    pub fn follow_pointer(&mut self, pointer: Option<Pointer>, main: &mut LivePicture) -> Result<bool> {
        let side = self.other.as_mut().filter(|_| pointer.is_some_and(|pointer| pointer.is_other)).unwrap_or(main);
        let Some((pointer, shown)) = pointer.zip(self.composite.clone().or(side.picture.clone())) else {
            (self.pointer, self.findings.magnified, self.findings.under_pointer) = Default::default();
            return Ok(false);
        };
        self.pointer.request(pointer, &shown, side, &mut self.findings)
    }

    fn probe(&mut self, workspace: &Workspace, main: &mut LivePicture, picture: &Picture) -> Result<()> {
        let probe = &workspace.document.probe;
        if !(probe.enabled && main.scene.instruments.probe) {
            (self.loupe, self.probe, self.findings.loupe, self.findings.probing) = Default::default();
            return Ok(());
        }
        if main.is_waiting() {
            return Ok(());
        }
        let (key, pixel) = ((main.version, self.mixed, probe.at), probe.pixel(picture.size()));
        self.loupe.request(key, |_| {
            let (corner, size) = Loupe::region(pixel, Loupe::PIXELS, picture.size());
            let pixels = self.composite.as_ref().unwrap_or(picture).read_region(main.renderer.gpu(), corner, size);
            Ok(Some(pixels.map(move |pixels| Loupe { pixels, middle: pixel - corner }).into_task()))
        })?;
        let side = self.other.as_mut().filter(|_| workspace.shows_other_at(probe.at.x)).unwrap_or(main);
        if side.is_waiting() {
            // The other side's own frame comes first.
            self.probe = Latest::default();
        } else {
            self.probe.request(key, |_| {
                match side.renderer.probe(&side.scene, &side.assets, picture.size(), pixel)? {
                    Poll::Ready(notes) => Ok(Some(notes.into_task())),
                    Poll::Pending => Ok(None),
                }
            })?;
        }
        if side.is_waiting() || self.probe.is_held_up() {
            self.findings.probing = Probing::Pending;
        }
        Ok(())
    }

    fn compare(&mut self, workspace: &Workspace, main: &LivePicture, picture: &Picture) -> Result<()> {
        let second = self.other.as_ref().and_then(|other| other.picture.clone());
        let Some((other, second)) = self.other.as_mut().zip(second.filter(|second| second.size() == picture.size()))
        else {
            self.scoring = Scoring::Done;
            return Ok(());
        };
        let compare = &workspace.document.compare;
        let mix = match compare.mode {
            CompareMode::Difference | CompareMode::Error => Some(Mix::Difference),
            CompareMode::Flip => Some(Mix::Split(f32::from(!workspace.is_flipped))),
            CompareMode::Off | CompareMode::Split => Some(Mix::Split(compare.split)),
            CompareMode::SideBySide => None,
        };
        let versions = [main.version, other.version];
        let before = self.mixed.replace((versions, mix));
        if before != self.mixed {
            let mixed = mix.map(|mix| other.renderer.mix([picture, &second], mix, self.composite.as_ref()));
            self.composite = mixed.transpose()?;
        }
        if before.is_none_or(|(mixed, _)| mixed != versions) {
            (self.findings.error, self.scoring) = (None, Scoring::Due);
        } else if matches!(self.scoring, Scoring::Due) && main.is_settled() && other.is_settled() {
            let pair = picture.read(main.renderer.gpu()).zip(second.read(main.renderer.gpu()));
            self.scoring = Scoring::Running(pair.then_on_thread("the error", |(own, other)| {
                let (score, map) = error_between(&own, &other);
                (score, [map, patch_picture([&own, &other], score.patch)])
            }));
        }
        Ok(())
    }

    /// The other side's picture, if it is shown beside the scene's own.
    pub fn beside(&self) -> Option<&Picture> {
        self.other.as_ref().filter(|_| matches!(self.mixed, Some((_, None))))?.picture.as_ref()
    }

    /// Drops the pictures of the last document's comparison.
    pub fn start_document(&mut self) {
        (self.composite, self.mixed, self.findings.error, self.explainer, self.findings.explained) = Default::default();
        if let Some(other) = &mut self.other {
            other.picture = None;
            other.mark_stale();
        }
    }

    pub fn start_study(&mut self, offscreen: Offscreen, study: Study, size: UVec2) {
        self.findings.is_charting = matches!(study, Study::Chart { .. });
        match study {
            Study::Chart { .. } => self.findings.chart.clear(),
            Study::Advice { .. } => self.findings.advice = None,
            Study::Optimize { .. } => self.findings.optimized = None,
            Study::Check { .. } => self.findings.checked = None,
            Study::Figure { .. } => {}
            Study::Mend { .. } => self.findings.mended = None,
            Study::Shimmer { .. } => self.findings.shimmer = None,
        }
        self.study = Some(Measurement::start(offscreen, study, size));
    }

    pub fn is_studying(&self) -> bool {
        self.study.is_some()
    }

    pub fn stop_study(&mut self) {
        self.study = None;
    }
}
