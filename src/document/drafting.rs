//! Building a lesson in the window, one step at a time.

use super::single::Document;
use crate::error::Result;
use crate::scene::{Lesson, SceneFile, Step};

impl Document {
    /// The file that the lesson's steps start from: the newest draft that has these steps, or else the saved file.
    pub(super) fn as_authored(&self) -> SceneFile {
        let draft = self.drafts.iter().rfind(|draft| has_same_steps(&draft.lesson, &self.lesson));
        let mut authored = draft.unwrap_or(&self.saved).clone();
        authored.lesson.title.clone_from(&self.lesson.title);
        authored
    }

    /// Whether steps have been added since it was saved.
    pub(super) fn has_new_steps(&self) -> bool {
        !self.drafts.is_empty() && !self.lesson.steps.is_empty() && !has_same_steps(&self.saved.lesson, &self.lesson)
    }

    /// Adds the scene as it is now to the end of its lesson.
    pub fn add_step(&mut self, step: Step) -> Result<()> {
        let draft = self.contents.added_as_step(&self.as_authored(), step)?;
        self.drafts.push(draft.clone());
        self.replace(draft);
        Ok(())
    }

    pub fn clear_lesson(&mut self) {
        self.replace(SceneFile { lesson: Lesson::default(), ..self.contents.clone() });
    }
}

fn has_same_steps(one: &Lesson, other: &Lesson) -> bool {
    one.steps
        .iter()
        .map(|(name, step)| (name, &step.text))
        .eq(other.steps.iter().map(|(name, step)| (name, &step.text)))
}
