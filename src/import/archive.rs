//! Zip files, read in memory. An entry's path treats the zip as a folder, as in `Bricks.zip/color.png`.

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;

use super::spelling::{garblings_of, zip_name_decoder};
use crate::disk;
use crate::error::{Error, InFile, Result};

pub const MAX_ENTRY_BYTES: u64 = 512 << 20;

/// Model sites wrap the author's zip in one of their own. Any deeper or further ones stay closed.
pub const MOST_INNER_ZIPS: usize = 4;

pub fn is_zip(path: &Path) -> bool {
    disk::extension(path) == "zip"
}

struct Archive<R> {
    zip: ZipArchive<R>,
    /// Each file's index and path. Components such as `..` are dropped, so that no path leads out of the zip.
    files: Vec<(usize, PathBuf)>,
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
        Ok(Self { zip, files: names.into_iter().filter_map(file).filter(|(_, file)| file != path).collect() })
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().map(|(_, path)| path.clone())
    }

    fn inner_zips(&self) -> Vec<PathBuf> {
        self.paths().filter(|path| is_zip(path)).take(MOST_INNER_ZIPS).collect()
    }

    fn open_inner(&mut self, path: &Path) -> Result<Archive<Cursor<Vec<u8>>>> {
        Archive::new(Cursor::new(self.read(path)?), path)
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let found = self.files.iter().find(|(_, known)| known == path);
        // A saved scene has the name as it was guessed at the time.
        let found = found.or_else(|| {
            let name = disk::file_name(path);
            let is_garbling = garblings_of(&name);
            self.files.iter().find(|(_, known)| known.parent() == path.parent() && is_garbling(&disk::file_name(known)))
        });
        let index = found.ok_or_else(|| Error::file(path, "the zip has no such file"))?.0;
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

pub fn files_in_zip(zip: &Path) -> Result<Vec<PathBuf>> {
    let mut archive = Archive::new(BufReader::new(disk::open(zip)?), zip)?;
    let mut files: Vec<PathBuf> = archive.paths().collect();
    for path in archive.inner_zips() {
        // One that cannot be opened stays in the list, and so is named as unused.
        if let Ok(inner) = archive.open_inner(&path) {
            files.retain(|file| *file != path);
            files.extend(inner.paths());
        }
    }
    Ok(files)
}

pub fn read_from_zip(zip: &Path, path: &Path) -> Result<Vec<u8>> {
    let mut archive = Archive::new(BufReader::new(disk::open(zip)?), zip)?;
    match archive.inner_zips().into_iter().find(|inner| path != inner && path.starts_with(inner)) {
        Some(inner) => archive.open_inner(&inner)?.read(path),
        None => archive.read(path),
    }
}
