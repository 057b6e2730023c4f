//! The selected object and part, and the keys that they stand for.

use super::tabs::Section;
use super::workspace::Workspace;
use crate::scene::{Object, Part, Table};

impl Workspace {
    pub fn selected(&self) -> Option<(&String, &Object)> {
        self.document.scene.objects.get_index(self.object)
    }

    /// The dotted path of one of the selected object's tables or keys: the selected part's own, if it can have one.
    pub fn path_of(&self, within: &str) -> Option<String> {
        let (object, _) = self.selected()?;
        let table = within.split('.').next().unwrap_or_default();
        let is_a_parts =
            Part::default().children().iter().any(|(name, _)| *name == table) && !within.contains("projector");
        Some(match self.part.as_ref().filter(|_| is_a_parts) {
            Some(part) => format!("objects.{object}.parts.{part}.{within}"),
            None => format!("objects.{object}.{within}"),
        })
    }

    /// The dotted paths of a section's keys, for the selected object, part or light.
    pub(in crate::ui) fn paths_in(&self, section: &Section) -> Vec<String> {
        let path_of = |key: &str| {
            let path = format!("{}.{key}", section.table);
            match (path.strip_prefix("objects.*."), path.starts_with("lights.")) {
                (Some(within), _) if within.contains('*') => self.path_of(&within.replace('*', self.part.as_ref()?)),
                (Some(within), _) => self.path_of(within),
                (None, true) => Some(path.replace('*', self.document.scene.lights.get_index(self.light)?.0)),
                (None, false) => Some(path),
            }
        };
        section.keys.split(' ').filter_map(path_of).collect()
    }

    pub(in crate::ui) fn select(&mut self, index: usize) {
        self.is_newly_selected = self.object != index;
        self.part.take_if(|_| self.object != index);
        self.object = index;
        if self.document.scene.output.view.is_flat() {
            self.document.scene.output.subject = self.selected().map(|(name, _)| name.clone()).unwrap_or_default();
        }
    }

    /// Isolation follows the selection.
    pub(in crate::ui) fn select_part(&mut self, part: Option<String>) {
        let is_isolating = !self.document.scene.shows(None) && part != self.part;
        self.part = part;
        if is_isolating {
            self.isolate(true);
        }
        self.is_newly_selected &= self.part.is_none();
        self.outlined = Some(self.document.timeless());
    }

    pub(in crate::ui) fn isolate(&mut self, is_on: bool) {
        for object in self.document.scene.objects.values_mut() {
            object.parts.values_mut().for_each(|part| part.isolated = false);
            object.drop_empty_parts();
        }
        if let Some((part, (_, object))) =
            self.part.clone().filter(|_| is_on).zip(self.document.scene.objects.get_index_mut(self.object))
        {
            object.parts.entry(part).or_default().isolated = true;
        }
    }
}
