//! One of a frame's textures, and what its numbers mean.

use std::sync::Arc;

use glam::{UVec2, UVec3, Vec3, Vec4};
use wgpu::TextureFormat;

use crate::asset::{Packed, Shape, encode_srgb};
use crate::gpu::Texture;
use crate::render::variant::Usage;
use crate::scene::{EnvironmentLayout, Map, Pane, ShownChannels};

/// Not every device can render to 32-bit floats, so their bits are written as integers.
pub(super) const WORDS: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;

/// Identifies a texture's contents: the id changes whenever the texels do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TextureId {
    pub(super) view: wgpu::TextureView,
    /// All the lights' shadow maps are layers of one texture.
    pub(super) first_layer: u32,
    /// For a texture that is drawn into, a count that grows whenever that happens.
    pub(super) revision: Option<u64>,
}

impl TextureId {
    pub fn is_drawn_into(&self) -> bool {
        self.revision.is_some()
    }

    /// Whether both ids are of one texture, though it may have been drawn into in between.
    pub fn is_version_of(&self, other: &Self) -> bool {
        (&self.view, self.first_layer) == (&other.view, other.first_layer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// Linear light, which has to be encoded to be shown.
    Light,
    Data,
    /// How far an encoded map's texels are from their originals.
    Error,
    /// The depths of the light with this index, as `LightData` describes them.
    Depth {
        light: usize,
        scale: f32,
        reach: f32,
        is_positional: bool,
    },
}

#[derive(Clone)]
pub struct FrameTexture {
    pub id: TextureId,
    /// The names that `pane.texture` accepts. A map that several parts share has a name for each.
    pub names: Vec<String>,
    /// The texture's purpose, such as "Colour map".
    pub title: String,
    /// The object, part or light that the texture belongs to.
    pub owner: String,
    /// The file or the built-in asset that it was made from, if any.
    pub source: String,
    pub shape: Shape,
    pub size: UVec3,
    pub content: Content,
    /// The index of the texture's object, and the indices of that object's parts that use it.
    pub object: Option<usize>,
    pub parts: Vec<usize>,
    /// Set for a material's map.
    pub map: Option<Map>,
    /// Set for an environment.
    pub layout: Option<EnvironmentLayout>,
    pub(super) usage: Usage,
    /// The view that the picture's shaders read. For an error texture, that of the map whose error it shows.
    pub(super) drawn: wgpu::TextureView,
    /// Set for a map in a shipping format.
    pub packed: Option<Arc<Packed>>,
    /// The texture of its storage error, while the pane asks for it.
    pub error: Option<Box<FrameTexture>>,
}

/// Errors are scaled by this, so that small ones can be seen.
const ERROR_GAIN: f32 = 8.0;

impl FrameTexture {
    pub fn is(&self, texture: &Texture) -> bool {
        self.drawn == texture.view
    }

    /// This texture, or its error if that is what the pane shows.
    pub fn as_shown(&self, pane: &Pane) -> &Self {
        self.error.as_deref().filter(|_| pane.error).unwrap_or(self)
    }

    fn format(&self) -> TextureFormat {
        self.id.view.texture().format()
    }

    pub fn levels(&self) -> u32 {
        self.id.view.texture().mip_level_count()
    }

    /// For a cube map z is its six faces, and for a 3D texture its slices.
    pub fn size_at(&self, level: u32) -> UVec3 {
        let halved = (self.size >> level).max(UVec3::ONE);
        if self.shape == Shape::Volume { halved } else { halved.with_z(self.size.z) }
    }

    pub fn sides_at(&self, level: u32) -> UVec2 {
        self.size_at(level).truncate()
    }

    /// The texture's memory, with all of its mip levels.
    pub fn bytes(&self) -> usize {
        let format = self.drawn.texture().format();
        let block = UVec2::from(format.block_dimensions());
        let of_level =
            |size: UVec3| u64::from(size.x.div_ceil(block.x)) * u64::from(size.y.div_ceil(block.y)) * u64::from(size.z);
        let blocks: u64 = (0..self.levels()).map(|level| of_level(self.size_at(level))).sum();
        blocks as usize * format.block_copy_size(None).unwrap_or(4) as usize
    }

    /// The format's name in WebGPU.
    pub fn format_name(&self) -> String {
        let name = format!("{:?}", self.drawn.texture().format()).to_lowercase().replace("srgb", "-srgb");
        match name.find('r').filter(|_| name.starts_with("bc")).map(|end| name.split_at(end)) {
            Some((family, rest)) => format!("{family}-{}", rest.replacen('u', "-u", 1)),
            None => name,
        }
    }

    pub fn channels(&self) -> usize {
        self.format().components().into()
    }

    /// The largest whole number that a channel holds, or None for floats.
    pub fn largest_stored(&self) -> Option<f32> {
        match self.format().remove_srgb_suffix() {
            TextureFormat::Bc6hRgbUfloat => None,
            format if format.is_compressed() => Some(255.0),
            TextureFormat::R8Unorm | TextureFormat::Rg8Unorm | TextureFormat::Rgba8Unorm => Some(255.0),
            TextureFormat::R16Unorm | TextureFormat::Rg16Unorm => Some(65535.0),
            _ => None,
        }
    }

    pub fn is_srgb(&self) -> bool {
        self.format().is_srgb()
    }

    /// From a texel as a shader reads it to the numbers in memory. A depth becomes the distance from the light, which
    /// is infinite where nothing was drawn.
    pub fn stored(&self, read: Vec4) -> Vec4 {
        match (self.content, self.largest_stored()) {
            (Content::Depth { .. }, _) if read.x == 0.0 => Vec4::INFINITY,
            (Content::Depth { scale, is_positional: true, .. }, _) => Vec4::splat(scale / read.x),
            (Content::Depth { scale, .. }, _) => Vec4::splat(scale * (1.0 - read.x)),
            (_, Some(largest)) if self.is_srgb() => (read.truncate().map(encode_srgb).extend(read.w) * largest).round(),
            (_, Some(largest)) => (read * largest).round(),
            (_, None) => read,
        }
    }

    /// A texel as the pane shows it: an sRGB colour and its opacity.
    pub fn shown(&self, read: Vec4, pane: &Pane) -> Vec4 {
        let read = if self.content == Content::Error { read * ERROR_GAIN } else { read };
        let color = match self.content {
            Content::Depth { reach, .. } => Vec3::splat(1.0 - 0.9 * self.stored(read).x / reach),
            _ if self.channels() == 1 => Vec3::splat(read.x),
            _ => read.truncate(),
        };
        let exposed = (color * pane.exposure.exp2()).clamp(Vec3::ZERO, Vec3::ONE);
        let texel = if self.content == Content::Light { exposed.map(encode_srgb) } else { exposed }.extend(read.w);
        match pane.channels.single().filter(|channel| *channel < self.channels()) {
            Some(channel) => Vec3::splat(texel[channel]).extend(1.0),
            None if pane.channels == ShownChannels::Rgba && self.content != Content::Error => texel,
            None => texel.with_w(1.0),
        }
    }
}
