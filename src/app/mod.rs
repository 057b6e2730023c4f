//! The application: a session that needs no window, and the winit loop that drives it.

mod activity;
mod baking;

mod canvas;

mod drops;
mod event_loop;
mod explainer;
mod file_outcomes;
mod file_tasks;
mod inspector;
mod live_picture;
mod marking;
mod measurement;
mod own_lessons;
mod pace;
mod pane;
mod pointer;
mod recent;
mod recording;
mod remembered;
mod scene_watch;
mod screenshots;
mod session;
mod surface;
mod survey;
mod window;

#[cfg(test)]
mod tests;

pub use event_loop::{Launch, run};
pub use own_lessons::OwnLessons;
pub use recent::Recent;
pub use remembered::Remembered;
pub use surface::Surface;
