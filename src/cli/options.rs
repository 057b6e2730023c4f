//! What the commands that draw have in common.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::{UVec2, uvec2};

use super::terminal::{note, warn};
use crate::background::unless_it_panics;
use crate::error::{Error, Result};
use crate::files;
use crate::gpu::{AdapterChoice, Gpu, GpuOptions, ShaderFiles};
use crate::library::{DecodedAssets, PreparedAssets, Problem, Reading, Severity, Step};
use crate::opening::{Found, Opening, SUBJECT, coarse_sky, expose_for_sky, frame_meshes, inputs_of_scene, open};
use crate::render::Offscreen;
use crate::scene::{Choice, SceneFile};

/// How an input becomes a scene.
#[derive(clap::Args)]
pub struct Input {
    /// Change a key of the scene, such as objects.floor.sampler.min=nearest; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_pair)]
    pub settings: Vec<(String, String)>,
    /// Go to this step of a lesson
    #[arg(long, value_name = "N")]
    pub step: Option<u32>,
    /// Take the input for this, instead of guessing
    #[arg(long = "as", value_name = "WHAT", value_parser = choice::<Reading>())]
    pub taken_for: Option<Reading>,
}

#[derive(clap::Args)]
pub struct Drawing {
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    pub size: UVec2,
    #[command(flatten)]
    pub reading: Input,
    /// Use the software adapter if there is one
    #[arg(long)]
    software: bool,
    /// Use this adapter: its number in `texelscope list --adapters`, or words of its name such as "nvidia dx12"
    #[arg(long, value_name = "NAME", conflicts_with = "software")]
    adapter: Option<String>,
    /// Read the WGSL from this folder, which is filled first if it is empty; the window reloads it on save
    #[arg(long, value_name = "FOLDER")]
    shaders: Option<PathBuf>,
}

impl Drawing {
    pub fn gpu(&self) -> Result<GpuOptions> {
        let shaders = self.shaders.as_deref().map(ShaderFiles::in_folder).transpose()?.unwrap_or_default();
        Ok(GpuOptions {
            adapter: AdapterChoice::new(self.software, self.adapter.clone()),
            is_minimal: std::env::var_os("TEXELSCOPE_MINIMAL_DEVICE").is_some_and(|value| value == "1"),
            shaders,
            #[cfg(test)]
            distort_timestamps: None,
            #[cfg(test)]
            before_compiling: None,
        })
    }

    /// Does the work on the best adapter, and if that loses its device, again on the next.
    pub fn offscreen(&self, mut work: impl FnMut(&mut Offscreen) -> Result<()>) -> Result<()> {
        let options = self.gpu()?;
        options.adapter.on_each_until_one_works(|| {
            let gpu = Gpu::headless(&options)?;
            print_fallback(&gpu);
            let done = unless_it_panics(|| work(&mut Offscreen::on(gpu.clone(), DecodedAssets::with_disk_cache())));
            let done = done.unwrap_or_else(|| Err(Error::internal("the picture", "drawing failed")));
            let done = done.inspect(|()| print_unrun_edits(&gpu));
            done.inspect_err(|_| _ = gpu.check_alive().map_err(|loss| options.adapter.give_up_on(&gpu.adapter, loss)))
        })
    }

    pub fn open(&self, input: &Path, decoded: &DecodedAssets, more: &[(String, String)]) -> Result<Found<SceneFile>> {
        self.reading.open(input, decoded, to_draw(self.size), more)
    }

    /// The scene alone, after printing what was guessed in making it.
    pub fn scene_with_notes(
        &self,
        input: &Path,
        decoded: &DecodedAssets,
        more: &[(String, String)],
    ) -> Result<SceneFile> {
        self.open(input, decoded, more).inspect(|opened| print_notes(&opened.guesses)).map(|opened| opened.thing)
    }

    pub fn scene(&self, input: &Path, decoded: &DecodedAssets, more: &[(String, String)]) -> Result<SceneFile> {
        self.open(input, decoded, more).map(|opened| opened.thing)
    }
}

impl Input {
    /// Opens the input, and applies `--set` and then `more`.
    pub fn open(
        &self,
        input: &Path,
        decoded: &DecodedAssets,
        opening: Opening,
        more: &[(String, String)],
    ) -> Result<Found<SceneFile>> {
        let mut opened = open(input, decoded, Opening { reading: self.taken_for, ..opening })?;
        if let Some(number) = self.step {
            opened.thing = opened.thing.at_step(number)?;
        }
        let folder = files::is_file(input).then(|| files::folder_of(input));
        let settings = [&self.settings, more].concat();
        let turns = |(key, _): &&(String, String)| *key == format!("objects.{SUBJECT}.rotation");
        // An automatically framed model is framed again after `--set` rotates it.
        if let Some(turn) = self.settings.iter().rfind(turns).filter(|_| opened.is_framed) {
            opened.thing.patch(std::slice::from_ref(turn), None)?;
            if !settings.iter().any(|(key, _)| key.starts_with("camera")) {
                frame_meshes(&mut opened.thing.scene, decoded, opening.aspect)?;
            }
            opened.guesses.retain(|guess| {
                !guess.offers.iter().any(|offer| matches!(&offer.step, Step::Set(key, _) if *key == turn.0))
            });
        }
        opened.thing.patch(&settings, folder.as_deref())?;
        let sets = |wanted: &str| self.settings.iter().any(|(key, _)| key == wanted);
        if opened.is_framed && sets("environment.map") && !settings.iter().any(|(key, _)| key == "output.exposure") {
            // A sky that cannot be read is reported when it is drawn.
            let file = opened.thing.scene.environment.map.as_ref().filter(|sky| sky.path().is_some());
            file.and_then(|sky| coarse_sky(sky, decoded).ok())
                .iter()
                .for_each(|sky| expose_for_sky(&mut opened.thing.scene, sky));
        }
        opened.thing.other_side().map_err(|error| Error::new("compare.against", error))?;
        Ok(opened)
    }
}

/// How an input is opened for a picture of this size.
pub fn to_draw(size: UVec2) -> Opening {
    Opening { reading: None, aspect: size.x as f32 / size.y as f32, skips_steps: true }
}

/// A parser for an enum, which accepts the same names as a scene file.
pub fn choice<T: Choice + Default + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::CHOICES.names).map(|name| T::named(&name).unwrap_or_default())
}

fn parse_size(text: &str) -> std::result::Result<UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| *side > 0);
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some(uvec2(side(width)?, side(height)?)));
    size.ok_or_else(|| "expected a width and a height above 0, such as 1280x720".into())
}

pub fn parse_pair(text: &str) -> std::result::Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as camera.fov=30")?;
    Ok((key.trim().into(), value.into()))
}

pub fn print_fallback(gpu: &Gpu) {
    gpu.fallback_warning().into_iter().for_each(warn);
}

pub fn print_unrun_edits(gpu: &Gpu) {
    gpu.options.shaders.take_unrun_edits().iter().for_each(note);
}

pub fn print_problems(assets: &PreparedAssets) {
    print_notes(&assets.problems);
}

pub fn print_notes(problems: &[Problem]) {
    problems.iter().for_each(|problem| if problem.severity == Severity::Note { note(problem) } else { warn(problem) });
}

/// Fails if the output has no folder, or would replace a file that the scene is made from.
pub fn check_output(output: &Path, scene: &SceneFile, input: &Path, decoded: &DecodedAssets) -> Result<()> {
    files::check_has_folder(output)?;
    // Most outputs are new, and then no mesh has to be read for the names of its files.
    if files::exists(output) { inputs_of_scene(scene, input, decoded).refuse(output) } else { Ok(()) }
}
