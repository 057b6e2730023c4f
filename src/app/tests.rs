//! The real panels, driven through their accessibility tree, with the real renderer behind them.

mod arrangements;
mod camera;
mod checking;
mod course;
mod documents;
#[cfg(target_os = "linux")]
mod faults;
mod figures;
mod files;
mod fit;
mod inspector;
mod lessons;
mod memory;
mod models;
mod optimizing;
mod pane;
mod parts;
mod presenting;
mod refinement;
mod soak;
mod timing;
mod writing;

use std::path::{Path, PathBuf};

use egui::{Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::activity::Activity;
use super::live_picture::Demand;
use super::session::Session;
use crate::asset::Image;
use crate::background::Wait;
use crate::gpu::{Gpu, GpuOptions, ShaderFiles};
use crate::library::{DecodedAssets, Severity};
use crate::opening::open_input;
use crate::scene::{Scene, SceneFile, Technique};
use crate::workspace::Panel;

struct App {
    harness: Harness<'static, Session>,
    folder: tempfile::TempDir,
}

/// What the event loop does between steps. A study is left to go on, so that a test can stop it.
fn finish_on_device(session: &mut Session) {
    session.advance().unwrap();
    while session.canvas.is_drawing() || (session.awaits_device() && !session.canvas.inspector.is_studying()) {
        session.advance().unwrap();
    }
}

impl App {
    fn open(input: &str) -> Self {
        Self::with(open_input(input.as_ref(), &DecodedAssets::default()).unwrap(), input, false)
    }

    fn with(scene: SceneFile, name: &str, is_minimal: bool) -> Self {
        Self::on(Gpu::headless(&GpuOptions { is_minimal, ..GpuOptions::software() }).unwrap(), scene, name)
    }

    fn on(gpu: Gpu, scene: SceneFile, name: &str) -> Self {
        Self::sized(gpu, scene, name, vec2(1000.0, 900.0), 0.25)
    }

    fn sized(gpu: Gpu, mut scene: SceneFile, name: &str, size: egui::Vec2, pixels_per_point: f32) -> Self {
        scene.scene.animation.playing = false;
        let mut session = Session::new(gpu, DecodedAssets::default(), scene, name.into());
        let folder = tempfile::tempdir().unwrap();
        session.file_tasks.uses_desktop_dialogs = false;
        session.file_tasks.folder = folder.path().into();
        let builder = Harness::builder()
            .with_size(size)
            .with_pixels_per_point(pixels_per_point)
            .with_context_setup(crate::ui::apply_theme);
        let mut app = Self {
            harness: builder.build_ui_state(
                |ui, session: &mut Session| {
                    finish_on_device(session);
                    session.step(ui);
                    finish_on_device(session);
                },
                session,
            ),
            folder,
        };
        app.settle();
        app
    }

    /// Runs frames until nothing is loading any more.
    fn settle(&mut self) {
        self.harness.run_steps(3);
        // An answer can lead the panels to ask for more, so it takes several quiet steps in a row.
        let mut quiet_steps = 0;
        while quiet_steps < 3 {
            let session = self.harness.state();
            // While time runs, each frame brings new work for the pane.
            let is_moving = self.scene().animation.playing && self.scene().is_animated();
            if session.work() == Activity::Idle || (is_moving && session.canvas.main.is_settled()) {
                quiet_steps += 1;
            } else {
                quiet_steps = 0;
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            self.harness.step();
        }
    }

    fn scene(&self) -> &Scene {
        &self.harness.state().workspace.document.scene
    }

    fn document(&self) -> &SceneFile {
        &self.harness.state().workspace.document
    }

    fn picture(&self) -> Image {
        self.harness.state().canvas.read_picture().unwrap().wait().unwrap()
    }

    fn buttons<'a>(&'a self, label: &'a str) -> impl Iterator<Item = egui_kittest::Node<'a>> {
        [Role::Tab, Role::Button]
            .into_iter()
            .flat_map(move |role| self.harness.query_all_by_role_and_label(role, label))
    }

    fn has_button(&self, label: &str) -> bool {
        self.buttons(label).next().is_some()
    }

    fn press(&mut self, label: &str) {
        let button = self.buttons(label).last().unwrap_or_else(|| panic!("no button says {label}"));
        button.scroll_to_me();
        self.harness.run_steps(3);
        self.buttons(label).last().unwrap().click();
        self.settle();
    }

    fn go_to_last_step(&mut self) {
        self.press(&format!("Step {}", self.document().lesson.steps.len()));
    }

    fn menu(&mut self, menu: &str, entry: &str) {
        self.press(menu);
        self.press(entry);
    }

    fn show(&mut self, panel: Panel) {
        self.harness.state_mut().workspace.reveal(panel);
        self.settle();
    }

    /// Goes to a tab of the Properties panel.
    fn tab(&mut self, label: &str) {
        self.show(Panel::Properties);
        self.press(if label == "Light" { "Light" } else { "Object" });
        self.press(label);
    }

    fn key(&mut self, key: egui::Key) {
        self.harness.key_press(key);
        self.settle();
    }

    fn patch(&mut self, key: &str, value: &str) {
        self.harness.state_mut().workspace.document.patch(&[(key.into(), value.into())], None).unwrap();
        self.settle();
    }

    fn click(&mut self, at: egui::Pos2) {
        self.drag(at, egui::Vec2::ZERO, egui::PointerButton::Primary);
    }

    fn choose(&mut self, control: &str, entry: &str) {
        // The quick bar comes first, and has some of the panels' controls too.
        let mut all = self.harness.get_all_by_role_and_label(Role::ComboBox, control);
        let first = all.next().unwrap();
        all.next().unwrap_or(first).click_accesskit();
        drop(all);
        self.harness.run_steps(3);
        self.press(entry);
    }

    fn tick(&mut self, label: &str) {
        self.harness.get_all_by_role_and_label(Role::CheckBox, label).last().unwrap().click_accesskit();
        self.settle();
    }

    fn slide(&mut self, label: &str, value: f64) {
        self.harness.get_all_by_role_and_label(Role::Slider, label).last().unwrap().set_value_accesskit(value);
        self.settle();
    }

    fn drag(&mut self, from: egui::Pos2, by: egui::Vec2, button: egui::PointerButton) {
        let press = |pos, pressed| egui::Event::PointerButton { pos, button, pressed, modifiers: Default::default() };
        let moves = [0.5, 1.0].map(|share| egui::Event::PointerMoved(from + by * share));
        for event in [egui::Event::PointerMoved(from), press(from, true)]
            .into_iter()
            .chain(moves)
            .chain([press(from + by, false)])
        {
            self.harness.event(event);
        }
        self.settle();
    }

    /// Answers the prompt for a path.
    fn enter(&mut self, path: &Path) {
        let prompt = self.harness.get_all_by_role(Role::TextInput).max_by_key(|field| field.is_focused()).unwrap();
        prompt.set_text_value_accesskit(path.to_str().unwrap());
        self.harness.run_steps(2);
        self.harness.key_press(egui::Key::Enter);
        self.settle();
    }

    fn drop_files(&mut self, paths: &[&Path]) {
        #[derive(Debug)]
        struct File(PathBuf);
        impl egui::DroppedFile for File {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                std::fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        for path in paths {
            self.harness.input_mut().dropped_files.push(std::sync::Arc::new(File(path.into())));
        }
        self.settle();
    }

    #[track_caller]
    fn changes_picture(&mut self, what: &str, act: impl FnOnce(&mut Self)) {
        let before = self.picture();
        act(self);
        assert!(self.picture() != before, "{what} changed nothing");
        assert!(
            self.harness.state().workspace.messages.iter().all(|message| message.severity == Severity::Note),
            "{what}"
        );
    }
}

#[test]
fn the_sampling_controls_change_the_picture() {
    let mut app = App::open("minification");
    app.tab("Sampling");
    for filter in [
        "Linear",
        "Nearest",
        "Nearest mipmap nearest",
        "Linear mipmap nearest",
        "Nearest mipmap linear",
        "Linear mipmap linear",
    ] {
        app.changes_picture(filter, |app| app.choose("Minification", filter));
    }
    app.changes_picture("anisotropy", |app| app.slide("Anisotropy", 8.0));
    app.changes_picture("bias", |app| app.slide("LOD bias", -3.0));
    app.changes_picture("magnification", |app| app.choose("Magnification", "Nearest"));
    app.changes_picture("mipmaps", |app| app.tick("Mipmaps"));
    app.changes_picture("wrap", |app| app.choose("Wrap", "Clamp"));
}

#[test]
fn the_courtyards_techniques_shadows_and_objects_change_live() {
    let mut app = App::open("courtyard");
    app.tab("Detail");
    for technique in ["None", "Normal", "Parallax", "Relief"] {
        app.changes_picture(technique, |app| app.choose("Technique", technique));
    }
    app.changes_picture("depth", |app| app.slide("Depth", 0.05));
    app.changes_picture("steps", |app| app.slide("Steps", 2.0));
    app.tab("Light");
    app.changes_picture("resolution", |app| app.slide("Resolution", 32.0));
    app.changes_picture("bias", |app| app.slide("Constant bias", 50.0));
    app.tab("Reflection");
    app.choose("Selected object", "mirror");
    app.changes_picture("reflection", |app| app.choose("Reflection", "None"));
    app.tab("Shape");
    app.changes_picture("mesh", |app| app.choose("Mesh", "Torus"));
    app.tab("Material");
    app.changes_picture("material", |app| app.choose("Material", "Brick"));
    app.changes_picture("a map's switch", |app| app.tick("Use colour map"));
    app.changes_picture("view", |app| app.choose("View", "Normals"));
}

#[test]
fn a_control_explains_itself_and_one_that_does_not_apply_says_why() {
    let mut app = App::open("minification");
    app.tab("Sampling");
    app.choose("Minification", "Linear mipmap linear");
    let is_disabled =
        |app: &App| app.harness.get_by_role_and_label(Role::Slider, "Anisotropy").accesskit_node().is_disabled();
    assert!(!is_disabled(&app));
    app.tick("Mipmaps");
    assert!(is_disabled(&app));
    app.harness.get_by_role_and_label(Role::Slider, "Anisotropy").hover();
    app.harness.run_steps(8);
    app.harness.get_by_label("Mipmaps are off.");
    app.harness.get_by_label_contains("The most samples taken along a stretched footprint");
}

#[test]
fn the_mouse_orbits_pans_zooms_selects_and_drags_the_light_and_reset_and_undo_go_back() {
    let mut app = App::open("lookup-table");
    let opened = app.scene().clone();
    let first = app.picture();
    let viewport = app.harness.state().viewport;
    let camera = opened.camera.clone();
    app.drag(viewport.center() + vec2(220.0, 0.0), vec2(0.0, 0.0), egui::PointerButton::Primary);
    assert_eq!(app.harness.state().workspace.selected().unwrap().0, "table");

    let sun = app.harness.get_by_label("Light sun").rect().center();
    app.changes_picture("the light", |app| app.drag(sun, vec2(150.0, 0.0), egui::PointerButton::Primary));
    assert!(app.scene().lights[0].direction.x < opened.lights[0].direction.x - 0.1 && app.scene().camera == camera);

    let corner = viewport.min + vec2(30.0, 30.0);
    app.changes_picture("orbit", |app| app.drag(corner, vec2(80.0, 0.0), egui::PointerButton::Primary));
    assert!((app.scene().camera.distance() - camera.distance()).abs() < 1e-4 && app.scene().camera.position.x < -1.0);
    app.changes_picture("pan", |app| app.drag(corner, vec2(0.0, 60.0), egui::PointerButton::Secondary));
    assert!(app.scene().camera.target.y > 0.1);
    app.harness.event(egui::Event::Zoom(2.0));
    app.settle();
    assert!((app.scene().camera.distance() - camera.distance() / 2.0).abs() < 1e-4);

    let moved = app.scene().clone();
    app.press("Reset");
    assert!(*app.scene() == opened && app.picture() == first);
    app.press("Undo");
    assert_eq!(*app.scene(), moved);
}

#[test]
fn time_runs_until_paused_and_a_still_scene_is_not_drawn_again() {
    let mut app = App::open("transform");
    app.press("Play");
    assert!(app.scene().animation.time > 0.0);
    app.press("Pause");
    app.harness.state_mut().canvas.main.renderer.await_times().wait().unwrap();
    app.settle();
    let time = app.scene().animation.time;
    let frames = app.harness.state().canvas.log.recent().clone();
    app.settle();
    let log = &app.harness.state().canvas.log;
    assert!(app.scene().animation.time == time && *log.recent() == frames && !log.has_open_frames());
}
