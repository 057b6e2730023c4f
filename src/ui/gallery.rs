//! The lessons by chapter, with a picture of each.

use egui::{Align, Id, Layout, Modal, RichText, ScrollArea, Sense, Stroke, StrokeKind, TextureHandle, Ui, vec2};

use super::state::workspace::Workspace;
use super::widgets::controls::color_image;
use super::widgets::overlay::paint_texture;
use super::widgets::theme::{ACCENT, PANEL};
use crate::library::{Lesson, lessons};

const THUMBNAIL: egui::Vec2 = vec2(160.0, 100.0);

pub fn show(ui: &Ui, workspace: &mut Workspace) {
    if !workspace.shows_gallery {
        return;
    }
    let room = ui.ctx().content_rect().size() - vec2(70.0, 100.0);
    let modal = Modal::new(Id::unique("lessons")).show(ui.ctx(), |ui| {
        let columns = (room.x / (THUMBNAIL.x + 10.0)).clamp(1.0, 6.0) as usize;
        ui.set_width(columns as f32 * (THUMBNAIL.x + 10.0));
        let mut chosen = None;
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            for chapter in
                lessons().unwrap_or_default().chunk_by(|a, b| a.scene.lesson.chapter == b.scene.lesson.chapter)
            {
                ui.label(RichText::new(&chapter[0].scene.lesson.chapter).heading().color(ACCENT));
                for row in chapter.chunks(columns) {
                    ui.horizontal_top(|ui| {
                        chosen = row
                            .iter()
                            .filter(|lesson| card(ui, lesson, workspace.name.as_os_str() == lesson.name))
                            .last()
                            .or(chosen)
                    });
                }
            }
        });
        chosen
    });
    if let Some(lesson) = modal.inner {
        workspace.open(lesson.scene.clone(), lesson.name.into());
    }
    workspace.shows_gallery = modal.inner.is_none() && !modal.should_close();
}

fn thumbnail(ui: &Ui, lesson: &Lesson) -> Option<TextureHandle> {
    let id = Id::unique(("thumbnail", lesson.name));
    ui.data(|data| data.get_temp(id)).or_else(|| {
        let pixels = color_image(lesson.thumbnail()?);
        let texture = ui.ctx().load_texture(lesson.name, pixels, egui::TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })
}

/// Returns whether it was clicked.
fn card(ui: &mut Ui, lesson: &Lesson, is_open: bool) -> bool {
    let contents = |ui: &mut Ui| {
        let (rect, response) = ui.allocate_exact_size(THUMBNAIL, Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &lesson.scene.lesson.title));
        ui.painter().rect_filled(rect, 0.0, PANEL);
        if let Some(texture) = thumbnail(ui, lesson) {
            paint_texture(ui, &texture, rect);
        }
        if is_open || response.hovered() || response.has_focus() {
            ui.painter().rect_stroke(rect, 0.0, Stroke::new(2.0, ACCENT), StrokeKind::Inside);
        }
        ui.add(egui::Label::new(&lesson.scene.lesson.title).wrap());
        response.clicked()
    };
    ui.allocate_ui_with_layout(THUMBNAIL, Layout::top_down(Align::Min), contents).inner
}
