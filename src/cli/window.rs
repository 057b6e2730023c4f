//! `texelscope [INPUT]`

use std::path::{Path, PathBuf};

use super::options::Drawing;
use crate::app::{self, Launch, Recent};
use crate::error::Result;
use crate::library::{DecodedAssets, OPENING_LESSON, cache_folder};
use crate::ui::picture_aspect;

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    #[arg(default_value = OPENING_LESSON)]
    input: PathBuf,
    /// Further files, which go with the first as if all were dropped on the window
    more: Vec<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(Arguments { input, more, drawing }: &Arguments) -> Result<()> {
    let has_left_console = app::leave_own_console();
    open(input, more, drawing).inspect_err(|error| app::show_fatal_error(error, has_left_console))
}

fn open(input: &Path, more: &[PathBuf], drawing: &Drawing) -> Result<()> {
    let decoded = DecodedAssets::with_disk_cache();
    let opened = drawing.reading.open(input, &decoded, picture_aspect(drawing.size), &[])?;
    let dropped = if more.is_empty() { Vec::new() } else { [&[input.into()], more].concat() };
    let recent = Recent::stored_in(cache_folder());
    app::run(Launch { opened, input: input.into(), dropped, recent, decoded, size: drawing.size, gpu: drawing.gpu()? })
}
