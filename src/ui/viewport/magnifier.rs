//! The magnifier, which shows the pixels round the pointer as squares.

use egui::{Color32, Pos2, Rect, StrokeKind, TextureHandle, Ui, Vec2};
use glam::UVec2;

use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::Magnified;

/// The lens takes about this share of the picture's shorter side.
const SHARE: f32 = 0.5;
const LEAST_ZOOM: f32 = 4.0;

/// `middle` is the texel of `texture` that goes under the pointer.
pub fn show(ui: &mut Ui, picture: Rect, pointer: Pos2, texture: &TextureHandle, middle: UVec2) {
    let side = SHARE * picture.size().min_elem();
    // A whole number of screen pixels, so that all squares are equal.
    let zoom = (side * ui.pixels_per_point() / Magnified::PIXELS as f32).ceil().max(LEAST_ZOOM) / ui.pixels_per_point();
    let lens = Rect::from_center_size(pointer, Vec2::splat(side));
    let corner = pointer - (egui::vec2(middle.x as f32, middle.y as f32) + Vec2::splat(0.5)) * zoom;
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(lens));
    for (width, color) in [(4.0, Color32::BLACK), (2.0, Color32::WHITE)] {
        ui.painter().rect_stroke(lens, 2.0, (width, color), StrokeKind::Outside);
    }
    ui.shrink_clip_rect(lens);
    ui.painter().rect_filled(lens, 0.0, Color32::BLACK);
    paint_texture(ui, texture, Rect::from_min_size(corner, texture.size_vec2() * zoom));
}
