//! `texelscope diff`
#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use super::judging::Judging;
use super::progress::with_progress;
use super::terminal::{note, warn};
use crate::background::Wait;
use crate::diff::diff;
use crate::error::{Error, Result};

const EXAMPLES: &str = "Examples:
  texelscope diff model.glb small.glb
  texelscope diff model.glb small.glb --max-patch 0.1 --zoom 2 --report small.html

It exits with 3 if an error is over its limit.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The original: a model, a folder or zip with one, or a scene file
    a: PathBuf,
    /// The version to judge against it
    b: PathBuf,
    #[command(flatten)]
    judging: Judging,
}

/// Returns whether the errors are within their limits.
pub fn run(Arguments { a, b, judging }: &Arguments) -> Result<bool> {
    let mut found = None;
    let done = with_progress(|progress| {
        let (before, after) = (judging.open(a, None, progress)?, judging.open(b, None, progress)?);
        let versions = [&before.version, &after.version];
        versions.iter().flat_map(|version| &version.notes).for_each(note);
        versions.iter().flat_map(|version| &version.warnings).for_each(warn);
        judging.drawing.offscreen(|offscreen| {
            let difference = diff(offscreen, versions, &before.viewing, judging.limits.tolerance(), progress).wait();
            difference.map(|difference| found = Some(difference))
        })
    });
    done.transpose()?;
    let difference = found.ok_or_else(|| Error::internal(b.display(), "the comparison failed"))?;
    judging.conclude(&difference, [a, b], serde_json::json!(difference))?;
    Ok(difference.within_limits)
}
