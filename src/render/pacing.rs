//! How much of a frame to submit at once. Windows resets a GPU that spends two seconds on one submission.

use std::time::Duration;

use glam::UVec2;

use crate::gpu::SliceSize;

/// The pixels in a slice of a frame whose cost is not known.
const FIRST_PIXELS: u32 = 1 << 16;

/// The target time for a slice of a frame of known cost. It leaves room for a slice with all of the slowest pixels.
const SLICE_SECONDS: f64 = 0.2;

/// The longest time for a slice or a whole frame that shares the device with a window.
const GIVING_WAY_SECONDS: f64 = 0.05;
/// A timed frame is not sliced if it takes less than this, since slicing adds to its time.
const LONGEST_WHOLE_SECONDS: f64 = 1.0;

/// A software driver buffers all submitted geometry until it is drawn, which takes 200 MB for a million triangles.
const SOFTWARE_TRIANGLES: u32 = 1 << 17;
const HARDWARE_TRIANGLES: u32 = 1 << 22;

#[derive(Default)]
pub struct Pacing {
    /// The cost of the last frame that was waited for, unless the work has changed since.
    seconds_a_pixel: Option<f64>,
    pub gives_way: bool,
}

impl Pacing {
    pub fn forget(&mut self) {
        self.seconds_a_pixel = None;
    }

    pub fn note(&mut self, size: UVec2, took: Duration) {
        self.seconds_a_pixel = Some(took.as_secs_f64() / size.as_dvec2().element_product());
    }

    pub fn may_go_whole(&self, size: UVec2) -> bool {
        let longest = if self.gives_way { GIVING_WAY_SECONDS } else { LONGEST_WHOLE_SECONDS };
        self.seconds_a_pixel.is_some_and(|each| each * size.as_dvec2().element_product() <= longest)
    }

    pub fn slice_size(&self, is_software: bool) -> SliceSize {
        let seconds = if self.gives_way { GIVING_WAY_SECONDS } else { SLICE_SECONDS };
        SliceSize {
            pixels: self.seconds_a_pixel.map_or(FIRST_PIXELS, |each| ((seconds / each) as u32).max(1 << 13)),
            triangles: if is_software { SOFTWARE_TRIANGLES } else { HARDWARE_TRIANGLES },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_frame_that_is_known_to_be_quick_goes_whole_on_any_adapter() {
        let (mut pacing, size) = (Pacing::default(), UVec2::splat(1000));
        assert!(
            !pacing.may_go_whole(size) && [false, true].map(|kind| pacing.slice_size(kind).pixels) == [FIRST_PIXELS; 2]
        );
        pacing.note(size, Duration::from_secs(4));
        assert!(!pacing.may_go_whole(size) && pacing.slice_size(false).pixels.abs_diff(50_000) <= 1);
        pacing.note(size, Duration::from_millis(500));
        assert!(pacing.may_go_whole(size) && !pacing.may_go_whole(2 * size));
    }
}
