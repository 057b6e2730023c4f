//! Bakes whose results are files. They return the files, and the caller writes them or keeps them in memory.

mod atlas;
mod baked;
mod environment;
mod joined;
mod light_map;
mod normals;
mod repainting;
mod request;
mod surface;
mod texture;

pub use baked::{Baked, plain_name};
pub use environment::convert_environment;
pub use light_map::LightRecipe;
pub use normals::{NormalsRecipe, Target};
pub use request::{BakeRecipe, BakeRequest};
pub use texture::{AlphaUse, Stated, TextureFile, TextureKind, TextureRecipe};
