//! An exercise: its task, the editor, the verdict and the pictures. It takes the place of the docks.

mod editor;

use std::sync::Arc;

use egui::{Align, Button, Frame, Layout, Rect, RichText, Ui, UiBuilder, vec2};

use super::preferences::CourseProgress;
use super::prose::Prose;
use super::widgets::keyboard::scrolled;
use super::widgets::theme::{GREEN, on_panel, palette, semibold};
use crate::exercise::{Exercise, Outcome};
use crate::opening::is_lesson_named;
use crate::scene::TextFormat;
use crate::workspace::{Action, Answer, FileTask, Marked, Status, Workspace};

/// An answer is marked once the typing has paused for this long.
const PAUSE_S: f64 = 0.3;
const PICTURES: [&str; 3] = ["Yours", "The right one", "The difference"];
/// Under this width, the task goes over the pictures and not in a column of its own.
const WIDE: f32 = 1000.0;

#[derive(Default)]
pub struct Workbench {
    /// By egui's clock.
    typed_at: f64,
}

impl Workbench {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        exercise: &Arc<Exercise>,
        workspace: &mut Workspace,
        status: &Status,
        progress: &mut CourseProgress,
    ) {
        let room = ui.max_rect();
        ui.painter().rect_filled(room, 0.0, palette(ui).panel);
        let mut code = progress.answers.get(&exercise.name).unwrap_or(&exercise.start).clone();
        let (before, now) = (code.clone(), ui.input(|input| input.time));
        let marked = status.findings.marked.as_ref().filter(|marked| marked.answer.exercise == *exercise);
        let current = marked.filter(|marked| marked.answer.code == code);
        let mut part = |name: &str, rect: Rect| {
            let mut part =
                ui.new_child(UiBuilder::new().id_salt((name, &exercise.name)).max_rect(rect.shrink2(vec2(10.0, 6.0))));
            part.shrink_clip_rect(rect);
            part
        };
        let (top, body) = room.split_top_bottom_at_y(room.top() + 42.0);
        header(&mut part("header", top), exercise, &mut code, workspace, status);
        let (left, mut middle) = body.split_left_right_at_fraction(if room.width() < WIDE { 0.4 } else { 0.28 });
        scrolled(&mut part("task", left), "task", |ui| {
            let mut prose = Prose::new(TextFormat::Markdown, Prose::size_in(ui), &exercise.path, status);
            prose.show(ui, &exercise.text);
            ui.collapsing("WGSL in brief", |ui| prose.show(ui, include_str!("../../../assets/wgsl-in-brief.md")));
            prose.finish(workspace, status);
            if room.width() < WIDE {
                pictures(ui, marked, ui.available_width().min(200.0));
            }
        });
        if room.width() >= WIDE {
            let (side, right) = ((body.height() / 3.0 - 32.0).clamp(90.0, 0.25 * room.width()), body.right());
            let (rest, right) = middle.split_left_right_at_x(right - side - 30.0);
            middle = rest;
            scrolled(&mut part("pictures", right), "pictures", |ui| pictures(ui, marked, side));
        }
        let (upper, lower) = middle.split_top_bottom_at_y(middle.bottom() - (0.36 * middle.height()).min(220.0));
        let line = current.and_then(|marked| marked.verdict.as_ref().ok()?.line);
        editor::show(&mut part("editor", upper), &mut code, line);
        scrolled(&mut part("verdict", lower), "verdict", |ui| verdict(ui, marked, current.is_some()));
        if current.is_some_and(|marked| marked.verdict.as_ref().is_ok_and(|verdict| verdict.outcome == Outcome::Right))
        {
            progress.passed.insert(exercise.name.clone());
        }
        if code != before {
            self.typed_at = now;
            progress.answers.insert(exercise.name.clone(), code.clone());
        }
        if now - self.typed_at < PAUSE_S && marked.is_some() {
            ui.ctx().request_repaint_after_secs(PAUSE_S as f32);
        } else {
            workspace.wishes.answer = Some(Answer { exercise: exercise.clone(), code });
        }
    }
}

fn header(ui: &mut Ui, exercise: &Exercise, code: &mut String, workspace: &mut Workspace, status: &Status) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let lesson = status.lessons().find(|lesson| lesson.is_named(&exercise.lesson));
        let back = Button::new(if lesson.is_some() { "Back to the lesson" } else { "Close" })
            .fill(ui.visuals().selection.bg_fill);
        if ui.add(back).on_hover_text("Your answer is kept.").clicked() {
            workspace.exercise = None;
            lesson
                .filter(|_| !is_lesson_named(&workspace.document.name, &exercise.lesson))
                .into_iter()
                .for_each(|lesson| workspace.open_lesson(lesson));
        }
        if ui.button("Save as…").on_hover_text("Writes your answer as a file, to hand in.").clicked() {
            workspace
                .actions
                .push(Action::Choose(FileTask::SaveAnswer { name: exercise.name.clone(), code: code.clone() }));
        }
        let again = ui.add_enabled(*code != exercise.start, Button::new("Start again"));
        if again.on_hover_text("Ctrl+Z in the editor brings your answer back.").clicked() {
            code.clone_from(&exercise.start);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(&exercise.title).font(semibold(20.0)).strong()).truncate());
        });
    });
}

fn pictures(ui: &mut Ui, marked: Option<&Marked>, side: f32) {
    for (index, name) in PICTURES.into_iter().enumerate() {
        let is_stale = index != 1 && marked.is_some_and(|marked| !marked.has_own_picture);
        ui.weak(if is_stale && index == 0 { "Yours, when it last ran" } else { name });
        let (rect, _) = ui.allocate_exact_size(vec2(side, side), egui::Sense::hover());
        ui.painter().rect_filled(rect, 4.0, palette(ui).well);
        if let Some(texture) = marked.and_then(|marked| marked.pictures[index].as_ref()) {
            egui::Image::new(texture)
                .tint(egui::Color32::from_gray(if is_stale { 130 } else { 255 }))
                .corner_radius(4)
                .paint_at(ui, rect);
        }
    }
}

fn verdict(ui: &mut Ui, marked: Option<&Marked>, is_current: bool) {
    Frame::new().fill(palette(ui).card).corner_radius(7).inner_margin(10).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.multiply_opacity(if is_current { 1.0 } else { 0.55 });
        let verdict = match marked.map(|marked| &marked.verdict) {
            Some(Ok(verdict)) => verdict,
            Some(Err(error)) => {
                ui.label(RichText::new(error.to_string()).color(palette(ui).alarm));
                return;
            }
            None => {
                ui.label("Marking…");
                return;
            }
        };
        let color = if verdict.outcome == Outcome::Right { on_panel(ui, GREEN) } else { palette(ui).alarm };
        ui.label(RichText::new(verdict.headline()).font(semibold(15.0)).color(color));
        if let Some(hint) = &verdict.hint {
            ui.label(RichText::new(format!("Hint: {hint}")).size(14.0).color(palette(ui).accent));
        }
        if !verdict.message.is_empty() {
            ui.add(
                egui::Label::new(RichText::new(&verdict.message).size(13.5).line_height(Some(20.0))).selectable(true),
            );
        }
    });
}
