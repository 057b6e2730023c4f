//! What an advice has to keep within.

use crate::measure::VisibleError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    /// The error of any view, with the least memory.
    Error(Tolerance),
    /// The bytes of all maps, with the least error.
    Memory(usize),
}

impl Limit {
    pub fn of_mebibytes(mebibytes: f64) -> Self {
        Self::Memory((mebibytes * 1048576.0) as usize)
    }

    /// On a budget it only weighs the mean against the patch.
    pub(super) fn tolerance(self) -> Tolerance {
        match self {
            Self::Error(tolerance) => tolerance,
            Self::Memory(_) => Tolerance::of_mean(Tolerance::DEFAULT_MEAN),
        }
    }
}

/// The largest FLIP that is allowed: its mean over the subject's pixels, and in the worst patch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub mean: f64,
    pub patch: f64,
}

impl Tolerance {
    /// With the patch's limit that follows from it, a change is hard to see.
    pub const DEFAULT_MEAN: f64 = 0.05;

    pub fn of_mean(mean: f64) -> Self {
        // Rounded, so that 0.05 gives 0.15 and not the float next to it.
        Self { mean, patch: (3e12 * mean).round() / 1e12 }
    }

    pub fn of_patch(patch: f64) -> Self {
        Self { mean: (1e6 * patch / 3.0).round() / 1e6, patch }
    }

    /// The share of the stricter limit that an error takes up, which is over 1 if it breaks either.
    pub fn share(self, error: VisibleError) -> f64 {
        let share = |error: f64, limit: f64| error / limit.max(1e-12);
        share(error.mean, self.mean).max(share(error.patch.flip, self.patch))
    }
}
