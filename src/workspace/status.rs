//! What the application tells the panels.

use std::sync::Arc;

use super::findings::Findings;
use super::pane::PaneFindings;
use super::state::Workspace;
use super::survey::SurveyFindings;
use crate::exercise::{Exercise, exercises};
use crate::library::{PreparedAssets, PreparedPart};
use crate::measure::FrameLog;
use crate::opening::{Lesson, LessonFolder, lessons};
use crate::render::{DrawnCode, FrameTexture};
use crate::scene::Scene;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recorded {
    Nothing,
    WarmingUp,
    Rows(usize),
}

pub struct Status<'a> {
    pub assets: &'a PreparedAssets,
    /// The scene that `assets` were prepared for, unless something is still missing.
    pub prepared: Option<&'a Scene>,
    pub frames: &'a FrameLog,
    pub findings: &'a Findings,
    pub pane: &'a PaneFindings,
    pub survey: &'a SurveyFindings,
    /// The shader code last run for the scene's own side, and for the other side of a comparison.
    pub code: [Option<&'a DrawnCode>; 2],
    pub adapter: &'a str,
    pub has_timer: bool,
    pub can_skip_vsync: bool,
    /// Whether the desktop lets files be dropped on the window.
    pub takes_drops: bool,
    /// The files that were last opened or saved, the newest first.
    pub recent: &'a [std::path::PathBuf],
    /// The user's own lessons.
    pub lesson_folders: &'a [LessonFolder],
    pub recorded: Recorded,
    /// The progress of a slow frame, from 0 to 1.
    pub drawing: Option<f32>,
    /// For how many seconds the picture or the probe has been waiting for a pipeline.
    pub compiling_s: Option<f64>,
    /// The size that the scene was last drawn at, and whether that is less than the viewport's.
    pub size: glam::UVec2,
    pub is_reduced: bool,
    /// How many samples per pixel a still picture has been refined with.
    pub refined_samples: u32,
    /// Whether a file task is running, and no bake is.
    pub is_opening: bool,
    /// Whether a bake or another task that writes files is running.
    pub is_writing: bool,
    /// A running bake's current step, and the fraction of it that is done.
    pub baking: Option<(String, f32)>,
    pub shows_rough_bake: bool,
}

impl<'a> Status<'a> {
    /// The user's own lessons, and then the built-in ones.
    pub fn lessons(&self) -> impl Iterator<Item = &'a Lesson> + use<'a> {
        self.lesson_folders.iter().flat_map(|folder| &folder.lessons).chain(lessons().unwrap_or_default())
    }

    /// The user's own exercises, and then the built-in ones that have other names.
    pub fn exercises(&self) -> impl Iterator<Item = &'a Arc<Exercise>> + use<'a> {
        let own = self.lesson_folders.iter().flat_map(|folder| &folder.exercises);
        let replacing = own.clone();
        own.chain(
            exercises()
                .unwrap_or_default()
                .iter()
                .filter(move |built_in| replacing.clone().all(|own| own.name != built_in.name)),
        )
    }

    /// The prepared scene, if its objects are the document's. For a step after an opening or an edit they are not.
    pub fn prepared_for(&self, workspace: &Workspace) -> Option<&'a Scene> {
        self.prepared.filter(|scene| scene.objects == workspace.document.scene.objects)
    }

    /// The parts that use this texture.
    pub fn parts_with(&self, texture: &'a FrameTexture) -> impl Iterator<Item = &'a PreparedPart> + use<'a> {
        let object = texture.object.and_then(|object| self.assets.objects.get(object));
        texture.parts.iter().filter_map(move |part| object?.parts.get(*part))
    }

    pub fn is_of_selected_part(&self, workspace: &Workspace, texture: &'a FrameTexture) -> bool {
        self.parts_with(texture).any(|part| Some(&part.name) == workspace.selection.part.as_ref())
    }

    /// The drawn parts of the selected object, or only the selected one.
    pub fn selected_parts(&self, workspace: &Workspace) -> impl Iterator<Item = &'a PreparedPart> + Clone + use<'a> {
        let name = workspace.selection.part.clone();
        let parts = self.assets.objects.get(workspace.selection.object).into_iter().flat_map(|object| &object.parts);
        parts.filter(move |part| name.as_ref().is_none_or(|name| part.name == *name))
    }
}
