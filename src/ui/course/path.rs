//! The order in which lessons are taken.

use crate::opening::{Lesson, OPENING_LESSON, lessons};
use crate::ui::preferences::CourseProgress;
use crate::workspace::{Status, Workspace};

/// The built-in lessons that are not further reading.
pub fn core() -> impl Iterator<Item = &'static Lesson> + Clone {
    lessons().unwrap_or_default().iter().filter(|lesson| !lesson.contents.lesson.further)
}

/// The lessons before and after the open one. From the core path they skip further reading.
pub fn neighbours<'a>(workspace: &Workspace, status: &Status<'a>) -> [Option<&'a Lesson>; 2] {
    // The opening scene looks better than the first lesson, and leads to it.
    if workspace.document.name.as_os_str() == OPENING_LESSON {
        return [None, core().next()];
    }
    let is_further = workspace.document.lesson.further;
    let is_on_path =
        |lesson: &&Lesson| lesson.name != OPENING_LESSON && (is_further || !lesson.contents.lesson.further);
    let path: Vec<&Lesson> = status.lessons().filter(is_on_path).collect();
    let Some(index) = path.iter().position(|lesson| workspace.is_at_lesson(lesson)) else { return [None; 2] };
    [path[..index].last().copied(), path.get(index + 1).copied()]
}

/// Counts the open lesson as finished if it is at its last step. Call it while the lesson's text is in view.
pub fn note_progress(progress: &mut CourseProgress, workspace: &Workspace, status: &Status) {
    let lesson = &workspace.document.lesson;
    let listed = status.lessons().find(|lesson| workspace.is_at_lesson(lesson));
    progress
        .finished
        .extend(listed.filter(|_| lesson.step as usize >= lesson.steps.len()).map(|lesson| lesson.name.clone()));
}
