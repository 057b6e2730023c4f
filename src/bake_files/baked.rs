//! What a bake gives back.

use std::path::PathBuf;

pub struct Baked {
    /// The file that shows the result.
    pub file: PathBuf,
    pub summary: String,
    /// Which files were kept as copies.
    pub notes: Vec<String>,
}
