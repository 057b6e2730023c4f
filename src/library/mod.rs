//! Turns a scene's names and paths into assets on the GPU, in the background and only once.

mod asset_cache;
mod catalog;
mod decoded;
mod disk_cache;
mod geometry;
mod input;
mod lessons;
mod map_recipes;
mod maps;
mod models;
mod notes;
mod prepared;
mod preparing;
mod rays;
mod recipe;
mod surroundings;

pub use catalog::builtin_names;
pub use decoded::DecodedAssets;
pub use input::{Dropped, classify, open_input};
pub use lessons::{Lesson, OPENING_LESSON, lessons};
pub use prepared::{PreparedAssets, PreparedObject, PreparedPart, RayScene, Severity};
pub use preparing::Library;
pub use rays::{FIRST_PART, MOST_PARTS};
