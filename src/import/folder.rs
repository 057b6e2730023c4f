//! Folders and zips, which are read alike.

use std::path::{Path, PathBuf};

use super::archive::{files_in_zip, is_in_zip, is_zip, read_from_zip};
use crate::disk;
use crate::error::Result;

/// How many levels of subfolders a download may have.
pub const DEPTH: usize = 3;

/// The zip on disk that a path names or leads into.
pub fn zip_of(path: &Path) -> Option<&Path> {
    if path.is_file() { Some(path) } else { disk::container_of(path) }.filter(|file| is_zip(file))
}

pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    zip_of(path).filter(|zip| *zip != path).map_or_else(|| disk::read(path), |zip| read_from_zip(zip, path))
}

pub fn is_file(path: &Path) -> bool {
    path.is_file() || zip_of(path).is_some_and(|zip| is_in_zip(zip, path))
}

/// A zip counts as a folder.
pub fn is_folder(path: &Path) -> bool {
    let has_files = |zip: &Path| {
        files_in_zip(zip).is_ok_and(|files| files.iter().any(|file| file != path && file.starts_with(path)))
    };
    path.is_dir() || is_zip(path) || zip_of(path).is_some_and(has_files)
}

/// The files in a folder and its subfolders, or anywhere in a zip. The shallowest come first, and then they are in
/// the order of their names. Hidden ones, such as macOS's `._*`, are left out, and so are copies of files that an
/// output replaced.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = match zip_of(folder) {
        Some(zip) => files_in_zip(zip)?,
        None => disk::files_near(folder, DEPTH)?,
    };
    files.retain(|file| {
        file.starts_with(folder) && !disk::file_name(file).starts_with('.') && !disk::is_kept_copy(file)
    });
    files.sort_by_cached_key(|file| (file.components().count(), file.clone()));
    Ok(files)
}

/// A file's path from a folder, for messages.
pub fn name_within(folder: &Path, file: &Path) -> String {
    let route = pathdiff::diff_paths(disk::absolute(file), disk::absolute(folder));
    route.as_deref().unwrap_or(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn words_of(name: &str) -> Vec<String> {
    name.split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The words of a file's name in lower case, without its extension.
pub fn tokens(path: &Path) -> Vec<String> {
    words_of(&stem(path))
}
