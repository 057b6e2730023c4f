//! `texelscope optimize`
#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use super::judging::{Judging, Opened, parse_mebibytes};
use super::options::choice;
use super::progress::with_progress;
use super::terminal::{note, tell, warn};
use crate::advice::Tolerance;
use crate::background::Wait;
use crate::error::{Error, Result};
use crate::optimize::{Budget, Format, Optimized, Pin, Request, optimize};

const EXAMPLES: &str = "Examples:
  texelscope optimize model.glb --output small.glb
  texelscope optimize model.glb --output web.glb --format webp --size 1920x1080 --zoom 2 --report web.html
  texelscope optimize model.fbx --output phone.glb --format ktx2 --max-memory 4 --pin logo=keep

It exits with 3 if a limit cannot be met, and still writes the file.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A model, a folder or zip with one, or a scene file
    input: PathBuf,
    /// The .glb file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// jpeg loads everywhere, webp is the least download, and ktx2 takes the least GPU memory
    #[arg(long, value_parser = choice::<Format>(), default_value = "jpeg")]
    format: Format,
    /// Find the least error within this size of the whole file, such as 500kB or 2MB
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    max_bytes: Option<usize>,
    /// Find the least error within this GPU memory for the images, in MiB
    #[arg(long, value_name = "MIB", value_parser = parse_mebibytes, conflicts_with = "max_bytes")]
    max_memory: Option<f64>,
    /// Whether to keep fine grain, as in wood or cloth, which FLIP underrates [default: unless you loosen a limit]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", conflicts_with_all = ["max_bytes", "max_memory"])]
    keep_grain: Option<bool>,
    /// Decide for one image: keep, or any of a longest side, a codec and a quality, as in logo=512,jpeg,q90; may be repeated
    #[arg(long = "pin", value_name = "IMAGE=CHOICE")]
    pins: Vec<Pin>,
    #[command(flatten)]
    judging: Judging,
}

fn parse_bytes(text: &str) -> std::result::Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match unit.to_lowercase().trim_end_matches('b') {
        "" => 1.0,
        "k" => 1e3,
        "m" => 1e6,
        "g" => 1e9,
        "ki" => 1024.0,
        "mi" => 1048576.0,
        _ => 0.0,
    };
    let bytes = number.trim().parse().map_or(0, |number: f64| (number * unit).round() as usize);
    (bytes > 0).then_some(bytes).ok_or_else(|| "expected a size above 0, such as 500kB, 2MB or 1.5MiB".into())
}

/// Returns whether every limit is met.
pub fn run(
    Arguments { input, output, format, max_bytes, max_memory, keep_grain, pins, judging }: &Arguments,
) -> Result<bool> {
    Optimized::check_name(output)?;
    let budget = max_bytes.map(Budget::Download).or(max_memory.map(Budget::of_mebibytes));
    let tolerance = judging.limits.are_given().then(|| judging.limits.tolerance());
    let usual = Tolerance::of_mean(Tolerance::DEFAULT_MEAN);
    let keeps_grain =
        keep_grain.unwrap_or(tolerance.is_none_or(|own| own.mean <= usual.mean && own.patch <= usual.patch));
    let mut found = None;
    let done = with_progress(|progress| {
        let Opened { version, viewing } = judging.open(input, Some(output), progress)?;
        let request = Request { format: *format, tolerance, budget, keeps_grain, viewing, pins: pins.clone() };
        judging.drawing.offscreen(|offscreen| {
            optimize(offscreen, version.clone(), &request, progress).wait().map(|optimized| found = Some(optimized))
        })
    });
    done.transpose()?;
    let optimized = found.ok_or_else(|| Error::internal(input.display(), "the search failed"))?;
    optimized.result.notes.iter().for_each(note);
    optimized.result.warnings.iter().for_each(warn);
    optimized.write(output)?;
    tell(format!("Wrote {}", output.display()));
    judging.conclude(&optimized.difference, [input, output], serde_json::json!(optimized))?;
    Ok(optimized.difference.within_limits)
}
