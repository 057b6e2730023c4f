//! `texelscope bench`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

mod run;
mod table;
mod window;

use std::path::{Path, PathBuf};

use clap::builder::BoolishValueParser;
use run::{Outcome, Run};
use web_time::Instant;
use window::BenchWindow;

use super::options::{Drawing, check_output, print_fallback, print_problems, print_unrun_edits};
use super::sweep::{Sweep, combinations, name_of};
use super::terminal::{note, print, warn};

use crate::background::Wait;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::library::DecodedAssets;
use crate::measure::{CsvFile, CsvFormat, Setup, WARM_UP_FRAMES};
use crate::render::Offscreen;

const EXAMPLES: &str = "Examples:
  texelscope bench minification --baseline --sweep objects.floor.sampler.min
  texelscope bench parallax --orbit --csv frames.csv --sweep objects.floor.detail.technique=normal,relief,cone";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Lessons' names, scene files, meshes, images, material folders or environments
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// How many frames of each run are timed
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Take the camera once round its target during the run
    #[arg(long)]
    orbit: bool,
    /// Run these values of a key, or with KEY alone all that it has, interleaved; repeat it for every combination
    #[arg(long, value_name = "KEY=A,B,C")]
    sweep: Vec<Sweep>,
    /// Also time a bare pipeline that only reads the colour maps
    #[arg(long)]
    baseline: bool,
    /// Show the frames in a window, waiting for the display or not [default: no window]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    vsync: Option<bool>,
    /// Write one row a frame to this file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// The columns of that file; in another tool's format, several runs get a numbered file each
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t, requires = "csv")]
    csv_format: CsvFormat,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<()> {
    let options = arguments.drawing.gpu()?;
    let mut window =
        arguments.vsync.map(|vsync| BenchWindow::open(arguments.drawing.size, vsync, &options)).transpose()?;
    let gpu = window.as_ref().map_or_else(|| Gpu::headless(&options), |window| Ok(window.gpu().clone()))?;
    print_fallback(&gpu);
    let mut runs = prepare(arguments, gpu.clone(), &mut window, started)?;
    print_unrun_edits(&gpu);
    let mut recordings = arguments.csv.as_deref().map(|path| open_files(path, arguments, &runs)).transpose()?;
    for _ in 0..WARM_UP_FRAMES {
        runs.iter_mut().try_for_each(|run| run.time_frame(0.0, started, window.as_mut()).map(drop))?;
    }
    let timing_started = Instant::now();
    for number in 0..arguments.frames {
        let turns = if arguments.orbit { number as f32 / arguments.frames as f32 } else { 0.0 };
        for (index, run) in runs.iter_mut().enumerate() {
            let frame = run.time_frame(turns, timing_started, window.as_mut())?;
            if let Some(recordings) = &mut recordings {
                let file = index % recordings.len();
                recordings[file].add(&run.setup, number as usize, &frame)?;
            }
            run.frames.push(frame);
        }
    }

    let outcomes: Vec<Outcome> = runs.iter().filter_map(Run::outcome).collect();
    if arguments.json {
        return print(&serde_json::to_string_pretty(&outcomes).map_err(|error| Error::new("--json", error))?);
    }
    print(&table::summary(&outcomes))
}

/// Loads every run and draws its first frame.
fn prepare(arguments: &Arguments, gpu: Gpu, window: &mut Option<BenchWindow>, started: Instant) -> Result<Vec<Run>> {
    let drawing = &arguments.drawing;
    let vsync = window.as_ref().is_some_and(BenchWindow::waits_for_display);
    if arguments.vsync.is_some_and(|asked| asked != vsync) {
        warn("--vsync: this display cannot be drawn to without waiting for it, so vsync is on");
    }
    let mut offscreen = Offscreen::on(gpu.clone(), DecodedAssets::with_disk_cache());
    let mut runs = Vec::new();
    for input in &arguments.inputs {
        let decoded = offscreen.library.decoded();
        let variations = combinations(&arguments.sweep, &drawing.scene_with_notes(input, &decoded, &[])?)?;
        let baseline = arguments.baseline.then(|| (true, Vec::new()));
        for (baseline, swept) in baseline.into_iter().chain(variations.into_iter().map(|swept| (false, swept))) {
            let file = drawing.scene(input, &decoded, &swept)?;
            let assets = offscreen.prepare(&file.drawn()).wait()?;
            print_problems(&assets);
            let setup = Setup {
                scene: input.display().to_string(),
                settings: drawing.reading.settings.iter().chain(&swept).cloned().collect(),
                size: drawing.size.into(),
                vsync,
                orbit: arguments.orbit,
                baseline,
                ..gpu.setup()
            };
            let variation = if baseline { "baseline".into() } else { name_of(&swept) };
            let name = format!("{} {variation}", setup.scene).trim_end().into();
            let mut run = Run::new(&gpu, input, name, setup, file, assets)?;
            run.time_frame(0.0, started, window.as_mut())?;
            run.first_frame_ms = started.elapsed().as_secs_f64() * 1e3;
            runs.push(run);
        }
    }
    Ok(runs)
}

/// Opens one CSV file for all runs, or one per run in another tool's format, whose viewers would merge them.
fn open_files(path: &Path, arguments: &Arguments, runs: &[Run]) -> Result<Vec<CsvFile>> {
    let numbered = |number: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}.csv"));
        path.with_file_name(name)
    };
    let is_one = arguments.csv_format == CsvFormat::Texelscope || runs.len() == 1;
    let files: Vec<PathBuf> = if is_one { vec![path.into()] } else { (1..=runs.len()).map(numbered).collect() };
    let decoded = DecodedAssets::default();
    for run in runs {
        files.iter().try_for_each(|file| check_output(file, &run.file, &run.input, &decoded))?;
    }
    let open = |(file, run): (&PathBuf, &Run)| {
        if !is_one {
            note(format!("{}: {}", file.display(), run.name));
        }
        CsvFile::create(file, arguments.csv_format, &run.setup)
    };
    files.iter().zip(runs).map(open).collect()
}
