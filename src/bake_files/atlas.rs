//! A mesh with a new atlas, as an OBJ file.

use std::path::Path;

use super::baked::{Baked, Contents};
use crate::asset::Mesh;
use crate::background::Progress;
use crate::bake::atlas::{Distortion, GUTTER, unwrap};
use crate::bake::mesh::{add_normals, set_coordinates};
use crate::error::{Error, Result};
use crate::export::encode_obj;
use crate::files;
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
    output: &Path,
    progress: &Progress,
) -> Result<Baked> {
    if files::extension(output) != "obj" {
        return Err(Error::file(output, "an atlas's name must end in .obj"));
    }
    let mut mesh = whole_mesh(decoded, source)?;
    let (coordinates, charts) = unwrap(&mesh, preserve, GUTTER, progress).map_err(|error| Error::new(source, error))?;
    if charts == 0 {
        return Err(Error::new(source, "none of its triangles has an area"));
    }
    set_coordinates(&mut mesh, &coordinates);
    progress.begin("Encoding", 1)?;

    let distortion = Distortion::of([&mesh]);
    let summary =
        format!("{charts} charts cover {:.0}% of the texture; distortion: {distortion}", 100.0 * distortion.covered);
    Ok(Baked::new(output, Contents::File(encode_obj(&mesh)), summary))
}
