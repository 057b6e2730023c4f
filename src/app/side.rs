//! One picture that is kept up to date with a scene. A slow frame is drawn piece by piece, out of sight.

use std::time::{Duration, Instant};

use glam::UVec2;

use crate::error::Result;
use crate::gpu::{Gpu, Grain};
use crate::library::{Library, Stage};
use crate::measure::PassTimes;
use crate::render::{Picture, Precision, Redraw, Renderer};
use crate::scene::Scene;

/// Pieces that are quicker than this are drawn several at a turn.
const SHORTEST_TURN: Duration = Duration::from_millis(25);

/// A software adapter's frame with a new pipeline may cost anything, so it is taken to cost at least this.
const UNKNOWN_FRAME_MS: f64 = 500.0;

/// A frame that is out of date is still finished if it needs no longer than this.
const WORTH_FINISHING_MS: f64 = 250.0;

/// Even a timed frame is cut up beyond this, where that adds too little to matter.
const LONGEST_WHOLE_MS: f64 = 1000.0;

/// What is asked of a frame.
#[derive(Clone, Copy)]
pub struct Demand {
    pub size: UVec2,
    /// Draw even if nothing has changed.
    pub always: bool,
    /// Submit it whole if that is bearable, as a benchmark would.
    pub is_timed: bool,
    /// About how long the panel may be kept waiting.
    pub patience_ms: f64,
}

/// A frame that was begun.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub number: u64,
    pub compiles: u64,
    /// False if it compiled a pipeline or had a stand-in, and so says nothing about the cost.
    pub is_steady: bool,
}

struct Underway {
    picture: Picture,
    spent_ms: f64,
}

pub struct Side {
    pub renderer: Renderer,
    pub stage: Stage,
    /// What the stage is for.
    pub scene: Scene,
    /// The last finished frame.
    pub picture: Option<Picture>,
    /// The one before, to draw the next into.
    spare: Option<Picture>,
    underway: Option<Underway>,
    /// Whether the last frame that was begun leaves nothing to do for its scene.
    is_final: bool,
    size: UVec2,
    /// The number of the last frame of another size.
    resized_after: u64,
    /// What the last frame cost.
    pub(super) ms_a_pixel: f64,
}

impl Side {
    pub fn new(gpu: Gpu) -> Self {
        let (stage, scene, picture, spare, underway) = Default::default();
        let (renderer, size) = (Renderer::new(gpu), UVec2::ONE);
        Self {
            renderer,
            stage,
            scene,
            picture,
            spare,
            underway,
            is_final: false,
            size,
            resized_after: 0,
            ms_a_pixel: 0.0,
        }
    }

    /// Begins a frame if the scene has changed. While something that it needs is loading, the last picture stays.
    pub fn update(&mut self, library: &mut Library, scene: &Scene, demand: Demand) -> Result<Option<Drawn>> {
        if !demand.always && self.is_final && self.scene == *scene && self.size == demand.size {
            return Ok(None);
        }
        if self.size != demand.size {
            self.resized_after = self.renderer.frames_drawn();
        }
        (self.stage, self.scene, self.size) = (library.stage(scene), scene.clone(), demand.size);
        self.is_final = self.stage.awaited.is_empty();
        if self.stage.has_gaps {
            return Ok(None);
        }
        let gpu = self.renderer.gpu();
        let mut picture = Picture::fitting(gpu, scene, demand.size, Precision::Bytes, self.picture.as_ref())?;
        if self.picture.as_ref() == Some(&picture) {
            picture = picture.twin(gpu, self.spare.take());
        }
        let compiled = self.renderer.pipelines_compiled();
        let number = self.renderer.prepare(scene, &self.stage, &picture, Redraw::Changes)?;
        let compiles = self.renderer.pipelines_compiled() - compiled;
        let grain = self
            .grain(compiles > 0, demand.patience_ms)
            .filter(|_| !demand.is_timed || self.expected_ms(demand.size) > LONGEST_WHOLE_MS);
        self.renderer.start(grain)?;
        if grain.is_some() {
            self.underway = Some(Underway { picture, spent_ms: 0.0 });
        } else {
            self.show(picture);
        }
        let is_steady = compiles == 0 && self.is_final;
        // A frame that compiled is drawn once more, so that there is a time to show.
        self.is_final = is_steady && self.renderer.samples_so_far().is_none();
        Ok(Some(Drawn { number, compiles, is_steady }))
    }

    pub fn note_cost(&mut self, frame_ms: f64) {
        self.ms_a_pixel = frame_ms / f64::from(self.size.element_product());
    }

    /// What a frame of this size would cost, going by the last.
    pub fn expected_ms(&self, size: UVec2) -> f64 {
        self.ms_a_pixel * f64::from(size.element_product())
    }

    /// None for a frame that a GPU will finish soon enough, which is then never waited for.
    fn grain(&self, has_new_pipeline: bool, patience_ms: f64) -> Option<Grain> {
        let is_software = self.renderer.gpu().is_software();
        let frame_ms =
            self.expected_ms(self.size).max(if is_software && has_new_pipeline { UNKNOWN_FRAME_MS } else { 0.0 });
        let pixels = (f64::from(self.size.element_product()) * patience_ms / frame_ms.max(1e-3)) as u32;
        let grain = Grain { pixels: pixels.max(1 << 13), triangles: if is_software { 1 << 16 } else { 1 << 22 } };
        (is_software || frame_ms > 2.0 * patience_ms).then_some(grain)
    }

    /// Draws some more of the frame that is under way.
    pub fn carry_on(&mut self) -> Result<()> {
        let (Some(mut underway), begun) = (self.underway.take(), Instant::now()) else { return Ok(()) };
        self.renderer.carry_on(SHORTEST_TURN)?;
        underway.spent_ms += begun.elapsed().as_secs_f64() * 1e3;
        if self.renderer.share_left() > 0.0 {
            self.underway = Some(underway);
        } else {
            self.note_cost(underway.spent_ms);
            self.show(underway.picture);
        }
        Ok(())
    }

    fn show(&mut self, picture: Picture) {
        let size = picture.size();
        self.spare = self.picture.replace(picture).filter(|old| old.size() == size);
    }

    /// How long the frame under way has taken, and the share of it that is done.
    pub fn progress(&self) -> Option<(f64, f32)> {
        Some((self.underway.as_ref()?.spent_ms, 1.0 - self.renderer.share_left()))
    }

    /// Gives up the frame under way, unless it is nearly done.
    pub fn abandon_if_long(&mut self) {
        let Some((spent_ms, done)) = self.progress() else { return };
        let whole_ms = self.expected_ms(self.size).max(spent_ms / f64::from(done.max(0.01)));
        if whole_ms - spent_ms > WORTH_FINISHING_MS && self.renderer.abandon() {
            (self.spare, self.is_final) = (self.underway.take().map(|underway| underway.picture), false);
            self.note_cost(whole_ms);
        }
    }

    /// Whether the last frame that was begun has this size.
    pub fn has_size(&self, size: UVec2) -> bool {
        self.size == size
    }

    /// Whether the last frame that was begun shows this scene, but for the time.
    pub fn has_scene(&self, scene: &Scene) -> bool {
        Scene { animation: scene.animation.clone(), ..self.scene.clone() } == *scene
    }

    /// The times of the frames that the GPU has finished, oldest first.
    pub fn finished_times(&mut self) -> Vec<(u64, PassTimes)> {
        let times = self.renderer.finished_times();
        let newest = times.last().filter(|(number, _)| *number > self.resized_after);
        if let Some(total) = newest.and_then(|(_, passes)| passes.total()) {
            self.note_cost(total);
        }
        times
    }

    pub fn is_settled(&self) -> bool {
        self.is_final && self.underway.is_none()
    }

    pub fn mark_stale(&mut self) {
        self.is_final = false;
    }
}
