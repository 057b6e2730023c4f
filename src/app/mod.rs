//! The application: a session that needs no window, and the winit loop round it.

mod canvas;
mod charting;
mod desktop;
mod errands;
mod event_loop;
mod inspector;
mod pace;
mod scene_watch;
mod screen;
mod session;
mod side;
mod surface;
mod take;
mod window;

#[cfg(test)]
mod tests;

pub use desktop::{leave_own_console, show_fatal_error};
pub use event_loop::{Launch, run};
pub use screen::Screen;
