//! Finding files by names that are not quite exact.

use std::path::{Path, PathBuf};

use crate::disk;
use crate::error::{InFile, Result};

/// A folder's files in the order of their names, without hidden ones such as macOS's `._*`.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).in_file(folder)?.flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.is_file() && !disk::file_name(path).starts_with('.')).collect();
    files.sort();
    Ok(files)
}

/// The words of a file's name in lower case, without its extension.
pub fn tokens(path: &Path) -> Vec<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.split(|letter: char| !letter.is_alphanumeric()).filter(|token| !token.is_empty()).map(String::from).collect()
}

/// Finds a file that a mesh names, despite backslashes, the wrong letter case or another machine's folders.
/// If it is nowhere, returns where it should have been.
pub fn find_named(folder: &Path, written: &str) -> PathBuf {
    let written = written.trim().trim_matches('"').replace('\\', "/");
    // Two leading slashes name a network share on Windows, and a mesh must not make us go there.
    let expected = folder.join(if written.starts_with("//") { written.trim_start_matches('/') } else { &written });
    if expected.is_file() {
        return expected;
    }
    let names: Vec<&str> = written.split('/').filter(|name| !name.is_empty()).collect();
    let tails = (0..names.len()).map(|first| &names[first..]);
    let mut found =
        tails.filter_map(|tail| tail.iter().try_fold(folder.to_path_buf(), |at, name| entry_named(&at, name)));
    found.find(|path| path.is_file()).unwrap_or(expected)
}

fn entry_named(folder: &Path, name: &str) -> Option<PathBuf> {
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let mut entries = std::fs::read_dir(folder).ok()?.flatten();
    entries
        .find(|entry| entry.file_name().to_string_lossy().to_lowercase() == name.to_lowercase())
        .map(|entry| entry.path())
}
