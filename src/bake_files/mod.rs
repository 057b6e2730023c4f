//! Bakes whose results are files. They return the files, and the caller writes them or keeps them in memory.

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
