//! The panels, and where they go.

use egui::{CentralPanel, Frame, Margin, Panel, Rect, Ui};

use super::gallery::Gallery;
use super::inspect::Tools;
use super::pane::{self, TexturePane};
use super::side_panel::SidePanel;
use super::timing::{frame_times, summary};
use super::viewport::navigation::Viewport;
use super::viewport::notices;
use super::viewport::problems::Notes;
use super::{prompt, toolbar};
use crate::document::DocumentId;
use crate::workspace::{Status, Workspace};

const SIDE_WIDTH: f32 = 348.0;
const PANE_WIDTH: f32 = 372.0;
const LEAST_PANE_WIDTH: f32 = 300.0;
const LEAST_PICTURE_WIDTH: f32 = 240.0;
const BOTTOM_HEIGHT: f32 = 108.0;
const TOOLBAR_HEIGHT: f32 = 36.0;

/// The picture's approximate aspect ratio in a new window of this size.
pub fn picture_aspect(window: glam::UVec2) -> f32 {
    let size =
        (window.as_vec2() - glam::vec2(SIDE_WIDTH, BOTTOM_HEIGHT + TOOLBAR_HEIGHT)).max(glam::Vec2::splat(300.0));
    size.x / size.y
}

#[derive(Default)]
pub struct Panels {
    /// The document that the panels last showed.
    document: Option<DocumentId>,
    side: SidePanel,
    pane: TexturePane,
    viewport: Viewport,
    notes: Notes,
    tools: Tools,
    gallery: Gallery,
}

impl Panels {
    /// Shows every panel, and returns the rectangle left for the picture.
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) -> Rect {
        workspace.clamp_selection(status.prepared.map(|_| status.assets));
        workspace.pane_wishes = Default::default();
        // The panels have no fill: clearing the window to their colour is far cheaper on a software adapter.
        let frame = |x: i8, y: i8| Frame::new().inner_margin(Margin::symmetric(x, y));
        Panel::top("toolbar")
            .frame(frame(10, 6))
            .show(ui, |ui| toolbar::show(ui, workspace, status, &mut self.gallery));
        if self.document.replace(workspace.document.id) != self.document {
            self.side.start_document(&workspace.document);
            self.tools.start_document();
            self.notes.start_document();
            (self.pane, self.viewport) = Default::default();
        }
        let side = Panel::right("settings").frame(frame(10, 8)).default_size(SIDE_WIDTH).size_range(320.0..=560.0);
        side.show(ui, |ui| self.side.show(ui, workspace, status, &mut self.tools));
        if workspace.document.pane.open {
            let widest = (ui.available_width() - LEAST_PICTURE_WIDTH).max(LEAST_PANE_WIDTH);
            let left = Panel::left("texture pane").frame(frame(10, 8)).default_size(PANE_WIDTH);
            left.size_range(LEAST_PANE_WIDTH..=widest).show(ui, |ui| self.pane.show(ui, workspace, status));
        }
        let bottom = Panel::bottom("frame times").frame(frame(10, 6)).resizable(false).exact_size(BOTTOM_HEIGHT);
        bottom.show(ui, |ui| frame_times::show(ui, workspace, status));
        let picture = CentralPanel::no_frame()
            .show(ui, |ui| self.viewport.show(ui, workspace, status, &self.tools.shimmer))
            .inner;
        pane::link_picture(ui, workspace, status, picture);
        notices::show(ui, workspace, status, picture, &mut self.notes);
        self.tools.code.show(ui, workspace, status, picture);
        self.tools.chart.show(ui, workspace, status, picture);
        summary::show(ui, workspace, picture);
        self.gallery.show(ui, workspace, status);
        prompt::show(ui, workspace, status);

        workspace.document.note_changes(ui.input(|input| input.time));
        if workspace.document.is_changing() {
            // The change becomes an undo step only if a frame comes after it has settled.
            ui.ctx().request_repaint_after_secs(1.1);
        }
        picture
    }
}
