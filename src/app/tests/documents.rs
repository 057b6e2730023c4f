//! No work is lost between documents, or at closing.

use super::*;
use crate::bake_files::{BakeRecipe, LightRecipe};
use crate::workspace::{Action, FileTask};

/// With `a.toml` open and edited, and `b.toml` beside it.
fn edited() -> (App, [PathBuf; 2]) {
    let mut app = App::open("wrap");
    let files = [("a.toml", 30), ("b.toml", 50)].map(|(name, fov)| {
        let file = app.folder.path().join(name);
        std::fs::write(&file, format!("version = 1\ncamera.fov = {fov}\n[objects.it]")).unwrap();
        file
    });
    open(&mut app, &files[0]);
    app.harness.state_mut().workspace.document.scene.fog.density = 0.25;
    app.settle();
    (app, files)
}

fn open(app: &mut App, file: &Path) {
    app.harness.state_mut().workspace.actions.push(Action::Run(FileTask::Open { folder: false }, file.into()));
    app.settle();
}

fn accept_path(app: &mut App) {
    let offered = PathBuf::from(&app.harness.state().workspace.prompt.as_ref().unwrap().path);
    app.enter(&offered);
}

fn fov_and_fog(file: &Path) -> (f32, f32) {
    SceneFile::load(file).map(|SceneFile { scene, .. }| (scene.camera.fov, scene.fog.density)).unwrap()
}

#[test]
fn undoing_an_opening_goes_back_to_the_earlier_file_and_saves_there() {
    let (mut app, [a, b]) = edited();
    open(&mut app, &b);
    app.press("Undo");
    app.menu("File", "Save…");
    accept_path(&mut app);
    assert_eq!([fov_and_fog(&a), fov_and_fog(&b)], [(30.0, 0.25), (50.0, 0.0)]);
    app.press("Redo");
    assert!(app.scene().camera.fov == 50.0 && app.harness.state().workspace.document.name == b);
}

#[test]
fn closing_asks_about_a_document_that_is_no_longer_shown() {
    let (mut app, [a, b]) = edited();
    open(&mut app, &b);
    app.harness.state_mut().request_close();
    app.settle();
    app.harness.get_by_label("In a.toml.");
    app.press("Save first…");
    accept_path(&mut app);
    assert!(app.harness.state().is_closed());
    assert_eq!([fov_and_fog(&a), fov_and_fog(&b)], [(30.0, 0.25), (50.0, 0.0)]);
}

#[test]
fn a_running_bake_is_asked_about_at_closing_and_does_not_replace_a_later_document() {
    let (mut app, [_, b]) = edited();
    let scene = Box::new(app.document().clone());
    let recipe = BakeRecipe::LightMap(LightRecipe { scene, side: 16, samples: 1, bounces: 0, is_preview: false });
    let baked = app.folder.path().join("baked");
    let session = app.harness.state_mut();
    session.file_tasks.run(FileTask::Bake(recipe), baked.clone(), &mut session.workspace).unwrap();
    session.request_close();
    assert_eq!(session.workspace.closing, crate::workspace::Closing::AskingAboutWriting);
    session.workspace.stay_open();

    session.workspace.open(SceneFile::load(&b).unwrap(), b.clone());
    app.settle();
    assert!(baked.join("scene.toml").exists() && app.harness.state().workspace.document.name == b);
    app.harness.get_by_label_contains("The bake is not opened");
}

#[test]
fn unsaved_changes_are_offered_once_their_window_is_gone_and_until_they_are_saved() {
    let store = tempfile::tempdir().unwrap();
    let recovery = || crate::document::Recovery::stored_in(Some(store.path().into()));
    let started = || {
        let mut app = App::open("wrap");
        app.harness.state_mut().start_recovery(recovery());
        app.settle();
        app
    };
    let (mut first, [a, b]) = edited();
    first.harness.state_mut().start_recovery(recovery());
    open(&mut first, &b);
    assert!(!first.harness.state_mut().store_state());
    assert!(recovery().find_left().0.is_empty(), "the first window still runs");
    drop(first.harness);

    started().press("Ask next time");
    let mut app = started();
    app.press("Restore");
    assert!(app.scene().fog.density == 0.25 && fov_and_fog(&a) == (30.0, 0.0));
    app.menu("File", "Save…");
    accept_path(&mut app);
    app.harness.state_mut().store_state();
    assert_eq!(fov_and_fog(&a), (30.0, 0.25));
    assert_eq!(std::fs::read_dir(store.path().join("recovery")).unwrap().count(), 0);
}
