//! The recipes that give a map the size and the format that its `storage` asks for.

use std::collections::hash_map::{Entry, HashMap};
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex};

use glam::UVec2;

use super::decoded::DecodedAssets;
use super::map_recipes::{Described, HeightTexture, MapTexture, decoded_note};
use super::recipe::{Recipe, Upload};
use crate::asset::{FileBlocks, ImageSet, Packed, PackedFormat, TextureData, Transcoded, level_size};
use crate::background::{Progress, lock};
use crate::bake::texture::{HeightRange, Original, Role, opacity_channel, unpack, unpack_channel, with_z};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, Texture};
use crate::scene::{Channel, Choice, MapStorage, Source};

/// A map with all of its levels, uncompressed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PlainMap {
    Map(MapTexture),
    Height(HeightTexture),
}

impl PlainMap {
    pub fn source(&self) -> &Source {
        match self {
            Self::Map(map) => &map.source,
            Self::Height(height) => &height.source,
        }
    }

    pub fn has_mipmaps(&self) -> bool {
        match self {
            Self::Map(map) => map.options.mipmaps,
            Self::Height(height) => height.mipmaps,
        }
    }

    /// Turns mipmaps on. Gutters are widened by `shrinking`, so that the level that is kept has their full width.
    fn with_mipmaps(mut self, resized: Option<UVec2>, shrinking: f32) -> Self {
        match &mut self {
            Self::Map(MapTexture { options, .. }) => {
                (options.mipmaps, options.resized) = (true, resized);
                options.from_file &= resized.is_none();
                options.sheet.iter_mut().for_each(|sheet| sheet.gutter = (sheet.gutter as f32 * shrinking) as u32);
            }
            Self::Height(height) => (height.mipmaps, height.resized) = (true, resized),
        }
        self
    }

    fn made_from(&self, set: &ImageSet) -> Described<TextureData> {
        match self {
            Self::Map(map) => map.made_from(set),
            Self::Height(height) => height.made_from(set),
        }
    }

    /// How many channels the shaders read, not counting alpha.
    fn channels(&self) -> usize {
        match self {
            Self::Map(map) if map.options.is_tangent_space => 2,
            Self::Map(map) if matches!(map.options.role, Role::Color | Role::Vector) => 3,
            Self::Map(_) | Self::Height(_) => 1,
        }
    }

    /// The levels of the file's blocks that hold this very map, or else why there are none.
    fn own_levels<'a>(&self, set: &'a ImageSet, own: &'a Packed) -> std::result::Result<&'a [Vec<u8>], &'static str> {
        let image = set.first();
        let is_rearranged = self.source().channel.is_some_and(|channel| channel != Default::default());
        match self {
            _ if is_rearranged || (self.source().channel.is_some() && self.channels() > 1) => {
                Err("one channel is taken from it")
            }
            _ if own.format.channels() < self.channels() => Err("it has fewer channels than this map needs"),
            Self::Height(height) if height.stretch => Err("its heights are stretched"),
            Self::Height(_) if image.is_float() && HeightRange::of(image, None).notes().count() > 0 => {
                Err("its heights are scaled")
            }
            Self::Height(_) => Ok(&own.levels),
            Self::Map(MapTexture { options, .. }) => match options.role {
                _ if options.is_distance => Err("it becomes a distance field"),
                _ if options.sheet.is_some() => Err("its tiles get gutters"),
                _ if options.tint => Err("its levels are tinted"),
                Role::Opacity if opacity_channel(image).index > 0 => Err("its alpha alone is taken from it"),
                _ if options.is_tangent_space && with_z(image).is_some() => Err("its z has to be worked out"),
                _ => Ok(if options.from_file { &own.levels } else { &own.levels[..1] }),
            },
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Packing {
    /// None keeps a file's own blocks, or else leaves the map uncompressed.
    pub format: Option<PackedFormat>,
    /// The longest side allowed, or 0 for no limit.
    pub max_size: u32,
}

impl From<&MapStorage> for Packing {
    fn from(storage: &MapStorage) -> Self {
        Self { format: storage.format.name().parse().ok(), max_size: storage.max_size }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct StoredMap {
    pub plain: PlainMap,
    pub packing: Packing,
    /// Ignored unless a format is asked for.
    pub uses_alpha: bool,
    pub largest_side: u32,
    /// Why compressed textures have to be decoded for the device, if they do.
    pub why_no_blocks: Option<&'static str>,
    /// For a map that is stored with the other channels of its image: which it is. `plain` is then that whole image.
    pub channel: Option<Channel>,
}

pub enum StoredTexels {
    Plain(TextureData),
    Blocks(Arc<Packed>),
    /// A format without blocks, or blocks that the device does not get.
    Unpacked(TextureData, Arc<Packed>),
    /// Basis Universal, decoded.
    Transcoded(TextureData, Transcoded),
}

impl StoredMap {
    /// The uncompressed levels that are within the limit on its size, and how many of the file's came before them.
    fn shrunk(&self, set: &ImageSet) -> (Described<TextureData>, usize) {
        let own = set.first().size;
        let on_device = levels_of(own).find(|size| size.max_element() <= self.largest_side).unwrap_or(UVec2::ONE);
        let limit = Some(self.packing.max_size).filter(|limit| (1..on_device.max_element()).contains(limit));
        let side = limit.unwrap_or(on_device.max_element());
        let (size, level) = size_within(own, side);
        let plain = self.plain.clone();
        let mut made = if level == Some(0) {
            plain
        } else {
            plain.with_mipmaps(level.is_none().then_some(size), own.x as f32 / size.x as f32)
        }
        .made_from(set);
        made.texture.size = size.extend(1);
        made.texture.levels.drain(..level.unwrap_or(1));
        made.texture.levels.truncate(if self.plain.has_mipmaps() { usize::MAX } else { 1 });
        (made, level.unwrap_or(usize::MAX))
    }

    fn original<'a>(&self, texture: &'a TextureData) -> Original<'a> {
        let is_light = matches!(&self.plain, PlainMap::Map(map) if map.options.decode);
        Original { texture, is_light, uses_alpha: self.uses_alpha || self.packing.format.is_none() }
    }

    /// The uncompressed map, and the packed one if it is to be packed.
    pub fn packed(
        &self,
        decoded: &DecodedAssets,
        progress: &Progress,
    ) -> Result<(Described<TextureData>, Option<Packed>)> {
        let room = decoded.room_for(&self.plain.source().origin);
        let set = decoded.image(&self.plain.source().origin)?;
        let shrunk = self.shrunk(&set);
        drop(room);
        self.pack(&set, shrunk, progress)
    }

    /// The same for an image that stands in for the source's.
    pub fn packed_from(&self, set: &ImageSet, progress: &Progress) -> Result<(Described<TextureData>, Option<Packed>)> {
        self.pack(set, self.shrunk(set), progress)
    }

    /// One channel of an image that is encoded once for all the maps in it.
    fn picked(&self, channel: Channel, decoded: &DecodedAssets) -> Result<Described<StoredTexels>> {
        type Encodings = Mutex<HashMap<StoredMap, Described<Arc<Packed>>>>;
        let whole = Self { channel: None, ..self.clone() };
        let encodings = decoded.once(&self.plain.source().origin, || Ok(Encodings::default()))?;
        let mut made = match lock(&encodings).entry(whole) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => {
                let (made, packed) = self.packed(decoded, &Progress::default())?;
                let packed = packed.ok_or_else(|| Error::new(self.plain.source(), "it was not encoded"))?;
                place.insert(made.map(|_| Arc::new(packed))).clone()
            }
        };
        let texels = unpack_channel(&made.texture, channel)?;
        made.notes
            .push(decoded_note(&made.texture.format.label(), "the shaders read each map from a texture of its own"));
        Ok(made.map(|packed| StoredTexels::Unpacked(texels, packed)))
    }

    fn pack(
        &self,
        set: &ImageSet,
        (mut made, first): (Described<TextureData>, usize),
        progress: &Progress,
    ) -> Result<(Described<TextureData>, Option<Packed>)> {
        let own = set.blocks.as_ref().map(|blocks| match blocks {
            FileBlocks::Kept(own) => Ok((own.format, self.plain.own_levels(set, own)?)),
            FileBlocks::Decoded(_) | FileBlocks::Basis(_) => {
                Err("only unsigned BC blocks that need no change are passed on")
            }
        });
        let (format, kept) = match (self.packing.format, own) {
            (asked, Some(Ok((format, levels)))) if asked.is_none_or(|asked| asked == format) => {
                (format, levels.get(first..).unwrap_or_default())
            }
            (Some(asked), _) => (asked, &[][..]),
            (None, own) => {
                let unused = set.blocks.as_ref().zip(own.and_then(std::result::Result::err));
                made.notes.extend(unused.map(|(blocks, why)| decoded_note(&blocks.name(), why)));
                return Ok((made, None));
            }
        };
        let original = self.original(&made.texture);
        let packed = original.pack(format, kept, progress).map_err(|error| Error::new(self.plain.source(), error))?;
        let losses = self.losses(format, &original, made.has_alpha && set.first().alphas().any(|alpha| alpha < 1.0));
        made.notes.extend(losses);
        Ok((made, Some(packed)))
    }

    /// What the map has that the format cannot hold at all.
    fn losses(&self, format: PackedFormat, original: &Original, is_see_through: bool) -> Vec<String> {
        let lacks_alpha = self.uses_alpha && is_see_through && format.channels() < 4;
        let losses = [
            (format.channels() < self.plain.channels(), "has too few channels for it, and the rest read as 0"),
            (lacks_alpha, "has no alpha, so it becomes opaque"),
            (!format.is_float() && original.exceeds_one(), "cuts off its values above 1, which BC6H would keep"),
        ];
        losses.iter().filter(|loss| loss.0).map(|(_, loss)| format!("{} {loss}", format.label())).collect()
    }
}

fn levels_of(size: UVec2) -> impl Iterator<Item = UVec2> {
    (0..=size.max_element().ilog2() as usize).map(move |level| level_size(size, level))
}

/// An image's size once it is scaled down to fit this side, and the mip level that it then is, if any. Between the
/// levels, sides are multiples of 4 where they are that large.
pub fn size_within(size: UVec2, side: u32) -> (UVec2, Option<usize>) {
    if let Some(level) = levels_of(size).position(|level| level.max_element() == side.min(size.max_element())) {
        return (level_size(size, level), Some(level));
    }
    let scaled = (size.as_vec2() * side as f32 / size.max_element() as f32).round().as_uvec2();
    (scaled.map(|own| if own < 4 { own.max(1) } else { own / 4 * 4 }), None)
}

impl Recipe for StoredMap {
    type Made = Described<StoredTexels>;

    fn label(&self) -> String {
        let name = self.plain.source().short_name();
        self.packing.format.map_or(name.clone(), |format| format!("{name} as {}", format.label()))
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        if let Some(channel) = self.channel {
            return self.picked(channel, decoded);
        }
        let (mut made, packed) = self.packed(decoded, &Progress::default())?;
        let Some(packed) = packed.map(Arc::new) else {
            let is_whole = made.texture.size.truncate() == made.size;
            return Ok(match made.transcoded.filter(|_| is_whole) {
                Some(transcoded) => made.map(|texels| StoredTexels::Transcoded(texels, transcoded)),
                None => made.map(StoredTexels::Plain),
            });
        };
        let why_decoded = match packed.format {
            PackedFormat::Rgb565 | PackedFormat::Rgba4 => Some("WebGPU has no such format"),
            format if !format.has_blocks() => None,
            _ if packed.size % 4 != UVec2::ZERO => Some("WebGPU takes blocks only at sides that are multiples of 4"),
            _ => self.why_no_blocks,
        };
        made.notes.extend(why_decoded.map(|why| decoded_note(&packed.format.label(), why)));
        let texels = if packed.format.has_blocks() && why_decoded.is_none() {
            StoredTexels::Blocks(packed)
        } else {
            StoredTexels::Unpacked(unpack(&packed)?, packed)
        };
        Ok(made.map(|_| texels))
    }
}

impl Upload for StoredTexels {
    type Ready = Texture;

    fn bytes(&self) -> usize {
        match self {
            Self::Plain(data) | Self::Transcoded(data, _) => data.bytes(),
            Self::Blocks(packed) => 2 * packed.bytes(),
            Self::Unpacked(data, packed) => data.bytes() + packed.bytes(),
        }
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Texture> {
        Ok(match self {
            Self::Plain(data) => gpu.texture(label, data),
            Self::Transcoded(data, transcoded) => Texture { transcoded: Some(transcoded), ..gpu.texture(label, data) },
            Self::Blocks(packed) => Texture { packed: Some(packed.clone()), ..gpu.compressed_texture(label, &packed) },
            Self::Unpacked(data, packed) => Texture { packed: Some(packed), ..gpu.texture(label, data) },
        })
    }

    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        if let Self::Plain(data) = self { data.for_disk_cache() } else { None }
    }

    fn from_disk_cache(texture: TextureData, _note: u64) -> Option<Self> {
        Some(Self::Plain(texture))
    }
}

/// How far each texel of a packed map is from the uncompressed one's.
#[derive(Clone)]
pub struct StorageError {
    pub map: StoredMap,
    /// What `map` gave, so that it need not be encoded again.
    pub packed: Arc<Packed>,
}

impl PartialEq for StorageError {
    fn eq(&self, other: &Self) -> bool {
        self.map == other.map
    }
}

impl Eq for StorageError {}

impl Hash for StorageError {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.map.hash(hasher);
    }
}

impl Recipe for StorageError {
    type Made = TextureData;

    fn label(&self) -> String {
        format!("the error of {}", self.map.label())
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<TextureData> {
        let origin = &self.map.plain.source().origin;
        let _room = decoded.room_for(origin);
        self.map.original(&self.map.shrunk(&*decoded.image(origin)?).0.texture).error(&self.packed)
    }
}
