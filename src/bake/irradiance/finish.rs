//! As much of a material as bounced light needs: a diffuse colour, an opacity and a glow, from small copies of its maps.

use std::sync::Arc;

use glam::{Affine2, UVec2, Vec2, Vec3, Vec4, uvec2};

use crate::asset::{DECODED_BYTES, Grid, TexelFormat, TextureData, Vertex, decode_srgb};
use crate::bake::texture::{decode, wrap_texel};
use crate::scene::Wrap;

/// A map at a few texels a side, in linear light.
#[derive(PartialEq)]
pub struct Swatch(Grid<Vec4>);

// Its numbers are finite. With this, an `Arc` of one is equal to itself without being read.
impl Eq for Swatch {}

const SWATCH_SIDE: u32 = 32;
/// Each of its texels is the mean of at most this many of the map's, along each side.
const READS: u32 = 4;

impl Swatch {
    /// It reads level 0, so that it is the same however the mip levels are made.
    pub fn of(texture: &TextureData) -> Self {
        let whole = texture.size.truncate();
        let size = whole.min(UVec2::splat(SWATCH_SIDE));
        let reads = (whole / size).min(UVec2::splat(READS));
        let read = |place: UVec2| {
            let at = ((place.as_vec2() + 0.5) / (size * reads).as_vec2() * whole.as_vec2()).as_uvec2().min(whole - 1);
            let texel = decode(&texture.levels[0], texture.format, at.y as usize * whole.x as usize + at.x as usize);
            if texture.format == TexelFormat::Rgba8Srgb {
                texel.truncate().map(decode_srgb).extend(texel.w)
            } else {
                texel
            }
        };
        let mean = |texel: UVec2| {
            let steps = (0..reads.element_product()).map(|index| uvec2(index % reads.x, index / reads.x));
            let sum: Vec4 = steps.map(|step| read(texel * reads + step)).sum();
            if sum.is_finite() { sum / reads.element_product() as f32 } else { Vec4::ZERO }
        };
        let values = (0..size.element_product()).map(|index| mean(uvec2(index % size.x, index / size.x)));
        Self(Grid { size, values: values.collect() })
    }
}

/// A map as it lies on its mesh.
#[derive(Clone, PartialEq)]
pub struct Tint {
    pub swatch: Arc<Swatch>,
    /// Whether it reads the second UV set, and the transform from there. Generated coordinates have neither.
    pub uv: Option<(bool, Affine2)>,
    pub wrap: [Wrap; 2],
}

impl Tint {
    /// With generated coordinates it reads at `anywhere`, which gives the map's mean over many rays.
    fn at(&self, corners: [&Vertex; 3], weights: Vec3, anywhere: Vec2) -> Vec4 {
        let st = self.uv.map_or(anywhere, |(is_second, transform)| {
            let [a, b, c] = corners.map(|vertex| if is_second { vertex.second_st } else { vertex.st });
            transform.transform_point2(a * weights.x + b * weights.y + c * weights.z)
        });
        let Swatch(grid) = &*self.swatch;
        let place = (st * grid.size.as_vec2()).floor().clamp(Vec2::splat(-1e9), Vec2::splat(1e9));
        let texel = wrap_texel(self.wrap, place.as_ivec2(), grid.size);
        grid.at(texel.max(glam::IVec2::ZERO).as_uvec2().min(grid.size - 1))
    }
}

#[derive(Clone, PartialEq)]
pub struct Finish {
    /// Multiplied by the colour map and the vertices' colours.
    pub albedo: Vec3,
    pub color_map: Option<Tint>,
    /// An unlit surface gives off its colour, and reflects none.
    pub is_unlit: bool,
    /// The share that is a mirror, which counts as white.
    pub mirrored: f32,
    pub emission: Vec3,
    pub emission_map: Option<Tint>,
    pub opacity: f32,
    /// Whether the colour map's alpha multiplies the opacity.
    pub has_alpha: bool,
    pub opacity_map: Option<Tint>,
    pub shows_back: bool,
    pub casts_shadow: bool,
    pub takes_sky: bool,
}

impl Finish {
    /// The albedo and the emitted light.
    pub(super) fn colors(&self, corners: [&Vertex; 3], weights: Vec3, anywhere: Vec2) -> (Vec3, Vec3) {
        let read =
            |map: &Option<Tint>| map.as_ref().map_or(Vec3::ONE, |map| map.at(corners, weights, anywhere).truncate());
        let painted = Vec3::from([0, 1, 2].map(|channel| DECODED_BYTES[usize::from(corners[0].color[channel])]));
        let (color, glow) = (self.albedo * painted * read(&self.color_map), self.emission * read(&self.emission_map));
        let (albedo, glow) = if self.is_unlit { (Vec3::ZERO, glow + color) } else { (color.min(Vec3::ONE), glow) };
        (albedo.lerp(Vec3::ONE, self.mirrored), glow * (1.0 - self.mirrored))
    }

    pub(super) fn is_solid(&self) -> bool {
        self.opacity >= 1.0 && !self.has_alpha && self.opacity_map.is_none()
    }

    pub(super) fn opacity(&self, corners: [&Vertex; 3], weights: Vec3, anywhere: Vec2) -> f32 {
        let read = |map: Option<&Tint>| map.map_or(Vec4::ONE, |map| map.at(corners, weights, anywhere));
        self.opacity * read(self.color_map.as_ref().filter(|_| self.has_alpha)).w * read(self.opacity_map.as_ref()).x
    }
}
