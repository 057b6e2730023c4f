//! Moving the camera so that the selection fills the picture.

use egui::Rect;
use glam::Vec3;

use crate::asset::Bounds;
use crate::workspace::{Status, Workspace};

pub fn selected_corners(workspace: &Workspace, status: &Status) -> Option<[Vec3; 8]> {
    let bounds = status.assets.objects.get(workspace.selection.object)?.parts.first()?.bounds;
    let to_world = workspace.selected()?.1.transform(workspace.document.scene.animation.time);
    Some(bounds.corners().map(|corner| to_world.transform_point3(corner)))
}

pub fn frame_selected(workspace: &mut Workspace, status: &Status) {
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
