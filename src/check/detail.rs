//! Maps with more texels than their detail needs.

use glam::{DVec4, IVec2, UVec2, Vec2, Vec4, uvec2};
use rayon::prelude::*;

use super::finding::{Code, Finding, sides};
use super::layout::{Cover, Layout};
use super::mend::Edit;
use super::profile::Limits;
use super::texture::Texture;
use crate::asset::Image;
use crate::bake::texture::resized_image;
use crate::library::Severity;
use crate::scene::{MagFilter, Map, MipFilter, Wrap};

/// A smaller map is not worth halving, and none is halved to less than `SMALLEST`.
const LEAST_SIDE: u32 = 128;
const SMALLEST: u32 = 16;
/// A smaller map will do if in every block its RMS error is within this many levels and this share of the block's standard
/// deviation. Half as many levels already show in a normal map's highlights.
const LEVELS: f32 = 2.0 / 255.0;
const DEVIATION_SHARE: f32 = 0.15;
/// No single texel may be off by more than four times those levels and this share of the block's range, as a scratch would.
const RANGE_SHARE: f32 = 0.25;
/// The blocks' side, in the smaller map's texels.
const BLOCK: u32 = 16;

fn halved(image: &Image) -> Image {
    resized_image(image, (image.size / 2).max(UVec2::ONE), false, MipFilter::Box, [Wrap::Clamp; 2])
}

/// Makes up for the blur of averaging and then magnifying, which together have a variance of a quarter of a texel².
fn sharpened(image: &Image, channels: usize) -> Image {
    let last = image.size.as_ivec2() - 1;
    image.remade(if channels.is_multiple_of(2) { 4 } else { 3 }, |at| {
        let read = |step: IVec2| image.texel((at.as_ivec2() + step).clamp(IVec2::ZERO, last).as_uvec2(), false);
        1.5 * read(IVec2::ZERO) - [IVec2::X, -IVec2::X, IVec2::Y, -IVec2::Y].map(read).iter().sum::<Vec4>() / 8.0
    })
}

/// The image that stands in best for this one at 1 / 2^`halvings` of its sides.
pub fn reduced(image: &Image, halvings: u32) -> Image {
    sharpened(&(1..halvings).fold(halved(image), |smaller, _| halved(&smaller)), image.channels)
}

/// Of a block's texels. Each figure is that of the channel in which it is largest.
#[derive(Default)]
struct Moments {
    count: f64,
    sum: DVec4,
    squares: DVec4,
    least: Vec4,
    most: Vec4,
}

impl Moments {
    fn add(&mut self, value: Vec4) {
        (self.least, self.most) =
            if self.count == 0.0 { (value, value) } else { (self.least.min(value), self.most.max(value)) };
        self.count += 1.0;
        self.sum += value.as_dvec4();
        self.squares += (value * value).as_dvec4();
    }

    fn root_mean_square(&self) -> f32 {
        (self.squares / self.count).max_element().sqrt() as f32
    }

    fn deviation(&self) -> f32 {
        let mean = self.sum / self.count;
        (self.squares / self.count - mean * mean).max_element().max(0.0).sqrt() as f32
    }
}

/// Whether `smaller`, magnified, is as good as the texture wherever that is used.
fn stands_in(texture: &Texture, layout: Option<&Layout>, smaller: &Image) -> bool {
    let (size, channels) = (texture.size(), texture.channels());
    let blocks = (smaller.size / BLOCK).max(UVec2::ONE);
    let levels = if texture.uses_as(&super::color_space::NORMALS).is_empty() { LEVELS } else { LEVELS / 2.0 };
    // A face that takes one colour has no contrast to hide an error in.
    let dots = layout
        .iter()
        .flat_map(|layout| &layout.triangles)
        .filter(|triangle| triangle.is_of_dot() || triangle.is_collapsed());
    let read =
        |image: &Image, st: Vec2| image.bilinear(st, false, |at| at.clamp(IVec2::ZERO, image.size.as_ivec2() - 1));
    let shift = |st: Vec2| ((read(texture.image(), st) - read(smaller, st)).abs() * channels).max_element();
    dots.map(|triangle| shift(triangle.st[0])).all(|shift| shift <= 4.0 * levels)
        && (0..blocks.element_product()).into_par_iter().all(|index| {
            let block = uvec2(index % blocks.x, index / blocks.x);
            let [from, to] = [block, block + 1].map(|corner| corner * size / blocks);
            let (mut own, mut errors) = (Moments::default(), Moments::default());
            for texel in (from.y..to.y).flat_map(|y| (from.x..to.x).map(move |x| uvec2(x, y))) {
                let st = (texel.as_vec2() + 0.5) / size.as_vec2();
                if layout.is_none_or(|layout| layout.cover_at(st) != Cover::None) {
                    let value = texture.image().texel(texel, false);
                    own.add(value * channels);
                    errors.add((value - read(smaller, st)).abs() * channels);
                }
            }
            own.count == 0.0
                || (errors.root_mean_square() <= levels + DEVIATION_SHARE * own.deviation()
                    && errors.most.max_element() <= 4.0 * levels + RANGE_SHARE * (own.most - own.least).max_element())
        })
}

/// How often the sides can be halved with no loss to speak of.
fn spare_halvings(texture: &Texture, layout: Option<&Layout>) -> u32 {
    let (mut halvings, mut smaller) = (0, halved(texture.image()));
    while smaller.size.min_element() >= SMALLEST && stands_in(texture, layout, &sharpened(&smaller, 4)) {
        (halvings, smaller) = (halvings + 1, halved(&smaller));
    }
    halvings
}

/// The side of the largest squares, all of one colour, that the image is made of.
fn square_side(image: &Image) -> u32 {
    let holds = |side: &u32| {
        let row = |y: u32| {
            (0..image.size.x)
                .all(|x| image.texel(uvec2(x, y), false) == image.texel(uvec2(x, y) / *side * *side, false))
        };
        image.size % *side == UVec2::ZERO && (0..image.size.y).into_par_iter().all(row)
    };
    (1..32)
        .map(|power| 1_u32 << power)
        .take_while(|side| *side < image.size.max_element() && holds(side))
        .last()
        .unwrap_or(1)
}

pub fn oversize(texture: &Texture, layout: Option<&Layout>) -> Option<Finding> {
    let size = Some(texture.size()).filter(|size| size.min_element() >= LEAST_SIDE && !texture.image().is_float())?;
    let saving = |factor: u32| texture.memory_bytes - texture.memory_bytes / (factor as usize).pow(2);
    let why = "The extra texels take memory and time to load, and show nothing more.";
    // Slopes are taken from a height map, and they change far more than its values do.
    let is_smooth = texture
        .surfaces()
        .all(|(surface, map)| surface.part.sampler_of(map).mag != MagFilter::Nearest && map != Map::Height);
    let halvings = if is_smooth { spare_halvings(texture, layout.filter(|_| !texture.has_undrawn_uses())) } else { 0 };
    if halvings > 0 {
        let (factor, needed) = (1 << halvings, sides(size >> halvings));
        let message = format!("It is {}, but has no more detail than {needed} holds.", sides(size));
        let finding = Finding::of_waste(Code::OversizeMap, saving(factor), message)
            .explained(why, format!("Scale it down to {needed}."));
        let severity = if halvings > 1 { finding.severity } else { Severity::Note };
        return Some(Finding {
            severity,
            mend: texture.mend([Edit::Halve(halvings)]),
            ..finding.measured((size.max_element() >> halvings) as f32)
        });
    }
    let side = Some(square_side(texture.image())).filter(|side| *side >= 4)?;
    let message = format!("It is {}, but is made of squares of {side}×{side} equal texels.", sides(size));
    let finding = Finding::of_waste(Code::OversizeMap, saving(side), message).explained(
        why,
        format!("Store it at {}, and magnify it with the nearest filter to keep its edges sharp.", sides(size / side)),
    );
    Some(Finding { severity: Severity::Note, ..finding.measured((size.max_element() / side) as f32) })
}

/// A map that is larger than the profile allows.
pub fn over_limit(texture: &Texture, limits: &Limits) -> Option<Finding> {
    let size = Some(texture.size()).filter(|size| limits.max_side > 0 && size.max_element() > limits.max_side)?;
    let halvings = (1..32_u32).find(|halvings: &u32| size.max_element() >> halvings <= limits.max_side)?;
    let saving = texture.memory_bytes - (texture.memory_bytes as u64 >> (2 * halvings)) as usize;
    let message = format!("It is {}, and the profile allows {} a side.", sides(size), limits.max_side);
    let finding = Finding::of_waste(Code::OversizeMap, saving, message).explained(
        "It is over the budget that the profile sets.",
        format!("Scale it down to {}.", sides((size >> halvings).max(UVec2::ONE))),
    );
    Some(Finding {
        severity: Severity::Warning,
        mend: texture.mend([Edit::Halve(halvings)]),
        ..finding.measured(size.max_element() as f32)
    })
}
