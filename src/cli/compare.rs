//! `texelscope compare`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use serde_json::{Value, json};

use super::options::{Drawing, check_output, parse_pair, print_problems};
use super::sweep::{Sweep, combinations, name_of};
use super::terminal::{note, print};
use crate::asset::Image;
use crate::background::Progress;
use crate::background::Wait;
use crate::error::{Error, Result};
use crate::export::{FileFormat, save_image};
use crate::library::PreparedAssets;
use crate::measure::{Cost, Score};
use crate::render::{Offscreen, PIXELS_A_FRAME, TimedScene, error_between, patch_picture, time_by_turns};
use crate::scene::keys::SceneKey;
use crate::scene::{Map, Scene, ShadowMethod, Technique};

const EXAMPLES: &str = "Examples:
  texelscope compare minification --output error.png --patch patch.png
  texelscope compare minification --motion --sweep objects.floor.sampler.min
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
    /// Also measure shimmer, over a camera move of this many pixels a frame [default: 0.25]
    #[arg(long, value_name = "PIXELS", num_args = 0..=1, require_equals = true, value_parser = parse_speed)]
    motion: Option<Option<f32>>,
    /// Write FLIP's error map, or with --motion the map of shimmer, to this .png or .exr file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the worst patch to this .png or .exr file, magnified: the other side on the left, the scene on the right
    #[arg(long, value_name = "FILE")]
    patch: Option<PathBuf>,
    /// Measure these values of a key, or with KEY alone all that it has, against one other side
    #[arg(long, value_name = "KEY=A,B,C", conflicts_with_all = ["output", "patch"])]
    sweep: Vec<Sweep>,
    /// Print JSON instead of a sentence
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

fn parse_speed(text: &str) -> std::result::Result<f32, String> {
    text.parse()
        .ok()
        .filter(|pixels| (0.0..=16.0).contains(pixels))
        .ok_or_else(|| "expected a number from 0 to 16".into())
}

type Settings = Vec<(String, String)>;

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.output.iter().chain(&arguments.patch).try_for_each(|file| FileFormat::of(file).map(drop))?;
    if let Some(file) = arguments.patch.as_ref().filter(|_| arguments.patch == arguments.output) {
        return Err(Error::file(file, "--output and --patch need a file each"));
    }
    arguments.drawing.offscreen(|offscreen| {
        let measured = measure(arguments, offscreen)?;
        let as_json = |measured: &Measured| measured.as_json(&offscreen.renderer.gpu().setup().adapter);
        print(&match (arguments.json, arguments.sweep.is_empty()) {
            (true, true) => format!("{:#}", as_json(&measured[0])),
            (true, false) => format!("{:#}", measured.iter().map(as_json).collect::<Value>()),
            (false, _) => as_text(&measured),
        })
    })
}

/// One choice of the swept settings against the other side.
struct Measured {
    swept: Settings,
    score: Score,
    shimmer: Option<f64>,
    cost: Cost,
    against: Cost,
}

fn measure(arguments: &Arguments, offscreen: &mut Offscreen) -> Result<Vec<Measured>> {
    let Arguments { input, output, patch, sweep, motion, drawing, .. } = arguments;
    let decoded = offscreen.library.decoded();
    let file = drawing.scene_with_notes(input, &decoded, &[])?;
    let scene = file.drawn();
    let assets = offscreen.prepare(&scene).wait()?;
    let variations = combinations(sweep, &file)?;
    print_problems(&assets);

    let mut sides = Vec::new();
    let mut add_side = |settings: &Settings| {
        let scene = drawing.scene(input, &decoded, settings)?;
        output.iter().chain(patch).try_for_each(|file| check_output(file, &scene, input, &decoded))?;
        let scene = scene.drawn();
        let assets = offscreen.prepare(&scene).wait()?;
        sides.push_mut(TimedScene::new(offscreen.renderer.gpu(), scene, assets, drawing.size)?).warm_up().wait()
    };
    let other_picture = add_side(&other_side(arguments, &scene, &assets, &variations[0]))?;
    let (mut scores, mut maps): (Vec<Score>, Vec<Image>) = Default::default();
    for swept in &variations {
        let picture = add_side(swept)?;
        let (score, map) = error_between(&picture, &other_picture);
        if let Some(file) = patch {
            save_image(&patch_picture([&other_picture, &picture], score.patch), file)?;
        }
        scores.push(score);
        maps.extend(output.as_ref().map(|_| map));
    }
    let costs = time_by_turns(&mut sides, |_| ()).wait()?;

    let mut shimmers = Vec::new();
    if let Some(speed) = motion {
        let scenes: Vec<Scene> = sides.into_iter().map(|side| side.scene).collect();
        let speed = speed.unwrap_or(PIXELS_A_FRAME);
        (shimmers, maps) = offscreen
            .shimmer(&scenes[1..], &scenes[0], drawing.size, speed, &Progress::default())
            .wait()?
            .into_iter()
            .unzip();
    }
    output.as_deref().map(|file| save_image(&maps[0], file)).transpose()?;
    let measured = |(index, swept): (usize, Settings)| Measured {
        swept,
        score: scores[index],
        shimmer: shimmers.get(index).copied(),
        cost: costs[index + 1],
        against: costs[0],
    };
    Ok(variations.into_iter().enumerate().map(measured).collect())
}

impl Measured {
    fn as_json(&self, adapter: &str) -> Value {
        let mut fields = json!({
            "flip_mean": self.score.flip_mean,
            "flip_patch": self.score.patch.flip,
            "flip_patch_at": self.score.patch.corner.to_array(),
            "psnr": self.score.psnr,
            "frame_ms": self.cost.median_ms,
            "against_frame_ms": self.against.median_ms,
            "frame_ms_quartiles": self.cost.quartiles_ms,
            "against_frame_ms_quartiles": self.against.quartiles_ms,
            "clock": self.cost.clock,
            "adapter": adapter,
        });
        if let Some(shimmer) = self.shimmer {
            fields["shimmer"] = shimmer.into();
        }
        if !self.swept.is_empty() {
            fields["settings"] = self.swept.iter().cloned().collect();
        }
        fields
    }
}

fn as_text(all: &[Measured]) -> String {
    let widest = all.iter().map(|measured| name_of(&measured.swept).chars().count()).max().unwrap_or(0);
    let line = |Measured { swept, score: Score { flip_mean, psnr, patch }, shimmer, cost, against }: &Measured| {
        let shimmer = shimmer.map(|shimmer| format!(", shimmer {shimmer:.4}")).unwrap_or_default();
        let name = if swept.is_empty() { String::new() } else { format!("{:widest$}  ", name_of(swept)) };
        format!(
            "{name}mean FLIP {flip_mean:.4}, worst patch {:.3}, PSNR {psnr:.1} dB{shimmer}; {} {cost} a frame against \
             {against}",
            patch.flip,
            cost.clock.label()
        )
    };
    all.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The settings to measure against: `--against`, or else the reference, with notes on what it leaves out.
fn other_side(arguments: &Arguments, scene: &Scene, assets: &PreparedAssets, swept: &Settings) -> Settings {
    if !arguments.against.is_empty() {
        return arguments.against.clone();
    }
    note(format!("the other side is the reference, the mean of {} samples a pixel", scene.output.samples));
    let mut against = vec![("output.reference".into(), "true".into())];
    let in_truth =
        |(key, _): &(String, String)| Some((key.clone(), SceneKey::parse(key)?.value_in_truth(scene)?.into()));
    against.extend(swept.iter().filter_map(in_truth));
    for ((name, object), prepared) in scene.objects.iter().zip(&assets.objects) {
        let key = format!("objects.{name}.detail.technique");
        let has_heights = prepared.parts.iter().any(|part| part.map(Map::Height).is_some());
        if has_heights && object.detail.technique == Technique::None && swept.iter().all(|(swept, _)| *swept != key) {
            note(format!("{key} is none, so the reference is flat too; --sweep {key} measures against the relief"));
        }
    }
    let lacks_shadows =
        scene.shadows.method == ShadowMethod::None && !scene.lights.is_empty() && scene.objects.len() > 1;
    if lacks_shadows && swept.iter().all(|(swept, _)| !swept.starts_with("shadows")) {
        note("shadows.method is none, so the reference has no shadows either");
    }
    against
}
