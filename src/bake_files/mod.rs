//! Bakes that write files: from a source or a scene to a folder of results. Nothing is written until all is baked.

mod atlas;
mod baked;
mod environment;
mod light_map;
mod normals;
mod request;
mod texture;

pub use baked::Baked;
pub use environment::convert_environment;
pub use request::{BakeRecipe, BakeRequest};
pub use texture::{TextureKind, TextureRecipe};
