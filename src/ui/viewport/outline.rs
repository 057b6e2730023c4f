//! The outline of the selected part. It is painted over the picture, so that no screenshot or measurement has it.

use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui};
use glam::{Mat4, UVec2, Vec2, Vec3, Vec4, uvec2, vec2};

use super::picking::seen_triangles;
use crate::asset::fill_convex;
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::ACCENT;
use crate::workspace::{Status, Workspace};

/// The outline's cache key: the object, the part, its transform to clip space, and the size.
type View = (usize, String, Mat4, UVec2);

pub fn show(ui: &Ui, workspace: &Workspace, status: &Status, rect: Rect) -> Option<()> {
    let name = workspace.selection.part.clone()?;
    let scene = &workspace.document.scene;
    let object = workspace.selected()?.1;
    let to_world = object.transform(scene.animation.time);
    let to_clip = scene.camera.projection(rect.aspect_ratio()) * scene.camera.view() * to_world;
    let view: View =
        (workspace.selection.object, name, to_clip, uvec2(rect.width() as u32, rect.height() as u32).max(UVec2::ONE));

    let id = egui::Id::unique("outline");
    let known = ui.data(|data| data.get_temp::<(View, TextureHandle)>(id)).filter(|(known, _)| *known == view);
    let parts = status.selected_parts(workspace);
    let texture = known.map(|(_, texture)| texture).unwrap_or_else(|| {
        let eye = to_world.inverse().transform_point3(scene.camera.position);
        let triangles = parts
            .flat_map(|part| seen_triangles(part, object, eye).map(|triangle| part.geometry.mesh.positions(triangle)));
        let covered = coverage(triangles, to_clip, view.3);
        ui.ctx().load_texture("outline", border(&covered, view.3), TextureOptions::LINEAR)
    });
    paint_texture(ui, &texture, rect);
    ui.data_mut(|data| data.insert_temp(id, (view, texture)));
    Some(())
}

/// Which pixels' centres the triangles cover, from the top row down.
fn coverage(triangles: impl Iterator<Item = [Vec3; 3]>, to_clip: Mat4, size: UVec2) -> Vec<bool> {
    let mut covered = vec![false; size.element_product() as usize];
    let on_screen = |clip: Vec4| (vec2(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * size.as_vec2();
    let mut polygon: Vec<Vec2> = Vec::new();
    for corners in triangles {
        let corners = corners.map(|corner| to_clip * corner.extend(1.0));
        polygon.clear();
        // Clipped to the near plane, where z = w.
        for (from, to) in (0..3).map(|corner| (corners[corner], corners[(corner + 1) % 3])) {
            let (before, after) = (from.w - from.z, to.w - to.z);
            polygon.extend((before >= 0.0).then(|| on_screen(from)));
            polygon.extend((before * after < 0.0).then(|| on_screen(from.lerp(to, before / (before - after)))));
        }
        fill_convex(&polygon, size, |at| covered[(at.y * size.x + at.x) as usize] = true);
    }
    covered
}

/// The outline of the covered pixels: two pixels wide, centred on their edge.
fn border(covered: &[bool], size: UVec2) -> ColorImage {
    let is_covered = |at: UVec2| covered[(at.y * size.x + at.x) as usize];
    let color_at = |at: UVec2| {
        let (before, after) = (at.saturating_sub(UVec2::ONE), (at + 1).min(size - 1));
        let around = [uvec2(before.x, at.y), uvec2(after.x, at.y), uvec2(at.x, before.y), uvec2(at.x, after.y)];
        if around.iter().any(|other| is_covered(*other) != is_covered(at)) { ACCENT } else { Color32::TRANSPARENT }
    };
    let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| uvec2(x, y))).map(color_at).collect();
    ColorImage::new([size.x as usize, size.y as usize], pixels)
}
