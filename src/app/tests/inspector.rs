//! Comparing, the reference, the chart, the probe and the code.

use super::*;

#[test]
fn a_comparison_keeps_the_old_value_on_the_other_side_and_is_saved() {
    let mut app = App::open("magnification");
    app.show(Panel::Compare);
    let blocky = app.picture();
    app.choose("Compare", "Split");
    app.show(Panel::Lesson);
    app.choose("Magnification", "Linear");
    assert_eq!(app.document().compare.against, ["objects.picture.sampler.mag=nearest"]);
    let same_columns = |app: &App| {
        let split = app.picture();
        let size = blocky.size;
        let is_same = |x: &u32| {
            (0..size.y)
                .all(|y| split.texel([*x, y].into(), false).abs_diff_eq(blocky.texel([*x, y].into(), false), 0.005))
        };
        (0..size.x).rev().take_while(is_same).count() as f32 / size.x as f32
    };
    assert!((same_columns(&app) - 0.5).abs() < 0.02);
    assert!(
        app.harness.state().canvas.inspector.findings.error.as_ref().is_some_and(|error| error.score.flip_mean > 0.0)
    );

    let line = app.harness.get_by_label("Dividing line").rect().center();
    let width = app.harness.state().viewport.width();
    app.drag(line, vec2(-0.2 * width, 0.0), egui::PointerButton::Primary);
    assert!((same_columns(&app) - 0.7).abs() < 0.02);
    app.show(Panel::Compare);
    app.choose("Compare", "Flip");
    assert!(same_columns(&app) < 0.1);
    app.harness.key_down(egui::Key::B);
    app.settle();
    assert_eq!(same_columns(&app), 1.0);

    let file = app.folder.path().join("two.toml");
    app.document().save(&file).unwrap();
    assert_eq!(SceneFile::load(&file).unwrap(), *app.document());
}

#[test]
fn one_click_converges_to_the_reference_and_a_chart_ranks_the_filters() {
    let mut app = App::open("mip-chain");
    app.show(Panel::Compare);
    app.press("Compare with the reference");
    let findings = &app.harness.state().canvas.inspector.findings;
    assert!(findings.converging.is_none() && findings.error.as_ref().is_some_and(|error| error.score.psnr < 60.0));
    app.harness.get_by_label("The worst patch");
    app.harness.state_mut().workspace.document.compare.against.push("camera.fov=30".into());
    app.settle();
    app.harness.state_mut().workspace.document.scene.camera.fov += 1.0;
    app.settle();
    assert!(app.harness.state().canvas.inspector.findings.costs.iter().all(Option::is_some), "only one side changed");
    app.show(Panel::Chart);
    app.press("Chart filters");
    let chart = &app.harness.state().canvas.inspector.findings.chart;
    let error = |name: &str| chart.iter().find(|point| point.name == name).unwrap().score.flip_mean;
    assert!(
        chart.len() == 9 && error("Nearest") > error("16×") && chart.iter().all(|point| point.cost.median_ms > 0.0)
    );
    assert!(chart.iter().all(|point| point.cost.timings >= 11 && point.cost.quartiles_ms.is_some()));
    assert!(app.harness.query_by_label_contains("has changed since").is_none());
    app.harness.state_mut().workspace.document.scene.camera.fov = 20.0;
    app.harness.run_steps(2);
    app.harness.get_by_label_contains("has changed since");
}

#[test]
fn a_click_probes_a_pixel_the_arrow_keys_nudge_it_and_the_code_is_shown() {
    let mut app = App::open("parallax");
    app.patch("objects.floor.detail.technique", "steep");
    app.show(Panel::Probe);
    app.tick("Probe a pixel");
    let click = app.harness.state().viewport.center() + vec2(42.0, 102.0);
    app.drag(click, vec2(0.0, 0.0), egui::PointerButton::Primary);
    let seen = |app: &App| {
        (
            app.document().probe.pixel(app.picture().size),
            app.harness.state().canvas.inspector.findings.probing.found().cloned().unwrap(),
        )
    };
    let (pixel, probed) = seen(&app);
    app.harness.get_by_label_contains("from the true one");
    app.harness.key_press(egui::Key::ArrowRight);
    app.settle();
    assert!(seen(&app).0 == pixel + glam::UVec2::X && seen(&app).1.st != probed.st);
    app.press("Show the code");
    let top_of = |function: &str| app.harness.get_by_label_contains(function).rect().top();
    assert!(top_of("fn trace_steep(ray: Ray)") < top_of("fn march(") && top_of("fn march(") < top_of("fn mesh_frame("));
}

#[test]
fn probing_a_moving_scene_makes_no_texture_and_reads_back_only_the_loupe() {
    let mut app = App::open("transform");
    app.key(egui::Key::T);
    // On the torus, and not in its hole.
    app.harness.state_mut().workspace.document.probe.at = [0.5, 0.65].into();
    app.harness.state_mut().workspace.document.probe.enabled = true;
    app.settle();
    app.harness.state_mut().workspace.document.scene.animation.playing = true;
    app.harness.run_steps(4);
    let seen = |app: &App| {
        let canvas = &app.harness.state().canvas;
        (canvas.main.renderer.gpu().textures_made(), canvas.inspector.findings.probing.found().unwrap().st)
    };
    let (textures, st) = seen(&app);
    app.harness.run_steps(4);
    assert!(seen(&app).0 == textures && seen(&app).1 != st);

    app.harness.state_mut().workspace.document.scene.animation.playing = false;
    for (at, size) in [([0.5, 0.5], [15, 15]), ([0.0, 0.5], [8, 15]), ([1.0, 1.0], [8, 8])] {
        app.harness.state_mut().workspace.document.probe.at = at.into();
        app.settle();
        let whole = app.picture().flipped();
        let loupe = app.harness.state().canvas.inspector.findings.loupe.as_ref().unwrap();
        let corner = app.document().probe.pixel(whole.size) - loupe.middle;
        assert!(loupe.pixels.clone().flipped() == whole.rearranged(size.into(), |place| corner + place), "{at:?}");
    }
}

#[test]
fn the_code_is_that_which_drew_the_chosen_side_and_opens_at_the_lessons_subject() {
    let mut app = App::open("minification");

    let shows = |app: &App, function: &str| app.harness.query_by_label_contains(&format!("fn {function}(")).is_some();
    app.patch("objects.floor.sampler", "{ min = 'linear-mipmap-linear', implementation = 'hardware' }");
    app.press("Show the code");
    assert!(!shows(&app, "levels_linear"));
    app.press("Filter in the shader");
    assert!(shows(&app, "levels_linear") && shows(&app, "filter_linear") && !shows(&app, "filter_nearest"));

    app.patch("objects.floor.sampler.footprint", "ewa");
    app.patch("compare", "{ mode = 'split', against = ['objects.floor.sampler.min=nearest'] }");
    app.harness.get_by_label_contains("exp(");
    assert!(shows(&app, "sample_ewa") && !shows(&app, "sample_round"));
    // With no mipmaps, the footprint is not used.
    app.harness.get_by_label("The other side").click();
    app.settle();
    assert!(!shows(&app, "sample_ewa") && shows(&app, "sample_round") && shows(&app, "filter_nearest"));

    app.harness.get_by_label("This side").click();
    app.press("Detail");
    app.patch(
        "objects.floor.material",
        "{ shading = 'phong', normal_map = 'builtin:checker', normal_space = 'object' }",
    );
    assert!(shows(&app, "normal_object_map") && !shows(&app, "normal_tangent_map"));
    app.patch("objects.floor", "{ material.offset_map = 'builtin:checker', detail.technique = 'bump' }");
    assert!(shows(&app, "normal_offsets") && !shows(&app, "normal_heights"));
}

#[test]
fn any_slider_can_be_charted_and_a_click_on_a_point_applies_it() {
    let mut app = App::open("anisotropy");
    app.harness.state_mut().workspace.document.scene.output.samples = 8;
    app.show(Panel::Compare);
    app.show(Panel::Chart);
    app.press("Chart a setting…");
    app.press("Sampling");
    app.press("Anisotropy");
    let names: Vec<String> =
        app.harness.state().canvas.inspector.findings.chart.iter().map(|point| point.name.clone()).collect();
    assert_eq!(names, ["1", "4", "7", "10", "13", "16"]);
    app.changes_picture("a point", |app| app.press("13"));
    assert_eq!(app.scene().objects[0].sampler.values().anisotropy, 13);
    assert!(app.harness.query_by_label_contains("has changed since").is_none());
}

#[test]
fn shimmer_is_measured_with_a_map_of_the_pictures_size_and_can_be_stopped() {
    let mut app = App::open("minification");
    app.harness.state_mut().workspace.document.scene.output.samples = 4;
    app.show(Panel::Compare);
    app.press("Measure shimmer");
    let (shimmer, map) = app.harness.state().canvas.inspector.findings.shimmer.clone().unwrap();
    assert!(shimmer > 0.0 && map.texture.size().map(|side| side as u32) == app.picture().size.to_array());

    app.harness.state_mut().workspace.document.scene.output.samples = 1 << 20;
    app.harness.get_by_label("Measure shimmer").click();
    app.harness.run_steps(4);
    app.press("Stop measuring");
    assert!(app.harness.state().canvas.inspector.findings.shimmer.is_none());
}
