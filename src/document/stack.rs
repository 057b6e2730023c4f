//! The documents that undo and redo can return to, before and after the one that is shown.

use std::mem::replace;

use super::single::Document;

/// Beyond this many earlier documents, the oldest without unsaved changes are dropped.
const MOST_SAVED: usize = 20;

/// Two stacks, with the shown document's neighbours on top. A document with unsaved changes is never dropped.
#[derive(Default)]
pub struct OtherDocuments {
    earlier: Vec<Document>,
    later: Vec<Document>,
}

impl OtherDocuments {
    pub fn open(&mut self, shown: &mut Document, new: Document) {
        self.later.retain(Document::has_unsaved_changes);
        self.earlier.push(replace(shown, new));
        let mut excess = self.earlier.len().saturating_sub(MOST_SAVED);
        self.earlier.retain(|document| {
            let is_dropped = excess > 0 && !document.has_unsaved_changes();
            excess -= usize::from(is_dropped);
            !is_dropped
        });
    }

    pub fn has_earlier(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn has_later(&self) -> bool {
        !self.later.is_empty()
    }

    pub fn go_back(&mut self, shown: &mut Document) {
        self.later.extend(self.earlier.pop().map(|earlier| replace(shown, earlier)));
    }

    pub fn go_forward(&mut self, shown: &mut Document) {
        self.earlier.extend(self.later.pop().map(|later| replace(shown, later)));
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &Document> {
        self.earlier.iter().chain(self.later.iter().rev()).filter(|document| document.has_unsaved_changes())
    }

    /// Goes to the nearest document with unsaved changes, if the shown one has none and another has.
    pub fn show_unsaved(&mut self, shown: &mut Document) {
        while !shown.has_unsaved_changes() && self.unsaved().next().is_some() {
            if self.earlier.iter().any(Document::has_unsaved_changes) {
                self.go_back(shown)
            } else {
                self.go_forward(shown)
            }
        }
    }
}
