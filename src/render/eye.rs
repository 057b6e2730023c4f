//! A point of view to draw from.

use glam::camera::rh::view::look_to_mat4;
use glam::{Mat4, UVec2, Vec2, Vec3, Vec4, vec2};

use super::uniforms::CameraData;
use crate::asset::Face;
use crate::scene::Camera;

/// The camera, a light, or a face of a cube map.
#[derive(Clone, Copy)]
pub struct Eye {
    pub to_eye: Mat4,
    pub projection: Mat4,
    /// Homogeneous.
    pub place: Vec4,
    pub size: UVec2,
    /// Which of a refined picture's samples this is, so that each gets other random numbers.
    pub sample: u32,
}

impl Eye {
    pub fn of_camera(camera: &Camera, size: UVec2) -> Self {
        let projection = camera.projection(size.x as f32 / size.y as f32);
        Self { to_eye: camera.view(), projection, place: camera.position.extend(1.0), size, sample: 0 }
    }

    pub fn of_face(face: &Face, position: Vec3, projection: Mat4, side: u32) -> Self {
        Self {
            to_eye: look_to_mat4(position, face.forward, face.up),
            projection,
            place: position.extend(1.0),
            size: UVec2::splat(side),
            sample: 0,
        }
    }

    /// Moved by a part of a pixel.
    pub fn jittered(self, pixels: Vec2) -> Self {
        Self {
            projection: Mat4::from_translation((2.0 * pixels / self.size.as_vec2()).extend(0.0)) * self.projection,
            ..self
        }
    }

    /// Narrowed to a rectangle of pixels, whose corner is counted from the top left.
    pub fn cropped(self, corner: UVec2, size: UVec2) -> Self {
        let (whole, part) = (self.size.as_vec2(), size.as_vec2());
        let offset = (whole - 2.0 * corner.as_vec2() - part) / part * vec2(1.0, -1.0);
        let zoom = Mat4::from_translation(offset.extend(0.0)) * Mat4::from_scale((whole / part).extend(1.0));
        Self { projection: zoom * self.projection, size, ..self }
    }

    pub fn to_clip(self) -> Mat4 {
        self.projection * self.to_eye
    }

    pub fn data(&self) -> CameraData {
        let half_view: Vec2 = 1.0 / vec2(self.projection.x_axis.x, self.projection.y_axis.y);
        CameraData {
            to_clip: self.to_clip(),
            to_eye: self.to_eye,
            place: self.place,
            size: self.size.as_vec2(),
            half_view,
            sample: self.sample,
            ..CameraData::default()
        }
    }
}
