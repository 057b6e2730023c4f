//! Choosing a mesh file's reader.

use std::path::Path;

use super::gltf::load_gltf;
use super::model::Model;
use super::obj::load_obj;
use crate::disk;
use crate::error::{Error, Result};

/// Whether the extension is that of a mesh format.
pub fn is_mesh(path: &Path) -> bool {
    matches!(&*disk::extension(path), "obj" | "gltf" | "glb")
}

pub fn load_model(path: &Path) -> Result<Model> {
    match &*disk::extension(path) {
        "obj" => load_obj(path),
        "gltf" | "glb" => load_gltf(path),
        _ => Err(Error::file(path, "a mesh must be an .obj, .gltf or .glb file")),
    }
}
