//! Parts, guesses, several files at once, and handing work on.

use super::*;
use crate::app::Recent;
use crate::scene::{Map, Source};

const HALVES: &str = "v -1 -1 0\nv 0 -1 0\nv 1 -1 0\nv -1 1 0\nv 0 1 0\nv 1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
    mtllib halves.mtl\nusemtl left\nf 1/1 2/2 5/3 4/4\nusemtl right\nf 2/1 3/2 6/3 5/4";

pub fn download(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/downloads", name].iter().collect()
}

pub fn write_halves(app: &App) -> PathBuf {
    std::fs::write(app.folder.path().join("halves.mtl"), "newmtl left\nKd 1 0 0\nnewmtl right\nmap_Kd wood.png")
        .unwrap();
    std::fs::write(app.folder.path().join("halves.obj"), HALVES).unwrap();
    app.folder.path().join("halves.obj")
}

#[test]
fn a_click_selects_a_part_which_is_then_edited_compared_and_isolated_alone() {
    let mut app = App::open("wrap");
    let mesh = write_halves(&app);
    app.drop_files(&[&mesh, &download("mtl-textures-folder/a/textures/wood.png")]);
    assert!(
        app.scene().objects[0].parts["right"].material.has(Map::Color.key()),
        "the dropped image is the missing one"
    );
    let at = |app: &App, tenths: u32| app.picture().texel(app.picture().size * glam::uvec2(tenths, 5) / 10, false);

    let picture = app.harness.state().viewport;
    app.drag(picture.lerp_inside(vec2(0.4, 0.5)), vec2(0.0, 0.0), egui::PointerButton::Primary);
    app.show(Panel::Compare);
    app.choose("Compare", "Flip");
    let (left, right) = (at(&app, 4), at(&app, 6));
    app.tab("Material");
    app.choose("Shading", "Unlit");
    assert!(at(&app, 4) != left && at(&app, 6) == right);
    assert_eq!(app.document().compare.against, ["objects.subject.parts.left.material.shading=blinn-phong"]);

    app.press("Isolate");
    assert!(at(&app, 6) != right);
    app.choose("Selected part", "right");
    assert!(at(&app, 6) == right && !app.scene().objects[0].parts["left"].isolated);
}

#[test]
fn one_click_takes_the_other_reading_of_a_guess() {
    let mut app = App::open("wrap");
    let (sky, field) = (app.scene().environment.map.clone(), Some(Source::file(&download("jpeg-panorama/field.jpg"))));
    app.drop_files(&[&download("jpeg-panorama/field.jpg")]);
    assert_eq!(app.scene().environment.map, field);
    app.press("It is a picture");
    assert_eq!((&app.scene().environment.map, &app.scene().objects[0].material.values().color_map), (&sky, &field));

    app.drop_files(&[&download("folder-mixes-sets/two")]);
    app.changes_picture("the other set", |app| app.press("Use eyes"));

    app.drop_files(&[&download("z-up-turn/scan30.obj")]);
    app.press("Notes");
    app.changes_picture("standing up", |app| app.press("Z is up"));
    assert_eq!(app.scene().objects[0].rotation.x, -90.0);
}

#[test]
fn meshes_and_faces_that_are_dropped_at_once_go_together() {
    let mut app = App::open("wrap");
    let mut files = crate::files::entries(&download("sky-names/quake")).unwrap();
    files.extend(["mesh-formats/m.fbx", "mesh-formats/t.png", "gltf-instancing/five.glb"].map(download));
    app.drop_files(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>());
    assert!(app.scene().objects.keys().eq(["subject", "five"]));
    assert_eq!(
        app.document().files(),
        ["sky-names/quake", "mesh-formats/m.fbx", "gltf-instancing/five.glb"].map(download).into()
    );
}

#[test]
fn tiles_of_a_map_that_are_dropped_at_once_keep_their_distance() {
    let mut app = App::open("wrap");
    let tile = |east: u32| {
        let file = app.folder.path().join(format!("{east}.obj"));
        std::fs::write(&file, format!("v {east} 5e6 0\nv {east}.5 5e6 0\nv {east} 5e6 1\nf 1 2 3")).unwrap();
        file
    };
    let files = [tile(500_000), tile(500_003)];
    app.drop_files(&[&files[0], &files[1]]);
    let [first, second] = [0, 1].map(|index| app.scene().objects[index].transform(0.0).w_axis);
    assert_eq!((second - first).truncate(), glam::vec3(3.0, 0.0, 0.0));
}

#[test]
fn a_scene_is_saved_with_its_files_and_recent_files_outlast_the_window() {
    let mut app = App::open("wrap");
    let (store, zip) = (app.folder.path().join("store"), app.folder.path().join("handout.zip"));
    app.harness.state_mut().file_tasks.recent = Recent::stored_in(Some(store.clone()));
    app.drop_files(&[&download("mtl-textures-folder/a/m.obj")]);
    let picture = app.picture();
    app.press("File");
    app.press("Save with its files…");
    app.enter(&zip);
    app.drop_files(&[&zip]);
    assert!(app.document().files().iter().all(|file| file.starts_with(&zip)) && app.picture() == picture);

    let mut later = App::open("wrap");
    later.harness.state_mut().file_tasks.recent = Recent::stored_in(Some(store));
    later.press("File");
    later.harness.get_by_label("handout.zip");
    later.press("m.obj");
    assert!(later.picture() == picture);
}

#[test]
fn settings_apply_to_the_scene_that_several_files_make() {
    let mut app = App::open("wrap");
    let settings =
        [("camera.fov", "20"), ("objects.five.detail.depth", "3")].map(|(key, value)| (key.into(), value.into()));
    let files = ["mesh-formats/m.fbx", "gltf-instancing/five.glb"].map(download);
    app.harness.state_mut().file_tasks.take_dropped(files.into(), settings.into());
    app.settle();
    assert_eq!((app.scene().camera.fov, app.scene().objects["five"].detail.depth), (20.0, 3.0));
    assert!(!app.harness.state().workspace.document.has_unsaved_changes());
}
