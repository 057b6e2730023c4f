//! Moving the camera smoothly to another place.

use egui::Ui;

use crate::scene::Camera;

const FLIGHT_S: f64 = 0.6;

pub struct Flight {
    from: Camera,
    to: Camera,
    start_s: f64,
}

impl Flight {
    pub fn new(ui: &Ui, from: &Camera, to: Camera) -> Self {
        Self { from: from.clone(), to, start_s: ui.input(|input| input.time) }
    }

    /// Moves the camera round its target, and returns whether the flight goes on.
    pub fn steer(&self, ui: &Ui, camera: &mut Camera) -> bool {
        let share = ((ui.input(|input| input.time) - self.start_s) / FLIGHT_S) as f32;
        if share >= 1.0 {
            *camera = self.to.clone();
            return false;
        }
        let (from, to, eased) = (&self.from, &self.to, share * share * (3.0 - 2.0 * share));
        let target = from.target.lerp(to.target, eased);
        let back = (from.position - from.target).slerp(to.position - to.target, eased);
        *camera = Camera { position: target + back, target, fov: from.fov + (to.fov - from.fov) * eased };
        ui.ctx().request_repaint();
        true
    }
}
