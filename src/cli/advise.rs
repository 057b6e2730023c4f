//! `texelscope advise`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::{Path, PathBuf};

use super::judging::{ErrorLimits, parse_mebibytes};
use super::options::{Drawing, check_output, choice, print_problems};
use super::progress::with_progress;
use super::terminal::{note, print, tell};
use crate::advice::{Advice, Limit, MapAdvice, PATCH_FILE, advise, check_folder};
use crate::background::Wait;
use crate::error::{Error, Result};
use crate::export::{Engine, FileFormat, save_image};
use crate::files;
use crate::library::{DecodedAssets, HeldTexture};
use crate::measure::memory;

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a folder or a zip
    input: PathBuf,
    #[command(flatten)]
    limits: ErrorLimits,
    /// Instead of these, the most memory that the maps may take, in MiB
    #[arg(long, value_name = "MIB", value_parser = parse_mebibytes, conflicts_with_all = ["max_error", "max_patch"])]
    max_memory: Option<f64>,
    /// Write the textures, a scene.toml and a picture of the worst patch to this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Write the textures as this engine loads them, with the settings to import them with
    #[arg(long = "for", value_name = "ENGINE", value_parser = choice::<Engine>(), requires = "output")]
    engine: Option<Engine>,
    /// Write the worst patch to this .png or .exr file, magnified: the original on the left, the advice on the right
    #[arg(long, value_name = "FILE")]
    patch: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(Arguments { input, limits, max_memory, output, engine, patch, json, drawing }: &Arguments) -> Result<()> {
    patch.as_deref().map(FileFormat::of).transpose()?;
    let limit = max_memory.map_or(Limit::Error(limits.tolerance()), Limit::of_mebibytes);
    let mut found = None;
    let done = with_progress(|progress| {
        drawing.offscreen(|offscreen| {
            let asked = drawing.scene_with_notes(input, &offscreen.library.decoded(), &[])?;
            let assets = offscreen.prepare(&asked.scene).wait()?;
            print_problems(&assets);
            // Check the outputs first, so that a bad path does not waste the search.
            output.iter().try_for_each(|folder| check_folder(folder, input, &asked.files()))?;
            let is_in_new_folder = |file: &Path| {
                output.as_ref().is_some_and(|new| {
                    !files::exists(new) && files::absolute(new) == files::folder_of(&files::absolute(file))
                })
            };
            patch
                .iter()
                .filter(|file| !is_in_new_folder(file))
                .try_for_each(|file| check_output(file, &asked, input, &offscreen.library.decoded()))?;
            advise(offscreen, &asked, drawing.size, limit, progress).wait().map(|advice| found = Some(advice))
        })
    });
    done.transpose()?;
    let advice = found.ok_or_else(|| Error::file(input, "the search failed"))?;
    if let Some(folder) = output {
        let written =
            with_progress(|progress| advice.write(folder, input, *engine, &DecodedAssets::default(), progress));
        let (file, notes) = written.unwrap_or_else(|| Err(Error::internal(folder.display(), "writing failed")))?;
        notes.iter().for_each(note);
        tell(format!("Wrote {}", file.display()));
        tell(format!("The worst patch, before and after, is in {}", folder.join(PATCH_FILE).display()));
    }
    match patch {
        Some(file) => save_image(&advice.verdict.patch_picture, file)?,
        None if output.is_none() && !*json => note("--patch FILE.png shows the worst patch, before and after"),
        None => {}
    }
    print(&if *json { format!("{:#}", serde_json::json!(advice)) } else { as_text(&advice) })
}

fn as_text(advice: &Advice) -> String {
    let described = |held: &HeldTexture| format!("{}×{} {}", held.size[0], held.size[1], held.stored_format);
    let of_map = |map: &MapAdvice| {
        let (before, after) = (described(&map.before), described(&map.after));
        let line = format!("{} ({}): {before} → {after}, {}", map.name, map.map, memory(map.bytes));
        let saving = (map.saved_bytes > 0).then(|| format!("saves {}", memory(map.saved_bytes as usize)));
        saving
            .into_iter()
            .chain(map.remark(advice.max_bytes.is_some()))
            .fold(line, |line, more| format!("{line}; {more}"))
    };
    advice.textures.iter().map(of_map).chain(advice.summary()).collect::<Vec<_>>().join("\n")
}
