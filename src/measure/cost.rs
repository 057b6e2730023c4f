//! What a frame costs, from many timings of it.

use std::collections::VecDeque;
use std::fmt;

use serde::Serialize;

use super::figures::three_digits;

/// With fewer timings, a quartile would be the fastest or the slowest.
const FEWEST_FOR_SPREAD: usize = 5;
const MOST_KEPT: usize = 61;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    /// The GPU's timestamps.
    Gpu,
    /// The processor's, from submitting until the GPU has finished.
    Wall,
}

impl Clock {
    /// The GPU's if it has worked for all of them, so that their costs can be compared.
    pub fn common_to<'a>(all: impl IntoIterator<Item = &'a Timings>) -> Self {
        if all.into_iter().all(Timings::has_timestamps) { Self::Gpu } else { Self::Wall }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Gpu => "GPU time",
            Self::Wall => "wall time",
        }
    }
}

/// One frame by both clocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    pub gpu_ms: Option<f64>,
    pub wall_ms: f64,
}

/// The latest timings of one and the same frame.
#[derive(Default)]
pub struct Timings(VecDeque<Timing>);

impl Timings {
    pub fn add(&mut self, timing: Timing) {
        self.0.push_back(timing);
        self.0.drain(..self.0.len().saturating_sub(MOST_KEPT));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn wall_ms(&self) -> f64 {
        self.0.iter().map(|timing| timing.wall_ms).sum()
    }

    pub fn has_spread(&self) -> bool {
        self.count() >= FEWEST_FOR_SPREAD
    }

    /// A driver may lose a few.
    fn has_timestamps(&self) -> bool {
        2 * self.0.iter().filter(|timing| timing.gpu_ms.is_some()).count() >= self.count()
    }

    pub fn cost(&self, clock: Clock) -> Option<Cost> {
        let time = |timing: &Timing| match clock {
            Clock::Gpu => timing.gpu_ms,
            Clock::Wall => Some(timing.wall_ms),
        };
        let mut times: Vec<f64> = self.0.iter().filter_map(time).collect();
        times.sort_by(f64::total_cmp);
        let quartile = |quarters: usize| times[(times.len() * quarters).div_ceil(4) - 1];
        let quartiles_ms = (times.len() >= FEWEST_FOR_SPREAD).then(|| [quartile(1), quartile(3)]);
        (!times.is_empty()).then(|| Cost { median_ms: quartile(2), quartiles_ms, timings: times.len(), clock })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    pub median_ms: f64,
    /// The middle half of the timings lie between these, by nearest rank. None if there are too few to tell.
    pub quartiles_ms: Option<[f64; 2]>,
    pub timings: usize,
    pub clock: Clock,
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} ms ", three_digits(self.median_ms))?;
        match (self.quartiles_ms, self.timings) {
            (Some([low, high]), _) => write!(out, "({} to {})", three_digits(low), three_digits(high)),
            (None, 1) => write!(out, "(timed once)"),
            (None, count) => write!(out, "(timed {count} times)"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The wall clock sees a millisecond of latency more.
    fn timings(gpu_ms: impl IntoIterator<Item = Option<f64>>) -> Timings {
        let mut timings = Timings::default();
        gpu_ms.into_iter().for_each(|gpu_ms| timings.add(Timing { gpu_ms, wall_ms: gpu_ms.unwrap_or(0.0) + 1.0 }));
        timings
    }

    #[test]
    fn a_cost_is_the_median_with_its_quartiles_and_a_hitch_moves_neither() {
        let fast = timings([7.0, 1.0, 9000.0, 3.0, 5.0, 2.0, 6.0, 4.0].map(|time| Some(time / 1e3)));
        assert_eq!(fast.cost(Clock::Gpu).unwrap().to_string(), "0.00400 ms (0.00200 to 0.00600)");
        assert_eq!(timings([Some(2.5)]).cost(Clock::Wall).unwrap().to_string(), "3.50 ms (timed once)");
        assert_eq!(timings([None]).cost(Clock::Gpu), None);
    }

    #[test]
    fn all_fall_back_to_the_wall_clock_if_one_has_lost_most_of_its_timestamps() {
        let sound = timings([Some(1.0), None, Some(1.0)]);
        let broken = timings([None, None, Some(1.0)]);
        assert_eq!(Clock::common_to([&sound, &sound]), Clock::Gpu);
        assert_eq!(Clock::common_to([&sound, &broken]), Clock::Wall);
    }
}
