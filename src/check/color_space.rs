//! Values that are not what their use takes them for: a wrong tag, or normals that are not unit vectors.

use glam::{Vec2, Vec3};

use super::finding::{Code, Finding, percent, warning_if};
use super::layout::{Cover, Layout};
use super::mend::Edit;
use super::place::Place;
use super::texture::Texture;
use crate::asset::{ColorSpace, decode_srgb, encode_srgb};
use crate::import::{looks_grey, name_of_space};
use crate::library::Severity;
use crate::scene::Map;

pub const NORMALS: [Map; 3] = [Map::Normal, Map::DetailNormal, Map::ClearcoatNormal];
/// JPEG and block compression change a normal's length by less than this.
const LENGTH_TOLERANCE: f32 = 0.1;
/// Filtering shortens the normals at edges, so a few may be off.
const OFF_SHARE: f32 = 0.25;
/// The texels are sampled on a grid of this side.
const SAMPLES: u32 = 127;

/// A transfer function that a normal map has been put through by mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Curve {
    /// Encoded as sRGB, which takes flat from 128 to 188.
    Encoded,
    /// Decoded from sRGB, which takes flat from 128 to 55.
    Decoded,
}

impl Curve {
    pub fn undone(self, stored: Vec3) -> Vec3 {
        stored.map(if self == Self::Encoded { decode_srgb } else { encode_srgb })
    }
}

fn length_of(stored: Vec3) -> f32 {
    (stored * 2.0 - 1.0).length()
}

fn median(values: impl Iterator<Item = f32>) -> f32 {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or_default()
}

/// The finding about a normal map's lengths, and the curve that explains them.
pub fn normal_lengths(texture: &Texture, layout: Option<&Layout>) -> Option<(Finding, Option<Curve>)> {
    let uses = Some(texture.uses_as(&NORMALS)).filter(|uses| !uses.is_empty())?;
    let places = (0..SAMPLES * SAMPLES)
        .map(|index| (Vec2::new((index % SAMPLES) as f32, (index / SAMPLES) as f32) + 0.5) / SAMPLES as f32);
    let is_used = |st: Vec2| layout.is_none_or(|layout| layout.cover_at(st) != Cover::None);
    // Without a layout, black is taken for the background of a bake.
    let is_normal = |stored: &Vec3| layout.is_some() || stored.max_element() > 0.02;
    let texels: Vec<Vec3> =
        places.filter(|st| is_used(*st)).map(|st| texture.at(st).truncate()).filter(is_normal).collect();
    let is_off = |stored: Vec3| (length_of(stored) - 1.0).abs() > LENGTH_TOLERANCE;
    let share = texels.iter().filter(|stored| is_off(**stored)).count() as f32 / texels.len().max(1) as f32;
    (share > OFF_SHARE).then_some(())?;

    let error =
        |undo: &dyn Fn(Vec3) -> Vec3| median(texels.iter().map(|stored| (length_of(undo(*stored)) - 1.0).abs()));
    let (as_stored, is_grey) = (error(&|stored| stored), looks_grey(texture.image()));
    let explains = |curve: &Curve| !is_grey && error(&|stored| curve.undone(stored)) < (0.3 * as_stored).min(0.04);
    let curve = [Curve::Encoded, Curve::Decoded].into_iter().find(explains);
    let length =
        median(texels.iter().map(|stored| length_of(*stored)).filter(|length| (length - 1.0).abs() > LENGTH_TOLERANCE));
    let (finding, edit) = match curve {
        Some(curve) => {
            let (what, flat) = if curve == Curve::Encoded {
                ("saved with a gamma curve", 188)
            } else {
                ("converted from sRGB to linear", 55)
            };
            let message = format!(
                "This normal map was {what}: flat is {flat} in place of 128, and its vectors are {length:.2} long."
            );
            let finding = Finding::new(Code::ColorSpace, Severity::Warning, message).explained(
                "Every normal leans the same way by about 35°, so the light falls wrongly and breaks at each seam.",
                "Bake or export it again as raw, non-colour data, or undo the curve.",
            );
            (finding, Some(Edit::Undo(curve)))
        }
        None if is_grey => {
            let finding = Finding::new(
                Code::ColorSpace,
                Severity::Warning,
                "It is used as a normal map, but it is grey, as a height map is.",
            )
            .explained(
                "Its values are no directions, so the shading is wrong.",
                "Bake a normal map from it, or use it as a height map.",
            );
            (finding, None)
        }
        None => {
            let message = format!(
                "On {} of this normal map the vectors are not of unit length, but about {length:.2} long.",
                percent(share)
            );
            let finding = Finding::new(Code::ColorSpace, warning_if(as_stored > 0.15), message).explained(
                "An engine that stores only x and y, as with BC5, gets other directions than one that reads all three.",
                "Normalise it. If it has been edited as a picture, bake it again.",
            );
            (finding, Some(Edit::Normalize))
        }
    };
    let scored = texture.subject.points(&uses).filter_map(|(map, point)| {
        Some((
            map,
            point,
            f32::from(is_off(texture.at(texture.subject.surfaces[point.surface].st(map, point)?).truncate())),
        ))
    });
    let place = match edit {
        Some(Edit::Normalize) => Place::best_of(texture.subject, scored, false)
            .map(|place| place.marking(|st| is_used(st) && is_off(texture.at(st).truncate()))),
        _ => Some(Place::of_part(texture.subject, uses[0])),
    };
    Some((Finding { mend: edit.and_then(|edit| texture.mend([edit])), ..finding.measured(length).at(place) }, curve))
}

/// A file's own word on its colour space, where that disagrees with a use.
pub fn wrong_tag(texture: &Texture) -> Option<Finding> {
    // Alpha is linear in every colour space.
    let read = || {
        texture.surfaces().filter(|(surface, map)| surface.channels(*map)[..3].contains(&true) && *map != Map::Opacity)
    };
    let (as_color, as_data) = (read().any(|(_, map)| map.is_color()), read().any(|(_, map)| !map.is_color()));
    let warning = |message: &str| Finding::new(Code::ColorSpace, Severity::Warning, message);
    let tag = || name_of_space(&texture.set.color_space).map(|name| format!("it has {name}"));
    Some(match &texture.set.color_space {
        ColorSpace::Srgb if as_data => warning("Its format says that it is sRGB, but it is used as data.")
            .explained("The GPU decodes it as it is read.", "Encode it again in the linear (UNORM) format.")
            .harming("A stored 0.5 is read as 0.21."),
        ColorSpace::Linear if as_color && !texture.image().is_float() => {
            warning("Its format says that it is linear, but it is used as colour.")
                .explained(
                    "An engine that obeys the format does not decode it, so it looks pale.",
                    "Encode it again in the sRGB format.",
                )
                .harming("A level of 128 is shown as 188.")
        }
        ColorSpace::Unstated | ColorSpace::Srgb | ColorSpace::Linear => return None,
        _ if as_color => warning(&format!("It is used as colour, and {}, not sRGB.", tag()?)).explained(
            "Engines take it for sRGB, so its colours differ from those that an image editor shows.",
            "Convert it to sRGB in an image editor.",
        ),
        // A gamma of 1 is the right tag for data.
        ColorSpace::Other(name) if name.ends_with("gamma of 1.0") => return None,
        _ if as_data => Finding::new(Code::ColorSpace, Severity::Note, format!("It is used as data, but {}.", tag()?))
            .explained(
                "Engines ignore that, but a browser or an editor that obeys it changes the numbers.",
                "Save it without the tag, and without converting it.",
            ),
        _ => return None,
    })
}
