//! A coarse mesh with a dense one's detail in its maps.

use std::path::{Path, PathBuf};

use super::atlas::whole_mesh;
use super::output::output_file;
use crate::bake::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::mesh::{add_tangents, set_coordinates, simplify, with_mikktspace};
use crate::bake::transfer::bake_normals;
use crate::disk;
use crate::error::{Error, Result};
use crate::export::{save_image, save_obj};
use crate::library::DecodedAssets;
use crate::library::Dropped;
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
) -> Result<(PathBuf, String)> {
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
    disk::create_folder(folder)?;
    let file = |name: &str| output_file(decoded, folder.join(name));
    let mesh = file("mesh.obj")?;
    let normals = file("normal.png")?;
    let heights = file("height.png")?;
    let scene_file = file("scene.toml")?;
    save_obj(&coarse, &mesh)?;
    save_image(&detail.normals, &normals)?;
    save_image(&detail.heights, &heights)?;
    let mut scene = Dropped::Mesh(Source::file(&mesh)).into_scene(decoded, 1.0)?;
    // The coarse mesh would shadow itself along its facets, which the map cannot hide.
    scene.shadows = Default::default();
    let subject = &mut scene.objects[0];
    subject.material.set(MaterialKey::NormalMap, &Some(Source::file(&normals)));
    subject.material.set(MaterialKey::HeightMap, &Some(Source::file(&heights)));
    subject.material.set(MaterialKey::NormalSpace, &space);
    subject.material.set(MaterialKey::NormalConvention, &NormalConvention::Opengl);
    subject.material.set(MaterialKey::Color, &glam::vec4(0.7, 0.66, 0.6, 1.0));
    subject.sampler.set(SamplerKey::Wrap, &[Wrap::Clamp; 2]);
    subject.detail.depth = detail.depth;
    scene.save(&scene_file)?;

    let [bare, mapped] = detail.errors;
    let from = dense.triangles.len();
    let to = coarse.triangles.len();
    Ok((
        scene_file,
        format!("{from} triangles became {to}; normals are off by {mapped:.2}° with the map and {bare:.2}° without"),
    ))
}
