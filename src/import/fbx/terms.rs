//! The value and the texture of one of a material's terms.

use glam::{DVec4, Vec4};
use ufbx::{MaterialMap, Texture};

pub fn as_color(given: ufbx::Vec4) -> Vec4 {
    DVec4::new(given.x, given.y, given.z, given.w).as_vec4().max(Vec4::ZERO)
}

pub fn number(term: &MaterialMap) -> Option<f32> {
    term.has_value.then(|| as_color(term.value_vec4).x)
}

pub fn texture_of(term: &MaterialMap) -> Option<&Texture> {
    let texture = term.texture.as_ref().filter(|_| term.texture_enabled)?;
    texture.file_textures.first().map(|file| &**file)
}
