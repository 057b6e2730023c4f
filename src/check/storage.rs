//! Images that store what nothing needs: one value, a copy of another, an idle alpha; and sides that do not fit blocks.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use glam::{UVec2, Vec4, uvec2};
use rayon::prelude::*;

use super::finding::{Code, Finding, percent, sides, warning_if};
use super::mend::{Edit, nearest_powers_of_two};
use super::place::Place;
use super::profile::Limits;
use super::subject::name_of;
use super::surface::Surface;
use super::texture::Texture;
use crate::asset::to_byte;
use crate::library::Severity;
use crate::measure::memory;
use crate::scene::{Alpha, Map, Origin};

/// Dither and rounding vary a constant map by this much.
const DITHER: f32 = 1.5 / 255.0;

/// Each channel's least and largest value.
#[derive(Clone, Copy)]
pub struct Ranges([Vec4; 2]);

impl Ranges {
    pub fn of(texture: &Texture) -> Self {
        let (image, none) = (texture.image(), || [Vec4::MAX, Vec4::MIN]);
        let joined = |a: [Vec4; 2], b: [Vec4; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let of_row = |y: u32| (0..image.size.x).map(|x| [image.texel(uvec2(x, y), false); 2]).fold(none(), joined);
        Self((0..image.size.y).into_par_iter().map(of_row).reduce(none, joined))
    }

    /// Heights with more than 8 bits may use a small part of their range.
    pub fn is_constant(&self, texture: &Texture) -> bool {
        let allowed = if texture.image().is_bytes() { DITHER } else { 1e-4 };
        ((self.0[1] - self.0[0]) * texture.channels()).max_element() <= allowed
    }
}

pub fn constant(texture: &Texture, Ranges([least, most]): Ranges) -> Finding {
    let (size, channels) = (texture.size(), texture.channels());
    let read: Vec<u8> =
        (0..4).filter(|index| channels[*index] > 0.0).map(|index| to_byte(least.midpoint(most)[index])).collect();
    let is_all = |level: u8| read.iter().take(3).all(|own| own.abs_diff(level) <= 1);
    let is_only = |map: Map| texture.uses.iter().all(|used| used.map == map);
    let is_flat = (most.truncate().truncate() - 0.5).abs().max_element() < 0.01;
    let value = match &read[..] {
        _ if is_all(0) => "black".into(),
        _ if is_all(255) => "white".into(),
        _ if (is_only(Map::Normal) || is_only(Map::ClearcoatNormal)) && is_flat => "flat".into(),
        levels => {
            let names = ["red", "green", "blue", "alpha"]
                .into_iter()
                .zip(channels.to_array())
                .filter(|(_, is_read)| *is_read > 0.0);
            names.zip(levels).map(|((name, _), level)| format!("{level} in {name}")).collect::<Vec<_>>().join(", ")
        }
    };
    let remedy = match () {
        () if is_only(Map::Emission) && is_all(0) => "Remove the map, and set the emission to black.",
        () if ((is_only(Map::Normal) || is_only(Map::ClearcoatNormal)) && is_flat)
            || (is_only(Map::Occlusion) && is_all(255)) =>
        {
            "Remove the map."
        }
        () if is_only(Map::Anisotropy) || is_only(Map::IridescenceThickness) => {
            "Remove the map, and give the material that value."
        }
        () => "Remove the map, and give the material that value. `texelscope optimize` does so.",
    };
    let finding = Finding::of_waste(
        Code::ConstantMap,
        texture.memory_bytes,
        format!("All of its {} texels are {value}.", sides(size)),
    )
    .explained("One number would do the same. If it should have detail, its bake or export has failed.", remedy);
    let mend = texture.mend([Edit::ToOneBlock]).filter(|_| size.min_element() > 4);
    Finding { file_bytes: Some(texture.file_bytes).filter(|bytes| *bytes > 0), mend, ..finding }
}

/// Equal for images with the same texels, whatever their files' formats are.
pub fn fingerprint(texture: &Texture) -> u64 {
    let image = texture.set.first();
    let of_row = |y: u32| {
        let row: Vec<[u32; 4]> =
            (0..image.size.x).map(|x| image.texel(uvec2(x, y), false).to_array().map(f32::to_bits)).collect();
        FixedState::default().hash_one(bytemuck::cast_slice::<_, u8>(&row))
    };
    // A GPU's formats for colour and for data are two textures, even with the same bytes.
    let space = std::mem::discriminant(&texture.set.color_space);
    FixedState::default().hash_one((space, (0..image.size.y).into_par_iter().map(of_row).collect::<Vec<u64>>()))
}

pub fn duplicate(texture: &Texture, first: &Origin) -> Finding {
    let name = name_of(first);
    let finding =
        Finding::of_waste(Code::DuplicateMap, texture.memory_bytes, format!("It has the same texels as {name}."))
            .explained("An engine loads both.", format!("Let its materials use {name}."));
    let mend = if let Origin::File(first) = first { texture.mend([Edit::ReplaceBy(first.clone())]) } else { None };
    Finding { file_bytes: Some(texture.file_bytes).filter(|bytes| *bytes > 0), mend, ..finding }
}

pub fn unused_alpha(texture: &Texture, Ranges([least, _]): Ranges) -> Option<Finding> {
    let is_opaque = least.w >= 1.0 - DITHER;
    let blends_for_nothing = |(surface, map): (&Surface, Map)| {
        let material = &surface.part.material;
        let has_other_opacity = material.color.w < 1.0
            || material.map(Map::Opacity).is_some()
            || surface.part.mesh.vertices.iter().any(|vertex| vertex.color[3] < 255);
        map == Map::Color
            && is_opaque
            && material.alpha == Alpha::Blend
            && !has_other_opacity
            && !texture.subject.is_swatch
    };
    if let Some(index) = texture.surfaces().position(blends_for_nothing) {
        let finding = Finding::new(
            Code::UnusedAlpha,
            Severity::Warning,
            "Its material is blended, but nothing in it is transparent.",
        )
        .explained(
            "A blended surface is sorted and writes no depth, so it is slower, and can be drawn in the wrong order.",
            "Set the material's alpha mode to opaque.",
        );
        return Some(finding.at(Some(Place::of_part(texture.subject, texture.uses[index]))));
    }
    // A block format decodes to four channels, whether or not it stores them.
    let is_stored = texture.image().has_alpha()
        && !(is_opaque && texture.set.blocks.is_some())
        && matches!(texture.origin, Origin::File(_));
    (is_stored && !texture.has_undrawn_uses() && (is_opaque || texture.channels().w == 0.0)).then_some(())?;
    let texels = texture.size().element_product() as usize;
    let harm = format!("Compressed, it takes {} more as BC3 than as BC1.", memory(texels * 2 / 3));
    let finding = if is_opaque {
        Finding::new(Code::UnusedAlpha, Severity::Note, "It has an alpha channel that is opaque everywhere.").explained(
            "An engine may choose a larger format for it, or take the material for transparent.",
            "Save it without alpha.",
        )
    } else {
        let share = texture.image().alphas().filter(|alpha| *alpha < 1.0 - DITHER).count() as f32 / texels as f32;
        let message = format!("Its alpha is below 1 on {} of it, but no material reads that.", percent(share));
        let place = Place::of_part(texture.subject, texture.uses[0]).marking(|st| texture.at(st).w < 1.0 - DITHER);
        let finding = Finding::new(Code::UnusedAlpha, Severity::Note, message).explained(
            "What is transparent in the image is drawn solid.",
            "If it should be cut out, set the material's alpha mode to mask. If not, save it without alpha.",
        );
        finding.measured(share).at(Some(place))
    };
    let is_plain = texture.set.blocks.is_none();
    Some(Finding { mend: texture.mend([Edit::DropAlpha]).filter(|_| is_plain), ..finding.harming(harm) })
}

pub fn odd_size(texture: &Texture, limits: &Limits) -> Option<Finding> {
    let size = texture.size();
    // A ramp or a palette is too small to be compressed.
    let misses_blocks = size.min_element() > 4 && size % 4 != UVec2::ZERO;
    let (finding, new) = if limits.power_of_two && !(size.x.is_power_of_two() && size.y.is_power_of_two()) {
        let new = nearest_powers_of_two(size);
        let finding = Finding::new(
            Code::OddSize,
            Severity::Warning,
            format!("It is {}, and the profile asks for powers of two.", sides(size)),
        )
        .explained(
            "Some engines cannot stream such a map, or scale it as they load it.",
            format!("Scale it to {}.", sides(new)),
        );
        (finding, Edit::ToPowersOfTwo)
    } else if misses_blocks {
        let message = format!("It is {}, and block formats need sides that are multiples of 4.", sides(size));
        let texels = size.element_product() as usize;
        let finding = Finding::new(Code::OddSize, warning_if(texture.set.blocks.is_some()), message).explained(
            "An engine leaves it uncompressed, scales it, or refuses it.",
            format!("Scale it to {}.", sides(size / 4 * 4)),
        );
        // RGBA8 has 4 bytes a texel and BC7 has 1, each with a third more for the mip levels.
        (finding.harming(format!("Uncompressed, it takes {} more than as BC7.", memory(4 * texels))), Edit::ToBlocks)
    } else {
        return None;
    };
    Some(Finding { mend: texture.mend([new]), ..finding })
}
