//! A picture in a text.

use std::path::Path;

use egui::{RichText, TextureHandle, TextureOptions, Ui};

use crate::explain::picture_path;
use crate::import::load_image;
use crate::ui::widgets::kept::kept;
use crate::ui::widgets::theme::palette;

pub fn show(ui: &mut Ui, source: &str, caption: &str, owner: &Path) {
    let width = (ui.available_width() * ui.pixels_per_point()) as u32;
    let loaded: Result<TextureHandle, String> = kept(ui, (source, owner, width / 64), || {
        let image = load_image(&picture_path(source, owner)?).map_err(|error| error.to_string())?;
        let image = image.first().clone().flipped();
        // Diagrams are often black on nothing, so they are put on white.
        let whole = image::RgbImage::from_fn(image.size.x, image.size.y, |x, y| {
            let texel = image.texel(glam::uvec2(x, y), false);
            image::Rgb(glam::Vec3::ONE.lerp(texel.truncate(), texel.w).to_array().map(crate::asset::to_byte))
        });
        let scale = (width as f32 / image.size.x as f32).min(2048.0 / image.size.max_element() as f32).min(1.0);
        let size = (image.size.as_vec2() * scale).as_uvec2().max(glam::UVec2::ONE);
        let small = image::imageops::resize(&whole, size.x, size.y, image::imageops::FilterType::Triangle);
        Ok(ui.ctx().load_texture(
            source,
            egui::ColorImage::from_rgb([size.x as usize, size.y as usize], &small),
            TextureOptions::LINEAR,
        ))
    });
    match loaded {
        Ok(texture) => {
            ui.add(egui::Image::new(&texture).max_width(ui.available_width()).corner_radius(4).alt_text(caption))
        }
        Err(cause) => ui.label(RichText::new(cause).color(palette(ui).alarm)),
    };
}
