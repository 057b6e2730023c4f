//! What the panels work on: the scene, its history, and the selection.

use std::path::PathBuf;

use egui::util::undoer::Undoer;
use glam::Vec3;

use super::action::{Action, LastDrop, Prompt};
use super::bake_options::BakeOptions;
use super::pane::PaneWishes;
use super::tabs::Tab;
use super::timing_options::Timing;
use crate::advice::Tolerance;
use crate::error::Result;
use crate::library::{Found, Lesson, LessonFolder, Problem, Severity, lessons};
use crate::scene::keys::{MaterialKey, ObjectKey, OutputKey, SceneKey};
use crate::scene::{CompareMode, Keyed, Layer, Material, Named, Object, Scene, Setting, Table, as_typed};

pub struct Message {
    pub severity: Severity,
    pub text: String,
    /// When it was first shown, by egui's clock.
    pub since: Option<f64>,
}

pub struct Workspace {
    pub scene: Scene,
    /// The scene as it was opened or last saved, to reset to.
    pub opened: Scene,
    /// The lesson's name, or the file's path.
    pub name: PathBuf,
    /// Counts the scenes that have been opened.
    pub openings: u64,
    pub(in crate::ui) object: usize,
    /// The name of the selected part of that object, or none for all of them.
    pub(in crate::ui) part: Option<String>,
    /// The scene as it was when the part was selected, for as long as its outline is shown.
    pub(in crate::ui) outlined: Option<Scene>,
    pub(in crate::ui) light: usize,
    pub(in crate::ui) tab: Tab,
    /// Whether a lesson has the tabs of all the settings too.
    pub(in crate::ui) shows_all_tabs: bool,
    pub(in crate::ui) history: Undoer<Scene>,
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
    pub(in crate::ui) is_asking_to_close: bool,
    pub is_closed: bool,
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
    /// The count of openings and the scene that advice was last asked for.
    pub(in crate::ui) advised: Option<(u64, Scene)>,
    /// What shimmer was measured on, for as long as its map is to be shown.
    pub(in crate::ui) shimmered: Option<Scene>,
}

impl Workspace {
    pub fn new(scene: Scene, name: PathBuf) -> Self {
        let mut workspace = Self {
            scene: Scene::default(),
            opened: Scene::default(),
            name: PathBuf::new(),
            object: 0,
            part: None,
            outlined: None,
            light: 0,
            tab: Tab::Material,
            shows_all_tabs: false,
            history: Undoer::default(),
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
            is_asking_to_close: false,
            is_closed: false,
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
            openings: 0,
        };
        workspace.replace(scene, name);
        workspace
    }

    /// Shows another scene. The old one is an undo away.
    pub fn open(&mut self, scene: Scene, name: PathBuf) {
        self.history.add_undo(&self.timeless());
        self.messages.retain(|message| message.severity != Severity::Error);
        self.replace(scene, name);
        self.openings += 1;
    }

    pub fn open_found(&mut self, opened: Found<Scene>, name: PathBuf) {
        self.open(opened.thing, name);
        self.guesses = opened.guesses;
    }

    /// Takes a newer version of the open file, and keeps the view unless the file has changed that too.
    pub fn reload(&mut self, scene: Scene) {
        self.history.add_undo(&self.timeless());
        let camera = if scene.camera == self.opened.camera { &self.scene.camera } else { &scene.camera }.clone();
        self.scene = Scene { camera, ..scene.clone() };
        self.opened = scene;
        self.say(Severity::Note, format!("Loaded {} again", self.name.display()));
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        self.opened = self.scene.clone();
        self.name = path;
    }

    /// Neither looking around nor going to a step is a change, and a lesson is there to be played with until the user's own files are in it.
    pub fn has_unsaved_changes(&self) -> bool {
        let is_built_in = !self.name.is_absolute() && !self.name.exists() && self.scene.files().is_empty();
        let differs_from = |known: &Scene| {
            let Scene { camera, animation, pane, .. } = known.clone();
            (Scene { camera, animation, pane, ..self.scene.clone() }) != *known
        };
        !is_built_in
            && differs_from(&self.opened)
            && self.opened.at_every_step().flatten().all(|step| differs_from(&step))
    }

    /// Closes, unless there are changes to ask about.
    pub fn request_close(&mut self) {
        self.is_asking_to_close = self.has_unsaved_changes();
        self.is_closed |= !self.is_asking_to_close;
    }

    fn replace(&mut self, scene: Scene, name: PathBuf) {
        self.object = scene.subject_index();
        self.light = 0;
        (self.part, self.last_drop) = (None, None);
        self.guesses.clear();
        self.dismissed.clear();
        self.search.clear();
        self.shows_chart = false;
        self.tab = Tab::first_for(&scene);
        self.opened = scene.clone();
        self.scene = scene;
        self.name = name;
    }

    pub fn say(&mut self, severity: Severity, text: impl ToString) {
        let text = text.to_string();
        self.messages.retain(|message| message.text != text);
        self.messages.push(Message { severity, text, since: None });
    }

    /// Sets a key, or says why not. Choosing a whole material drops what was set for the last one, and a new
    /// mesh for a lone object is stood upright and framed, unless a lesson has set the view.
    pub fn set(&mut self, path: &str, value: &toml::Value) {
        let mut changed = self.scene.clone();
        let key = Scene::parse_key(path);
        if let Some(material) = key.as_ref().and_then(|key| layer_with_base(&mut changed, key)) {
            *material = Default::default();
        }
        let is_alone = self.scene.objects.len() == 1 && !self.scene.lesson.has_text();
        if let Some(SceneKey::Objects(Named(name, ObjectKey::Mesh))) = &key
            && let Some(object) = changed.objects.get_mut(name)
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
            Ok(()) => self.scene = changed,
            Err(error) => self.say(Severity::Warning, error),
        }
        if key == Some(SceneKey::Output(OutputKey::View)) {
            self.select(self.object);
        }
    }

    /// While comparing, the other side keeps the value that a key had before its first change.
    pub(in crate::ui) fn keep_for_other_side(&mut self, path: &str, old: &toml::Value) {
        let Some(key) = Scene::parse_key(path) else { return };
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
            self.scene.compare.pairs().iter().filter_map(|(path, _)| Scene::parse_key(path)).collect();
        let is_settled = differing.contains(&key) || differing.contains(&SceneKey::Output(OutputKey::Reference));
        if self.scene.compare.mode == CompareMode::Off || is_shared || is_settled {
            return;
        }
        let mut kept = vec![format!("{path}={}", as_typed(old))];
        // A new base drops the material's other keys, so they are kept too.
        if let Some((material, (table, base))) = layer_with_base(&mut self.scene, &key).zip(path.rsplit_once('.')) {
            let others = material.keys().iter().filter(|key| key.name != base && material.states(key.name));
            let entry = |key: &str| Some(format!("{table}.{key}={}", as_typed(&material.get(key)?)));
            kept.extend(others.filter_map(|key| entry(key.name)));
        }
        self.scene.compare.against.splice(0..0, kept);
    }

    /// What the other side of a comparison draws, if there is one. What `compare.against` says about an object or a
    /// light that has been removed is dropped.
    pub fn other_side(&mut self) -> Result<Option<Scene>> {
        if self.scene.compare.mode == CompareMode::Off {
            return Ok(None);
        }
        let other = self.scene.other_side().or_else(|_| {
            self.scene.drop_stale_comparisons();
            self.scene.other_side()
        });
        other.map(Some)
    }

    /// Whether a comparison shows its other side at this share of the picture's width.
    pub fn shows_other_at(&self, across: f32) -> bool {
        match self.scene.compare.mode {
            CompareMode::Split => across >= self.scene.compare.split,
            CompareMode::Flip => self.is_flipped,
            CompareMode::Off | CompareMode::Difference | CompareMode::Error => false,
        }
    }

    /// The scene as the history keeps it: neither the passing of time nor a look at a texture is a change to undo.
    pub(in crate::ui) fn timeless(&self) -> Scene {
        Scene { animation: Default::default(), pane: Default::default(), ..self.scene.clone() }
    }

    /// The scene without what no measurement depends on.
    pub(in crate::ui) fn as_measured(&self) -> Scene {
        let mut scene = Scene { compare: Default::default(), probe: Default::default(), ..self.scene.clone() };
        scene.pane = Default::default();
        scene.output.reference = false;
        scene.output.view = Default::default();
        scene
    }

    pub(in crate::ui) fn step_history(&mut self, back: bool) {
        let current = self.timeless();
        if let Some(scene) = if back { self.history.undo(&current) } else { self.history.redo(&current) } {
            let Scene { animation, pane, .. } = self.scene.clone();
            self.scene = Scene { animation, pane, ..scene.clone() };
        }
    }

    /// A step sets the whole scene, but for a view that it leaves as the last step had it.
    pub(in crate::ui) fn go_to_step(&mut self, number: u32) {
        let left = self.opened.at_step(self.scene.lesson.step);
        match self.opened.at_step(number) {
            Ok(mut scene) => {
                if left.is_ok_and(|left| left.camera == scene.camera) {
                    scene.camera = self.scene.camera.clone();
                }
                self.history.add_undo(&self.timeless());
                self.scene = scene;
            }
            Err(error) => self.say(Severity::Warning, error),
        }
    }

    pub fn show_gallery(&mut self) {
        self.shows_gallery = true;
        self.actions.push(Action::ReadLessons);
    }

    /// The user's own lessons, and then the built-in ones.
    pub(in crate::ui) fn lessons(&self) -> impl Iterator<Item = &Lesson> {
        self.lesson_folders.iter().flat_map(|folder| &folder.lessons).chain(lessons().unwrap_or_default())
    }

    pub(in crate::ui) fn reset(&mut self) {
        self.history.add_undo(&self.timeless());
        self.scene = self.opened.clone();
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
