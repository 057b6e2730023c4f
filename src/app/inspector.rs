//! The work behind comparing and probing: the other side's picture, their errors, the probe and the chart.

use std::sync::mpsc::{Receiver, TryRecvError, channel};

use glam::UVec2;

use super::side::{Demand, Side};
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::library::Library;
use crate::measure::Score;
use crate::render::{Mix, Offscreen, Picture, error_between};
use crate::scene::{CompareMode, Scene};
use crate::ui::{ChartPoint, Findings, Workspace, color_image};

#[derive(Default)]
pub struct Inspector {
    pub other: Option<Side>,
    /// The two sides as one picture, while comparing.
    pub composite: Option<Picture>,
    pub findings: Findings,
    /// What the composite was made from.
    mixed_frames: [u64; 2],
    mix: Option<Mix>,
    /// The frame and the place that were last probed.
    probed: (u64, glam::Vec2),
    /// Whether a side has been drawn since the last measuring began.
    is_unmeasured: bool,
    measuring: Option<Receiver<(Score, Image)>>,
    charting: Option<Receiver<Result<ChartPoint>>>,
}

impl Inspector {
    pub fn is_busy(&self) -> bool {
        self.measuring.is_some()
            || self.charting.is_some()
            || self.other.as_ref().is_some_and(|other| !other.is_settled() || self.is_unmeasured)
    }

    /// Begins the other side's frame, if there is a comparison.
    pub fn update_other(
        &mut self,
        workspace: &Workspace,
        gpu: &Gpu,
        library: &mut Library,
        demand: Demand,
    ) -> Result<()> {
        if workspace.scene.compare.mode == CompareMode::Off {
            (self.other, self.composite, self.findings.error) = (None, None, None);
            return Ok(());
        }
        let other = self.other.get_or_insert_with(|| Side::new(gpu.clone()));
        if let Some((_, times)) = other.finished_times().pop() {
            self.findings.other_ms = times.total();
        }
        let mut scene = workspace.scene.other_side()?;
        scene.probe.at = Default::default();
        other.update(library, &scene, demand).map(drop)
    }

    /// Compares and probes the sides' pictures, which must both be finished.
    pub fn examine(&mut self, context: &egui::Context, workspace: &Workspace, main: &mut Side) -> Result<()> {
        self.take_results(context)?;
        let (probe, Some(picture)) = (&workspace.scene.probe, main.picture.clone()) else { return Ok(()) };
        let has_new_composite = self.compare(workspace, main, &picture)?;
        self.findings.converging =
            [Some(&*main), self.other.as_ref()].into_iter().flatten().find_map(|side| side.renderer.samples_so_far());
        let asked = (main.renderer.frames_drawn(), probe.at);
        if !(probe.enabled && main.scene.probe.enabled) {
            (self.findings.probed, self.findings.pixels) = (None, None);
        } else if (has_new_composite || self.findings.pixels.is_none() || self.probed != asked) && !main.stage.has_gaps
        {
            self.probed = asked;
            self.findings.pixels = Some(self.composite.as_ref().unwrap_or(&picture).read(main.renderer.gpu())?);
            let other =
                self.other.as_mut().filter(|other| workspace.shows_other_at(probe.at.x) && !other.stage.has_gaps);
            let Side { renderer, scene, stage, .. } = other.unwrap_or(main);
            self.findings.probed = renderer.probe(scene, stage, picture.size(), probe.pixel(picture.size()))?;
        }
        Ok(())
    }

    /// Returns whether the composite has changed.
    fn compare(&mut self, workspace: &Workspace, main: &Side, picture: &Picture) -> Result<bool> {
        let (scene, gpu, Some(other)) = (&workspace.scene, main.renderer.gpu(), &mut self.other) else {
            return Ok(false);
        };
        let Some(second) = other.picture.clone().filter(|second| second.size() == picture.size()) else {
            return Ok(false);
        };

        let mix = match scene.compare.mode {
            CompareMode::Difference | CompareMode::Error => Mix::Difference,
            CompareMode::Flip => Mix::Split(f32::from(!workspace.is_flipped)),
            CompareMode::Off | CompareMode::Split => Mix::Split(scene.compare.split),
        };
        let frames = [main.renderer.frames_drawn(), other.renderer.frames_drawn()];
        let (has_new_sides, has_new_mix) = (self.mixed_frames != frames, self.mix.replace(mix) != Some(mix));
        if has_new_sides || has_new_mix || self.composite.is_none() {
            self.composite = Some(other.renderer.mix([picture, &second], mix, self.composite.as_ref())?);
        }
        if has_new_sides {
            (self.mixed_frames, self.findings.error, self.measuring, self.is_unmeasured) = (frames, None, None, true);
        } else if self.is_unmeasured && main.is_settled() && other.is_settled() {
            let (pair, (sender, receiver)) = ([picture.read(gpu)?, second.read(gpu)?], channel());
            std::thread::spawn(move || sender.send(error_between(&pair[0], &pair[1])).ok());
            (self.measuring, self.is_unmeasured) = (Some(receiver), false);
        }
        Ok(has_new_sides || has_new_mix)
    }

    fn take_results(&mut self, context: &egui::Context) -> Result<()> {
        if let Some(Ok((score, map))) = self.measuring.as_ref().map(Receiver::try_recv) {
            let image = color_image(map);
            (self.findings.error, self.measuring) =
                (Some((score, context.load_texture("FLIP", image, egui::TextureOptions::NEAREST))), None);
        }
        while let Some(received) = self.charting.as_ref().map(Receiver::try_recv) {
            match received {
                Ok(point) => self.findings.chart.push(point?),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => self.charting = None,
            }
        }
        self.findings.is_charting = self.charting.is_some();
        Ok(())
    }

    /// Times and scores each named variant of a scene, on a device of its own so that the window stays live.
    pub fn start_chart(&mut self, gpu: &Gpu, reference: Scene, variants: Vec<(String, Scene)>, size: UVec2) {
        let (options, (sender, receiver)) = (gpu.options.clone(), channel());
        (self.charting, self.findings.chart) = (Some(receiver), Vec::new());
        std::thread::spawn(move || {
            let chart = || -> Result<()> {
                let mut offscreen = Offscreen::new(&options)?;
                let reference = offscreen.timed(&reference, size)?.picture;
                variants.into_iter().try_for_each(|(name, scene)| {
                    let timed = offscreen.timed(&scene, size)?;
                    let point = ChartPoint {
                        name,
                        frame_ms: timed.frame_ms,
                        score: error_between(&timed.picture, &reference).0,
                    };
                    sender.send(Ok(point)).map_err(|_| Error::new("the chart", "nobody is waiting for it"))
                })
            };
            chart().or_else(|error| sender.send(Err(error))).ok();
        });
    }
}
