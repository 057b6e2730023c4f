//! glTF 2.0, GLB and VRM. The JSON is read directly, so that no index or length in a file is taken on trust and
//! every map keeps its own texture transform.

mod accessor;
mod container;
mod document;
mod draco;
mod layers;
mod material;
#[cfg_attr(not(feature = "meshopt"), path = "no_meshopt.rs")]
mod meshopt;
mod nodes;
mod primitive;
mod source;

use std::path::Path;

use container::Contents;
use document::{Document, Primitive};
use indexmap::{IndexMap, IndexSet};
pub use layers::{Form, LAYER_FACTORS, LAYER_TEXTURES, numbers_of};
use nodes::Instance;
use percent_encoding::percent_decode_str;
pub use source::{GltfSource, SourceInstance, SourcePrimitive};

use super::finder::Finder;
use super::model::{Model, Part, Stance};
use crate::error::{Error, InFile, Result};
use crate::files;
use crate::text::numbered;

const EXTENSIONS: [&str; 21] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
];

/// Whether a required extension can be ignored. Ignoring any other would misread the file's data.
fn only_refines(extension: &str) -> bool {
    ["KHR_materials_", "KHR_lights_", "VRM"].iter().any(|start| extension.starts_with(start))
}

pub fn load_gltf(path: &Path, finder: &Finder) -> Result<Model> {
    load_gltf_variant(path, finder, "")
}

/// Loads the file with a variant's materials, or with its default ones if it has no variant of that name.
pub fn load_gltf_variant(path: &Path, finder: &Finder, variant: &str) -> Result<Model> {
    let (document, binary) = container::open::<Document>(files::read(path)?, finder).in_file(path)?;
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
    decompress(&mut contents).in_file(path)?;
    model.variants = variant_names(&contents.document);
    let variant = model.variants.iter().position(|name| name == variant);
    gather(&contents, variant, path, finder, &mut model).in_file(path)?;
    for (index, image) in contents.document.images.iter().enumerate() {
        model.named_files.push(match image.uri.as_deref().filter(|uri| !uri.starts_with("data:")) {
            Some(uri) => finder.look_for(&percent_decode_str(uri).decode_utf8_lossy()),
            None => material::inner_path(path, index, &image.name),
        });
    }
    contents.list_files(&mut model);
    Ok(model)
}

fn decompress(contents: &mut Contents) -> std::result::Result<(), String> {
    meshopt::decompress(contents).and_then(|()| draco::decompress(contents))
}

fn list_unused(document: &Document, model: &mut Model) {
    let of_materials = document.materials.iter().flat_map(|material| material.extensions.others.keys());
    for name in document.extensions_used.iter().chain(&document.extensions_required).chain(of_materials) {
        model.leave_out(name, !EXTENSIONS.contains(&name.as_str()));
    }
    let mut primitives = document.meshes.iter().flat_map(|mesh| &mesh.primitives);
    model.leave_out("points and lines", primitives.any(|primitive| primitive.mode.is_some_and(|mode| mode < 4)));
    model.leave_out("animation", !document.animations.is_empty());

    model.leave_out("other scenes", document.scenes.len() > 1);
}

/// The names are made non-empty and unique, so that a scene can name each variant.
fn variant_names(document: &Document) -> Vec<String> {
    let mut names = IndexSet::new();
    for variant in &document.extensions.variants.variants {
        let name = if variant.name.trim().is_empty() { "variant" } else { variant.name.trim() };
        numbered(name).any(|name| names.insert(name));
    }
    names.into_iter().collect()
}

fn material_of(primitive: &Primitive, variant: Option<usize>) -> Option<usize> {
    let mut mappings = primitive.extensions.variants.mappings.iter();
    let mapped = variant.and_then(|variant| mappings.find(|mapping| mapping.variants.contains(&variant)));
    mapped.map(|mapping| mapping.material).or(primitive.material)
}

/// Primitives that share a material and have the same attributes become one part, and so one draw.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PartKey {
    material: Option<usize>,
    /// The numbers of the two sets of coordinates that are kept.
    sets: [usize; 2],
    has_coordinates: bool,
    has_tangents: bool,
    /// For a material with a thickness, its node's scale in steps of 1%.
    scale_step: Option<i32>,
}

impl PartKey {
    fn of(document: &Document, instance: &Instance, primitive: &Primitive, variant: Option<usize>) -> Self {
        let material = material_of(primitive, variant);
        let sets = material::coordinate_sets(document, material);
        let has = |name: &str| primitive.attributes.contains_key(name);
        let has_volume = material.and_then(|index| document.materials.get(index)).is_some_and(layers::has_volume);
        Self {
            material,
            sets,
            has_coordinates: has(&format!("TEXCOORD_{}", sets[0])),
            has_tangents: has("TANGENT"),
            scale_step: has_volume.then(|| (100.0 * mean_scale(instance).ln()) as i32),
        }
    }
}

fn mean_scale(instance: &Instance) -> f32 {
    instance.joints.first().unwrap_or(&instance.transform).determinant().abs().cbrt()
}

fn gather(
    contents: &Contents,
    variant: Option<usize>,
    path: &Path,
    finder: &Finder,
    model: &mut Model,
) -> std::result::Result<(), String> {
    let (instances, origin) = nodes::instances(contents)?;
    model.origin = origin;
    if !contents.document.cameras.is_empty() {
        let cameras = nodes::cameras(contents, origin)?;
        model.leave_out("cameras", cameras.is_empty() || cameras.contains(&None));
        model.cameras = cameras.into_iter().flatten().collect();
    }
    primitive::check_size(contents, &instances)?;
    let mut parts: IndexMap<_, Part> = IndexMap::new();
    for instance in &instances {
        for primitive in &instance.mesh.primitives {
            let key = PartKey::of(&contents.document, instance, primitive, variant);
            let Some(mesh) = primitive::read(contents, instance, primitive, key.sets)? else { continue };
            let named = || Part {
                name: instance.name.into(),
                has_coordinates: key.has_coordinates,
                node_scale: key.scale_step.map(|_| mean_scale(instance)),
                ..Part::default()
            };
            parts.entry(key).or_insert_with(named).mesh.append(&mesh);
        }
    }
    if parts.is_empty() {
        return Err("its scene has no triangles".into());
    }
    for (PartKey { material, .. }, mut part) in parts {
        material::Reader { contents, path, finder, model }.apply(material, &mut part)?;
        model.parts.push(part);
    }
    // An embedded image is asked for by its path alone, so those of every variant are kept.
    let primitives = contents.document.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let mappings = primitives.flat_map(|primitive| &primitive.extensions.variants.mappings);
    let mut others = Model { embedded: std::mem::take(&mut model.embedded), ..Model::default() };
    for material in mappings.map(|mapping| mapping.material).collect::<IndexSet<usize>>() {
        let mut part = Part::default();
        // A fault in a variant is reported when that is shown.
        material::Reader { contents, path, finder, model: &mut others }.apply(Some(material), &mut part).ok();
        others.parts.push(part);
    }
    (model.variant_images, model.embedded) = (others.images(), others.embedded);
    Ok(())
}
