//! The work behind comparing and probing: the other side's picture, their errors, the probe and the chart.

use std::sync::mpsc::{Receiver, TryRecvError, channel};

use glam::UVec2;

use super::side::Side;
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
    probed_at: glam::Vec2,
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

    /// `was_drawn` says whether the main side has a new picture.
    pub fn update(
        &mut self,
        context: &egui::Context,
        workspace: &Workspace,
        main: &mut Side,
        library: &mut Library,
        was_drawn: bool,
    ) -> Result<()> {
        self.take_results(context)?;
        let (scene, Some(picture)) = (&workspace.scene, main.picture.clone()) else { return Ok(()) };
        let mut has_changed = was_drawn;
        if scene.compare.mode == CompareMode::Off {
            (self.other, self.composite, self.findings.error) = (None, None, None);
        } else {
            has_changed |= self.compare(workspace, main, &picture, library)?;
        }
        self.findings.converging =
            [Some(&*main), self.other.as_ref()].into_iter().flatten().find_map(|side| side.renderer.samples_so_far());
        if !scene.probe.enabled {
            (self.findings.probed, self.findings.pixels) = (None, None);
        } else if (has_changed || self.findings.pixels.is_none() || self.probed_at != scene.probe.at)
            && !main.stage.has_gaps
        {
            self.probed_at = scene.probe.at;
            self.findings.pixels = Some(self.composite.as_ref().unwrap_or(&picture).read(main.renderer.gpu())?);
            let pixel = scene.probe.pixel(picture.size());
            self.findings.probed = match &mut self.other {
                Some(other) if workspace.shows_other_at(scene.probe.at.x) && !other.stage.has_gaps => {
                    other.renderer.probe(&scene.other_side()?, &other.stage, picture.size(), pixel)?
                }
                _ => main.renderer.probe(scene, &main.stage, picture.size(), pixel)?,
            };
        }
        Ok(())
    }

    /// Returns whether the composite has changed.
    fn compare(
        &mut self,
        workspace: &Workspace,
        main: &mut Side,
        picture: &Picture,
        library: &mut Library,
    ) -> Result<bool> {
        let (scene, gpu) = (&workspace.scene, main.renderer.gpu().clone());
        let other = self.other.get_or_insert_with(|| Side::new(gpu.clone()));
        let mut other_scene = scene.other_side()?;
        other_scene.probe.at = Default::default();
        let was_drawn = other.update(library, &other_scene, picture.size(), workspace.keeps_drawing)?.is_some();
        if let Some((_, times)) = other.renderer.finished_times().pop() {
            self.findings.other_ms = times.total();
        }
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
            let (pair, (sender, receiver)) = ([picture.read(&gpu)?, second.read(&gpu)?], channel());
            std::thread::spawn(move || sender.send(error_between(&pair[0], &pair[1])).ok());
            (self.measuring, self.is_unmeasured) = (Some(receiver), false);
        }
        Ok(was_drawn || has_new_mix)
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
