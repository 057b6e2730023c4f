//! Zip files, read in memory. An entry's path treats the zip as a folder, as in `Bricks.zip/color.png`.

use std::collections::HashSet;
use std::io::{Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::{IndexMap, IndexSet};
use zip::ZipArchive;

use super::code_pages::{garblings_of, zip_name_decoder};
use super::lazy_file::LazyFile;
use super::paths::{extension, file_name};
use super::plain::Stamp;
use super::store::{Files, Kind, Metadata, entries_among};
use crate::error::{Error, InFile, Result};

pub const MAX_ENTRY_BYTES: u64 = 512 << 20;

/// Model sites wrap the author's zip in one of their own. Any deeper or further ones stay closed.
pub const MOST_INNER_ZIPS: usize = 4;

pub fn is_zip(path: &Path) -> bool {
    extension(path) == "zip"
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
            let name = file_name(path);
            let is_garbling = garblings_of(&name);
            self.files.iter().find(|(known, _)| known.parent() == path.parent() && is_garbling(&file_name(known)))
        });
        let index = *found.ok_or_else(|| missing(path))?.1;
        let entry = self.zip.by_index(index).in_file(path)?;
        let size = entry.size();
        if size > MAX_ENTRY_BYTES {
            let cause = format!("it expands to {} MiB, and the limit is {}", size >> 20, MAX_ENTRY_BYTES >> 20);
            return Err(Error::file(path, cause));
        }
        // The stated size is not trusted, so the read stops one byte past it.
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).in_file(path)?;
        if bytes.len() as u64 == size {
            Ok(bytes)
        } else {
            Err(Error::file(path, "it does not have the size that the zip states"))
        }
    }
}

/// A zip, in which the first few zips inside it count as folders.
pub struct Zip {
    archive: Archive<LazyFile>,
    pub files: IndexSet<PathBuf>,
    folders: HashSet<PathBuf>,
}

impl Zip {
    /// The last zip's directory is kept, since a model may read thousands of files from it.
    pub fn at(path: &Path) -> Result<Arc<Self>> {
        static LAST: Mutex<Option<(Stamp, Arc<Zip>)>> = Mutex::new(None);
        let stamp = Stamp::of(path);
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, zip)) = last.as_ref().filter(|(known, _)| *known == stamp) {
            return Ok(zip.clone());
        }
        Ok(last.insert((stamp, Arc::new(Self::list(path)?))).1.clone())
    }

    fn list(path: &Path) -> Result<Self> {
        let mut archive = Archive::new(LazyFile::open(path)?, path)?;
        let mut files: IndexSet<PathBuf> = archive.paths().collect();
        for inner_path in archive.inner_zips.clone() {
            // An inner zip that cannot be opened stays a file, and so is named as unused.
            if let Ok(inner) = archive.open_inner(&inner_path) {
                files.shift_remove(&inner_path);
                files.extend(inner.paths());
            }
        }
        let folders: HashSet<&Path> = files.iter().flat_map(|file| file.ancestors().skip(1)).collect();
        // The clone does not hold the file open.
        Ok(Self { archive: archive.clone(), folders: folders.into_iter().map(PathBuf::from).collect(), files })
    }
}

impl Files for Zip {
    fn metadata(&self, path: &Path) -> Result<Metadata> {
        let kind = self.files.contains(path).then_some(Kind::File);
        let kind = kind.or_else(|| self.folders.contains(path).then_some(Kind::Folder));
        kind.map(Metadata::from).ok_or_else(|| missing(path))
    }

    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        self.metadata(folder).map(|_| entries_among(self.files.iter(), folder))
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let mut archive = self.archive.clone();
        match self.archive.inner_zips.iter().find(|inner| path != *inner && path.starts_with(inner)) {
            Some(inner) => archive.open_inner(inner)?.read(path),
            None => archive.read(path),
        }
    }
}

fn missing(path: &Path) -> Error {
    Error::file(path, "the zip has no such file")
}
