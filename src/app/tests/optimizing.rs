//! The Optimize panel.

use super::*;
use crate::scene::{CompareMode, Source};

#[test]
fn a_result_is_shown_beside_the_original_flown_to_pinned_and_saved() {
    let mut app = fit::in_window("builtin:quad", [1366.0, 768.0]);
    app.patch("objects.subject.material.color_map", "builtin:grid");
    app.patch("output.refine", "false");
    app.menu("File", "Optimize…");
    for side in ["Viewer's width", "Viewer's height"] {
        app.harness.get_by_role_and_label(Role::SpinButton, side).set_value_accesskit(96.0);
        app.settle();
    }
    app.harness.get_by_role_and_label(Role::Button, "Find the smallest").click();
    app.harness.run_steps(3);
    app.press("Cancel");
    assert!(!app.has_button("Fly to it"));

    app.press("Find the smallest");
    let result = |app: &App| app.harness.state().canvas.inspector.findings.optimized.clone().unwrap();
    let first = result(&app);
    let other = app.harness.state_mut().workspace.other_side().unwrap().unwrap();
    assert_eq!(app.document().compare.mode, CompareMode::SideBySide);
    assert_eq!(other.objects[0].mesh, Some(Source::file(&first.result.path)));
    assert!(first.difference.within_limits && first.difference.after.image_bytes < first.difference.before.image_bytes);
    assert_eq!([fit::faults(&app, false), fit::unreachable(&mut app)].concat(), Vec::<String>::new());

    app.press("Fly to it");
    app.harness.run_steps(10);
    assert_eq!(app.scene().camera.position, first.difference.judgement.worst_views[0].camera.position);

    let image = &first.difference.images[0];
    app.choose(&format!("Pin {}", image.name), "Original");
    app.harness.get_by_label_contains("have changed since this result");
    app.press("Find the smallest");
    assert_eq!(result(&app).difference.images[0].after, image.before);

    for (button, name, start) in [("Save the GLB…", "out.glb", "glTF"), ("Report…", "out.html", "<!doctype")] {
        app.press(button);
        app.enter(&app.folder.path().join("out"));
        assert!(std::fs::read(app.folder.path().join(name)).unwrap().starts_with(start.as_bytes()));
    }
}
