//! `texelscope bake`

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::options::print;
use crate::asset::{CUBE_FACES, Environment, FileFormat};
use crate::bake::environment::convert;
use crate::error::{InFile, Result};
use crate::library::Sources;
use crate::scene::{Choice, Layout, Origin, Source};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Convert an environment to another layout
    Environment {
        /// A folder of six faces, a panorama, a cross, a strip, a mirror ball, a HEALPix image or builtin:NAME
        input: String,
        /// The layout to write
        #[arg(long, value_parser = PossibleValuesParser::new(Layout::CHOICES.names))]
        layout: String,
        /// A .png or .exr file; for a cube, a folder, whose faces are EXR if the input is HDR and otherwise PNG
        #[arg(short, long, value_name = "PATH")]
        output: PathBuf,
        /// Texels along a cube face; other layouts get as many in all [default: as many as the input has]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=4096))]
        face_size: Option<u32>,
    },
}

pub fn run(Command::Environment { input, layout, output, face_size }: &Command) -> Result<()> {
    let layout = Layout::named(layout).unwrap_or_default();
    if layout != Layout::Cube {
        FileFormat::of(output)?;
    }
    let source = Sources::default()
        .environment(&Source::parse(input).map_or(Origin::File(input.into()), |source| source.origin))?;
    let converted =
        convert(&source, layout, face_size.unwrap_or((source.face_size().round() as u32).clamp(2, 4096)), true);
    let files = if let Environment::Cube(_) = converted {
        std::fs::create_dir_all(output).in_file(output)?;
        let extension = if source.images()[0].is_float() { "exr" } else { "png" };
        CUBE_FACES.iter().map(|face| output.join(face.name).with_extension(extension)).collect()
    } else {
        vec![output.clone()]
    };
    for (image, file) in converted.images().iter().zip(files) {
        image.save(&file)?;
        print(&file.display().to_string())?;
    }
    Ok(())
}
