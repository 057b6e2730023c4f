//! The work behind the texture pane.

mod link;
mod marks;
mod saving;
mod uv_drawing;
mod uv_overlay;
mod work;

pub use work::PaneWork;
