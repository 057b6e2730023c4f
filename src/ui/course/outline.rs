//! The Course panel: the user's lessons, the core path and further reading, with progress and a search.

use egui::{Align2, FontId, ProgressBar, Rect, RichText, Ui, pos2, vec2};

use super::{path, thumbnail};
use crate::exercise::Exercise;
use crate::files;
use crate::opening::{Lesson, lessons};
use crate::ui::commands::Command;
use crate::ui::preferences::CourseProgress;
use crate::ui::widgets::keyboard::scrolled;
use crate::ui::widgets::list::{self, SearchField, paint_line};
use crate::ui::widgets::theme::{GREEN, on_panel, palette};
use crate::workspace::{Action, FileTask, Panel, Status, Workspace};

const THUMBNAIL: egui::Vec2 = vec2(64.0, 40.0);

#[derive(Default)]
pub struct Outline {
    pub search: SearchField,
    /// The pass in which the panel was last shown.
    shown_in: Option<u64>,
}

impl Outline {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, progress: &CourseProgress) {
        let pass = ui.ctx().cumulative_pass_nr();
        if self.shown_in.replace(pass).is_none_or(|last| last + 1 < pass) {
            workspace.actions.push(Action::ReadLessons);
        }
        let is_entered = self.search.show(ui, "Find a lesson", Command::FindLesson.keys(ui.ctx()));
        // A newly added folder is listed first, so a new id resets the scroll position.
        let chosen = scrolled(ui, (status.lesson_folders.len(), self.search.is_empty()), |ui| {
            folders(ui, workspace, status);
            for error in status.lesson_folders.iter().flat_map(|folder| &folder.errors) {
                ui.label(RichText::new(error.to_string()).color(palette(ui).alarm));
            }
            let own = status.lesson_folders.iter().flat_map(|folder| &folder.lessons);
            let further = lessons().unwrap_or_default().iter().filter(|lesson| lesson.contents.lesson.further);
            let parts: [(&str, Vec<&Lesson>); 3] = [
                ("Your lessons", own.collect()),
                ("Core path", path::core().collect()),
                ("Further reading", further.collect()),
            ];
            if !parts.iter().flat_map(|(_, lessons)| lessons).any(|lesson| self.finds(lesson)) {
                ui.weak("No lesson has all of these words.");
            }
            let mut chosen = None;
            for (index, (title, lessons)) in parts.iter().enumerate() {
                if index + 1 == parts.len() {
                    self.exercises(ui, workspace, status, progress);
                }
                chosen = self.part(ui, (title, lessons), workspace, progress).or(chosen);
            }
            chosen
        });
        let by_title = || status.lessons().find(|lesson| self.search.matches(&lesson.title()));
        let entered = (is_entered && !self.search.is_empty())
            .then(|| by_title().or(status.lessons().find(|lesson| self.finds(lesson))));
        if let Some(lesson) = chosen.or(entered.flatten()) {
            workspace.open_lesson(lesson);
            workspace.reveal(Panel::Lesson);
        }
    }

    fn finds(&self, lesson: &Lesson) -> bool {
        let words = &lesson.contents.lesson;
        let steps = words.steps.values().map(|step| &*step.text);
        let text = || {
            [&*lesson.name, &words.title, &words.chapter, &words.text]
                .into_iter()
                .chain(steps)
                .collect::<Vec<_>>()
                .join(" ")
        };
        self.search.is_empty() || self.search.matches(&text())
    }

    fn exercises(&self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, progress: &CourseProgress) {
        let is_passed = |exercise: &Exercise| progress.passed.contains(&exercise.name);
        let is_found =
            |exercise: &Exercise| self.search.matches(&format!("exercise {} {}", exercise.name, exercise.title));
        for (index, exercise) in status.exercises().filter(|exercise| is_found(exercise)).enumerate() {
            if index == 0 {
                part_heading(
                    ui,
                    "Exercises",
                    status.exercises().filter(|exercise| is_passed(exercise)).count(),
                    status.exercises().count(),
                );
            }
            let response =
                ui.push_id(index, |ui| list::row(ui, 20.0, &format!("Exercise: {}", exercise.title), false)).inner;
            let (left, width) = (response.rect.left_center() + vec2(4.0, 0.0), response.rect.width() - 30.0);
            paint_line(ui, left, width, &exercise.title, (FontId::proportional(13.0), palette(ui).strong));
            if is_passed(exercise) {
                tick(ui, &response);
            }
            if response.clicked() {
                workspace.exercise = Some(exercise.clone());
            }
        }
    }

    /// Returns the lesson that was clicked.
    fn part<'a>(
        &self,
        ui: &mut Ui,
        (title, all): (&str, &[&'a Lesson]),
        workspace: &Workspace,
        progress: &CourseProgress,
    ) -> Option<&'a Lesson> {
        let found: Vec<&Lesson> = all.iter().copied().filter(|lesson| self.finds(lesson)).collect();
        found.first()?;
        let is_finished = |lesson: &Lesson| progress.finished.contains(&lesson.name);
        part_heading(ui, title, all.iter().filter(|lesson| is_finished(lesson)).count(), all.len());
        let mut chosen = None;
        for chapter in found.chunk_by(|a, b| a.chapter() == b.chapter()) {
            ui.add_space(3.0);
            ui.label(RichText::new(chapter[0].chapter()).color(palette(ui).accent));
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                let is_clicked =
                    |lesson: &&&Lesson| row(ui, lesson, workspace.is_at_lesson(lesson), is_finished(lesson));
                chosen = chapter.iter().filter(is_clicked).last().copied().or(chosen);
            });
        }
        chosen
    }
}

fn part_heading(ui: &mut Ui, title: &str, done: usize, count: usize) {
    ui.add_space(8.0);
    ui.horizontal(|ui| {
        ui.label(RichText::new(title).heading().strong());
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.weak(format!("{done} of {count} done"))
        });
    });
    let bar = ProgressBar::new(done as f32 / count as f32).desired_height(4.0).fill(palette(ui).accent);
    ui.add(bar).accessible_name(format!("Progress in {title}"));
}

fn tick(ui: &Ui, row: &egui::Response) {
    let (at, font) = (row.rect.right_center() - vec2(8.0, 0.0), FontId::proportional(15.0));
    ui.painter().text(at, Align2::RIGHT_CENTER, "✓", font, on_panel(ui, GREEN));
    ui.ctx().accesskit_node_builder(row.id, |node| node.set_description("Done"));
}

/// Returns whether the row was clicked.
fn row(ui: &mut Ui, lesson: &Lesson, is_open: bool, is_finished: bool) -> bool {
    let title = lesson.title();
    let response = list::row(ui, THUMBNAIL.y + 6.0, &title, is_open);
    let rect = response.rect;
    thumbnail::paint(ui, lesson, Rect::from_min_size(rect.min + vec2(3.0, 3.0), THUMBNAIL));
    let (left, colors) = (rect.left() + THUMBNAIL.x + 13.0, palette(ui));
    let width = rect.right() - left - 24.0;
    paint_line(ui, pos2(left, rect.top() + 15.0), width, &title, (FontId::proportional(13.0), colors.strong));
    let steps = lesson.contents.lesson.steps.len();
    let mut facts = vec![if steps > 1 { format!("{steps} steps") } else { "1 step".into() }];
    facts.extend(lesson.contents.lesson.further.then(|| "further reading".into()));
    paint_line(
        ui,
        pos2(left, rect.top() + 32.0),
        width,
        &facts.join("  ·  "),
        (FontId::proportional(11.0), colors.faint),
    );
    if is_finished {
        tick(ui, &response);
    }
    response.on_hover_text(&lesson.name).clicked()
}

fn folders(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    ui.horizontal_wrapped(|ui| {
        let help = "Its scene files are listed here from now on, above the built-in lessons.";
        if ui.button("Add a folder of lessons…").on_hover_text(help).clicked() {
            workspace.actions.push(Action::Choose(FileTask::AddLessons));
        }
        for folder in status.lesson_folders {
            let help = format!("Takes {} out of the course. Its files stay.", folder.path.display());
            if ui.button(format!("Remove “{}”", files::file_name(&folder.path))).on_hover_text(help).clicked() {
                workspace.actions.push(Action::RemoveLessons(folder.path.clone()));
            }
        }
    });
}
