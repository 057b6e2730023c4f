//! Shimmer in the window: its button, and its map over the picture.

use egui::{Align2, Button, Rect, RichText, Ui, vec2};

use crate::ui::state::action::{Action, Study};
use crate::ui::state::status::Status;
use crate::ui::state::workspace::Workspace;
use crate::ui::widgets::controls::tag;
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::ACCENT;

const HELP: &str = "Moves the camera by one pixel over five frames, and measures how much the difference from the \
    reference changes from frame to frame. That is the aliasing that shows only in motion.";

pub fn controls(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    ui.label(RichText::new("Aliasing in motion").color(ACCENT));
    ui.horizontal(|ui| {
        let button = ui.add_enabled(status.findings.study.is_none(), Button::new("Measure shimmer"));
        if button.on_hover_text(HELP).on_disabled_hover_text("Something is being measured.").clicked() {
            // The map is of this moment.
            workspace.document.scene.animation.playing = false;
            let scene = Box::new(workspace.as_measured());
            let mut reference = scene.clone();
            reference.output.reference = true;
            workspace.shimmered = Some(*scene.clone());
            workspace.actions.push(Action::Study(Study::Shimmer { scene, reference }));
        }
        if workspace.shimmered.is_some() && status.findings.shimmer.is_some() && ui.button("Hide its map").clicked() {
            workspace.shimmered = None;
        }
    });
}

/// Says whether the map covers the picture, which it does until the scene or its size changes.
pub fn overlay(ui: &Ui, workspace: &Workspace, status: &Status, rect: Rect) -> bool {
    let Some(((shimmer, map), measured)) = status.findings.shimmer.as_ref().zip(workspace.shimmered.as_ref()) else {
        return false;
    };
    if *measured != workspace.as_measured() || map.size() != status.size.to_array().map(|side| side as usize) {
        return false;
    }
    paint_texture(ui, map, rect);
    let text = format!("Shimmer {shimmer:.4}\nBlack is steady, and pale yellow flickers most");
    tag(ui, rect, rect.right_top() + vec2(-8.0, 8.0), Align2::RIGHT_TOP, text);
    true
}
