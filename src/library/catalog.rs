//! The built-in assets that a key can name.

use crate::bake::builtin::{IMAGES, MATERIALS, SHAPES, SKIES};
use crate::scene::{AssetKind, Choice, Map};

/// For images, `wanted` narrows the choice to those that suit that map.
pub fn builtin_names(kind: AssetKind, wanted: Option<Map>) -> Vec<String> {
    match kind {
        AssetKind::Mesh => SHAPES.names().map(String::from).collect(),
        AssetKind::Material => MATERIALS.names().map(String::from).collect(),
        AssetKind::Environment => SKIES.names().map(String::from).collect(),
        AssetKind::Image => {
            let of_materials = MATERIALS.entries.iter().flat_map(|(name, material)| {
                material.maps().filter(|map| Some(*map) == wanted).map(move |map| format!("{name}/{}", map.name()))
            });
            let suits = |name: &&str| (*name == "window-light") == (wanted == Some(Map::Light));
            let general =
                IMAGES.names().filter(suits).filter(|name| wanted == Some(Map::Color) || !name.ends_with("-ramp"));
            let is_vector = matches!(wanted, Some(Map::Normal | Map::Offset));
            of_materials.chain(general.filter(|_| !is_vector).map(String::from)).collect()
        }
    }
}
