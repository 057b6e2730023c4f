//! A scene with its light baked: an atlas and a light map for each object.

mod pieces;
mod receiving;
mod recipe;
mod whole;

pub use recipe::LightRecipe;
