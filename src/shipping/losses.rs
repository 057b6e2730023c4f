//! What a scene has that glTF cannot hold.

use glam::{Vec2, Vec3};

use crate::import::Model;
use crate::library::{SettledPart, shortened};
use crate::scene::{
    Alpha, Channels, Choice, ColorBy, Combine, Gamma, Interpolation, LightKind, Map, MappingSource, NormalSpace,
    Pattern, ReflectionMethod, Scene, Shading, StorageFormat, Technique, Tiling, Workflow, Wrap,
};

fn present<const N: usize>(losses: [(bool, &'static str); N]) -> impl Iterator<Item = &'static str> {
    losses.into_iter().filter_map(|(is_there, loss)| is_there.then_some(loss))
}

/// `is_from_gltf` says that the part's file holds its own material, however that is read here.
pub fn of_part(part: &SettledPart, is_from_gltf: bool) -> impl Iterator<Item = &'static str> {
    let SettledPart { material, object, sampler, .. } = part;
    let has = |map: Map| material.map(map).is_some();
    let (mapping, is_lit) = (&object.mapping, material.shading.is_lit());
    let is_phong = is_lit && material.shading != Shading::Pbr;
    let is_specular = material.shading == Shading::Pbr && material.workflow == Workflow::Specular && !is_from_gltf;
    let is_compressed = Map::ALL.iter().any(|map| has(*map) && object.storage.of(*map).format != StorageFormat::Auto);
    let has_other_filter = sampler.mag.in_hardware().is_none() || sampler.anisotropy > 1 || sampler.lod_bias != 0.0;
    let lie_apart = |[a, b]: [Map; 2]| has(a) && has(b) && part.uv_source(a, 0.0) != part.uv_source(b, 0.0);
    present([
        (is_phong && material.specular != Vec3::ZERO, "a Phong highlight (it becomes a roughness)"),
        (is_specular, "a specular colour (the material becomes a non-metal)"),
        (is_phong && (has(Map::Specular) || has(Map::Shininess)), "specular and shininess maps"),
        (has(Map::Height) && object.detail.technique != Technique::None, "a height map and its relief"),
        (lie_apart([Map::Color, Map::Opacity]), "an opacity map that lies differently from the colour map"),
        (lie_apart([Map::Roughness, Map::Metalness]), "a metalness map that lies differently from the roughness map"),
        (has(Map::Offset), "an offset map"),
        (has(Map::Normal) && material.normal_space == NormalSpace::Object, "an object-space normal map"),
        (has(Map::Light), "a light map"),
        (has(Map::DetailColor) || has(Map::DetailNormal), "detail maps"),
        (material.volume_map.is_some(), "a 3D map"),
        (object.procedural.pattern != Pattern::None, "a procedural pattern"),
        (material.distance_field && has(Map::Opacity), "a distance field (it becomes plain opacity)"),
        (matches!(material.alpha, Alpha::Hashed | Alpha::Coverage), "hashed alpha or coverage (it is blended)"),
        (material.color_by != ColorBy::Coordinates, "a ramp"),
        (matches!(material.channels, Channels::Luminance | Channels::LuminanceAlpha), "a map read as grey"),
        (material.combine != Combine::Diffuse, "a combine mode"),
        (material.color.max_element() > 1.0, "a colour above 1"),
        (mapping.source != MappingSource::Mesh, "generated coordinates (the mesh's own are used)"),
        (mapping.tiling != Tiling::Plain, "hex or sheet tiling"),
        (mapping.interpolation != Interpolation::Perspective, "affine interpolation"),
        (mapping.spin != 0.0 || mapping.scroll != Vec2::ZERO || object.spin != 0.0, "spinning or scrolling"),
        (part.has_maps() && sampler.wrap.contains(&Wrap::Border), "a border colour (the map is clamped)"),
        (part.has_maps() && has_other_filter, "a filter other than OpenGL's six"),
        (is_compressed, "a storage format (maps are PNG or JPEG)"),
        (object.reflection.method != ReflectionMethod::None, "a reflection map"),
        (object.cut, "a cut"),
    ])
}

pub fn of_stage(scene: &Scene) -> impl Iterator<Item = &'static str> {
    let lamps = || scene.lights.values().filter(|light| light.kind != LightKind::Directional);
    present([
        (scene.environment.map.is_some(), "the sky"),
        (scene.environment.ambient != Vec3::ZERO, "ambient light"),
        (scene.fog.density > 0.0, "fog"),
        (scene.output.gamma == Gamma::None, "colours without gamma"),
        (scene.lights.values().any(|light| light.orbit != 0.0), "orbiting lights"),
        (
            lamps().any(|light| light.attenuation.truncate() != Vec2::ZERO),
            "attenuation other than 1/d² (lamps are matched at the camera's target)",
        ),
    ])
}

/// For a model that is written anew, and so only with what was read of it.
pub fn unwritten(model: &Model) -> Option<String> {
    (!model.unused.is_empty()).then(|| format!("what is not shown is not written: {}", shortened(&model.unused)))
}
