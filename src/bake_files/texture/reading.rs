//! What an image's values mean: as the user says, or as its name and its content suggest.

use crate::asset::{Image, PackedFormat};
use crate::import::{
    has_negative_z, is_cut_out, is_named_as_color, is_upright, maps_of_image, space_of_normals, tiles,
};
use crate::library::{DecodedAssets, guess_convention};
use crate::scene::{Map, NormalConvention, NormalSpace, Source, Wrap, choice};

choice! {
    /// What an image's values mean.
    TextureKind = Color {
        /// Colours, which are stored as sRGB and averaged as light.
        Color,
        /// Normals, which keep their length of 1.
        Normal,
        /// Numbers, which are stored and averaged as they are.
        Data,
    }
}

choice! {
    AlphaUse = Blend {
        /// Opacity that is tested at 0.5, whose coverage every mip level keeps.
        Cutout,
        /// Opacity that is blended.
        Blend,
        /// Numbers such as smoothness, which have no bearing on the colours.
        Data,
    }
}

/// What the user has said of an image. The rest is guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stated {
    pub kind: Option<TextureKind>,
    pub alpha: Option<AlphaUse>,
    /// The alpha test's cutoff, if that is not 0.5.
    pub cutoff: Option<f32>,
    pub wrap: Option<[Wrap; 2]>,
    pub convention: NormalConvention,
    /// Whether it holds several maps, whatever its name says.
    pub is_packed: bool,
}

pub struct Reading {
    pub kind: TextureKind,
    /// None for an image that is opaque, and for a single channel.
    pub alpha: Option<AlphaUse>,
    /// Whether it is a grey opacity map that is tested at the cutoff.
    pub is_mask: bool,
    pub cutoff: f32,
    pub wrap: [Wrap; 2],
    pub is_object_space: bool,

    pub is_packed: bool,
    /// The first map that its name suggests.
    pub named: Option<Map>,
}

fn holds_normals(source: &Source, image: &Image) -> bool {
    let is_open = source.channel.is_none() && !source.path().is_some_and(is_named_as_color);
    is_open && space_of_normals(image).is_some_and(|space| space == NormalSpace::Object || is_upright(image))
}

impl Stated {
    pub fn completed(&self, source: &Source, image: &Image, format: Option<PackedFormat>) -> Reading {
        let maps = source.path().map(|file| maps_of_image(file, image)).unwrap_or_default();
        let named = maps.first().map(|(map, _)| *map);
        let kind = self.kind.unwrap_or_else(|| match (format.map_or(4, PackedFormat::channels), named) {
            (1, _) => TextureKind::Data,
            _ if source.channel.is_some() && format.is_none() => TextureKind::Data,
            (2, None | Some(Map::Color)) | (_, Some(Map::Normal)) => TextureKind::Normal,
            (_, None | Some(Map::Color)) if holds_normals(source, image) => TextureKind::Normal,
            (3.., None | Some(Map::Color | Map::Specular | Map::Emission | Map::Light)) => TextureKind::Color,
            _ => TextureKind::Data,
        });
        let guessed_alpha = || match kind {
            TextureKind::Color if is_cut_out(image.alphas()) => AlphaUse::Cutout,
            // BC1 has no soft alpha, and would make black what is less than half opaque.
            TextureKind::Color if !image.is_invisible() && format != Some(PackedFormat::Bc1) => AlphaUse::Blend,
            _ => AlphaUse::Data,
        };
        let has_alpha = source.channel.is_none() && image.alphas().any(|alpha| alpha < 1.0);
        let looks_like_mask = || named == Some(Map::Opacity) && is_cut_out(image.opacities(false));
        let is_mask = kind == TextureKind::Data
            && !has_alpha
            && self.alpha.map_or_else(looks_like_mask, |alpha| alpha == AlphaUse::Cutout);
        Reading {
            kind,
            is_mask,
            alpha: has_alpha.then(|| self.alpha.unwrap_or_else(guessed_alpha)),
            cutoff: self.cutoff.unwrap_or(0.5),
            wrap: self.wrap.unwrap_or_else(|| tiles(image).map(|tiles| if tiles { Wrap::Repeat } else { Wrap::Clamp })),
            is_packed: kind == TextureKind::Data && source.channel.is_none() && (self.is_packed || maps.len() > 1),
            is_object_space: kind == TextureKind::Normal && has_negative_z(image),
            named,
        }
    }

    pub fn convention_of(&self, source: &Source, decoded: &DecodedAssets) -> NormalConvention {
        match self.convention {
            NormalConvention::Auto => guess_convention(decoded, source, None),
            stated => stated,
        }
    }
}

impl Reading {
    pub fn has_tangent_normals(&self) -> bool {
        self.kind == TextureKind::Normal && !self.is_object_space
    }

    pub fn is_cut_out(&self) -> bool {
        self.is_mask || self.alpha == Some(AlphaUse::Cutout)
    }

    pub fn is_see_through(&self) -> bool {
        matches!(self.alpha, Some(AlphaUse::Cutout | AlphaUse::Blend))
    }
}
