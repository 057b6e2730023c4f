//! `texelscope [INPUT]`

use std::path::PathBuf;

use super::options::{Drawing, Input};
use crate::app::{self, Launch, OwnLessons, Recent, Remembered};
use crate::document::Recovery;
use crate::error::Result;
use crate::files;
use crate::library::DecodedAssets;
use crate::opening::{OPENING_LESSON, Opening};
use crate::platform::cache_folder;
use crate::ui::picture_aspect;

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment [default: courtyard]
    input: Option<PathBuf>,
    /// Further files, which go with the first as if all were dropped on the window
    more: Vec<PathBuf>,
    /// Add the scene files in this folder to the course; may be repeated
    #[arg(long, value_name = "FOLDER")]
    lessons: Vec<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let has_left_console = crate::platform::leave_own_console();
    open(arguments).inspect_err(|error| crate::platform::show_fatal_error(error, has_left_console))
}

fn open(Arguments { input, more, lessons, drawing }: &Arguments) -> Result<()> {
    let is_named = input.is_some();
    let input = input.as_deref().unwrap_or(OPENING_LESSON.as_ref());
    let decoded = DecodedAssets::with_disk_cache();
    let Input { settings, step, taken_for } = &drawing.reading;
    // The first file is read again with the others, unless that would undo `--step` or `--as`.
    let is_read_again = !more.is_empty() && files::exists(input) && step.is_none() && taken_for.is_none();
    let dropped = is_read_again.then(|| input.into()).into_iter().chain(more.iter().cloned()).collect();
    // With more files, `--set` is applied later, since it may name an object that only they add.
    let first = Input {
        settings: if more.is_empty() { settings.clone() } else { Vec::new() },
        step: *step,
        taken_for: *taken_for,
    };
    let opened =
        first.open(input, &decoded, Opening { aspect: picture_aspect(drawing.size), ..Opening::default() }, &[])?;
    let recent = Recent::stored_in(cache_folder());
    lessons.iter().try_for_each(|folder| files::metadata(folder).map(drop))?;
    let lessons = OwnLessons::new(cache_folder(), lessons);
    app::run(Launch {
        opened,
        input: input.into(),
        dropped,
        settings: settings.clone(),
        recent,
        recovery: Recovery::stored_in(cache_folder()),
        remembered: Remembered::stored_in(cache_folder()),
        is_named,
        lessons,
        decoded,
        size: drawing.size,
        gpu: drawing.gpu()?,
    })
}
