//! Telling what a user has named or dropped.

use std::path::Path;

use super::download::in_folder;
use super::found::{Found, as_material, as_sky, as_volume, image_in, mesh_in, scene_in};
use super::lessons::{lessons, without_steps};
use super::staging::Dropped;
use crate::error::{Error, Result};
use crate::files::{self, is_folder};
use crate::import::is_mesh;
use crate::library::{DecodedAssets, Reading};
use crate::scene::{Origin, SceneFile, Source};

#[derive(Clone, Copy)]
pub struct Opening {
    pub reading: Option<Reading>,
    /// The picture's width over its height, which a model is framed for.
    pub aspect: f32,
    /// Whether a built-in lesson shows its technique at work, and not the problem that its first step sets up.
    pub skips_steps: bool,
}

impl Default for Opening {
    fn default() -> Self {
        Self { reading: None, aspect: 1.0, skips_steps: false }
    }
}

/// The scene for a lesson's name, a built-in asset, a file or a folder.
pub fn open(input: &Path, decoded: &DecodedAssets, opening: Opening) -> Result<Found<SceneFile>> {
    if let Some(scene) = opening.skips_steps.then(|| without_steps(input)).flatten() {
        return scene.map(Found::from);
    }
    let name = input.to_string_lossy();
    if let Some(lesson) = lessons()?.iter().find(|lesson| lesson.name == name && !files::is_file(input)) {
        return Ok(lesson.contents.clone().into());
    }
    if let Some(source @ Source { origin: Origin::Builtin(_), .. }) = Source::parse(&name) {
        return Found::from(Dropped::Mesh(source)).staged(decoded, opening.aspect);
    }
    if !files::exists(input) && input.extension().is_none() && files::container_of(input).is_none() {
        return Err(Error::file(input, "no such file, folder or lesson; `texelscope list` names the lessons"));
    }
    classify(input, decoded, opening.reading)?.staged(decoded, opening.aspect)
}

pub fn open_input(input: &Path, decoded: &DecodedAssets) -> Result<SceneFile> {
    open(input, decoded, Opening::default()).map(|found| found.thing)
}

/// Reads the file, so that what is returned is known to be sound.
pub fn classify(path: &Path, decoded: &DecodedAssets, reading: Option<Reading>) -> Result<Found<Dropped>> {
    if files::container_of(path).is_none() {
        files::metadata(path)?;
    }
    let whole = files::absolute(path);
    match reading {
        Some(Reading::Sky) => as_sky(path, decoded),
        Some(Reading::Material) => as_material(path, decoded),
        Some(Reading::Volume) => as_volume(path, decoded),
        None if is_folder(&whole) => in_folder(&whole, decoded),
        None if files::extension(path) == "toml" => scene_in(path, decoded),
        None if is_mesh(path) => mesh_in(&whole, decoded),
        None | Some(Reading::Picture) => image_in(path, decoded, reading.is_some()),
    }
}
