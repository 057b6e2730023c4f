//! Controls for the scene's keys, and for the bakes.

mod applicability;
pub mod bake_tab;
pub mod context;
pub mod form;
mod object_rules;
pub mod part_chooser;
pub mod search;
mod thumbnail;
