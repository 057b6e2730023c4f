//! Walking and flying, the orbit's centre, a file's cameras and saved views.

use egui::Key;
use glam::{Vec3, vec3};

use super::*;

fn on_floor() -> App {
    let text = "version = 1\ncamera = { position = [0, 2, 2], fov = 90 }\nobjects.floor = { rotation = [-90, 0, 0], scale = [9, 9, 9] }";
    App::with(SceneFile::parse(text, "floor.toml".as_ref()).unwrap(), "floor", false)
}

fn steer(app: &mut App, steering: &str) {
    app.press("Camera");
    app.harness.get_by_label(steering).click();
    app.settle();
}

/// The direction in which a key moves the eye.
fn way_of(app: &mut App, key: Key) -> Vec3 {
    let before = app.scene().camera.position;
    app.key(key);
    (app.scene().camera.position - before).normalize_or_zero()
}

#[test]
fn walking_keeps_the_height_flying_follows_the_view_and_a_drag_turns_about_the_eye() {
    let mut app = on_floor();
    steer(&mut app, "Walk");
    for (key, way) in [(Key::W, -Vec3::Z), (Key::D, Vec3::X), (Key::E, Vec3::Y)] {
        assert!(way_of(&mut app, key).abs_diff_eq(way, 1e-4), "{key:?}");
    }
    steer(&mut app, "Fly");
    assert!(way_of(&mut app, Key::S).abs_diff_eq(vec3(0.0, 1.0, 1.0).normalize(), 1e-4));
    let before = app.scene().camera.clone();
    app.drag(app.harness.state().viewport.center(), vec2(50.0, -50.0), egui::PointerButton::Primary);
    let camera = &app.scene().camera;
    assert!(
        camera.position == before.position && camera.target.x > before.target.x && camera.target.y > before.target.y
    );
}

#[test]
fn a_double_click_sets_the_target_and_a_saved_view_brings_the_camera_back() {
    let mut app = on_floor();
    let opened = app.scene().camera.clone();
    app.press("Camera");
    app.harness.get_by_label("Name of the view").set_text_value_accesskit("v1.0");
    app.harness.run_steps(2);
    app.press("Save this view");
    app.key(Key::Escape);

    // At a field of view of 90°, a quarter of the height to the right is half the distance to the right.
    let picture = app.harness.state().viewport;
    let pos = picture.center() + vec2(picture.height() / 4.0, 0.0);
    let clicks = [true, false, true, false].map(|pressed| egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    });
    app.harness.hover_at(pos);
    app.harness.run_steps(8);
    app.harness.input_mut().events.extend(clicks);
    app.settle();
    assert!(app.scene().camera.target.abs_diff_eq(Vec3::X * 2_f32.sqrt(), 1e-3), "{}", app.scene().camera.target);
    assert_eq!(app.scene().camera.position, opened.position);

    app.menu("Camera", "v1_0");
    assert_eq!(app.scene().camera, opened);
    let file = app.folder.path().join("views.toml");
    app.document().save(&file).unwrap();
    assert_eq!(SceneFile::load(&file).unwrap().views["v1_0"], opened);
}

#[test]
fn a_gltfs_camera_is_placed_by_its_nodes_and_its_object_and_a_faulty_one_is_noted() {
    use base64::Engine;
    let corners: [f32; 9] = [-5.0, 0.0, -5.0, -5.0, 9.0, 0.0, -5.0, 0.0, 9.0];
    let data = base64::engine::general_purpose::STANDARD.encode(bytemuck::cast_slice(&corners));
    // A quarter turn about Y points −Z along −X.
    let gltf = serde_json::json!({
        "asset": { "version": "2.0" },
        "nodes": [
            { "mesh": 0 },
            { "translation": [1, 2, 0], "children": [2] },
            { "name": "Door", "camera": 0, "translation": [0, 0, 1], "rotation": [0, 0.5_f64.sqrt(), 0, 0.5_f64.sqrt()] },
            { "camera": 1 },
            { "camera": -4 },
        ],
        "cameras": [{ "type": "perspective", "perspective": { "yfov": 1.0, "znear": 0.1 } }, { "type": "orthographic" }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3" }],
        "bufferViews": [{ "buffer": 0, "byteLength": 36 }],
        "buffers": [{ "byteLength": 36, "uri": format!("data:application/octet-stream;base64,{data}") }],
    });
    let mut app = on_floor();
    let path = app.folder.path().join("room.gltf");
    std::fs::write(&path, gltf.to_string()).unwrap();
    app.drop_files(&[&path]);
    app.patch("objects.subject.position", "[0, 10, 0]");
    app.menu("Camera", "Door");
    let camera = &app.scene().camera;
    assert!(
        camera.position.abs_diff_eq(vec3(1.0, 12.0, 1.0), 1e-4)
            && camera.target.abs_diff_eq(vec3(-5.0, 12.0, 1.0), 1e-3),
        "{camera:?}"
    );
    assert!(
        (camera.fov - 1_f32.to_degrees()).abs() < 1e-3 && app.harness.state().canvas.main.assets.unused == ["cameras"]
    );
}
