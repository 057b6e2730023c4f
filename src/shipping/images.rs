//! A material's maps as the images that glTF takes: PNG or JPEG, with their channels in fixed places.

use std::path::Path;
use std::sync::Arc;

use glam::{UVec2, Vec3, Vec4};

use crate::asset::{Image, ImageSet, encode_srgb};
use crate::bake::texture::{opacity_channel, resized_image, with_z, wrap_texel};
use crate::error::Result;
use crate::export::encode_with_all_channels;
use crate::files;
use crate::import::{Orientation, decode_image, in_srgb, mesh_holding};
use crate::library::{DecodedAssets, size_within};
use crate::scene::{Channel, MipFilter, Source, Wrap};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Meaning {
    Color,
    Normals {
        is_directx: bool,
    },
    #[default]
    Data,
}

/// All that an image is made from. Each source multiplies the channels that it is for, which start at 1.
/// Normals with no source are flat.
#[derive(Clone, Default, PartialEq)]
pub struct ImageRecipe {
    pub meaning: Meaning,
    /// For all four channels.
    pub whole: Option<Source>,
    pub ignores_alpha: bool,
    /// For the channel with this index.
    pub channels: Vec<(usize, Source)>,
    /// For alpha, with its strength.
    pub opacity: Option<(Source, f32)>,
    /// The longest side, and how the image wraps as it is scaled down to that.
    pub limit: Option<(u32, [Wrap; 2])>,
}

pub struct EncodedImage {
    pub name: String,
    pub bytes: Vec<u8>,
    pub media_type: &'static str,
    /// Whether it had values above 1.
    pub is_clipped: bool,
}

/// The media type of an image that glTF can hold, with or without an extension.
pub fn media_type(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
        [_, _, _, _, b'f', b't', b'y', b'p', b'a', b'v', b'i', b'f', ..] => "image/avif",
        [0xAB, b'K', b'T', b'X', b' ', b'2', ..] => "image/ktx2",
        [b'D', b'D', b'S', b' ', ..] => "image/vnd-ms.dds",
        _ => return None,
    })
}

/// An image and how it is read.
struct Reader {
    set: Arc<ImageSet>,
    changed: Option<Image>,
    wrap: [Wrap; 2],
}

impl Reader {
    fn image(&self) -> &Image {
        self.changed.as_ref().unwrap_or(self.set.first())
    }

    /// Its value at a texel of an image of this size.
    fn at(&self, texel: UVec2, size: UVec2) -> Vec4 {
        let image = self.image();
        if image.size == size {
            return image.texel(texel, false);
        }
        image.bilinear((texel.as_vec2() + 0.5) / size.as_vec2(), false, |at| wrap_texel(self.wrap, at, image.size))
    }
}

impl ImageRecipe {
    /// Scalar maps in their channels. If one file has them all there, it is taken whole, and so stays one image.
    pub fn of_channels(channels: Vec<(usize, Source)>, others_are_read: bool) -> Self {
        let is_in_place = |(index, source): &(usize, Source)| {
            source.origin == channels[0].1.origin
                && source.channel.unwrap_or_default() == Channel { index: *index, inverted: false }
        };
        match channels.first() {
            Some((_, source)) if !others_are_read && channels.iter().all(is_in_place) => {
                Self { whole: Some(Source { channel: None, ..source.clone() }), ..Self::default() }
            }
            _ => Self { channels, ..Self::default() },
        }
    }

    fn sources(&self) -> impl Iterator<Item = &Source> {
        let channels = self.channels.iter().map(|(_, source)| source);
        self.whole.iter().chain(channels).chain(self.opacity.iter().map(|(source, _)| source))
    }

    pub fn is_empty(&self) -> bool {
        self.sources().next().is_none()
    }

    pub fn encode(&self, decoded: &DecodedAssets, wrap: [Wrap; 2]) -> Result<EncodedImage> {
        let reader = |source: &Source| Ok(Reader { set: decoded.image(&source.origin)?, changed: None, wrap });
        let mut readers = self.sources().map(reader).collect::<Result<Vec<_>>>()?;
        if let Some(whole) = readers.first_mut().filter(|_| self.whole.is_some()) {
            whole.changed = match self.meaning {
                Meaning::Color => in_srgb(&whole.set).0,
                Meaning::Normals { .. } => with_z(whole.set.first()).map(|(image, _)| image),
                Meaning::Data => None,
            };
        }
        let size = readers.iter().fold(UVec2::ONE, |size, reader| size.max(reader.image().size));
        let smaller = self.limit.map(|(side, wrap)| (size_within(size, side).0, wrap)).filter(|(new, _)| *new != size);
        let name = self.sources().next().map(|source| source.path().map_or(source.short_name(), files::stem));
        let name = name.unwrap_or_else(|| "flat".into());
        if let Some((bytes, media_type)) = self.own_file(decoded, &readers).filter(|_| smaller.is_none()) {
            return Ok(EncodedImage { name, bytes, media_type, is_clipped: false });
        }

        let is_clipped = readers.iter().any(|reader| reader.image().exceeds_one());
        let mut image = self.composed(&readers, size);
        if let Some((new, wrap)) = smaller {
            image = resized_image(&image, new, self.meaning == Meaning::Color, MipFilter::Lanczos, wrap);
        }
        if image.alphas().all(|alpha| alpha == 1.0) {
            image = image.without_alpha();
        }
        let bytes = encode_with_all_channels(&image, Path::new("image.png"))?;
        Ok(EncodedImage { name, bytes, media_type: "image/png", is_clipped })
    }

    /// The source's own bytes, if glTF can take them as they are.
    fn own_file(&self, decoded: &DecodedAssets, readers: &[Reader]) -> Option<(Vec<u8>, &'static str)> {
        let ([reader], Some(source)) = (readers, &self.whole) else { return None };
        let is_changed = reader.changed.is_some()
            || source.channel.is_some()
            || self.meaning == Meaning::Normals { is_directx: true }
            || (self.ignores_alpha && reader.image().has_alpha());
        let path = source.path().filter(|_| !is_changed)?;
        let bytes = match mesh_holding(path) {
            Some(mesh) => decoded.model(&Source::file(mesh).origin).ok()?.embedded.get(path)?.to_vec(),
            None => files::read(path).ok()?,
        };
        let media_type = media_type(&bytes).filter(|name| matches!(*name, "image/png" | "image/jpeg"))?;
        // glTF ignores an EXIF orientation, which a photograph has been turned by.
        let is_upright =
            || decode_image(&bytes, path, Orientation::Stored).is_ok_and(|set| set.first() == reader.image());
        (media_type == "image/png" || is_upright()).then_some((bytes, media_type))
    }

    fn composed(&self, readers: &[Reader], size: UVec2) -> Image {
        let blank =
            if matches!(self.meaning, Meaning::Normals { .. }) { Vec4::new(0.5, 0.5, 1.0, 1.0) } else { Vec4::ONE };
        let (whole, rest) = readers.split_at(self.whole.iter().len());
        let opacity = self.opacity.as_ref().zip(rest.last()).map(|((source, strength), reader)| {
            (reader, source.channel.unwrap_or_else(|| opacity_channel(reader.image())), *strength)
        });
        Image::from_data(size, |at| {
            let mut texel = self.whole.as_ref().map_or(blank, |source| self.read_whole(source, &whole[0], at, size));
            for ((index, source), reader) in self.channels.iter().zip(rest) {
                texel[*index] *= source.channel.unwrap_or_default().of(reader.at(at, size));
            }
            if let Some((reader, channel, strength)) = opacity {
                texel.w *= 1.0 + (channel.of(reader.at(at, size)) - 1.0) * strength;
            }
            texel
        })
    }

    fn read_whole(&self, source: &Source, reader: &Reader, at: UVec2, size: UVec2) -> Vec4 {
        let texel = reader.at(at, size);
        let texel = source.channel.map_or(texel, |channel| Vec3::splat(channel.of(texel)).extend(1.0));
        let texel = match self.meaning {
            Meaning::Color if reader.image().is_float() => texel.truncate().map(encode_srgb).extend(texel.w),
            Meaning::Normals { is_directx: true } => texel.with_y(1.0 - texel.y),
            _ => texel,
        };
        if self.ignores_alpha { texel.with_w(1.0) } else { texel }
    }
}
