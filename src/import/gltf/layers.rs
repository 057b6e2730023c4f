//! Where glTF's material extensions keep each map and factor. Reading, writing and optimizing all go by these tables.

use serde::Deserialize;
use serde_json::Value;

use super::document::{self, TextureUse};
use crate::import::model::Model;
use crate::scene::keys::MaterialKey;
use crate::scene::{Channel, Layer, Map, Material, Setting, Table};

/// Each map, its path in a material, and its channel if it has only one.
pub const LAYER_TEXTURES: [(Map, &str, Option<usize>); 12] = [
    (Map::ClearcoatNormal, "extensions/KHR_materials_clearcoat/clearcoatNormalTexture", None),
    (Map::Anisotropy, "extensions/KHR_materials_anisotropy/anisotropyTexture", None),
    (Map::SpecularStrength, "extensions/KHR_materials_specular/specularTexture", Some(3)),
    (Map::SpecularTint, "extensions/KHR_materials_specular/specularColorTexture", None),
    (Map::Transmission, "extensions/KHR_materials_transmission/transmissionTexture", Some(0)),
    (Map::Thickness, "extensions/KHR_materials_volume/thicknessTexture", Some(1)),
    (Map::Clearcoat, "extensions/KHR_materials_clearcoat/clearcoatTexture", Some(0)),
    (Map::ClearcoatRoughness, "extensions/KHR_materials_clearcoat/clearcoatRoughnessTexture", Some(1)),
    (Map::Sheen, "extensions/KHR_materials_sheen/sheenColorTexture", None),
    (Map::SheenRoughness, "extensions/KHR_materials_sheen/sheenRoughnessTexture", Some(3)),
    (Map::Iridescence, "extensions/KHR_materials_iridescence/iridescenceTexture", Some(0)),
    (Map::IridescenceThickness, "extensions/KHR_materials_iridescence/iridescenceThicknessTexture", Some(1)),
];

/// How a member follows from its key.
#[derive(Clone, Copy)]
pub enum Form {
    Same,
    /// The key is in degrees.
    Radians,
    /// One of the key's numbers.
    Element(usize),
}

/// The keys have glTF's defaults.
pub const LAYER_FACTORS: [(MaterialKey, &str, Form); 18] = [
    (MaterialKey::Ior, "extensions/KHR_materials_ior/ior", Form::Same),
    (MaterialKey::SpecularStrength, "extensions/KHR_materials_specular/specularFactor", Form::Same),
    (MaterialKey::SpecularTint, "extensions/KHR_materials_specular/specularColorFactor", Form::Same),
    (MaterialKey::Transmission, "extensions/KHR_materials_transmission/transmissionFactor", Form::Same),
    (MaterialKey::Thickness, "extensions/KHR_materials_volume/thicknessFactor", Form::Same),
    (MaterialKey::AttenuationColor, "extensions/KHR_materials_volume/attenuationColor", Form::Same),
    (MaterialKey::AttenuationDistance, "extensions/KHR_materials_volume/attenuationDistance", Form::Same),
    (MaterialKey::Clearcoat, "extensions/KHR_materials_clearcoat/clearcoatFactor", Form::Same),
    (MaterialKey::ClearcoatRoughness, "extensions/KHR_materials_clearcoat/clearcoatRoughnessFactor", Form::Same),
    (
        MaterialKey::ClearcoatNormalStrength,
        "extensions/KHR_materials_clearcoat/clearcoatNormalTexture/scale",
        Form::Same,
    ),
    (MaterialKey::Sheen, "extensions/KHR_materials_sheen/sheenColorFactor", Form::Same),
    (MaterialKey::SheenRoughness, "extensions/KHR_materials_sheen/sheenRoughnessFactor", Form::Same),
    (MaterialKey::Anisotropy, "extensions/KHR_materials_anisotropy/anisotropyStrength", Form::Same),
    (MaterialKey::AnisotropyRotation, "extensions/KHR_materials_anisotropy/anisotropyRotation", Form::Radians),
    (MaterialKey::Iridescence, "extensions/KHR_materials_iridescence/iridescenceFactor", Form::Same),
    (MaterialKey::IridescenceIor, "extensions/KHR_materials_iridescence/iridescenceIor", Form::Same),
    (
        MaterialKey::IridescenceThickness,
        "extensions/KHR_materials_iridescence/iridescenceThicknessMinimum",
        Form::Element(0),
    ),
    (
        MaterialKey::IridescenceThickness,
        "extensions/KHR_materials_iridescence/iridescenceThicknessMaximum",
        Form::Element(1),
    ),
];

/// The one number of a key, or all of a vector's.
pub fn numbers_of(material: &Material, key: &MaterialKey) -> Vec<f32> {
    let value = material.get(&key.to_string());
    let read = |value: &toml::Value| Vec::from_value(value).or_else(|_| f32::from_value(value).map(|one| vec![one]));
    value.and_then(|value| read(&value).ok()).unwrap_or_default()
}

/// The member at a path: null if it is left out, and None if its extension is. Unlit and specular-glossiness
/// materials can have none of them.
fn member<'a>(material: &'a document::Material, path: &str) -> Option<&'a Value> {
    let extensions = &material.extensions;
    let mut steps = path.split('/').skip(1);
    let extension = extensions.others.get(steps.next()?)?;
    (extensions.unlit.is_none() && extensions.specular_gloss.is_none())
        .then(|| steps.fold(extension, |value, name| &value[name]))
}

pub fn textures(material: &document::Material) -> impl Iterator<Item = (Map, TextureUse, Option<Channel>)> {
    LAYER_TEXTURES.into_iter().filter_map(|(map, path, channel)| {
        let used = TextureUse::deserialize(member(material, path)?).ok()?;
        Some((map, used, channel.map(|index| Channel { index, inverted: false })))
    })
}

/// States every factor of each extension that is there, since a map must not raise a factor that glTF leaves at 0.
/// Returns the members whose values glTF does not allow, and which are taken as the nearest that it does.
pub fn read_factors(material: &document::Material, keys: &mut Layer<Material>, model: &mut Model) -> Vec<&'static str> {
    let mut out_of_range = Vec::new();
    let mut refuse = |path: &str| model.leave_out(&format!("an invalid {}", &path["extensions/".len()..]), true);
    for (_, path, _) in LAYER_TEXTURES {
        if member(material, path).is_some_and(|given| !given.is_null() && TextureUse::deserialize(given).is_err()) {
            refuse(path);
        }
    }
    for (key, path, form) in LAYER_FACTORS {
        let Some(given) = member(material, path) else { continue };
        let mut numbers = numbers_of(keys.values(), &key);
        let stated = Vec::<f32>::deserialize(given).or_else(|_| f32::deserialize(given).map(|one| vec![one]));
        match (form, stated.as_deref()) {
            _ if given.is_null() => {}
            (Form::Same, Ok(all)) if all.len() == numbers.len() => numbers = all.into(),
            (Form::Radians, Ok([angle])) => numbers = vec![angle.to_degrees()],
            (Form::Element(index), Ok([one])) => numbers[index] = *one,
            _ => refuse(path),
        }
        let Some((least, greatest)) = keys.key(&key.to_string()).map(|key| key.limits) else { continue };
        let least = if key == MaterialKey::Ior && numbers[0] != 0.0 { 1.0 } else { least };
        // An infinite distance is glTF's default, and some programs write it as a huge one.
        if numbers
            .iter()
            .any(|number| *number < least || (*number > greatest && key != MaterialKey::AttenuationDistance))
        {
            out_of_range.extend(path.rsplit('/').next());
        }
        numbers.iter_mut().for_each(|number| *number = number.clamp(least, greatest));
        match numbers[..] {
            [one] => keys.set(key, &one),
            _ => keys.set(key, &numbers),
        }
    }
    out_of_range
}

/// Whether the material has a thickness, which its node's scale multiplies.
pub fn has_volume(material: &document::Material) -> bool {
    material.extensions.others.contains_key("KHR_materials_volume")
}
