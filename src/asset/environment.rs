//! The light that arrives from every direction, as images.

use glam::Vec3;

use super::image::Image;

#[derive(Clone, Debug)]
pub enum Environment {
    /// In the order of [`CUBE_FACES`].
    Cube(Vec<Image>),
    Latlong(Image),
    Sphere(Image),
    Healpix(Image),
}

/// A cube face is the picture that a camera at the centre takes, looking this way in the world.
pub struct Face {
    pub name: &'static str,
    pub forward: Vec3,
    pub up: Vec3,
}

/// OpenGL's faces, looked up with (x, y, −z) so that nothing is mirrored from inside.
pub const CUBE_FACES: [Face; 6] = [
    Face { name: "px", forward: Vec3::X, up: Vec3::Y },
    Face { name: "nx", forward: Vec3::NEG_X, up: Vec3::Y },
    Face { name: "py", forward: Vec3::Y, up: Vec3::Z },
    Face { name: "ny", forward: Vec3::NEG_Y, up: Vec3::NEG_Z },
    Face { name: "pz", forward: Vec3::NEG_Z, up: Vec3::Y },
    Face { name: "nz", forward: Vec3::Z, up: Vec3::Y },
];

impl Face {
    pub fn right(&self) -> Vec3 {
        self.forward.cross(self.up)
    }
}

impl Environment {
    pub fn images(&self) -> &[Image] {
        match self {
            Self::Cube(faces) => faces,
            Self::Latlong(image) | Self::Sphere(image) | Self::Healpix(image) => std::slice::from_ref(image),
        }
    }

    /// The side of a cube map with as many texels.
    pub fn face_size(&self) -> f32 {
        (self.images().iter().map(|image| image.size.as_vec2().element_product()).sum::<f32>() / 6.0).sqrt()
    }
}
