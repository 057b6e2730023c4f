//! The built-in assets that a key can name.

use glam::{UVec2, Vec2, vec3};

use crate::asset::Image;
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

/// A built-in sky as a panorama, with −Z in the middle.
pub fn sky_thumbnail(name: &str, size: UVec2) -> Option<Image> {
    let light = SKIES.get(name).ok()?.light;
    Some(Image::from_linear_colors(size, |texel| {
        let angles = ((texel.as_vec2() + 0.5) / size.as_vec2() - 0.5) * std::f32::consts::PI;
        let (round, up) = (Vec2::from_angle(2.0 * angles.x), Vec2::from_angle(angles.y));
        light(vec3(round.y * up.x, up.y, -round.x * up.x)).extend(1.0)
    }))
}
