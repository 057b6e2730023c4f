//! Shimmer in the window: its button, and its map over the picture.

use egui::{Align2, Button, Rect, Ui, vec2};

use crate::scene::Scene;
use crate::ui::widgets::controls::tag;
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::subheading;
use crate::workspace::{Action, Status, Study, Workspace};

const HELP: &str = "Moves the camera by one pixel over five frames, and measures how much the difference from the \
    reference changes from frame to frame. That is the aliasing that shows only in motion.";

#[derive(Default)]
pub struct ShimmerMap {
    /// The scene that was measured, until the user hides its map.
    measured: Option<Scene>,
}

impl ShimmerMap {
    pub fn controls(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        ui.label(subheading("Aliasing in motion"));
        ui.horizontal(|ui| {
            let button = ui.add_enabled(status.findings.study.is_none(), Button::new("Measure shimmer"));
            if button.on_hover_text(HELP).on_disabled_hover_text("Something is being measured.").clicked() {
                // Pause, since the map is valid only for this animation time.
                workspace.document.scene.animation.playing = false;
                let scene = Box::new(workspace.as_measured());
                let mut reference = scene.clone();
                reference.output.reference = true;
                self.measured = Some(*scene.clone());
                workspace.actions.push(Action::Study(Study::Shimmer { scene, reference }));
            }
            if self.measured.is_some() && status.findings.shimmer.is_some() && ui.button("Hide its map").clicked() {
                self.measured = None;
            }
        });
    }

    /// Paints the map over the picture, unless the scene or its size has changed. Returns whether it did.
    pub fn overlay(&self, ui: &Ui, workspace: &Workspace, status: &Status, rect: Rect) -> bool {
        let Some(((shimmer, map), measured)) = status.findings.shimmer.as_ref().zip(self.measured.as_ref()) else {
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
}
