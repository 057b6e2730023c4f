//! Opening, dropping, saving, baking and following files.

use super::*;

#[test]
fn a_scene_is_saved_and_opened_and_a_screenshot_is_the_picture() {
    let mut app = App::open("parallax");
    app.choose("Technique", "Bump");
    let file = app.folder.path().join("mine.toml");
    let saved = app.picture();
    app.menu("File", "Save…");
    app.enter(&file);
    app.changes_picture("another lesson", |app| {
        app.show(Panel::Course);
        app.press("Wrap modes");
    });
    app.menu("File", "Open…");
    app.enter(&file);
    assert!(app.scene().objects[0].detail.technique == Technique::Bump && app.picture() == saved);

    app.menu("File", "Screenshot");
    let screenshot = image::open(app.folder.path().join("texelscope-001.png")).unwrap().into_rgba8();
    assert!(Image::from_top_down(saved.size, 4, crate::asset::Samples::Byte(screenshot.into_raw())) == saved);
}

#[test]
fn dropped_files_are_shown_a_bad_one_is_named_and_a_changed_one_is_reloaded() {
    let mut app = App::open("wrap");
    let folder = app.folder.path().to_owned();
    let mesh = folder.join("sheet.obj");
    let texture = folder.join("paint.png");
    let broken = folder.join("broken.obj");
    let sky = folder.join("sky");
    let paint = |path: &Path, side: u32, color: [u8; 3]| {
        image::RgbImage::from_pixel(side, side, color.into()).save(path).unwrap()
    };
    let strongest =
        |app: &App, share: u32| app.picture().texel(app.picture().size / share, false).truncate().max_position();
    std::fs::write(&mesh, "v -1 -1 0\nv 1 -1 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3").unwrap();
    std::fs::write(&broken, "v 0 0 0\nf 1 2 3").unwrap();
    paint(&texture, 2, [255, 0, 0]);
    std::fs::create_dir(&sky).unwrap();
    ["px", "nx", "py", "ny", "pz", "nz"]
        .iter()
        .for_each(|face| paint(&sky.join(face).with_extension("png"), 2, [0, 255, 0]));

    app.drop_files(&[&texture, &mesh]);
    app.drop_files(&[&sky]);
    assert_eq!((strongest(&app, 2), strongest(&app, 50)), (0, 1), "a red mesh under a green sky");

    let before = app.scene().clone();
    app.drop_files(&[&broken]);
    app.harness.get_by_label_contains("broken.obj, line 2: vertex 2 is out of range");
    assert_eq!(*app.scene(), before);

    paint(&texture, 64, [0, 0, 255]);
    assert!(app.harness.state_mut().notice_changed_files());
    app.settle();
    assert_eq!(strongest(&app, 2), 2);
}

#[test]
fn a_bake_runs_in_the_background_opens_its_result_and_can_be_cancelled() {
    let mut app = App::open("shadow-geometry");
    let (kept, stopped) = (app.folder.path().join("kept"), app.folder.path().join("stopped"));
    app.show(Panel::Bake);
    app.slide("Light map size", 2048.0);
    let (scene, live) = (app.scene().clone(), app.picture());
    app.press("Bake light maps…");
    app.harness.get_by_role(Role::TextInput).set_text_value_accesskit(stopped.to_str().unwrap());
    app.harness.run_steps(2);
    app.harness.key_press(egui::Key::Enter);
    while app.picture() == live {
        assert!(!stopped.exists(), "nothing was shown before the bake was done");
        app.harness.step();
    }
    app.harness.get_by_label_contains("rough light maps");
    app.press("Cancel the bake");
    app.harness.get_by_label_contains("it was cancelled");
    assert!(!stopped.exists() && *app.scene() == scene && app.picture() == live);

    app.slide("Light map size", 48.0);
    app.changes_picture("the bake", |app| {
        app.press("Bake light maps…");
        app.enter(&kept);
    });
    assert_eq!(app.harness.state().workspace.document.name, kept.join("scene.toml"));
}

#[test]
fn closing_asks_first_only_if_a_file_has_unsaved_changes() {
    let mut app = App::open("wrap");
    let file = app.folder.path().join("mine");
    app.choose("Wrap", "Clamp");
    assert!(!app.harness.state().workspace.document.has_unsaved_changes(), "a lesson");
    app.menu("File", "Save…");
    app.enter(&file);
    app.choose("Wrap", "Repeat");
    app.harness.state_mut().request_close();
    app.settle();
    assert!(!app.harness.state().is_closed());
    app.press("Save first…");
    app.harness.get_by_label("mine.toml exists, and will be overwritten.");
    app.enter(&file);
    assert!(app.harness.state().is_closed());
}

#[test]
fn pasted_files_count_as_dropped_and_a_lesson_that_has_them_is_worth_asking_about() {
    let mut app = App::open("wrap");
    app.harness.event(egui::Event::Paste("some words".into()));
    app.settle();
    app.harness.get_by_label_contains("Nothing was pasted");
    for (name, copied_as) in [("a b.png", "file://FOLDER/a%20b.png\n"), ("c.png", "\"FOLDER/c.png\"")] {
        image::RgbImage::new(2, 2).save(app.folder.path().join(name)).unwrap();
        app.harness.event(egui::Event::Paste(copied_as.replace("FOLDER", app.folder.path().to_str().unwrap())));
        app.settle();
        assert_eq!(app.document().files(), [app.folder.path().join(name)].into());
    }
    assert!(app.harness.state().workspace.document.has_unsaved_changes());
}

#[test]
fn a_broken_shader_is_named_with_its_line_and_the_last_picture_stays_until_it_is_mended() {
    let shaders = tempfile::tempdir().unwrap();
    let options = GpuOptions { shaders: ShaderFiles::in_folder(shaders.path()).unwrap(), ..GpuOptions::default() };
    let mut app = App::on(
        Gpu::headless(&options).unwrap(),
        open_input("wrap".as_ref(), &DecodedAssets::default()).unwrap(),
        "wrap",
    );
    let file = shaders.path().join("library/output.wgsl");
    let first = app.picture();
    let original = std::fs::read_to_string(&file).unwrap();
    for (edit, is_broken) in [("return lihgt ;", true), ("return light * 0.5;", false)] {
        std::fs::write(&file, original.replacen("return light;", edit, 1)).unwrap();
        assert!(app.harness.state_mut().notice_changed_files());
        app.settle();
        assert_eq!(app.harness.query_by_label_contains("output.wgsl, line").is_some(), is_broken);
        assert_eq!(app.picture() == first, is_broken);
    }
}

#[test]
fn the_open_scene_file_is_followed_unless_that_would_lose_changes_and_saving_names_what_lies_outside() {
    let mut app = App::open("wrap");
    let file = app.folder.path().join("scenes/mine.toml");
    let image = app.folder.path().join("paint.png");
    std::fs::create_dir(app.folder.path().join("scenes")).unwrap();
    image::RgbImage::new(2, 2).save(&image).unwrap();
    app.drop_files(&[&image]);
    app.menu("File", "Save…");
    app.enter(&file);
    app.harness.get_by_label_contains("would not move with it: paint.png");
    assert!(!app.harness.state_mut().notice_changed_files() && !app.harness.state().canvas.log.recent().is_empty());

    let saved = std::fs::read_to_string(&file).unwrap();
    let edit = |app: &mut App, added: &str| {
        std::fs::write(&file, format!("{saved}\n[fog]\n{added}")).unwrap();
        assert!(app.harness.state_mut().notice_changed_files());
        app.settle();
    };
    // As `--set` leaves it.
    let workspace = &mut app.harness.state_mut().workspace;
    (workspace.document.scene.output.exposure, workspace.document.saved.scene.output.exposure) = (1.0, 1.0);
    edit(&mut app, "density = 0.5");
    assert_eq!((app.scene().fog.density, app.scene().output.exposure), (0.5, 1.0));
    edit(&mut app, "dense = 1");
    app.harness.get_by_label_contains("fog.dense: unknown key");
    app.choose("Wrap", "Repeat");
    edit(&mut app, "density = 0.25");
    app.harness.get_by_label_contains("mine.toml has changed on disk");
    assert_eq!(app.scene().fog.density, 0.5);
}

#[test]
fn another_mesh_for_a_lone_material_is_upright_and_framed() {
    let decoded = DecodedAssets::default();
    let scene =
        crate::opening::Dropped::Material(crate::scene::Source::builtin("leaf")).into_scene(&decoded, 1.0).unwrap();
    let mut app = App::with(scene, "leaf", false);
    app.tab("Shape");
    app.choose("Mesh", "Cube");
    let Scene { camera, objects, .. } = app.scene();
    assert_eq!((objects[0].rotation, camera.target), (glam::Vec3::ZERO, glam::Vec3::ZERO));
    assert!((camera.distance() * (camera.fov / 2.0).to_radians().sin() - 3_f32.sqrt()).abs() < 1e-4);
}
