//! Telling what an image is for from how it looks.

use std::path::Path;

use glam::{Vec2, Vec3, uvec2, vec2};

use super::image::{Orientation, decode_image, may_have_alpha};
use crate::asset::Image;
use crate::scene::{Alpha, NormalSpace};

/// The colours on a 16×16 grid over a rectangle of the image's coordinates.
fn probes(image: &Image, corner: Vec2, size: Vec2) -> impl Iterator<Item = Vec3> + Clone {
    (0..256).map(move |index| {
        let st = corner + size * (vec2((index % 16) as f32, (index / 16) as f32) + 0.5) / 16.0;
        image.texel((st * image.size.as_vec2()).as_uvec2().min(image.size - 1), false).truncate()
    })
}

fn mean(colors: impl Iterator<Item = Vec3>) -> Vec3 {
    colors.sum::<Vec3>() / 256.0
}

/// The mean distance of the colours from their mean.
fn variety(colors: impl Iterator<Item = Vec3> + Clone) -> f32 {
    let mean = mean(colors.clone());
    colors.map(|color| color.distance(mean)).sum::<f32>() / 256.0
}

/// A tangent-space normal map averages to a light blue, whereas a height map is grey.
pub fn looks_like_normals(image: &Image) -> bool {
    let mean = mean(probes(image, Vec2::ZERO, Vec2::ONE));
    mean.z > mean.x.max(mean.y) + 0.15
}

/// The space of a normal map, if nearly all that is painted on the image is unit vectors.
pub fn space_of_normals(image: &Image) -> Option<NormalSpace> {
    let is_background = |color: &Vec3| [0.0, 0.5].iter().any(|grey| color.abs_diff_eq(Vec3::splat(*grey), 0.02));
    let painted = probes(image, Vec2::ZERO, Vec2::ONE).filter(|color| !is_background(color));
    let vectors: Vec<Vec3> = painted.map(|color| color * 2.0 - 1.0).collect();
    let share = |holds: fn(&&Vec3) -> bool| vectors.iter().filter(holds).count() as f32 / vectors.len().max(1) as f32;
    let mean = vectors.iter().sum::<Vec3>() / vectors.len().max(1) as f32;
    match share(|vector| vector.z < -0.1) {
        _ if share(|vector| (vector.length() - 1.0).abs() < 0.08) < 0.85 => None,
        ..0.02 if mean.z > 0.5 && mean.truncate().length() < 0.75 * mean.z => Some(NormalSpace::Tangent),
        // One flat colour may be a unit vector by chance.
        0.02.. if mean.length() < 0.8 => Some(NormalSpace::Object),
        _ => None,
    }
}

/// Whether its vectors average to nearly +Z, as a tangent-space normal map's do and a picture of the sky's do not.
pub fn is_upright(image: &Image) -> bool {
    let painted = probes(image, Vec2::ZERO, Vec2::ONE).filter(|color| color.max_element() > 0.02);
    let sum: Vec3 = painted.map(|color| color * 2.0 - 1.0).sum();
    sum.truncate().length() < 0.35 * sum.z
}

/// Whether a normal map has vectors that point into the surface, as those in object space do.
pub fn has_negative_z(image: &Image) -> bool {
    let is_unit = |color: &Vec3| ((color * 2.0 - 1.0).length() - 1.0).abs() < 0.1;
    !normals_lack_z(image)
        && probes(image, Vec2::ZERO, Vec2::ONE).filter(|color| is_unit(color) && color.z < 0.45).count() > 4
}

/// Whether opacities are mostly 0 or 1, and have both.
pub fn is_cut_out(opacities: impl Iterator<Item = f32>) -> bool {
    let [clear, partial, solid] = counts(opacities);
    clear.min(solid) > 0 && partial <= 2 * clear.min(solid)
}

/// For each axis, whether the image's opposite edges differ no more than neighbouring lines inside it do.
pub fn tiles(image: &Image) -> [bool; 2] {
    [0, 1].map(|axis| {
        let (lines, length) = (image.size[axis], image.size[1 - axis]);
        let texel =
            |line: u32, along: u32| image.texel(if axis == 0 { uvec2(line, along) } else { uvec2(along, line) }, false);
        let step = |line: u32| -> f32 {
            let places = (0..length).step_by(length.div_ceil(128) as usize);
            places.map(|along| texel(line, along).distance(texel((line + 1) % lines, along))).sum()
        };
        step(lines - 1) <= 1.25 * (0..lines - 1).map(step).fold(0.0, f32::max)
    })
}

/// A normal map with an empty blue channel averages to olive.
pub fn normals_lack_z(image: &Image) -> bool {
    mean(probes(image, Vec2::ZERO, Vec2::ONE)).abs_diff_eq(Vec3::new(0.5, 0.5, 0.0), 0.1)
}

/// How a colour map's alpha is best drawn, if it has any that is of use: cut out, unless much of it is partial.
pub fn alpha_of(bytes: &[u8], file: &Path) -> Option<Alpha> {
    let set = may_have_alpha(bytes).then(|| decode_image(bytes, file, Orientation::Stored))?.ok()?;
    alpha_for(set.first().alphas())
}

/// How many are clear, partial and solid.
fn counts(opacities: impl Iterator<Item = f32>) -> [usize; 3] {
    let mut counts = [0; 3];
    opacities.for_each(|alpha| counts[usize::from(alpha >= 0.05) + usize::from(alpha >= 0.95)] += 1);
    counts
}

/// How any opacities are best drawn.
pub fn alpha_for(opacities: impl Iterator<Item = f32>) -> Option<Alpha> {
    let [clear, partial, solid] = counts(opacities);
    (clear + partial > 0 && partial + solid > 0).then_some(if partial > solid { Alpha::Blend } else { Alpha::Mask })
}

pub fn looks_grey(image: &Image) -> bool {
    probes(image, Vec2::ZERO, Vec2::ONE).all(|color| color.max_element() - color.min_element() < 0.04)
}

/// Grey, and not a normal map that keeps its x in alpha.
pub fn looks_like_heights(image: &Image) -> bool {
    looks_grey(image) && image.alphas().all(|alpha| alpha == 1.0)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    /// No sky has its shape.
    None,
    Unlikely,
    Likely,
}

/// Whether an image is an environment map, rather than a picture that happens to have the same aspect ratio.
pub fn likeness_to_sky(image: &Image) -> Likeness {
    let is = |across: u32, down: u32| image.has_proportions(across, down);
    let is_likely = match image.size {
        size if size.min_element() < 8 => return Likeness::None,
        _ if image.has_panorama_proportions() => image.is_float() || is_panorama(image),
        _ if is(4, 3) => is_cross(image, vec2(4.0, 3.0)),
        _ if is(3, 4) => is_cross(image, vec2(3.0, 4.0)),
        _ if is(6, 1) || is(1, 6) => true,
        _ if is(3, 1) => image.is_float(),
        _ => return Likeness::None,
    };
    if is_likely { Likeness::Likely } else { Likeness::Unlikely }
}

/// A panorama's top and bottom rows are each one direction. If the ground is too rough to show that, its left and
/// right edges still have to meet.
fn is_panorama(image: &Image) -> bool {
    let whole = variety(probes(image, Vec2::ZERO, Vec2::ONE));
    let [bottom, top] = [Vec2::ZERO, Vec2::Y].map(|corner| probes(image, corner, Vec2::X));
    // Short runs are averaged, so that noise does not count as a seam.
    let run = |s: f32, step: u32| mean(probes(image, vec2(s, step as f32 / 16.0), vec2(0.0, 1.0 / 16.0)));
    let seam = (0..16).map(|step| run(0.0, step).distance(run(1.0, step))).sum::<f32>() / 16.0;
    let has_plain_border = variety(probes(image, Vec2::ZERO, Vec2::Y)) < 0.05 * whole;
    let poles_differ = mean(bottom.clone()).distance(mean(top.clone())) > 0.5 * whole;
    let is_plain = |row| variety(row) < 0.15 * whole;
    !has_plain_border && is_plain(top) && (is_plain(bottom) || (poles_differ && seam < 0.35 * whole))
}

/// A cross leaves six of its twelve cells empty, and fills the others up to their edges.
fn is_cross(image: &Image, cells: Vec2) -> bool {
    let cell_at = |cell: Vec2| probes(image, cell / cells, 1.0 / cells);
    let empty = mean(cell_at(Vec2::ZERO));
    let is_face = |cell: Vec2| cell.x == 1.0 || cell.y == cells.y - 2.0;
    let is_right = |cell: Vec2| {
        let filled = cell_at(cell).filter(|color| color.distance(empty) > 0.02).count();
        if is_face(cell) { filled > 200 } else { filled < 8 }
    };
    let cells = (0..12).map(|index| vec2(index as f32 % cells.x, (index as f32 / cells.x).floor()));
    // One face may be as dark as the empty cells, as the ground or a night sky is.
    cells.filter(|cell| !is_right(*cell)).count() <= 1
}
