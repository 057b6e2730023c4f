//! `texelscope [INPUT]`

use std::path::PathBuf;

use super::options::Drawing;
use crate::app::{self, Launch, OwnLessons, Recent};
use crate::disk;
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
    /// Add the scene files in this folder to the gallery of lessons; may be repeated
    #[arg(long, value_name = "FOLDER")]
    lessons: Vec<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let has_left_console = app::leave_own_console();
    open(arguments).inspect_err(|error| app::show_fatal_error(error, has_left_console))
}

fn open(Arguments { input, more, lessons, drawing }: &Arguments) -> Result<()> {
    let decoded = DecodedAssets::with_disk_cache();
    let opened = drawing.reading.open(input, &decoded, picture_aspect(drawing.size), &[])?;
    let dropped = if more.is_empty() { Vec::new() } else { [std::slice::from_ref(input), more].concat() };
    let recent = Recent::stored_in(cache_folder());
    lessons.iter().try_for_each(|folder| disk::metadata(folder).map(drop))?;
    let lessons = OwnLessons::new(cache_folder(), lessons);
    app::run(Launch {
        opened,
        input: input.into(),
        dropped,
        recent,
        lessons,
        decoded,
        size: drawing.size,
        gpu: drawing.gpu()?,
    })
}
