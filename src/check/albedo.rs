//! Base colours that no real material has. A point's colour and its metalness come from different images, so both
//! are kept for each point until all images have been read.

use foldhash::HashMap;
use glam::{Vec3, Vec4, vec3};

use super::finding::{Code, Finding, percent};
use super::place::Place;
use super::profile::Limits;
use super::subject::{MapUse, Subject, name_of};
use super::surface::Surface;
use super::texture::Texture;
use crate::asset::{DECODED_BYTES, decode_srgb, encode_srgb};
use crate::library::Severity;
use crate::scene::{Alpha, Map, Workflow};

/// Crevices and small marks may be out of range.
const NOTABLE_SHARE: f32 = 0.1;
const LUMINANCE: Vec3 = vec3(0.2126, 0.7152, 0.0722);

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Dark,
    Bright,
    DarkMetal,
}

/// For each surface and map, the linear value at each of the surface's points.
#[derive(Default)]
pub struct Albedos(HashMap<(usize, Map), Vec<Vec4>>);

fn is_judged(surface: &Surface) -> bool {
    let material = &surface.part.material;
    // Glass takes its tint from the base colour, and the specular workflow gives metal a black one.
    let is_blended = material.alpha == Alpha::Blend && (material.color.w < 1.0 || material.map(Map::Opacity).is_some());
    let is_glass = is_blended || material.layers().transmission;
    material.shading.is_lit() && material.workflow == Workflow::Metalness && !is_glass
}

impl Albedos {
    pub fn read(&mut self, texture: &Texture) {
        for MapUse { surface: index, map } in texture.uses_as(&[Map::Color, Map::Metalness]) {
            let surface = &texture.subject.surfaces[index];
            let channel = surface.part.material.map(map).and_then(|source| source.channel);
            let value = |stored: Vec4| {
                let stored = channel.map_or(stored, |channel| Vec3::splat(channel.of(stored)).extend(1.0));
                let is_encoded = map == Map::Color && !texture.image().is_float();
                if is_encoded { stored.truncate().map(decode_srgb).extend(stored.w) } else { stored }
            };
            let values = surface.points.iter().map(|point| Some(value(texture.at(surface.st(map, *point)?))));
            self.0.extend(values.collect::<Option<Vec<Vec4>>>().map(|values| ((index, map), values)));
        }
    }

    /// The fault of one of a surface's points, and its level in sRGB. None for one that is not judged.
    fn judge(&self, subject: &Subject, index: usize, number: usize, limits: &Limits) -> Option<(Option<Fault>, f32)> {
        let surface = Some(&subject.surfaces[index]).filter(|surface| is_judged(surface))?;
        let (material, read) =
            (&surface.part.material, |map: Map| self.0.get(&(index, map)).map(|values| values[number]));
        let texel = read(Map::Color).filter(|texel| material.alpha == Alpha::Opaque || texel.w > 0.5)?;
        let tint = surface.mix(surface.points[number], |vertex| {
            [0, 1, 2].map(|at| DECODED_BYTES[usize::from(vertex.color[at])]).into()
        });
        let color = texel.truncate() * material.color.truncate() * tint;
        let mapped = if material.map(Map::Metalness).is_some() { read(Map::Metalness)?.x } else { 1.0 };
        let metalness = if material.shading.is_physical() { material.metalness * mapped } else { 0.0 };
        let [strongest, luminance] =
            [color.max_element(), color.dot(LUMINANCE)].map(|light| (255.0 * encode_srgb(light)).round());
        let [darkest, brightest] = limits.albedo.map(|level| level as f32);
        Some(match metalness {
            0.9.. if strongest < limits.darkest_metal as f32 => (Some(Fault::DarkMetal), strongest),
            ..0.9 if strongest < darkest => (Some(Fault::Dark), strongest),
            ..0.1 if luminance > brightest => (Some(Fault::Bright), luminance),
            _ => (None, luminance),
        })
    }

    pub fn findings(&self, subject: &Subject, limits: &Limits) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (origin, uses) in &subject.images {
            let mut judged = Vec::new();
            for used in uses.iter().filter(|used| used.map == Map::Color) {
                let surface = &subject.surfaces[used.surface];
                let area = surface.area / surface.points.len() as f32;
                let of_point =
                    |(number, point)| Some((point, area, self.judge(subject, used.surface, number, limits)?));
                judged.extend(surface.points.iter().copied().enumerate().filter_map(of_point));
            }
            let whole: f64 = judged.iter().map(|(_, area, _)| f64::from(*area)).sum();
            for fault in [Fault::Dark, Fault::Bright, Fault::DarkMetal] {
                let faulty = || judged.iter().filter(|(.., (own, _))| *own == Some(fault));
                let area: f64 = faulty().map(|(_, area, _)| f64::from(*area)).sum();
                let Some(share) = Some((area / whole) as f32).filter(|share| *share >= NOTABLE_SHARE) else { continue };
                let level = faulty().map(|(_, area, (_, level))| f64::from(area * level)).sum::<f64>() / area;
                let places = faulty().filter_map(|(point, ..)| subject.surfaces[point.surface].st(Map::Color, *point));
                let place = Place::best_of(subject, faulty().map(|(point, ..)| (Map::Color, *point, 1.0)), false);
                let finding =
                    described(fault, share, level as f32, limits).at(place.map(|place| place.dotting(places)));
                findings.push(Finding { texture: Some(name_of(origin)), ..finding });
            }
        }
        findings
    }
}

/// `level` is the mean of the points that have the fault.
fn described(fault: Fault, share: f32, level: f32, limits: &Limits) -> Finding {
    let (what, limit, why, remedy) = match fault {
        Fault::Dark => (
            "the base colour is darker",
            limits.albedo[0],
            "Even charcoal is brighter, and a surface this dark loses its shape under any light.",
            "Raise the dark values, and keep shadows out of the base colour. In a stylised model it may be meant.",
        ),
        Fault::Bright => (
            "the base colour is brighter",
            limits.albedo[1],
            "Even fresh snow is darker, and light that bounces off a surface this bright hardly fades.",
            "Lower the bright values. In a stylised model it may be meant.",
        ),
        Fault::DarkMetal => (
            "it is a metal, and darker",
            limits.darkest_metal,
            "A bare metal reflects much more. Paint, rust and dirt are not metals.",
            "Brighten the metal, or set the metalness to 0 where it is covered. glTF's default metalness is 1.",
        ),
    };
    let message = format!("On {} of its surface {what} than sRGB {limit}: about {level:.0}.", percent(share));
    let [own, allowed] = [level, limit as f32].map(|level| percent(decode_srgb(level / 255.0)));
    Finding::new(Code::AlbedoRange, Severity::Note, message)
        .explained(why, remedy)
        .harming(format!("It reflects {own} of the light there, and the limit is {allowed}."))
        .measured(share)
}
