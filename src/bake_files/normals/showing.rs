//! The coarse mesh with its new maps: as a GLB, and as a scene.

use std::path::Path;

use glam::{Vec4, vec4};

use super::low_poly::{LowPoly, to_baked_uvs};
use crate::background::Progress;
use crate::bake_files::baked::NamedFiles;
use crate::error::Result;
use crate::export::encode_obj;
use crate::files::MemoryFolder;
use crate::library::{DecodedAssets, PlacedMap, SettledPart};
use crate::opening::Dropped;
use crate::scene::keys::{DetailKey, MaterialKey, SamplerKey};
use crate::scene::{Choice, Layer, Map, Material, NormalConvention, NormalSpace, Sampler, Source, Wrap};
use crate::shipping::{ShippedObject, ship};

/// For a mesh with no material, on which white would hide the shading.
const CLAY: Vec4 = vec4(0.7, 0.66, 0.6, 1.0);

/// The maps of one texture set.
pub struct SetMaps {
    pub parts: Vec<usize>,
    /// Each with its index among the files.
    pub maps: Vec<(Map, usize)>,
    pub depth: f32,
    pub repeats: bool,
}

/// Adds the mesh's files, and returns the text of the scene.
pub fn show(
    decoded: &DecodedAssets,
    low: LowPoly,
    sets: &[SetMaps],
    space: NormalSpace,
    (folder, files): (&Path, &mut NamedFiles),
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<String> {
    let LowPoly { source, mut parts, joined } = low;
    let memory = MemoryFolder::new();
    for set in sets {
        for (map, file) in set.maps.iter().filter(|(map, _)| *map != Map::Height) {
            let image = Source::file(&memory.add(&files[*file].0, files[*file].1.clone()));
            set.parts.iter().for_each(|part| attach(&mut parts[*part], *map, &image, space, set.repeats));
        }
    }
    let names: Vec<String> = parts.iter().map(|part| part.name.clone()).collect();
    let unlit = parts.iter().filter(|part| !part.material.shading.is_lit());
    notes.extend(unlit.map(|part| format!("mesh.glb: {} is unlit, so it gets no normal map", part.name)));
    let is_simplified = source.is_none();
    let name = source.as_ref().and_then(Source::path).map_or("mesh".into(), crate::files::stem);
    let shipped =
        ship(&[ShippedObject::unmoved(&name, source, parts)], None, &folder.join("mesh.glb"), decoded, progress)?;
    notes.extend(shipped.notes.iter().chain(&shipped.warnings).map(|note| format!("mesh.glb: {note}")));
    files.push(("mesh.glb".into(), shipped.bytes));
    files.extend(is_simplified.then(|| ("mesh.obj".into(), encode_obj(&[("", &joined.mesh)], None))));

    let (name, bytes) = &files[files.len() - 1];
    let mut file = Dropped::Mesh(Source::file(&memory.add(name, bytes.clone()))).into_scene(decoded, 1.0)?;
    // The coarse mesh would shadow itself along its facets, which the map cannot hide.
    file.scene.shadows = Default::default();
    let subject = &mut file.scene.objects[0];
    subject.mesh = Some(Source::file(&folder.join(name)));
    let state = |material: &mut Layer<Material>, set: &SetMaps| {
        set.maps
            .iter()
            .for_each(|(map, file)| material.set(map.key(), &Some(Source::file(&folder.join(&files[*file].0)))));
    };
    state(&mut subject.material, &sets[0]);
    subject.detail.depth = sets[0].depth;
    for set in &sets[1..] {
        let part = subject.parts.entry(names[set.parts[0]].clone()).or_default();
        state(&mut part.material, set);
        part.detail.set(DetailKey::Depth, &set.depth);
    }
    subject.material.set(MaterialKey::NormalSpace, &space);
    subject.material.set(MaterialKey::NormalConvention, &NormalConvention::Opengl);
    if is_simplified {
        let has_colors = sets[0].maps.iter().any(|(map, _)| *map == Map::Color);
        subject.material.set(MaterialKey::Color, &if has_colors { Vec4::ONE } else { CLAY });
        subject.sampler.set(SamplerKey::Wrap, &[Wrap::Clamp; 2]);
    }
    file.text_for(folder, None)
}

/// glTF's default material counts too, which is a rough white metal.
fn has_no_material(part: &SettledPart) -> bool {
    let own = part.in_file.material.resolved();
    let is_white_metal = own.metalness == 1.0 && own.roughness == 1.0 && own.color == Vec4::ONE;
    part.in_file.material == Default::default()
        || (is_white_metal && Map::ALL.iter().all(|map| own.map(*map).is_none()))
}

fn attach(part: &mut SettledPart, map: Map, image: &Source, space: NormalSpace, repeats: bool) {
    let sampler = Sampler { wrap: [if repeats { Wrap::Repeat } else { Wrap::Clamp }; 2], ..Sampler::default() };
    part.place(image.clone(), PlacedMap { map, is_second: false, transform: to_baked_uvs(part), sampler });
    let is_bare = has_no_material(part);
    let material = &mut part.material;
    match map {
        Map::Normal => {
            (material.normal_space, material.normal_convention, material.normal_strength) =
                (space, NormalConvention::Opengl, 1.0);
            if is_bare {
                (material.color, material.metalness) = (CLAY, 0.0);
            }
        }
        Map::Occlusion => material.occlusion_strength = 1.0,
        _ => material.color = Vec4::ONE.with_w(material.color.w),
    }
}
