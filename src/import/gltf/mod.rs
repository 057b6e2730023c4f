//! glTF 2.0, GLB and VRM. The JSON is read directly, so that no index or length in a file is taken on trust and
//! every map keeps its own texture transform.

mod accessor;
mod container;
mod document;
mod draco;
mod material;
mod meshopt;
mod nodes;
mod primitive;

use std::path::Path;

use indexmap::IndexMap;
use percent_encoding::percent_decode_str;

use super::finder::Finder;
use super::folder::read_file;
use super::model::{Model, Part, Stance};
use crate::error::{Error, InFile, Result};
use container::Contents;
use document::Document;

const EXTENSIONS: [&str; 13] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
];

/// Without any other extension that a file requires, its data would be misread.
fn only_refines(extension: &str) -> bool {
    ["KHR_materials_", "KHR_lights_", "VRM"].iter().any(|start| extension.starts_with(start))
}

pub fn load_gltf(path: &Path, finder: &Finder) -> Result<Model> {
    let (document, binary) = container::open(read_file(path)?, finder).in_file(path)?;
    let is_missed = |name: &&String| !EXTENSIONS.contains(&name.as_str()) && !only_refines(name);
    if let Some(name) = document.extensions_required.iter().find(is_missed) {
        return Err(Error::file(path, format!("it requires the extension {name}, which is not supported")));
    }
    let mut model = Model::default();
    list_unused(&document, &mut model);
    // The first version of VRM has its figures face away.
    if document.extensions_used.iter().any(|name| name == "VRM") {
        model.stance = Stance::FacingAway;
    }
    let mut contents = Contents::new(document, binary, finder).in_file(path)?;
    meshopt::decompress(&mut contents).and_then(|()| draco::decompress(&mut contents)).in_file(path)?;
    gather(&contents, path, finder, &mut model).in_file(path)?;
    let uris = contents.document.images.iter().filter_map(|image| image.uri.as_deref());
    let names = uris.filter(|uri| !uri.starts_with("data:")).map(|uri| percent_decode_str(uri).decode_utf8_lossy());
    model.named_files = names.map(|name| finder.look_for(&name)).collect();
    contents.list_files(&mut model);
    Ok(model)
}

fn list_unused(document: &Document, model: &mut Model) {
    let of_materials = document.materials.iter().flat_map(|material| material.extensions.others.keys());
    for name in document.extensions_used.iter().chain(&document.extensions_required).chain(of_materials) {
        model.leave_out(name, !EXTENSIONS.contains(&name.as_str()));
    }
    let mut primitives = document.meshes.iter().flat_map(|mesh| &mesh.primitives);
    model.leave_out("points and lines", primitives.any(|primitive| primitive.mode.is_some_and(|mode| mode < 4)));
    model.leave_out("animation", !document.animations.is_empty());
    model.leave_out("cameras", !document.cameras.is_empty());
    model.leave_out("other scenes", document.scenes.len() > 1);
}

fn gather(contents: &Contents, path: &Path, finder: &Finder, model: &mut Model) -> std::result::Result<(), String> {
    let (instances, origin) = nodes::instances(contents)?;
    model.origin = origin;
    primitive::check_size(contents, &instances)?;
    // Primitives that share a material and have the same attributes become one part, and so one draw.
    let mut parts: IndexMap<_, Part> = IndexMap::new();
    for instance in &instances {
        for primitive in &instance.mesh.primitives {
            let sets = material::coordinate_sets(&contents.document, primitive.material);
            let Some(mesh) = primitive::read(contents, instance, primitive, sets)? else { continue };
            let has = [&format!("TEXCOORD_{}", sets[0]), "TANGENT"].map(|name| primitive.attributes.contains_key(name));
            let named = || Part { name: instance.name.into(), has_coordinates: has[0], ..Part::default() };
            parts.entry((primitive.material, has)).or_insert_with(named).mesh.append(&mesh);
        }
    }
    if parts.is_empty() {
        return Err("its scene has no triangles".into());
    }
    for ((material, _), mut part) in parts {
        material::Reader { contents, path, finder, model }.apply(material, &mut part)?;
        model.parts.push(part);
    }
    Ok(())
}
