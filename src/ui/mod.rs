//! The egui panels. They edit a scene and show results, and leave files and the GPU to the application.

mod gallery;
mod inspect;
mod layout;
mod lesson;
mod pane;
mod prompt;
mod settings;
mod side_panel;
mod tabs;
#[cfg(test)]
mod tests;
mod timing;
mod toolbar;
mod viewport;
mod widgets;

pub use layout::{Panels, picture_aspect};
pub use viewport::picking::triangles_under;
pub use viewport::sides::sides_of;
pub use widgets::controls::color_image;
pub use widgets::theme::{ACCENT, DARK, FLIPPED, OVERLAP, SEAM, apply_theme};
