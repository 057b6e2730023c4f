//! `texelscope render`

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::options::{Drawing, print_problems};
use crate::asset::FileFormat;
use crate::error::Result;
use crate::render::{Offscreen, Precision};
use crate::scene::{Choice, View};

#[derive(clap::Args)]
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
    let mut offscreen = Offscreen::new(&arguments.drawing.gpu()?)?;
    let view = arguments.view.clone().map(|view| ("output.view".into(), view));
    let scene = arguments.drawing.scene(&arguments.input, &offscreen.library.sources(), view.as_slice())?;
    let stage = offscreen.stage(&scene)?;
    print_problems(&stage);
    offscreen.render(&scene, &stage, arguments.drawing.size, precision)?.save(&arguments.output)
}
