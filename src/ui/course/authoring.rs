//! The panel in which a lesson is built, step by step.

use egui::{Button, RichText, TextEdit, Ui};

use super::drawing::chooser;
use crate::scene::Step;
use crate::ui::widgets::controls::elided;
use crate::ui::widgets::theme::subheading;
use crate::workspace::{Action, FileTask, Panel, Workspace};

const PURPOSE: &str = "Set the scene up, say what it shows, and add it as a step. Each step holds what has changed since the one before. Undo takes a step back.";

/// The step that is being written.
#[derive(Default)]
pub struct Authoring {
    text: String,
    question: String,
    /// One a line.
    choices: String,
    /// From 0.
    answer: usize,
}

fn field(ui: &mut Ui, name: &str, edit: TextEdit) {
    ui.label(name);
    ui.add(edit.desired_width(ui.available_width() - 10.0)).accessible_name(name);
}

impl Authoring {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        ui.label(RichText::new(PURPOSE).small().weak());
        field(ui, "Title of the lesson", TextEdit::singleline(&mut workspace.document.lesson.title));
        let lesson = &workspace.document.lesson;
        for (number, step) in (1..).zip(lesson.steps.values()) {
            ui.weak(elided(ui, &format!("{number}. {}", step.text.replace('\n', " ")), ui.available_width()));
        }
        let (number, has_text) = (lesson.steps.len() + 1, lesson.has_text());
        ui.add_space(6.0);
        ui.label(subheading(format!("Step {number}")));
        field(ui, "Text of the step", TextEdit::multiline(&mut self.text).desired_rows(4));
        ui.horizontal(|ui| {
            let before = workspace.drawing;
            ui.label("Drawing");
            chooser(ui, &mut workspace.drawing);
            if workspace.drawing != before {
                workspace.reveal(Panel::Drawing);
            }
        });
        let is_asking = number > 1 && self.question_fields(ui);
        let lack = match () {
            () if self.text.trim().is_empty() => Some("Write the step's text first."),
            () => (is_asking && self.choices().len() < 2).then_some("A question needs two choices or more."),
        };
        if ui
            .add_enabled(lack.is_none(), Button::new("Add this as a step"))
            .on_disabled_hover_text(lack.unwrap_or_default())
            .clicked()
        {
            self.add(workspace, is_asking);
        }
        ui.separator();
        ui.add_enabled_ui(has_text, |ui| ui.horizontal_wrapped(|ui| whole_lesson(ui, workspace)));
    }

    fn choices(&self) -> Vec<String> {
        self.choices.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect()
    }

    /// Returns whether there is a question.
    fn question_fields(&mut self, ui: &mut Ui) -> bool {
        field(ui, "Question to ask before it, if any", TextEdit::singleline(&mut self.question));
        let is_asking = !self.question.trim().is_empty();
        if is_asking {
            field(ui, "Choices, one a line", TextEdit::multiline(&mut self.choices).desired_rows(3));
            let count = self.choices().len();
            self.answer = self.answer.min(count.saturating_sub(1));
            ui.horizontal_wrapped(|ui| {
                ui.label("The right one");
                (0..count).for_each(|index| _ = ui.radio_value(&mut self.answer, index, (index + 1).to_string()));
            });
        }
        is_asking
    }

    fn add(&mut self, workspace: &mut Workspace, is_asking: bool) {
        let mut step = Step { text: self.text.trim().into(), drawing: workspace.drawing, ..Step::default() };
        if is_asking {
            (step.question, step.choices, step.answer) =
                (self.question.trim().into(), self.choices(), self.answer as u32 + 1);
        }
        let added = workspace.document.add_step(step);
        if workspace.report(added).is_some() {
            *self = Self::default();
            workspace.reveal(Panel::Lesson);
        }
    }
}

fn whole_lesson(ui: &mut Ui, workspace: &mut Workspace) {
    if ui.button("Save the lesson…").on_hover_text("Goes back to the first step, where it will open.").clicked() {
        workspace.go_to_step(1);
        workspace.actions.push(Action::Choose(FileTask::Save { then_close: false }));
    }
    if ui
        .button("Start a new lesson")
        .on_hover_text("Keeps the scene as it is now, with no text and no steps.")
        .clicked()
    {
        workspace.document.clear_lesson();
    }
}
