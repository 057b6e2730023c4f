//! Files to assets, one file a format.

mod content;
mod environment;
#[cfg(feature = "fbx")]
mod fbx;
mod finder;

mod gltf;
mod image;
mod limits;
mod map_names;
mod material_folder;
mod mesh_file;
mod model;
mod mtl;
mod obj;
mod ply;
mod polygon;
mod slices;
mod spelling;
mod stl;
pub mod udim;
mod unsupported;
mod wavefront;

pub use content::{
    Likeness, has_negative_z, is_cut_out, is_upright, likeness_to_sky, looks_grey, space_of_normals, tiles,
};
pub use environment::{face_files, load_environment};

pub use gltf::{Form, GltfSource, LAYER_FACTORS, LAYER_TEXTURES, SourceInstance, SourcePrimitive, numbers_of};
pub use image::{
    Orientation, decode_image, image_header, in_srgb, is_image, load_image, name_of_space, note_as_data, texels_in,
};
pub use map_names::{convention_in_name, is_named_as_color, is_preview, maps_of_image};
pub use material_folder::{MaterialFolder, TextureSet, load_material_folder};
pub use mesh_file::{
    MESH_FORMATS, files_with_zipped_models, is_gltf, is_mesh, load_model, load_variant, mesh_holding, rank_of_model,
};
pub use model::{Model, Part, Placement, Stance, Viewpoint};
pub use slices::{load_volume, numbered_slices};
pub use unsupported::advice;
