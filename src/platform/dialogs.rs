//! The desktop's dialogs for files and folders.

use std::path::{Path, PathBuf};
use std::pin::Pin;

pub enum Dialog {
    Open,
    OpenFolder,
    Save,
}

type Choosing = Pin<Box<dyn Future<Output = Option<PathBuf>> + Send>>;

/// Call this on the main thread, the only one on which macOS opens dialogs. Gives None if the user cancels, and at
/// once if the desktop has no dialog.
#[cfg(not(target_family = "wasm"))]
pub fn choose_path(kind: Dialog, suggested: &Path) -> Choosing {
    fn as_path(chosen: impl Future<Output = Option<rfd::FileHandle>> + Send + 'static) -> Choosing {
        Box::pin(async { chosen.await.map(|file| file.path().into()) })
    }
    let dialog = rfd::AsyncFileDialog::new();
    let name = suggested.file_name().unwrap_or_default().to_string_lossy();
    match kind {
        Dialog::Open => as_path(dialog.pick_file()),
        Dialog::OpenFolder => as_path(dialog.pick_folder()),
        Dialog::Save => {
            as_path(dialog.set_directory(suggested.parent().unwrap_or(suggested)).set_file_name(name).save_file())
        }
    }
}

/// A browser's dialogs give no paths.
#[cfg(target_family = "wasm")]
pub fn choose_path(_kind: Dialog, _suggested: &Path) -> Choosing {
    Box::pin(async { None })
}
