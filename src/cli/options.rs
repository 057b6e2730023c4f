//! What the commands that draw have in common.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::{UVec2, uvec2};

use crate::background::unless_it_panics;
use crate::disk;
use crate::error::{Error, Result};
use crate::gpu::{AdapterChoice, Gpu, GpuOptions, ShaderFiles};
use crate::library::{DecodedAssets, PreparedAssets, Severity, open_input};
use crate::render::Offscreen;
use crate::scene::{Choice, Scene};

#[derive(clap::Args)]
pub struct Drawing {
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    pub size: UVec2,
    /// Change a key of the scene, such as objects.floor.sampler.min=nearest; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_pair)]
    pub settings: Vec<(String, String)>,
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
            let done = done.unwrap_or_else(|| Err(Error::new("the picture", "drawing failed")));
            done.inspect_err(|_| _ = gpu.check_alive().map_err(|loss| options.adapter.give_up_on(&gpu.adapter, loss)))
        })
    }

    /// Opens the input, and applies `--set` and then `more`.
    pub fn scene(&self, input: &Path, decoded: &DecodedAssets, more: &[(String, String)]) -> Result<Scene> {
        scene_of(input, decoded, &[&self.settings, more].concat())
    }
}

pub fn scene_of(input: &Path, decoded: &DecodedAssets, settings: &[(String, String)]) -> Result<Scene> {
    let mut scene = open_input(input, decoded)?;
    scene.patch(settings, input.is_file().then(|| disk::folder_of(input)).as_deref())?;
    scene.other_side().map_err(|error| Error::new("compare.against", error))?;
    Ok(scene)
}

/// Takes the words that a scene file does.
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
    gpu.fallback_warning().into_iter().for_each(|warning| eprintln!("warning: {warning}"));
}

pub fn print_problems(assets: &PreparedAssets) {
    for problem in &assets.problems {
        eprintln!("{}: {}", if problem.severity == Severity::Note { "note" } else { "warning" }, problem.message);
    }
}

/// A reader that has gone, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new("standard output", error)),
        _ => Ok(()),
    }
}
