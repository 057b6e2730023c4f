//! Every panel in every size of window: nothing is cut off or overlaps, and all can be used without a mouse.

use std::collections::HashSet;

use egui::accesskit::Action;
use egui::epaint::TextShape;
use egui::{Key, Rect, Shape};
use strum::IntoEnumIterator;

use super::*;

/// In points: 1366×768 and 1920×1080, at 100% and at 200%.
const SIZES: [[f32; 2]; 4] = [[1366.0, 768.0], [1920.0, 1080.0], [683.0, 384.0], [960.0, 540.0]];
const CONTROLS: [Role; 11] = [
    Role::Button,
    Role::Tab,
    Role::CheckBox,
    Role::RadioButton,
    Role::ComboBox,
    Role::Slider,
    Role::SpinButton,
    Role::TextInput,
    Role::SearchInput,
    Role::ColorWell,
    Role::Link,
];

pub(super) fn in_window(input: &str, size: [f32; 2]) -> App {
    let mut scene = open_input(input.as_ref(), &DecodedAssets::default()).unwrap();
    (scene.scene.output.refine, scene.scene.output.samples) = (false, 1);
    App::sized(Gpu::headless(&GpuOptions::software()).unwrap(), scene, input, size.into(), 1.0)
}

/// A scene with parts, a long file name, a note, a comparison and a probe, so that each panel has something to show.
fn with_everything(size: [f32; 2]) -> App {
    let mut app = in_window("wrap", size);
    let (mesh, image) =
        (parts::write_halves(&app), app.folder.path().join("WaterBottle_occlusionRoughnessMetallic.png"));
    std::fs::copy(parts::download("mtl-textures-folder/a/textures/wood.png"), &image).unwrap();
    app.drop_files(&[&mesh]);
    app.patch("output", "{ refine = false, samples = 1 }");
    app.patch("objects.subject.material.roughness_map", image.to_str().unwrap());
    app.patch("probe", "{ enabled = true, at = [0.55, 0.5] }");
    app
}

fn texts<'a>(shape: &'a Shape, clip: Rect, all: &mut Vec<(&'a TextShape, Rect)>) {
    match shape {
        Shape::Text(text) if !text.galley.text().trim().is_empty() => all.push((text, clip)),
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| texts(shape, clip, all)),
        _ => {}
    }
}

/// Each text that was painted, and the rectangle that it is clipped to.
fn painted(app: &App) -> Vec<(&TextShape, Rect)> {
    let (window, mut all) = (app.harness.ctx.content_rect(), Vec::new());
    app.harness
        .output()
        .shapes
        .iter()
        .for_each(|clipped| texts(&clipped.shape, clipped.clip_rect.intersect(window), &mut all));
    all
}

/// What is wrong with the window as it was last painted. Scrolling may hide text above and below, and in code at the side.
pub(super) fn faults(app: &App, scrolls_sideways: bool) -> Vec<String> {
    let (window, picture) = (app.harness.ctx.content_rect(), app.harness.state().viewport);
    let mut all = painted(app);
    all.retain(|(text, clip)| text.visual_bounding_rect().y_range().intersects(clip.y_range()));
    let seen = |(text, clip): &(&TextShape, Rect)| text.visual_bounding_rect().intersect(*clip).shrink(1.5);
    let mut faults = Vec::new();
    for (index, entry @ (text, clip)) in all.iter().enumerate() {
        let (words, whole) = (text.galley.text(), text.visual_bounding_rect().shrink(1.0));
        let is_in_picture = picture.contains_rect(*clip);
        let is_cut = whole.left() < clip.left()
            || whole.right() > clip.right()
            || (*clip == window && !window.contains_rect(whole));
        faults.extend((text.galley.elided || (is_cut && !scrolls_sideways)).then(|| format!("“{words}” is cut off")));
        faults.extend(
            (!is_in_picture && seen(entry).intersect(picture).is_positive())
                .then(|| format!("“{words}” covers the picture")),
        );
        let under = all[..index].iter().find(|other| seen(other).intersect(seen(entry)).is_positive());
        faults.extend(under.map(|(other, _)| format!("“{words}” overlaps “{}”", other.galley.text())));
    }
    for control in CONTROLS.iter().flat_map(|role| app.harness.query_all_by_role(*role)) {
        let (rect, name) = (control.rect().shrink(1.0), control.accesskit_node().label().unwrap_or_default());
        // One that is scrolled out of its dock is still within the dock's width.
        let straddles =
            |edge: f32| rect.left() < edge && edge < rect.right() && picture.y_range().contains(rect.center().y);
        let is_out = rect.right() > window.right()
            || (straddles(picture.left()) && picture.left() > 0.0)
            || straddles(picture.right());
        faults.extend(is_out.then(|| format!("the control “{name}” sticks out of its dock")));
    }
    faults.extend(
        (picture.width() < 320.0 || picture.height() < 200.0)
            .then(|| format!("the picture is only {}", picture.size())),
    );
    faults
}

#[test]
fn nothing_is_cut_off_or_overlaps_in_any_arrangement_or_panel_at_any_size() {
    let mut all = Vec::new();
    for size in SIZES {
        let mut check = |app: &mut App, what: &str| {
            app.harness.event(egui::Event::PointerGone);
            app.harness.run_steps(3);
            all.extend(faults(app, what == "Code").into_iter().map(|fault| format!("{size:?}, {what}: {fault}")));
        };
        let mut app = in_window("derivatives", size);
        app.press("Step 3");
        for arrangement in ["Start", "Inspect", "Learn", "Present"] {
            app.press(arrangement);
            check(&mut app, arrangement);
        }
        app.press("Controls");
        check(&mut app, "Present with controls");

        let mut app = with_everything(size);
        for tab in ["Material", "Sampling", "Mapping", "Detail", "Reflection", "Shape", "Light"] {
            app.tab(tab);
            check(&mut app, tab);
        }
        app.show(Panel::Chart);
        app.press("Chart filters");
        // Measured times would put the chart's labels elsewhere in each run.
        for (index, point) in app.harness.state_mut().canvas.inspector.findings.chart.iter_mut().enumerate() {
            (point.cost.median_ms, point.cost.quartiles_ms) = (0.0123 * (1 + index) as f64, None);
        }
        app.press("Record");
        app.harness.run_steps(20);
        app.harness.state_mut().stop_recording();
        app.patch("output.view", "texel-density");
        app.patch(
            "compare",
            "{ mode = 'side-by-side', against = ['objects.subject.sampler.min=nearest-mipmap-nearest'] }",
        );
        app.harness.state_mut().workspace.messages.clear();
        for panel in Panel::iter() {
            app.show(panel);
            check(&mut app, panel.title());
        }
        // The pane's numbers do not scroll, so all their rows must be in view.
        app.show(Panel::Pane);
        app.patch("pane.texture", "subject.right.roughness");
        app.harness.hover_at(app.harness.state().viewport.lerp_inside(vec2(0.28, 0.5)));
        app.settle();
        let (last, clip) = painted(&app).into_iter().find(|(text, _)| text.galley.text().starts_with("ρ = ")).unwrap();
        assert!(
            clip.contains_rect(last.visual_bounding_rect()),
            "{size:?}: {} is outside {clip}",
            last.visual_bounding_rect()
        );
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

/// The controls that have no name, or that Tab never reaches.
pub(super) fn unreachable(app: &mut App) -> Vec<String> {
    let is_usable = |node: &egui_kittest::Node| {
        let node = node.accesskit_node();
        let has_action = [Action::Click, Action::Focus].iter().any(|action| node.data().supports_action(*action));
        (CONTROLS.contains(&node.role()) || has_action)
            && !node.is_disabled()
            && ![Role::ScrollBar, Role::Label].contains(&node.role())
    };
    let described = |node: &egui_kittest::Node| {
        format!(
            "{:?} “{}” at {}",
            node.accesskit_node().role(),
            node.accesskit_node().label().unwrap_or_default(),
            node.rect().min
        )
    };
    let controls = |app: &App| -> Vec<_> {
        let all = app.harness.root().children_recursive().filter(is_usable);
        all.map(|node| (node.accesskit_node().id(), node.accesskit_node().label(), described(&node))).collect()
    };
    let (before, mut reached) = (controls(app), HashSet::new());
    for _ in 0..before.len() + 20 {
        app.harness.key_press(Key::Tab);
        app.harness.step();
        reached.extend(
            app.harness
                .root()
                .children_recursive()
                .filter(|node| node.is_focused())
                .map(|node| node.accesskit_node().id()),
        );
    }
    app.key(Key::Escape);
    let faults = before.into_iter().flat_map(|(id, name, described)| {
        let nameless = name
            .is_none_or(|name| !name.chars().any(char::is_alphanumeric))
            .then(|| format!("{described} has no name"));
        nameless.into_iter().chain((!reached.contains(&id)).then(|| format!("{described} is not reached")))
    });
    faults.collect()
}

#[test]
fn every_control_has_a_name_and_is_reached_by_tab() {
    let mut all = Vec::new();
    let mut check =
        |app: &mut App, what: &str| all.extend(unreachable(app).into_iter().map(|fault| format!("{what}: {fault}")));
    let mut app = in_window("texels", SIZES[0]);
    check(&mut app, "Learn");
    app.press("Present");
    check(&mut app, "Present");

    let mut app = with_everything(SIZES[0]);
    app.patch("compare.mode", "split");
    for tab in ["Material", "Sampling", "Mapping", "Detail", "Reflection", "Shape", "Light"] {
        app.tab(tab);
        check(&mut app, tab);
    }
    app.press("Scene");
    app.show(Panel::Chart);
    app.press("Chart filters");
    for panel in Panel::iter() {
        app.show(panel);
        check(&mut app, panel.title());
    }
    for menu in ["File", "Panels", "Camera", "Menu of the right dock"] {
        app.press(menu);
        check(&mut app, menu);
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn the_focus_scrolls_into_view_and_the_keys_size_a_dock_and_turn_the_camera() {
    let mut app = in_window("wrap", SIZES[0]);
    app.show(Panel::Course);
    app.harness.get_by_label("Variance shadow maps").focus();
    app.harness.run_steps(12);
    assert!(app.harness.ctx.content_rect().contains_rect(app.harness.get_by_label("Variance shadow maps").rect()));

    let (left, camera) = (app.harness.state().viewport.left(), app.scene().camera.clone());
    app.harness.get_by_label("Size of the left dock").focus();
    app.settle();
    app.key(Key::ArrowRight);
    assert!(app.harness.state().viewport.left() == left + 16.0 && app.scene().camera == camera);
    app.harness.get_by_label("Picture").focus();
    app.settle();
    app.key(Key::ArrowRight);
    assert!(app.scene().camera.position.x < camera.position.x && app.scene().camera.target == camera.target);
}
