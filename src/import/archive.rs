//! Zip files, read in memory. An entry's path treats the zip as a folder, as in `Bricks.zip/color.png`.

use std::io::{Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexMap;
use zip::ZipArchive;

use super::spelling::{garblings_of, zip_name_decoder};
use crate::disk::{self, LazyFile, Stamp};
use crate::error::{Error, InFile, Result};

pub const MAX_ENTRY_BYTES: u64 = 512 << 20;

/// Model sites wrap the author's zip in one of their own. Any deeper or further ones stay closed.
pub const MOST_INNER_ZIPS: usize = 4;

pub fn is_zip(path: &Path) -> bool {
    disk::extension(path) == "zip"
}

#[derive(Clone)]
struct Archive<R> {
    zip: ZipArchive<R>,
    /// Each file's path and index. Components such as `..` are dropped, so that no path leads out of the zip.
    files: Arc<IndexMap<PathBuf, usize>>,
    inner_zips: Vec<PathBuf>,
}

impl<R: Read + Seek> Archive<R> {
    fn new(reader: R, path: &Path) -> Result<Self> {
        let zip = ZipArchive::new(reader).in_file(path)?;
        let raw_name = |index: usize| Some((index, zip.by_index_data(index).ok()?.name_raw().to_vec()));
        let names: Vec<(usize, Vec<u8>)> = (0..zip.len()).filter_map(raw_name).collect();
        let legacy = names.iter().filter(|(_, name)| str::from_utf8(name).is_err());
        let legacy: Vec<u8> = legacy.flat_map(|(_, name)| name.iter().chain(b"\n")).copied().collect();
        let decode = zip_name_decoder(&legacy);
        let file = |(index, name): (usize, Vec<u8>)| {
            let name = String::from_utf8(name).unwrap_or_else(|error| decode(error.as_bytes()));
            let name = Some(name.replace('\\', "/")).filter(|name| !name.ends_with('/'))?;
            let parts = Path::new(&name).components().filter(|part| matches!(part, Component::Normal(_)));
            Some((index, parts.fold(path.to_owned(), |path, part| path.join(part))))
        };
        let mut files = IndexMap::new();
        for (index, file) in names.into_iter().filter_map(file).filter(|(_, file)| file != path) {
            files.entry(file).or_insert(index);
        }
        let inner_zips = files.keys().filter(|file| is_zip(file)).take(MOST_INNER_ZIPS).cloned().collect();
        Ok(Self { zip, files: Arc::new(files), inner_zips })
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.files.keys().cloned()
    }

    fn open_inner(&mut self, path: &Path) -> Result<Archive<Cursor<Vec<u8>>>> {
        Archive::new(Cursor::new(self.read(path)?), path)
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let found = self.files.get_key_value(path);
        // A saved scene has the name as it was guessed at the time.
        let found = found.or_else(|| {
            let name = disk::file_name(path);
            let is_garbling = garblings_of(&name);
            self.files.iter().find(|(known, _)| known.parent() == path.parent() && is_garbling(&disk::file_name(known)))
        });
        let index = *found.ok_or_else(|| Error::file(path, "the zip has no such file"))?.1;
        let entry = self.zip.by_index(index).in_file(path)?;
        let size = entry.size();
        if size > MAX_ENTRY_BYTES {
            let cause = format!("it expands to {} MiB, and the limit is {}", size >> 20, MAX_ENTRY_BYTES >> 20);
            return Err(Error::file(path, cause));
        }
        // The stated size may be a lie, so no more than that is ever taken.
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).in_file(path)?;
        if bytes.len() as u64 == size {
            Ok(bytes)
        } else {
            Err(Error::file(path, "it does not have the size that the zip states"))
        }
    }
}

/// The last zip's directory is kept, since a model may read thousands of files from it.
fn open(zip: &Path) -> Result<Archive<LazyFile>> {
    static LAST: Mutex<Option<(Stamp, Archive<LazyFile>)>> = Mutex::new(None);
    let stamp = Stamp::of(zip);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, archive)) = last.as_ref().filter(|(known, _)| *known == stamp) {
        return Ok(archive.clone());
    }
    let archive = Archive::new(LazyFile::open(zip)?, zip)?;
    *last = Some((stamp, archive.clone()));
    Ok(archive)
}

pub fn is_in_zip(zip: &Path, path: &Path) -> bool {
    let Ok(archive) = open(zip) else { return false };
    if archive.inner_zips.iter().any(|inner| path.starts_with(inner)) {
        files_in_zip(zip).is_ok_and(|files| files.iter().any(|file| file == path))
    } else {
        archive.files.contains_key(path)
    }
}

pub fn files_in_zip(zip: &Path) -> Result<Vec<PathBuf>> {
    let mut archive = open(zip)?;
    let mut files: Vec<PathBuf> = archive.paths().collect();
    for path in archive.inner_zips.clone() {
        // One that cannot be opened stays in the list, and so is named as unused.
        if let Ok(inner) = archive.open_inner(&path) {
            files.retain(|file| *file != path);
            files.extend(inner.paths());
        }
    }
    Ok(files)
}

pub fn read_from_zip(zip: &Path, path: &Path) -> Result<Vec<u8>> {
    let mut archive = open(zip)?;
    match archive.inner_zips.clone().into_iter().find(|inner| path != inner && path.starts_with(inner)) {
        Some(inner) => archive.open_inner(&inner)?.read(path),
        None => archive.read(path),
    }
}
