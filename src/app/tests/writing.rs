//! What the window writes for other programs.

use super::*;
use crate::import::load_image;

fn save_shown(app: &mut App, texture: &str, name: &str) -> PathBuf {
    app.harness.state_mut().workspace.reveal_texture(texture);
    app.settle();
    app.press("Save the texture");
    let path = app.folder.path().join(name);
    app.enter(&path);
    path
}

#[test]
fn export_writes_a_glb_that_opens_and_says_what_it_cannot_hold() {
    let mut app = App::open("wrap");
    app.patch("fog.density", "0.1");
    app.menu("File", "Export…");
    app.enter(&app.folder.path().join("out"));
    let model = crate::import::load_model(&app.folder.path().join("out.glb")).unwrap();
    assert!(model.parts[0].material.values().color_map.is_some());
    assert!(app.harness.state().workspace.messages.iter().any(|message| message.text.contains("fog")));
}

#[test]
fn the_pane_saves_a_map_as_it_is_stored_and_a_cone_map_as_the_manual_says() {
    let folder = tempfile::tempdir().unwrap();
    let colors = image::RgbaImage::from_fn(16, 8, |x, y| [16 * x as u8, 30 * y as u8, 7, 255 - x as u8].into());
    colors.save(folder.path().join("color.png")).unwrap();
    // A wall of height 1 stands on the first four columns.
    image::GrayImage::from_fn(32, 4, |x, _| [if x < 4 { 255 } else { 0 }].into())
        .save(folder.path().join("height.png"))
        .unwrap();
    let text = "version = 1\n[objects.it]\nmaterial = { color_map = 'color.png', height_map = 'height.png' }\ndetail.technique = 'cone'\nsampler.wrap = ['clamp', 'clamp']";
    let mut app = App::with(SceneFile::parse(text, &folder.path().join("a.toml")).unwrap(), "a.toml", false);

    assert!(image::open(save_shown(&mut app, "it.color", "color.png")).unwrap().into_rgba8() == colors);
    let cones = image::open(save_shown(&mut app, "it.height", "cones.png")).unwrap().into_rgb16();
    let [height, slope, _] = cones.get_pixel(19, 1).0.map(|word| f32::from(word) / 65535.0);
    assert!(height == 0.0 && (1.0 / 16.0..=1.0 / 13.0).contains(&slope), "the wall is 16 texels away: {slope}");
    assert_eq!(cones.get_pixel(1, 1)[0], 65535);

    app.patch("objects.it.storage.color.format", "bc7");
    let set = load_image(&save_shown(&mut app, "it.color", "color.dds")).unwrap();
    assert_eq!((set.faces[0].len(), set.blocks.unwrap().name()), (5, "BC7".into()));
}

#[test]
fn a_saved_sky_opens_as_the_same_sky() {
    let text = "version = 1\nenvironment.map = 'builtin:letters'\ncamera.fov = 120\ncamera.position = [1, 1, 1]";
    let mut app = App::with(SceneFile::parse(text, "a.toml".as_ref()).unwrap(), "a.toml", false);
    let saved = save_shown(&mut app, "sky", "sky.exr");
    let before = app.picture().rgb_bytes();
    app.patch("environment.map", saved.to_str().unwrap());
    assert!(before.iter().zip(app.picture().rgb_bytes()).all(|(old, new)| old.abs_diff(new) <= 3));
}

#[test]
fn code_is_copied() {
    let mut app = App::open("wrap");
    app.show(Panel::Code);
    let mut copied = |label: &str| {
        app.buttons(label).last().unwrap().click_accesskit();
        app.harness.step();
        let mut commands = app.harness.output().platform_output.commands.iter();
        commands
            .find_map(
                |command| if let egui::OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None },
            )
            .unwrap()
    };
    let (shown, all) = (copied("Copy"), copied("Copy all"));
    assert!(shown.contains("fn ") && all.len() > shown.len() && shown.lines().all(|line| all.contains(line)));
}

#[test]
fn normals_are_baked_onto_a_mesh_that_the_user_chooses() {
    let mut app = App::with(SceneFile::parse("version = 1\n[objects.it]", "a.toml".as_ref()).unwrap(), "a.toml", false);
    let (low, out) = (app.folder.path().join("low.obj"), app.folder.path().join("out"));
    std::fs::write(&low, "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3").unwrap();
    app.show(Panel::Bake);
    app.press("Onto my mesh…");
    app.enter(&low);
    app.slide("Map size", 128.0);
    app.tick("Occlusion");
    app.press("Bake normals…");
    app.enter(&out);
    assert!(out.join("occlusion.png").exists());
    assert_eq!(app.harness.state().canvas.main.assets.objects[0].parts[0].geometry.mesh.triangles.len(), 1);

    app.press("Bake normals…");
    app.enter(&app.folder.path().join("again"));
    let last = app.harness.state().workspace.bake_target.last.as_ref().unwrap();
    assert!(last.folder.ends_with("again") && last.dense.path().is_none(), "it is baked from the dense mesh again");
}
