//! `texelscope pack`

use std::path::PathBuf;

use super::options::{Input, print_notes};
use super::terminal::{print, warn};
use crate::bundle::save_with_files;
use crate::error::Result;
use crate::library::DecodedAssets;

const EXAMPLES: &str = "Examples:
  texelscope pack exercise.toml --output exercise.zip
  texelscope pack model.fbx --output handout";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A scene file, or anything else that opens
    input: PathBuf,
    /// A .zip file, or a folder that is new or empty
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    #[command(flatten)]
    reading: Input,
}

pub fn run(Arguments { input, output, reading }: &Arguments) -> Result<()> {
    let decoded = DecodedAssets::default();
    let opened = reading.open(input, &decoded, 1.0, &[])?;
    print_notes(&opened.guesses);
    let bundled = save_with_files(&opened.thing, input, output, &decoded)?;
    bundled.warnings.iter().for_each(warn);
    print(&format!("{}: the scene and {} files", output.display(), bundled.files))
}
