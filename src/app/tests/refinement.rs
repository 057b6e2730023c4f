//! A still picture's further samples.

use super::*;

#[test]
fn a_still_edge_refines_to_its_coverage_unless_aliasing_is_chosen_or_something_is_measured() {
    let text = "version = 1
        output = { refine = true, gamma = 'none' }
        camera = { position = [0, 0, 1], fov = 90 }
        objects.it = { position = [1, 0, 0], rotation = [0, 0, 3], scale = [1, 4, 1], material.shading = 'unlit' }";
    let mut app = App::with(SceneFile::parse(text, "edge.toml".as_ref()).unwrap(), "edge", false);
    let worst_error = |app: &App| {
        let picture = app.picture();
        let size = picture.size.as_vec2();
        // The quad's left edge is nearly upright, so a pixel's share of white is its centre's distance from it, plus ½.
        let error = |at: glam::UVec2| {
            let point = (at.as_vec2() + 0.5 - size / 2.0) * 2.0 / size.y;
            let inside = (point - glam::Vec2::X).dot(glam::Vec2::from_angle(3_f32.to_radians())) + 1.0;
            (picture.texel(at, false).x - (inside * size.y / 2.0 + 0.5).clamp(0.0, 1.0)).abs()
        };
        (0..picture.size.y).flat_map(|y| (0..picture.size.x).map(move |x| error([x, y].into()))).fold(0.0, f32::max)
    };
    assert!(worst_error(&app) < 0.07, "{}", worst_error(&app));
    app.harness.get_by_label_contains("refined 16×");
    assert!((1..=5).contains(&app.harness.state().canvas.log.count_current()), "the samples are no frames");

    for (key, off, on) in [
        ("probe.enabled", "true", "false"),
        ("compare.mode", "flip", "off"),
        ("objects.it.sampler.min", "nearest", "linear-mipmap-linear"),
        ("objects.it.mipmaps.enabled", "false", "true"),
    ] {
        for value in [off, on] {
            app.harness.state_mut().workspace.document.patch(&[(key.into(), value.into())], None).unwrap();
            app.settle();
            assert_eq!(worst_error(&app) > 0.4, value == off, "{key}={value}");
        }
    }
    app.show(Panel::FrameTimes);
    app.tick("Keep drawing");
    assert!(worst_error(&app) > 0.4);
}
