//! The things to check in a folder or a zip.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::report::Checked;
use crate::files;
use crate::import::{self, is_image, is_mesh};
use crate::opening::{SCENE_FILE, maps_in_folder};

#[derive(Clone, Debug, PartialEq)]
pub enum CheckInput {
    Plain(PathBuf),
    /// A folder's only model. If it names no images, those in that folder are its maps.
    Lone(PathBuf),
    /// A folder of maps among models, which is a material unless one of them uses it.
    Spare(PathBuf),
    /// A file in a format that is not read, and what to do about that.
    Foreign(PathBuf, String),
}

impl CheckInput {
    pub fn path(&self) -> &Path {
        match self {
            Self::Plain(path) | Self::Lone(path) | Self::Spare(path) | Self::Foreign(path, _) => path,
        }
    }

    pub fn is_covered_by(&self, earlier: &[Checked]) -> bool {
        let Self::Spare(folder) = self else { return false };
        let folder = files::absolute(folder);
        earlier.iter().flat_map(|checked| &checked.files).any(|file| file.parent() == Some(&folder))
    }
}

/// A folder's saved scenes, models and zips at any depth, and then its materials. Anything else stands for itself.
pub fn inputs_in(input: &Path) -> Vec<CheckInput> {
    if !files::is_plain_folder(input) {
        return in_file(input);
    }
    let is_hidden =
        |file: &PathBuf| file.iter().any(|name| name.to_string_lossy().starts_with('.') || name == "__MACOSX");
    let all = files::files_under(input).unwrap_or_default().into_iter().filter(|file| !is_hidden(file));
    let mut all: Vec<PathBuf> = all.map(|file| input.join(file)).collect();
    let parent = |file: &PathBuf| file.parent().unwrap_or(input).to_owned();
    // A saved scene stands for the files that were saved with it.
    let packs: Vec<PathBuf> = all.iter().filter(|file| file.ends_with(SCENE_FILE)).map(parent).collect();
    all.retain(|file| file.ends_with(SCENE_FILE) || !packs.iter().any(|pack| file.starts_with(pack)));
    let models: Vec<&PathBuf> =
        all.iter().filter(|file| file.ends_with(SCENE_FILE) || is_mesh(file) || files::is_zip(file)).collect();
    let of_model = |file: &&PathBuf| match models.iter().filter(|other| other.starts_with(parent(file))).count() {
        1 if is_mesh(file) => vec![CheckInput::Lone((*file).clone())],
        _ => in_file(file),
    };
    let folders: BTreeSet<PathBuf> = all.iter().filter(|file| is_image(file)).map(parent).collect();
    let of_folder = |folder: PathBuf| match models.is_empty() {
        true => Some(CheckInput::Plain(folder)),
        false => (!models.iter().any(|model| model.starts_with(&folder)) && maps_in_folder(&folder).len() > 1)
            .then_some(CheckInput::Spare(folder)),
    };
    let mut inputs: Vec<CheckInput> =
        models.iter().flat_map(of_model).chain(folders.into_iter().filter_map(of_folder)).collect();
    if inputs.is_empty() {
        // Opening it says what is wrong.
        return vec![CheckInput::Plain(input.into())];
    }
    inputs.extend(all.iter().filter_map(|file| Some(CheckInput::Foreign(file.clone(), import::advice(file)?))));
    inputs
}

/// A zip with several models stands for each of them.
fn in_file(file: &Path) -> Vec<CheckInput> {
    let inside =
        files::is_zip(file).then(|| files::files_in(&files::absolute(file)).ok()).flatten().unwrap_or_default();
    let models: Vec<&PathBuf> = inside.iter().filter(|inner| is_mesh(inner)).collect();
    if models.len() < 2 || inside.iter().any(|inner| inner.ends_with(SCENE_FILE)) {
        return vec![CheckInput::Plain(file.into())];
    }
    models
        .into_iter()
        .map(|model| CheckInput::Plain(file.join(files::name_within(&files::absolute(file), model))))
        .collect()
}
