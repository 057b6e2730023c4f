//! Files to assets, one file a format.

mod archive;
mod content;
mod dds;
mod environment;
mod folder;
mod gltf;
mod grey;
mod image;
mod ktx2;
mod limits;
mod material_folder;
mod mesh_file;
mod model;
mod mtl;
mod obj;
mod packed;
mod wavefront;

pub use content::looks_like_environment;
pub use environment::{has_cube_faces, load_environment};
pub use folder::is_folder;
pub use image::{decode_image, is_image, load_image};
pub use material_folder::{convention_in_name, load_material_folder, maps_of_image};
pub use mesh_file::{is_mesh, load_model};
pub use model::{Model, Part, Placement};
