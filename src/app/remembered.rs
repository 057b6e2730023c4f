//! Stores the window's layouts and the course's progress between runs.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::files;
use crate::ui::{CourseProgress, Panels, Preferences};

const PREFERENCES: &str = "window.json";
const PROGRESS: &str = "progress.json";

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
            self.progress = panels.progress.clone();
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
