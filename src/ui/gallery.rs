//! The gallery of lessons, by chapter, with thumbnails.

use egui::{Align, Id, Layout, Modal, RichText, ScrollArea, Sense, Stroke, StrokeKind, TextureHandle, Ui, vec2};

use super::widgets::controls::color_image;
use super::widgets::overlay::paint_texture;
use super::widgets::theme::palette;
use crate::files;
use crate::opening::Lesson;
use crate::workspace::{Action, FileTask, Status, Workspace};

const THUMBNAIL: egui::Vec2 = vec2(160.0, 100.0);

#[derive(Default)]
pub struct Gallery {
    is_open: bool,
}

impl Gallery {
    pub fn open(&mut self, workspace: &mut Workspace) {
        self.is_open = true;
        workspace.actions.push(Action::ReadLessons);
    }

    pub fn show(&mut self, ui: &Ui, workspace: &mut Workspace, status: &Status) {
        // The prompt for a folder of lessons takes the gallery's place for as long as it is open.
        if !self.is_open || workspace.prompt.is_some() {
            return;
        }
        let room = ui.ctx().content_rect().size() - vec2(70.0, 100.0);
        let modal = Modal::new(Id::unique("lessons")).show(ui.ctx(), |ui| {
            let columns = (room.x / (THUMBNAIL.x + 10.0)).clamp(1.0, 6.0) as usize;
            ui.set_width(columns as f32 * (THUMBNAIL.x + 10.0));
            let mut chosen = None;
            folders(ui, workspace, status);
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            let height = (room.y - ui.min_rect().height()).max(THUMBNAIL.y);
            // A newly added folder is listed first, so a new id resets the scroll position.
            let list = ScrollArea::vertical().id_salt(status.lesson_folders.len());
            list.max_height(height).min_scrolled_height(height).show(ui, |ui| {
                let all: Vec<&Lesson> = status.lessons().collect();
                for chapter in all.chunk_by(|a, b| a.chapter() == b.chapter()) {
                    ui.label(RichText::new(chapter[0].chapter()).heading().color(palette(ui).accent));
                    for row in chapter.chunks(columns) {
                        let is_clicked = |ui: &mut Ui, lesson: &Lesson| {
                            card(ui, lesson, workspace.document.name.as_os_str() == &*lesson.name)
                        };
                        let row = ui.horizontal_top(|ui| row.iter().filter(|lesson| is_clicked(ui, lesson)).last());
                        chosen = row.inner.map(|lesson| Lesson::clone(lesson)).or(chosen.take());
                    }
                }
            });
            chosen
        });
        self.is_open &= modal.inner.is_none() && !modal.should_close();
        if let Some(lesson) = modal.inner {
            workspace.open(lesson.contents, lesson.name.into());
        }
    }
}

fn folders(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    ui.horizontal_wrapped(|ui| {
        let help = "Its scene files are listed here from now on, above the built-in lessons.";
        if ui.button("Add a folder of lessons…").on_hover_text(help).clicked() {
            workspace.actions.push(Action::Choose(FileTask::AddLessons));
        }
        for folder in status.lesson_folders {
            let help = format!("Takes {} out of the gallery. Its files stay.", folder.path.display());
            if ui.button(format!("Remove {}", files::file_name(&folder.path))).on_hover_text(help).clicked() {
                workspace.actions.push(Action::RemoveLessons(folder.path.clone()));
            }
        }
    });
    for error in status.lesson_folders.iter().flat_map(|folder| &folder.errors) {
        ui.add(egui::Label::new(RichText::new(error.to_string()).color(palette(ui).alarm)).truncate());
    }
}

fn thumbnail(ui: &Ui, lesson: &Lesson) -> Option<TextureHandle> {
    // The id includes the middle texel, so that a redrawn thumbnail is uploaded again.
    let id = Id::unique((
        "thumbnail",
        &lesson.name,
        lesson.drawn.as_ref().map(|image| image.texel(image.size / 2, false).to_array().map(f32::to_bits)),
    ));
    ui.data(|data| data.get_temp(id)).or_else(|| {
        let pixels = color_image(lesson.thumbnail()?);
        let texture = ui.ctx().load_texture(&lesson.name, pixels, egui::TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })
}

/// Returns whether the card was clicked.
fn card(ui: &mut Ui, lesson: &Lesson, is_open: bool) -> bool {
    let contents = |ui: &mut Ui| {
        let (rect, response) = ui.allocate_exact_size(THUMBNAIL, Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, lesson.title()));
        ui.painter().rect_filled(rect, 0.0, palette(ui).panel);
        if let Some(texture) = thumbnail(ui, lesson) {
            paint_texture(ui, &texture, rect);
        }
        if is_open || response.hovered() || response.has_focus() {
            ui.painter().rect_stroke(rect, 0.0, Stroke::new(2.0, palette(ui).accent), StrokeKind::Inside);
        }
        ui.add(egui::Label::new(lesson.title()).wrap());
        response.on_hover_text(&lesson.name).clicked()
    };
    ui.allocate_ui_with_layout(THUMBNAIL, Layout::top_down(Align::Min), contents).inner
}
