//! glTF materials, as scene keys.

use std::path::{Path, PathBuf};

use glam::{Affine2, Vec2, Vec3, Vec4, vec2};

use super::container::{Contents, Located, locate};
use super::document::{self, Document, TextureUse, entry};
use super::layers;
use crate::error::Error;
use crate::files;
use crate::import::finder::Finder;
use crate::import::model::{Model, Part, Placement};
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{
    Alpha, Channel, Layer, MagFilter, Map, Material, MinFilter, NormalConvention, Sampler, Shading, Source, Workflow,
    Wrap,
};

/// The first map that is present sets the mesh's UVs. The normal map leads, since tangents must match its UVs.
fn textures(material: &document::Material) -> Vec<(Map, TextureUse, Option<Channel>)> {
    let metal = &material.pbr_metallic_roughness;
    let channel = |index: usize, inverted: bool| Some(Channel { index, inverted });
    let surface = match &material.extensions.specular_gloss {
        Some(gloss) => [
            (Map::Color, &gloss.diffuse_texture, None),
            (Map::Roughness, &gloss.specular_glossiness_texture, channel(3, true)),
            (Map::Specular, &gloss.specular_glossiness_texture, None),
        ],
        None => [
            (Map::Color, &metal.base_color_texture, None),
            (Map::Roughness, &metal.metallic_roughness_texture, channel(1, false)),
            (Map::Metalness, &metal.metallic_roughness_texture, channel(2, false)),
        ],
    };
    let others = [
        (Map::Emission, &material.emissive_texture, None),
        (Map::Occlusion, &material.occlusion_texture, channel(0, false)),
    ];
    let all = [(Map::Normal, &material.normal_texture, None)].into_iter().chain(surface).chain(others);
    all.filter_map(|(map, used, channel)| Some((map, used.clone()?, channel)))
        .chain(layers::textures(material))
        .collect()
}

fn set_of(used: &TextureUse) -> usize {
    used.extensions.transform.tex_coord.unwrap_or(used.tex_coord)
}

/// A vertex holds two sets of coordinates: the file's first two, unless the material reads others.
pub fn coordinate_sets(document: &Document, material: Option<usize>) -> [usize; 2] {
    let textures = material.and_then(|index| document.materials.get(index)).map(textures).unwrap_or_default();
    let sets: Vec<usize> = textures.iter().map(|(_, used, _)| set_of(used)).collect();
    match sets.first().filter(|_| sets.iter().any(|set| *set > 1)) {
        Some(first) => [*first, *sets.iter().find(|set| *set != first).unwrap_or(first)],
        None => [0, 1],
    }
}

pub struct Reader<'a> {
    pub contents: &'a Contents,
    pub path: &'a Path,
    pub finder: &'a Finder,
    pub model: &'a mut Model,
}

impl Reader<'_> {
    pub fn apply(&mut self, index: Option<usize>, part: &mut Part) -> Result<(), String> {
        let document = &self.contents.document;
        let default = document::Material::default();
        let material = index.map_or(Ok(&default), |index| entry(&document.materials, index, "material"))?;
        if !material.name.is_empty() {
            part.name = material.name.clone();
        }
        part.material = numbers(material);
        let out_of_range = layers::read_factors(material, &mut part.material, self.model);
        if !out_of_range.is_empty() {
            let cause = format!(
                "in the material \"{}\", these are out of range and are clamped: {}",
                material.name,
                out_of_range.join(", ")
            );
            self.model.notes.push(Error::file(self.path, cause));
        }

        let sets = coordinate_sets(document, index);
        let mut placements = Vec::new();
        for &(map, ref used, channel) in &textures(material) {
            if map.is_of_layer() && used.index >= document.textures.len() {
                self.model.leave_out(&format!("a {} whose texture is missing", map.key()), true);
                continue;
            }
            let texture = entry(&document.textures, used.index, "texture")?;
            let others = ["EXT_texture_webp", "KHR_texture_basisu", "MSFT_texture_dds"];
            let other = others.iter().find_map(|name| texture.extensions.get(*name)?.source);
            let Some(image) = texture.source.or(other) else { continue };
            if !sets.contains(&set_of(used)) {
                self.model.leave_out(&format!("the {} of a third set of coordinates", map.key()), true);
                continue;
            }
            part.material.set(map.key(), &Some(Source { channel, ..self.image_source(image)? }));
            let sampler = texture.sampler.map(|index| entry(&document.samplers, index, "sampler")).transpose()?;
            placements.push(Placement {
                map,
                is_second: set_of(used) != sets[0],
                transform: transform(used),
                sampler: sampler.map(filters).unwrap_or_default(),
            });
        }
        part.place_maps(placements);
        Ok(())
    }

    fn image_source(&mut self, index: usize) -> Result<Source, String> {
        let image = entry(&self.contents.document.images, index, "image")?;
        let inner = inner_path(self.path, index, &image.name);
        if !self.model.embedded.contains_key(&inner) {
            let bytes = match (image.uri.as_deref().map(|uri| locate(uri, self.finder)).transpose()?, image.buffer_view)
            {
                (Some(Located::File(file)), _) => return Ok(Source::file(&file)),
                (Some(Located::Inline(bytes)), _) => bytes.into(),
                (None, Some(view)) => self.contents.image(view)?.into(),
                (None, None) => return Err(format!("image {index} has neither a URI nor a buffer view")),
            };
            self.model.embedded.insert(inner.clone(), bytes);
        }
        Ok(Source::file(&inner))
    }
}

/// An embedded image gets a path that treats the glTF file as a folder.
pub fn inner_path(file: &Path, index: usize, name: &str) -> PathBuf {
    let label: String =
        name.chars().filter(|letter| letter.is_alphanumeric() || "-_".contains(*letter)).take(60).collect();
    files::absolute(&file.join(format!("image-{index} {label}").trim()))
}

fn numbers(material: &document::Material) -> Layer<Material> {
    let metal = &material.pbr_metallic_roughness;
    let extensions = &material.extensions;
    let mut keys = Layer::<Material>::default();
    let (color, roughness, metalness) = match &extensions.specular_gloss {
        Some(gloss) => {
            let glossiness = gloss.glossiness_factor.unwrap_or(1.0).clamp(0.0, 1.0);
            let has_map = gloss.specular_glossiness_texture.is_some();
            keys.set(MaterialKey::Workflow, &Workflow::Specular);
            keys.set(MaterialKey::Specular, &gloss.specular_factor.map_or(Vec3::ONE, Vec3::from));
            keys.set(MaterialKey::Glossiness, &if has_map { glossiness } else { 1.0 });
            (gloss.diffuse_factor, (!has_map).then_some(1.0 - glossiness), Some(0.0))
        }
        None => (metal.base_color_factor, metal.roughness_factor, metal.metallic_factor),
    };
    let strength = |used: &Option<TextureUse>| used.as_ref().and_then(|used| used.strength).unwrap_or(1.0);
    let alpha = match &*material.alpha_mode {
        "MASK" => Alpha::Mask,
        "BLEND" => Alpha::Blend,
        _ => Alpha::Opaque,
    };
    keys.set(MaterialKey::Shading, &if extensions.unlit.is_some() { Shading::Unlit } else { Shading::Pbr });
    keys.set(MaterialKey::Color, &color.map_or(Vec4::ONE, Vec4::from));
    keys.set(MaterialKey::Roughness, &roughness.unwrap_or(1.0).clamp(0.0, 1.0));
    keys.set(MaterialKey::Metalness, &metalness.unwrap_or(1.0).clamp(0.0, 1.0));
    let glow = if extensions.unlit.is_some() { 0.0 } else { extensions.emissive.emissive_strength.unwrap_or(1.0) };
    keys.set(MaterialKey::Emission, &(Vec3::from(material.emissive_factor) * glow));
    keys.set(MaterialKey::NormalConvention, &NormalConvention::Opengl);
    keys.set(MaterialKey::NormalStrength, &strength(&material.normal_texture));
    keys.set(MaterialKey::OcclusionStrength, &strength(&material.occlusion_texture));
    keys.set(MaterialKey::Alpha, &alpha);
    keys.set(MaterialKey::AlphaCutoff, &material.alpha_cutoff.unwrap_or(0.5).clamp(0.0, 1.0));
    keys.set(MaterialKey::DoubleSided, &material.double_sided);
    keys
}

/// `KHR_texture_transform`. glTF's v runs down the image, so its rotation is reversed here.
fn transform(used: &TextureUse) -> Affine2 {
    let given = &used.extensions.transform;
    let flip = Affine2::from_scale_angle_translation(vec2(1.0, -1.0), 0.0, Vec2::Y);
    flip * Affine2::from_scale_angle_translation(
        given.scale.map_or(Vec2::ONE, Vec2::from),
        -given.rotation,
        given.offset.into(),
    ) * flip
}

/// glTF uses OpenGL's enum values for filters and wrap modes.
fn filters(sampler: &document::Sampler) -> Layer<Sampler> {
    let wrap = |code: u32| match code {
        33071 => Wrap::Clamp,
        33648 => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let min = match sampler.min_filter {
        9728 => MinFilter::Nearest,
        9729 => MinFilter::Linear,
        9984 => MinFilter::NearestMipmapNearest,
        9985 => MinFilter::LinearMipmapNearest,
        9986 => MinFilter::NearestMipmapLinear,
        _ => MinFilter::LinearMipmapLinear,
    };
    let mut keys = Layer::<Sampler>::default();
    keys.set(SamplerKey::Mag, &if sampler.mag_filter == 9728 { MagFilter::Nearest } else { MagFilter::Linear });
    keys.set(SamplerKey::Min, &min);
    keys.set(SamplerKey::Wrap, &[wrap(sampler.wrap_s), wrap(sampler.wrap_t)]);
    keys
}
