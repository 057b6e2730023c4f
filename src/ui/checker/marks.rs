//! Marking the open finding's place on the picture and on its texture.

use std::sync::Arc;

use egui::{Color32, ColorImage, Pos2, Rect, TextureHandle, TextureOptions, Ui};

use crate::asset::Grid;
use crate::check::Place;
use crate::scene::CompareMode;
use crate::ui::viewport::handles::project;
use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::Workspace;

/// It differs from the colours of the pane's seams, overlap and flipped triangles.
const MARK: Color32 = Color32::from_rgb(255, 50, 190);
const RING_RADIUS: f32 = 16.0;

fn ring(ui: &Ui, rect: Rect, middle: Pos2) {
    for (width, color) in [(4.5, Color32::BLACK), (2.5, MARK)] {
        ui.painter_at(rect).circle_stroke(middle, RING_RADIUS, (width, color));
    }
}

pub fn on_picture(ui: &Ui, workspace: &Workspace, rect: Rect) {
    let camera = &workspace.document.scene.camera;
    // The ring would hide what is being compared.
    let place = workspace.selection.place.as_ref().filter(|_| workspace.document.compare.mode == CompareMode::Off);
    let spot = place.and_then(|place| place.spot);
    let is_in_view = |position: glam::Vec3| camera.view().transform_point3(position).z < 0.0;
    if let Some(spot) =
        spot.filter(|spot| is_in_view(spot.position) && spot.normal.dot(camera.position - spot.position) > 0.0)
    {
        ring(ui, rect, project(camera, rect, spot.position));
    }
}

/// `square` is where the texture's unit square is on the screen.
pub fn on_texture(ui: &Ui, place: &Place, square: Rect, is_close: bool) {
    // From close by, the marks would only hide the texels.
    if let Some(marks) = place.marks.as_ref().filter(|_| !is_close) {
        paint_texture(ui, &texture_of(ui, marks), square);
    }
    if let Some(st) = place.spot.and_then(|spot| spot.st) {
        ring(ui, ui.clip_rect(), square.lerp_inside(egui::vec2(st.x, 1.0 - st.y)));
    }
}

fn texture_of(ui: &Ui, marks: &Arc<Grid<bool>>) -> TextureHandle {
    let id = egui::Id::unique("the finding's marks");
    let kept = ui.data(|data| data.get_temp::<(Arc<Grid<bool>>, TextureHandle)>(id));
    let kept = kept.filter(|(of, _)| Arc::ptr_eq(of, marks)).unwrap_or_else(|| {
        let top_down = marks.values.rchunks(marks.size.x as usize).flatten();
        let pixels = top_down.map(|is_marked| MARK.gamma_multiply(0.55 * f32::from(*is_marked))).collect();
        let image = ColorImage::new(marks.size.to_array().map(|side| side as usize), pixels);
        (marks.clone(), ui.ctx().load_texture("marks", image, TextureOptions::NEAREST))
    });
    ui.data_mut(|data| _ = data.insert_temp(id, kept.clone()));
    kept.1
}
