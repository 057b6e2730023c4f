//! Working with paths.

use std::path::{Component, Path, PathBuf};

use crate::platform::{HAS_DRIVE_LETTERS, home_folder};

/// Where a link leads, even if there is nothing there yet; any other path as it is.
pub fn followed(path: &Path) -> PathBuf {
    let targets = std::iter::successors(Some(absolute(path)), |link| {
        Some(absolute(&folder_of(link).join(link.read_link().ok()?)))
    });
    // Links can form a cycle.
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

/// A file's path from a folder, for messages.
pub fn name_within(folder: &Path, file: &Path) -> String {
    let route = pathdiff::diff_paths(absolute(file), absolute(folder));
    route.as_deref().unwrap_or(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn is_link(path: &Path) -> bool {
    path.is_symlink()
}

/// The path on disk with every link followed. None if nothing is there.
pub fn canonical(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
