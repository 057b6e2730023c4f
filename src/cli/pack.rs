//! `texelscope pack`

use std::path::PathBuf;

use super::options::{Input, print_notes};
use super::progress::with_progress;
use super::terminal::{note, print, warn};
use crate::bundle::save_with_files;
use crate::error::{Error, Result};
use crate::files;
use crate::library::DecodedAssets;
use crate::measure::memory;
use crate::opening::Opening;
use crate::shipping::export_scene;

const EXAMPLES: &str = "Examples:
  texelscope pack exercise.toml --output exercise.zip
  texelscope pack model.fbx --output handout
  texelscope pack model.fbx --output model.glb";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A scene file, or anything else that opens
    input: PathBuf,
    /// A .glb file, a .zip file, or a folder that is new or empty
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    #[command(flatten)]
    reading: Input,
}

pub fn run(Arguments { input, output, reading }: &Arguments) -> Result<()> {
    let decoded = DecodedAssets::default();
    let opened = reading.open(input, &decoded, Opening::default(), &[])?;
    print_notes(&opened.guesses);
    if files::extension(output) == "glb" {
        let shipped = with_progress(|progress| export_scene(&opened.thing, input, output, &decoded, progress));
        let shipped = shipped.unwrap_or_else(|| Err(Error::internal(output.display(), "the export failed")))?;
        shipped.notes.iter().for_each(note);
        shipped.warnings.iter().for_each(warn);
        return print(&format!("{}: {}", output.display(), memory(shipped.bytes.len())));
    }
    let bundled = save_with_files(&opened.thing, input, output, &decoded)?;
    bundled.warnings.iter().for_each(warn);
    print(&format!("{}: the scene and {} files", output.display(), bundled.files))
}
