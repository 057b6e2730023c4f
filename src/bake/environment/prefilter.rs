//! GGX prefiltering: a cube map whose mip levels hold the environment blurred for increasing roughness.

use glam::{UVec2, Vec3, Vec3A, Vec4};

use super::convert::{convert, paint};
use super::layout::cube_direction;
use crate::asset::{Environment, Grid, Shape, TexelFormat, TextureData};
use crate::bake::texture::{box_chain, encode};
use crate::scene::EnvironmentLayout;

const FACE_SIZE: u32 = 256;

/// Level n is for the roughness (n / `LAST_LEVEL`) to this power.
pub const PREFILTER_EXPONENT: f32 = 1.5;
/// At roughness 1 the GGX lobe is the cosine lobe, so the last level is also the diffuse irradiance.
const LAST_LEVEL: u32 = 5;
pub const LAST_FACE_SIZE: u32 = FACE_SIZE >> LAST_LEVEL;

/// The source is cut into square patches of this size, so that one far from the lobe's centre can count as one sample.
const PATCH: u32 = 4;

pub fn prefiltered_texture(source: &Environment, decode: bool) -> TextureData {
    let sharp = convert(source, EnvironmentLayout::Cube, FACE_SIZE, decode);
    let chains: Vec<Vec<Grid<Vec4>>> =
        sharp.images().iter().map(|face| box_chain(face.size, |at| face.texel(at, false))).collect();
    let store = |size: UVec2, texel: &(dyn Fn(usize, UVec2) -> Vec4 + Sync)| -> Vec<u8> {
        let face = |face: usize| encode(size, TexelFormat::Rgb9e5, |at| texel(face, at.with_y(size.y - 1 - at.y)));
        (0..6).flat_map(face).collect()
    };
    let level = |level: u32| {
        let size = UVec2::splat(FACE_SIZE >> level);
        match level as usize {
            0 => store(size, &|face, at| sharp.images()[face].texel(at, false)),
            // This level's lobe is narrower than its texels.
            1 => store(size, &|face, at| chains[face][0].at(at)),
            index => {
                let lobe = Lobe::new((level as f32 / LAST_LEVEL as f32).powf(PREFILTER_EXPONENT));
                let patches: Vec<Patch> = (0..6).flat_map(|face| patches(face, &chains[face][index - 1])).collect();
                let blurred =
                    paint(EnvironmentLayout::Cube, size.x, 1, |direction| lobe.gather(direction.into(), &patches));
                store(size, &|face, at| blurred.images()[face].texel(at, false))
            }
        }
    };
    let size = UVec2::splat(FACE_SIZE).extend(6);
    TextureData { shape: Shape::Cube, size, format: TexelFormat::Rgb9e5, levels: (0..=LAST_LEVEL).map(level).collect() }
}

struct Patch {
    middle: Vec3A,
    /// The sine of the angle from the middle to the farthest texel, or more.
    spread: f32,
    /// Each texel's direction, and (radiance × solid angle, solid angle).
    texels: Vec<(Vec3A, Vec4)>,
    whole: Vec4,
}

fn patches(face: usize, grid: &Grid<Vec4>) -> impl Iterator<Item = Patch> {
    let across = grid.size.x / PATCH;
    (0..across * across).map(move |index| {
        let corner = UVec2::new(index % across, index / across) * PATCH;
        let texel = |index: u32| {
            let at = corner + UVec2::new(index % PATCH, index / PATCH);
            let direction = cube_direction(face, (at.as_vec2() + 0.5) / grid.size.as_vec2());
            (Vec3A::from(direction), grid.at(at).with_w(1.0) * direction.abs().max_element().powi(3))
        };
        let texels: Vec<(Vec3A, Vec4)> = (0..PATCH * PATCH).map(texel).collect();
        let middle = texels.iter().map(|texel| texel.0).sum::<Vec3A>().normalize();
        let spread = texels.iter().map(|texel| texel.0.distance(middle)).fold(0.0, f32::max);
        Patch { middle, spread, whole: texels.iter().map(|texel| texel.1).sum(), texels }
    })
}

struct Lobe {
    alpha_squared: f32,
}

impl Lobe {
    fn new(roughness: f32) -> Self {
        Self { alpha_squared: roughness.powi(4) }
    }

    /// The GGX distribution times n·l, assuming that the view direction is the normal.
    fn weight(&self, cosine: f32) -> f32 {
        let half_cosine_squared = (1.0 + cosine) / 2.0;
        cosine.max(0.0) / (1.0 + (self.alpha_squared - 1.0) * half_cosine_squared).powi(2)
    }

    /// Integrates over the whole sphere instead of importance sampling, so a small bright sun leaves no fireflies.
    fn gather(&self, direction: Vec3A, patches: &[Patch]) -> Vec3 {
        let mut sum = Vec4::ZERO;
        for patch in patches {
            let cosine = patch.middle.dot(direction);
            if 2.0 - 2.0 * cosine > (6.0 * patch.spread).powi(2) {
                // This far from its centre, the lobe hardly changes across a patch.
                sum += patch.whole * self.weight(cosine);
            } else {
                sum += patch
                    .texels
                    .iter()
                    .map(|(towards, light)| *light * self.weight(towards.dot(direction)))
                    .sum::<Vec4>();
            }
        }
        sum.truncate() / sum.w
    }
}
