//! A list of paths that persists between runs, such as the recent files.

use std::path::{Path, PathBuf};

use crate::files;

const MOST: usize = 10;

#[derive(Default)]
pub struct Recent {
    /// Where the list is stored, if anywhere.
    store: Option<PathBuf>,
    /// The newest first.
    pub paths: Vec<PathBuf>,
}

impl Recent {
    pub fn stored_in(folder: Option<PathBuf>) -> Self {
        Self::named(folder, "recent")
    }

    pub fn named(folder: Option<PathBuf>, name: &str) -> Self {
        let mut recent = Self { store: folder.map(|folder| folder.join(format!("{name}.json"))), paths: Vec::new() };
        recent.reload();
        recent
    }

    fn reload(&mut self) {
        if let Some(paths) =
            self.store.as_ref().and_then(|store| serde_json::from_slice(&files::read(store).ok()?).ok())
        {
            self.paths = paths;
        }
    }

    /// Moves a path to the front of the list. A built-in lesson's name is not a file, and is ignored.
    pub fn note(&mut self, path: &Path) {
        if !files::exists(path) && files::container_of(path).is_none() {
            return;
        }
        // Another window may have added to the list.
        self.reload();
        let path = files::absolute(path);
        self.paths.retain(|known| *known != path);
        self.paths.insert(0, path);
        self.paths.truncate(MOST);
        self.store();
    }

    pub fn forget(&mut self, path: &Path) {
        self.reload();
        self.paths.retain(|known| known != path);
        self.store();
    }

    /// The list is a convenience, so a failure to store it is not reported.
    fn store(&self) {
        if let Some((store, bytes)) = self.store.as_ref().zip(serde_json::to_vec(&self.paths).ok()) {
            files::create_folder(&files::folder_of(store)).and_then(|()| files::write(store, &bytes)).ok();
        }
    }
}
