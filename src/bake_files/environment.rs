//! An environment in another layout.

use std::path::Path;

use super::baked::{Baked, Contents};
use crate::asset::{CUBE_FACES, Environment};
use crate::bake::environment::convert;
use crate::error::Result;
use crate::export::{FileFormat, encode_image};
use crate::library::DecodedAssets;
use crate::scene::{EnvironmentLayout, Source};

/// Gives one image, or for a cube, six in the folder `output`. The summary is their paths, one a line.
pub fn convert_environment(
    decoded: &DecodedAssets,
    source: &Source,
    layout: EnvironmentLayout,
    face_size: Option<u32>,
    output: &Path,
) -> Result<Baked> {
    if layout != EnvironmentLayout::Cube {
        FileFormat::of(output)?;
    }

    let source = decoded.environment(&source.origin)?;
    let face_size = face_size.unwrap_or((source.face_size().round() as u32).clamp(2, 4096));
    let converted = convert(&source, layout, face_size, true);
    let Environment::Cube(faces) = &converted else {
        let bytes = encode_image(&converted.images()[0], output)?;
        return Ok(Baked::new(output, Contents::File(bytes), output.display().to_string()));
    };
    let extension = if source.images()[0].is_float() { "exr" } else { "png" };
    let names = CUBE_FACES.iter().map(|face| Path::new(face.name).with_extension(extension));
    let paths: Vec<String> = names.clone().map(|name| output.join(name).display().to_string()).collect();
    let files =
        faces.iter().zip(names).map(|(image, name)| Ok((name.clone(), encode_image(image, &output.join(name))?)));
    Ok(Baked::new(output, Contents::Folder(files.collect::<Result<_>>()?, None), paths.join("\n")))
}
