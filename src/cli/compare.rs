//! `texelscope compare`

use std::path::PathBuf;

use serde_json::json;

use super::options::{Drawing, parse_pair, print, print_problems};
use crate::error::Result;
use crate::export::{FileFormat, save_image};
use crate::render::error_between;

const EXAMPLES: &str = "Examples:
  texelscope compare minification --output error.png
  texelscope compare parallax --against objects.floor.detail.technique=exact --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    input: PathBuf,
    /// A setting in which the other side differs; may be repeated [default: the other side is the reference]
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_pair)]
    against: Vec<(String, String)>,
    /// Write FLIP's error map to this .png or .exr file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print JSON instead of a sentence
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(Arguments { input, against, output, json, drawing }: &Arguments) -> Result<()> {
    output.as_deref().map(FileFormat::of).transpose()?;
    let mut offscreen = drawing.offscreen()?;
    let (sources, reference) = (offscreen.library.sources(), [("output.reference".into(), "true".into())]);
    let (scene, other) = (
        drawing.scene(input, &sources, &[])?,
        drawing.scene(input, &sources, if against.is_empty() { &reference } else { against })?,
    );
    print_problems(&offscreen.stage(&scene)?);
    let (own, other) = (offscreen.timed(&scene, drawing.size)?, offscreen.timed(&other, drawing.size)?);
    let (score, map) = error_between(&own.picture, &other.picture);
    output.as_deref().map(|file| save_image(&map, file)).transpose()?;
    let (flip_mean, psnr) = (score.flip_mean, score.psnr);
    print(&if *json {
        format!(
            "{:#}",
            json!({ "flip_mean": flip_mean, "psnr": psnr, "frame_ms": own.frame_ms, "against_frame_ms": other.frame_ms })
        )
    } else {
        format!(
            "mean FLIP {flip_mean:.4}, PSNR {psnr:.1} dB; {:.2} ms a frame against {:.2} ms",
            own.frame_ms, other.frame_ms
        )
    })
}
