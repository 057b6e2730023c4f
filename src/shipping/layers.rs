//! A material's layers as the members of glTF's material extensions.

use serde_json::Value;

use super::images::{ImageRecipe, Meaning};
use crate::import::{Form, LAYER_FACTORS, numbers_of};
use crate::scene::{Map, Material};

/// Written with the digits of a 32-bit float, and left out if it is the default.
pub fn unless_default(numbers: &[f32], default: &[f32]) -> Value {
    let short = |number: &f32| Value::from(number.to_string().parse::<f64>().unwrap_or_default());
    match numbers {
        _ if numbers == default => Value::Null,
        [number] => short(number),
        all => all.iter().map(short).collect(),
    }
}

pub fn factors(material: &Material) -> impl Iterator<Item = (&'static str, Value)> {
    let default = Material::default();
    let mut material = if material.takes_layers() { material.clone() } else { default.clone() };
    material.ior = material.valid_ior();
    LAYER_FACTORS.into_iter().map(move |(key, path, form)| {
        let [own, default] = [&material, &default].map(|material| {
            let numbers = numbers_of(material, &key);
            match form {
                Form::Same => numbers,
                Form::Radians => vec![numbers[0].to_radians()],
                Form::Element(index) => vec![numbers[index]],
            }
        });
        (path, unless_default(&own, &default))
    })
}

/// Whether what is written of it needs a tangent space. glTF takes that from tangents, or else from the normal map's UVs.
pub fn need_tangents(material: &Material) -> bool {
    let has_map = material.map(Map::Anisotropy).or(material.map(Map::ClearcoatNormal)).is_some();
    material.takes_layers() && (has_map || material.anisotropy > 0.0 || material.anisotropy_rotation != 0.0)
}

/// `channel` is where glTF keeps a map of one channel.
pub fn image(material: &Material, map: Map, channel: Option<usize>, is_directx: bool) -> ImageRecipe {
    let source = material.map(map).cloned();
    let meaning = match (channel, map) {
        (Some(index), _) => {
            return ImageRecipe::of_channels(source.map(|source| (index, source)).into_iter().collect(), false);
        }
        (None, Map::ClearcoatNormal) => Meaning::Normals { is_directx },
        (None, _) if map.is_color() => Meaning::Color,
        (None, _) => Meaning::Data,
    };
    ImageRecipe { meaning, whole: source, ..ImageRecipe::default() }
}
