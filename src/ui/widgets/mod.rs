//! The theme, and the widgets that the panels share.

pub mod axis;
pub mod block;
pub mod controls;
pub mod flight;
pub mod footprint;
pub mod highlight;
pub mod kept;
pub mod keyboard;
pub mod list;
pub mod overlay;
pub mod patch;
mod sky_entry;
pub mod theme;
