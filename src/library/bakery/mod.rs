//! Bakes that write files: from a source or a scene to a folder of results. Nothing is written until all is baked.

mod atlas;
mod light_map;
mod normals;
mod order;

pub use order::{Order, Recipe};
