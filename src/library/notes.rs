//! Notes on settings that cannot be shown as they were asked for, or will not look as was meant.

use super::prepared::{PreparedAssets, PreparedPart};
use super::problem::Severity;
use crate::error::Error;
use crate::scene::{
    Alpha, Choice, MagFilter, Map, MappingSource, NormalSpace, Object, ReflectionMethod, Scene, SpecularAntialiasing,
    Wrap,
};

/// As a share of a tile's side. Scanned materials are far shallower.
const DEEPEST: f32 = 0.1;

/// How far one repeat of the texture reaches on the object, going by some of its vertices.
fn tile_side(object: &Object, part: &PreparedPart) -> f32 {
    let vertices = &part.geometry.mesh.vertices;
    let some = vertices.iter().step_by(vertices.len() / 64 + 1);
    let area =
        some.clone().map(|vertex| vertex.along_s.cross(vertex.along_t).length()).sum::<f32>() / some.count() as f32;
    (area / object.mapping.scale.element_product().abs()).sqrt()
}

pub fn explain(
    assets: &mut PreparedAssets,
    scene: &Scene,
    name: &str,
    object: &Object,
    parts: &[PreparedPart],
    has_coordinates: bool,
) {
    // The notes name the object's keys, so they go by the parts that have none of their own.
    let any = |holds: &dyn Fn(&PreparedPart) -> bool| parts.iter().filter(|part| part.own.is_none()).any(holds);
    let technique = object.detail.technique;
    let mut note = |applies: bool, key: &str, cause: &str| {
        if applies {
            assets.report(Severity::Note, Error::new(format!("objects.{name}.{key}"), cause));
        }
    };
    let is_mapped = object.mapping.source == MappingSource::Mesh && any(&|part| part.maps.iter().any(Option::is_some));
    note(
        is_mapped && !has_coordinates,
        "mesh",
        "it has no texture coordinates, so it is box-mapped; `unwrap` gives it an atlas",
    );
    let is_flat = technique.needs_height() && any(&|_| true) && !any(&|part| part.material.map(Map::Height).is_some());
    note(is_flat, "detail.technique", &format!("{} needs a height map, so normal mapping is shown", technique.name()));
    let has_no_field = technique.needs_height() && object.mapping.reads_copies() && !is_flat;
    note(
        has_no_field,
        "detail.technique",
        "triplanar mapping, hexagons and sheets cannot be traced, so normal mapping is shown",
    );
    let is_laid_plainly = object.mapping.reads_copies()
        && any(&|part| part.material.normal_space == NormalSpace::Object && part.map(Map::Normal).is_some());
    note(
        is_laid_plainly,
        "material.normal_space",
        "an object-space map fits only its mesh, so it is read without copies",
    );
    let is_smeared = object.mapping.has_hexagons()
        && any(&|part| part.sampler.wrap.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::Border)));
    note(is_smeared, "sampler.wrap", "hexagons read beyond the map's edges, so it has to repeat");
    let lacks_samples = !scene.output.msaa && any(&|part| part.material.alpha == Alpha::Coverage);
    note(lacks_samples, "material.alpha", "coverage needs `output.msaa`, so it is hashed instead");
    let has_no_length = any(&|part| {
        part.material.specular_antialiasing == SpecularAntialiasing::Toksvig
            && part.map(Map::Normal).is_none_or(|map| map.format.components() < 3)
    });
    note(has_no_length, "material.specular_antialiasing", "toksvig needs a normal map of three channels");
    let lacks_shape = any(&|part| part.material.distance_field && part.material.map(Map::Opacity).is_none());
    note(lacks_shape, "material.distance_field", "it is made from `opacity_map`, which may be the colour map's image");
    let is_past_sheet = object.mapping.is_sheet() && object.mapping.sheet_tile >= object.mapping.sheet_tiles.pow(2);
    note(is_past_sheet, "mapping.sheet_tile", "the sheet has fewer tiles, so its last is shown");
    let has_shells = parts.len() > 1 && parts.iter().any(|part| part.geometry.prisms.is_some());
    note(has_shells, "detail.silhouettes", "gaps can open where two of the mesh's parts meet");
    let is_too_deep =
        |part: &PreparedPart| part.technique.needs_height() && object.detail.depth > DEEPEST * tile_side(object, part);
    note(
        object.mapping.source == MappingSource::Mesh
            && object.mapping.scale.abs().min_element() > 1.0
            && any(&is_too_deep),
        "detail.depth",
        "it is in the object's units and does not shrink with tiling, so the relief is now steep for its tiles",
    );
    let ignores_specular = any(&|part| {
        part.material.shading.is_physical() && !part.material.takes_specular() && part.map(Map::Specular).is_some()
    });
    note(ignores_specular, "material.specular_map", "only the Phong models and the specular workflow read it");
    let mirror_lacks_filter = object.reflection.method != ReflectionMethod::None
        && any(&|part| !matches!(part.sampler.mag, MagFilter::Nearest | MagFilter::Linear));
    note(mirror_lacks_filter, "sampler.mag", "a reflection is magnified linearly, since only the hardware reads it");
}
