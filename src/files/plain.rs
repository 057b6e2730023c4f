//! The disk and memory, in which a zip is a file like any other.

use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::memory::Memory;
use super::store::{Files, Kind, Metadata};

pub fn plain_store(path: &Path) -> &'static dyn Files {
    if Memory::holds(path) { &Memory } else { &Disk }
}

pub fn plain_kind(path: &Path) -> Option<Kind> {
    plain_store(path).metadata(path).ok().map(|metadata| metadata.kind)
}

/// Whether the path is a folder that is neither a zip nor inside one.
pub fn is_plain_folder(path: &Path) -> bool {
    plain_kind(path) == Some(Kind::Folder)
}

/// The zip or glTF file that a path leads into, if it does.
pub fn container_of(path: &Path) -> Option<&Path> {
    let (nearest, kind) = path.ancestors().skip(1).find_map(|ancestor| Some((ancestor, plain_kind(ancestor)?)))?;
    (kind == Kind::File).then_some(nearest)
}

/// A file or folder as it was when it was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    path: PathBuf,
    state: Vec<Metadata>,
}

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let path = container_of(path).unwrap_or(path);
        let store = plain_store(path);
        let files = std::iter::once(path.to_path_buf()).chain(store.entries(path).unwrap_or_default());
        Self { path: path.into(), state: files.filter_map(|file| store.metadata(&file).ok()).collect() }
    }

    pub fn is_current(&self) -> bool {
        *self == Self::of(&self.path)
    }
}
