//! Keeping a bake from destroying what it was made from.

use std::path::PathBuf;

use crate::error::{InFile, Result};
use crate::library::sources::Sources;

/// Returns `path`, to be written to. If the bake has read that file, `NAME.before-1.EXT` gets a copy of it first.
pub fn output_file(sources: &Sources, path: PathBuf) -> Result<PathBuf> {
    if path.is_file() && sources.stamps().iter().any(|stamp| stamp.covers(&path)) {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let mut copies = (1..).map(|number| path.with_extension(format!("before-{number}.{extension}")));
        let copy = copies.find(|copy| !copy.exists()).unwrap_or_default();
        std::fs::copy(&path, &copy).in_file(&copy)?;
    }
    Ok(path)
}
