//! The pane's link to the picture: tracks the hovered pixel, and draws its triangle and a texel's pixels.

use egui::{Rect, Ui};
use glam::vec2;

use super::link::paint_triangle;
use crate::scene::{CompareMode, SceneFile};
use crate::ui::viewport::handles::{LABELS_HEIGHT, project};
use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::{Status, Workspace};

pub fn show(ui: &Ui, workspace: &mut Workspace, status: &Status, rect: Rect) {
    let SceneFile { scene, pane, probe, .. } = &workspace.document.contents;
    if !pane.open || scene.output.view.is_flat() {
        workspace.wishes.texel = None;
        return;
    }
    let pointer = ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(rect));
    let share = pointer.map(|pointer| (pointer - rect.min) / rect.size()).map(|share| vec2(share.x, share.y));
    // The probe holds a pixel, so that the pointer is free to zoom in on its footprint.
    let share = share.or(probe.enabled.then_some(probe.at));
    let is_own_side = |share: &glam::Vec2| !workspace.shows_other_at(share.x);
    workspace.wishes.pixel = share.filter(|_| !workspace.is_dragging()).filter(is_own_side);

    if let Some(marks) = &status.pane.marks {
        paint_texture(ui, &marks.image, rect);
    }
    let camera = &workspace.document.scene.camera;
    let is_ahead =
        |corners: &[glam::Vec3; 3]| corners.iter().all(|corner| camera.view().transform_point3(*corner).z < 0.0);
    if let Some(corners) =
        status.pane.pointed.as_ref().and_then(|pointed| Some(pointed.triangle?.in_world)).filter(is_ahead)
    {
        let margin = if workspace.document.compare.mode == CompareMode::Off { 0.0 } else { 1.5 * LABELS_HEIGHT };
        paint_triangle(ui, rect, margin, corners.map(|corner| project(camera, rect, corner)));
    }
}
