//! The camera, and the ways of moving it.

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Quat, Vec2, Vec3, vec3};

use super::key::LARGEST;
use super::table::table;

table! {
    /// `[camera]`
    Camera {
        /// Where the eye is.
        position: Vec3 = vec3(0.0, 1.5, 4.0) => "Position";
        /// The point that the camera looks at and orbits around.
        target: Vec3 = Vec3::ZERO => "Target";
        /// The vertical field of view, in degrees.
        fov: f32 = 45.0 => "Field of view", slider(5.0, 120.0), limits(0.01, 179.0);
    }
}

/// A view matrix with +Y up that stays defined when looking straight up or down.
pub fn look_along(position: Vec3, direction: Vec3) -> Mat4 {
    let forward = direction.normalize_or(Vec3::NEG_Z);
    let up = if forward.y.abs() > 0.999_999 { Vec3::Z * forward.y } else { Vec3::Y };
    view::look_to_mat4(position, forward, up)
}

impl Camera {
    pub fn distance(&self) -> f32 {
        self.position.distance(self.target).max(1e-9)
    }

    pub fn view(&self) -> Mat4 {
        look_along(self.position, self.target - self.position)
    }

    /// Depth runs from 1 at the near plane to 0 at infinity, so a scene of any size fits.
    pub fn projection(&self, aspect: f32) -> Mat4 {
        directx::perspective_infinite_reverse(self.fov.to_radians(), aspect, 0.01 * self.distance())
    }

    /// Turns about the target, in radians, and stops short of the poles.
    pub fn orbit(&mut self, yaw: f32, pitch: f32) {
        let back = (self.position - self.target).normalize_or(Vec3::Z);
        let heading = Quat::from_rotation_y(back.x.atan2(back.z) + yaw);
        let elevation = (back.y.clamp(-1.0, 1.0).asin() + pitch).clamp(-1.55, 1.55);
        self.position = self.target + heading * vec3(0.0, elevation.sin(), elevation.cos()) * self.distance();
    }

    /// Turns about the eye, in radians to the left and upwards, and stops short of the poles.
    pub fn look(&mut self, yaw: f32, pitch: f32) {
        let eye = self.position;
        self.orbit(yaw, -pitch);
        (self.position, self.target) = (eye, self.target + eye - self.position);
    }

    /// Moves the eye and the target to the right, up and ahead. If `is_level`, moving ahead keeps the height.
    pub fn travel(&mut self, step: Vec3, is_level: bool) {
        let right = self.view().row(0).truncate();
        let ahead = if is_level { Vec3::Y.cross(right) } else { (self.target - self.position) / self.distance() };
        let step = right * step.x + Vec3::Y * step.y + ahead * step.z;
        self.position += step;
        self.target += step;
    }

    /// Whether a scene file could hold it.
    pub fn is_within_limits(&self) -> bool {
        self.position != self.target && self.position.abs().max(self.target.abs()).cmple(Vec3::splat(LARGEST)).all()
    }

    /// The place on the benchmarks' path, a level circle round the target, after this many turns.
    pub fn taken_round(&self, turns: f32) -> Self {
        let back = (self.position - self.target).rotate_y(turns * std::f32::consts::TAU);
        Self { position: if turns == 0.0 { self.position } else { self.target + back }, ..self.clone() }
    }

    /// The move in the world that shifts a point by this share of the picture's height (x right, y up).
    pub fn shift_at(&self, point: Vec3, shift: Vec2) -> Vec3 {
        let view = self.view();
        let height = 2.0 * -view.transform_point3(point).z * (self.fov.to_radians() / 2.0).tan();
        view.inverse().transform_vector3((shift * height).extend(0.0))
    }

    pub fn pan(&mut self, shift: Vec2) {
        let step = self.shift_at(self.target, shift);
        self.position -= step;
        self.target -= step;
    }

    /// Shifts the target by this share of the picture's height, and the eye by half as far. Turning moves even what
    /// is distant across the picture, and stepping aside changes what depends on the direction of view.
    pub fn drifted(&self, shift: Vec2) -> Self {
        let step = self.shift_at(self.target, shift);
        Self { position: self.position + step / 2.0, target: self.target + step, ..self.clone() }
    }

    pub fn zoom(&mut self, factor: f32) {
        // Any nearer, and the eye and the target would round to one point.
        let nearest = 1e-5 * self.target.length().max(0.1);
        let distance = (self.distance() / factor).clamp(nearest, nearest.max(1e6));
        self.position = self.target + (self.position - self.target).normalize_or(Vec3::Z) * distance;
    }

    /// Keeps the direction of view, and moves as near as leaves a margin round the points in a picture of this
    /// width over height.
    pub fn fit(&mut self, points: impl Iterator<Item = Vec3> + Clone, aspect: f32) {
        const FILLED: f32 = 0.88;
        let Some(anchor) = points.clone().next() else { return };
        let to_view = look_along(Vec3::ZERO, self.target - self.position);
        let slopes = Vec2::new(aspect, 1.0) * FILLED * (self.fov.to_radians() / 2.0).tan();
        // Each side of the frustum is pushed in until it touches a point.
        let (mut above, mut below, mut depths) = (Vec2::MIN, Vec2::MIN, Vec2::MIN);
        for point in points.map(|point| to_view.transform_vector3(point - anchor)) {
            above = above.max(slopes * point.z + point.truncate());
            below = below.max(slopes * point.z - point.truncate());
            depths = depths.max(Vec2::new(point.z, -point.z));
        }
        let middle = (depths.x - depths.y) / 2.0;
        let back = ((above + below) / (2.0 * slopes)).max_element().max(depths.x + 0.1 * (depths.x - middle));
        let from_view = to_view.inverse();
        self.target = anchor + from_view.transform_vector3(((above - below) / 2.0).extend(middle));
        self.position = self.target
            + from_view.transform_vector3(Vec3::Z) * (back - middle).max(1e-6 * self.target.length().max(1.0));
    }

    /// Keeps the direction of view and moves so that a sphere fills the picture's height.
    pub fn frame(&mut self, center: Vec3, radius: f32) {
        let back = (self.position - self.target).normalize_or(Vec3::Z);
        self.target = center;
        self.position = center + back * radius.max(1e-6) / (self.fov.to_radians() / 2.0).sin();
    }
}
