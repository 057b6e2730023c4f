//! One image as its file has it, with its uses. Only one is in memory at a time.

use std::path::Path;
use std::sync::Arc;

use glam::{UVec2, Vec2, Vec4};

use super::finding::Finding;
use super::mend::{Edit, Mend};
use super::place::Place;
use super::subject::{MapUse, Subject, name_of};
use super::surface::Surface;
use crate::asset::{Image, ImageSet};
use crate::bake::texture::with_z;
use crate::error::{Error, Result};
use crate::files;
use crate::import::{Orientation, decode_image, image_header, mesh_holding};
use crate::library::DecodedAssets;
use crate::scene::{Map, Origin, Source};

pub struct Texture<'a> {
    pub subject: &'a Subject,
    pub origin: &'a Origin,
    pub uses: &'a [MapUse],
    pub set: Arc<ImageSet>,
    /// A normal map that stores only x and y, with its z.
    completed: Option<Image>,
    pub file_bytes: usize,
    /// What an engine holds, with mip levels.
    pub memory_bytes: usize,
}

/// The bytes of an image's file, or of one that a mesh holds.
pub fn bytes_of(path: &Path, decoded: &DecodedAssets) -> Result<Arc<[u8]>> {
    let Some(mesh) = mesh_holding(path) else { return files::read(path).map(Arc::from) };
    let held = decoded.model(&Source::file(mesh).origin)?.embedded.get(path).cloned();
    held.ok_or_else(|| Error::file(path, "the file has no such image"))
}

/// Unlike the library, this keeps what a glTF's image says of its colour space, and caches nothing.
pub fn decode(bytes: &[u8], path: &Path) -> Result<ImageSet> {
    decode_image(bytes, path, if mesh_holding(path).is_some() { Orientation::Stored } else { Orientation::Upright })
}

impl<'a> Texture<'a> {
    pub fn load(subject: &'a Subject, origin: &'a Origin, decoded: &DecodedAssets) -> Result<Self> {
        let (set, header, file_bytes) = match origin {
            Origin::Builtin(_) => (decoded.image(origin)?, None, 0),
            Origin::File(path) => {
                let bytes = bytes_of(path, decoded)?;
                (Arc::new(decode(&bytes, path)?), image_header(&bytes), bytes.len())
            }
        };
        let uses = &subject.images[origin][..];
        let is_normals = uses.iter().all(|used| used.map.is_normals());
        let completed = is_normals.then(|| with_z(set.first())).flatten().map(|(image, _)| image);
        let uncompressed = (u64::from(set.first().size.x) * u64::from(set.first().size.y) * 16 / 3) as usize;
        let memory_bytes = header.map_or(uncompressed, |header| header.memory);
        Ok(Self { subject, origin, uses, set, completed, file_bytes, memory_bytes })
    }

    /// The same texture with an image of one texel, which frees its memory.
    pub fn without_texels(self) -> Self {
        Self { set: Arc::new(self.image().rearranged(UVec2::ONE, |texel| texel).into()), completed: None, ..self }
    }

    pub fn image(&self) -> &Image {
        self.completed.as_ref().unwrap_or(self.set.first())
    }

    pub fn size(&self) -> UVec2 {
        self.image().size
    }

    /// The stored texel that lies at a place in the unit square.
    pub fn at(&self, st: Vec2) -> Vec4 {
        self.image().texel((st * self.size().as_vec2()).as_uvec2().min(self.size() - 1), false)
    }

    pub fn surfaces(&self) -> impl Iterator<Item = (&'a Surface, Map)> + Clone + use<'a> {
        let subject = self.subject;
        self.uses.iter().map(move |used| (&subject.surfaces[used.surface], used.map))
    }

    pub fn uses_as(&self, maps: &[Map]) -> Vec<MapUse> {
        self.uses.iter().filter(|used| maps.contains(&used.map)).copied().collect()
    }

    /// Whether a material also reads it for something that is not drawn here, in channels and places that are unknown.
    pub fn has_undrawn_uses(&self) -> bool {
        matches!(self.origin, Origin::File(path) if self.subject.undrawn.contains(path))
    }

    /// 1 for each channel that can affect a material, and otherwise 0.
    pub fn channels(&self) -> Vec4 {
        let is_read = |index: usize| {
            self.has_undrawn_uses() || self.surfaces().any(|(surface, map)| surface.channels(map)[index])
        };
        [0, 1, 2, 3].map(|index| f32::from(is_read(index))).into()
    }

    /// None if the mended image could not be a PNG, or could not take the original's place.
    pub fn mend(&self, edits: impl Into<Vec<Edit>>) -> Option<Mend> {
        let Origin::File(path) = self.origin else { return None };
        let is_tile = self.surfaces().any(|(surface, _)| surface.part.tile.is_some());
        (!is_tile && !self.image().is_float()).then(|| Mend { image: path.clone(), edits: edits.into() })
    }

    /// Names this image in a finding, and gives it the whole of its first part if it has no place.
    pub fn blamed(&self, finding: Finding) -> Finding {
        let finding = match finding.place {
            Some(_) => finding,
            None => finding.at(Some(Place::of_part(self.subject, self.uses[0]))),
        };
        Finding { texture: Some(name_of(self.origin)), ..finding }
    }
}
