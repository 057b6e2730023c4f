//! One open scene, with where it came from and its own undo history.

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use egui::util::undoer::Undoer;

use crate::error::Result;
use crate::files;
use crate::files::MemoryFolder;
use crate::scene::{Scene, SceneFile};

/// Tells documents apart, even two that were opened from one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentId(pub(super) u64);

/// Dereferences to `contents`, so `document.scene` is `document.contents.scene`.
pub struct Document {
    pub contents: SceneFile,
    /// The contents as they were opened or last saved.
    pub saved: SceneFile,
    /// The lesson after each step that has been added since it was saved.
    pub(super) drafts: Vec<SceneFile>,
    /// The lesson's name, or the file's path.
    pub name: PathBuf,
    pub id: DocumentId,
    /// Another scene file that is the other side of a comparison, in place of `compare.against`. It is not saved.
    pub compared: Option<(PathBuf, Scene)>,
    /// That scene's files, if they are only in memory.
    pub compared_files: Option<Arc<MemoryFolder>>,
    history: Undoer<SceneFile>,
}

impl Deref for Document {
    type Target = SceneFile;

    fn deref(&self) -> &SceneFile {
        &self.contents
    }
}

impl DerefMut for Document {
    fn deref_mut(&mut self) -> &mut SceneFile {
        &mut self.contents
    }
}

impl Document {
    pub fn new(contents: SceneFile, name: PathBuf) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self {
            saved: contents.clone(),
            contents,
            name,
            id: DocumentId(COUNT.fetch_add(1, Relaxed)),
            compared: None,
            drafts: Vec::new(),
            compared_files: None,
            history: Undoer::default(),
        }
    }

    /// Takes a newer version of the file, and keeps the user's camera unless the file's has changed.
    pub fn reload(&mut self, newer: SceneFile) {
        let mut shown = newer.clone();
        if newer.scene.camera == self.saved.scene.camera {
            shown.scene.camera = self.scene.camera.clone();
        }
        self.replace(shown);
        self.saved = newer;
    }

    pub fn reset(&mut self) {
        self.replace(self.saved.clone());
    }

    /// Replaces the scene with a lesson step's. The user's camera, views, probe and pane are each kept if this step
    /// and the last agree on them.
    pub fn go_to_step(&mut self, number: u32) -> Result<()> {
        let authored = self.as_authored();
        let mut next = authored.at_step(number)?;
        if let Ok(left) = authored.at_step(self.lesson.step) {
            if left.scene.camera == next.scene.camera {
                next.scene.camera = self.scene.camera.clone();
            }
            if left.probe == next.probe {
                next.probe = self.probe.clone();
            }
            if left.pane == next.pane {
                next.pane = self.pane.clone();
            }
            if left.views == next.views {
                next.views = self.views.clone();
            }
        }
        self.replace(next);
        Ok(())
    }

    /// Replaces the contents as an undo step of its own.
    pub(super) fn replace(&mut self, contents: SceneFile) {
        self.history.add_undo(&self.timeless());
        (self.contents, self.compared) = (contents, None);
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        self.saved = self.contents.clone();
        self.name = path;
        self.drafts.clear();
    }

    /// Moving the camera or going to a step is not a change. Nor is editing a built-in lesson, until it uses a file.
    pub fn has_unsaved_changes(&self) -> bool {
        let is_built_in = || !self.name.is_absolute() && !files::exists(&self.name) && self.files().is_empty();
        self.has_new_steps()
            || (self.differs_from(&self.saved)
                && !is_built_in()
                && self.saved.at_every_step().flatten().all(|step| self.differs_from(&step)))
    }

    /// Whether the contents differ in more than the camera, the probe and the passing keys.
    pub(super) fn differs_from(&self, other: &SceneFile) -> bool {
        let mut own = with_passing_keys_of(other, &self.contents);
        (own.scene.camera, own.probe) = (other.scene.camera.clone(), other.probe.clone());
        own != *other
    }

    /// The contents as the history keeps them. The keys of `with_passing_keys_of` are not undone.
    pub fn timeless(&self) -> SceneFile {
        with_passing_keys_of(&SceneFile::default(), &self.contents)
    }

    /// Call this every frame. A change becomes an undo step once it has been stable for a second.
    pub fn note_changes(&mut self, now_s: f64) {
        self.history.feed_state(now_s, &self.timeless());
    }

    /// Whether a change has yet to become an undo step.
    pub fn is_changing(&self) -> bool {
        self.history.is_in_flux()
    }

    pub fn can_undo(&self) -> bool {
        self.history.has_undo(&self.timeless())
    }

    pub fn can_redo(&self) -> bool {
        self.history.has_redo(&self.timeless())
    }

    pub fn undo(&mut self) {
        self.go_through_history(Undoer::undo);
    }

    pub fn redo(&mut self) {
        self.go_through_history(Undoer::redo);
    }

    fn go_through_history(&mut self, step: for<'a> fn(&'a mut Undoer<SceneFile>, &SceneFile) -> Option<&'a SceneFile>) {
        let current = self.timeless();
        if let Some(stored) = step(&mut self.history, &current) {
            self.contents = with_passing_keys_of(&self.contents, stored);
        }
    }
}

/// Takes the keys that the window changes by itself or that only affect looking: the time, the texture pane, the probed
/// point and the density scale.
fn with_passing_keys_of(giver: &SceneFile, contents: &SceneFile) -> SceneFile {
    let mut changed = contents.clone();
    (changed.scene.animation, changed.pane) = (giver.scene.animation.clone(), giver.pane.clone());
    (changed.probe.at, changed.scene.output.density_range) = (giver.probe.at, giver.scene.output.density_range);
    changed
}
