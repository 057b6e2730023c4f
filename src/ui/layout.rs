//! Where the panels go.

use egui::{CentralPanel, Frame, Margin, Panel, Rect, Ui};

use super::gallery;
use super::inspect::{chart, code};
use super::pane;
use super::prompt;
use super::side_panel;
use super::state::status::Status;
use super::state::workspace::Workspace;
use super::timing::frame_times;
use super::timing::summary;
use super::toolbar;
use super::viewport::navigation;
use super::viewport::notices;

const SIDE_WIDTH: f32 = 348.0;
const PANE_WIDTH: f32 = 372.0;
const LEAST_PANE_WIDTH: f32 = 300.0;
const LEAST_PICTURE_WIDTH: f32 = 240.0;
const BOTTOM_HEIGHT: f32 = 108.0;
const TOOLBAR_HEIGHT: f32 = 36.0;

/// About the picture's width over its height, in a new window of this size.
pub fn picture_aspect(window: glam::UVec2) -> f32 {
    let size =
        (window.as_vec2() - glam::vec2(SIDE_WIDTH, BOTTOM_HEIGHT + TOOLBAR_HEIGHT)).max(glam::Vec2::splat(300.0));
    size.x / size.y
}

/// Shows every panel, and returns the rectangle left for the picture.
pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) -> Rect {
    workspace.object = workspace.object.min(workspace.document.scene.objects.len().saturating_sub(1));
    workspace.light = workspace.light.min(workspace.document.scene.lights.len().saturating_sub(1));
    if let Some(object) = status.assets.objects.get(workspace.object).filter(|_| status.prepared.is_some()) {
        workspace.part.take_if(|part| !object.named_parts.contains_key(part));
    }
    workspace.pane_wishes = Default::default();
    // They have no fill: the window is cleared to their colour, which costs a software adapter far less.
    let frame = |x: i8, y: i8| Frame::new().inner_margin(Margin::symmetric(x, y));

    Panel::top("toolbar").frame(frame(10, 6)).show(ui, |ui| toolbar::show(ui, workspace, status));
    let side = Panel::right("settings").frame(frame(10, 8)).default_size(SIDE_WIDTH).size_range(320.0..=560.0);
    side.show(ui, |ui| side_panel::show(ui, workspace, status));
    if workspace.document.pane.open {
        let widest = (ui.available_width() - LEAST_PICTURE_WIDTH).max(LEAST_PANE_WIDTH);
        let left = Panel::left("texture pane").frame(frame(10, 8)).default_size(PANE_WIDTH);
        left.size_range(LEAST_PANE_WIDTH..=widest).show(ui, |ui| pane::show(ui, workspace, status));
    }
    let bottom = Panel::bottom("frame times").frame(frame(10, 6)).resizable(false).exact_size(BOTTOM_HEIGHT);
    bottom.show(ui, |ui| frame_times::show(ui, workspace, status));
    let picture = CentralPanel::no_frame().show(ui, |ui| navigation::show(ui, workspace, status)).inner;
    pane::link_picture(ui, workspace, status, picture);
    notices::show(ui, workspace, status, picture);
    code::show(ui, workspace, status, picture);
    chart::window(ui, workspace, status, picture);
    summary::show(ui, workspace, picture);
    gallery::show(ui, workspace);
    prompt::show(ui, workspace, status);

    workspace.document.note_changes(ui.input(|input| input.time));
    if workspace.document.is_changing() {
        // The change becomes an undo step only if a frame comes after it has settled.
        ui.ctx().request_repaint_after_secs(1.1);
    }
    picture
}
