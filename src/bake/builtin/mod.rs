//! The built-in meshes, materials, images and skies, all made by code.

mod afternoon;
mod arcade;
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
mod studs;
mod sunset;
mod wood;

pub use images::{HAND_MADE_LEVELS, IMAGES, VOLUMES, missing_image};
pub use material::MATERIALS;
pub use shapes::SHAPES;
pub use skies::SKIES;
