//! Overlays on the picture: textures, windows and cards.

use egui::{Color32, Frame, Margin, Rect, TextureHandle, Ui, Vec2, Window, pos2, vec2};

/// Stretches the whole texture over the rectangle.
pub fn paint_texture(ui: &Ui, texture: &TextureHandle, rect: Rect) {
    ui.painter().image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
}

/// A window that opens at the picture's top left, shrunk from `size` if it would not fit.
pub fn window_over(picture: Rect, title: &str, size: Vec2) -> Window<'_> {
    Window::new(title)
        .default_pos(picture.min + vec2(16.0, 16.0))
        .default_size(size.min(picture.size() - vec2(46.0, 80.0)))
}

/// A dark background for text.
pub fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    Frame::new()
        .fill(Color32::from_black_alpha(220))
        .corner_radius(5)
        .inner_margin(Margin::symmetric(8, 4))
        .show(ui, |ui| {
            ui.set_style(ui.ctx().style_of(egui::Theme::Dark));
            contents(ui)
        })
        .inner
}
