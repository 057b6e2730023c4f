//! A sky that is blurred so far that a few rays cannot miss its sun.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, Vec3, uvec2, vec2, vec3};

use crate::asset::{Environment, Shape, TexelFormat, TextureData};
use crate::bake::environment::{convert, radiance};
use crate::bake::texture::{decode, encode};
use crate::scene::EnvironmentLayout;

const FACE_SIZE: u32 = 6;
const SIZE: UVec2 = uvec2(32, 32);

/// Across is the longitude, and up is y.
#[derive(PartialEq)]
pub struct CoarseSky(pub TextureData);

impl CoarseSky {
    pub fn new(sky: &Environment, is_srgb: bool) -> Self {
        let blurred = convert(sky, EnvironmentLayout::Cube, FACE_SIZE, is_srgb);
        let light = |texel: UVec2| {
            let place = (texel.as_vec2() + 0.5) / SIZE.as_vec2();
            let y = 2.0 * place.y - 1.0;
            let level = Vec2::from_angle(TAU * (place.x - 0.5)) * (1.0 - y * y).sqrt();
            radiance(&blurred, vec3(level.x, y, level.y), false).extend(1.0)
        };
        let format = TexelFormat::Rgba16Float;
        Self(TextureData {
            shape: Shape::Flat,
            size: SIZE.extend(1),
            format,
            levels: vec![encode(SIZE, format, light)],
        })
    }

    pub(super) fn light(&self, direction: Vec3) -> Vec3 {
        let place = vec2(direction.z.atan2(direction.x) / TAU, direction.y / 2.0) + 0.5;
        let texel = (place * SIZE.as_vec2()).as_uvec2().min(SIZE - 1);
        decode(&self.0.levels[0], self.0.format, (texel.y * SIZE.x + texel.x) as usize).truncate()
    }
}
