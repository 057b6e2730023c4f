//! The mouse in the picture: orbit, pan, zoom and select.

use egui::{Align2, Key, PointerButton, Rect, Sense, Stroke, Ui};
use glam::{Vec3, vec2};
use web_time::Instant;

use super::readings::{Cover, Readings};
use super::sides::sides_of;
use super::{handles, notices, outline, picking};
use crate::asset::Bounds;
use crate::scene::SceneFile;
use crate::ui::inspect::shimmer::ShimmerMap;
use crate::ui::inspect::{compare, probe};
use crate::ui::widgets::controls::{spoken, tag};
use crate::ui::widgets::keyboard::letters_are_free;
use crate::ui::widgets::theme::ACCENT;
use crate::workspace::{Cue, Gesture, Status, Workspace};

const SELECTION_SECONDS: f64 = 1.5;
const RADIANS_A_POINT: f32 = 0.007;

#[derive(Default)]
pub struct Viewport {
    /// When the object was selected.
    selected_at: Option<Instant>,
    /// The scene as it was when the part was selected, for as long as its outline is shown.
    outlined: Option<SceneFile>,
    /// Whether the selected object is to be framed once its new mesh has loaded.
    awaits_framing: bool,
    probe_anchor: probe::Anchor,
    readings: Readings,
}

impl Viewport {
    fn take_cues(&mut self, workspace: &mut Workspace) {
        for cue in std::mem::take(&mut workspace.selection.cues) {
            match cue {
                Cue::ObjectSelected => self.selected_at = Some(Instant::now()),
                Cue::PartSelected => {
                    self.selected_at.take_if(|_| workspace.selection.part.is_some());
                    self.outlined = Some(workspace.document.timeless());
                }
                Cue::MeshReplaced => self.awaits_framing = true,
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, shimmer: &ShimmerMap) {
        let (area, cover) = (ui.max_rect(), Cover::of(workspace, status, shimmer));
        self.interact(ui, workspace, status, cover.as_ref());
        crate::ui::pane::link_picture(ui, workspace, status, sides_of(area, workspace.document.compare.mode)[0]);
        let free = self.readings.show(ui, workspace, status, area, cover.as_ref());
        notices::show(ui, workspace, status, free);
    }

    fn interact(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, cover: Option<&Cover>) {
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        let [rect, beside] = sides_of(area, workspace.document.compare.mode);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Picture"));
        // A slider's drag counts, but not a scroll bar's or a window's, which leaves the scene unchanged.
        let is_sliding = ui.ctx().dragged_id().is_some() && workspace.document.is_changing();
        workspace.gesture = if is_sliding { Gesture::Dragging } else { Gesture::None };
        cover.into_iter().for_each(|cover| cover.paint(ui, rect));
        if cover.is_none_or(|cover| !cover.is_shimmer) {
            compare::overlay(ui, workspace, status, area);
        }
        if workspace.document.scene.output.view.is_flat() || !rect.is_positive() {
            return;
        }
        let camera_before = workspace.document.scene.camera.clone();
        let drag = response.drag_delta();
        let modifiers = ui.input(|input| input.modifiers);
        let shift = vec2(drag.x, -drag.y) / rect.height();
        if response.dragged() {
            workspace.gesture = Gesture::Dragging;
        }
        if response.dragged() && modifiers.command {
            handles::move_light(workspace, workspace.selection.light, shift);
        } else if drag != egui::Vec2::ZERO && response.dragged_by(PointerButton::Primary) && !modifiers.shift {
            workspace.document.scene.camera.orbit(-drag.x * RADIANS_A_POINT, drag.y * RADIANS_A_POINT);
        } else if drag != egui::Vec2::ZERO {
            workspace.document.scene.camera.pan(shift);
        }
        let zoom = ui.input(|input| input.zoom_delta() * (0.0025 * input.smooth_scroll_delta.y).exp());
        if response.contains_pointer() && zoom != 1.0 {
            workspace.document.scene.camera.zoom(zoom);
            workspace.gesture = workspace.gesture.max(Gesture::Dragging);
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let rect = if beside.contains(pointer) { beside } else { rect };
            if workspace.document.probe.enabled {
                let share = (pointer - rect.min) / rect.size();
                workspace.document.probe.at = vec2(share.x, share.y).clamp(glam::Vec2::ZERO, glam::Vec2::ONE);
            }
            let place = (pointer - rect.center()) / rect.height();
            let found = picking::part_at(&workspace.document.scene, status.assets, vec2(place.x, -place.y));
            found.iter().for_each(|(index, _)| workspace.select(*index));
            let is_isolating = !workspace.document.scene.shows(None);
            if found.is_some() || !is_isolating {
                let of_several = found.filter(|(index, _)| status.assets.objects[*index].named_parts.len() > 1);
                workspace.select_part(of_several.map(|(_, part)| part.into()));
            }
        }
        self.take_cues(workspace);
        let has_new_mesh = self.awaits_framing
            && status.prepared.is_some_and(|prepared| prepared.objects == workspace.document.scene.objects);
        self.awaits_framing &= !has_new_mesh;
        if has_new_mesh || (letters_are_free(ui.ctx()) && ui.input(|input| input.key_pressed(Key::F))) {
            if workspace.selection.part.is_some() {
                fit_selected(workspace, status, rect)
            } else {
                frame_selected(workspace, status)
            }
        }
        if !workspace.document.scene.camera.is_within_limits() {
            workspace.document.scene.camera = camera_before;
        }
        self.point_out_selection(ui, workspace, status, rect);
        // The first change to the scene removes the outline, so that it never hides the change's effect.
        self.outlined.take_if(|then| *then != workspace.document.timeless());
        if self.outlined.is_some() {
            outline::show(ui, workspace, status, rect);
        }
        self.probe_anchor.hold(&mut workspace.document.probe, rect.aspect_ratio());
        if workspace.document.probe.enabled {
            probe::overlay(ui, &mut workspace.document.probe, status, rect);
        }
        if workspace.document.lesson.labels {
            for (name, object) in &workspace.document.scene.objects {
                let under = object.position - Vec3::Y * object.scale.y * 1.12;
                tag(
                    ui,
                    rect,
                    handles::project(&workspace.document.scene.camera, rect, under),
                    Align2::CENTER_TOP,
                    spoken(name),
                );
            }
        }
        handles::show(ui, workspace, rect);
    }

    /// Briefly draws the selected object's bounding box and name.
    fn point_out_selection(&self, ui: &Ui, workspace: &Workspace, status: &Status, rect: Rect) {
        let left = self.selected_at.map_or(0.0, |since| SELECTION_SECONDS - since.elapsed().as_secs_f64());

        let Some((corners, (name, _))) =
            selected_corners(workspace, status).zip(workspace.selected()).filter(|_| left > 0.0)
        else {
            return;
        };
        ui.ctx().request_repaint_after_secs(left as f32);
        let painter = ui.painter_at(rect);
        let camera = &workspace.document.scene.camera;
        let on_screen = |point: Vec3| handles::project(camera, rect, point);
        for (from, to) in (0..8).flat_map(|corner| [1, 2, 4].map(|axis| (corners[corner], corners[corner | axis]))) {
            // Clip each edge just in front of the camera.
            let [ahead, other] =
                [from, to].map(|point| -camera.view().transform_point3(point).z - 0.05 * camera.distance());
            let cut = from.lerp(to, ahead / (ahead - other));
            if ahead.max(other) > 0.0 {
                let ends = [if ahead > 0.0 { from } else { cut }, if other > 0.0 { to } else { cut }];
                painter.line_segment(ends.map(on_screen), Stroke::new(1.5, ACCENT));
            }
        }
        let label = rect.shrink(20.0).clamp(on_screen(corners[0].midpoint(corners[7])));
        tag(ui, rect, label, Align2::CENTER_CENTER, name.clone());
    }
}

fn selected_corners(workspace: &Workspace, status: &Status) -> Option<[Vec3; 8]> {
    let bounds = status.assets.objects.get(workspace.selection.object)?.parts.first()?.bounds;
    let to_world = workspace.selected()?.1.transform(workspace.document.scene.animation.time);
    Some(bounds.corners().map(|corner| to_world.transform_point3(corner)))
}

fn frame_selected(workspace: &mut Workspace, status: &Status) {
    if let Some(bounds) = selected_corners(workspace, status).map(Bounds::from_iter) {
        workspace.document.scene.camera.frame(bounds.center(), bounds.radius());
    }
}

/// Fills the picture with the selected part, or else the object.
pub fn fit_selected(workspace: &mut Workspace, status: &Status, picture: Rect) {
    let Some((_, object)) = workspace.selected() else { return };
    let to_world = object.transform(workspace.document.scene.animation.time);
    let vertices = status.selected_parts(workspace).flat_map(|part| &part.geometry.mesh.vertices);
    let points = vertices.map(|vertex| to_world.transform_point3(vertex.position));
    workspace.document.scene.camera.fit(points, picture.aspect_ratio());
}
