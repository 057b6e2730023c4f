//! The selected object and part, and the keys that they stand for.

use super::state::Workspace;
use crate::check::Place;
use crate::library::PreparedAssets;
use crate::scene::{Object, Part, Table};

#[derive(Default)]
pub struct Selection {
    pub object: usize,
    /// The name of a part of that object, or None for all of them.
    pub part: Option<String>,
    pub light: usize,
    pub focus: Focus,
    /// The place of the finding that is open in the Check panel, which the picture and the pane mark.
    pub place: Option<Place>,
    /// Events that the viewport has yet to handle.
    pub cues: Vec<Cue>,
}

/// Whose properties are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Focus {
    #[default]
    Object,
    Light,
    Scene,
}

pub enum Cue {
    ObjectSelected,
    PartSelected,
    /// A lone object has a new mesh, which is to be framed once it has loaded.
    MeshReplaced,
    FramingAsked,
}

impl Workspace {
    pub fn selected(&self) -> Option<(&String, &Object)> {
        self.document.scene.objects.get_index(self.selection.object)
    }

    /// The dotted path of a table or key of the selected object, or of the selected part if parts can override it.
    pub fn path_of(&self, within: &str) -> Option<String> {
        let (object, _) = self.selected()?;
        let table = within.split('.').next().unwrap_or_default();
        let is_a_parts =
            Part::default().children().iter().any(|(name, _)| *name == table) && !within.contains("projector");
        Some(match self.selection.part.as_ref().filter(|_| is_a_parts) {
            Some(part) => format!("objects.{object}.parts.{part}.{within}"),
            None => format!("objects.{object}.{within}"),
        })
    }

    pub fn select(&mut self, index: usize) {
        self.selection.focus = Focus::Object;
        if std::mem::replace(&mut self.selection.object, index) != index {
            self.selection.part = None;
            self.selection.cues.push(Cue::ObjectSelected);
        }
        self.show_selected_in_flat_views();
    }

    pub(super) fn show_selected_in_flat_views(&mut self) {
        if self.document.scene.output.view.is_flat() {
            self.document.scene.output.subject = self.selected().map(|(name, _)| name.clone()).unwrap_or_default();
        }
    }

    /// Keeps the selection within the scene, after an edit has removed something.
    pub fn clamp_selection(&mut self, assets: Option<&PreparedAssets>) {
        let (Selection { object, part, light, .. }, scene) = (&mut self.selection, &self.document.scene);
        *object = scene.objects.len().saturating_sub(1).min(*object);
        *light = scene.lights.len().saturating_sub(1).min(*light);
        if let Some(prepared) = assets.and_then(|assets| assets.objects.get(*object)) {
            part.take_if(|part| !prepared.named_parts.contains_key(part));
        }
    }

    /// If a part is isolated, the newly selected part is isolated instead.
    pub fn select_part(&mut self, part: Option<String>) {
        let is_isolating = !self.document.scene.shows(None) && part != self.selection.part;
        self.selection.part = part;
        if is_isolating {
            self.isolate(true);
        }
        self.selection.cues.push(Cue::PartSelected);
    }

    pub fn isolate(&mut self, is_on: bool) {
        for object in self.document.scene.objects.values_mut() {
            object.parts.values_mut().for_each(|part| part.isolated = false);
            object.drop_empty_parts();
        }
        if let Some((part, (_, object))) = self
            .selection
            .part
            .clone()
            .filter(|_| is_on)
            .zip(self.document.scene.objects.get_index_mut(self.selection.object))
        {
            object.parts.entry(part).or_default().isolated = true;
        }
    }
}
