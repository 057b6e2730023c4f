//! The application's activity, which alone decides when the window is repainted.

use std::time::Duration;

/// Ordered by priority: a later variant overrides an earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Activity {
    #[default]
    Idle,
    /// Waiting for a task, which wakes the window when it ends.
    Waiting,
    /// Waiting for a task that has progress to show.
    Working,
    /// Another frame is wanted at once.
    Animating,
    /// A frame is being drawn in slices. Repaints would slow it down, and its end triggers one anyway.
    Slicing,
}

impl Activity {
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Idle }
    }

    /// The panels are laid out before the picture is updated, so a change of activity needs one more repaint.
    pub fn repaint_delay(self, before: Self) -> Duration {
        match self {
            Self::Slicing => Duration::from_millis(350),
            Self::Animating => Duration::ZERO,
            _ if self != before => Duration::ZERO,
            Self::Working => Duration::from_millis(200),
            Self::Waiting | Self::Idle => Duration::MAX,
        }
    }
}
