//! One open scene, with where it came from and its own undo history.

use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use egui::util::undoer::Undoer;

use crate::error::Result;
use crate::files;
use crate::scene::Scene;

/// Tells documents apart, even two that were opened from one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentId(pub(super) u64);

pub struct Document {
    pub scene: Scene,
    /// The scene as it was opened or last saved.
    pub saved: Scene,
    /// The lesson's name, or the file's path.
    pub name: PathBuf,
    pub id: DocumentId,
    history: Undoer<Scene>,
}

impl Document {
    pub fn new(scene: Scene, name: PathBuf) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self {
            saved: scene.clone(),
            scene,
            name,
            id: DocumentId(COUNT.fetch_add(1, Relaxed)),
            history: Undoer::default(),
        }
    }

    /// Takes a newer version of its file, and keeps the camera unless the file has changed that too.
    pub fn reload(&mut self, scene: Scene) {
        let camera = if scene.camera == self.saved.camera { &self.scene.camera } else { &scene.camera }.clone();
        self.replace_scene(Scene { camera, ..scene.clone() });
        self.saved = scene;
    }

    pub fn reset(&mut self) {
        self.replace_scene(self.saved.clone());
    }

    /// A step sets the whole scene, but keeps the user's camera if it has the same one as the last step.
    pub fn go_to_step(&mut self, number: u32) -> Result<()> {
        let mut scene = self.saved.at_step(number)?;
        if self.saved.at_step(self.scene.lesson.step).is_ok_and(|left| left.camera == scene.camera) {
            scene.camera = self.scene.camera.clone();
        }
        self.replace_scene(scene);
        Ok(())
    }

    /// As an undo step of its own.
    fn replace_scene(&mut self, scene: Scene) {
        self.history.add_undo(&self.timeless());
        self.scene = scene;
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        self.saved = self.scene.clone();
        self.name = path;
    }

    /// Looking around and going to a step are not changes. Nor is editing a built-in lesson, until it has the user's files.
    pub fn has_unsaved_changes(&self) -> bool {
        let is_built_in = || !self.name.is_absolute() && !files::exists(&self.name) && self.scene.files().is_empty();
        self.differs_from(&self.saved)
            && !is_built_in()
            && self.saved.at_every_step().flatten().all(|step| self.differs_from(&step))
    }

    /// In more than the camera, the time and the texture pane.
    pub(super) fn differs_from(&self, other: &Scene) -> bool {
        let Scene { camera, animation, pane, .. } = other.clone();
        (Scene { camera, animation, pane, ..self.scene.clone() }) != *other
    }

    /// The scene as the history keeps it. The time and the texture pane are not undone.
    pub fn timeless(&self) -> Scene {
        Scene { animation: Default::default(), pane: Default::default(), ..self.scene.clone() }
    }

    /// Is called each frame. A change becomes an undo step once it has been left alone for a second.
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

    fn go_through_history(&mut self, step: for<'a> fn(&'a mut Undoer<Scene>, &Scene) -> Option<&'a Scene>) {
        let current = self.timeless();
        if let Some(scene) = step(&mut self.history, &current) {
            let Scene { animation, pane, .. } = self.scene.clone();
            self.scene = Scene { animation, pane, ..scene.clone() };
        }
    }
}
