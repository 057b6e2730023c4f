//! The built-in meshes, materials, images and skies, all made by code.

mod brick;
mod cobble;
mod font;
mod images;
mod leaf;
mod material;
mod paint;
mod panel;
mod registry;
mod shapes;
mod skies;
mod sunset;
mod wood;

pub use images::{IMAGES, missing_image};
pub use material::MATERIALS;
pub use shapes::SHAPES;
pub use skies::SKIES;
