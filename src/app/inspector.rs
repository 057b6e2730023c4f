//! The work behind comparing and probing: the other side's picture, their errors, the probe and the chart.

use std::sync::mpsc::{Receiver, channel};
use std::task::Poll;

use glam::UVec2;

use super::live_picture::{Demand, LivePicture};
use super::measurement::{self, News};
use crate::asset::Image;
use crate::background;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::Library;
use crate::measure::{Clock, Score};
use crate::render::{Mix, Picture, error_between, patch_picture};
use crate::scene::{CompareMode, Scene};
use crate::ui::{Findings, Loupe, SidesError, Study, Workspace, color_image};

#[derive(Default)]
pub struct Inspector {
    pub other: Option<LivePicture>,
    /// The two sides as one picture, while comparing.
    pub composite: Option<Picture>,
    pub findings: Findings,
    /// What the composite was made from.
    mixed_versions: [u64; 2],
    mix: Option<Mix>,
    /// The picture's version and the place that were last probed.
    probed: (u64, glam::Vec2),
    is_probe_compiling: bool,
    /// Whether both sides are being drawn again and again, to time them.
    is_timing: bool,
    /// Whether a side has been drawn since the last measuring began.
    is_unmeasured: bool,
    /// It brings the error map and the worst patch too.
    measuring: Option<Receiver<(Score, [Image; 2])>>,
    studying: Option<Receiver<News>>,
}

impl Inspector {
    pub fn is_busy(&self) -> bool {
        self.measuring.is_some()
            || self.studying.is_some()
            || self.is_probe_compiling
            || self.is_timing
            || self.other.as_ref().is_some_and(|other| !other.is_settled() || self.is_unmeasured)
    }

    pub fn awaits_pipelines(&self) -> bool {
        self.is_probe_compiling || self.other.as_ref().is_some_and(|other| other.awaits_pipelines)
    }

    /// Brings the sides' costs up to date, and says whether both are to be drawn once more to time them. A change
    /// to either starts both anew, so that they are always timed by turns under the same load.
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
            self.other = None;
            self.composite = None;
            self.findings.error = None;
            return Ok(());
        };
        self.other.get_or_insert_with(|| LivePicture::new(gpu.clone())).update(library, &scene, demand).map(drop)
    }

    /// Compares and probes the sides' pictures, which must both be finished.
    pub fn examine(&mut self, context: &egui::Context, workspace: &Workspace, main: &mut LivePicture) -> Result<()> {
        self.take_results(context)?;
        let Some(picture) = main.picture.clone() else { return Ok(()) };
        let has_new_composite = self.compare(workspace, main, &picture)?;
        self.findings.converging =
            [Some(&*main), self.other.as_ref()].into_iter().flatten().find_map(|side| side.renderer.samples_so_far());
        self.probe(workspace, main, &picture, has_new_composite)
    }

    fn probe(
        &mut self,
        workspace: &Workspace,
        main: &mut LivePicture,
        picture: &Picture,
        has_new_composite: bool,
    ) -> Result<()> {
        let probe = &workspace.document.probe;
        let was_compiling = std::mem::take(&mut self.is_probe_compiling);
        if !(probe.enabled && main.scene.instruments.probe) {
            self.findings.probed = None;
            self.findings.loupe = None;
            return Ok(());
        }
        let asked = (main.version, probe.at);
        let is_due = has_new_composite || was_compiling || self.findings.loupe.is_none() || self.probed != asked;
        if !is_due || main.is_waiting() {
            return Ok(());
        }
        self.probed = asked;
        let pixel = probe.pixel(picture.size());
        let (corner, size) = Loupe::region(pixel, picture.size());
        let pixels = self.composite.as_ref().unwrap_or(picture).read_region(main.renderer.gpu(), corner, size)?;
        self.findings.loupe = Some(Loupe { pixels, middle: pixel - corner });
        let side = self.other.as_mut().filter(|_| workspace.shows_other_at(probe.at.x)).unwrap_or(main);
        self.findings.probed = None;
        self.findings.is_probing = true;
        // The other side's own frame comes first, and brings a new composite when it is drawn.
        if !side.is_waiting() {
            match side.renderer.probe(&side.scene, &side.assets, picture.size(), pixel)? {
                Poll::Ready(probed) => (self.findings.probed, self.findings.is_probing) = (probed, false),
                Poll::Pending => self.is_probe_compiling = true,
            }
        }
        Ok(())
    }

    /// Returns whether the composite has changed.
    fn compare(&mut self, workspace: &Workspace, main: &LivePicture, picture: &Picture) -> Result<bool> {
        let Some(other) = &mut self.other else { return Ok(false) };
        let compare = &workspace.document.compare;
        let gpu = main.renderer.gpu();
        let Some(second) = other.picture.clone().filter(|second| second.size() == picture.size()) else {
            return Ok(false);
        };

        let mix = match compare.mode {
            CompareMode::Difference | CompareMode::Error => Mix::Difference,
            CompareMode::Flip => Mix::Split(f32::from(!workspace.is_flipped)),
            CompareMode::Off | CompareMode::Split => Mix::Split(compare.split),
        };
        let versions = [main.version, other.version];
        let has_new_sides = self.mixed_versions != versions;
        let has_new_mix = self.mix.replace(mix) != Some(mix);
        if has_new_sides || has_new_mix || self.composite.is_none() {
            self.composite = Some(other.renderer.mix([picture, &second], mix, self.composite.as_ref())?);
        }
        if has_new_sides {
            self.mixed_versions = versions;
            self.findings.error = None;
            self.measuring = None;
            self.is_unmeasured = true;
        } else if self.is_unmeasured && main.is_settled() && other.is_settled() {
            let pair = [picture.read(gpu)?, second.read(gpu)?];
            let (sender, receiver) = channel();
            background::spawn("error", move || {
                let (score, map) = error_between(&pair[0], &pair[1]);
                _ = sender.send((score, [map, patch_picture(pair.each_ref(), score.patch)]));
            });
            self.measuring = Some(receiver);
            self.is_unmeasured = false;
        }
        Ok(has_new_sides || has_new_mix)
    }

    fn take_results(&mut self, context: &egui::Context) -> Result<()> {
        if let Some(Ok((score, pictures))) = self.measuring.as_ref().map(Receiver::try_recv) {
            let [map, patch] =
                pictures.map(|image| context.load_texture("FLIP", color_image(image), egui::TextureOptions::NEAREST));
            self.findings.error = Some(SidesError { score, map, patch });
            self.measuring = None;
        }
        while let Some(news) = self.studying.as_ref().and_then(|news| news.try_recv().ok()) {
            match news {
                News::Progress(done) => self.findings.study_done = Some(done),
                News::Step(step, done) => (self.findings.study_step, self.findings.study_done) = (step, Some(done)),
                News::Advice(advice) => self.findings.advice = Some(advice),
                News::Chart(points) => self.findings.chart = points,
                News::Shimmer(shimmer, map) => {
                    let map = context.load_texture("shimmer", color_image(map), egui::TextureOptions::NEAREST);
                    self.findings.shimmer = Some((shimmer, map));
                }
                News::Finished(outcome) => {
                    self.stop_study();
                    return outcome;
                }
            }
        }
        Ok(())
    }

    pub fn start_study(&mut self, gpu: &Gpu, study: Study, size: UVec2) {
        match study {
            Study::Chart { .. } => self.findings.chart.clear(),
            Study::Advice { .. } => self.findings.advice = None,
            Study::Shimmer { .. } => self.findings.shimmer = None,
        }
        self.studying = Some(measurement::start(gpu.options_for_same_adapter(), study, size));
        self.findings.study_done = Some(0.0);
    }

    pub fn stop_study(&mut self) {
        self.studying = None;
        (self.findings.study_done, self.findings.study_step) = Default::default();
    }
}
