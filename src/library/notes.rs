//! Notes on settings that cannot be shown as they were asked for, or will not look as was meant.

use super::prepared::{PreparedAssets, PreparedPart};
use super::problem::Severity;
use crate::error::Error;
use crate::scene::{Choice, Map, MappingSource, Object, ReflectionMethod};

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
    let mirror_lacks_filter =
        object.reflection.method != ReflectionMethod::None && any(&|part| part.sampler.mag.in_hardware().is_none());
    note(mirror_lacks_filter, "sampler.mag", "a reflection is magnified linearly, since only the hardware reads it");
}
