//! A lesson's steps, a lecturer's folder, the search, and what other APIs call a setting.

use super::*;
use crate::app::OwnLessons;
use crate::scene::{MinFilter, View, every_key};

#[test]
fn a_step_sets_the_scene_and_keeps_the_view_and_going_back_takes_that_away() {
    let mut app = App::open("derivatives");
    app.drag(app.harness.state().viewport.center(), vec2(30.0, 0.0), egui::PointerButton::Primary);
    let turned = app.scene().camera.clone();
    app.changes_picture("the second step", |app| app.press("Next step"));
    app.harness.get_by_label_contains("Pixels are drawn in groups");
    app.press("Step 5");
    assert!(app.scene().output.view == View::Lod && app.scene().camera == turned);
    app.press("Step 1");
    assert!(app.scene().output.view == View::Shaded && app.harness.query_by_label_contains("(lambda)").is_none());
    app.press("Undo");
    app.harness.get_by_label_contains("(lambda)");
}

#[test]
fn a_folder_of_lessons_joins_the_course_in_order_with_its_errors_and_is_remembered() {
    let mut app = App::open("wrap");
    let (store, folder) = (app.folder.path().join("cache"), app.folder.path().join("Week 3"));
    std::fs::create_dir(&folder).unwrap();
    let red = "version = 1\nenvironment.background = [1, 0, 0]\nlesson = { title = 'Ninth', text = 'Look.' }";
    let stepped = "version = 1\n[lesson.steps.a]\n[lesson.steps.b]\nset = ['fog.density=0.5']";
    for (name, text) in [("9-red.toml", red), ("10-fog.toml", stepped), ("11.toml", &stepped.replace("fog.", "frog."))]
    {
        std::fs::write(folder.join(name), text).unwrap();
    }
    app.harness.state_mut().file_tasks.lessons = OwnLessons::new(Some(store.clone()), &[]);
    app.show(Panel::Course);
    app.press("Add a folder of lessons…");
    app.enter(&folder);
    app.harness.get_by_label("Week 3");
    app.harness.get_by_label_contains("11.toml, line 2: lesson.steps: lesson.steps.b.set: frog: unknown key");
    let thumbnail = app.harness.state().file_tasks.lessons.folders[0].lessons[0].thumbnail().unwrap();
    assert_eq!(thumbnail.texel(glam::UVec2::ZERO, false).to_array(), [1.0, 0.0, 0.0, 1.0]);
    app.press("Ninth");
    app.press("Next lesson");
    app.press("Next step");
    assert!(app.scene().fog.density == 0.5 && !app.harness.state().workspace.document.has_unsaved_changes());

    let mut later = App::open("wrap");
    later.harness.state_mut().file_tasks.lessons = OwnLessons::new(Some(store), &[]);
    later.show(Panel::Course);
    later.press("Remove “Week 3”");
    assert!(later.harness.query_by_label("Ninth").is_none() && folder.join("9-red.toml").exists());
}

fn search(app: &mut App, text: &str) {
    app.harness.state_mut().workspace.reveal(Panel::Properties);
    app.harness.step();
    app.harness.get_by_role(Role::SearchInput).set_text_value_accesskit(text);
    app.harness.run_steps(3);
}

#[test]
fn a_setting_is_found_by_its_name_in_opengl_and_its_tooltip_gives_all_its_names() {
    let mut app = App::open("minification");
    app.menu("Menu of the left dock", "Close all of these");
    search(&mut app, "GL_LINEAR_MIPMAP_NEAREST");
    app.harness.get_by_label("Sampling: Filters");
    assert!(app.harness.query_by_label("Tint levels").is_none());
    app.choose("Minification", "Linear mipmap nearest");
    assert_eq!(app.scene().objects[0].sampler.values().min, MinFilter::LinearMipmapNearest);
    app.harness.get_all_by_role_and_label(Role::ComboBox, "Minification").last().unwrap().hover();
    app.harness.run_steps(8);
    app.harness.get_by_label("OpenGL: GL_TEXTURE_MIN_FILTER = GL_LINEAR_MIPMAP_NEAREST");
    app.harness.get_by_label("WebGPU: minFilter, mipmapFilter = \"linear\", \"nearest\"");
    app.harness.get_by_label("glTF: minFilter = LINEAR_MIPMAP_NEAREST (9985)");
}

#[test]
fn every_key_is_found_by_its_path() {
    let scene = SceneFile::parse("version = 1\n[lights.a]\n[objects.b]", "all.toml".as_ref()).unwrap();
    let mut app = App::with(scene.clone(), "all", false);
    for (path, key) in every_key(&scene) {
        search(&mut app, &path);

        assert!(app.harness.query_all_by_role_and_label(Role::Label, key.label).count() > 0, "{path}");
    }
}
