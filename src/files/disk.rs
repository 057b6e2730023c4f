//! The system's files.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

use super::paths::{extension, folder_of};
use super::store::{Files, Kind, Metadata, Reader};
use crate::error::{Error, InFile, Result};
use crate::platform::HeldInterrupts;

pub struct Disk;

impl Files for Disk {
    fn metadata(&self, path: &Path) -> Result<Metadata> {
        let found = std::fs::metadata(path).in_file(path)?;
        let kind = match found.file_type() {
            kind if kind.is_file() => Kind::File,
            kind if kind.is_dir() => Kind::Folder,
            _ => Kind::Special,
        };
        Ok(Metadata { kind, bytes: found.len(), modified: found.modified().ok() })
    }

    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        Ok(std::fs::read_dir(folder).in_file(folder)?.flatten().map(|entry| entry.path()).collect())
    }

    /// Devices and pipes are refused, since reading one may never end.
    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        match self.metadata(path)? {
            Metadata { kind: Kind::Folder, .. } => Err(Error::file(path, "is a folder, not a file")),
            Metadata { kind: Kind::Special, .. } => Err(Error::file(path, "is not a regular file")),
            Metadata { bytes: 0, .. } => Err(Error::file(path, "the file is empty")),
            Metadata { kind: Kind::File, .. } => std::fs::read(path).in_file(path),
        }
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Reader>> {
        Ok(Box::new(BufReader::new(File::open(path).in_file(path)?)))
    }
}

/// Writes a file that can be made again: atomically, but unlike an output without syncing it to disk.
pub fn write_disposable<'a>(path: &Path, parts: impl IntoIterator<Item = &'a [u8]>) -> Result<()> {
    let _held = HeldInterrupts::new();
    let ending = format!(".{}", extension(path));
    let mut draft = tempfile::Builder::new().suffix(&ending).tempfile_in(folder_of(path)).in_file(path)?;
    parts.into_iter().try_for_each(|part| draft.write_all(part)).in_file(path)?;
    draft.persist(path).map(drop).in_file(path)
}

/// The lock lasts until the file is dropped or the process ends. None if it is held elsewhere or cannot be made.
pub fn try_lock(path: &Path) -> Option<File> {
    File::options().create(true).truncate(false).write(true).open(path).ok().filter(|file| file.try_lock().is_ok())
}

pub fn remove_folder(path: &Path) -> Result<()> {
    std::fs::remove_dir_all(path).in_file(path)
}

pub fn remove(path: &Path) -> Result<()> {
    std::fs::remove_file(path).in_file(path)
}

/// Also creates any missing parents.
pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).in_file(path)
}
