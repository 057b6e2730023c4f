//! `texelscope render`

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::options::{Drawing, print_problems};
use crate::error::Result;
use crate::export::{FileFormat, save_image};
use crate::render::Precision;
use crate::scene::{Choice, View};

const EXAMPLES: &str = "Examples:
  texelscope render minification -o floor.png --set objects.floor.sampler.min=nearest
  texelscope render minification -o levels.exr --view lod";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    input: PathBuf,
    /// The picture to write: .png, or .exr for linear floats
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Show a quantity instead of the shaded scene
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(View::CHOICES.names))]
    view: Option<String>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let precision = match FileFormat::of(&arguments.output)? {
        FileFormat::Png => Precision::Bytes,
        FileFormat::Exr => Precision::Floats,
    };
    let mut offscreen = arguments.drawing.offscreen()?;
    let view = arguments.view.clone().map(|view| ("output.view".into(), view));
    let scene = arguments.drawing.scene(&arguments.input, &offscreen.library.sources(), view.as_slice())?;
    let stage = offscreen.stage(&scene)?;
    print_problems(&stage);
    save_image(&offscreen.render(&scene, &stage, arguments.drawing.size, precision)?, &arguments.output)
}
