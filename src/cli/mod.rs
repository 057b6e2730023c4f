//! The command line.

mod advise;
mod bake;
mod bench;
mod check;
mod compare;
mod diff;
mod exercise;
mod figure;
mod info;
mod judging;
mod list;
mod logger;
mod optimize;
mod options;
mod pack;
mod progress;
mod render;
mod sweep;
mod terminal;
mod window;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use web_time::Instant;

use crate::error::Result;

const EXAMPLES: &str = "Examples:
  texelscope                                   open the window on the courtyard
  texelscope model.obj                         open a mesh, image, material folder, sky or scene
  texelscope list                              name the lessons
  texelscope render minification -o floor.png --set objects.floor.sampler.min=nearest
  texelscope bench courtyard --sweep objects.floor.detail.technique=normal,relief,cone
  texelscope compare parallax --output error.png
  texelscope exercise start bilinear --output mine.wgsl
  texelscope check models --report findings.html
  texelscope optimize model.glb --format webp --output small.glb
  texelscope diff model.glb small.glb --report small.html
  texelscope advise model.glb --output smaller
  texelscope bake normals statue.obj --triangles 500 --output baked";

/// The exit code of a command that ran, and found a limit passed.
const ANSWER_IS_NO: u8 = 3;

/// See, understand and measure texture mapping in real time.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Draw one frame to a PNG or EXR file, with no display
    Render(render::Arguments),
    /// Draw labelled panels of one view, for a slide: still, or as a looping animation
    Figure(figure::Arguments),
    /// List, start and mark the exercises
    #[command(subcommand)]
    Exercise(exercise::Command),
    /// Time frames, with no display
    Bench(bench::Arguments),
    /// Measure how far a scene is from its reference, or from other settings
    Compare(compare::Arguments),
    /// List a file's parts and textures, and all that is guessed or not shown
    Info(info::Arguments),
    /// Find what is wrong with models' maps and UVs
    Check(check::Arguments),
    /// Choose each map's size and format, within an error or a memory budget
    Advise(advise::Arguments),
    /// Write the smallest GLB that looks the same, or the best one within a budget
    Optimize(optimize::Arguments),
    /// Judge one version of a model against another, from many views
    Diff(diff::Arguments),
    /// Save a scene or a model as one GLB, or with its files as a folder or zip
    Pack(pack::Arguments),
    /// Precompute files
    #[command(subcommand)]
    Bake(bake::Command),
    /// Name the lessons or the graphics adapters, one a line
    List(list::Arguments),
}

/// Runs the `texelscope` command. It is public for the binary's sake, and no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let started = Instant::now();
    crate::platform::return_large_blocks_when_freed();
    crate::platform::clean_up_on_signals();
    let arguments = Arguments::parse();
    logger::install();
    match run(arguments, started) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(ANSWER_IS_NO),
        Err(error) => {
            terminal::tell(format_args!("error: {error}"));
            error.remedy().into_iter().for_each(terminal::note);
            ExitCode::FAILURE
        }
    }
}

/// Returns false if the command's answer is no.
fn run(arguments: Arguments, started: Instant) -> Result<bool> {
    let done = match arguments.command {
        None => window::run(&arguments.window),
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Figure(arguments)) => figure::run(&arguments),
        Some(Command::Exercise(command)) => return exercise::run(&command),
        Some(Command::Bench(arguments)) => bench::run(&arguments, started),
        Some(Command::Compare(arguments)) => compare::run(&arguments),
        Some(Command::Info(arguments)) => info::run(&arguments),
        Some(Command::Advise(arguments)) => advise::run(&arguments),
        Some(Command::Check(arguments)) => return check::run(&arguments),
        Some(Command::Optimize(arguments)) => return optimize::run(&arguments),
        Some(Command::Diff(arguments)) => return diff::run(&arguments),
        Some(Command::Pack(arguments)) => pack::run(&arguments),
        Some(Command::Bake(command)) => bake::run(command),
        Some(Command::List(arguments)) => list::run(&arguments),
    };
    done.map(|()| true)
}
