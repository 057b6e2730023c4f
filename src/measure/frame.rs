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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum PassTime {
    #[default]
    NotRun,
    /// It ran, but its timestamps cannot be right.
    Rejected,
    Milliseconds(f64),
}

/// GPU milliseconds by pass. A pass that did not run or could not be timed has none, which is not 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PassTimes([PassTime; Pass::ALL.len()]);

impl PassTimes {
    pub fn get(&self, pass: Pass) -> Option<f64> {
        match self.0[pass as usize] {
            PassTime::Milliseconds(time) if time > 0.0 => Some(time),
            PassTime::Milliseconds(_) | PassTime::NotRun | PassTime::Rejected => None,
        }
    }

    pub fn has_run(&self, pass: Pass) -> bool {
        self.0[pass as usize] != PassTime::NotRun
    }

    /// None if a pass was rejected, since the sum of the others would pass for the whole.
    pub fn total(&self) -> Option<f64> {
        let sum = Pass::ALL.into_iter().filter_map(|pass| self.get(pass)).reduce(|sum, time| sum + time);
        sum.filter(|_| !self.0.contains(&PassTime::Rejected))
    }

    /// Adds the time between two timestamps. Where one is missing, drivers report zeros or all ones.
    pub fn add(&mut self, pass: Pass, [begin, end]: [u64; 2], nanoseconds_a_tick: f32) {
        let is_sound = 0 < begin && begin <= end && end < u64::MAX;
        let added = is_sound.then(|| (end - begin) as f64 * f64::from(nanoseconds_a_tick) / 1e6);
        self.0[pass as usize] = match (self.0[pass as usize], added) {
            (PassTime::Rejected, _) | (_, None) => PassTime::Rejected,
            (PassTime::NotRun, Some(added)) => PassTime::Milliseconds(added),
            (PassTime::Milliseconds(so_far), Some(added)) => PassTime::Milliseconds(so_far + added),
        };
    }

    /// Rejects any pass that claims to have taken much longer than the wait for its whole frame.
    pub fn unless_far_beyond(self, wall_ms: f64) -> Self {
        Self(self.0.map(|time| match time {
            PassTime::Milliseconds(claimed) if claimed > 2.0 * wall_ms + 1.0 => PassTime::Rejected,
            other => other,
        }))
    }

    /// Each pass's mean over the frames that have a time for it.
    pub fn mean<'a>(frames: impl Iterator<Item = &'a FrameTime> + Clone) -> Self {
        Self(Pass::ALL.map(|pass| {
            let times: Vec<f64> = frames.clone().filter_map(|frame| frame.passes.get(pass)).collect();
            match times.len() {
                0 if frames.clone().any(|frame| frame.passes.has_run(pass)) => PassTime::Rejected,
                0 => PassTime::NotRun,
                count => PassTime::Milliseconds(times.iter().sum::<f64>() / count as f64),
            }
        }))
    }
}

/// What is known of a frame once the GPU has finished it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FinishedFrame {
    pub number: u64,
    pub passes: PassTimes,
    /// From submitting it until it was seen to be finished, which is late unless it was waited for.
    pub wall_ms: f64,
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

    #[test]
    fn one_broken_pair_leaves_a_pass_as_run_but_untimed_and_the_frame_with_no_total() {
        // The last is all ones on a clock of 48 bits.
        for broken in [[0, 0], [900, u64::MAX], [u64::MAX; 2], [900, 100], [900, (1 << 48) - 1]] {
            let mut times = PassTimes::default();
            times.add(Pass::Shadow, [1, 1_000_001], 1.0);
            [[1, 2_000_001], broken, [1, 2_000_001]].into_iter().for_each(|pair| times.add(Pass::Scene, pair, 1.0));
            let times = times.unless_far_beyond(8.0);
            assert_eq!(Pass::ALL.map(|pass| times.get(pass)), [Some(1.0), None, None], "{broken:?}");
            assert_eq!((Pass::ALL.map(|pass| times.has_run(pass)), times.total()), ([true, false, true], None));
        }
    }
}
