//! What the application is doing, which alone decides when the window is painted next.

use std::time::Duration;

/// A later variant overrules an earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Activity {
    #[default]
    Idle,
    /// For a task, whose end wakes the window.
    Waiting,
    /// The same, with progress to show meanwhile.
    Working,
    /// Another frame is wanted at once.
    Animating,
    /// A frame is being drawn in slices. Painting the panels would slow it down, and its end brings a step anyway.
    Slicing,
}

impl Activity {
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Idle }
    }

    /// The panels are laid out before the picture is brought up to date, so they show a change only in the next step.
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
