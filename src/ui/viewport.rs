//! The mouse in the picture: orbit, pan, zoom and select.

use egui::{Key, PointerButton, Rect, Sense, Ui};
use glam::vec2;

use super::workspace::{Status, Workspace};
use super::{handles, picking};

const RADIANS_A_POINT: f32 = 0.007;

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) -> Rect {
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Picture"));
    (workspace.is_dragging, workspace.is_holding_light) = (false, false);
    if workspace.scene.output.view.is_flat() || !rect.is_positive() {
        return rect;
    }
    let (drag, modifiers) = (response.drag_delta(), ui.input(|input| input.modifiers));
    let shift = vec2(drag.x, -drag.y) / rect.height();
    workspace.is_dragging = response.dragged();
    if response.dragged() && modifiers.command {
        handles::move_light(workspace, workspace.light, shift);
    } else if drag != egui::Vec2::ZERO && response.dragged_by(PointerButton::Primary) && !modifiers.shift {
        workspace.scene.camera.orbit(-drag.x * RADIANS_A_POINT, drag.y * RADIANS_A_POINT);
    } else if drag != egui::Vec2::ZERO {
        workspace.scene.camera.pan(shift);
    }
    let zoom = ui.input(|input| input.zoom_delta() * (0.0025 * input.smooth_scroll_delta.y).exp());
    if response.contains_pointer() && zoom != 1.0 {
        workspace.scene.camera.zoom(zoom);
        workspace.is_dragging = true;
    }
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let place = (pointer - rect.center()) / rect.height();
        if let Some(index) = picking::object_at(&workspace.scene, status.stage, vec2(place.x, -place.y)) {
            workspace.select(index);
        }
    }
    if !ui.ctx().egui_wants_keyboard_input() && ui.input(|input| input.key_pressed(Key::F)) {
        frame_selected(workspace, status);
    }
    handles::show(ui, workspace, rect);
    rect
}

fn frame_selected(workspace: &mut Workspace, status: &Status) {
    let part = status.stage.objects.get(workspace.object).and_then(|object| object.parts.first());
    if let Some((part, (_, object))) = part.zip(workspace.selected()) {
        let bounds = part.bounds.transformed(object.transform(workspace.scene.animation.time));
        workspace.scene.camera.frame(bounds.center(), bounds.radius());
    }
}
