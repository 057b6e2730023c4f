//! Exercises: a student writes one WGSL function, and it is marked on its values.

mod file;
mod guard;
mod harness;
mod marker;
mod messages;
mod names;
mod program;
mod remainders;
mod verdict;

pub use file::{Exercise, exercises, is_exercise};
pub use marker::Marker;
pub use verdict::{Outcome, Verdict};
