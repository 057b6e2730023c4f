//! Reloads the open scene file when another program changes it.

use std::path::PathBuf;

use crate::files::{self, Stamp};
use crate::library::Severity;
use crate::scene::SceneFile;
use crate::workspace::Workspace;

#[derive(Default)]
pub struct SceneWatch {
    watched: Option<(PathBuf, Stamp)>,
    /// The scene as last read from the file.
    loaded: Option<SceneFile>,
}

impl SceneWatch {
    /// Returns whether the file has changed since the last call. Unsaved changes in the window are never overwritten.
    pub fn follow(&mut self, workspace: &mut Workspace) -> bool {
        let file = workspace.document.name.clone();
        let now = (files::extension(&file) == "toml").then(|| (file.clone(), Stamp::of(&file)));
        let before = std::mem::replace(&mut self.watched, now);
        if self.watched.is_none() || before == self.watched {
            return false;
        }
        let loaded = SceneFile::load(&file);
        let earlier = loaded.clone().map_or(self.loaded.clone(), |scene| self.loaded.replace(scene));
        let Some(earlier) = earlier.filter(|_| before.is_some_and(|(watched, _)| watched == file)) else {
            return false;
        };
        workspace.messages.retain(|message| message.severity != Severity::Error);
        match loaded {
            Ok(scene) if scene == workspace.document.saved || scene == earlier => {}
            Ok(_) if workspace.document.has_unsaved_changes() => {
                let text =
                    "has changed on disk, and so has the scene here: saving replaces the file, opening it the scene";
                workspace.say(Severity::Error, format!("{} {text}", files::file_name(&file)));
            }
            Ok(mut scene) => {
                // Reapply the `--set` overrides, if they are still valid.
                scene.patch(&workspace.document.saved.changes_since(&earlier), None).ok();
                workspace.document.reload(scene);
                workspace.say(Severity::Note, format!("Loaded {} again", file.display()));
            }
            Err(error) => workspace.say(Severity::Error, error),
        }
        true
    }
}
