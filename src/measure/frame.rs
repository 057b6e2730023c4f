//! What is measured of one frame.

/// The parts of a frame that the GPU times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Shadow,
    Capture,
    Scene,
}

impl Pass {
    pub const ALL: [Self; 3] = [Self::Shadow, Self::Capture, Self::Scene];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shadow => "shadow",
            Self::Capture => "capture",
            Self::Scene => "scene",
        }
    }
}

/// GPU milliseconds by pass. A pass that did not run or could not be timed has none, which is not 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PassTimes([Option<f64>; Pass::ALL.len()]);

impl PassTimes {
    pub fn get(&self, pass: Pass) -> Option<f64> {
        self.0[pass as usize]
    }

    pub fn total(&self) -> Option<f64> {
        self.0.into_iter().flatten().reduce(|sum, time| sum + time)
    }

    /// Adds the time between two timestamps. Some drivers report zero or reversed pairs, which are dropped.
    pub fn add(&mut self, pass: Pass, [begin, end]: [u64; 2], nanoseconds_a_tick: f32) {
        if begin != 0 && end > begin {
            *self.0[pass as usize].get_or_insert(0.0) += (end - begin) as f64 * f64::from(nanoseconds_a_tick) / 1e6;
        }
    }

    /// Each pass's mean over the frames that have it.
    pub fn mean<'a>(frames: impl Iterator<Item = &'a FrameTime> + Clone) -> Self {
        Self(Pass::ALL.map(|pass| {
            let times: Vec<f64> = frames.clone().filter_map(|frame| frame.passes.get(pass)).collect();
            (!times.is_empty()).then(|| times.iter().sum::<f64>() / times.len() as f64)
        }))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FrameTime {
    /// When the frame began, in seconds from the start of the run.
    pub start_s: f64,
    /// Wall time.
    pub frame_ms: f64,
    /// The share of it spent preparing and submitting the scene.
    pub cpu_ms: f64,
    pub passes: PassTimes,
    /// How many pipelines it compiled.
    pub compiles: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_of_one_pass_add_up_and_broken_pairs_leave_it_untimed() {
        let mut times = PassTimes::default();
        times.add(Pass::Shadow, [1_000, 501_000], 2.0);
        times.add(Pass::Shadow, [7, 250_007], 2.0);
        for broken in [[0, 0], [0, 900], [900, 900], [900, 100]] {
            times.add(Pass::Scene, broken, 2.0);
        }
        assert_eq!(Pass::ALL.map(|pass| times.get(pass)), [Some(1.5), None, None]);
    }
}
