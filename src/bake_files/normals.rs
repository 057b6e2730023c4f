//! A coarse mesh with a dense one's detail in its maps.

use std::path::Path;

use super::atlas::whole_mesh;
use super::baked::{Baked, Contents};
use crate::background::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::mesh::{add_tangents, set_coordinates, simplify, with_mikktspace};
use crate::bake::transfer::bake_normals;
use crate::error::{Error, Result};
use crate::export::{encode_image, encode_obj};
use crate::files::MemoryFolder;
use crate::library::DecodedAssets;
use crate::opening::Dropped;
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{NormalConvention, NormalSpace, Preserve, Source, Wrap};

/// Wide enough that the first three mip levels keep charts apart.
const GUTTER_TEXELS: f32 = 12.0;

pub fn bake(
    decoded: &DecodedAssets,
    source: &Source,
    triangles: u32,
    space: NormalSpace,
    side: u32,
    folder: &Path,
    progress: &Progress,
) -> Result<Baked> {
    let dense = whole_mesh(decoded, source)?;
    progress.begin("Simplifying", 1)?;
    let mut coarse = simplify(&dense, triangles as usize)?;
    if coarse.triangles.is_empty() {
        return Err(Error::new(source, format!("nothing is left of it at {triangles} triangles")));
    }
    let (coordinates, _) = unwrap(&coarse, Preserve::Stretch, (GUTTER_TEXELS / side as f32).min(0.02), progress)?;
    set_coordinates(&mut coarse, &coordinates);
    add_tangents(&mut coarse);
    let detail = bake_normals(&dense, &with_mikktspace(&coarse), side, space, progress)?;

    progress.begin("Encoding", 1)?;
    let (obj, memory) = (encode_obj(&coarse), MemoryFolder::new());
    let mesh = memory.add("mesh.obj", obj.clone());
    let mut files = vec![("mesh.obj".into(), obj)];
    for (name, image) in [("normal.png", &detail.normals), ("height.png", &detail.heights)] {
        files.push((name.into(), encode_image(image, &folder.join(name))?));
    }
    let mut file = Dropped::Mesh(Source::file(&mesh)).into_scene(decoded, 1.0)?;
    let scene = &mut file.scene;
    // The coarse mesh would shadow itself along its facets, which the map cannot hide.
    scene.shadows = Default::default();
    let subject = &mut scene.objects[0];
    subject.mesh = Some(Source::file(&folder.join("mesh.obj")));
    subject.material.set(MaterialKey::NormalMap, &Some(Source::file(&folder.join("normal.png"))));
    subject.material.set(MaterialKey::HeightMap, &Some(Source::file(&folder.join("height.png"))));
    subject.material.set(MaterialKey::NormalSpace, &space);
    subject.material.set(MaterialKey::NormalConvention, &NormalConvention::Opengl);
    subject.material.set(MaterialKey::Color, &glam::vec4(0.7, 0.66, 0.6, 1.0));
    subject.sampler.set(SamplerKey::Wrap, &[Wrap::Clamp; 2]);
    subject.detail.depth = detail.depth;

    let [bare, mapped] = detail.errors;
    let from = dense.triangles.len();
    let to = coarse.triangles.len();
    let summary =
        format!("{from} triangles became {to}; normals are off by {mapped:.2}° with the map and {bare:.2}° without");
    Ok(Baked::new(folder, Contents::Folder(files, Some(file.text_for(folder, None)?)), summary))
}
