//! All access to files: reading, writing and listing them, and noticing when they change.

mod draft;

mod lazy_file;
mod output;

use std::fs::{File, Metadata};
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use crate::error::{Error, InFile, Result};
use crate::platform::{HAS_DRIVE_LETTERS, HeldInterrupts, home_folder};
use crate::text::Text;

pub use draft::is_kept_copy;

pub use lazy_file::LazyFile;
pub use output::{FolderOutput, Inputs, create, is_vacant, write, write_keeping_copy};

/// Where a search of subfolders stops, so that one in a home folder does not take minutes.
const MOST_ENTRIES: usize = 20_000;

/// Reads a regular file. Devices and pipes are refused, since reading one may never end.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let metadata = metadata(path)?;
    if !metadata.is_file() {
        return Err(Error::file(
            path,
            if metadata.is_dir() { "is a folder, not a file" } else { "is not a regular file" },
        ));
    }
    if metadata.len() == 0 {
        return Err(Error::file(path, "the file is empty"));
    }
    std::fs::read(path).in_file(path)
}

/// The bytes of the file at `path` as text. The files round it help to tell a legacy encoding.
pub fn decode_text(bytes: Vec<u8>, path: &Path) -> Text {
    let names = |file: &PathBuf| [file_name(file), file_name(&folder_of(file))];
    Text::decode(bytes, || files_near(&folder_of(path), 2).unwrap_or_default().iter().flat_map(names).collect())
}

pub fn read_text(path: &Path) -> Result<String> {
    read(path).map(|bytes| decode_text(bytes, path).text)
}

pub fn metadata(path: &Path) -> Result<Metadata> {
    std::fs::metadata(path).in_file(path)
}

/// For a file that is read in parts.
pub fn open(path: &Path) -> Result<File> {
    File::open(path).in_file(path)
}

/// For what can be made again. No reader sees a part of it, but unlike [`write`] it does not wait for the disk.
pub fn write_disposable<'a>(path: &Path, parts: impl IntoIterator<Item = &'a [u8]>) -> Result<()> {
    let _held = HeldInterrupts::new();
    let ending = format!(".{}", extension(path));
    let mut draft = tempfile::Builder::new().suffix(&ending).tempfile_in(folder_of(path)).in_file(path)?;
    parts.into_iter().try_for_each(|part| draft.write_all(part)).in_file(path)?;
    draft.persist(path).map(drop).in_file(path)
}

/// The lock lasts until the file is dropped or the process ends. None if another has it, or it cannot be made.
pub fn try_lock(path: &Path) -> Option<File> {
    File::options().create(true).truncate(false).write(true).open(path).ok().filter(|file| file.try_lock().is_ok())
}

pub fn remove_folder(path: &Path) -> Result<()> {
    std::fs::remove_dir_all(path).in_file(path)
}

pub fn remove(path: &Path) -> Result<()> {
    std::fs::remove_file(path).in_file(path)
}

/// It is removed with all that it holds when this is dropped.
pub type ScratchFolder = tempfile::TempDir;

pub fn scratch_folder() -> Result<ScratchFolder> {
    tempfile::tempdir().in_file(&std::env::temp_dir())
}

/// With any parents that are missing.
pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).in_file(path)
}

/// The paths of a folder's files and folders, in the system's order.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(std::fs::read_dir(folder).in_file(folder)?.flatten().map(|entry| entry.path()).collect())
}

/// The files at any depth, as sorted paths from the folder. Links to folders are not followed.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in entries(folder)? {
        let name = PathBuf::from(entry.file_name().unwrap_or_default());
        if entry.is_file() {
            files.push(name);
        } else if !entry.is_symlink() {
            files.extend(files_under(&entry)?.into_iter().map(|inner| name.join(inner)));
        }
    }
    files.sort();
    Ok(files)
}

/// The files in a folder and so many levels of its subfolders, leaving out hidden folders.
pub fn files_near(folder: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let (mut files, mut level, mut seen) = (Vec::new(), entries(folder)?, 0);
    for depth_left in (0..=depth).rev() {
        seen += level.len();
        let (own, mut folders): (Vec<PathBuf>, Vec<PathBuf>) = level.drain(..).partition(|path| path.is_file());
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

/// Where a link leads, even if there is nothing there yet; any other path as it is.
pub fn followed(path: &Path) -> PathBuf {
    let targets = std::iter::successors(Some(absolute(path)), |link| {
        Some(absolute(&folder_of(link).join(link.read_link().ok()?)))
    });
    // Links can lead round in a circle.
    targets.take(40).last().unwrap_or_default()
}

/// The path from the root, with `.` and `..` worked out. The file need not exist.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        match part {
            Component::CurDir => {}
            // After a link, `..` leads to the parent of the link's target, so it has to stay.
            Component::ParentDir if !clean.is_symlink() && clean.file_name().is_some() => drop(clean.pop()),
            _ => clean.push(part),
        }
    }
    clean
}

/// A path as it is typed or pasted. Windows copies one in quotes, and other file managers as a `file://` address.
pub fn path_from_text(text: &str) -> PathBuf {
    let text = text.trim();
    if let Some(address) = text.strip_prefix("file://") {
        let path = percent_encoding::percent_decode_str(address.trim_start_matches("localhost")).decode_utf8_lossy();
        return path.strip_prefix('/').filter(|_| HAS_DRIVE_LETTERS).unwrap_or(&path).into();
    }
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text).into()
}

/// Where screenshots and recordings go: the working folder, unless that is the root, as it is when the Finder
/// starts a program.
pub fn output_folder() -> PathBuf {
    let working = absolute(Path::new("."));
    home_folder().filter(|_| working.parent().is_none()).unwrap_or(working)
}

pub fn folder_of(path: &Path) -> PathBuf {
    absolute(path).parent().map(Path::to_path_buf).unwrap_or_default()
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// A file or folder as it was when it was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    path: PathBuf,
    state: Vec<(Option<SystemTime>, u64)>,
}

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let path = container_of(path).unwrap_or(path);
        let inside = entries(path).unwrap_or_default();
        let files = std::iter::once(path.to_path_buf()).chain(inside).filter_map(|file| file.metadata().ok());
        Self { path: path.into(), state: files.map(|file| (file.modified().ok(), file.len())).collect() }
    }

    pub fn is_current(&self) -> bool {
        *self == Self::of(&self.path)
    }
}

/// The zip or glTF file that a path leads into, if it does.
pub fn container_of(path: &Path) -> Option<&Path> {
    path.ancestors().skip(1).find(|ancestor| ancestor.exists()).filter(|ancestor| ancestor.is_file())
}
