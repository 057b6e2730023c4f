//! The terms of Standard Surface, OpenPBR and 3ds Max's Physical Material that glTF's material extensions have too.

use glam::{Vec2, Vec3};
use ufbx::{MaterialMap, ShaderType};

use super::terms::{as_color, number, texture_of};
use crate::scene::keys::MaterialKey;
use crate::scene::{Channel, Layer, Map, Material};

/// Sets the layers' factors, and returns the terms whose textures are their maps.
pub fn read_layers<'a>(
    material: &'a ufbx::Material,
    keys: &mut Layer<Material>,
) -> Vec<(Map, &'a MaterialMap, Option<Channel>)> {
    let (pbr, features) = (&material.pbr, &material.features);
    // The older models give these terms other meanings.
    if !features.pbr.enabled || !features.metalness.enabled {
        return Vec::new();
    }
    // A texture takes the place of its term's value.
    let share = |term: &MaterialMap| texture_of(term).map(|_| 1.0).or(number(term)).map(|share| share.min(1.0));
    let color = |term: &MaterialMap| match texture_of(term) {
        None if term.has_value => as_color(term.value_vec4).truncate().min(Vec3::ONE),
        _ => Vec3::ONE,
    };
    let amount = |term: &MaterialMap, is_enabled: bool| share(term).filter(|share| is_enabled && *share > 0.0);
    let (mut maps, mut inverted) = (Vec::new(), None);

    if let Some(ior) = number(&pbr.specular_ior).filter(|ior| features.ior.enabled && *ior >= 1.0) {
        keys.set(MaterialKey::Ior, &ior.min(100.0));
    }
    if let Some(strength) = share(&pbr.specular_factor).filter(|_| features.specular.enabled) {
        keys.set(MaterialKey::SpecularStrength, &strength);
        keys.set(MaterialKey::SpecularTint, &color(&pbr.specular_color));
        maps.extend([(Map::SpecularStrength, &pbr.specular_factor), (Map::SpecularTint, &pbr.specular_color)]);
    }
    if let Some(transmission) = amount(&pbr.transmission_factor, features.transmission.enabled) {
        keys.set(MaterialKey::Transmission, &transmission);
        maps.push((Map::Transmission, &pbr.transmission_factor));
        // glTF has one colour for what is scattered and what is transmitted.
        if texture_of(&pbr.transmission_factor).is_none() {
            let own = keys.values().color;
            keys.set(MaterialKey::Color, &own.lerp(color(&pbr.transmission_color).extend(own.w), transmission));
        }
    }
    if let Some(coat) = amount(&pbr.coat_factor, features.coat.enabled) {
        keys.set(MaterialKey::Clearcoat, &coat);
        let gloss = Some(&pbr.coat_glossiness).filter(|term| texture_of(term).is_some());
        keys.set(MaterialKey::ClearcoatRoughness, &share(gloss.unwrap_or(&pbr.coat_roughness)).unwrap_or(0.0));
        inverted = gloss.map(|term| (Map::ClearcoatRoughness, term, Some(Channel { index: 0, inverted: true })));
        maps.extend([
            (Map::Clearcoat, &pbr.coat_factor),
            (Map::ClearcoatRoughness, &pbr.coat_roughness),
            (Map::ClearcoatNormal, &pbr.coat_normal),
        ]);
    }
    if let Some(sheen) = amount(&pbr.sheen_factor, features.sheen.enabled) {
        keys.set(MaterialKey::Sheen, &(sheen * color(&pbr.sheen_color)));
        keys.set(MaterialKey::SheenRoughness, &share(&pbr.sheen_roughness).unwrap_or(0.3));
        maps.extend([(Map::Sheen, &pbr.sheen_color), (Map::SheenRoughness, &pbr.sheen_roughness)]);
    }
    // In early versions of the Physical Material, 1 is the default and means none.
    let is_meant =
        |value: &f32| *value > 0.0 && (*value < 1.0 || material.shader_type != ShaderType::E3DsMaxPhysicalMaterial);
    if let Some(anisotropy) = number(&pbr.specular_anisotropy).filter(is_meant) {
        keys.set(MaterialKey::Anisotropy, &anisotropy.min(1.0));
        keys.set(MaterialKey::AnisotropyRotation, &(360.0 * number(&pbr.specular_rotation).unwrap_or(0.0).min(1.0)));
    }
    // Standard Surface has no weight for the film, and OpenPBR gives its thickness in micrometres.
    let nanometres = if material.shader_type == ShaderType::OpenpbrMaterial { 1e3 } else { 1.0 };
    let film = share(&pbr.thin_film_factor).unwrap_or(1.0);
    if let Some(thickness) = number(&pbr.thin_film_thickness).filter(|thickness| thickness * film > 0.0) {
        keys.set(MaterialKey::Iridescence, &film);
        keys.set(MaterialKey::IridescenceThickness, &Vec2::new(0.0, (thickness * nanometres).min(1e6)));
        keys.set(MaterialKey::IridescenceIor, &number(&pbr.thin_film_ior).unwrap_or(1.3).clamp(1.0, 100.0));
        maps.push((Map::Iridescence, &pbr.thin_film_factor));
    }
    maps.into_iter().map(|(map, term)| (map, term, None)).chain(inverted).collect()
}
