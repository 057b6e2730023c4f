//! The open documents, and the editing state of the one that is shown.

use std::path::PathBuf;
use std::sync::Arc;

use super::action::{Action, BakeTarget, LastDrop, Prompt};
use super::course::Guess;
use super::pane::Wishes;
use super::panel::{Panel, Request};
use super::selection::Selection;
use super::timing::Timing;
use crate::document::{Document, OtherDocuments};
use crate::error::Result;
use crate::exercise::Exercise;
use crate::library::{Problem, Severity};
use crate::opening::{Found, Lesson};
use crate::scene::{Drawing, SceneFile};

pub struct Message {
    pub severity: Severity,
    pub text: String,
    /// When the message was first shown, by egui's clock.
    pub since: Option<f64>,
}

/// How far a request to close the window has got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Closing {
    NotAsked,
    /// The user is asked whether to drop a bake or other writing that is still going on.
    AskingAboutWriting,
    AskingAboutChanges,
    Closed,
}

/// What the pointer is doing to the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gesture {
    None,
    /// Dragging the camera, a handle or a slider.
    Dragging,
    /// The animation is held meanwhile, or the light would orbit away from the pointer.
    MovingLight,
}

pub struct Workspace {
    pub document: Document,
    other_documents: OtherDocuments,
    pub selection: Selection,
    /// What was guessed about the file that was last opened or dropped.
    pub guesses: Vec<Problem>,
    pub last_drop: Option<LastDrop>,
    pub messages: Vec<Message>,
    /// The unsaved documents of an earlier window, until the user restores or discards them.
    pub recovered: Vec<Document>,
    pub closing: Closing,
    pub prompt: Option<Prompt>,
    pub bake_target: BakeTarget,
    /// The profile that the Check panel goes by. It is read for each check, so that edits to it count.
    pub check_profile: Option<PathBuf>,
    pub actions: Vec<Action>,
    pub requests: Vec<Request>,
    pub timing: Timing,
    pub wishes: Wishes,
    pub gesture: Gesture,
    /// Whether the other side of a comparison is being held in view.
    pub is_flipped: bool,
    pub is_magnifying: bool,
    /// What the Drawing panel shows. Each step of a lesson sets it.
    pub drawing: Drawing,
    pub guess: Option<Guess>,
    /// The exercise that is open in place of the docks.
    pub exercise: Option<Arc<Exercise>>,
}

impl Workspace {
    pub fn new(scene: SceneFile, name: PathBuf) -> Self {
        Self {
            selection: Selection { object: scene.scene.subject_index(), ..Selection::default() },
            document: Document::new(scene, name),
            other_documents: OtherDocuments::default(),
            guesses: Vec::new(),
            last_drop: None,
            messages: Vec::new(),
            recovered: Vec::new(),
            closing: Closing::NotAsked,
            prompt: None,
            bake_target: BakeTarget::default(),
            check_profile: None,
            actions: Vec::new(),
            requests: Vec::new(),
            timing: Timing::default(),
            wishes: Wishes::default(),
            gesture: Gesture::None,
            is_flipped: false,
            is_magnifying: false,
            drawing: Drawing::None,
            guess: None,
            exercise: None,
        }
    }

    pub fn is_dragging(&self) -> bool {
        self.gesture != Gesture::None
    }

    pub fn reveal(&mut self, panel: Panel) {
        self.requests.push(Request::Reveal(panel));
    }

    /// Shows the texture with this name in the pane.
    pub fn reveal_texture(&mut self, name: &str) {
        self.document.pane.texture = name.into();
        self.reveal(Panel::Pane);
    }

    pub fn open_lesson(&mut self, lesson: &Lesson) {
        self.open(lesson.contents.clone(), lesson.name.clone().into());
    }

    pub fn is_at_lesson(&self, lesson: &Lesson) -> bool {
        self.document.name.as_os_str() == &*lesson.name
    }

    pub fn open(&mut self, scene: SceneFile, name: PathBuf) {
        self.open_document(Document::new(scene, name));
    }

    /// Shows a new document. Undo returns to the previous one.
    pub fn open_document(&mut self, document: Document) {
        self.other_documents.open(&mut self.document, document);
        self.messages.retain(|message| message.severity != Severity::Error);
        self.forget_last_document();
    }

    pub fn open_found(&mut self, opened: Found<SceneFile>, name: PathBuf) {
        self.open(opened.thing, name);
        self.guesses = opened.guesses;
    }

    pub fn unsaved_documents(&self) -> impl Iterator<Item = &Document> {
        [&self.document].into_iter().filter(|shown| shown.has_unsaved_changes()).chain(self.other_documents.unsaved())
    }

    /// Closes, or else shows a document that has unsaved changes and asks about it.
    pub fn close_unless_unsaved(&mut self) {
        self.switch_document(OtherDocuments::show_unsaved);
        self.closing = if self.document.has_unsaved_changes() { Closing::AskingAboutChanges } else { Closing::Closed };
    }

    /// Cancels a close that was waiting for files to be written.
    pub fn stay_open(&mut self) {
        if self.closing == Closing::AskingAboutWriting {
            self.closing = Closing::NotAsked;
        }
    }

    pub fn can_undo(&self) -> bool {
        self.document.can_undo() || self.other_documents.has_earlier()
    }

    pub fn can_redo(&self) -> bool {
        self.document.can_redo() || self.other_documents.has_later()
    }

    /// Undoes a change, or if there is none, returns to the previous document.
    pub fn undo(&mut self) {
        if self.document.can_undo() { self.document.undo() } else { self.switch_document(OtherDocuments::go_back) }
    }

    pub fn redo(&mut self) {
        if self.document.can_redo() { self.document.redo() } else { self.switch_document(OtherDocuments::go_forward) }
    }

    fn switch_document(&mut self, switch: fn(&mut OtherDocuments, &mut Document)) {
        let shown = self.document.id;
        switch(&mut self.other_documents, &mut self.document);
        if self.document.id != shown {
            self.forget_last_document();
        }
    }

    fn forget_last_document(&mut self) {
        self.selection = Selection { object: self.document.scene.subject_index(), ..Selection::default() };
        (self.guesses, self.last_drop, self.guess, self.exercise) = Default::default();
    }

    pub fn say(&mut self, severity: Severity, text: impl ToString) {
        let text = text.to_string();
        self.messages.retain(|message| message.text != text);
        self.messages.push(Message { severity, text, since: None });
    }

    /// Shows the error, if there is one.
    pub fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.say(Severity::Error, error)).ok()
    }
}
