//! The recipes of a material's textures.

use std::sync::Arc;

use glam::Vec3;

use super::decoded::DecodedAssets;
use super::recipe::{Floats, Plain, Recipe, Upload};
use crate::asset::{Bounds, FileBlocks, Grid, Image, ImageSet, Shape, TextureData, Transcoded};
use crate::bake::builtin::missing_image;
use crate::bake::irradiance::Swatch;
use crate::bake::texture::{self, HeightRange, Heights, MapOptions, Role, detect_convention, map_texture};
use crate::error::Result;
use crate::gpu::{Gpu, Texture};
use crate::import::{in_srgb, note_as_data};
use crate::scene::{NormalConvention, Origin, Pattern, Procedural, Source, Wrap};

impl Upload for TextureData {
    type Ready = Texture;

    fn bytes(&self) -> usize {
        self.levels.iter().map(Vec::len).sum()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Texture> {
        Ok(gpu.texture(label, self))
    }

    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        Some((self, 0))
    }

    fn from_disk_cache(texture: TextureData, _note: u64) -> Option<Self> {
        Some(texture)
    }
}

/// A texture, and what is worth knowing about the image behind it.
#[derive(Clone)]
pub struct Described<T> {
    pub texture: T,
    pub has_alpha: bool,
    /// Whether some texels are mostly transparent. It is not kept for built-in images.
    pub has_holes: bool,
    /// That of the image, which is 0 for a placeholder.
    pub size: glam::UVec2,
    /// What was guessed or left out in reading it.
    pub notes: Vec<String>,
    pub transcoded: Option<Transcoded>,
    /// A small copy, for the irradiance volume.
    pub swatch: Arc<Swatch>,
}

impl<T> Described<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Described<U> {
        let Self { texture, has_alpha, has_holes, size, notes, transcoded, swatch } = self;
        Described { texture: change(texture), has_alpha, has_holes, size, notes, transcoded, swatch }
    }
}

impl<T: Upload<Ready = Texture>> Upload for Described<T> {
    type Ready = Described<Texture>;

    fn bytes(&self) -> usize {
        self.texture.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        let Self { texture, has_alpha, has_holes, size, notes, transcoded, swatch } = self;
        Ok(Described { texture: texture.upload(gpu, label)?, has_alpha, has_holes, size, notes, transcoded, swatch })
    }

    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        let (texture, _) = self.texture.for_disk_cache()?;
        (texture.size.truncate() == self.size).then_some((texture, self.has_alpha.into()))
    }

    fn from_disk_cache(texture: TextureData, note: u64) -> Option<Self> {
        let swatch = Arc::new(Swatch::of(&texture));
        let (size, texture) = (texture.size.truncate(), T::from_disk_cache(texture, 0)?);
        Some(Self {
            size,
            has_alpha: note != 0,
            has_holes: false,
            texture,
            notes: Vec::new(),
            transcoded: None,
            swatch,
        })
    }
}

pub fn decoded_note(format: &str, why: &str) -> String {
    format!("its {format} is decoded on the CPU, since {why}; memory and times are those of uncompressed texels")
}

impl Described<TextureData> {
    fn new(texture: TextureData, set: &ImageSet, notes: impl IntoIterator<Item = String>) -> Self {
        let other_faces = (set.faces.len() > 1).then(|| "it is a cube map, and its first face is used".into());
        let is_sliced = !set.slices.is_empty() && texture.shape != Shape::Volume;
        let other_slices = is_sliced.then(|| "it is a 3D texture, and its first slice is used".into());
        let notes = set.notes.iter().cloned().chain(other_faces).chain(other_slices).chain(notes).collect();
        let has_holes = set.first().alphas().step_by(61).any(|alpha| alpha < 0.5);
        let transcoded = if let Some(FileBlocks::Basis(transcoded)) = set.blocks { Some(transcoded) } else { None };
        let swatch = Arc::new(Swatch::of(&texture));
        Self {
            texture,
            has_holes,
            has_alpha: set.first().has_alpha(),
            size: set.first().size,
            notes,
            transcoded,
            swatch,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MapTexture {
    pub source: Source,
    pub options: MapOptions,
}

impl Recipe for MapTexture {
    type Made = Described<TextureData>;

    fn label(&self) -> String {
        self.source.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        decoded.image(&self.source.origin).map(|set| self.made_from(&set))
    }
}

impl MapTexture {
    pub(super) fn made_from(&self, set: &ImageSet) -> Described<TextureData> {
        let (mut options, mut notes, mut changed) = (self.options.clone(), Vec::new(), None);
        let reads_alpha = match options.channel {
            Some(channel) => channel.index == 3,
            None => options.role == Role::Opacity && texture::opacity_channel(set.first()).index == 3,
        };
        if options.decode && !reads_alpha {
            let (converted, note) = in_srgb(set);
            changed = converted;
            notes.extend(note);
        } else if options.role != Role::Color && !reads_alpha {
            notes.extend(note_as_data(set));
        }
        if let Some((whole, place)) = options.is_tangent_space.then(|| texture::with_z(set.first())).flatten() {
            notes.push(format!("it has only x and y, in {place}, so z is worked out from them"));
            changed = Some(whole);
        }
        if let Some(sheet) = options.sheet {
            changed = Some(sheet.with_gutters(changed.as_ref().unwrap_or(set.first())));
        }
        if options.is_distance {
            let image = changed.as_ref().unwrap_or(set.first());
            let channel = options.channel.take().unwrap_or_else(|| texture::opacity_channel(image));
            let opacity = Grid::from_fn(image.size, |at| channel.of(image.texel(at, false)));
            (changed, options.role) = (Some(Image::from_scalars(&texture::distance_field(&opacity))), Role::Scalar);
        }
        let is_invisible = options.role == Role::Color && set.first().is_invisible();
        notes.extend(is_invisible.then(|| "its alpha is 0 everywhere".into()));
        let levels = changed.as_ref().map_or(&set.faces[0][..], std::slice::from_ref);
        Described::new(map_texture(levels, &options), set, notes)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct VolumeMap {
    pub source: Source,
    pub decode: bool,
    pub mipmaps: bool,
    pub from_file: bool,
}

impl Recipe for VolumeMap {
    type Made = Described<TextureData>;

    fn label(&self) -> String {
        self.source.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        let set = decoded.volume(&self.source.origin)?;
        let supplied = if self.mipmaps && self.from_file { &set.slices[..] } else { &set.slices[..1] };
        let channel =
            self.source.channel.map(|_| "a 3D map has all of its channels, so the one named is ignored".into());
        let blocks = set.blocks.as_ref().map(|blocks| decoded_note(&blocks.name(), "it is a 3D texture"));
        let texture = texture::volume_texture(supplied, self.decode, self.mipmaps);
        Ok(Described::new(texture, &set, channel.into_iter().chain(blocks)))
    }
}

/// Takes the place of a colour map that cannot be read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Placeholder(pub MapOptions);

impl Recipe for Placeholder {
    type Made = Described<TextureData>;

    fn label(&self) -> String {
        "a placeholder".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        let texture = map_texture(&[missing_image()], &self.0);
        Ok(Described {
            size: glam::UVec2::ZERO,
            swatch: Arc::new(Swatch::of(&texture)),
            texture,
            has_alpha: false,
            has_holes: false,
            notes: Vec::new(),
            transcoded: None,
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct HeightTexture {
    pub source: Source,
    pub stretch: bool,
    pub mipmaps: bool,
    pub resized: Option<glam::UVec2>,
    /// How it is read across its edges as it is resized.
    pub wrap: [Wrap; 2],
}

impl Recipe for HeightTexture {
    type Made = Described<TextureData>;

    fn label(&self) -> String {
        self.source.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        decoded.image(&self.source.origin).map(|set| self.made_from(&set))
    }
}

impl HeightTexture {
    pub(super) fn made_from(&self, set: &ImageSet) -> Described<TextureData> {
        let heights = Heights::of(set.first(), self.source.channel, self.stretch);
        let texture = texture::height_texture(&heights, self.mipmaps, self.resized, self.wrap);
        let range = set.first().is_float().then(|| HeightRange::of(set.first(), self.source.channel));
        Described::new(texture, set, range.iter().flat_map(HeightRange::notes).chain(note_as_data(set)))
    }
}

/// Which way a normal map's green points, and the correlation that says so.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DetectedConvention {
    pub normals: Origin,
    pub heights: Option<Source>,
}

impl Recipe for DetectedConvention {
    type Made = Plain<(NormalConvention, f32)>;

    fn label(&self) -> String {
        Source { origin: self.normals.clone(), channel: None }.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        let set = decoded.image(&self.normals)?;
        let image = self.heights.as_ref().map(|source| decoded.image(&source.origin)).transpose()?;
        let heights = image.as_ref().zip(self.heights.as_ref());
        let heights = heights.map(|(set, source)| Heights::of(set.first(), source.channel, false));
        let completed = texture::with_z(set.first());
        Ok(Plain(detect_convention(completed.as_ref().map_or(set.first(), |(whole, _)| whole), heights.as_ref())))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct HighlightTable {
    pub side: u32,
    pub shininess: Floats<1>,
}

impl Recipe for HighlightTable {
    type Made = TextureData;

    fn label(&self) -> String {
        "a highlight table".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<TextureData> {
        Ok(texture::highlight_table(self.side, self.shininess.get()[0]))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SheenTable;

impl Recipe for SheenTable {
    type Made = TextureData;

    fn label(&self) -> String {
        "the sheen's albedo table".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<TextureData> {
        Ok(texture::sheen_table())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PatternVolume {
    pattern: Pattern,
    counts: [u32; 3],
    factors: Floats<4>,
    corners: [Floats<3>; 2],
}

impl PatternVolume {
    /// The colours are applied in the shader, so they are no part of the volume.
    pub fn new(settings: &Procedural, bounds: Bounds) -> Self {
        let Procedural {
            pattern,
            dimensions,
            octaves,
            volume_size,
            frequency,
            gain,
            lacunarity,
            distortion,
            dark: _,
            light: _,
            evaluation: _,
            filtered: _,
        } = *settings;
        Self {
            pattern,
            counts: [dimensions, octaves, volume_size],
            factors: Floats::new([frequency, gain, lacunarity, distortion]),
            corners: [bounds.min, bounds.max].map(|corner| Floats::new(corner.into())),
        }
    }
}

impl Recipe for PatternVolume {
    type Made = TextureData;

    fn label(&self) -> String {
        "a 3D texture".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<TextureData> {
        let Self { pattern, counts: [dimensions, octaves, volume_size], factors, corners } = *self;
        let [frequency, gain, lacunarity, distortion] = factors.get();
        let settings = Procedural {
            pattern,
            dimensions,
            octaves,
            volume_size,
            frequency,
            gain,
            lacunarity,
            distortion,
            ..Procedural::default()
        };
        let [min, max] = corners.map(|corner| Vec3::from(corner.get()));
        Ok(texture::pattern_volume(&settings, Bounds { min, max }))
    }
}
