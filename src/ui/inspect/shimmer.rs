//! Shimmer in the window: its button, and whether its map is shown.

use egui::{Button, Ui};

use crate::scene::Scene;
use crate::ui::widgets::theme::subheading;
use crate::workspace::{Action, HeatMap, Status, Study, Workspace};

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

    /// The score and its map, unless the scene or its size has changed since they were measured.
    pub fn shown<'a>(&self, workspace: &Workspace, status: &Status<'a>) -> Option<&'a (f64, HeatMap)> {
        let is_current = self.measured.as_ref().is_some_and(|measured| *measured == workspace.as_measured());
        status
            .findings
            .shimmer
            .as_ref()
            .filter(|(_, map)| is_current && map.pixels.size == status.size.to_array().map(|side| side as usize))
    }
}
