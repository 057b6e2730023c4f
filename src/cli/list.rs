//! `texelscope list`

use super::options::print;
use crate::error::Result;
use crate::library::lessons;

pub fn run() -> Result<()> {
    let width = lessons()?.iter().map(|lesson| lesson.name.len()).max().unwrap_or(0);
    lessons()?.iter().try_for_each(|lesson| {
        let about = &lesson.scene.lesson;
        print(&format!("{:width$}  {}: {}", lesson.name, about.chapter, about.title))
    })
}
