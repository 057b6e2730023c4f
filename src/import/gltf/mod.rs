//! glTF 2.0 and GLB. The JSON is read directly, so that no index or length in a file is taken on trust and
//! every map keeps its own texture transform.

mod accessor;
mod container;
mod document;
mod material;
mod nodes;
mod primitive;

use std::path::Path;

use indexmap::IndexMap;

use super::model::{Model, Part};
use crate::disk;
use crate::error::{Error, InFile, Result};
use container::Contents;

/// Any other extension is ignored if it is optional, and is an error if it is required.
const EXTENSIONS: [&str; 8] = [
    "EXT_texture_webp",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    "MSFT_texture_dds",
];

pub fn load_gltf(path: &Path) -> Result<Model> {
    let (document, binary) = container::open(disk::read(path)?).in_file(path)?;
    if let Some(name) = document.extensions_required.iter().find(|name| !EXTENSIONS.contains(&name.as_str())) {
        return Err(Error::file(path, format!("it requires the extension {name}, which is not supported")));
    }
    let mut model = Model::default();
    let contents = Contents::load(document, binary, path, &mut model.companions)?;
    gather(&contents, path, &mut model).in_file(path)?;
    Ok(model)
}

fn gather(contents: &Contents, path: &Path, model: &mut Model) -> std::result::Result<(), String> {
    let instances = nodes::instances(contents)?;
    primitive::check_size(contents, &instances)?;
    // Primitives that share a material and have the same attributes become one part, and so one draw.
    let mut parts: IndexMap<_, Part> = IndexMap::new();
    for instance in &instances {
        for primitive in &instance.mesh.primitives {
            let Some(mesh) = primitive::read(contents, instance, primitive)? else { continue };
            let has = ["TEXCOORD_0", "TANGENT"].map(|name| primitive.attributes.contains_key(name));
            parts.entry((primitive.material, has)).or_default().mesh.append(&mesh);
        }
    }
    if parts.is_empty() {
        return Err("its scene has no triangles".into());
    }
    for ((material, [has_coordinates, _]), mut part) in parts {
        part.has_coordinates = has_coordinates;
        material::apply(contents, material, path, &mut part, model)?;
        model.parts.push(part);
    }
    Ok(())
}
