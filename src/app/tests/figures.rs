//! The Figure panel.

use super::*;
use crate::figure::labels_of;

#[test]
fn panels_are_added_named_by_their_difference_and_saved() {
    let mut app = fit::in_window("minification", [1366.0, 768.0]);
    app.menu("File", "Figure…");
    let mut files = Vec::new();
    for filter in ["nearest", "linear-mipmap-linear"] {
        app.patch("objects.floor.sampler.min", filter);
        app.press("Add the picture");
        files.push(app.document().clone());
    }
    assert_eq!(labels_of(&files), ["Minification: nearest", "Minification: linear mipmap linear"]);
    assert_eq!([fit::faults(&app, false), fit::unreachable(&mut app)].concat(), Vec::<String>::new());
    app.press("Save the figure…");
    app.enter(&app.folder.path().join("slide"));
    app.settle();
    assert_eq!(image::image_dimensions(app.folder.path().join("slide.png")).unwrap(), (1600, 900));
    assert!(app.harness.state().workspace.messages.iter().any(|message| message.text.ends_with("slide.png")));
}
