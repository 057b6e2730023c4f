//! The Check panel.

use super::*;
use crate::scene::CompareMode;

#[test]
fn a_finding_is_flown_to_marked_compared_and_exported() {
    let mut app = fit::in_window("builtin:quad", [1366.0, 768.0]);
    let normals = app.folder.path().join("dents_NormalGL.png");
    let texel = |x: u32, y: u32| {
        let [s, t] = [x, 63 - y].map(|at| at as f32 / 3.0);
        let normal = glam::vec3(-0.6 * s.cos() * t.sin(), 0.6 * s.sin() * t.cos(), 1.0).normalize();
        image::Rgb((normal / 2.0 + 0.5).to_array().map(crate::asset::to_byte))
    };
    image::RgbImage::from_fn(64, 64, texel).save(&normals).unwrap();
    app.patch("objects.subject.material.normal_map", normals.to_str().unwrap());
    app.patch("output.refine", "false");
    app.menu("File", "Check…");
    app.press("Check the textures");
    app.press("Flipped green: dents_NormalGL.png on \"part\"");
    app.harness.run_steps(10);
    app.settle();
    let place = app.harness.state().workspace.selection.place.clone().unwrap();
    assert_eq!((&app.scene().camera, &*app.document().pane.texture), (&place.camera, "subject.normal"));
    assert!(app.document().pane.open && place.spot.is_some());
    assert_eq!([fit::faults(&app, false), fit::unreachable(&mut app)].concat(), Vec::<String>::new());

    app.press("Compare the mend");
    app.settle();
    assert_eq!(app.document().compare.mode, CompareMode::SideBySide);
    assert!(app.harness.state().canvas.inspector.findings.error.as_ref().unwrap().score.patch.flip > 0.2);

    let saves = [("Export with 1 mend…", "out.glb"), ("Report…", "out.html"), ("Save the image…", "out.png")];
    for (button, name) in saves {
        app.press(button);
        app.enter(&app.folder.path().join("out"));
        assert!(app.folder.path().join(name).is_file(), "{name}");
    }
    let mended = image::open(app.folder.path().join("out.png")).unwrap().into_rgb8();
    assert!(mended.enumerate_pixels().all(|(x, y, own)| own[1] == 255 - texel(x, y)[1]));

    let profile = app.folder.path().join("lenient.toml");
    std::fs::write(&profile, "severity.flipped-green = 'off'").unwrap();
    app.press("Profile…");
    app.enter(&profile);
    app.harness.get_by_label_contains("has changed since this check");
    app.press("Check the textures");
    app.harness.get_by_label("Nothing was found");
}
