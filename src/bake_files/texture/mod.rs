//! One image as a texture file, with its mip levels or for an engine.

mod destination;
mod encoding;
mod losses;
mod reading;
mod recipe;
mod settings;

pub use reading::{AlphaUse, Stated, TextureKind};
pub use recipe::{TextureFile, TextureRecipe};
