//! Which pixel a lesson explains: the one under the pointer, or else the ringed one.

use egui::{Color32, Pos2, Rect, Shape, Stroke, Ui};
use glam::{Vec2, vec2};

use super::handles::project;
use crate::explain::{InScene, in_scene};
use crate::scene::Camera;
use crate::typeset::Paper;
use crate::ui::widgets::theme::{ACCENT, semibold};
use crate::workspace::{Explaining, Status, Workspace};

/// Places are fractions of the square in the middle of the picture, so that they stay on one point as docks open.
#[derive(Default)]
pub struct Ring {
    /// The `probe.at` at the time of the last click, and the click.
    clicked: Option<(Vec2, Vec2)>,
}

impl Ring {
    pub fn show(&mut self, ui: &Ui, workspace: &mut Workspace, status: &Status, rect: Rect, is_clicked: bool) {
        if !workspace.wishes.needs_explaining {
            return;
        }
        let (probe, square) =
            (&workspace.document.probe, Rect::from_center_size(rect.center(), egui::Vec2::splat(rect.height())));
        let pointer =
            ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(rect) && !workspace.is_dragging());
        let share_of = |area: Rect, place: Pos2| {
            vec2(place.x - area.left(), place.y - area.top()) / vec2(area.width(), area.height())
        };
        if let Some(pointer) = pointer.filter(|_| is_clicked) {
            self.clicked = Some((probe.at, share_of(square, pointer)));
        }
        let held = self
            .clicked
            .filter(|(then, _)| *then == probe.at && !probe.enabled)
            .map_or(probe.at, |(_, clicked)| clicked);
        let ring = rect.shrink(4.0).clamp(if probe.enabled { rect } else { square }.lerp_inside(held.to_array()));
        workspace.wishes.explained =
            Some(Explaining { ring: share_of(rect, ring), pointer: pointer.map(|pointer| share_of(rect, pointer)) });
        let lines = status.findings.explained.as_ref().and_then(|pixel| in_scene(workspace.drawing, pixel));
        lines.iter().flatten().for_each(|line| paint(ui, rect, &workspace.document.scene.camera, line));
        for (width, color) in [(4.0, Color32::BLACK), (2.0, if pointer.is_some() { Color32::GRAY } else { ACCENT })] {
            ui.painter_at(rect).circle_stroke(ring, 7.0, Stroke::new(width, color));
        }
    }
}

fn paint(ui: &Ui, rect: Rect, camera: &Camera, line: &InScene) {
    if line.points.iter().any(|point| !point.is_finite() || camera.view().transform_point3(*point).z >= 0.0) {
        return;
    }
    let points: Vec<Pos2> = line.points.iter().map(|point| project(camera, rect, *point)).collect();
    let [.., before, tip] = points[..] else { return };
    let ([red, green, blue], painter) = (line.ink.on(Paper::Dark), ui.painter_at(rect));
    let (color, way, width) =
        (Color32::from_rgb(red, green, blue), (tip - before).normalized(), if line.is_arrow { 2.6 } else { 1.4 });
    painter.line(points.clone(), Stroke::new(width + 2.0, Color32::from_black_alpha(190)));
    painter.line(points, Stroke::new(width, color));
    if line.is_arrow && tip.distance(before) > 6.0 {
        let head = vec![tip + 5.0 * way, tip - 7.0 * way + 5.5 * way.rot90(), tip - 7.0 * way - 5.5 * way.rot90()];
        painter.add(Shape::convex_polygon(head, color, Stroke::new(1.0, Color32::BLACK)));
    }
    if !line.name.is_empty() {
        let name = painter.layout_no_wrap(line.name.into(), semibold(14.0), color);
        let place = Rect::from_center_size(tip + way * (name.size() / 2.0 + egui::Vec2::splat(10.0)), name.size());
        if rect.contains_rect(place) {
            painter.rect_filled(place.expand2(egui::vec2(4.0, 1.0)), 4.0, Color32::from_black_alpha(200));
            painter.galley(place.min, name, color);
        }
    }
}
