//! A scene's text and featured controls, and the steps that it goes through.

use indexmap::IndexMap;

use super::drawing::Drawing;
use super::setting::choice;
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
        /// How its texts are written.
        format: TextFormat = TextFormat::Plain => "Format";
        /// What the scene shows and what to look for; with `markdown`, it is shown above the first step only.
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
        /// What is drawn beside the picture, for the pixel that is pointed at.
        drawing: Drawing = Drawing::None => "Drawing";
        /// A question that is asked at the end of the step before, and that this step answers.
        question: String = String::new() => "Question";
        /// The answers to choose from.
        choices: Vec<String> = Vec::new() => "Choices";
        /// The right choice, counted from 1.
        answer: u32 = 1 => "Answer", limits(1.0, 1000.0);
    }
}

choice! {
    TextFormat = Plain {
        /// As it is typed, with an empty line between paragraphs.
        Plain,
        /// Markdown, with formulas, pictures and code.
        Markdown,
    }
}

impl Lesson {
    pub fn current(&self) -> Option<&Step> {
        self.steps.values().take(self.step as usize).next_back()
    }

    /// Every text, with its key.
    pub fn texts(&self) -> impl Iterator<Item = (String, &str)> {
        let of_steps = self.steps.iter().flat_map(|(name, step)| {
            let choices = step.choices.iter().map(|choice| ("choices", choice));
            let texts = [("text", &step.text), ("question", &step.question)].into_iter().chain(choices);
            texts.map(move |(key, text)| (format!("lesson.steps.{name}.{key}"), &**text))
        });
        [("lesson.text".into(), &*self.text)].into_iter().chain(of_steps)
    }

    /// The first step whose question cannot be asked, and why.
    pub(super) fn faulty_question(&self) -> Option<(&str, &'static str)> {
        self.steps.iter().enumerate().find_map(|(index, (name, step))| {
            let cause = match step.choices.len() {
                0 if step.question.is_empty() => return None,
                _ if step.question.is_empty() => "it has `choices` but no `question`",
                _ if index == 0 => "the first step cannot have a question, since that is asked in the step before",
                0 | 1 => "its `question` needs two `choices` or more",
                count if step.answer as usize > count => "its `answer` is not the number of one of its `choices`",
                _ => return None,
            };
            Some((&**name, cause))
        })
    }

    pub fn has_text(&self) -> bool {
        !self.text.is_empty() || !self.steps.is_empty()
    }
}
