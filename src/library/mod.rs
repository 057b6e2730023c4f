//! Turns a scene's names and paths into assets on the GPU, in the background and only once.

mod bakery;
mod catalog;
mod geometry;
mod input;
mod jobs;
mod lessons;
mod maps;
mod notes;
mod sources;
mod stage;
mod staging;
mod store;
mod surroundings;
mod upload;

pub use bakery::{Order, Recipe, convert_environment};
pub use catalog::builtin_names;
pub use input::{Dropped, classify, open_input};
pub use lessons::{Lesson, OPENING_LESSON, lessons};
pub use sources::Sources;
pub use stage::{Severity, Stage, StagedObject, StagedPart};
pub use staging::Library;
