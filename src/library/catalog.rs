//! The built-in assets that a key can name.

use crate::bake::builtin::{IMAGES, MATERIALS, SHAPES, SKIES, VOLUMES};
use crate::scene::{AssetKind, Choice, Map};

/// For images, `wanted` narrows the choice to those that suit that map.
pub fn builtin_names(kind: AssetKind, wanted: Option<Map>) -> Vec<String> {
    match kind {
        AssetKind::Mesh => SHAPES.names().map(String::from).collect(),
        AssetKind::Material => MATERIALS.names().map(String::from).collect(),
        AssetKind::Environment => SKIES.names().map(String::from).collect(),
        AssetKind::Volume => VOLUMES.names().map(String::from).collect(),
        AssetKind::Image => {
            let of_any = wanted.map(|map| match map {
                _ if map.is_normals() => Map::Normal,
                _ if map.is_of_layer() && map.is_scalar() => Map::Roughness,
                Map::SpecularTint | Map::Sheen => Map::Color,
                _ => map,
            });
            let of_materials = MATERIALS.entries.iter().flat_map(|(name, material)| {
                material.maps().filter(|map| Some(*map) == of_any).map(move |map| format!("{name}/{}", map.name()))
            });
            let suits = |name: &&str| match *name {
                "window-light" => wanted == Some(Map::Light),
                _ if name.starts_with("studs-") => of_any == Some(Map::Normal),
                _ if name.ends_with("-ramp") => wanted == Some(Map::Color),
                _ => !matches!(of_any, Some(Map::Normal | Map::Offset | Map::Light)),
            };
            of_materials.chain(IMAGES.names().filter(suits).map(String::from)).collect()
        }
    }
}
