//! The files that were last opened or saved, kept from one start to the next.

use std::path::{Path, PathBuf};

use crate::disk;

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
        let mut recent = Self { store: folder.map(|folder| folder.join("recent.json")), paths: Vec::new() };
        recent.reload();
        recent
    }

    fn reload(&mut self) {
        if let Some(paths) = self.store.as_ref().and_then(|store| serde_json::from_slice(&disk::read(store).ok()?).ok())
        {
            self.paths = paths;
        }
    }

    /// A lesson's name is no file, and is left out. The list is a convenience, so a failure to store it is not reported.
    pub fn note(&mut self, path: &Path) {
        if !path.exists() && disk::container_of(path).is_none() {
            return;
        }
        // Another window may have added to it.
        self.reload();
        let path = disk::absolute(path);
        self.paths.retain(|known| *known != path);
        self.paths.insert(0, path);
        self.paths.truncate(MOST);
        if let Some((store, bytes)) = self.store.as_ref().zip(serde_json::to_vec(&self.paths).ok()) {
            disk::create_folder(&disk::folder_of(store)).and_then(|()| disk::write(store, &bytes)).ok();
        }
    }
}
