//! What is to be written of one object.

use glam::{DMat4, Vec2};

use crate::library::SettledPart;
use crate::scene::Source;

pub struct ShippedObject {
    pub name: String,
    /// Its name in the scene.
    pub key: String,
    /// The mesh that the parts are of. A glTF file is edited in place of being written anew.
    pub source: Option<Source>,
    pub parts: Vec<SettledPart>,
    /// From the parts' coordinates to the world, and from those of their file, which differ for a far mesh.
    pub to_world: DMat4,
    pub file_to_world: DMat4,
    pub atlas: Option<LightAtlas>,
}

/// One more UV set, and the maps that were baked in it.
pub struct LightAtlas {
    /// For each part, the UVs of its triangles' corners.
    pub corners: Vec<Vec<Vec2>>,
    pub occlusion: Source,
    /// The name of the light map's file, which lies beside the GLB.
    pub light_file: String,
}

impl ShippedObject {
    /// Parts that stay where their file has them.
    pub fn unmoved(name: &str, source: Option<Source>, parts: Vec<SettledPart>) -> Self {
        Self {
            name: name.into(),
            key: name.into(),
            source,
            parts,
            to_world: DMat4::IDENTITY,
            file_to_world: DMat4::IDENTITY,
            atlas: None,
        }
    }
}
