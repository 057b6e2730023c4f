//! An environment in another layout.

use std::path::{Path, PathBuf};

use super::output::output_file;
use crate::asset::{CUBE_FACES, Environment};
use crate::bake::environment::convert;
use crate::disk;
use crate::error::Result;
use crate::export::{FileFormat, save_image};
use crate::library::DecodedAssets;
use crate::scene::{EnvironmentLayout, Source};

/// Returns the files that were written: one image, or for a cube, six in the folder `output`.
pub fn convert_environment(
    decoded: &DecodedAssets,
    source: &Source,
    layout: EnvironmentLayout,
    face_size: Option<u32>,
    output: &Path,
) -> Result<Vec<PathBuf>> {
    if layout != EnvironmentLayout::Cube {
        FileFormat::of(output)?;
    }
    let source = decoded.environment(&source.origin)?;
    let face_size = face_size.unwrap_or((source.face_size().round() as u32).clamp(2, 4096));
    let converted = convert(&source, layout, face_size, true);
    let files = if let Environment::Cube(_) = converted {
        disk::create_folder(output)?;
        let extension = if source.images()[0].is_float() { "exr" } else { "png" };
        CUBE_FACES.iter().map(|face| output.join(face.name).with_extension(extension)).collect()
    } else {
        vec![output.to_owned()]
    };
    for (image, file) in converted.images().iter().zip(&files) {
        save_image(image, &output_file(decoded, file.clone())?)?;
    }
    Ok(files)
}
