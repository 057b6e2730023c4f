//! What the panels work on: the open documents, and the selection.

use std::path::PathBuf;

use glam::Vec3;

use super::action::{Action, LastDrop, Prompt};
use super::bake_options::BakeOptions;
use super::pane::PaneWishes;
use super::tabs::Tab;
use super::timing_options::Timing;
use crate::advice::Tolerance;
use crate::document::{Document, DocumentId, OtherDocuments};
use crate::error::Result;
use crate::library::{Problem, Severity};
use crate::opening::{Found, Lesson, LessonFolder, lessons};
use crate::scene::keys::{MaterialKey, ObjectKey, OutputKey, SceneKey};
use crate::scene::{CompareMode, Layer, Material, Named, Object, Scene, SceneFile, Setting, Table, as_typed};

pub struct Message {
    pub severity: Severity,
    pub text: String,
    /// When it was first shown, by egui's clock.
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

pub struct Workspace {
    pub document: Document,
    other_documents: OtherDocuments,
    /// What an earlier window left unsaved, while the user is asked about it.
    pub recovered: Vec<Document>,
    pub closing: Closing,
    pub(in crate::ui) object: usize,
    /// The name of the selected part of that object, or none for all of them.
    pub(in crate::ui) part: Option<String>,
    /// The scene as it was when the part was selected, for as long as its outline is shown.
    pub(in crate::ui) outlined: Option<SceneFile>,
    pub(in crate::ui) light: usize,
    pub(in crate::ui) tab: Tab,
    /// Whether a lesson has the tabs of all the settings too.
    pub(in crate::ui) shows_all_tabs: bool,
    pub(in crate::ui) bake_options: BakeOptions,
    pub messages: Vec<Message>,
    /// What was guessed about the file that was last opened or dropped.
    pub guesses: Vec<Problem>,
    pub last_drop: Option<LastDrop>,
    pub(in crate::ui) dismissed: Vec<Problem>,
    pub(in crate::ui) shows_problems: bool,
    pub actions: Vec<Action>,
    pub prompt: Option<Prompt>,
    pub timing: Timing,
    pub pane_wishes: PaneWishes,
    /// The pixel and its coordinates that the pane last brought into view.
    pub(in crate::ui) followed: Option<(glam::UVec2, glam::Vec2)>,
    /// Whether the camera, a handle or a slider is being dragged.
    pub is_dragging: bool,
    /// Time stands still while a light is held, or it would orbit out from under the pointer.
    pub is_holding_light: bool,
    /// Whether the other side of a comparison is being held in view.
    pub is_flipped: bool,
    pub(in crate::ui) shows_code: bool,
    pub(in crate::ui) shows_gallery: bool,
    pub lesson_folders: Vec<LessonFolder>,
    /// What is typed into the panel's search.
    pub(in crate::ui) search: String,
    /// Whether the selection has just changed, and so is to be pointed out.
    pub(in crate::ui) is_newly_selected: bool,
    /// Whether the selected object is to be framed once its new mesh is there.
    pub(in crate::ui) awaits_framing: bool,
    /// What the chart was measured on.
    pub(in crate::ui) charted: Option<Scene>,
    pub(in crate::ui) shows_chart: bool,
    /// What advice is asked to keep within: the error, or else the memory in MiB.
    pub(in crate::ui) max_error: f64,
    pub(in crate::ui) max_memory: f64,
    pub(in crate::ui) has_budget: bool,
    /// The document and the scene that advice was last asked for.
    pub(in crate::ui) advised: Option<(DocumentId, Scene)>,
    /// What shimmer was measured on, for as long as its map is to be shown.
    pub(in crate::ui) shimmered: Option<Scene>,
}

impl Workspace {
    pub fn new(scene: SceneFile, name: PathBuf) -> Self {
        let mut workspace = Self {
            document: Document::new(scene, name),
            other_documents: OtherDocuments::default(),
            recovered: Vec::new(),
            closing: Closing::NotAsked,
            object: 0,
            part: None,
            outlined: None,
            light: 0,
            tab: Tab::Material,
            shows_all_tabs: false,
            bake_options: BakeOptions::default(),
            messages: Vec::new(),
            guesses: Vec::new(),
            last_drop: None,
            dismissed: Vec::new(),
            shows_problems: false,
            actions: Vec::new(),
            prompt: None,
            timing: Timing::default(),
            pane_wishes: PaneWishes::default(),
            followed: None,
            is_dragging: false,
            is_holding_light: false,
            is_flipped: false,
            shows_code: false,
            shows_gallery: false,
            lesson_folders: Vec::new(),
            search: String::new(),
            is_newly_selected: false,
            awaits_framing: false,
            charted: None,
            shows_chart: false,
            max_error: Tolerance::DEFAULT_MEAN,
            max_memory: 1.0,
            has_budget: false,
            advised: None,
            shimmered: None,
        };
        workspace.reset_panels();
        workspace
    }

    pub fn open(&mut self, scene: SceneFile, name: PathBuf) {
        self.open_document(Document::new(scene, name));
    }

    /// The document that was shown is an undo away.
    pub fn open_document(&mut self, document: Document) {
        self.other_documents.open(&mut self.document, document);
        self.messages.retain(|message| message.severity != Severity::Error);
        self.reset_panels();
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

    /// Gives up a close that was waiting for something that has failed.
    pub fn stay_open(&mut self) {
        if self.closing == Closing::AskingAboutWriting {
            self.closing = Closing::NotAsked;
        }
    }

    pub(in crate::ui) fn can_undo(&self) -> bool {
        self.document.can_undo() || self.other_documents.has_earlier()
    }

    pub(in crate::ui) fn can_redo(&self) -> bool {
        self.document.can_redo() || self.other_documents.has_later()
    }

    /// Before a document's first change comes its opening.
    pub(in crate::ui) fn undo(&mut self) {
        if self.document.can_undo() { self.document.undo() } else { self.switch_document(OtherDocuments::go_back) }
    }

    pub(in crate::ui) fn redo(&mut self) {
        if self.document.can_redo() { self.document.redo() } else { self.switch_document(OtherDocuments::go_forward) }
    }

    fn switch_document(&mut self, switch: fn(&mut OtherDocuments, &mut Document)) {
        let shown = self.document.id;
        switch(&mut self.other_documents, &mut self.document);
        if self.document.id != shown {
            self.reset_panels();
        }
    }

    /// Forgets what belonged to the document that was shown before.
    fn reset_panels(&mut self) {
        self.object = self.document.scene.subject_index();
        self.light = 0;
        (self.part, self.last_drop) = (None, None);
        self.guesses.clear();
        self.dismissed.clear();
        self.search.clear();
        self.shows_chart = false;
        self.tab = Tab::first_for(&self.document);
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

    /// Sets a key, or says why not. Choosing a whole material drops what was set for the last one, and a new
    /// mesh for a lone object is stood upright and framed, unless a lesson has set the view.
    pub fn set(&mut self, path: &str, value: &toml::Value) {
        let mut changed = self.document.contents.clone();
        let key = SceneKey::parse(path);
        if let Some(material) = key.as_ref().and_then(|key| layer_with_base(&mut changed.scene, key)) {
            *material = Default::default();
        }
        let is_alone = self.document.scene.objects.len() == 1 && !self.document.lesson.has_text();
        if let Some(SceneKey::Objects(Named(name, ObjectKey::Mesh))) = &key
            && let Some(object) = changed.scene.objects.get_mut(name)
            && object.mesh.to_value() != *value
        {
            (object.parts, object.pivot, object.mapping.moved_uvs) = Default::default();
            // A quad was laid down or stretched to show a material or an image, which no other mesh should be.
            if is_alone && object.mesh == Object::default().mesh {
                object.rotation = Vec3::ZERO;
                object.scale = Vec3::ONE;
            }
            self.awaits_framing |= is_alone;
        }
        match changed.set(path, value) {
            Ok(()) => self.document.contents = changed,
            Err(error) => self.say(Severity::Warning, error),
        }
        if key == Some(SceneKey::Output(OutputKey::View)) {
            self.select(self.object);
        }
    }

    /// While comparing, the other side keeps the value that a key had before its first change.
    pub(in crate::ui) fn keep_for_other_side(&mut self, path: &str, old: &toml::Value) {
        let Some(key) = SceneKey::parse(path) else { return };
        let is_shared = matches!(
            key,
            SceneKey::Compare(_)
                | SceneKey::Probe(_)
                | SceneKey::Pane(_)
                | SceneKey::Camera(_)
                | SceneKey::Animation(_)
                | SceneKey::Output(OutputKey::View | OutputKey::Samples | OutputKey::Bounces)
        );
        let differing: Vec<_> =
            self.document.compare.pairs().iter().filter_map(|(path, _)| SceneKey::parse(path)).collect();
        let is_settled = differing.contains(&key) || differing.contains(&SceneKey::Output(OutputKey::Reference));
        if self.document.compare.mode == CompareMode::Off || is_shared || is_settled {
            return;
        }
        let mut kept = vec![format!("{path}={}", as_typed(old))];
        // A new base drops the material's other keys, so they are kept too.
        if let Some((material, (table, base))) =
            layer_with_base(&mut self.document.scene, &key).zip(path.rsplit_once('.'))
        {
            let others = material.keys().iter().filter(|key| key.name != base && material.states(key.name));
            let entry = |key: &str| Some(format!("{table}.{key}={}", as_typed(&material.get(key)?)));
            kept.extend(others.filter_map(|key| entry(key.name)));
        }
        self.document.compare.against.splice(0..0, kept);
    }

    /// What the other side of a comparison draws, if there is one. What `compare.against` says about an object or a
    /// light that has been removed is dropped.
    pub fn other_side(&mut self) -> Result<Option<Scene>> {
        if self.document.compare.mode == CompareMode::Off {
            return Ok(None);
        }
        let other = self.document.other_side().or_else(|_| {
            self.document.drop_stale_comparisons();
            self.document.other_side()
        });
        other.map(|other| Some(other.drawn()))
    }

    /// Whether a comparison shows its other side at this share of the picture's width.
    pub fn shows_other_at(&self, across: f32) -> bool {
        match self.document.compare.mode {
            CompareMode::Split => across >= self.document.compare.split,
            CompareMode::Flip => self.is_flipped,
            CompareMode::Off | CompareMode::Difference | CompareMode::Error => false,
        }
    }

    /// The scene without what no measurement depends on.
    pub(in crate::ui) fn as_measured(&self) -> Scene {
        let mut scene = self.document.scene.clone();
        scene.output.reference = false;
        scene.output.view = Default::default();
        scene
    }

    pub(in crate::ui) fn go_to_step(&mut self, number: u32) {
        self.document.go_to_step(number).unwrap_or_else(|error| self.say(Severity::Warning, error));
    }

    pub fn show_gallery(&mut self) {
        self.shows_gallery = true;
        self.actions.push(Action::ReadLessons);
    }

    /// The user's own lessons, and then the built-in ones.
    pub(in crate::ui) fn lessons(&self) -> impl Iterator<Item = &Lesson> {
        self.lesson_folders.iter().flat_map(|folder| &folder.lessons).chain(lessons().unwrap_or_default())
    }
}

/// If the key is an object's or a part's base material, the table that it is in.
fn layer_with_base<'a>(scene: &'a mut Scene, key: &SceneKey) -> Option<&'a mut Layer<Material>> {
    let SceneKey::Objects(Named(name, key)) = key else { return None };
    let object = scene.objects.get_mut(name)?;
    match (key, key.in_part()) {
        (ObjectKey::Material(MaterialKey::Base), _) => Some(&mut object.material),
        (_, Some((part, ObjectKey::Material(MaterialKey::Base)))) => Some(&mut object.parts.get_mut(part)?.material),
        _ => None,
    }
}
