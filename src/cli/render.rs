//! `texelscope render`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use glam::{UVec2, Vec4};

use super::options::{Drawing, check_output, print_problems};
use super::terminal::note;
use crate::asset::{Grid, Image};
use crate::background::Wait;
use crate::error::Result;
use crate::export::{FileFormat, save_image};
use crate::render::{Offscreen, Precision};
use crate::scene::{Choice, CompareMode, SceneFile, View};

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
    /// Draw the scene's comparison: its other side at the right of a line at compare.split
    #[arg(long)]
    split: bool,
    /// Take 16 samples per pixel, as the window does for a still picture
    #[arg(long)]
    refine: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let precision = match FileFormat::of(&arguments.output)? {
        FileFormat::Png => Precision::Bytes,
        FileFormat::Exr => Precision::Floats,
    };
    arguments.drawing.offscreen(|offscreen| render(arguments, offscreen, precision))
}

fn render(arguments: &Arguments, offscreen: &mut Offscreen, precision: Precision) -> Result<()> {
    let view = arguments.view.clone().map(|view| ("output.view".into(), view));
    let scene = arguments.drawing.scene_with_notes(&arguments.input, &offscreen.library.decoded(), view.as_slice())?;
    check_output(&arguments.output, &scene, &arguments.input, &offscreen.library.decoded())?;
    let mut draw = |file: &SceneFile| {
        let scene = &file.drawn();
        let assets = offscreen.prepare(scene).wait()?;
        print_problems(&assets);
        let size = arguments.drawing.size;
        match arguments.refine && !scene.is_reference() {
            true => offscreen.render_refined(scene, &assets, size, precision).wait(),
            false => offscreen.render(scene, &assets, size, precision).wait(),
        }
    };
    let mut picture = draw(&scene)?;
    if arguments.split {
        picture = side_by_side(&picture, &draw(&scene.other_side()?)?, scene.compare.split);
    } else if scene.compare.mode != CompareMode::Off {
        note("only the scene's own side of its comparison is drawn; --split draws both");
    }
    save_image(&picture, &arguments.output)
}

fn side_by_side(left: &Image, right: &Image, split: f32) -> Image {
    let texel = |at: UVec2| match at.x as f32 + 0.5 - split * left.size.x as f32 {
        ..-1.0 => left.texel(at, false),
        1.0.. => right.texel(at, false),
        _ => Vec4::ONE,
    };
    if left.is_float() {
        Image::from_radiance(&Grid::from_fn(left.size, |at| texel(at).truncate()))
    } else {
        Image::from_data(left.size, texel)
    }
}
