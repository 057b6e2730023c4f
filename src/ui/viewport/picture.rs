//! The picture as a control: its input, and the order of its overlays.

use egui::{Align2, Key, Rect, Sense, Stroke, Ui};
use glam::{Vec3, vec2};
use web_time::Instant;

use super::camera_menu::CameraMenu;
use super::explained::Ring;
use super::framing::{fit_selected, frame_selected, selected_corners};
use super::readings::{Cover, Readings};
use super::sides::sides_of;
use super::{handles, notices, outline, picking};
use crate::scene::SceneFile;
use crate::ui::inspect::shimmer::ShimmerMap;
use crate::ui::inspect::{compare, probe};
use crate::ui::widgets::controls::{spoken, tag};
use crate::ui::widgets::keyboard::{letters_are_free, picture_id};
use crate::ui::widgets::overlay::kept_inside;
use crate::ui::widgets::theme::ACCENT;
use crate::workspace::{Cue, Gesture, Status, Workspace};

const SELECTION_SECONDS: f64 = 1.5;

#[derive(Default)]
pub struct Viewport {
    /// When the object was selected.
    selected_at: Option<Instant>,
    /// The scene as it was when the part was selected, for as long as its outline is shown.
    outlined: Option<SceneFile>,
    /// Whether the selected object is to be framed, once its mesh has loaded.
    awaits_framing: bool,
    probe_anchor: probe::Anchor,
    readings: Readings,
    ring: Ring,
    pub camera: CameraMenu,
}

impl Viewport {
    fn take_cues(&mut self, workspace: &mut Workspace) {
        for cue in std::mem::take(&mut workspace.selection.cues) {
            match cue {
                Cue::ObjectSelected => self.selected_at = Some(Instant::now()),
                Cue::PartSelected => {
                    self.selected_at.take_if(|_| workspace.selection.part.is_some());
                    self.outlined = Some(apart_from_camera(workspace));
                }
                Cue::MeshReplaced | Cue::FramingAsked => self.awaits_framing = true,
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
        let area = ui.max_rect();
        let response = ui.interact(area, picture_id(), Sense::click_and_drag());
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
        if response.dragged() {
            workspace.gesture = Gesture::Dragging;
            if ui.input(|input| input.modifiers.command) {
                let drag = response.drag_delta() / rect.height();
                handles::move_light(workspace, workspace.selection.light, vec2(drag.x, -drag.y));
            }
        }
        let has_arrows = !workspace.document.probe.enabled;
        self.camera.steering.steer(ui, &response, rect.height(), &mut workspace.document.scene.camera, has_arrows);
        if workspace.document.scene.camera != camera_before {
            workspace.gesture = workspace.gesture.max(Gesture::Dragging);
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let side = if beside.contains(pointer) { beside } else { rect };
            click(workspace, status, side, pointer, response.double_clicked());
        }
        self.take_cues(workspace);
        let has_new_mesh = self.awaits_framing && status.prepared_for(workspace).is_some();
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
        crate::ui::checker::marks::on_picture(ui, workspace, rect);
        // The first change to the scene removes the outline, so that it never hides the change's effect.
        self.outlined.take_if(|then| *then != apart_from_camera(workspace));
        if self.outlined.is_some() && !workspace.is_dragging() {
            outline::show(ui, workspace, status, rect);
        }
        self.probe_anchor.hold(&mut workspace.document.probe, rect.aspect_ratio());
        if workspace.document.probe.enabled {
            probe::overlay(ui, &mut workspace.document.probe, status, rect);
        }
        self.ring.show(ui, workspace, status, rect, response.clicked());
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
        let label = kept_inside(rect, 20.0, on_screen(corners[0].midpoint(corners[7])));
        tag(ui, rect, label, Align2::CENTER_CENTER, name.clone());
    }
}

/// Selects what is under the pointer and moves the probe there. A double click also makes it the camera's target.
fn click(workspace: &mut Workspace, status: &Status, picture: Rect, pointer: egui::Pos2, is_double: bool) {
    if workspace.document.probe.enabled {
        let share = (pointer - picture.min) / picture.size();
        workspace.document.probe.at = vec2(share.x, share.y).clamp(glam::Vec2::ZERO, glam::Vec2::ONE);
    }
    let place = (pointer - picture.center()) / picture.height();
    let (place, scene) = (vec2(place.x, -place.y), &mut workspace.document.scene);
    if is_double {
        if let Some(point) = picking::point_at(scene, status.assets, place) {
            scene.camera.target = point;
            workspace.document.probe.at = glam::Vec2::splat(0.5);
        }
        return;
    }
    let (found, is_isolating) = (picking::part_at(scene, status.assets, place), !scene.shows(None));
    found.iter().for_each(|(index, _)| workspace.select(*index));
    if found.is_some() || !is_isolating {
        let of_several = found.filter(|(index, _)| status.assets.objects[*index].named_parts.len() > 1);
        workspace.select_part(of_several.map(|(_, part)| part.into()));
    }
}

fn apart_from_camera(workspace: &Workspace) -> SceneFile {
    let mut file = workspace.document.timeless();
    file.scene.camera = Default::default();
    file
}
