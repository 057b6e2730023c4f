//! A lesson's small picture.

use std::hash::BuildHasher;

use egui::{Id, Rect, TextureHandle, TextureOptions, Ui};

use crate::opening::Lesson;
use crate::ui::widgets::controls::color_image;
use crate::ui::widgets::theme::palette;

pub fn paint(ui: &Ui, lesson: &Lesson, rect: Rect) {
    ui.painter().rect_filled(rect, 3.0, palette(ui).well);
    if let Some(texture) = ui.is_rect_visible(rect).then(|| texture(ui, lesson, rect)).flatten() {
        egui::Image::new(&texture).corner_radius(3).paint_at(ui, rect);
    }
}

fn texture(ui: &Ui, lesson: &Lesson, rect: Rect) -> Option<TextureHandle> {
    let size = (rect.size() * ui.pixels_per_point()).round().max(egui::Vec2::splat(1.0));
    // The id includes the texels of a user's lesson, so that a redrawn thumbnail is uploaded again.
    let texels = lesson.drawn.as_ref().map(|image| foldhash::fast::FixedState::default().hash_one(image.rgb_bytes()));
    let id = Id::unique(("thumbnail", &lesson.name, texels, size.x as u32));
    ui.data(|data| data.get_temp(id)).or_else(|| {
        let whole = color_image(lesson.thumbnail()?);
        let whole = image::RgbaImage::from_raw(whole.width() as u32, whole.height() as u32, whole.as_raw().to_vec())?;
        // Shrunk here, since egui's textures have no mipmaps.
        let small = image::imageops::thumbnail(&whole, size.x as u32, size.y as u32);
        let pixels = egui::ColorImage::from_rgba_premultiplied([size.x as usize, size.y as usize], &small);
        let texture = ui.ctx().load_texture(&lesson.name, pixels, TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })
}
