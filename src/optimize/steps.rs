//! The progress of an optimisation, as one bar.

use crate::background::Progress;
use crate::error::Result;

/// Shows a step that takes the work from one percentage to another, of which this share is done.
pub fn step(progress: &Progress, name: &str, [from, to]: [usize; 2], done: usize, of: usize) -> Result<()> {
    progress.begin(name, 100).map(|()| progress.advance(from + (to - from) * done / of.max(1)))
}
