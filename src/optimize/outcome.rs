//! An optimised model, and the proof of it.

use std::path::Path;

use serde::Serialize;

use crate::diff::{Difference, Page, Version};
use crate::error::{Error, Result};
use crate::files;

/// One combination of images, measured in the result's worst views.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CurvePoint {
    /// Of the whole file.
    pub bytes: usize,
    pub memory_bytes: usize,
    pub flip_mean: f64,
    pub flip_patch: f64,
    pub is_result: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Optimized {
    pub format: &'static str,
    #[serde(flatten)]
    pub difference: Difference,
    /// The names of the images that no view showed.
    pub unseen: Vec<String>,
    /// From the cheapest on.
    pub curve: Vec<CurvePoint>,
    /// Whether memory was made small, rather than the download.
    #[serde(skip)]
    pub is_by_memory: bool,
    /// Its notes and warnings are those of exporting the original.
    #[serde(skip)]
    pub result: Version,
}

impl Optimized {
    pub fn check_name(output: &Path) -> Result<()> {
        (files::extension(output) == "glb")
            .then_some(())
            .ok_or_else(|| Error::file(output, "its name must end in .glb"))
    }

    /// `opened` is the original's file.
    pub fn write_report(&self, report: &Path, opened: &Path) -> Result<()> {
        Page { difference: &self.difference, files: [opened, &self.result.path] }.write(report)
    }

    pub fn write(&self, output: &Path) -> Result<()> {
        Self::check_name(output)?;
        files::write(output, &files::read(&self.result.path)?)
    }
}
