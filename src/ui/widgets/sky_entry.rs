//! A built-in sky in a list, with its thumbnail.

use egui::{Button, Id, Response, TextureHandle, TextureOptions, Ui, vec2};

use super::controls::color_image;
use crate::library::sky_thumbnail;

const SIZE: egui::Vec2 = vec2(64.0, 32.0);

/// `name` is the sky's, and `label` what the entry says.
pub fn show(ui: &mut Ui, name: &str, label: String, is_selected: bool) -> Response {
    match texture(ui, name) {
        Some(texture) => {
            let image = egui::Image::new(&texture).fit_to_exact_size(SIZE).corner_radius(3);
            ui.add(Button::selectable(is_selected, (image, label)))
        }
        None => ui.selectable_label(is_selected, label),
    }
}

fn texture(ui: &Ui, name: &str) -> Option<TextureHandle> {
    let id = Id::unique(("sky", name));
    ui.data(|data| data.get_temp(id)).or_else(|| {
        let image = sky_thumbnail(name, glam::uvec2(2 * SIZE.x as u32, 2 * SIZE.y as u32))?;
        let texture = ui.ctx().load_texture(name, color_image(image), TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })
}
