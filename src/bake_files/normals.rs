//! A coarse mesh with a dense one's detail in its maps.

use std::path::Path;

use super::atlas::whole_mesh;
use super::baked::Baked;
use crate::bake::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::mesh::{add_tangents, set_coordinates, simplify, with_mikktspace};
use crate::bake::transfer::bake_normals;
use crate::disk::{FolderOutput, Inputs};
use crate::error::{Error, Result};
use crate::export::{encode_image, encode_obj};
use crate::library::{DecodedAssets, Dropped, SCENE_FILE};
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
    (folder, inputs): (&Path, Inputs),
    progress: &Progress,
) -> Result<Baked> {
    let dense = whole_mesh(decoded, source)?;
    progress.begin("Simplifying", 1)?;
    let mut coarse = simplify(&dense, triangles as usize);
    if coarse.triangles.is_empty() {
        return Err(Error::new(source, format!("nothing is left of it at {triangles} triangles")));
    }
    let (coordinates, _) = unwrap(&coarse, Preserve::Stretch, (GUTTER_TEXELS / side as f32).min(0.02), progress)?;
    set_coordinates(&mut coarse, &coordinates);
    add_tangents(&mut coarse);
    let detail = bake_normals(&dense, &with_mikktspace(&coarse), side, space, progress)?;

    progress.begin("Writing", 1)?;
    let mut output = FolderOutput::new(folder, inputs)?;
    let mesh = output.add("mesh.obj", &encode_obj(&coarse))?;
    for (name, image) in [("normal.png", &detail.normals), ("height.png", &detail.heights)] {
        output.add(name, &encode_image(image, &folder.join(name))?)?;
    }
    let mut scene = Dropped::Mesh(Source::file(&mesh)).into_scene(decoded, 1.0)?;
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
    let notes = output.finish_with_scene(&scene.text_for(folder, None)?)?;

    let [bare, mapped] = detail.errors;
    let from = dense.triangles.len();
    let to = coarse.triangles.len();
    let summary =
        format!("{from} triangles became {to}; normals are off by {mapped:.2}° with the map and {bare:.2}° without");
    Ok(Baked { file: folder.join(SCENE_FILE), summary, notes })
}
