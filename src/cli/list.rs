//! `texelscope list`

use std::path::PathBuf;

use super::terminal::{on_one_line, print};
use crate::error::{Error, Result};
use crate::exercise::exercises;
use crate::explain::{Link, faults_in_lesson, faults_in_text};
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
    let mut errors: Vec<String> = folders.iter().flat_map(|folder| &folder.errors).map(Error::to_string).collect();
    errors.extend(faults_in_texts(&folders)?);
    if errors.is_empty() { Ok(()) } else { Err(Error::new("--lessons", errors.join("\n"))) }
}

/// The broken formulas, links and pictures of the user's lessons and exercises.
fn faults_in_texts(folders: &[LessonFolder]) -> Result<Vec<String>> {
    let own_lessons = || folders.iter().flat_map(|folder| &folder.lessons);
    let own_exercises = || folders.iter().flat_map(|folder| &folder.exercises);
    let (lessons, exercises) = (lessons()?, exercises()?);
    let has = |link: Link| match link {
        Link::Lesson(name) => own_lessons().chain(lessons).any(|lesson| lesson.is_named(name)),
        Link::Exercise(name) => own_exercises().chain(exercises).any(|exercise| exercise.name == name),
        Link::Web(_) | Link::Drawing(_) | Link::Other => false,
    };
    let mut faults = Vec::new();
    for lesson in own_lessons() {
        let found = faults_in_lesson(&lesson.contents.lesson, lesson.name.as_ref(), &has);
        faults.extend(found.iter().map(|fault| format!("{}: {fault}", lesson.name)));
    }
    for exercise in own_exercises() {
        let mut found = faults_in_text(&exercise.text, &exercise.path, &has);
        let is_lost = !exercise.lesson.is_empty() && !has(Link::Lesson(&exercise.lesson));
        found.extend(is_lost.then(|| format!("there is no lesson named {}", exercise.lesson)));
        faults.extend(found.iter().map(|fault| format!("{}: {fault}", exercise.path.display())));
    }
    Ok(faults)
}
