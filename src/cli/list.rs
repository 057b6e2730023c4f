//! `texelscope list`

use std::path::PathBuf;

use super::terminal::{on_one_line, print};
use crate::error::{Error, Result};
use crate::gpu::list_adapters;
use crate::opening::{LessonFolder, lessons};

#[derive(clap::Args)]
pub struct Arguments {
    /// Name the graphics adapters instead, in the order that they are tried
    #[arg(long)]
    adapters: bool,
    /// List the scene files in this folder too; may be repeated
    #[arg(long, value_name = "FOLDER", conflicts_with = "adapters")]
    lessons: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.adapters {
        return print(&list_adapters()?.join("\n"));
    }
    let folders: Vec<LessonFolder> = arguments.lessons.iter().map(|folder| LessonFolder::read(folder)).collect();
    let all = || Ok::<_, Error>(folders.iter().flat_map(|folder| &folder.lessons).chain(lessons()?));
    let width = all()?.map(|lesson| lesson.name.chars().count()).max().unwrap_or(0);
    let lines = all()?.map(|lesson| format!("{:width$}  {}: {}", lesson.name, lesson.chapter(), lesson.title()));
    print(&lines.map(|line| on_one_line(&line)).collect::<Vec<_>>().join("\n"))?;
    let errors: Vec<String> = folders.iter().flat_map(|folder| &folder.errors).map(Error::to_string).collect();
    if errors.is_empty() { Ok(()) } else { Err(Error::new("--lessons", errors.join("\n"))) }
}
