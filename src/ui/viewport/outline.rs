//! The outline of the selected part. It is painted over the picture, so that no screenshot or measurement has it.

use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui};
use glam::{Mat4, UVec2, Vec4, uvec2};

use super::picking::seen_triangles;
use crate::asset::ClipTriangle;
use crate::library::PreparedPart;
use crate::scene::{Alpha, Object, Scene};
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
        let project = |object, part| projected(scene, object, part, rect.aspect_ratio());
        let own = parts.flat_map(|part| project(object, part));
        let placed = scene.objects.values().zip(&status.assets.objects);
        let all = placed.flat_map(|(object, prepared)| prepared.parts.iter().map(move |part| (object, part)));
        let opaque = all.filter(|(object, part)| part.material.alpha == Alpha::Opaque && !object.cut);
        let seen = seen_pixels(own, opaque.flat_map(|(object, part)| project(object, part)), view.3);
        ui.ctx().load_texture("outline", border(&seen, view.3), TextureOptions::LINEAR)
    });
    paint_texture(ui, &texture, rect);
    ui.data_mut(|data| data.insert_temp(id, (view, texture)));
    Some(())
}

/// A part's unculled triangles, in clip space.
fn projected<'a>(
    scene: &Scene,
    object: &Object,
    part: &'a PreparedPart,
    aspect: f32,
) -> impl Iterator<Item = [Vec4; 3]> + use<'a> {
    let to_world = object.transform(scene.animation.time);
    let (to_clip, eye) = (
        scene.camera.projection(aspect) * scene.camera.view() * to_world,
        to_world.inverse().transform_point3(scene.camera.position),
    );
    seen_triangles(part, object, eye)
        .map(move |triangle| part.geometry.mesh.positions(triangle).map(|corner| to_clip * corner.extend(1.0)))
}

/// The pixels, from the top row down, in which `own` is not hidden by `occluders`. If it is hidden everywhere, those
/// that it would cover, so that a part which is chosen from a list can be found.
fn seen_pixels(
    own: impl Iterator<Item = [Vec4; 3]>,
    occluders: impl Iterator<Item = [Vec4; 3]>,
    size: UVec2,
) -> Vec<bool> {
    let index = |at: UVec2| (at.y * size.x + at.x) as usize;
    // 1 / w, which is 0 where the part is not.
    let mut nearness = vec![0.0_f32; size.element_product() as usize];
    for corners in own {
        let shape = ClipTriangle::new(corners, size);
        shape.fill(|at| nearness[index(at)] = nearness[index(at)].max(shape.at(at.as_vec2() + 0.5).1));
    }
    let covered: Vec<bool> = nearness.iter().map(|nearness| *nearness > 0.0).collect();
    let mut seen = covered.clone();
    for corners in occluders {
        let shape = ClipTriangle::new(corners, size);
        shape.fill(|at| {
            seen[index(at)] = seen[index(at)] && 0.9999 * shape.at(at.as_vec2() + 0.5).1 <= nearness[index(at)]
        });
    }
    if seen.contains(&true) { seen } else { covered }
}

/// The outline of the covered pixels: two pixels wide, centred on their edge, and closed along the picture's.
fn border(covered: &[bool], size: UVec2) -> ColorImage {
    let is_covered = |at: UVec2| covered[(at.y * size.x + at.x) as usize];
    let color_at = |at: UVec2| {
        let (before, after) = (at.saturating_sub(UVec2::ONE), (at + 1).min(size - 1));
        let around = [uvec2(before.x, at.y), uvec2(after.x, at.y), uvec2(at.x, before.y), uvec2(at.x, after.y)];
        let is_at_frame = at.min_element() < 2 || (size - at).min_element() <= 2;
        if around.iter().any(|other| is_covered(*other) != is_covered(at)) || (is_at_frame && is_covered(at)) {
            ACCENT
        } else {
            Color32::TRANSPARENT
        }
    };
    let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| uvec2(x, y))).map(color_at).collect();
    ColorImage::new([size.x as usize, size.y as usize], pixels)
}

#[cfg(test)]
mod tests {
    use glam::{Vec3, vec3};

    use super::*;
    use crate::scene::Camera;

    #[test]
    fn a_floor_that_reaches_behind_the_camera_is_outlined_where_it_is_seen() {
        let size = uvec2(200, 200);
        let camera = Camera { position: Vec3::Y, target: Vec3::Y - Vec3::Z, fov: 90.0 };
        let quad = |corners: [Vec3; 4]| {
            let [a, b, c, d] = corners.map(|corner| camera.projection(1.0) * camera.view() * corner.extend(1.0));
            [[a, b, c], [a, c, d]].into_iter()
        };
        let floor =
            || quad([(-900.0, 50.0), (900.0, 50.0), (900.0, -10.0), (-900.0, -10.0)].map(|(x, z)| vec3(x, 0.0, z)));
        let wall =
            |left: f32, z: f32| quad([(left, -9.0), (9.0, -9.0), (9.0, 9.0), (left, 9.0)].map(|(x, y)| vec3(x, y, z)));

        // A point at distance d on the floor is 100 / d rows under the middle. The wall hides the right half beyond 2.
        let seen = seen_pixels(floor(), floor().chain(wall(0.0, -2.0)), size);
        assert!(
            seen.iter()
                .enumerate()
                .all(|(index, seen)| *seen == (index / 200 >= if index % 200 < 100 { 110 } else { 150 }))
        );
        let outline = border(&seen, size);
        assert_eq!([(50, 110), (150, 150), (0, 180), (150, 199)].map(|at| outline[at]), [ACCENT; 4]);
        assert_eq!([(150, 110), (50, 150), (0, 50)].map(|at| outline[at]), [Color32::TRANSPARENT; 3]);

        let hidden = seen_pixels(floor(), wall(-9.0, -0.5), size);
        assert_eq!(hidden.iter().filter(|seen| **seen).count(), 90 * 200);
    }
}
