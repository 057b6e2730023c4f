//! One image as a DDS or KTX2 file, with its mip levels.

use std::path::Path;

use super::baked::{Baked, Contents};
use crate::asset::{Image, PackedFormat};
use crate::background::Progress;
use crate::bake::texture::{MapOptions, Role};
use crate::error::{Error, Result};
use crate::export::{Container, encode_texture};
use crate::import::maps_of_image;
use crate::library::{DecodedAssets, HeightTexture, MapTexture, Packing, PlainMap, StoredMap};
use crate::measure::memory;
use crate::scene::{Choice, Map, MipFilter, Source, Wrap, choice};

choice! {
    /// What an image's values mean.
    TextureKind = Color {
        /// Colours, which are stored as sRGB and averaged as light.
        Color,
        /// Tangent-space normals, which keep their length of 1.
        Normal,
        /// Numbers, which are stored and averaged as they are.
        Data,
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextureRecipe {
    pub image: Source,
    pub format: PackedFormat,
    /// If None, the kind is guessed from the format and the image's name.
    pub kind: Option<TextureKind>,
    pub max_size: u32,
}

impl TextureRecipe {
    fn guessed_kind(&self, image: &Image) -> TextureKind {
        let named = self.image.path().and_then(|file| maps_of_image(file, image).first().map(|(map, _)| *map));
        match (self.format.channels(), named) {
            (1, _) => TextureKind::Data,
            (2, None | Some(Map::Color)) | (_, Some(Map::Normal)) => TextureKind::Normal,
            (3.., None | Some(Map::Color | Map::Specular | Map::Emission | Map::Light)) => TextureKind::Color,
            _ => TextureKind::Data,
        }
    }

    fn plain(&self, kind: TextureKind, image: &Image) -> PlainMap {
        let (source, is_single) = (self.image.clone(), self.format.channels() == 1);
        // A scalar map has eight bits, and a height map sixteen.
        if kind == TextureKind::Data && is_single && !image.is_bytes() {
            return PlainMap::Height(HeightTexture { source, stretch: false, mipmaps: true, resized: None });
        }
        let options = MapOptions {
            role: match kind {
                TextureKind::Color => Role::Color,
                TextureKind::Data if is_single => Role::Scalar,
                TextureKind::Normal | TextureKind::Data => Role::Vector,
            },
            channel: source.channel,
            decode: kind == TextureKind::Color,
            mipmaps: true,
            from_file: true,
            filter: MipFilter::Box,
            wrap: [Wrap::Clamp; 2],
            linear_light: true,
            weight_by_alpha: kind == TextureKind::Color && self.format.channels() == 4,
            cutoff: None,
            renormalize: kind == TextureKind::Normal,
            is_tangent_space: kind == TextureKind::Normal,
            tint: false,
            is_distance: false,
            sheet: None,
            resized: None,
        };
        PlainMap::Map(MapTexture { source, options })
    }

    pub(super) fn bake(&self, decoded: &DecodedAssets, file: &Path, progress: &Progress) -> Result<Baked> {
        Container::of(file)?;
        let set = decoded.image(&self.image.origin)?;
        let kind = self.kind.unwrap_or_else(|| self.guessed_kind(set.first()));
        if kind == TextureKind::Color && self.format.channels() < 3 {
            let cause = format!("{} has neither three channels nor sRGB; use --kind data", self.format.label());
            return Err(Error::new("--kind color", cause));
        }
        let map = StoredMap {
            plain: self.plain(kind, set.first()),
            packing: Packing { format: Some(self.format), max_size: self.max_size },
            uses_alpha: kind == TextureKind::Color,
            largest_side: u32::MAX,
            why_no_blocks: None,
        };
        let (made, packed) = map.packed(decoded, progress)?;
        let packed = packed.ok_or_else(|| Error::new(&self.image, "it was not encoded"))?;
        progress.begin("Encoding", 1)?;

        let error = match packed.psnr {
            None => "the file's own blocks".into(),
            Some(f64::INFINITY) => "no loss".into(),
            Some(psnr) => format!("PSNR {psnr:.1} dB"),
        };
        let guessed = if self.kind.is_none() { " (--kind chooses another)" } else { "" };
        let summary = format!(
            "{}×{} {} with {} levels, {}, {error}, taken for {}{guessed}",
            packed.size.x,
            packed.size.y,
            self.format.label(),
            packed.levels.len(),
            memory(packed.bytes()),
            kind.name(),
        );
        let summary = made.notes.iter().fold(summary, |text, note| format!("{text}\nnote: {note}"));
        Ok(Baked::new(file, Contents::File(encode_texture(&packed, file)?), summary))
    }
}
