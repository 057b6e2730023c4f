//! What the disk, memory and a zip have in common.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::error::Result;

/// A place that files are read from. Every path is a full one, so a zip's entry is `Bricks.zip/color.png`.
pub trait Files: Send + Sync {
    /// Fails if nothing is there.
    fn metadata(&self, path: &Path) -> Result<Metadata>;

    /// The paths of a folder's files and folders, in no particular order.
    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>>;

    fn read(&self, path: &Path) -> Result<Vec<u8>>;

    /// Opens a file to be read in parts.
    fn open(&self, path: &Path) -> Result<Box<dyn Reader>> {
        Ok(Box::new(std::io::Cursor::new(self.read(path)?)))
    }
}

pub trait Reader: Read + Seek + Send + Sync {}

impl<T: Read + Seek + Send + Sync> Reader for T {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    File,
    Folder,
    /// A device or a pipe.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Metadata {
    pub kind: Kind,
    /// The size and the time are known only for files on disk.
    pub bytes: u64,
    pub modified: Option<SystemTime>,
}

impl From<Kind> for Metadata {
    fn from(kind: Kind) -> Self {
        Self { kind, bytes: 0, modified: None }
    }
}

/// For a store that has only a list of files: the entries of a folder that their paths imply.
pub fn entries_among<'a>(files: impl Iterator<Item = &'a PathBuf>, folder: &Path) -> Vec<PathBuf> {
    let names = files.filter_map(|file| file.strip_prefix(folder).ok()?.iter().next());
    names.collect::<indexmap::IndexSet<_>>().into_iter().map(|name| folder.join(name)).collect()
}
