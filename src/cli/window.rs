//! `texelscope [INPUT]`

use std::path::{Path, PathBuf};

use super::options::Drawing;
use crate::app::{self, Launch};
use crate::error::Result;
use crate::library::{DecodedAssets, OPENING_LESSON};

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    #[arg(default_value = OPENING_LESSON)]
    input: PathBuf,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(Arguments { input, drawing }: &Arguments) -> Result<()> {
    let has_left_console = app::leave_own_console();
    open(input, drawing).inspect_err(|error| app::show_fatal_error(error, has_left_console))
}

fn open(input: &Path, drawing: &Drawing) -> Result<()> {
    let decoded = DecodedAssets::with_disk_cache();
    let scene = drawing.scene(input, &decoded, &[])?;
    app::run(Launch { scene, input: input.into(), decoded, size: drawing.size, gpu: drawing.gpu()? })
}
