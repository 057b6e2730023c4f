//! A built-in material's maps, all derived from one painting so that they match.

use glam::{IVec2, UVec2, Vec2, Vec3, Vec4, ivec2, vec2};

use super::brick::brick;
use super::cobble::cobble;
use super::leaf::leaf;
use super::paint::Paint;
use super::panel::panel;
use super::registry::Registry;
use super::wood::wood;
use crate::asset::{Grid, Image, Samples, to_byte};
use crate::bake::texture::box_chain;
use crate::scene::keys::MaterialKey;
use crate::scene::{Alpha, Choice, Layer, Map, Material, NormalConvention, Shading, Source};

const SIDE: u32 = 1024;
const DRAFT_SIDE: u32 = 256;

pub struct BuiltinMaterial {
    paint: fn(Vec2) -> Paint,
    /// The depth of the relief as a share of a tile's side, which sets the normal map's slopes.
    depth: f32,
    /// The maps beyond those that every material has.
    extra: &'static [Map],
    alpha: Alpha,
}

pub const MATERIALS: Registry<BuiltinMaterial> = Registry {
    kind: "material",
    entries: &[
        ("brick", BuiltinMaterial { paint: brick, depth: 0.02, extra: &[], alpha: Alpha::Opaque }),
        ("cobble", BuiltinMaterial { paint: cobble, depth: 0.04, extra: &[], alpha: Alpha::Opaque }),
        ("wood", BuiltinMaterial { paint: wood, depth: 0.01, extra: &[], alpha: Alpha::Opaque }),
        (
            "panel",
            BuiltinMaterial {
                paint: panel,
                depth: 0.025,
                extra: &[Map::Metalness, Map::Emission],
                alpha: Alpha::Opaque,
            },
        ),
        ("leaf", BuiltinMaterial { paint: leaf, depth: 0.03, extra: &[], alpha: Alpha::Mask }),
    ],
};

impl BuiltinMaterial {
    /// The maps that the material assigns.
    fn assigned(&self) -> impl Iterator<Item = Map> {
        [Map::Color, Map::Normal, Map::Height, Map::Roughness, Map::Occlusion]
            .into_iter()
            .chain(self.extra.iter().copied())
    }

    /// The maps that can be asked for by name, as `builtin:NAME/MAP`.
    pub fn maps(&self) -> impl Iterator<Item = Map> {
        let opacity = self.alpha.is_tested().then_some(Map::Opacity);
        self.assigned().chain([Map::Offset, Map::Specular, Map::Shininess]).chain(opacity)
    }

    pub fn keys(&self, name: &str) -> Layer<Material> {
        let mut material = Layer::<Material>::default();
        material.set(MaterialKey::Shading, &Shading::Pbr);
        material.set(MaterialKey::NormalConvention, &NormalConvention::Opengl);
        material.set(MaterialKey::Alpha, &self.alpha);
        self.assigned()
            .for_each(|map| material.set(map.key(), &Some(Source::builtin(format!("{name}/{}", map.name())))));
        material
    }

    pub fn painting(&self, is_draft: bool) -> Grid<Paint> {
        Grid::paint(UVec2::splat(if is_draft { DRAFT_SIDE } else { SIDE }), self.paint)
    }

    pub fn image(&self, painting: &Grid<Paint>, map: Map) -> Image {
        let scalar = |of: fn(Paint) -> f32| bytes(&painting.map(of));
        let slopes = |at: UVec2| {
            let rise = |step: IVec2| {
                let [ahead, behind] =
                    [step, -step].map(|step| painting.at((at.as_ivec2() + step).as_uvec2() % painting.size).height);
                ahead - behind
            };
            vec2(rise(IVec2::X), rise(IVec2::Y)) * self.depth * painting.size.x as f32 / 2.0
        };
        let vectors =
            |of: fn(Vec2) -> Vec3| Image::from_data(painting.size, |at| (of(slopes(at)) / 2.0 + 0.5).extend(1.0));
        let colors = |of: fn(Paint) -> Vec4| Image::from_linear_colors(painting.size, |at| of(painting.at(at)));
        match map {
            Map::Normal => vectors(|slopes| (-slopes).extend(1.0).normalize()),
            Map::Offset => vectors(|slopes| (-slopes).extend(0.0)),
            Map::Height => Image::from_scalars(&painting.map(|paint| paint.height)),
            Map::Roughness => scalar(|paint| paint.roughness),
            Map::Specular => scalar(|paint| (1.6 * (0.9 - paint.roughness)).max(0.0)),
            Map::Shininess => scalar(|paint| 0.07 + 0.93 * (1.5 * (1.0 - paint.roughness)).clamp(0.0, 1.0).powi(4)),
            Map::Opacity => scalar(|paint| paint.opacity),
            Map::Metalness => scalar(|paint| paint.metalness),
            Map::Emission => colors(|paint| (paint.color * paint.glow).extend(1.0)),
            Map::Occlusion => bytes(&self.occlusion(painting)),
            _ => colors(|paint| paint.color.max(Vec3::ZERO).extend(paint.opacity)),
        }
    }

    /// Horizon-based ambient occlusion: the fraction of the sky that each point sees, searched in eight directions.
    fn occlusion(&self, painting: &Grid<Paint>) -> Grid<f32> {
        let heights = box_chain(painting.size, |at| painting.at(at).height).swap_remove(0);
        let compass = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)].map(|(x, y)| ivec2(x, y));
        Grid::from_fn(heights.size, |at| {
            let open = |way: IVec2| {
                let slope = |reach: i32| {
                    let rise = heights.at((at.as_ivec2() + way * reach).as_uvec2() % heights.size) - heights.at(at);
                    rise * self.depth * heights.size.x as f32 / (way * reach).as_vec2().length()
                };
                1.0 / (1.0 + [2, 5, 12].map(slope).into_iter().fold(0.0, f32::max).powi(2))
            };
            compass.map(open).iter().sum::<f32>() / 8.0
        })
    }
}

fn bytes(scalars: &Grid<f32>) -> Image {
    Image { size: scalars.size, channels: 1, samples: Samples::Byte(scalars.map(to_byte).values) }
}
