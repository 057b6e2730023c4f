//! Keeping a bake from destroying what it was made from.

use std::path::PathBuf;

use crate::disk;
use crate::error::Result;
use crate::library::DecodedAssets;

/// Returns `path`, to be written to. If the bake has read that file, `NAME.before-1.EXT` gets a copy of it first.
pub fn output_file(decoded: &DecodedAssets, path: PathBuf) -> Result<PathBuf> {
    if path.is_file() && decoded.stamps().iter().any(|stamp| stamp.covers(&path)) {
        disk::keep_copy(&path)?;
    }
    Ok(path)
}
