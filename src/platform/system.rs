//! Facts about the system and its user's folders.

#![expect(clippy::disallowed_methods, reason = "these files describe the system, and are no input")]

use std::path::{Path, PathBuf};

pub const HAS_DRIVE_LETTERS: bool = cfg!(windows);
/// A browser's device makes progress only once control has gone back to the page.
pub const CAN_WAIT_FOR_DEVICE: bool = !cfg!(target_family = "wasm");

/// `TEXELSCOPE_CACHE`, or else a folder in the user's cache. None if that variable is set but empty.
pub fn cache_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("TEXELSCOPE_CACHE").map(PathBuf::from);
    chosen.or_else(|| Some(dirs::cache_dir()?.join("texelscope"))).filter(|folder| folder != Path::new(""))
}

pub fn home_folder() -> Option<PathBuf> {
    dirs::home_dir()
}

/// Only Linux can tell without asking the drivers.
pub fn has_no_graphics_card() -> bool {
    cfg!(target_os = "linux") && !["/dev/dri", "/dev/dxg"].iter().any(|node| Path::new(node).exists())
}

/// The kernel's report on this process, on Linux.
pub fn process_status() -> Option<String> {
    std::fs::read_to_string("/proc/self/status").ok()
}
