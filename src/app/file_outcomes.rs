//! Applies the results of opening and saving files to the workspace, and reports them to the user.

use std::path::{Path, PathBuf};

use super::drops::Delivery;
use crate::bake_files::Baked;
use crate::bundle::Bundled;
use crate::document::DocumentId;
use crate::error::Result;
use crate::files;
use crate::library::{Severity, shortened};
use crate::measure::memory;
use crate::scene::{SceneFile, Source};
use crate::shipping::Shipped;
use crate::workspace::{LastBake, Workspace};

/// Saves on this thread, since a scene file is small.
pub fn save(path: PathBuf, workspace: &mut Workspace) -> Result<()> {
    workspace.document.save_like(&workspace.document.name, &path)?;
    workspace.say(Severity::Note, format!("Saved {}", path.display()));
    let files = workspace.document.files().into_iter().filter(|file| !file.starts_with(files::folder_of(&path)));
    let outside: Vec<String> = files.map(|file| files::file_name(&file)).collect();
    if !outside.is_empty() {
        let text = "It needs files outside its folder, which would not move with it";
        workspace
            .say(Severity::Warning, format!("{text}: {}. \"Save with its files\" copies them.", shortened(&outside)));
    }
    workspace.document.mark_saved(path);
    Ok(())
}

pub fn bundled(bundled: Bundled, path: PathBuf, workspace: &mut Workspace) {
    workspace.say(Severity::Note, format!("Saved {} with {} files", path.display(), bundled.files));
    if !bundled.warnings.is_empty() {
        let lines: Vec<String> = bundled.warnings.iter().map(ToString::to_string).collect();
        workspace.say(Severity::Warning, lines.join("\n"));
    }
}

pub fn exported(shipped: Shipped, path: PathBuf, workspace: &mut Workspace) {
    workspace.say(Severity::Note, format!("Exported {}, {}", path.display(), memory(shipped.bytes.len())));
    // What is lost is a warning here, since a note goes away before it is read.
    let lines: Vec<String> = shipped.notes.iter().chain(&shipped.warnings).map(ToString::to_string).collect();
    if !lines.is_empty() {
        workspace.say(Severity::Warning, lines.join("\n"));
    }
}

pub fn saved((): (), path: PathBuf, workspace: &mut Workspace) {
    workspace.say(Severity::Note, format!("Saved {}", path.display()));
}

pub fn texture_saved((copies, loss): (Vec<String>, Option<&str>), path: PathBuf, workspace: &mut Workspace) {
    [format!("Saved {}", path.display())].iter().chain(&copies).for_each(|note| workspace.say(Severity::Note, note));
    loss.iter().for_each(|loss| workspace.say(Severity::Warning, format!("{}: {loss}", files::file_name(&path))));
}

/// The result is opened only if the document that it was baked `from` is still shown. `dense` is a normal bake's.
pub fn baked(
    (scene, baked, notes): (SceneFile, Baked, Vec<String>),
    dense: Option<Source>,
    from: DocumentId,
    workspace: &mut Workspace,
) {
    let (folder, summary) =
        (files::absolute(&baked.output), [std::slice::from_ref(&baked.summary), &notes].concat().join("\n"));
    workspace.bake_target.last = dense.map(|dense| LastBake { folder, dense, summary });
    workspace.say(Severity::Note, format!("{}: {}", baked.file().display(), baked.summary));
    notes.iter().for_each(|note| workspace.say(Severity::Note, note));
    if workspace.document.id == from {
        workspace.open(scene, baked.file());
    } else {
        let text = "The bake is not opened, since another scene is open now";
        workspace.say(Severity::Warning, format!("{text}. It is {}", baked.file().display()));
    }
}

pub fn advised((file, notes): (PathBuf, Vec<String>), _folder: PathBuf, workspace: &mut Workspace) {
    let text = format!("Saved {} with the new textures. It still needs the original mesh.", file.display());
    [text].into_iter().chain(notes).for_each(|note| workspace.say(Severity::Note, note));
}

pub fn dropped(
    deliveries: Vec<Result<Delivery>>,
    settings: &[(String, String)],
    first: &Path,
    workspace: &mut Workspace,
) {
    for delivery in deliveries {
        if let Some(delivery) = workspace.report(delivery) {
            delivery.place(workspace);
        }
    }
    let was_as_opened = workspace.document.contents == workspace.document.saved;
    let patched = workspace.document.patch(settings, Some(&files::folder_of(first)));
    if workspace.report(patched).is_some() && was_as_opened {
        workspace.document.saved = workspace.document.contents.clone();
    }
}
