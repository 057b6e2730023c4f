//! A coarse mesh with a dense one's detail in its maps.

mod cage;
mod dense;
mod low_poly;
mod recipe;
mod showing;

pub use recipe::{NormalsRecipe, Target};
