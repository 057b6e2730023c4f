//! Reading and listing, wherever a path leads: to the disk, into memory or into a zip.

use std::path::{Path, PathBuf};

use super::draft::is_kept_copy;
use super::paths::{file_name, folder_of, is_link};
use super::plain::{container_of, plain_kind, plain_store};
use super::store::{Files, Kind, Metadata, Reader};
use super::zip::{Zip, is_zip};
use crate::error::Result;
use crate::text::Text;

/// How many levels of subfolders a download may have.
const DEPTH: usize = 3;
/// Where a search of subfolders stops, so that one in a home folder does not take minutes.
const MOST_ENTRIES: usize = 20_000;

/// The outermost zip that a path names or leads into.
pub fn zip_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|ancestor| is_zip(ancestor))?;
    if plain_kind(path) == Some(Kind::File) { Some(path) } else { container_of(path) }.filter(|file| is_zip(file))
}

/// Calls `ask` with the store that holds the path. For a zip itself, that is the store that contains the zip.
fn with_store<T>(path: &Path, ask: impl FnOnce(&dyn Files, &Path) -> Result<T>) -> Result<T> {
    match zip_of(path).filter(|zip| *zip != path) {
        Some(zip) => ask(&*Zip::at(zip)?, path),
        None => ask(plain_store(path), path),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    with_store(path, |store, path| store.read(path))
}

/// Opens a file to be read in parts.
pub fn open(path: &Path) -> Result<Box<dyn Reader>> {
    with_store(path, |store, path| store.open(path))
}

pub fn metadata(path: &Path) -> Result<Metadata> {
    with_store(path, |store, path| store.metadata(path))
}

pub fn exists(path: &Path) -> bool {
    metadata(path).is_ok()
}

pub fn is_file(path: &Path) -> bool {
    metadata(path).is_ok_and(|metadata| metadata.kind == Kind::File)
}

/// A zip counts as a folder.
pub fn is_folder(path: &Path) -> bool {
    is_zip(path) || metadata(path).is_ok_and(|metadata| metadata.kind == Kind::Folder)
}

/// The paths of the files and folders in a folder or zip, in no particular order.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    match zip_of(folder) {
        Some(zip) => Zip::at(zip)?.entries(folder),
        None => plain_store(folder).entries(folder),
    }
}

/// The files in a folder and its subfolders, or anywhere in a zip, sorted by depth and then by name. Hidden files, such
/// as macOS's `._*`, are left out, and so are the copies that an output kept.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = match zip_of(folder) {
        Some(zip) => Zip::at(zip)?.files.iter().cloned().collect(),
        None => files_near(folder, DEPTH)?,
    };
    files.retain(|file| file.starts_with(folder) && !file_name(file).starts_with('.') && !is_kept_copy(file));
    files.sort_by_cached_key(|file| (file.components().count(), file.clone()));
    Ok(files)
}

/// The files at any depth, as sorted paths from the folder. Links to folders are not followed.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in entries(folder)? {
        let name = PathBuf::from(entry.file_name().unwrap_or_default());
        if is_file(&entry) {
            files.push(name);
        } else if !is_link(&entry) {
            files.extend(files_under(&entry)?.into_iter().map(|inner| name.join(inner)));
        }
    }
    files.sort();
    Ok(files)
}

/// The files in a folder and so many levels of its subfolders, leaving out hidden folders.
fn files_near(folder: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let (mut files, mut level, mut seen) = (Vec::new(), entries(folder)?, 0);
    for depth_left in (0..=depth).rev() {
        seen += level.len();
        let (own, mut folders): (Vec<PathBuf>, Vec<PathBuf>) = level.drain(..).partition(|path| is_file(path));
        files.extend(own);
        folders.sort();
        for inner in folders.iter().filter(|inner| depth_left > 0 && !file_name(inner).starts_with('.')) {
            if seen + level.len() < MOST_ENTRIES {
                level.extend(entries(inner).unwrap_or_default());
            }
        }
    }
    Ok(files)
}

/// The bytes of the file at `path` as text. The files round it help to tell a legacy encoding.
pub fn decode_text(bytes: Vec<u8>, path: &Path) -> Text {
    let names = |file: &PathBuf| [file_name(file), file_name(&folder_of(file))];
    Text::decode(bytes, || files_near(&folder_of(path), 2).unwrap_or_default().iter().flat_map(names).collect())
}

pub fn read_text(path: &Path) -> Result<String> {
    read(path).map(|bytes| decode_text(bytes, path).text)
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use super::*;
    use crate::files::MemoryFolder;

    const CONTENTS: [(&str, &[u8]); 3] = [("a.txt", b"one"), ("maps/b.txt", b"two"), ("maps/deep/c.txt", b"three")];

    fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files {
            zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    #[test]
    fn the_disk_memory_and_zips_in_either_give_the_same_answers() {
        let (disk, memory) = (tempfile::tempdir().unwrap(), MemoryFolder::new());
        std::fs::create_dir_all(disk.path().join("plain/maps/deep")).unwrap();
        let (zip, nested) = (zipped(&CONTENTS), zipped(&[("inner.zip", &zipped(&CONTENTS))]));
        let plain = CONTENTS.map(|(name, bytes)| (format!("plain/{name}"), bytes));
        for (name, bytes) in plain.into_iter().chain([("one.zip".into(), &zip[..]), ("two.zip".into(), &nested)]) {
            std::fs::write(disk.path().join(&name), bytes).unwrap();
            memory.add(name, bytes.into());
        }
        for root in [disk.path(), memory.path()] {
            for folder in ["plain", "one.zip", "two.zip/inner.zip"].map(|name| root.join(name)) {
                let at = |name: &str| folder.join(name);
                assert_eq!(files_in(&folder).unwrap(), CONTENTS.map(|(name, _)| at(name)));
                let mut listed = entries(&at("maps")).unwrap();
                listed.sort();
                assert_eq!(listed, [at("maps/b.txt"), at("maps/deep")]);
                assert_eq!(read(&at("maps/deep/c.txt")).unwrap(), b"three");
                assert!(is_folder(&folder) && is_folder(&at("maps")) && !is_folder(&at("a.txt")), "{folder:?}");
                assert!(is_file(&at("a.txt")) && !is_file(&at("maps")) && !exists(&at("map")), "{folder:?}");
                assert!(read(&at("none.txt")).unwrap_err().to_string().contains("none.txt"));
            }
        }
        let file = memory.path().join("plain/a.txt");
        drop(memory);
        assert!(!exists(&file));
    }
}
