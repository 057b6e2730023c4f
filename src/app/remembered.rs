//! Stores the window's layouts and the course's progress between runs.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::files;
use crate::ui::{CourseProgress, Panels, Preferences};

const PREFERENCES: &str = "window.json";
const PROGRESS: &str = "progress.json";
const ANSWERS: &str = "answers";

#[derive(Default)]
pub struct Remembered {
    folder: Option<PathBuf>,
    /// The values as they were last read or written.
    preferences: Preferences,
    progress: CourseProgress,
}

impl Remembered {
    pub fn stored_in(folder: Option<PathBuf>) -> Self {
        Self { folder, ..Self::default() }
    }

    /// Gives the panels what is stored. Returns why any of it could not be read.
    pub fn restore(&mut self, panels: &mut Panels) -> Vec<Error> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let mut errors = Vec::new();
        self.preferences = read(&folder.join(PREFERENCES)).map_err(|error| errors.push(error)).unwrap_or_default();
        self.progress = read(&folder.join(PROGRESS)).map_err(|error| errors.push(error)).unwrap_or_default();
        for file in files::entries(&folder.join(ANSWERS))
            .unwrap_or_default()
            .iter()
            .filter(|file| files::extension(file) == "wgsl")
        {
            self.progress.answers.extend(
                files::read_text(file).map(|code| (files::stem(file), code)).map_err(|error| errors.push(error)),
            );
        }
        (panels.preferences, panels.progress) = (self.preferences.clone(), self.progress.clone());
        errors
    }

    /// Writes what has changed. A failure is reported once for each change.
    pub fn keep(&mut self, panels: &mut Panels) -> Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        if self.progress != panels.progress {
            // Another window may have finished lessons too.
            let stored = read::<CourseProgress>(&folder.join(PROGRESS));
            panels.progress.finished.extend(stored.iter().flat_map(|stored| stored.finished.clone()));
            panels.progress.passed.extend(stored.iter().flat_map(|stored| stored.passed.clone()));
            let before = std::mem::replace(&mut self.progress, panels.progress.clone());
            for (name, code) in
                self.progress.answers.iter().filter(|(name, code)| before.answers.get(*name) != Some(code))
            {
                write_answer(&folder.join(ANSWERS).join(format!("{name}.wgsl")), code, before.answers.get(name))?;
            }
            write(&folder.join(PROGRESS), &self.progress, stored.is_err())?;
        }
        if self.preferences != panels.preferences {
            self.preferences = panels.preferences.clone();
            write(&folder.join(PREFERENCES), &self.preferences, false)?;
        }
        Ok(())
    }
}

fn read<T: DeserializeOwned + Default>(path: &Path) -> Result<T> {
    if !files::exists(path) {
        return Ok(T::default());
    }
    serde_json::from_slice(&files::read(path)?).map_err(|error| Error::file(path, format!("it is ignored: {error}")))
}

fn write(path: &Path, value: &impl Serialize, keeps_copy: bool) -> Result<()> {
    let bytes = serde_json::to_vec_pretty(value).map_err(|error| Error::file(path, error))?;
    files::create_folder(&files::folder_of(path))?;
    if keeps_copy { files::write_keeping_copy(path, &bytes) } else { files::write(path, &bytes) }
}

/// If the file no longer holds what this window last knew of, an editor or another window has changed it, and it is kept.
fn write_answer(path: &Path, code: &str, known: Option<&String>) -> Result<()> {
    files::create_folder(&files::folder_of(path))?;
    let is_foreign = files::exists(path) && files::read_text(path).ok().as_ref() != known;
    if is_foreign { files::write_keeping_copy(path, code.as_bytes()) } else { files::write(path, code.as_bytes()) }
}
