//! Presenting a lesson with a clicker, and the magnifier.

use egui::Key;

use super::*;

#[test]
fn a_clicker_goes_through_the_text_and_the_steps_and_on_to_the_next_lesson_and_back() {
    let mut app = App::open("pixel-art");
    app.key(Key::F11);
    assert!(
        app.harness.state().panels.is_presenting()
            && app.harness.state().viewport.width() == 1000.0
            && !app.has_button("Record")
    );
    app.harness.get_by_label_contains("In pixel art");
    let (picture, camera) = (app.harness.state().viewport, app.scene().camera.clone());
    for (key, step, words) in [
        (Key::PageDown, 1, "set to Nearest"),
        (Key::ArrowRight, 2, "set to Linear"),
        (Key::ArrowDown, 3, "The Pixel art filter"),
    ] {
        app.key(key);
        app.harness.get_by_label_contains(words);
        assert!(
            app.document().lesson.step == step
                && app.harness.state().viewport == picture
                && app.scene().camera == camera
        );
    }
    app.key(Key::PageDown);
    app.harness.get_by_label_contains("Far away, one pixel covers many bumps");
    app.key(Key::PageUp);
    assert_eq!((&*app.document().lesson.title, app.document().lesson.step), ("Pixel art", 3));
    app.key(Key::Escape);
    assert!(
        !app.harness.state().panels.is_presenting()
            && app.harness.state().panels.progress.finished.contains("pixel-art")
    );
}

#[test]
fn the_texture_pane_of_a_lesson_is_presented_too() {
    let mut app = App::open("more-maps");
    app.key(Key::F11);
    assert!(app.harness.state().panels.is_presenting());
    app.harness.get_by_label("Texture");
}

#[test]
fn a_lesson_with_formulas_is_presented_in_a_column_with_its_questions_and_drawings() {
    let mut app = App::open("minification");
    app.key(Key::F11);
    app.harness.get_by_label_contains("Will the bilinear filter stop the shimmer?");
    let beside_text = app.harness.state().viewport;
    app.key(Key::PageDown);
    app.harness.get_by_label_contains("The pixel should show the mean of all of it");
    assert_eq!((beside_text.width(), app.harness.state().viewport.width()), (670.0, 335.0));
    (0..7).for_each(|_| app.key(Key::PageDown));
    assert_eq!(
        (app.harness.state().workspace.document.name.to_str(), app.document().lesson.step),
        (Some("derivatives"), 2)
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
