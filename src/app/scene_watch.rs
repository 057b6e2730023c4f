//! Following the open scene file when an editor changes it.

use std::path::PathBuf;

use crate::disk::{self, Stamp};
use crate::library::Severity;
use crate::scene::Scene;
use crate::ui::Workspace;

#[derive(Default)]
pub struct SceneWatch(Option<(PathBuf, Stamp)>);

impl SceneWatch {
    /// Says whether the file has changed since the last look. Changes made in the window are never overwritten.
    pub fn follow(&mut self, workspace: &mut Workspace) -> bool {
        let file = workspace.name.clone();
        let now = (disk::extension(&file) == "toml").then(|| (file.clone(), Stamp::of(&file)));
        let before = std::mem::replace(&mut self.0, now).filter(|(watched, _)| *watched == file);
        if before.is_none() || before == self.0 {
            return false;
        }
        workspace.messages.retain(|message| message.severity != Severity::Error);
        match Scene::load(&file) {
            Ok(scene) if scene == workspace.opened => {}
            Ok(_) if workspace.has_unsaved_changes() => {
                let text =
                    "has changed on disk, and so has the scene here: saving replaces the file, opening it the scene";
                workspace.say(Severity::Error, format!("{} {text}", disk::file_name(&file)));
            }
            Ok(scene) => workspace.reload(scene),
            Err(error) => workspace.say(Severity::Error, error),
        }
        true
    }
}
