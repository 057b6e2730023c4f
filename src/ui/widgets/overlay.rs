//! Overlays on the picture: textures and cards.

use egui::{Color32, Frame, Margin, Pos2, Rect, TextureHandle, Ui, Vec2, pos2};

/// Stretches the whole texture over the rectangle.
pub fn paint_texture(ui: &Ui, texture: &TextureHandle, rect: Rect) {
    ui.painter().image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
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

/// The nearest point that is at least `margin` inside the rectangle, or as far inside as its size allows.
pub fn kept_inside(rect: Rect, margin: f32, point: Pos2) -> Pos2 {
    point.max(rect.min + Vec2::splat(margin)).min(rect.max - Vec2::splat(margin))
}
