//! Finding files by names that are not quite exact.

use std::path::{Path, PathBuf};

use super::archive::files_in_zip;
use crate::disk;
use crate::error::Result;

/// A zip counts as a folder.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || disk::extension(path) == "zip"
}

/// The files in a folder and its `textures` folder, or anywhere in a zip. They are in the order of their names,
/// without hidden ones such as macOS's `._*`.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = |folder: &Path| -> Result<Vec<PathBuf>> {
        Ok(disk::entries(folder)?.into_iter().filter(|path| path.is_file()).collect())
    };
    let mut files = if folder.is_file() && is_folder(folder) { files_in_zip(folder)? } else { list(folder)? };
    files.extend(entry_named(folder, "textures").and_then(|inner| list(&inner).ok()).unwrap_or_default());
    files.retain(|path| !disk::file_name(path).starts_with('.'));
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
    disk::entries(folder).ok()?.into_iter().find(|entry| disk::file_name(entry).to_lowercase() == name.to_lowercase())
}
