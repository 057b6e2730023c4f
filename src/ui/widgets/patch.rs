//! The worst patch of two pictures, side by side.

use std::sync::Arc;

use egui::{Align2, FontId, Sense, TextureHandle, TextureOptions, Ui, vec2};

use super::controls::color_image;
use super::overlay::paint_texture;
use crate::asset::Image;

pub const SCALE: &str = "The worst patch is the 16×16 pixels with the largest mean FLIP. Up to about 0.15 it is hard to \
    see, 0.2 shows side by side, and 0.4 is plain.";

/// Wide enough for two points per pixel of the patch picture.
const WIDTH: f32 = 260.0;

pub fn show(ui: &mut Ui, picture: &TextureHandle, captions: [&str; 2]) {
    let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, WIDTH / picture.aspect_ratio().max(2.0)), Sense::hover());
    paint_texture(ui, picture, rect);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The worst patch"));
    response.on_hover_text(SCALE);
    let (row, _) = ui.allocate_exact_size(vec2(WIDTH, 14.0), Sense::hover());
    for (caption, share) in captions.into_iter().zip([0.25, 0.75]) {
        let (at, color) = (row.lerp_inside(vec2(share, 0.5)), ui.visuals().text_color());
        ui.painter().text(at, Align2::CENTER_CENTER, caption, FontId::proportional(12.0), color);
    }
}

/// Like `show`, for an image that is not uploaded yet. Its texture is cached under `name`.
pub fn show_image(ui: &mut Ui, name: &str, picture: &Arc<Image>, captions: [&str; 2]) {
    let id = egui::Id::unique(("patch", name));
    let kept = ui.data(|data| data.get_temp::<(Arc<Image>, TextureHandle)>(id));
    let kept = kept.filter(|(of, _)| Arc::ptr_eq(of, picture)).unwrap_or_else(|| {
        (picture.clone(), ui.ctx().load_texture(name, color_image(Image::clone(picture)), TextureOptions::NEAREST))
    });
    show(ui, &kept.1, captions);
    ui.data_mut(|data| _ = data.insert_temp(id, kept));
}
