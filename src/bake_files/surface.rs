//! A part's material, read on the CPU at points of its mesh.

use std::sync::Arc;

use glam::{UVec2, Vec3, Vec4};

use crate::asset::{DECODED_BYTES, ImageSet, Vertex};
use crate::bake::texture::{opacity_channel, with_z, wrap_texel};
use crate::bake::transfer::frame;
use crate::error::{Error, Result};
use crate::import::in_srgb;
use crate::library::{DecodedAssets, SettledPart, UvSource};
use crate::scene::{Alpha, Channel, Channels, Gamma, Map, Material, NormalSpace, Scene, Wrap};

struct MapReader {
    map: Map,
    set: Arc<ImageSet>,
    channel: Option<Channel>,
    decode: bool,
    uv: UvSource,
    wrap: [Wrap; 2],
}

pub struct Surface {
    pub material: Material,
    readers: Vec<MapReader>,
    green_sign: f32,
    /// Why maps that were asked for cannot be read.
    pub errors: Vec<Error>,
}

pub fn holds_color(map: Map) -> bool {
    map.is_color() && map != Map::Light
}

impl Surface {
    /// Reads only these maps. The scene gives the time and the gamma.
    pub fn new(decoded: &DecodedAssets, part: &SettledPart, maps: &[Map], scene: &Scene) -> Self {
        let reader = |map: Map| -> Result<Option<MapReader>> {
            let Some(source) = part.material.map(map) else { return Ok(None) };
            let (set, decode) = (decoded.image(&source.origin)?, holds_color(map) && scene.output.gamma == Gamma::Srgb);
            let changed = match map {
                Map::Normal if part.material.normal_space == NormalSpace::Tangent => {
                    with_z(set.first()).map(|(image, _)| image)
                }
                _ => decode.then(|| in_srgb(&set).0).flatten(),
            };
            let set = changed.map_or(set, |image| Arc::new(image.into()));
            let channel = source.channel.or_else(|| (map == Map::Opacity).then(|| opacity_channel(set.first())));
            let (uv, wrap) = (part.uv_source(map, scene.animation.time), part.sampler_of(map).wrap);
            Ok(Some(MapReader { map, set, channel, decode, uv, wrap }))
        };
        let mut errors = Vec::new();
        let readers = maps.iter().filter_map(|map| reader(*map).map_err(|error| errors.push(error)).ok()?).collect();
        let is_directx = maps.contains(&Map::Normal) && part.has_directx_normals(decoded);
        Self { material: part.material.clone(), readers, green_sign: if is_directx { -1.0 } else { 1.0 }, errors }
    }

    fn reader(&self, map: Map) -> Option<&MapReader> {
        self.readers.iter().find(|reader| reader.map == map)
    }

    /// None if the map is not there.
    pub fn size_of(&self, map: Map) -> Option<UVec2> {
        self.reader(map).map(|reader| reader.set.first().size)
    }

    /// 1 if the map is not there. Colours are linear, and a single channel is spread over three.
    pub fn read(&self, map: Map, point: &Vertex) -> Vec4 {
        let Some(MapReader { set, channel, decode, uv, wrap, .. }) = self.reader(map) else { return Vec4::ONE };
        let image = set.first();
        let texel = image.bilinear(uv.of(point), *decode, |texel| wrap_texel(*wrap, texel, image.size));
        channel.map_or(texel, |channel| Vec3::splat(channel.of(texel)).extend(1.0))
    }

    /// The base colour, with the vertices' own.
    pub fn color(&self, point: &Vertex) -> Vec3 {
        let painted = Vec3::from_array([0, 1, 2].map(|channel| DECODED_BYTES[usize::from(point.color[channel])]));
        (self.material.color * self.read(Map::Color, point)).truncate() * painted
    }

    /// Before any alpha test.
    pub fn alpha(&self, point: &Vertex) -> f32 {
        let Material { color, channels, opacity_strength, .. } = self.material;
        let own =
            if matches!(channels, Channels::Rgb | Channels::Luminance) { 1.0 } else { self.read(Map::Color, point).w };
        let mapped = 1.0 + (self.read(Map::Opacity, point).x - 1.0) * opacity_strength;
        (color.w * own * mapped * f32::from(point.color[3]) / 255.0).clamp(0.0, 1.0)
    }

    /// The share of light that it stops.
    pub fn opacity(&self, point: &Vertex) -> f32 {
        let covered = match self.material.alpha {
            Alpha::Opaque => 1.0,
            Alpha::Mask => f32::from(self.alpha(point) >= self.material.alpha_cutoff),
            Alpha::Blend | Alpha::Hashed | Alpha::Coverage => self.alpha(point),
        };
        let clear = self.material.transmission
            * self.read(Map::Transmission, point).x
            * (1.0 - self.material.metalness * self.read(Map::Metalness, point).x);
        covered * if self.material.layers().transmission { 1.0 - clear } else { 1.0 }
    }

    pub fn occlusion(&self, point: &Vertex) -> f32 {
        1.0 + (self.read(Map::Occlusion, point).x - 1.0) * self.material.occlusion_strength
    }

    /// The unit normal with the normal map applied, for which the point needs its tangent.
    pub fn normal(&self, point: &Vertex) -> Vec3 {
        let own = point.normal.normalize_or(Vec3::Y);
        if self.reader(Map::Normal).is_none() {
            return own;
        }
        let Material { normal_space, normal_strength, .. } = self.material;
        let stored = self.read(Map::Normal, point).truncate() * 2.0 - 1.0;
        let scale = match normal_space {
            NormalSpace::Tangent => Vec3::new(normal_strength, normal_strength * self.green_sign, 1.0),
            NormalSpace::Object => Vec3::ONE,
        };
        (frame(point, normal_space) * (stored * scale)).normalize_or(own)
    }
}
