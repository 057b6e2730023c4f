//! One step of a lesson: how the reader's guess turned out, its text, the next question, and the exercises.

use egui::{Color32, CursorIcon, Frame, RichText, Role, Sense, Shape, Ui, UiBuilder, WidgetInfo};

use crate::scene::Step;
use crate::ui::prose::Prose;
use crate::ui::widgets::theme::{GREEN, on_panel, palette, semibold};
use crate::workspace::{Guess, Status, Workspace};

pub fn show(ui: &mut Ui, prose: &mut Prose, workspace: &mut Workspace, status: &Status) {
    let lesson = &workspace.document.lesson;
    let Some(step) = lesson.current() else { return };
    if let Some(Guess { choice, .. }) = workspace.guess.filter(|guess| guess.step == lesson.step) {
        outcome(ui, prose, step, choice);
    }
    prose.show(ui, &step.text);
    let next = lesson.step + 1;
    match lesson.steps.get_index(lesson.step as usize) {
        Some((_, step)) if step.question.is_empty() => {}
        Some((_, step)) => {
            if let Some(choice) = question(ui, prose, step) {
                workspace.go_to_step(next);
                workspace.guess = Some(Guess { step: next, choice });
            }
        }
        None => exercises(ui, prose, workspace, status),
    }
}

fn heading(ui: &mut Ui, prose: &Prose, text: &str, color: Color32) {
    ui.label(RichText::new(text).font(semibold(prose.size)).color(color));
}

fn outcome(ui: &mut Ui, prose: &mut Prose, step: &Step, choice: u32) {
    let Some(right) = step.choices.get(step.answer as usize - 1) else { return };
    if choice == step.answer {
        heading(ui, prose, "✓ You were right", on_panel(ui, GREEN));
    } else {
        heading(ui, prose, "Not quite. The answer is:", palette(ui).accent);
        prose.show(ui, right);
        ui.separator();
    }
}

/// Returns the choice that was clicked, from 1.
fn question(ui: &mut Ui, prose: &mut Prose, step: &Step) -> Option<u32> {
    ui.separator();
    heading(ui, prose, "What do you expect?", palette(ui).accent);
    prose.show(ui, &step.question);
    let clicked =
        (1..).zip(&step.choices).filter(|(number, text)| ui.push_id(number, |ui| choice(ui, prose, text)).inner);
    let chosen = clicked.last().map(|(number, _)| number);
    ui.add_space(4.0);
    chosen
}

/// A button whose text may have formulas. Returns whether it was clicked.
fn choice(ui: &mut Ui, prose: &mut Prose, text: &str) -> bool {
    let background = ui.painter().add(Shape::Noop);
    let shown = ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        Frame::new().inner_margin(egui::Margin { left: 10, right: 8, top: 5, bottom: 0 }).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 0.0;
            prose.show(ui, text);
        });
    });
    let response = shown.response.on_hover_cursor(CursorIcon::PointingHand);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Answer: {text}")));
    ui.painter().set(background, Shape::rect_filled(response.rect, 5.0, ui.style().interact(&response).bg_fill));
    response.clicked()
}

/// The buttons of the exercises that follow the open lesson.
pub fn exercises(ui: &mut Ui, prose: &Prose, workspace: &mut Workspace, status: &Status) {
    let name = workspace.document.name.clone();
    for (index, exercise) in
        status.exercises().filter(|exercise| crate::opening::is_lesson_named(&name, &exercise.lesson)).enumerate()
    {
        if index == 0 {
            ui.separator();
            heading(ui, prose, "Now write it yourself", palette(ui).accent);
        }
        if ui
            .push_id(index, |ui| {
                ui.add(
                    egui::Button::new(RichText::new(format!("Exercise: {}", exercise.title)).size(prose.size)).wrap(),
                )
            })
            .inner
            .clicked()
        {
            workspace.exercise = Some(exercise.clone());
        }
        ui.add_space(4.0);
    }
}
