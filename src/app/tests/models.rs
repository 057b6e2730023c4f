//! Looking into a model: the outliner, the table of textures, the notes, and comparing with another file.

use glam::uvec2;

use super::*;
use crate::scene::{CompareMode, Source};
use crate::workspace::{Action, FileTask, Focus, Need};

fn write_image(app: &App, name: &str, side: u32, color: [u8; 3]) -> PathBuf {
    let path = app.folder.path().join(name);
    image::RgbImage::from_pixel(side, side, color.into()).save(&path).unwrap();
    path
}

fn open_text(app: &mut App, text: &str) {
    let path = app.folder.path().join("scene.toml");
    std::fs::write(&path, format!("version = 1\ncamera = {{ position = [0, 0, 1], fov = 90 }}\n{text}")).unwrap();
    app.drop_files(&[&path]);
}

fn names_in_table(app: &App) -> Vec<String> {
    let labels =
        app.harness.query_all_by_label_contains("; Used by: ").map(|row| row.accesskit_node().label().unwrap());
    labels.map(|label| label["Name: ".len()..label.find(';').unwrap()].to_owned()).collect()
}

#[test]
fn the_table_names_all_of_25_maps_with_the_largest_first_and_a_click_shows_one() {
    let mut app = App::open("wrap");
    let (mut obj, mut mtl) = (String::from("mtllib m.mtl\nvt 0 0\nvt 1 0\nvt 0 1\n"), String::new());
    for number in 10..35 {
        write_image(&app, &format!("{number}.png"), if number == 22 { 256 } else { number }, [200, 0, 0]);
        obj += &format!("v {number} 0 0\nv {number}.9 0 0\nv {number} 1 0\nusemtl m{number}\nf -3/1 -2/2 -1/3\n");
        mtl += &format!("newmtl m{number}\nmap_Kd {number}.png\n");
    }
    std::fs::write(app.folder.path().join("m.mtl"), mtl).unwrap();
    std::fs::write(app.folder.path().join("m.obj"), obj).unwrap();
    app.drop_files(&[&app.folder.path().join("m.obj")]);
    app.show(Panel::Textures);
    assert_eq!(
        (names_in_table(&app).len(), &names_in_table(&app)[..3]),
        (25, &["22.png", "34.png", "33.png"].map(String::from)[..])
    );
    // 256² × 4 bytes × 4/3.
    app.harness
        .get_by_label_contains("22.png; Used by: m22: colour; Size: 256×256; Format: rgba8unorm-srgb; Memory: 341 KiB");

    app.harness.set_size(vec2(1400.0, 900.0));
    app.settle();
    app.press("Sort by Name");
    assert_eq!(names_in_table(&app)[..2], ["10.png", "11.png"]);
    app.press("Sort by Name");
    app.harness.get_by_label_contains("Name: 33.png").click();
    app.settle();
    assert!(app.document().pane.open && app.document().pane.texture == "subject.m33.color");
}

#[test]
fn a_view_needs_the_finest_level_that_it_reads_and_nothing_of_what_is_hidden() {
    let mut app = App::open("wrap");
    let objects = [
        ("whole", ""),
        ("hidden", "position = [0, 0, -1],"),
        ("generated", "position = [0, 0, -2], mapping.source = 'spherical',"),
    ];
    let text = objects.map(|(name, keys)| {
        write_image(&app, &format!("{name}.png"), 1024, [0, 200, 0]);
        format!("objects.{name} = {{ {keys} material.color_map = '{name}.png' }}\n")
    });
    open_text(&mut app, &text.concat());
    let needs =
        |app: &App| Vec::from_iter(app.harness.state().canvas.survey.findings.needs.iter().map(|(_, need)| *need));
    // The quad is as tall as the picture, so the level that is read has at least as many texels as that has rows.
    let rows = app.picture().size.y;
    assert_eq!(needs(&app), [Need::Size(uvec2(1, 1) * rows.next_power_of_two()), Need::Unseen]);
    app.patch("objects.whole.mapping.scale", "[4, 0.5]");
    assert_eq!(needs(&app)[0], Need::Size(uvec2(1, 1) * rows.next_power_of_two() / 4));
    app.patch("objects.whole.sampler.anisotropy", "16");
    assert_eq!(needs(&app)[0], Need::Size(uvec2(1, 1) * rows.next_power_of_two() * 2));
    app.harness.get_by_label_contains("View needs: –");
}

#[test]
fn the_outliner_selects_and_pictures_parts_the_probe_names_them_and_notes_have_short_paths() {
    let mut app = App::open("wrap");
    app.drop_files(&[&parts::write_halves(&app)]);
    let note = app.harness.get_by_label_contains("wood.png").accesskit_node().value().unwrap();
    assert!(!note.contains(app.folder.path().to_str().unwrap()), "{note}");
    assert!(app.harness.get_by_label_contains("wood.png").rect().top() > app.harness.state().viewport.bottom());
    assert_eq!(app.harness.state().canvas.survey.findings.previews.len(), 3);

    app.show(Panel::Textures);
    app.harness.get_by_label_contains("Name: wood.png; Used by: right: colour; Size: missing");
    app.press("Select right");
    assert_eq!(app.harness.state().workspace.selection.part.as_deref(), Some("right"));
    app.press("Select the light key");
    assert_eq!(app.harness.state().workspace.selection.focus, Focus::Light);
    app.harness.get_by_role_and_label(Role::Slider, "Intensity");
    for (across, part) in [(0.45, "left"), (0.55, "right")] {
        app.patch("probe", &format!("{{ enabled = true, at = [{across}, 0.5] }}"));
        let row = app.harness.get_by_role_and_label(Role::Label, "Part").rect();
        assert!(
            app.harness
                .get_all_by_role_and_label(Role::Label, part)
                .any(|name| name.rect().y_range().contains(row.center().y))
        );
    }
}

#[test]
fn a_texture_set_is_chosen_from_a_list() {
    let mut app = App::open("wrap");
    app.drop_files(&[&parts::download("folder-mixes-sets/two")]);
    app.tab("Material");
    app.changes_picture("the other set", |app| app.choose("Texture set", "eyes"));
    assert_eq!(app.scene().objects[0].material.values().texture_set, "eyes");
}

#[test]
fn the_density_scale_is_fitted_to_the_scene_and_gives_the_value_under_the_pointer() {
    let mut app = App::open("wrap");
    write_image(&app, "a.png", 64, [0; 3]);
    let half = |name: &str, x: f32, tiling: u32| {
        format!(
            "objects.{name} = {{ position = [{x}, 0, 0], material.color_map = 'a.png', mapping.scale = [{tiling}, {tiling}] }}\n"
        )
    };
    open_text(&mut app, &(half("left", -1.0, 10) + &half("right", 1.0, 30)));
    app.choose("View", "Texel density");
    // 64 texels, 10 and 30 times over 2 units.
    assert!(app.scene().output.density_range.abs_diff_eq([320.0, 960.0].into(), 0.1));
    app.harness.hover_at(app.harness.state().viewport.center() + vec2(40.0, 0.0));
    app.settle();
    app.harness.get_by_label("Texels per unit of length: 320, 462, 666, 960. Under the pointer: 960");
    app.key(egui::Key::Home);
    app.choose("View", "Texel density");
    assert!(app.scene().output.density_range.y < 1000.0, "it is fitted again after a reset");
}

#[test]
fn side_by_side_draws_both_whole_and_the_other_side_can_be_another_file() {
    let mut app = App::open("wrap");
    let (red, blue) = (write_image(&app, "red.png", 4, [255, 0, 0]), write_image(&app, "blue.png", 4, [0, 0, 255]));
    open_text(&mut app, &format!("objects.it.material = {{ shading = 'unlit', color_map = '{}' }}", red.display()));
    let whole = app.picture().size;
    let middles = |app: &App| -> Vec<_> {
        let canvas = &app.harness.state().canvas;
        let images = canvas.shown().into_iter().map(|picture| picture.read(canvas.main.renderer.gpu()).wait().unwrap());
        images
            .map(|image| {
                (image.size.x.abs_diff(whole.x / 2) <= 1, image.texel(image.size / 2, false).truncate().to_array())
            })
            .collect()
    };
    app.show(Panel::Compare);
    app.press("Compare with a file…");
    app.enter(&blue);
    assert_eq!(app.document().compare.mode, CompareMode::SideBySide);
    assert_eq!(middles(&app), [(true, [1.0, 0.0, 0.0]), (true, [0.0, 0.0, 1.0])]);
    assert_eq!(
        app.document().other_side().unwrap().scene.objects[0].material.values().color_map,
        Some(Source::file(&blue))
    );

    let other = app.folder.path().join("other.toml");
    std::fs::write(
        &other,
        "version = 1\ncamera.target = [90, 0, 0]\nobjects.a.material = { shading = 'unlit', color = [0, 1, 0, 1] }",
    )
    .unwrap();
    app.press("Compare with a file…");
    app.enter(&other);
    assert_eq!(middles(&app)[1], (true, [0.0, 1.0, 0.0]), "it is seen from this scene's camera");
    assert!(app.harness.state().canvas.inspector.findings.error.as_ref().unwrap().score.flip_mean > 0.5);

    let folder = app.folder.path().join("paint");
    std::fs::create_dir(&folder).unwrap();
    std::fs::copy(&blue, folder.join("paint_color.png")).unwrap();
    app.patch("environment.ambient", "[1, 1, 1]");
    app.harness.state_mut().workspace.actions.push(Action::Run(FileTask::Compare, folder));
    app.settle();
    assert!(
        middles(&app)[1].1[2] > middles(&app)[1].1[0] + 0.5,
        "a material replaces the colour map too: {:?}",
        middles(&app)
    );
    app.key(egui::Key::Home);
    assert!(app.harness.state().workspace.document.compared.is_none());
}

#[test]
fn one_models_warning_does_not_hide_the_next_ones_textures() {
    let mut app = App::open("wrap");
    app.drop_files(&[&parts::write_halves(&app)]);
    assert!(names_in_table(&app).is_empty());
    app.drop_files(&[&parts::download("mtl-textures-folder/a/m.obj")]);
    assert_eq!(names_in_table(&app), ["wood.png"]);
}

#[test]
fn a_built_in_sky_is_chosen_from_a_list_of_thumbnails() {
    let mut app = App::open("builtin:cube");
    app.show(Panel::Properties);
    app.press("Scene");
    let textures =
        |app: &App| app.harness.ctx.tex_manager().read().allocated().filter(|(_, meta)| meta.size == [128, 64]).count();
    let before = textures(&app);
    app.choose("Sky", "Afternoon");
    assert_eq!(app.scene().environment.map, Some(crate::scene::Source::builtin("afternoon")));
    assert_eq!(textures(&app) - before, crate::bake::builtin::SKIES.entries.len());
}
