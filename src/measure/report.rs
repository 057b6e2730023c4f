//! What was timed, and the summary of its frames.

use indexmap::IndexMap;
use serde::Serialize;

use super::frame::{FrameTime, Pass, PassTimes};
use super::histogram::{Bin, histogram};
use super::summary::{OnePercentLow, Summary};

/// After the frame that compiles the pipelines, these let caches and clocks settle.
pub const WARM_UP_FRAMES: usize = 2;

/// All that a frame's time depends on, but for the machine's load.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Setup {
    pub scene: String,
    /// The keys that differ from the scene's, with their values as `--set` takes them.
    pub settings: IndexMap<String, String>,
    /// The name, the back end and the driver as one text.
    pub adapter: String,
    pub gpu: String,
    pub driver: String,
    pub size: [u32; 2],
    /// Whether frames really waited for the display, which may differ from what was asked for.
    pub vsync: bool,
    pub orbit: bool,
    pub baseline: bool,
}

impl Setup {
    pub fn settings_text(&self) -> String {
        self.settings.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub setup: Setup,
    pub frames: usize,
    /// They count like any other.
    pub frames_that_compiled: usize,
    /// Whether the setup, which is the first frame's, was changed on the way.
    pub has_mixed_settings: bool,
    pub frame_ms: Summary,
    pub cpu_ms: Summary,
    pub passes: Option<IndexMap<&'static str, f64>>,
    pub one_percent_low: OnePercentLow,
    pub histogram: Vec<Bin>,
}

impl Report {
    /// None if there are no frames.
    pub fn of(setup: Setup, frames: &[FrameTime]) -> Option<Self> {
        let times: Vec<f64> = frames.iter().map(|frame| frame.frame_ms).collect();
        let means = PassTimes::mean(frames.iter());
        let passes: IndexMap<_, _> =
            Pass::ALL.iter().filter_map(|pass| Some((pass.name(), means.get(*pass)?))).collect();
        Some(Self {
            setup,
            frames: frames.len(),
            frames_that_compiled: frames.iter().filter(|frame| frame.compiles > 0).count(),
            has_mixed_settings: false,
            frame_ms: Summary::of(times.iter().copied())?,
            cpu_ms: Summary::of(frames.iter().map(|frame| frame.cpu_ms))?,
            passes: (!passes.is_empty()).then_some(passes),
            one_percent_low: OnePercentLow::of(times.iter().copied())?,
            histogram: histogram(&times),
        })
    }

    pub fn pass_ms(&self, pass: Pass) -> Option<f64> {
        self.passes.as_ref()?.get(pass.name()).copied()
    }
}
