//! Controls for the scene's keys, and for the bakes.

pub mod advice;
mod applicability;
pub mod bake_tab;
pub mod context;
pub mod form;
pub mod memory_tab;
mod object_rules;
pub mod part_chooser;
pub mod search;
mod thumbnail;
