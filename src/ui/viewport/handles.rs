//! Draggable handles for the lights and projectors.

use egui::{Color32, CursorIcon, Pos2, Rect, Response, Sense, Stroke, Ui};
use glam::{Vec2, Vec3, vec2};

use crate::scene::{Camera, CompareMode, Light, LightKind, MappingSource, Scene, View};
use crate::ui::widgets::keyboard::movement;
use crate::workspace::{Gesture, Workspace};

/// The height that a comparison's labels or a view's description cover at the top of the picture.
pub const LABELS_HEIGHT: f32 = 52.0;

pub fn show(ui: &mut Ui, workspace: &mut Workspace, rect: Rect) {
    let camera = workspace.document.scene.camera.clone();
    let shift_of = |ui: &Ui, response: &Response| {
        let moved = movement(ui, response) / rect.height();
        vec2(moved.x, -moved.y)
    };
    let is_labelled =
        workspace.document.compare.mode != CompareMode::Off || workspace.document.scene.output.view != View::Shaded;
    let free = rect.with_min_y(rect.min.y + if is_labelled { LABELS_HEIGHT } else { 0.0 });
    for index in 0..workspace.document.scene.lights.len() {
        let Some((name, light)) = workspace.document.scene.lights.get_index(index) else { continue };
        let place = light_place(&light.at(workspace.document.scene.animation.time), &camera);
        let place = project(&camera, rect, place);
        let color = Color32::from_rgb(255, 226, 150);
        let response = handle(ui, rect, [at_edge(free, place), place], &format!("Light {name}"), color);
        let shift = shift_of(ui, &response);
        if response.dragged() || shift != Vec2::ZERO {
            workspace.selection.light = index;
            move_light(workspace, index, shift);
        }
    }
    for (name, object) in &mut workspace.document.scene.objects {
        if object.mapping.source == MappingSource::Projector {
            let position = &mut object.mapping.projector.position;
            let place = project(&camera, rect, *position);
            let waiting = if free.shrink(20.0).contains(place) { place } else { at_edge(free, place) };
            let color = Color32::from_rgb(130, 215, 255);
            let response = handle(ui, rect, [waiting, place], &format!("Projector of {name}"), color);
            *position += shifted(&camera, *position, shift_of(ui, &response));
            if response.dragged() {
                workspace.gesture = Gesture::Dragging;
            }
        }
    }
}

/// A directional light has no position, so it gets one near the camera's target, on the side it shines from.
fn light_place(light: &Light, camera: &Camera) -> Vec3 {
    let aloft = 0.8 * camera.distance() * (camera.fov.min(70.0).to_radians() / 2.0).tan();
    if light.kind == LightKind::Directional { camera.target - light.direction * aloft } else { light.position }
}

/// The world offset for a drag on screen. A point beside or behind the camera moves as if slightly in front.
fn shifted(camera: &Camera, point: Vec3, shift: Vec2) -> Vec3 {
    let ahead = (-camera.view().transform_point3(point).z / camera.distance()).max(0.3);
    camera.shift_at(camera.target, shift) * ahead
}

/// Moves a light by `shift`, in picture heights, and keeps it aimed at the same point.
pub fn move_light(workspace: &mut Workspace, index: usize, shift: Vec2) {
    workspace.gesture = Gesture::MovingLight;
    let Scene { camera, animation, lights, .. } = &mut workspace.document.scene;
    let time = animation.time;
    let Some((_, light)) = lights.get_index_mut(index).filter(|_| shift != Vec2::ZERO) else {
        return;
    };
    let now = light.at(time);
    let unturn = light.turn(time).inverse();
    let from = light_place(&now, camera);
    let to = from + shifted(camera, from, shift);
    let aim = from + now.direction * from.distance(camera.target);
    if light.kind != LightKind::Directional {
        light.position = unturn * to;
    }
    if light.kind != LightKind::Point {
        light.direction = unturn * (aim - to).normalize_or(now.direction);
    }
}

pub fn project(camera: &Camera, rect: Rect, point: Vec3) -> Pos2 {
    let seen = camera.view().transform_point3(point);
    let place = seen.truncate() / (-seen.z).max(1e-3 * camera.distance()) / (camera.fov.to_radians() / 2.0).tan();
    rect.center() + egui::vec2(place.x, -place.y) * rect.height() / 2.0
}

/// The point on the picture's edge towards `place`. Handles rest there, so that they do not hide the subject.
fn at_edge(rect: Rect, place: Pos2) -> Pos2 {
    let way = Some(place - rect.center()).filter(|way| way.length() > 1.0).unwrap_or(egui::Vec2::UP);
    rect.center()
        + way / (way.abs() / (rect.size() / 2.0 - egui::Vec2::splat(20.0)).max(egui::Vec2::splat(1.0))).max_elem()
}

/// Draws a handle at `waiting`. While it is hovered or dragged, a line joins it to the real position, `place`.
fn handle(ui: &mut Ui, rect: Rect, [waiting, place]: [Pos2; 2], name: &str, color: Color32) -> Response {
    let response =
        ui.interact(Rect::from_center_size(waiting, egui::Vec2::splat(30.0)), ui.scope_id().with(name), Sense::drag());
    let at = response.interact_pointer_pos().unwrap_or(waiting);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
    let painter = ui.painter_at(rect);
    let grown = if response.hovered() || response.dragged() { 1.2 } else { 1.0 };
    if grown > 1.0 && rect.contains(place) {
        painter.line_segment([at, place], Stroke::new(1.0, color.gamma_multiply(0.6)));
        painter.circle(place, 4.0, color, Stroke::new(1.0, Color32::BLACK));
    }
    painter.circle_filled(at, 13.0 * grown, Color32::from_black_alpha(110));
    painter.circle_filled(at, 4.5 * grown, color);
    for ray in 0..8 {
        let way = egui::Vec2::angled(ray as f32 * std::f32::consts::FRAC_PI_4) * grown;
        painter.line_segment([at + way * 7.0, at + way * 10.0], Stroke::new(1.5, color));
    }
    response.on_hover_cursor(CursorIcon::Grab).on_hover_text(format!("{name}: drag to move it."))
}
