//! Turns a scene's names and paths into assets on the GPU, in the background and only once.

mod asset_cache;
mod bases;
mod catalog;
mod decoded;
mod disk_cache;
mod download;
mod files;
mod found;
mod geometry;
mod height_recipes;
mod input;
mod lessons;
mod map_recipes;
mod maps;
mod memory;
mod models;
mod notes;
mod part;
mod prepared;
mod preparing;
mod problem;
mod rays;
mod recipe;
mod staging;
mod stored_maps;
mod surroundings;
mod tiles;

pub use catalog::builtin_names;
pub use decoded::{DecodedAssets, ModelRecipe};

pub use download::SCENE_FILE;
pub use files::{files_of_mesh, inputs_of, inputs_of_scene, maps_in_folder, sources_of, undrawn_images};
pub use found::Found;
pub use input::{Opening, classify, open, open_input};
pub use lessons::{Lesson, LessonFolder, OPENING_LESSON, lessons};
pub use map_recipes::{HeightTexture, MapTexture};
pub use memory::{HeldTexture, held_textures, texture_bytes};
pub use prepared::{PreparedAssets, PreparedObject, PreparedPart, RayScene, UvSource};
pub use preparing::Library;
pub use problem::{Offer, Problem, Reading, Severity, Step, shortened};
pub use rays::{FIRST_PART, MOST_PARTS};
pub use staging::{Dropped, SUBJECT, coarse_sky, expose_for_sky, frame_meshes};
pub use stored_maps::{Packing, PlainMap, StoredMap, size_within};
