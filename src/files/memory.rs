//! Folders that exist only in memory, under paths that no disk has.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use super::paths::absolute;
use super::store::{Files, Kind, Metadata, entries_among};
use crate::error::{Error, Result};

static ROOT: LazyLock<PathBuf> = LazyLock::new(|| absolute("/<memory>".as_ref()));

fn held() -> MutexGuard<'static, BTreeMap<PathBuf, Vec<u8>>> {
    static HELD: Mutex<BTreeMap<PathBuf, Vec<u8>>> = Mutex::new(BTreeMap::new());
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder whose files can be read like any others until it is dropped.
#[derive(Debug, PartialEq)]
pub struct MemoryFolder(PathBuf);

impl MemoryFolder {
    pub fn new() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(ROOT.join(COUNT.fetch_add(1, Relaxed).to_string()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Returns the file's path. A name must not be reused for other content, since nothing notices the change.
    pub fn add(&self, name: impl AsRef<Path>, bytes: Vec<u8>) -> PathBuf {
        let path = self.0.join(name);
        held().insert(path.clone(), bytes);
        path
    }
}

impl Drop for MemoryFolder {
    fn drop(&mut self) {
        held().retain(|file, _| !file.starts_with(&self.0));
    }
}

pub struct Memory;

impl Memory {
    pub fn holds(path: &Path) -> bool {
        path.starts_with(&*ROOT)
    }
}

fn missing(path: &Path) -> Error {
    Error::file(path, "there is no such file in memory")
}

impl Files for Memory {
    fn metadata(&self, path: &Path) -> Result<Metadata> {
        let kind_of = |file: &PathBuf| if file == path { Kind::File } else { Kind::Folder };
        held().keys().find(|file| file.starts_with(path)).map(|file| kind_of(file).into()).ok_or_else(|| missing(path))
    }

    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        self.metadata(folder).map(|_| entries_among(held().keys(), folder))
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        held().get(path).cloned().ok_or_else(|| missing(path))
    }
}
