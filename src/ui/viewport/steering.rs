//! Moving the camera with the mouse and the keys: orbiting, walking and flying.

use egui::{Key, PointerButton, Response, Ui};
use glam::{Vec2, Vec3, vec2};

use crate::scene::{Camera, choice};
use crate::ui::widgets::keyboard::{ARROW_POINTS, all_keys_are_free, arrows, letters_are_free, movement};

const RADIANS_A_POINT: f32 = 0.007;

/// The speed of the keys, in distances to the target a second.
const SPEED: f32 = 0.6;
const SHIFT_FACTOR: f32 = 4.0;
/// A longer frame moves the camera no further.
const LONGEST_STEP_S: f32 = 0.25;
const TRAVEL_KEYS: [(Key, Vec3); 6] = [
    (Key::W, Vec3::Z),
    (Key::S, Vec3::NEG_Z),
    (Key::D, Vec3::X),
    (Key::A, Vec3::NEG_X),
    (Key::E, Vec3::Y),
    (Key::Q, Vec3::NEG_Y),
];

choice! {
    Steering = Orbit {
        /// A drag turns the camera round its target, which a double click sets.
        Orbit,
        /// A drag looks round, and W, A, S and D move at a constant height.
        Walk,
        /// A drag looks round, and W, A, S and D move in the direction of view.
        Fly,
    }
}

impl Steering {
    /// For the status bar, the most useful first.
    pub fn hints(self) -> &'static [&'static str] {
        match self {
            Self::Orbit => &["Drag to orbit", "scroll to zoom", "right-drag to pan", "click to select"],
            Self::Walk | Self::Fly => &["W A S D to move", "drag to look", "Q and E for down and up", "Shift to hurry"],
        }
    }

    /// `height` is the picture's, in points. The arrows are left alone unless `has_arrows`.
    pub fn steer(self, ui: &Ui, response: &Response, height: f32, camera: &mut Camera, has_arrows: bool) {
        let modifiers = ui.input(|input| input.modifiers);
        let drag = vec2(response.drag_delta().x, response.drag_delta().y);
        if response.dragged_by(PointerButton::Primary) && !modifiers.shift && !modifiers.command {
            self.turn(camera, drag);
        } else if drag != Vec2::ZERO && !modifiers.command {
            camera.pan(vec2(drag.x, -drag.y) / height);
        }

        let zoom = ui.input(|input| input.zoom_delta() * (0.0025 * input.smooth_scroll_delta.y).exp());
        match self {
            _ if !response.contains_pointer() || zoom == 1.0 => {}
            Self::Orbit => camera.zoom(zoom),
            Self::Walk | Self::Fly => camera.travel(Vec3::Z * zoom.ln() * camera.distance(), self == Self::Walk),
        }

        if has_arrows && all_keys_are_free(ui.ctx()) && !response.dragged() {
            let way = if response.has_focus() { movement(ui, response) } else { ARROW_POINTS * arrows(ui) };
            self.turn(camera, vec2(way.x, way.y));
        } else {
            // This keeps the focus here while the arrows move the probe.
            movement(ui, response);
        }
        if letters_are_free(ui.ctx()) && !modifiers.command && !modifiers.alt {
            self.travel(ui, camera);
        }
    }

    fn turn(self, camera: &mut Camera, drag: Vec2) {
        match self {
            _ if drag == Vec2::ZERO => {}
            Self::Orbit => camera.orbit(-drag.x * RADIANS_A_POINT, drag.y * RADIANS_A_POINT),
            Self::Walk | Self::Fly => camera.look(-drag.x * RADIANS_A_POINT / 2.0, -drag.y * RADIANS_A_POINT / 2.0),
        }
    }

    fn travel(self, ui: &Ui, camera: &mut Camera) {
        // A key counts from its own press, so that the S of Ctrl+S does not move the camera once Ctrl is let go.
        let id = ui.scope_id().with("travel keys");
        let were_held: [bool; 6] = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let held: [bool; 6] = std::array::from_fn(|index| {
            let key = TRAVEL_KEYS[index].0;
            ui.input(|input| input.key_pressed(key) || (were_held[index] && input.key_down(key)))
        });
        ui.data_mut(|data| data.insert_temp(id, held));
        let way: Vec3 = TRAVEL_KEYS.iter().zip(held).filter(|(_, is_held)| *is_held).map(|((_, way), _)| *way).sum();
        if way != Vec3::ZERO {
            let seconds = ui.input(|input| {
                input.stable_dt.min(LONGEST_STEP_S) * if input.modifiers.shift { SHIFT_FACTOR } else { 1.0 }
            });
            camera.travel(way.normalize() * SPEED * seconds * camera.distance(), self == Self::Walk);
            ui.ctx().request_repaint();
        }
    }
}
