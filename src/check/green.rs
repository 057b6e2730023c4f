//! Telling which way a normal map's green points.
//!
//! The slopes of a real surface have no curl: going round a square, they add up to 0. With green the wrong way, the
//! rise along the square's top and bottom no longer cancels that along its sides, but equals it.

use glam::{IVec2, UVec2, Vec2, Vec3, ivec2};
use rayon::prelude::*;

use super::color_space::Curve;
use super::finding::{Code, Finding, warning_if};
use super::layout::Layout;
use super::mend::Edit;
use super::place::Place;
use super::profile::Limits;
use super::subject::MapUse;
use super::surface::{Point, Surface};
use super::texture::Texture;
use crate::import::convention_in_name;
use crate::library::Severity;
use crate::scene::{Map, NormalConvention, NormalSpace, Source};

/// The squares' sides in texels. The larger sees through noise and through JPEG's blurred chroma.
const SIDES: [i32; 2] = [3, 8];
/// Fine grain often has no surface behind it, so the squares are also judged without those that rise by less than each
/// of these. The first is what rounding to 8 bits gives.
const FLOORS: [f32; 3] = [4.0 / 255.0, 12.0 / 255.0, 36.0 / 255.0];
/// About this many squares are tried along each side of the map.
const SQUARES: u32 = 400;
/// Correlations that are a strong sign and a weak one.
const STRONG: f32 = 0.6;
const WEAK: f32 = 0.2;
/// A sign has to be this many standard deviations from what noise gives.
const SIGNIFICANT: f32 = 5.0;

struct Slopes<'a> {
    texture: &'a Texture<'a>,
    layout: Option<&'a Layout>,
    curve: Option<Curve>,
}

impl Slopes<'_> {
    /// None at a texel that is no normal, or is too steep to trust.
    fn at(&self, texel: IVec2) -> Option<Vec2> {
        let stored = self.texture.image().texel(texel.as_uvec2(), false).truncate();
        let normal: Vec3 = self.curve.map_or(stored, |curve| curve.undone(stored)) * 2.0 - 1.0;
        (normal.z > 0.2).then(|| normal.truncate() / normal.z)
    }

    /// The two rises round a square, which are equal in OpenGL's convention and opposite in DirectX's. None if it
    /// leaves its chart.
    fn rises(&self, corner: IVec2, side: i32) -> Option<Vec2> {
        let size = self.texture.size().as_ivec2();
        let chart = |step: IVec2| {
            let st = ((corner + step * side).as_vec2() + 0.5) / size.as_vec2();
            self.layout.map_or(Some(0), |layout| layout.triangle_at(st).map(|triangle| triangle.chart))
        };
        let own = chart(IVec2::ZERO).filter(|_| (corner + side).cmplt(size).all())?;
        [IVec2::X, IVec2::Y, IVec2::ONE].iter().all(|step| chart(*step) == Some(own)).then_some(())?;
        let mut rises = Vec2::ZERO;
        for step in 0..=side {
            let weight = if step == 0 || step == side { 0.5 } else { 1.0 };
            let along_s = self.at(corner + ivec2(step, side))?.x - self.at(corner + ivec2(step, 0))?.x;
            let along_t = self.at(corner + ivec2(side, step))?.y - self.at(corner + ivec2(0, step))?.y;
            rises += weight * Vec2::new(along_s, along_t);
        }
        Some(rises / (side as f32).sqrt())
    }

    fn correlations(&self, side: i32) -> [f32; 3] {
        // An odd stride avoids aliasing with a regular pattern, and squares that share texels would count twice.
        let stride = (self.texture.size() / SQUARES).max(UVec2::splat(side as u32)) | 1;
        let count = self.texture.size() / stride;
        let corners = (0..count.element_product())
            .into_par_iter()
            .map(|index| UVec2::new(index % count.x, index / count.x) * stride);
        let rises: Vec<Vec2> = corners.filter_map(|corner| self.rises(corner.as_ivec2(), side)).collect();
        FLOORS.map(|floor| correlation(rises.iter().filter(|rise| rise.abs().min_element() > floor)))
    }

    /// The clearest of the correlations, less any that speaks against it.
    fn evidence(&self) -> f32 {
        let all = SIDES.map(|side| self.correlations(side));
        let (least, most) =
            all.as_flattened().iter().fold((0.0_f32, 0.0_f32), |(least, most), own| (least.min(*own), most.max(*own)));
        least + most
    }
}

/// Of the two rises, or 0 if noise could have given it.
fn correlation<'a>(rises: impl Iterator<Item = &'a Vec2>) -> f32 {
    let (mut sum, mut variance, mut squares) = (0.0, 0.0, Vec2::ZERO);
    // The root keeps a few sharp edges from outweighing all else.
    for rise in rises.map(|rise| rise.signum() * rise.abs().map(f32::sqrt)) {
        let product = rise.element_product();
        (sum, variance, squares) = (sum + product, variance + product * product, squares + rise * rise);
    }
    if f32::abs(sum) > SIGNIFICANT * f32::sqrt(variance) { sum / squares.element_product().sqrt() } else { 0.0 }
}

/// 1 if a surface's tangents follow its UVs, and −1 if one of them is reversed, which is a way to store DirectX's maps.
fn handedness(surface: &Surface) -> f32 {
    let of_point = |point: &Point| {
        let vertex = surface.corners(point.triangle)[0];
        let bitangent = vertex.normal.cross(vertex.tangent) * vertex.handedness;
        (vertex.tangent.dot(vertex.along_s) * bitangent.dot(vertex.along_t)).signum()
    };
    let is_reversed = surface.part.has_own_tangents && surface.points.iter().map(of_point).sum::<f32>() < 0.0;
    if is_reversed { -1.0 } else { 1.0 }
}

/// The convention that a surface's normal map has to be in, and what says so.
fn expected(surface: &Surface, limits: &Limits) -> Option<(NormalConvention, &'static str)> {
    let material = &surface.part.material;
    let is_of_file = surface.part.in_file.material.values().normal_convention == material.normal_convention;
    let named = material.map(Map::Normal).and_then(Source::path).and_then(convention_in_name);
    let sayers = [
        (material.normal_convention, if is_of_file { "glTF needs" } else { "its material says" }),
        (named.unwrap_or_default(), "its name says"),
        (limits.green, "the profile asks for"),
    ];
    sayers.into_iter().find(|(convention, _)| *convention != NormalConvention::Auto)
}

/// `curve` is the one that the map was wrongly saved with.
pub fn flipped_green(
    texture: &Texture,
    layout: Option<&Layout>,
    curve: Option<Curve>,
    limits: &Limits,
) -> Option<Finding> {
    let surface_of = |used: &MapUse| &texture.subject.surfaces[used.surface];
    let mut uses = texture.uses_as(&[Map::Normal, Map::ClearcoatNormal]);
    uses.retain(|used| used.map != Map::Normal || surface_of(used).part.material.normal_space == NormalSpace::Tangent);
    uses.first()?;
    let correlation = Slopes { texture, layout, curve }.evidence();
    let agreement = |used: &MapUse| {
        let is_directx = matches!(expected(surface_of(used), limits), Some((NormalConvention::Directx, _)));
        correlation * handedness(surface_of(used)) * if is_directx { -1.0 } else { 1.0 }
    };
    let wrong: Vec<MapUse> = uses.iter().filter(|used| agreement(used) <= -WEAK).copied().collect();
    let surface = surface_of(wrong.first()?);

    let [own, other] =
        if correlation < 0.0 { ["down (DirectX)", "up (OpenGL)"] } else { ["up (OpenGL)", "down (DirectX)"] };
    let (is_strong, sayer) = (correlation.abs() >= STRONG, expected(surface, limits).map(|(_, sayer)| sayer));
    let points = if is_strong { "points" } else { "may point" };
    let evidence = format!("On a scale from 0 to 1, its slopes show that with a strength of {:.2}.", correlation.abs());
    let finding = match sayer.map(|sayer| if handedness(surface) < 0.0 { "the mesh's reversed tangents need" } else { sayer }) {
        Some(sayer) => Finding::new(Code::FlippedGreen, warning_if(is_strong), format!("Its green {points} {own}, but {sayer} {other}. {evidence}"))
            .explained(
                "Bumps are lit from the wrong side in one direction, and look like dents.",
                "Invert the green channel, or export the map in the other convention. If red is the one that is inverted, which looks the same here, invert that.",
            ),
        None => Finding::new(Code::FlippedGreen, Severity::Note, format!("Its green {points} {own}, and nothing says so. {evidence}")).explained(
            "That is right for Unreal, but Blender, Unity, Godot and three.js will light its bumps from the wrong side.",
            "For a program that expects OpenGL's, invert the green channel. Otherwise put NormalDX in its name. A profile's `green` says which you need.",
        ),
    };

    // The fault shows where green is furthest from flat.
    let tilt = |(map, point): (Map, Point)| {
        let stored = texture.at(texture.subject.surfaces[point.surface].st(map, point)?).truncate();
        Some((map, point, (curve.map_or(stored, |curve| curve.undone(stored)).y - 0.5).abs().min(0.2)))
    };
    let place = Place::best_of(texture.subject, texture.subject.points(&wrong).filter_map(tilt), true);
    let is_stated = surface.part.material.normal_convention != NormalConvention::Auto;
    let convention = expected(surface, limits).map_or(NormalConvention::Opengl, |(convention, _)| convention);
    let place = place.map(|place| Place { convention: (!is_stated).then_some(convention), ..place });
    let edits: Vec<Edit> = curve.map(Edit::Undo).into_iter().chain([Edit::FlipGreen]).collect();
    // One image cannot be mended for materials that need it both ways.
    let mend = texture.mend(edits).filter(|_| wrong.len() == uses.len());
    let is_doubtful = !is_strong || sayer.is_none();
    Some(Finding { mend, is_doubtful, ..finding.measured(correlation).at(place) })
}
