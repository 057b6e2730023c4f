//! One picture that is kept up to date with a scene. A slow frame is drawn in slices, out of sight.

use std::collections::VecDeque;
use std::task::Poll;

use glam::UVec2;
use web_time::Instant;

use super::activity::Activity;
use crate::error::Result;
use crate::gpu::{Gpu, MOST_IN_FLIGHT, SliceSize};
use crate::library::{Library, PreparedAssets};
use crate::measure::{FinishedFrame, Timing, Timings};
use crate::render::{Picture, Precision, REFINED_SAMPLES, Redraw, Renderer};
use crate::scene::Scene;

/// The minimum cost assumed for a frame with a new pipeline or asset, whose real cost is unknown.
const UNKNOWN_FRAME_MS: f64 = 500.0;

/// An outdated frame is still finished if it has no more than this left.
const WORTH_FINISHING_MS: f64 = 250.0;

/// Above this cost even a timed frame is sliced, since the overhead is then negligible.
const LONGEST_WHOLE_MS: f64 = 1000.0;

/// A side is timed until it has this many timings, or has taken `ENOUGH_TIMING_MS` and has a spread, or has taken
/// `LONGEST_TIMING_MS`.
const ENOUGH_TIMINGS: usize = 31;
const ENOUGH_TIMING_MS: f64 = 500.0;
const LONGEST_TIMING_MS: f64 = 5000.0;

/// The size of the next frame, and how to draw it.
#[derive(Clone, Copy)]
pub struct Demand {
    pub size: UVec2,
    /// Draw even if nothing has changed.
    pub always: bool,
    /// Submit the frame whole, as a benchmark would, unless it is very slow or of unknown cost.
    pub is_timed: bool,
    /// A comparison needs the frame's cost. Without timestamps, that means waiting for the GPU.
    pub is_compared: bool,
    /// The target duration of a slice, which is about how long the panels may have to wait.
    pub patience_ms: f64,
}

/// A frame that was begun.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub number: u64,
    pub compiles: u64,
    /// False if the frame compiled a pipeline or used a stand-in asset, so that its time is not typical.
    pub is_steady: bool,
}

/// The outcome of the last update.
#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The next update must draw a frame.
    Stale,
    /// An asset is being made. The picture is an old one, or has a stand-in.
    Loading,
    Compiling,
    /// The scene cannot be drawn as it is.
    Failed,
    Current,
}

struct Underway {
    picture: Picture,
    /// When the frame's first slice was submitted.
    begun: Option<Instant>,
}

impl Underway {
    fn spent_ms(&self) -> f64 {
        self.begun.map_or(0.0, |begun| begun.elapsed().as_secs_f64() * 1e3)
    }
}

pub struct LivePicture {
    pub renderer: Renderer,
    pub assets: PreparedAssets,
    /// The scene that `assets` were prepared for.
    pub scene: Scene,
    /// The last finished frame.
    pub picture: Option<Picture>,
    /// The frame before `picture`, whose textures the next frame reuses.
    spare: Option<Picture>,
    underway: Option<Underway>,
    state: State,
    /// For the frame being planned: the number of pipelines compiled, and the number new to this renderer.
    new_pipelines: (u64, usize),
    /// Increases with each frame that is not a repeat of the last.
    pub version: u64,
    last_number: u64,
    size: UVec2,
    /// The number of the last frame before the latest resize.
    resized_after: u64,
    /// The last frame's cost per pixel.
    pub(super) ms_a_pixel: f64,
    has_sound_timestamps: bool,
    /// The numbers of the frames whose times go into `timings` when they arrive.
    to_be_timed: VecDeque<u64>,
    pub timings: Timings,
}

impl LivePicture {
    pub fn new(gpu: Gpu) -> Self {
        let renderer = Renderer::new(gpu);
        Self {
            has_sound_timestamps: renderer.has_timer(),
            renderer,
            assets: PreparedAssets::default(),
            scene: Scene::default(),
            picture: None,
            spare: None,
            underway: None,
            state: State::Stale,
            new_pipelines: (0, 0),
            version: 0,
            last_number: 0,
            size: UVec2::ONE,
            resized_after: 0,
            ms_a_pixel: 0.0,
            to_be_timed: VecDeque::new(),
            timings: Timings::default(),
        }
    }

    /// Begins a frame if the scene has changed. The last picture stays while assets load or pipelines compile.
    pub fn update(&mut self, library: &mut Library, scene: &Scene, demand: Demand) -> Result<Option<Drawn>> {
        let is_same = self.scene == *scene && self.size == demand.size;
        let is_repeat = is_same && matches!(self.state, State::Current | State::Failed);
        if is_repeat && !demand.always {
            return self.refine(demand).map(|()| None);
        }
        if self.size != demand.size {
            self.resized_after = self.last_number;
        }
        let awaited = std::mem::replace(&mut self.assets, library.prepare(scene)).awaited;
        let has_news = self.assets.awaited != awaited || !self.assets.load_times.is_empty();
        if is_same && self.state == State::Loading && !has_news && !demand.always {
            return Ok(None);
        }
        (self.scene, self.size) = (scene.clone(), demand.size);
        let is_loading = !self.assets.awaited.is_empty();
        self.state = if is_loading { State::Loading } else { State::Failed };
        if self.assets.is_incomplete {
            return Ok(None);
        }
        let picture = self.next_picture()?;
        let (compiled, met) = (self.renderer.pipelines_compiled(), self.renderer.pipelines_met());
        let planned = self.renderer.plan_frame(scene, &self.assets, &picture, Redraw::Changes)?;
        self.new_pipelines.0 += self.renderer.pipelines_compiled() - compiled;
        self.new_pipelines.1 += self.renderer.pipelines_met() - met;
        let Poll::Ready(number) = planned else {
            (self.spare, self.state) = (Some(picture), State::Compiling);
            return Ok(None);
        };
        let (compiles, met) = std::mem::take(&mut self.new_pipelines);
        let is_unknown = met > 0 || !self.assets.load_times.is_empty() || self.ms_a_pixel == 0.0;
        let slice_size = self
            .slice_size(is_unknown, demand)
            .filter(|_| !demand.is_timed || is_unknown || self.expected_ms(demand.size) > LONGEST_WHOLE_MS);
        self.start(picture, slice_size)?;
        let is_steady = compiles == 0 && !is_loading;
        // A converged reference only copies its result, so that frame's time is not its cost.
        if is_steady && !(is_repeat && scene.is_reference()) {
            self.to_be_timed.push_back(number);
            self.to_be_timed.drain(..self.to_be_timed.len().saturating_sub(MOST_IN_FLIGHT));
        }
        // A frame that compiled is drawn once more, so that there is a time to show.
        if !is_loading {
            self.state =
                if is_steady && self.renderer.samples_so_far().is_none() { State::Current } else { State::Stale };
        }
        self.version += u64::from(!is_repeat);

        self.last_number = number;
        Ok(Some(Drawn { number, compiles, is_steady }))
    }

    fn start(&mut self, picture: Picture, slice_size: Option<SliceSize>) -> Result<()> {
        self.renderer.start(slice_size)?;
        if slice_size.is_some() {
            self.underway = Some(Underway { picture, begun: None });
        } else {
            self.show(picture);
        }
        Ok(())
    }

    fn wants_refining(&self) -> bool {
        self.scene.output.refine && self.state == State::Current && self.renderer.refined_samples() < REFINED_SAMPLES
    }

    /// Adds a sample to a still picture. Refinements are not timed, since they are not ordinary frames.
    fn refine(&mut self, demand: Demand) -> Result<()> {
        if !self.wants_refining() {
            return Ok(());
        }
        self.state = State::Failed;
        let picture = self.next_picture()?;
        if self.renderer.plan_frame(&self.scene, &self.assets, &picture, Redraw::Refinement)?.is_ready() {
            self.start(picture, self.slice_size(false, demand))?;
        }
        self.state = State::Current;
        Ok(())
    }

    /// A picture to draw into, other than the one being shown.
    fn next_picture(&mut self) -> Result<Picture> {
        let gpu = self.renderer.gpu();
        let spare = self.spare.take();
        let picture =
            Picture::fitting(gpu, &self.scene, self.size, Precision::Bytes, spare.as_ref().or(self.picture.as_ref()))?;
        Ok(if self.picture.as_ref() == Some(&picture) { picture.twin(gpu) } else { picture })
    }

    fn note_cost(&mut self, frame_ms: f64) {
        self.ms_a_pixel = frame_ms / f64::from(self.size.element_product());
    }

    /// The estimated cost of a frame of this size, from the last frame.
    pub fn expected_ms(&self, size: UVec2) -> f64 {
        self.ms_a_pixel * f64::from(size.element_product())
    }

    /// None if the frame is fast enough to be submitted whole.
    fn slice_size(&self, is_unknown: bool, demand: Demand) -> Option<SliceSize> {
        let Demand { patience_ms, is_compared, .. } = demand;
        let is_software = self.renderer.gpu().is_software();
        let frame_ms = self.expected_ms(self.size).max(if is_unknown { UNKNOWN_FRAME_MS } else { 0.0 });
        let pixels = (f64::from(self.size.element_product()) * patience_ms / frame_ms.max(1e-3)) as u32;
        let slice_size =
            SliceSize { pixels: pixels.max(1 << 13), triangles: if is_software { 1 << 16 } else { 1 << 22 } };
        (is_software || is_unknown || frame_ms > 2.0 * patience_ms || (is_compared && !self.has_sound_timestamps))
            .then_some(slice_size)
    }

    /// Submits the next slice if the device is ready for it, or shows the frame if it is done.
    pub fn carry_on(&mut self) -> Result<()> {
        let Some(mut underway) = self.underway.take() else { return Ok(()) };
        underway.begun.get_or_insert_with(Instant::now);
        if self.renderer.carry_on()? {
            self.note_cost(underway.spent_ms());
            self.show(underway.picture);
        } else {
            self.underway = Some(underway);
        }
        Ok(())
    }

    fn show(&mut self, picture: Picture) {
        self.spare = self.picture.replace(picture.clone()).filter(|old| old.is_twin_of(&picture));
    }

    /// The milliseconds spent on the frame in progress, and the fraction of it that is done.
    pub fn progress(&self) -> Option<(f64, f32)> {
        Some((self.underway.as_ref()?.spent_ms(), 1.0 - self.renderer.share_left()))
    }

    /// Abandons the frame in progress if it is only a refinement, or is far from done.
    pub fn abandon_if_long(&mut self) {
        let Some((spent_ms, done)) = self.progress() else { return };
        let whole_ms = self.expected_ms(self.size).max(spent_ms / f64::from(done.max(0.01)));
        let is_needless = self.renderer.refined_samples() > 0 || whole_ms - spent_ms > WORTH_FINISHING_MS;
        if is_needless && self.renderer.abandon() {
            self.spare = self.underway.take().map(|underway| underway.picture);
            self.state = State::Stale;
            self.note_cost(whole_ms);
        }
    }

    /// Whether the last frame that was begun has this size.
    pub fn has_size(&self, size: UVec2) -> bool {
        self.size == size
    }

    /// Whether the last frame that was begun shows this scene, ignoring the animation time.
    pub fn has_scene(&self, scene: &Scene) -> bool {
        Scene { animation: scene.animation.clone(), ..self.scene.clone() } == *scene
    }

    /// Like `has_scene`, and ignoring the camera too.
    pub fn has_settings(&self, scene: &Scene) -> bool {
        self.has_scene(&Scene { camera: self.scene.camera.clone(), ..scene.clone() })
    }

    /// Whether the picture shows the scene with no stand-in. It may still be being refined.
    pub fn is_current(&self) -> bool {
        self.state == State::Current
    }

    /// The times of the frames that the GPU has finished, oldest first.
    pub fn finished_times(&mut self) -> Vec<FinishedFrame> {
        let finished = self.renderer.finished_times();
        for &FinishedFrame { number, passes, wall_ms } in &finished {
            let gpu_ms = passes.total();
            self.has_sound_timestamps = gpu_ms.is_some();
            if number > self.resized_after {
                self.note_cost(gpu_ms.unwrap_or(wall_ms));
            }
            if self.to_be_timed.contains(&number) {
                self.timings.add(Timing { gpu_ms, wall_ms });
            }
        }
        finished
    }

    /// Discards the timings. An unchanged reference keeps them, since it would have to converge again to be timed.
    pub fn restart_timing(&mut self, scene: &Scene, size: UVec2) {
        if !(scene.is_reference() && self.has_size(size) && self.has_scene(scene)) {
            self.forget_timings();
        }
    }

    fn forget_timings(&mut self) {
        self.timings = Timings::default();
        self.to_be_timed.clear();
    }

    /// Whether to draw the frame again for a better estimate of its cost. A reference is timed as it converges.
    pub fn wants_timing(&self) -> bool {
        let patience_ms = if self.timings.has_spread() { ENOUGH_TIMING_MS } else { LONGEST_TIMING_MS };
        let has_enough = self.timings.count() >= ENOUGH_TIMINGS || self.timings.wall_ms() >= patience_ms;
        self.state == State::Current && !has_enough && !self.scene.is_reference()
    }

    /// Whether the picture is held up by something that is loading or compiling.
    pub fn is_waiting(&self) -> bool {
        self.assets.is_incomplete || self.awaits_pipelines()
    }

    pub fn awaits_pipelines(&self) -> bool {
        self.state == State::Compiling
    }

    pub fn activity(&self) -> Activity {
        match self.state {
            _ if self.underway.is_some() => Activity::Slicing,
            State::Stale => Activity::Animating,
            State::Loading => Activity::Waiting,
            State::Compiling => Activity::Working,
            State::Current if self.renderer.is_compiling() => Activity::Waiting.when(self.wants_refining()),
            State::Current | State::Failed => Activity::Animating.when(self.wants_refining()),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.activity() == Activity::Idle
    }

    pub fn mark_stale(&mut self) {
        self.state = State::Stale;
        self.forget_timings();
    }
}
