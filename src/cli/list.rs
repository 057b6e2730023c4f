//! `texelscope list`

use super::options::print;
use crate::error::Result;
use crate::gpu::list_adapters;
use crate::library::lessons;

#[derive(clap::Args)]
pub struct Arguments {
    /// Name the graphics adapters instead, in the order that they are tried
    #[arg(long)]
    adapters: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.adapters {
        return print(&list_adapters()?.join("\n"));
    }
    let width = lessons()?.iter().map(|lesson| lesson.name.len()).max().unwrap_or(0);
    lessons()?.iter().try_for_each(|lesson| {
        let about = &lesson.scene.lesson;
        print(&format!("{:width$}  {}: {}", lesson.name, about.chapter, about.title))
    })
}
