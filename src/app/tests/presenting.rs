//! Presenting a lesson with a clicker, and the magnifier.

use egui::Key;

use super::*;

#[test]
fn a_clicker_goes_through_the_text_and_the_steps_and_on_to_the_next_lesson_and_back() {
    let mut app = App::open("minification");
    app.key(Key::F11);
    assert!(
        app.harness.state().panels.is_presenting()
            && app.harness.state().viewport.width() == 1000.0
            && !app.has_button("Record")
    );
    app.harness.get_by_label_contains("Towards the horizon");
    let (picture, camera) = (app.harness.state().viewport, app.scene().camera.clone());
    for (key, step, words) in
        [(Key::PageDown, 1, "in bands"), (Key::ArrowRight, 2, "This is aliasing"), (Key::ArrowDown, 3, "Trilinear")]
    {
        app.key(key);
        app.harness.get_by_label_contains(words);
        assert!(
            app.document().lesson.step == step
                && app.harness.state().viewport == picture
                && app.scene().camera == camera
        );
    }
    app.key(Key::PageDown);
    app.harness.get_by_label_contains("A pixel picks its mip level");
    app.harness.get_by_label("Texture");
    app.key(Key::PageUp);
    assert_eq!((&*app.document().lesson.title, app.document().lesson.step), ("Minification", 3));
    app.key(Key::Escape);
    assert!(
        !app.harness.state().panels.is_presenting()
            && app.harness.state().panels.progress.finished.contains("minification")
    );
}

#[test]
fn the_magnifier_has_the_pictures_own_pixel_under_the_pointer() {
    let mut app = App::open("magnification");
    app.key(Key::M);
    let (picture, image) = (app.harness.state().viewport, app.picture().flipped());
    for share in [vec2(0.5, 0.5), vec2(0.35, 0.62), vec2(0.97, 0.01)] {
        let pixel = (glam::vec2(share.x, share.y) * image.size.as_vec2()).as_uvec2();
        let middle = (pixel.as_vec2() + 0.5) / image.size.as_vec2();
        app.harness.hover_at(picture.lerp_inside(vec2(middle.x, middle.y)));
        app.settle();
        let magnified = app.harness.state().canvas.inspector.findings.magnified.as_ref().unwrap();
        assert_eq!(magnified.color.to_array(), image.texel(pixel, false).to_array().map(crate::asset::to_byte));
        assert_eq!(magnified.middle, pixel.min(glam::UVec2::splat(47)));
    }
    app.key(Key::M);
    assert!(app.harness.state().canvas.inspector.findings.magnified.is_none());
}
