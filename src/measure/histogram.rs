//! How a series of times is spread.

use serde::Serialize;

const MOST_BINS: f64 = 16.0;

/// A time belongs to it if `from_ms <= time < to_ms`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Bin {
    pub from_ms: f64,
    pub to_ms: f64,
    pub frames: usize,
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|times| times * decade).into_iter().find(|step| *step >= least).unwrap_or(10.0 * decade)
}

/// Bins of one round width, from the one with the fastest frame to the one with the slowest.
pub fn histogram(times: &[f64]) -> Vec<Bin> {
    // In whole microseconds, so that no time falls beside its bin through rounding.
    let micros = || times.iter().map(|time| (time * 1e3) as u64);
    let Some((least, most)) = micros().min().zip(micros().max()) else { return Vec::new() };
    let width = round_step(((most - least) as f64 / (MOST_BINS - 1.0)).max(10.0)).round() as u64;
    let edge = |bin: u64| (bin * width) as f64 / 1e3;
    let frames = |bin: u64| micros().filter(|time| time / width == bin).count();
    (least / width..=most / width)
        .map(|bin| Bin { from_ms: edge(bin), to_ms: edge(bin + 1), frames: frames(bin) })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_numbers_from_1_to_200_fall_into_bins_of_20() {
        let bins = histogram(&(1..=200).map(f64::from).collect::<Vec<_>>());
        assert_eq!(bins[0], Bin { from_ms: 0.0, to_ms: 20.0, frames: 19 });
        assert!(bins[1..10].iter().all(|bin| bin.frames == 20));
        assert_eq!(bins[10..], [Bin { from_ms: 200.0, to_ms: 220.0, frames: 1 }]);
    }

    #[test]
    fn a_hitch_stands_apart_and_equal_times_share_one_bin() {
        let counts = |times: &[f64]| histogram(times).iter().map(|bin| bin.frames).collect::<Vec<_>>();
        assert_eq!(counts(&[16.6, 16.7, 16.8, 50.0]), [3, 0, 0, 0, 0, 0, 0, 1]);
        assert_eq!(histogram(&[4.25; 3]), [Bin { from_ms: 4.25, to_ms: 4.26, frames: 3 }]);
        assert_eq!(counts(&[]), [0; 0]);
    }
}
