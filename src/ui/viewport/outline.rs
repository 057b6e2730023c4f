//! The outline of the selected part. It is painted over the picture, so that no screenshot or measurement has it.

use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui};
use glam::{Mat4, UVec2, Vec3, uvec2};

use super::picking::seen_triangles;
use crate::asset::ClipTriangle;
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
    for corners in triangles {
        let corners = corners.map(|corner| to_clip * corner.extend(1.0));
        ClipTriangle { corners, size }.fill(|at| covered[(at.y * size.x + at.x) as usize] = true);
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

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;
    use crate::scene::Camera;

    #[test]
    fn a_floor_that_reaches_behind_the_camera_covers_all_below_its_far_edge() {
        let size = uvec2(640, 400);
        for (reach, height) in [(5.0, 1.0), (60.0, 1.1), (5000.0, 0.3)] {
            let camera = Camera { position: vec3(0.3, height, 2.0), target: vec3(0.3, height, 1.0), fov: 40.0 };
            let [a, b, c, d] =
                [(-9.0, 1.0), (9.0, 1.0), (9.0, -1.0), (-9.0, -1.0)].map(|(x, z)| vec3(x, 0.0, z) * reach);
            let covered = coverage([[a, b, c], [a, c, d]].into_iter(), camera.projection(1.6) * camera.view(), size);
            let edge = 200.0 * (1.0 + height / (reach + 2.0) / 20_f32.to_radians().tan());
            let is_right = |(index, covered): (usize, &bool)| *covered == ((index / 640) as f32 + 0.5 >= edge);
            assert!(covered.iter().enumerate().all(is_right), "{reach}");
        }
    }
}
