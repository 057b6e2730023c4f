//! `texelscope [INPUT]`

use std::path::PathBuf;

use super::options::Drawing;
use crate::app::{self, Launch};
use crate::error::Result;
use crate::library::{OPENING_LESSON, Sources};

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    #[arg(default_value = OPENING_LESSON)]
    input: PathBuf,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(Arguments { input, drawing }: &Arguments) -> Result<()> {
    let sources = Sources::with_disk_cache();
    let scene = drawing.scene(input, &sources, &[])?;
    app::run(Launch { scene, input: input.clone(), sources, size: drawing.size, gpu: drawing.gpu()? })
}
