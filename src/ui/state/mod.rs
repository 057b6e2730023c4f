//! What the panels edit, what they are told, and what they ask for.

pub mod action;
pub mod bake_options;
pub mod findings;
pub mod pane;
mod selection;
pub mod status;
pub mod tabs;
pub mod timing_options;
pub mod workspace;
