//! Turns a scene's names and paths into assets on the GPU, in the background and only once.

mod asset_cache;
mod baked_light;
mod bases;
mod catalog;
mod decoded;
mod disk_cache;
mod geometry;
mod height_recipes;
mod light_recipes;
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
mod settled;
mod stored_maps;
mod surroundings;
mod texture_limit;
mod tiles;

pub use asset_cache::Substitutes;
pub use catalog::{builtin_names, sky_thumbnail};
pub use decoded::DecodedAssets;

pub use map_recipes::{HeightTexture, MapTexture};
pub use memory::{HeldTexture, SharedImages, held_textures, texture_bytes};
pub use prepared::{PlacedMap, PreparedAssets, PreparedObject, PreparedPart, RayScene, UvSource};
pub use preparing::Library;
pub use problem::{Offer, Problem, Reading, Severity, Step, shortened};
pub use rays::{FIRST_PART, MOST_PARTS, NODES_PER_ROW};
pub use settled::{SettledPart, guess_convention};
pub use stored_maps::{Packing, PlainMap, StoredMap, size_within};
