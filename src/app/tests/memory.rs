//! The Memory tab: storage, its chart, and advice.

use super::*;
use crate::scene::{Map, StorageFormat};

fn with_grid() -> App {
    let text = "version = 1\n[objects.it]\nmaterial = { shading = 'unlit', color_map = 'builtin:grid' }";
    let mut app = App::with(SceneFile::parse(text, "scene.toml".as_ref()).unwrap(), "scene", false);
    app.show(Panel::Memory);
    app
}

#[test]
fn a_format_and_a_size_change_the_memory_and_the_chart_sets_them() {
    let mut app = with_grid();
    // 1024² texels of 4 bytes, and a third more.
    app.harness.get_by_label("The scene's maps: 5.33 MiB");
    app.changes_picture("a smaller map", |app| app.choose("Largest side", "64"));
    app.changes_picture("a format", |app| app.choose("Format", "BC1"));
    // 256 + 64 + 16 + 4 + 1 + 1 + 1 blocks of 8 bytes.
    app.harness.get_by_label("The scene's maps: 2.68 KiB");

    app.press("Chart the colour map");
    let chart = &app.harness.state().canvas.inspector.findings.chart;
    let point = |name: &str| chart.iter().find(|point| point.name == name).unwrap();
    assert_eq!((point("Auto 1024").score.flip_mean, point("Auto 1024").bytes), (0.0, Some(5_592_404)));
    assert_eq!(point("BC7 128").bytes, Some(16 * (1024 + 343)));
    assert!(point("BC1 128").score.flip_mean > point("BC7 128").score.flip_mean);
    app.press("BC7 128");
    let storage = app.scene().objects[0].storage.of(Map::Color);
    assert_eq!((storage.format, storage.max_size), (StorageFormat::Bc7, 128));
}

#[test]
fn advice_can_be_cancelled_applied_undone_and_written() {
    let mut app = with_grid();
    app.harness.get_by_role_and_label(Role::Button, "Advise").click();
    app.harness.run_steps(3);
    app.press("Cancel");
    assert!(app.harness.query_by_label("Apply").is_none());

    app.press("Advise");
    let advice = app.harness.state().canvas.inspector.findings.advice.clone().unwrap();
    assert!(
        advice.verdict.flip_worst <= 0.05
            && advice.verdict.flip_patch <= 0.15
            && 10 * advice.texture_bytes_after < advice.texture_bytes_before
    );
    app.press("Apply");
    app.harness.get_by_label(&format!("The scene's maps: {}", crate::measure::memory(advice.texture_bytes_after)));
    assert!(app.harness.query_by_label_contains("has changed since").is_none());
    app.harness.run_steps(10);
    app.press("Undo");
    app.harness.get_by_label("The scene's maps: 5.33 MiB");

    let folder = app.folder.path().join("small");
    app.press("Write the files…");
    app.enter(&folder);
    assert_eq!(SceneFile::load(&folder.join("scene.toml")).unwrap().files(), [folder.join("grid-color.dds")].into());
}

#[test]
fn advice_on_a_budget_keeps_within_it() {
    let mut app = with_grid();
    app.harness.get_by_label("Least error, on a budget").click();
    app.harness.run_steps(3);
    app.press("Advise");
    let advice = app.harness.state().canvas.inspector.findings.advice.clone().unwrap();
    assert!(advice.max_bytes == Some(1 << 20) && advice.texture_bytes_after <= 1 << 20, "{advice:?}");
}

#[test]
fn advice_that_all_parts_share_is_shown_and_changed_for_all_parts() {
    let folder = tempfile::tempdir().unwrap();
    let obj =
        "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nusemtl a\nf 1/1 2/2 3/3\nusemtl b\nf 1/1 3/3 4/2";
    std::fs::write(folder.path().join("two.obj"), obj).unwrap();
    let text =
        "version = 1\n[objects.it]\nmesh = 'two.obj'\nmaterial = { shading = 'unlit', color_map = 'builtin:grid' }";
    let mut app = App::with(SceneFile::parse(text, &folder.path().join("scene.toml")).unwrap(), "scene", false);
    app.show(Panel::Memory);
    app.press("Advise");
    app.press("Apply");
    assert!(app.scene().objects[0].parts.is_empty() && app.scene().objects[0].storage.of(Map::Color).max_size > 0);
}

#[test]
fn advice_that_is_applied_during_a_comparison_leaves_the_other_side_as_it_was() {
    let mut app = with_grid();
    app.press("Advise");
    app.harness.get_by_label("The worst patch");
    app.harness.state_mut().workspace.document.compare.mode = crate::scene::CompareMode::Split;
    app.press("Apply");
    let stored = |scene: &Scene| scene.objects[0].storage.of(Map::Color).clone();
    assert!(
        stored(app.scene()).max_size > 0 && stored(&app.document().other_side().unwrap().scene) == Default::default()
    );
}
