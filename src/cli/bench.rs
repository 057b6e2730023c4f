//! `texelscope bench`

use std::f32::consts::TAU;
use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;
use serde_json::{Map, Value};

use super::options::{Drawing, parse_pair, print, print_problems};
use crate::error::{Error, Result};
use crate::library::Stage;
use crate::measure::{FrameTime, Pass, PassTimes, Recording, Summary};
use crate::render::{Offscreen, Picture, Precision, Redraw, Renderer};
use crate::scene::Scene;

/// After the first frame, which compiles the pipelines, these let caches and clocks settle.
const WARM_UP_FRAMES: usize = 2;

#[derive(clap::Args)]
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
    /// Run each of these values of a key, interleaved frame by frame; may be repeated for every combination
    #[arg(long, value_name = "KEY=A,B,C", value_parser = parse_pair)]
    sweep: Vec<(String, String)>,
    /// Write one row a frame to this file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

struct Run {
    name: String,
    swept: Vec<(String, String)>,
    scene: Scene,
    stage: Stage,
    picture: Picture,
    /// Each run has its own, so that taking turns does not remake shadow maps.
    renderer: Renderer,
    first_frame_ms: f64,
    frames: Vec<FrameTime>,
}

#[derive(Serialize)]
struct Report {
    scene: String,
    settings: Map<String, Value>,
    adapter: String,
    size: [u32; 2],
    frames: usize,
    first_frame_ms: f64,
    prepare_ms: Map<String, Value>,
    peak_memory_mb: Option<f64>,
    frame_ms: Option<Summary>,
    cpu_ms: Option<Summary>,
    passes: Option<Map<String, Value>>,
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<()> {
    let mut offscreen = Offscreen::new(&arguments.drawing.gpu()?)?;
    let mut runs = Vec::new();
    for input in &arguments.inputs {
        for swept in combinations(&arguments.sweep) {
            let scene = arguments.drawing.scene(input, &offscreen.library.sources(), &swept)?;
            let stage = offscreen.stage(&scene)?;
            print_problems(&stage);
            let picture =
                Picture::fitting(offscreen.renderer.gpu(), &scene, arguments.drawing.size, Precision::Bytes, None)?;
            let (name, renderer) = (input.display().to_string(), Renderer::new(offscreen.renderer.gpu().clone()));
            let mut run = Run { name, swept, scene, stage, picture, renderer, first_frame_ms: 0.0, frames: Vec::new() };
            run.time_frame(0.0, started)?;
            run.first_frame_ms = milliseconds(started);
            runs.push(run);
        }
    }
    let mut recording = arguments.csv.as_deref().map(Recording::create).transpose()?;
    for _ in 0..WARM_UP_FRAMES {
        runs.iter_mut().try_for_each(|run| run.time_frame(0.0, started).map(drop))?;
    }
    let timing_started = Instant::now();
    for number in 0..arguments.frames {
        let turn = if arguments.orbit { TAU * number as f32 / arguments.frames as f32 } else { 0.0 };
        for run in &mut runs {
            let frame = run.time_frame(turn, timing_started)?;
            if let Some(recording) = &mut recording {
                recording.add(
                    &run.name,
                    &joined(&[&arguments.drawing.settings[..], &run.swept].concat()),
                    number as usize,
                    &frame,
                )?;
            }
            run.frames.push(frame);
        }
    }

    let adapter = offscreen.renderer.gpu().description();
    if arguments.json {
        let reports: Vec<Report> = runs.iter().map(|run| run.report(&adapter, &arguments.drawing)).collect();
        return print(&serde_json::to_string_pretty(&reports).map_err(|error| Error::new("--json", error))?);
    }
    let size = arguments.drawing.size;
    print(&format!("{adapter}, {}x{}, {} frames, in milliseconds\n{}", size.x, size.y, arguments.frames, table(&runs)))
}

fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1e3
}

/// The most that the whole process has held, where the system tells.
fn peak_memory_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

fn joined(settings: &[(String, String)]) -> String {
    settings.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join(" ")
}

/// Every way of taking one value from each sweep. Commas inside brackets belong to a value.
fn combinations(sweeps: &[(String, String)]) -> Vec<Vec<(String, String)>> {
    sweeps.iter().fold(vec![Vec::new()], |so_far, (key, values)| {
        let mut depth = 0;
        let is_separator = |letter: char| {
            depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
            letter == ',' && depth == 0
        };
        let pairs: Vec<_> = values.split(is_separator).map(|value| (key.clone(), value.trim().to_owned())).collect();
        so_far
            .iter()
            .flat_map(|start| pairs.iter().map(move |pair| [&start[..], std::slice::from_ref(pair)].concat()))
            .collect()
    })
}

impl Run {
    /// Draws everything, from the camera turned by `turn` radians, and waits for the GPU.
    fn time_frame(&mut self, turn: f32, since: Instant) -> Result<FrameTime> {
        let mut scene = self.scene.clone();
        scene.camera.position = scene.camera.target + (scene.camera.position - scene.camera.target).rotate_y(turn);
        let (start_s, begun) = (since.elapsed().as_secs_f64(), Instant::now());
        self.renderer.draw(&scene, &self.stage, &self.picture, Redraw::Everything)?;
        let cpu_ms = milliseconds(begun);
        self.renderer.gpu().finish()?;
        let frame_ms = milliseconds(begun);
        Ok(FrameTime { start_s, frame_ms, cpu_ms, passes: self.renderer.finished_times().pop().unwrap_or_default().1 })
    }

    fn report(&self, adapter: &str, drawing: &Drawing) -> Report {
        let means = PassTimes::mean(self.frames.iter());
        let passes: Map<String, Value> =
            Pass::ALL.iter().filter_map(|pass| Some((pass.name().into(), means.get(*pass)?.into()))).collect();
        Report {
            scene: self.name.clone(),
            settings: drawing
                .settings
                .iter()
                .chain(&self.swept)
                .map(|(key, value)| (key.clone(), value.as_str().into()))
                .collect(),
            adapter: adapter.into(),
            size: drawing.size.into(),
            frames: self.frames.len(),
            first_frame_ms: self.first_frame_ms,
            prepare_ms: self
                .stage
                .prepared
                .iter()
                .map(|(label, took)| (label.clone(), (took.as_secs_f64() * 1e3).into()))
                .collect(),
            peak_memory_mb: peak_memory_mb(),
            frame_ms: Summary::of(self.frames.iter().map(|frame| frame.frame_ms)),
            cpu_ms: Summary::of(self.frames.iter().map(|frame| frame.cpu_ms)),
            passes: (!passes.is_empty()).then_some(passes),
        }
    }
}

fn table(runs: &[Run]) -> String {
    let name = |run: &Run| run.swept.iter().fold(run.name.clone(), |name, (_, value)| format!("{name} {value}"));
    let width = runs.iter().map(|run| name(run).chars().count()).max().unwrap_or(0);
    let line = |name: &str, cells: Vec<String>| {
        cells.iter().fold(format!("{name:width$}"), |line, cell| format!("{line} {cell:>8}"))
    };
    let headings = ["mean", "p50", "p95", "p99", "max", "cpu"].into_iter().chain(Pass::ALL.map(Pass::name));
    let row = |run: &Run| {
        let wall = Summary::of(run.frames.iter().map(|frame| frame.frame_ms));
        let wall = wall.into_iter().flat_map(|wall| [wall.mean, wall.p50, wall.p95, wall.p99, wall.max]).map(Some);
        let cpu = Summary::of(run.frames.iter().map(|frame| frame.cpu_ms)).map(|cpu| cpu.mean);
        let means = PassTimes::mean(run.frames.iter());
        let cells = wall.chain([cpu]).chain(Pass::ALL.map(|pass| means.get(pass)));
        line(&name(run), cells.map(|cell| cell.map_or("-".into(), |time| format!("{time:.2}"))).collect())
    };
    std::iter::once(line("", headings.map(String::from).collect()))
        .chain(runs.iter().map(row))
        .collect::<Vec<_>>()
        .join("\n")
}
