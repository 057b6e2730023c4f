//! Which materials read each image of a glTF, and which of its channels.

use serde_json::Value;

use crate::export::{Gltf, as_index, images_of};
use crate::import::LAYER_TEXTURES;
use crate::scene::Map;

/// A material's textures that the renderer draws as glTF defines them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    BaseColor,
    MetallicRoughness,
    Normal,
    Occlusion,
    Emissive,
    Diffuse,
    SpecularGlossiness,
    /// A map of a material extension, and its channel if it has only one.
    Layer(Map, Option<usize>),
}

const SPECULAR_GLOSSINESS: &str = "KHR_materials_pbrSpecularGlossiness";

impl Slot {
    fn at(path: &str, material: &Value) -> Option<Self> {
        let is_metallic = material["extensions"].get(SPECULAR_GLOSSINESS).is_none();
        Some(match path.split('/').collect::<Vec<_>>()[..] {
            ["pbrMetallicRoughness", "baseColorTexture"] if is_metallic => Self::BaseColor,
            ["pbrMetallicRoughness", "metallicRoughnessTexture"] if is_metallic => Self::MetallicRoughness,
            ["normalTexture"] => Self::Normal,
            ["occlusionTexture"] => Self::Occlusion,
            ["emissiveTexture"] => Self::Emissive,
            ["extensions", SPECULAR_GLOSSINESS, "diffuseTexture"] => Self::Diffuse,
            ["extensions", SPECULAR_GLOSSINESS, "specularGlossinessTexture"] => Self::SpecularGlossiness,
            _ if is_metallic && material["extensions"].get("KHR_materials_unlit").is_none() => {
                let (map, _, channel) = LAYER_TEXTURES.into_iter().find(|(_, known, _)| *known == path)?;
                Self::Layer(map, channel)
            }
            _ => return None,
        })
    }

    /// Whether its image is in sRGB.
    pub fn is_color(self) -> bool {
        match self {
            Self::BaseColor | Self::Emissive | Self::Diffuse | Self::SpecularGlossiness => true,
            Self::MetallicRoughness | Self::Normal | Self::Occlusion => false,
            Self::Layer(map, _) => map.is_color(),
        }
    }

    pub fn is_normals(self) -> bool {
        matches!(self, Self::Normal | Self::Layer(Map::ClearcoatNormal, _))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImageUse {
    pub material: usize,
    /// Within the material, such as `pbrMetallicRoughness/baseColorTexture`.
    pub path: String,
    pub texture: usize,
    /// None if the renderer does not draw it, or draws another of the texture's images.
    pub slot: Option<Slot>,
}

impl ImageUse {
    /// As glTF names it, such as `baseColor`.
    pub fn name(&self) -> &str {
        let member = self.path.rsplit('/').next().unwrap_or_default();
        member.strip_suffix("Texture").unwrap_or(member)
    }

    /// Whether red, green, blue and alpha can affect the material.
    pub fn channels(&self, gltf: &Gltf) -> [bool; 4] {
        let material = &gltf.list("materials")[self.material];
        let counts = |factor: &str| material["pbrMetallicRoughness"][factor].as_f64() != Some(0.0);
        match self.slot {
            Some(Slot::BaseColor | Slot::Diffuse) => {
                [true, true, true, matches!(material["alphaMode"].as_str(), Some("MASK" | "BLEND"))]
            }
            Some(Slot::MetallicRoughness) => [false, counts("roughnessFactor"), counts("metallicFactor"), false],
            Some(Slot::Layer(_, Some(only))) => [0, 1, 2, 3].map(|channel| channel == only),
            Some(Slot::Normal | Slot::Emissive | Slot::Layer(_, None)) => [true, true, true, false],
            Some(Slot::Occlusion) => [true, false, false, false],
            Some(Slot::SpecularGlossiness) | None => [true; 4],
        }
    }
}

/// Finds each object with an `index`, which is how glTF and its extensions name a texture.
fn find_textures(value: &Value, path: &str, found: &mut Vec<(String, usize)>) {
    found.extend(as_index(&value["index"]).map(|texture| (path.trim_start_matches('/').into(), texture)));
    for (name, member) in value.as_object().into_iter().flatten().filter(|(name, _)| *name != "extras") {
        find_textures(member, &format!("{path}/{name}"), found);
    }
}

/// For each image, its uses.
pub fn image_uses(gltf: &Gltf) -> Vec<Vec<ImageUse>> {
    let mut uses = vec![Vec::new(); gltf.list("images").len()];
    for (material, entry) in gltf.list("materials").iter().enumerate() {
        let mut found = Vec::new();
        find_textures(entry, "", &mut found);
        for (path, texture) in found {
            for (rank, image) in images_of(&gltf.entry("textures", Some(texture))).into_iter().enumerate() {
                let slot = Slot::at(&path, entry).filter(|_| rank == 0);
                if let Some(own) = uses.get_mut(image) {
                    own.push(ImageUse { material, path: path.clone(), texture, slot });
                }
            }
        }
    }
    uses
}
