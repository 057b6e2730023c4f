//! A scene's text and featured controls, and the steps that it goes through.

use indexmap::IndexMap;

use super::table::table;

table! {
    /// `[lesson]`
    Lesson {
        /// The heading above the text.
        title: String = String::new() => "Title";
        /// The heading that the lesson is listed under.
        chapter: String = String::new() => "Chapter";
        /// Marks the lesson as further reading, which is listed apart and which the core path skips.
        further: bool = false => "Further reading";
        /// What the scene shows and what to look for.
        text: String = String::new() => "Text";
        /// The dotted keys whose controls the panel shows with the text.
        controls: Vec<String> = Vec::new() => "Controls";
        /// Writes each object's name beside it in the window.
        labels: bool = false => "Labels";
        /// The step whose text is shown, counted from 1; a file that does not state it opens with the first step's settings.
        step: u32 = 1 => "Step", limits(1.0, 1000.0);
    }
    tables {
        steps: IndexMap<String, Step>,
    }
}

table! {
    /// `[lesson.steps.NAME]`
    Step {
        /// A sentence or two about what this step shows.
        text: String = String::new() => "Text";
        /// The `KEY=VALUE` settings that it makes, on top of those of the steps before it.
        set: Vec<String> = Vec::new() => "Settings";
    }
}

impl Lesson {
    pub fn has_text(&self) -> bool {
        !self.text.is_empty() || !self.steps.is_empty()
    }
}
