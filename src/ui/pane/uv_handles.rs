//! Dragging a vertex's texture coordinates.

use egui::{Color32, CursorIcon, Id, PointerButton, Pos2, Response, Stroke, Ui};
use glam::{Affine2, Vec2};

use super::sheet::Sheet;
use crate::render::FrameTexture;
use crate::scene::LARGEST;
use crate::ui::widgets::theme::ACCENT;
use crate::workspace::{Status, Workspace};

/// A larger mesh would take too long to rebuild on each move.
const MOST_VERTICES: usize = 20_000;

/// With more handles than this in view, they are hidden and a drag pans instead.
const MOST_IN_VIEW: usize = 150;

/// A handle's hit radius, in points.
const GRIP: f32 = 9.0;

#[derive(Clone)]
pub struct Handle {
    part: String,
    /// The vertex's original UVs, from the mesh's file.
    own: Vec2,
    pub place: Vec2,
    transform: Affine2,
}

/// The handles on a texture. There are none for a large mesh, generated coordinates or a second UV set.
pub fn of(workspace: &Workspace, status: &Status, texture: &FrameTexture) -> Vec<Handle> {
    let (scene, mut handles) = (&workspace.document.scene, Vec::new());
    let object =
        texture.object.and_then(|index| scene.objects.get_index(index)).filter(|_| workspace.document.pane.uvs);
    let Some(((_, object), map)) = object.zip(texture.map) else { return handles };
    if status.parts_with(texture).map(|part| part.unedited.vertices.len()).sum::<usize>() > MOST_VERTICES {
        return handles;
    }
    for part in status.parts_with(texture) {
        let Some(source) = part.uv_source(object, map, scene.animation.time).filter(|source| !source.is_second) else {
            continue;
        };
        let settings = object.for_part(&part.name);
        // A mesh may list vertices that no triangle uses.
        let mut is_used = vec![false; part.unedited.vertices.len()];
        part.unedited.triangles.as_flattened().iter().for_each(|index| is_used[*index as usize] = true);
        handles.extend(part.unedited.vertices.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(
            |(vertex, _)| Handle {
                part: part.name.clone(),
                own: vertex.st,
                place: source.transform.transform_point2(settings.mapping.moved(vertex.st)),
                transform: source.transform,
            },
        ));
    }
    handles
}

fn in_view<'a>(sheet: &Sheet, handles: &'a [Handle]) -> Vec<&'a Handle> {
    let seen: Vec<_> = handles.iter().filter(|handle| sheet.rect.contains(sheet.on_screen(handle.place))).collect();
    if seen.len() <= MOST_IN_VIEW { seen } else { Vec::new() }
}

fn under<'a>(sheet: &Sheet, handles: &'a [Handle], pointer: Pos2) -> Option<&'a Handle> {
    let distance = |handle: &Handle| sheet.on_screen(handle.place).distance(pointer);
    let near = in_view(sheet, handles).into_iter().filter(|handle| distance(handle) <= GRIP);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Returns whether a handle is being dragged.
pub fn drag(ui: &Ui, workspace: &mut Workspace, sheet: &Sheet, handles: &[Handle], response: &Response) -> bool {
    let id = Id::unique("held UV");
    let origin = ui.input(|input| input.pointer.press_origin());
    if response.drag_started_by(PointerButton::Primary) {
        let held = origin.and_then(|origin| under(sheet, handles, origin)).cloned();
        ui.data_mut(|data| data.insert_temp(id, held));
    } else if !response.dragged_by(PointerButton::Primary) {
        ui.data_mut(|data| data.remove::<Option<Handle>>(id));
    }
    let Some(held) = ui.data(|data| data.get_temp::<Option<Handle>>(id)).flatten() else { return false };
    let object = sheet.texture.object.and_then(|index| workspace.document.scene.objects.get_index_mut(index));
    if let Some(((origin, pointer), (_, object))) = origin.zip(response.interact_pointer_pos()).zip(object) {
        let place = held.place + sheet.place_at(sheet.rect.clamp(pointer)) - sheet.place_at(origin);
        let to = held.transform.inverse().transform_point2(place);
        if to.abs().cmplt(Vec2::splat(LARGEST)).all() {
            object.move_uv(&held.part, held.own, to);
        }
    }
    true
}

pub fn paint(ui: &Ui, sheet: &Sheet, handles: &[Handle], response: &Response) {
    let outline = Stroke::new(1.0, Color32::BLACK);
    for handle in in_view(sheet, handles) {
        ui.painter().circle(sheet.on_screen(handle.place), 3.5, Color32::WHITE, outline);
    }
    if let Some(handle) = response.hover_pos().and_then(|pointer| under(sheet, handles, pointer)) {
        ui.painter().circle(sheet.on_screen(handle.place), 5.5, ACCENT, outline);
        ui.ctx().set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab });
    }
}
