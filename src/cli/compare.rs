//! `texelscope compare`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::options::{Drawing, parse_pair, print, print_problems};
use super::sweep::{Sweep, combinations};
use crate::error::Result;
use crate::export::{FileFormat, save_image};
use crate::library::Stage;
use crate::measure::Score;
use crate::render::error_between;
use crate::scene::{Map, Scene, Technique};

const EXAMPLES: &str = "Examples:
  texelscope compare minification --output error.png
  texelscope compare parallax --against objects.floor.detail.technique=exact --json
  texelscope compare parallax --sweep objects.floor.detail.technique";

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
    /// Measure these values of a key, or with KEY alone all that it has, against one other side
    #[arg(long, value_name = "KEY=A,B,C", conflicts_with = "output")]
    sweep: Vec<Sweep>,
    /// Print JSON instead of a sentence
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

type Settings = Vec<(String, String)>;

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { input, output, sweep, json, drawing, .. } = arguments;
    output.as_deref().map(FileFormat::of).transpose()?;
    let mut offscreen = drawing.offscreen()?;
    let sources = offscreen.library.sources();
    let scene = drawing.scene(input, &sources, &[])?;
    let (stage, variations) = (offscreen.stage(&scene)?, combinations(sweep, &scene)?);
    print_problems(&stage);
    let against = other_side(arguments, &scene, &stage, &variations[0]);
    let other = offscreen.timed(&drawing.scene(input, &sources, &against)?, drawing.size)?;

    let (mut results, mut lines) = (Vec::new(), Vec::new());
    let name = |swept: &Settings| swept.iter().map(|(_, value)| &**value).collect::<Vec<_>>().join(" ");
    let widest = variations.iter().map(|swept| name(swept).chars().count()).max().unwrap_or(0);
    for swept in &variations {
        let own = offscreen.timed(&drawing.scene(input, &sources, swept)?, drawing.size)?;
        let (Score { flip_mean, psnr }, map) = error_between(&own.picture, &other.picture);
        output.as_deref().map(|file| save_image(&map, file)).transpose()?;
        let (frame_ms, against_ms) = (own.frame_ms, other.frame_ms);
        let result = results.push_mut(
            json!({ "flip_mean": flip_mean, "psnr": psnr, "frame_ms": frame_ms, "against_frame_ms": against_ms }),
        );
        let line = lines.push_mut(format!(
            "mean FLIP {flip_mean:.4}, PSNR {psnr:.1} dB; {frame_ms:.2} ms a frame against {against_ms:.2} ms"
        ));
        if !swept.is_empty() {
            result["settings"] = swept.iter().cloned().collect();
            line.insert_str(0, &format!("{:widest$}  ", name(swept)));
        }
    }
    print(&match (*json, sweep.is_empty()) {
        (true, true) => format!("{:#}", results[0]),
        (true, false) => format!("{:#}", Value::from(results)),
        (false, _) => lines.join("\n"),
    })
}

/// The settings to measure against. What the user did not choose is explained.
fn other_side(arguments: &Arguments, scene: &Scene, stage: &Stage, swept: &Settings) -> Settings {
    if !arguments.against.is_empty() {
        return arguments.against.clone();
    }
    eprintln!("note: the other side is the reference, the mean of {} samples a pixel", scene.output.samples);
    let mut against = vec![("output.reference".into(), "true".into())];
    for ((name, object), staged) in scene.objects.iter().zip(&stage.objects) {
        let key = format!("objects.{name}.detail.technique");
        let has_heights = staged.parts.iter().any(|part| part.map(Map::Height).is_some());
        if swept.iter().any(|(swept, _)| *swept == key) {
            against.push((key, "exact".into()));
        } else if has_heights && object.detail.technique == Technique::None {
            eprintln!("note: {key} is none, so the reference is flat too; --sweep {key} measures against the relief");
        }
    }
    against
}
