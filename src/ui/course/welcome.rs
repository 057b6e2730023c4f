//! The Welcome panel: three ways to begin, and the recent files.

use egui::{FontId, Rect, RichText, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::{path, thumbnail};
use crate::files;
use crate::opening::{Lesson, lessons};
use crate::ui::commands::Command;
use crate::ui::preferences::CourseProgress;
use crate::ui::widgets::theme::{palette, semibold, subheading};
use crate::workspace::{Action, FileTask, Request, Status, Workspace};

const THUMBNAIL: egui::Vec2 = vec2(96.0, 60.0);
/// The lesson whose techniques are charted, and the samples of its reference, which are few so that the wait is short.
const COSTS_LESSON: &str = "parallax";
const COSTS_SAMPLES: u32 = 8;

fn named(name: &str) -> Option<&'static Lesson> {
    lessons().unwrap_or_default().iter().find(|lesson| lesson.name == name)
}

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, progress: &CourseProgress) {
    // In a low window the three ways come first.
    if ui.clip_rect().height() > 380.0 {
        ui.add_space(8.0);
        ui.label(RichText::new("See how textures work").font(semibold(22.0)).strong());
        let text = "Every technique of texture mapping, live, with each pixel explained and its cost measured.";
        ui.label(RichText::new(text).size(14.0).line_height(Some(20.0)));
        ui.add_space(10.0);
    }

    let next = path::core().find(|lesson| !progress.finished.contains(&lesson.name)).or(path::core().next());
    let (title, text) = match next.filter(|_| path::core().any(|lesson| progress.finished.contains(&lesson.name))) {
        Some(next) => ("Continue the course", format!("Next is “{}”.", next.title())),
        None => ("Take the course", format!("{} short lessons, from texels to shadow maps.", path::core().count())),
    };
    if way_on(ui, next, title, &text) {
        next.into_iter().for_each(|lesson| workspace.open_lesson(lesson));
    }
    if way_on(ui, named("atlas"), "Open your model", "glTF, FBX, OBJ and more. See its parts and its textures.") {
        Command::Open.run(workspace);
    }
    let costs = named(COSTS_LESSON);
    let is_asked =
        way_on(ui, costs, "See what techniques cost", "Normal, parallax and relief mapping: time against error.");
    if let Some(mut lesson) = costs.filter(|_| is_asked).cloned() {
        lesson.contents.scene.output.samples = COSTS_SAMPLES;
        workspace.open_lesson(&lesson);
        workspace.requests.push(Request::ChartTechniques);
    }

    if !status.recent.is_empty() {
        ui.add_space(10.0);
        ui.label(subheading("Recent files"));
    }
    for path in status.recent.iter().take(5) {
        if ui.link(files::file_name(path)).on_hover_text(path.display().to_string()).clicked() {
            workspace.actions.push(Action::Run(FileTask::Open { folder: false }, path.clone()));
        }
    }
    ui.add_space(10.0);
    ui.weak("F1 shows the keys and a glossary.");
}

/// A large button with a lesson's picture. Returns whether it was clicked.
fn way_on(ui: &mut Ui, pictured: Option<&Lesson>, title: &str, text: &str) -> bool {
    let colors = palette(ui);
    let width = ui.available_width() - THUMBNAIL.x - 28.0;
    let heading = ui.painter().layout(title.into(), semibold(13.5), colors.strong, width);
    let body = ui.painter().layout(text.into(), FontId::proportional(12.0), colors.faint, width);
    let text_height = heading.size().y + 3.0 + body.size().y;
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), text_height.max(THUMBNAIL.y) + 16.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    let edge = if response.hovered() { colors.accent } else { colors.line };
    ui.painter().rect(rect, 7.0, colors.card, (1.0, edge), StrokeKind::Inside);
    let picture = Rect::from_min_size(rect.left_center() + vec2(8.0, -THUMBNAIL.y / 2.0), THUMBNAIL);
    pictured.into_iter().for_each(|lesson| thumbnail::paint(ui, lesson, picture));
    let corner = picture.right_center() + vec2(12.0, -text_height / 2.0);
    ui.painter().galley(corner + vec2(0.0, heading.size().y + 3.0), body, colors.faint);
    ui.painter().galley(corner, heading, colors.strong);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
