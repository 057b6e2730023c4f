//! A lesson as slides: one for each paragraph of its text, and then one for each step. In a column, the text
//! shares the first step's slide.

use super::path;
use crate::scene::{Lesson, TextFormat};
use crate::ui::prose::paragraphs_of;
use crate::workspace::{Status, Workspace};

#[derive(Default)]
pub struct Slides {
    /// The paragraph that is shown while the lesson is at its first step. One past the last is that step's own text.
    paragraph: usize,
}

/// Formulas and questions do not fit in a caption, so a lesson that can have them gets a column beside the picture.
pub fn is_in_column(lesson: &Lesson) -> bool {
    lesson.has_text()
        && (lesson.format == TextFormat::Markdown || lesson.steps.values().any(|step| !step.question.is_empty()))
}

/// The count of the lesson's paragraphs, and of all its slides.
fn counts(workspace: &Workspace) -> (usize, usize) {
    let lesson = &workspace.document.lesson;
    let paragraphs =
        if is_in_column(lesson) { usize::from(lesson.steps.is_empty()) } else { paragraphs_of(&lesson.text).count() };
    (paragraphs, paragraphs + lesson.steps.len())
}

impl Slides {
    /// The index of the slide that is shown, and the count of slides.
    pub fn place(&self, workspace: &Workspace) -> (usize, usize) {
        let ((paragraphs, count), step) = (counts(workspace), workspace.document.lesson.step as usize);
        let index = if step > 1 { paragraphs + step - 1 } else { self.paragraph.min(paragraphs) };
        (index.min(count.saturating_sub(1)), count)
    }

    pub fn caption<'a>(&self, workspace: &'a Workspace) -> &'a str {
        let lesson = &workspace.document.lesson;
        if is_in_column(lesson) {
            return "";
        }
        let mut all = paragraphs_of(&lesson.text).chain(lesson.steps.values().map(|step| step.text.trim()));
        all.nth(self.place(workspace).0).unwrap_or_default()
    }

    /// Goes one slide on or back. At either end it opens the neighbouring lesson.
    pub fn turn(&mut self, workspace: &mut Workspace, status: &Status, is_forward: bool) {
        let (index, count) = self.place(workspace);
        let wanted = if is_forward { Some(index + 1) } else { index.checked_sub(1) };
        if let Some(index) = wanted.filter(|index| *index < count) {
            return self.go_to(workspace, index);
        }
        if let Some(lesson) = path::neighbours(workspace, status)[usize::from(is_forward)] {
            workspace.open_lesson(lesson);
            self.go_to(workspace, if is_forward { 0 } else { counts(workspace).1.saturating_sub(1) });
        }
    }

    fn go_to(&mut self, workspace: &mut Workspace, index: usize) {
        let step = index.saturating_sub(counts(workspace).0) as u32 + 1;
        self.paragraph = index;
        if step != workspace.document.lesson.step {
            workspace.go_to_step(step);
        }
    }
}
