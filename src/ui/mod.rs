//! The egui panels. They edit a scene and show results, and leave files and the GPU to the application.

mod action;
mod applicability;
mod axis;
mod bake_options;
mod bake_tab;
mod chart;
mod code;
mod compare;
mod findings;
mod form;
mod frame_times;
mod gallery;
mod handles;
mod layout;
mod notices;
mod picking;
mod probe;
mod prompt;
mod sections;
mod side_panel;
mod status;
mod summary;
#[cfg(test)]
mod tests;
mod theme;
mod timing;
mod toolbar;
mod viewport;
mod widgets;
mod workspace;

pub use action::{Action, Errand, Prompt};
pub use findings::{ChartPoint, Findings, Loupe};
pub use layout::show;
pub use status::{Recorded, Status};
pub use theme::{PANEL, apply_theme};
pub use timing::ORBIT_FRAMES;
pub use widgets::color_image;
pub use workspace::Workspace;
