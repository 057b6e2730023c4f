//! The edge of a dock, which resizes it.

use egui::{CursorIcon, Rect, Role, Sense, Ui, Vec2, WidgetInfo};

use super::layout::{Layout, Side};
use super::placement::Dock;
use crate::ui::widgets::keyboard::movement;
use crate::ui::widgets::theme::palette;

pub fn show(ui: &Ui, dock: &Dock, all: &[Dock], layout: &mut Layout) {
    let Rect { min, max } = dock.rect;
    // The direction in which the dock grows, and its edge on that side.
    let (outwards, ends) = match dock.side {
        Side::Left | Side::Middle => (Vec2::RIGHT, [dock.rect.right_top(), max]),
        Side::Right => (Vec2::LEFT, [min, dock.rect.left_bottom()]),
        Side::Bottom => (Vec2::UP, [min, dock.rect.right_top()]),
    };
    let is_level = dock.side == Side::Bottom;
    let grip = Rect::from_points(&ends).expand2(3.0 * outwards.abs());
    let response = ui.interact(grip, ui.scope_id().with(("splitter", dock.side)), Sense::click_and_drag());
    response
        .widget_info(|| WidgetInfo::labeled(Role::Splitter, true, format!("Size of the {} dock", dock.side.name())));

    let pointer = response.interact_pointer_pos().filter(|_| response.dragged());
    let shift = pointer.map_or(movement(ui, &response), |pointer| pointer - ends[0]);
    if shift != Vec2::ZERO {
        // Columns that are squeezed keep their present widths, or they would take back what this one gives up.
        let columns = all.iter().filter(|other| !is_level && other.side != Side::Bottom);
        layout.sizes.extend(columns.map(|column| (column.side, column.rect.width())));
        layout.sizes.insert(dock.side, dock.limits.clamp(dock.rect.size().dot(outwards.abs()) + shift.dot(outwards)));
        ui.ctx().request_repaint();
    }
    if response.double_clicked() {
        layout.sizes.remove(&dock.side);
    }
    let is_lit = response.hovered() || response.dragged();
    let stroke = if is_lit { (2.0, palette(ui).accent) } else { (1.0, palette(ui).line) };
    ui.painter().line_segment(ends.map(|end| end - outwards * stroke.0 / 2.0), stroke);
    response.on_hover_and_drag_cursor(if is_level { CursorIcon::ResizeVertical } else { CursorIcon::ResizeHorizontal });
}
