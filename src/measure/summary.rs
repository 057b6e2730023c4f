//! Statistics of a series of times.

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Summary {
    pub mean: f64,
    pub p50: f64,
    pub p95: f64,
    pub p99: f64,
    pub max: f64,
}

impl Summary {
    /// Percentiles are by nearest rank, so each is a time that really occurred.
    pub fn of(times: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<f64> = times.into_iter().collect();
        sorted.sort_by(f64::total_cmp);
        let max = *sorted.last()?;
        let percentile = |percent: usize| sorted[(sorted.len() * percent).div_ceil(100) - 1];
        let mean = sorted.iter().sum::<f64>() / sorted.len() as f64;
        Some(Self { mean, p50: percentile(50), p95: percentile(95), p99: percentile(99), max })
    }

    /// The percentiles by name, each only if there are enough frames to tell it from the slowest one.
    pub fn percentiles(&self, frames: usize) -> [(&'static str, Option<f64>); 3] {
        [("p50", self.p50, 2), ("p95", self.p95, 20), ("p99", self.p99, 100)]
            .map(|(name, time, needed)| (name, (frames >= needed).then_some(time)))
    }
}

/// Tools mean different things by it, so it always comes with its definition.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct OnePercentLow {
    pub ms: f64,
    pub fps: f64,
    pub definition: &'static str,
}

impl OnePercentLow {
    pub const DEFINITION: &str = "the mean of the slowest 1% of the frames, rounded up to whole frames";

    pub fn of(times: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut slowest: Vec<f64> = times.into_iter().collect();
        slowest.sort_by(|a, b| b.total_cmp(a));
        slowest.truncate(slowest.len().div_ceil(100));
        let ms = Summary::of(slowest)?.mean;
        Some(Self { ms, fps: 1e3 / ms, definition: Self::DEFINITION })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_numbers_from_1_to_200_in_any_order() {
        let shuffled = (0..200).map(|index| f64::from(index * 77 % 200 + 1));
        assert_eq!(
            Summary::of(shuffled),
            Some(Summary { mean: 100.5, p50: 100.0, p95: 190.0, p99: 198.0, max: 200.0 })
        );
    }

    #[test]
    fn the_1_percent_low_is_the_mean_of_the_slowest_frames_and_not_a_percentile() {
        let low = |calm: usize| {
            let low = OnePercentLow::of([400.0, 40.0, 160.0].into_iter().chain(vec![10.0; calm])).unwrap();
            (low.ms, low.fps)
        };
        assert_eq!([low(0), low(97)], [(400.0, 2.5); 2]);
        assert_eq!(low(98).0, 280.0);
        assert_eq!(low(297), (200.0, 5.0));
        assert_eq!(low(997).0, 67.0);
        assert_eq!(OnePercentLow::of([]), None);
    }

    #[test]
    fn a_percentile_is_offered_as_soon_as_it_is_no_longer_the_slowest_frame() {
        for frames in 1..=120 {
            let summary = Summary::of((1..=frames).map(|time| time as f64)).unwrap();
            let expected = [summary.p50, summary.p95, summary.p99].map(|time| (time < summary.max).then_some(time));
            assert_eq!(summary.percentiles(frames).map(|(_, time)| time), expected, "{frames}");
        }
    }

    #[test]
    fn one_time_is_every_statistic_and_none_has_no_summary() {
        assert_eq!(Summary::of([4.0]), Some(Summary { mean: 4.0, p50: 4.0, p95: 4.0, p99: 4.0, max: 4.0 }));
        assert_eq!(Summary::of([]), None);
    }
}
