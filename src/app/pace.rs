//! Advances the animation time, and chooses each frame's resolution and slice duration.

use egui::Rect;
use glam::{UVec2, vec2};

use super::canvas::Canvas;
use super::live_picture::Demand;
use crate::scene::{CompareMode, SceneFile};
use crate::workspace::Gesture;
use crate::workspace::Workspace;

/// During a drag, a software adapter's resolution is reduced to reach this frame time.
const DRAG_FRAME_MS: f64 = 45.0;

/// The longest time step, so that the animation does not jump after a stall.
const LONGEST_STEP_S: f64 = 0.5;

fn is_inspecting(scene: &SceneFile) -> bool {
    scene.compare.mode != CompareMode::Off || scene.probe.enabled
}

/// Advances the animation time unless it is paused or held. Returns whether it is running.
pub fn advance_time(workspace: &mut Workspace, canvas: &Canvas, elapsed_s: f64) -> bool {
    let scene = &mut workspace.document.scene;
    // A reference could never converge on a moving scene, and drawing would disturb a chart's timing.
    let is_reference = scene.is_reference() || canvas.inspector.other.iter().any(|other| other.scene.is_reference());
    let is_held = workspace.gesture == Gesture::MovingLight
        || is_reference
        || canvas.inspector.is_studying()
        || workspace.exercise.is_some();
    let runs = scene.animation.playing && scene.is_animated() && !is_held;
    if runs && !canvas.main.is_waiting() {
        scene.animation.time += elapsed_s.min(LONGEST_STEP_S) as f32;
    }
    runs
}

#[derive(Default)]
pub struct Pace {
    /// The resolution scale, while the picture is drawn smaller than the viewport.
    reduced_to: Option<f32>,
    pub full_size: UVec2,
}

impl Pace {
    pub fn is_reduced(&self) -> bool {
        self.reduced_to.is_some()
    }

    pub fn demand(
        &mut self,
        context: &egui::Context,
        viewport: Rect,
        workspace: &Workspace,
        canvas: &Canvas,
        is_recording: bool,
    ) -> Demand {
        let pixels = vec2(viewport.width(), viewport.height()) * context.pixels_per_point();
        let gpu = canvas.main.renderer.gpu();
        self.full_size = pixels.round().as_uvec2().clamp(UVec2::ONE, UVec2::splat(gpu.largest_side()));

        // The scale is chosen once, as a drag begins. Cost is proportional to its square.
        let frame_ms = canvas.main.expected_ms(self.full_size);
        let fitting = (frame_ms > 1.5 * DRAG_FRAME_MS).then(|| ((DRAG_FRAME_MS / frame_ms).sqrt() as f32).max(0.2));
        let may_reduce =
            workspace.is_dragging() && !is_recording && !is_inspecting(&workspace.document) && gpu.is_software();
        self.reduced_to = self.reduced_to.or(fitting).filter(|_| may_reduce);

        // Small slices slow a frame down, so they are used only while the user may be working in the panels.
        let is_at_panel = !workspace.is_dragging()
            && !is_recording
            && context.input(|input| input.pointer.time_since_last_movement() < 2.0);
        Demand {
            size: (self.full_size.as_vec2() * self.reduced_to.unwrap_or(1.0)).round().as_uvec2().max(UVec2::ONE),
            always: is_recording || workspace.timing.keeps_drawing,
            is_timed: is_recording,
            is_compared: workspace.document.compare.mode != CompareMode::Off,
            patience_ms: if is_at_panel { 40.0 } else { 200.0 },
        }
    }
}
