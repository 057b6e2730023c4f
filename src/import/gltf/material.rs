//! glTF materials, as scene keys.

use std::path::Path;

use glam::{Affine2, Vec2, Vec3, Vec4, vec2};

use super::container::{Contents, Located, locate};
use super::document::{self, TextureUse, entry};
use crate::import::model::{Model, Part, Placement};
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{
    Alpha, Channel, Layer, MagFilter, Map, Material, MinFilter, NormalConvention, Sampler, Shading, Source, Wrap,
};

pub fn apply(
    contents: &Contents,
    index: Option<usize>,
    path: &Path,
    part: &mut Part,
    model: &mut Model,
) -> Result<(), String> {
    let default = document::Material::default();
    let material = index.map_or(Ok(&default), |index| entry(&contents.document.materials, index, "material"))?;
    part.material = numbers(material);

    let metal = &material.pbr_metallic_roughness;
    let channel = |index: usize| Some(Channel { index, inverted: false });
    let (color, roughness, rough_channel, metalness) = match &material.extensions.specular_gloss {
        Some(gloss) => (
            &gloss.diffuse_texture,
            &gloss.specular_glossiness_texture,
            Some(Channel { index: 3, inverted: true }),
            &None,
        ),
        None => (
            &metal.base_color_texture,
            &metal.metallic_roughness_texture,
            channel(1),
            &metal.metallic_roughness_texture,
        ),
    };
    // The first map that is present sets the mesh's UVs. The normal map leads, since tangents must match its UVs.
    let uses = [
        (Map::Normal, &material.normal_texture, None),
        (Map::Color, color, None),
        (Map::Roughness, roughness, rough_channel),
        (Map::Metalness, metalness, channel(2)),
        (Map::Emission, &material.emissive_texture, None),
        (Map::Occlusion, &material.occlusion_texture, channel(0)),
    ];
    let mut placements = Vec::new();
    for (map, used, channel) in uses.into_iter().filter_map(|(map, used, channel)| Some((map, used.as_ref()?, channel)))
    {
        let texture = entry(&contents.document.textures, used.index, "texture")?;
        let other =
            ["EXT_texture_webp", "MSFT_texture_dds"].iter().find_map(|name| texture.extensions.get(*name)?.source);
        let Some(image) = texture.source.or(other) else { continue };
        part.material.set(map.key(), &Some(Source { channel, ..image_source(contents, image, path, model)? }));
        let sampler = texture.sampler.map(|index| entry(&contents.document.samplers, index, "sampler")).transpose()?;
        let is_second = used.extensions.transform.tex_coord.unwrap_or(used.tex_coord) > 0;
        placements.push(Placement {
            map,
            is_second,
            transform: transform(used),
            sampler: sampler.map(filters).unwrap_or_default(),
        });
    }
    part.place_maps(placements);
    Ok(())
}

fn numbers(material: &document::Material) -> Layer<Material> {
    let metal = &material.pbr_metallic_roughness;
    let extensions = &material.extensions;
    let mut keys = Layer::<Material>::default();
    let (color, roughness, metalness) = match &extensions.specular_gloss {
        Some(gloss) if gloss.specular_glossiness_texture.is_some() => (gloss.diffuse_factor, None, Some(0.0)),
        Some(gloss) => (gloss.diffuse_factor, Some(1.0 - gloss.glossiness_factor.unwrap_or(1.0)), Some(0.0)),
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

/// An embedded image gets a path that treats the glTF file as a folder.
fn image_source(contents: &Contents, index: usize, path: &Path, model: &mut Model) -> Result<Source, String> {
    let image = entry(&contents.document.images, index, "image")?;
    let label: String =
        image.name.chars().filter(|letter| letter.is_alphanumeric() || "-_".contains(*letter)).take(60).collect();
    let inner = path.join(format!("image-{index} {label}").trim());
    if !model.embedded.contains_key(&inner) {
        let bytes = match (image.uri.as_deref().map(|uri| locate(uri, path)).transpose()?, image.buffer_view) {
            (Some(Located::File(file)), _) => return Ok(Source::file(&file)),
            (Some(Located::Inline(bytes)), _) => bytes.into(),
            (None, Some(view)) => contents.view(view)?.0.into(),
            (None, None) => return Err(format!("image {index} has neither a URI nor a buffer view")),
        };
        model.embedded.insert(inner.clone(), bytes);
    }
    Ok(Source::file(&inner))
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
