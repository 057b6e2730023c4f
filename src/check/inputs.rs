//! The things to check in a folder.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files;
use crate::import::{is_image, is_mesh};
use crate::opening::SCENE_FILE;

#[derive(Clone, Debug, PartialEq)]
pub struct CheckInput {
    pub path: PathBuf,
    /// For a folder's only model, that folder: if the model names no images, those beside it are its maps.
    pub home: Option<PathBuf>,
}

/// A folder's saved scenes, models and zips at any depth. If it has none, each folder of images in it is a material.
/// Anything else stands for itself.
pub fn inputs_in(input: &Path) -> Result<Vec<CheckInput>> {
    let alone = |path: PathBuf| CheckInput { path, home: None };
    if !files::is_plain_folder(input) {
        return Ok(vec![alone(input.into())]);
    }
    let is_hidden =
        |file: &PathBuf| file.iter().any(|name| name.to_string_lossy().starts_with('.') || name == "__MACOSX");
    let all: Vec<PathBuf> =
        files::files_under(input)?.into_iter().filter(|file| !is_hidden(file)).map(|file| input.join(file)).collect();
    let parent = |file: &PathBuf| file.parent().unwrap_or(input).to_owned();
    // A saved scene stands for the files that were saved with it.
    let packs: Vec<PathBuf> = all.iter().filter(|file| file.ends_with(SCENE_FILE)).map(parent).collect();
    let is_loose =
        |file: &PathBuf| (is_mesh(file) || files::is_zip(file)) && !packs.iter().any(|pack| file.starts_with(pack));
    let models: Vec<&PathBuf> = all.iter().filter(|file| file.ends_with(SCENE_FILE) || is_loose(file)).collect();
    let of_model = |file: &&PathBuf| {
        let is_only =
            |folder: &PathBuf| is_mesh(file) && models.iter().filter(|other| other.starts_with(folder)).count() == 1;
        CheckInput { path: (*file).clone(), home: Some(parent(file)).filter(is_only) }
    };
    let mut folders: Vec<PathBuf> = all.iter().filter(|file| is_image(file)).map(parent).collect();
    folders.sort();
    folders.dedup();
    Ok(match () {
        () if !models.is_empty() => models.iter().map(of_model).collect(),
        () if folders.is_empty() => vec![alone(input.into())],
        () => folders.into_iter().map(alone).collect(),
    })
}
