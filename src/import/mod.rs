//! Files to assets, one file a format.

mod dds;
mod environment;
mod folder;
mod image;
mod ktx2;
mod material_folder;
mod model;
mod mtl;
mod obj;
mod packed;

pub use environment::{has_cube_faces, load_environment};
pub use image::{is_image, load_image};
pub use material_folder::{convention_in_name, load_material_folder, maps_in_name};
pub use model::{Model, Part};
pub use obj::load_obj;
