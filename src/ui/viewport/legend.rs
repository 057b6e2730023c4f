//! The colour bar over a false-colour picture.

use egui::{Align2, Color32, FontId, Mesh, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::scales::{Ramp, Reading, Scale};
use crate::asset::to_byte;
use crate::ui::widgets::theme::{ACCENT, TEXT};

const WIDTH: f32 = 400.0;
pub const HEIGHT: f32 = 60.0;
const BAR_HEIGHT: f32 = 12.0;

/// Shows the card at the bottom left of `room`.
pub fn show(ui: &Ui, room: Rect, scale: &Scale, reading: Option<&Reading>) -> Response {
    let card = Align2::LEFT_BOTTOM.anchor_size(room.left_bottom(), vec2(room.width().min(WIDTH), HEIGHT));
    let (painter, inside) = (ui.painter(), card.shrink2(vec2(12.0, 6.0)));
    painter.rect_filled(card, 6.0, Color32::from_black_alpha(220));
    let font = FontId::proportional(12.0);
    let value =
        reading.map(|reading| painter.text(inside.right_top(), Align2::RIGHT_TOP, &reading.text, font.clone(), ACCENT));
    let title = painter.layout_no_wrap(scale.title.clone(), font, TEXT);
    if value.is_none_or(|value| inside.left() + title.size().x + 8.0 < value.left()) {
        painter.galley(inside.min, title, TEXT);
    }

    let bar = Rect::from_min_size(inside.min + vec2(0.0, 20.0), vec2(inside.width(), BAR_HEIGHT));
    let height = BAR_HEIGHT / scale.ramps.len() as f32;
    for (index, ramp) in scale.ramps.iter().enumerate() {
        let strip = Rect::from_min_size(bar.min + vec2(0.0, index as f32 * height), vec2(bar.width(), height));
        painter.add(gradient(ramp, strip));
        if let Some(share) = reading.and_then(|reading| reading.shares.get(index)).filter(|share| !share.is_nan()) {
            for stroke in [Stroke::new(4.0, Color32::BLACK), Stroke::new(2.0, Color32::WHITE)] {
                painter.vline(
                    strip.left() + share.clamp(0.0, 1.0) * strip.width(),
                    strip.y_range().expand(2.0),
                    stroke,
                );
            }
        }
    }
    let mut taken = f32::MIN;
    for (share, text) in &scale.ticks {
        let (x, label) =
            (bar.left() + share * bar.width(), painter.layout_no_wrap(text.clone(), FontId::proportional(11.0), TEXT));
        let left = (x - label.size().x / 2.0).min(card.right() - 4.0 - label.size().x).max(card.left() + 4.0);
        painter.vline(x, bar.bottom()..=bar.bottom() + 3.0, (1.0, TEXT));
        if left > taken {
            taken = left + label.size().x + 3.0;
            painter.galley(pos2(left, bar.bottom() + 4.0), label, TEXT);
        }
    }

    let response = ui.interact(card, ui.scope_id().with("legend"), Sense::hover());
    let ticks: Vec<&str> = scale.ticks.iter().map(|(_, text)| &**text).collect();
    let value = reading.map(|reading| format!(". Under the pointer: {}", reading.text)).unwrap_or_default();
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, format!("{}: {}{value}", scale.title, ticks.join(", ")))
    });
    response
}

fn gradient(ramp: &Ramp, rect: Rect) -> Shape {
    let mut mesh = Mesh::default();
    for (index, (share, color)) in (0..).zip(ramp) {
        let [red, green, blue] = color.to_array().map(to_byte);
        for y in [rect.top(), rect.bottom()] {
            mesh.colored_vertex(pos2(rect.left() + share * rect.width(), y), Color32::from_rgb(red, green, blue));
        }
        if index > 0 {
            mesh.indices.extend([0, 1, 2, 1, 2, 3].map(|corner: u32| 2 * (index - 1) + corner));
        }
    }
    mesh.into()
}
