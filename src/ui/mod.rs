//! The egui panels. They edit a scene and show results, and leave files and the GPU to the application.

mod bars;
mod checker;
mod commands;
mod course;
mod docks;
mod exercise;
mod figure;
mod help;
mod inspect;
mod notes;
mod optimizer;
mod outliner;
mod pane;
mod panels;
mod preferences;
mod present;
mod prompt;
mod prose;
mod settings;
mod tabs;
#[cfg(test)]
mod tests;
mod texture_table;
mod timing;
mod viewport;
mod widgets;
mod window;

pub use preferences::{CourseProgress, Preferences};
pub use viewport::picking::triangles_under;
pub use viewport::sides::sides_of;
pub use widgets::controls::color_image;
pub use widgets::theme::{ACCENT, DARK, FLIPPED, OVERLAP, SEAM, apply_theme};
pub use window::{Panels, picture_aspect};
