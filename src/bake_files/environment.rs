//! An environment in another layout.

use std::path::{Path, PathBuf};

use crate::asset::{CUBE_FACES, Environment};
use crate::bake::environment::convert;
use crate::disk::FolderOutput;
use crate::error::Result;
use crate::export::{FileFormat, encode_image};
use crate::library::{DecodedAssets, inputs_of};
use crate::scene::{EnvironmentLayout, Source};

/// Returns the files that were written: one image, or for a cube, six in the folder `output`. And a note on
/// each file that was kept as a copy.
pub fn convert_environment(
    decoded: &DecodedAssets,
    source: &Source,
    layout: EnvironmentLayout,
    face_size: Option<u32>,
    output: &Path,
) -> Result<(Vec<PathBuf>, Vec<String>)> {
    if layout != EnvironmentLayout::Cube {
        FileFormat::of(output)?;
    }
    let inputs = inputs_of(source.path().map(PathBuf::from), decoded);
    let source = decoded.environment(&source.origin)?;
    let face_size = face_size.unwrap_or((source.face_size().round() as u32).clamp(2, 4096));
    let converted = convert(&source, layout, face_size, true);
    let Environment::Cube(faces) = &converted else {
        return Ok((vec![output.into()], inputs.write_over(output, &encode_image(&converted.images()[0], output)?)?));
    };
    let extension = if source.images()[0].is_float() { "exr" } else { "png" };
    let names = CUBE_FACES.iter().map(|face| Path::new(face.name).with_extension(extension));
    let mut folder = FolderOutput::new(output, inputs)?;
    for (image, name) in faces.iter().zip(names.clone()) {
        folder.add(&name, &encode_image(image, &output.join(&name))?)?;
    }
    Ok((names.map(|name| output.join(name)).collect(), folder.finish()?))
}
