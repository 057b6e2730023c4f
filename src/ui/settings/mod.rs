//! Controls for the scene's keys, and for the bakes.

pub mod advice;
mod applicability;
pub mod bake_tab;
pub mod choosers;
pub mod context;
pub mod form;
pub mod memory_tab;
mod object_rules;
mod part_chooser;
pub mod properties;
mod search;
mod thumbnail;
