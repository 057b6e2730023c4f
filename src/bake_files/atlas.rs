//! A mesh with a new atlas, as an OBJ file.

use std::path::Path;

use super::baked::Baked;
use crate::asset::Mesh;
use crate::bake::Progress;
use crate::bake::atlas::{Distortion, GUTTER, unwrap};
use crate::bake::mesh::{add_normals, set_coordinates};
use crate::disk::{self, Inputs};
use crate::error::{Error, Result};
use crate::export::encode_obj;
use crate::import::Model;
use crate::library::DecodedAssets;
use crate::scene::{Preserve, Source};

/// All of a model's parts as one mesh, with normals.
pub fn whole_mesh(decoded: &DecodedAssets, source: &Source) -> Result<Mesh> {
    let mut mesh = match decoded.model(&source.origin)? {
        far if far.origin != glam::DVec3::ZERO => Model::clone(&far).in_file_coordinates().merged(),
        near => near.merged(),
    };
    // Only the copy is needed from here on, and a dense mesh is large.
    decoded.clear();
    add_normals(&mut mesh);
    Ok(mesh)
}

pub fn bake(
    decoded: &DecodedAssets,
    source: &Source,
    preserve: Preserve,
    (output, inputs): (&Path, Inputs),
    progress: &Progress,
) -> Result<Baked> {
    if disk::extension(output) != "obj" {
        return Err(Error::file(output, "an atlas's name must end in .obj"));
    }
    let mut mesh = whole_mesh(decoded, source)?;
    let (coordinates, charts) = unwrap(&mesh, preserve, GUTTER, progress).map_err(|error| Error::new(source, error))?;
    if charts == 0 {
        return Err(Error::new(source, "none of its triangles has an area"));
    }
    set_coordinates(&mut mesh, &coordinates);
    progress.begin("Writing", 1)?;
    let notes = inputs.write_over(output, &encode_obj(&mesh))?;
    let distortion = Distortion::of([&mesh]);
    let summary =
        format!("{charts} charts cover {:.0}% of the texture; distortion: {distortion}", 100.0 * distortion.covered);
    Ok(Baked { file: output.into(), summary, notes })
}
