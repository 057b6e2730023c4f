//! The docks and their arrangements, the bars, the welcome and the course's outline.

use egui::Key;

use super::*;
use crate::app::Remembered;
use crate::scene::{MagFilter, MinFilter, Wrap};
use crate::workspace::Arrangement;

fn wide(input: &str) -> App {
    let scene = open_input(input.as_ref(), &DecodedAssets::default()).unwrap();
    App::sized(Gpu::headless(&GpuOptions::software()).unwrap(), scene, input, vec2(1366.0, 768.0), 0.25)
}

fn arrangement(app: &App) -> Arrangement {
    app.harness.state().panels.preferences.arrangement
}

fn has_tab(app: &App, title: &str) -> bool {
    app.harness.query_by_role_and_label(Role::Tab, title).is_some()
}

#[test]
fn a_panel_is_closed_restored_moved_and_sized_and_that_is_remembered_until_it_is_reset() {
    let mut app = wide("builtin:cube");
    let store = Some(app.folder.path().join("store"));
    app.harness.state_mut().start_remembering(Remembered::stored_in(store.clone()));
    app.press("Inspect");
    let first = app.harness.state().viewport;
    app.press("Close Outliner");
    assert!(!has_tab(&app, "Outliner") && app.harness.state().viewport.left() == 0.0);
    app.menu("Panels", "Outliner");
    assert_eq!(app.harness.state().viewport, first);

    let edge = app.harness.get_by_label("Size of the left dock").rect().center();
    app.drag(edge, vec2(60.0, 0.0), egui::PointerButton::Primary);
    app.menu("Menu of the bottom dock", "Move Textures to the right");
    app.press("Close Notes");
    let changed = app.harness.state().viewport;
    assert!(changed.left() == first.left() + 60.0 && changed.bottom() > first.bottom() + 100.0);
    app.key(Key::L);
    assert!(!app.harness.state_mut().store_state());

    let mut later = wide("builtin:cube");
    later.harness.state_mut().start_remembering(Remembered::stored_in(store));
    later.settle();
    assert!(later.harness.state().viewport == changed && !later.harness.ctx.global_style().visuals.dark_mode);
    later.menu("Panels", "Reset this arrangement");
    assert_eq!(later.harness.state().viewport, first);
}

#[test]
fn stored_layouts_of_this_release_open_and_damaged_ones_are_reported() {
    let mut app = wide("wrap");
    let store = app.folder.path().to_owned();
    let layout = r#"{ "open": ["frame-times", "pane", "help"], "moved": { "help": "left" }, "sizes": { "left": 400, "bottom": 1e30 } }"#;
    std::fs::write(
        store.join("window.json"),
        format!(r#"{{ "arrangement": "learn", "layouts": {{ "learn": {layout} }} }}"#),
    )
    .unwrap();
    std::fs::write(store.join("progress.json"), "{ \"finished\": [").unwrap();
    app.harness.state_mut().start_remembering(Remembered::stored_in(Some(store.clone())));
    app.settle();
    assert!(has_tab(&app, "Frame times") && app.harness.state().viewport.left() == 400.0);
    assert_eq!(app.harness.state().viewport.height(), 200.0);
    app.harness.get_by_label_contains("progress.json: it is ignored");
    app.show(Panel::Lesson);
    app.go_to_last_step();
    app.harness.state_mut().store_state();
    let texts = std::fs::read_dir(store).unwrap().map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    assert_eq!(texts.filter(|text| text.contains("finished")).count(), 2, "the damaged file is kept");
}

#[test]
fn the_first_job_is_one_click_away_in_every_arrangement_and_the_scene_has_a_frame_time() {
    let mut app = wide("wrap");
    app.drop_files(&[&parts::download("mtl-textures-folder/a/m.obj")]);
    assert_eq!(arrangement(&app), Arrangement::Inspect);
    for (name, mag) in [("Start", "Nearest"), ("Learn", "Hermite"), ("Inspect", "Linear")] {
        app.press(name);
        assert!(app.harness.state().canvas.log.count_current() > 0 && app.has_button("Record"), "{name}");
        app.harness.get_by_label_contains("Frame times: Frame ");
        app.harness.get_by_role_and_label(Role::ComboBox, "Technique");
        app.choose("Magnification", mag);
    }
    app.choose("Minification", "Nearest");
    app.choose("Wrap", "Mirror");
    app.tick("Mipmaps");
    let (object, sampler) = (&app.scene().objects[0], app.scene().objects[0].sampler.values());
    assert_eq!((sampler.mag, sampler.min, sampler.wrap), (MagFilter::Linear, MinFilter::Nearest, [Wrap::Mirror; 2]));
    assert!(!object.mipmaps.enabled);
    app.harness.get_by_label_contains("Frame times: Frame ").click();
    app.settle();
    app.harness.get_by_label("Keep drawing");
}

#[test]
fn the_welcome_leads_along_the_core_path_and_the_outline_shows_progress_and_is_searched() {
    let mut app = wide("wrap");
    app.go_to_last_step();
    app.press("Start");
    app.press("Continue the course");
    assert!(arrangement(&app) == Arrangement::Learn && app.document().lesson.title == "Texels and coordinates");
    app.go_to_last_step();
    app.press("Next lesson");
    assert_eq!(app.document().lesson.title, "Magnification", "further reading is skipped");

    let before = app.document().clone();
    app.harness.key_press_modifiers(egui::Modifiers::COMMAND, Key::L);
    app.settle();
    app.harness.get_by_label("2 of 20 done");
    for (letter, key) in "tf sw".chars().zip([Key::T, Key::F, Key::Space, Key::S, Key::W]) {
        app.harness.key_press(key);
        app.harness.event(egui::Event::Text(letter.into()));
    }
    app.settle();
    assert!(*app.document() == before, "typing reached a shortcut");
    app.harness.get_by_role(Role::SearchInput).set_text_value_accesskit("variance");
    app.settle();
    assert!(!app.has_button("Minification"));
    app.key(Key::Enter);
    assert_eq!(app.document().lesson.title, "Variance shadow maps");
    app.harness.get_by_label_contains("Further reading");
}

#[test]
fn the_cost_of_the_techniques_is_charted_from_the_welcome() {
    let mut app = wide("wrap");
    app.press("Start");
    app.press("See what techniques cost");
    let chart = &app.harness.state().canvas.inspector.findings.chart;
    let error = |name: &str| chart.iter().find(|point| point.name == name).unwrap().score.flip_mean;
    assert!(error("Relief") < error("Parallax") && app.has_button("Relief"));
}

#[test]
fn charting_leaves_time_running_and_closing_the_chart_ends_it() {
    let mut app = wide("transform");
    app.harness.state_mut().workspace.document.scene.output.samples = 1 << 20;
    app.show(Panel::Chart);
    app.harness.state_mut().workspace.document.scene.animation.playing = true;
    for label in ["Chart filters", "Close Chart"] {
        assert_eq!(app.harness.state().canvas.inspector.is_studying(), label == "Close Chart");
        app.harness.get_by_label(label).click();
        app.harness.run_steps(4);
    }
    assert!(!app.harness.state().canvas.inspector.is_studying() && app.scene().animation.playing);
}

#[test]
fn the_probe_is_seen_with_the_lesson_and_keeps_its_point_through_steps_and_panels() {
    let mut app = wide("minification");
    app.press("Probe a pixel");
    app.click(app.harness.state().viewport.center() + vec2(100.0, 200.0));
    let probed = |app: &App| app.harness.state().canvas.inspector.findings.probing.found().cloned().unwrap();
    let first = probed(&app);
    app.press("Next step");
    app.key(Key::T);
    assert!(app.document().pane.open && app.harness.state().viewport.width() < 400.0);
    assert!(probed(&app).st.distance(first.st) < 1.5 * first.dx.length(), "{} against {}", probed(&app).st, first.st);
    app.harness.get_by_label("Terms of the colour");
    app.harness.get_by_label_contains("The pixel should show the mean of all of it");
}

#[test]
fn a_new_document_never_shows_the_last_ones_picture() {
    let mut app = wide("wrap");
    let old = app.harness.state().canvas.shown();
    let next = open_input("parallax".as_ref(), &DecodedAssets::default()).unwrap();
    app.harness.state_mut().workspace.open(next, "parallax".into());
    app.harness.step();
    assert!(old.len() == 1 && app.harness.state().canvas.shown().is_empty());
    app.settle();
    assert_eq!(app.harness.state().canvas.shown().len(), 1);
}

#[test]
fn squeezed_docks_follow_the_pointer_and_what_a_lesson_summoned_closes_with_it() {
    let mut app = wide("minification");
    app.press("Show the texture");
    app.press("Probe a pixel");
    let edge = |app: &App| app.harness.get_by_label("Size of the left dock").rect().center();
    for (shift, moved) in [(40.0, 0.0), (-20.0, -20.0)] {
        let before = edge(&app);
        app.drag(before, vec2(shift, 0.0), egui::PointerButton::Primary);
        // The widths are whole points.
        assert!((edge(&app).x - before.x - moved).abs() <= 2.0, "{} after {before}", edge(&app));
    }
    app.menu("Panels", "Chart");
    app.press("Next lesson");
    assert!(!has_tab(&app, "Probe") && has_tab(&app, "Chart"));
}

#[test]
fn a_window_with_next_to_no_room_for_the_picture_still_works() {
    let mut app = wide("texels");
    app.patch("compare.mode", "side-by-side");
    app.patch("probe.enabled", "true");
    for size in [vec2(341.0, 170.0), vec2(120.0, 95.0), vec2(700.0, 100.0), vec2(8.0, 8.0)] {
        app.harness.set_size(size);
        for panel in <Panel as strum::IntoEnumIterator>::iter() {
            app.harness.state_mut().workspace.selection.cues.push(crate::workspace::Cue::ObjectSelected);
            app.show(panel);
        }
        app.key(Key::F11);
        app.key(Key::F11);
    }
    assert!(app.harness.state().workspace.messages.is_empty());
}
