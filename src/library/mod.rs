//! Turns a scene's names and paths into assets on the GPU, in the background and only once.

mod asset_cache;
mod bases;
mod catalog;
mod decoded;
mod disk_cache;
mod download;
mod found;
mod geometry;
mod input;
mod lessons;
mod map_recipes;
mod maps;
mod models;
mod notes;
mod part;
mod prepared;
mod preparing;
mod problem;
mod rays;
mod recipe;
mod staging;
mod surroundings;
mod tiles;

pub use catalog::builtin_names;
pub use decoded::DecodedAssets;
pub use disk_cache::cache_folder;
pub use download::SCENE_FILE;
pub use found::{Found, files_of_mesh};
pub use input::{Opening, classify, open, open_input};
pub use lessons::{Lesson, LessonFolder, OPENING_LESSON, lessons};
pub use prepared::{PreparedAssets, PreparedObject, PreparedPart, RayScene, UvSource};
pub use preparing::Library;
pub use problem::{Offer, Problem, Reading, Severity, Step, shortened};
pub use rays::{FIRST_PART, MOST_PARTS};
pub use staging::{Dropped, SUBJECT, coarse_sky, expose_for_sky, frame_meshes};
