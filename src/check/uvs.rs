//! Findings about a layout: overlap, mirroring, padding and unused space.

use glam::{Vec2, Vec3};

use super::finding::{Code, Finding, percent, warning_if};
use super::layout::{Cover, Layout, Triangle};
use super::padding::{Gap, Gaps, bleeding_level};
use super::place::Place;
use super::profile::Limits;
use super::texture::Texture;
use crate::library::Severity;
use crate::scene::{MagFilter, Map};

/// Two sides of a gap that differ by more than this show a seam when they bleed.
const VISIBLE_CONTRAST: f32 = 32.0 / 255.0;
/// Thin padding is a warning if this share of the borders has it, with a visible contrast.
const NOTABLE_BORDERS: f32 = 0.05;
/// Small and hidden pieces often share an occlusion map's texels, so it takes this share to make a warning.
const NOTABLE_CROSSING: f32 = 0.05;
/// Hidden faces are often collapsed to save texels.
const NOTABLE_COLLAPSE: f32 = 0.1;

/// The share of the used texels that lie under several triangles.
pub fn overlap_of(layout: &Layout) -> f32 {
    layout.share(Cover::Stacked) / layout.share(Cover::Once).max(f32::MIN_POSITIVE)
}

pub fn mirrored_of(layout: &Layout) -> f32 {
    layout.surface_share(|triangle| triangle.is_mirrored && !triangle.is_collapsed())
}

pub fn overlap(texture: &Texture, layout: &Layout, limits: &Limits) -> Option<Finding> {
    let share = Some(overlap_of(layout)).filter(|share| *share > limits.max_overlap)?;
    let crossed = layout.share(Cover::Crossed) / layout.share(Cover::Once);
    let is_crossed = crossed > limits.max_overlap;
    let is_baked_light = texture.surfaces().any(|(surface, map)| {
        map == Map::Light
            || (map == Map::Occlusion
                && crossed > NOTABLE_CROSSING
                && surface.uvs(map).is_some_and(|uvs| uvs.is_second))
    });
    let kind = match () {
        () if !is_crossed => {
            "They are exact copies, as of a repeated or mirrored piece, so it is probably meant.".into()
        }
        () if crossed > 0.98 * share => "They are not exact copies of each other.".into(),
        () => format!("On {} they are not exact copies of each other.", percent(crossed)),
    };
    let why = match is_baked_light {
        true => "This map holds baked light, so one surface shows the shadows of another.",
        false => {
            "Sharing texels saves memory, but a mark that is painted or baked on one surface shows on the others too."
        }
    };
    let least = if is_crossed { Cover::Crossed } else { Cover::Stacked };
    let cells = (0..128 * 128).map(|index| (Vec2::new((index % 128) as f32, (index / 128) as f32) + 0.5) / 128.0);
    let shared = cells.filter(|st| layout.cover_at(*st) >= least).filter_map(|st| Some((layout.triangle_at(st)?, st)));
    let place =
        Place::best_of(texture.subject, shared.map(|(triangle, st)| (triangle.map, triangle.point_at(st), 1.0)), false);
    let message = format!("{} of its used texels lie under more than one triangle. {kind}", percent(share));
    let finding = Finding::new(Code::UvOverlap, warning_if(is_baked_light), message).explained(
        why,
        "If it is not meant, move the charts apart. `texelscope bake atlas` makes a layout with no overlap.",
    );
    Some(finding.measured(share).at(place.map(|place| place.marking(|st| layout.cover_at(st) >= Cover::Stacked))))
}

pub fn mirroring(texture: &Texture, layout: &Layout, limits: &Limits) -> Option<Finding> {
    let share = Some(mirrored_of(layout)).filter(|share| *share > limits.max_mirrored)?;
    let place = largest_of(texture, layout, |triangle| triangle.is_mirrored && !triangle.is_collapsed())
        .map(|place| place.marking(|st| layout.is_mirrored_at(st)));
    let finding =
        Finding::new(Code::UvOverlap, Severity::Note, format!("It is mirrored on {} of its surface.", percent(share)));
    let why = match share {
        0.99.. => "If the map was painted on these UVs, no harm is done. If not, it lies backwards or upside down.",
        _ => {
            "That is usual on a symmetrical model, but writing reads backwards there, and a normal map needs tangents with the right handedness."
        }
    };
    Some(
        finding
            .explained(why, "If it is not meant, flip those charts and paint or bake them again.")
            .measured(share)
            .at(place),
    )
}

/// Faces with no area in the map, on a model that does not use the map as a palette.
pub fn collapsed(texture: &Texture, layout: &Layout) -> Option<Finding> {
    let share = Some(layout.surface_share(Triangle::is_collapsed)).filter(|share| *share >= NOTABLE_COLLAPSE)?;
    let finding = Finding::new(
        Code::UnevenDensity,
        Severity::Note,
        format!("{} of its surface has no area in the map, and is left out of the density.", percent(share)),
    )
    .explained(
        "Those faces show one colour, or streaks. That is how faces look that were never unwrapped.",
        "If it is not meant, unwrap them.",
    );
    Some(finding.measured(share).at(largest_of(texture, layout, Triangle::is_collapsed)))
}

fn largest_of(texture: &Texture, layout: &Layout, holds: impl Fn(&Triangle) -> bool) -> Option<Place> {
    let middle = |triangle: &Triangle| (triangle.map, triangle.point(Vec3::splat(1.0 / 3.0)), triangle.area);
    Place::best_of(texture.subject, layout.triangles.iter().filter(|triangle| holds(triangle)).map(middle), false)
}

pub fn thin_padding(texture: &Texture, gaps: &Gaps, limits: &Limits) -> Option<Finding> {
    let samplers = || texture.surfaces().map(|(surface, map)| surface.part.sampler_of(map));
    let limit = match () {
        () if samplers().any(|sampler| sampler.uses_mipmaps()) => limits.min_padding,
        () if samplers().any(|sampler| sampler.mag != MagFilter::Nearest) => limits.min_padding.min(1.0),
        () => return None,
    };
    let thin: Vec<&Gap> = gaps.0.iter().flatten().filter(|gap| gap.texels < limit - 0.01).collect();
    let least = gaps.least().filter(|_| !thin.is_empty())?;
    let share_of = |count: usize| count as f32 / gaps.0.len() as f32;
    let visible = share_of(thin.iter().filter(|gap| gap.contrast > VISIBLE_CONTRAST).count());
    let from = match bleeding_level(least) {
        0 => "even at full size".into(),
        level => format!("from mip level {level} on"),
    };
    let message = format!(
        "Its charts lie as close as {least:.1} texels, so they bleed into each other {from}. The gap is below {limit} texels along {} of their borders.",
        percent(share_of(thin.len())),
    );
    let harm = match thin.iter().map(|gap| gap.contrast).fold(0.0, f32::max) {
        ..=VISIBLE_CONTRAST => "The two sides are alike, so little will show.".into(),
        most => format!(
            "The two sides differ visibly along {} of the borders, by up to {:.0} of 255.",
            percent(visible),
            255.0 * most
        ),
    };
    let scored = thin.iter().map(|gap| (gap.map, gap.point, (gap.contrast + 0.01) / (gap.texels + 1.0)));
    let place = Place::best_of(texture.subject, scored, true).map(|place| place.dotting(thin.iter().map(|gap| gap.st)));
    let is_trim_sheet = least < 0.05 && thin.iter().any(|gap| gap.is_of_strip);
    let message = message + if is_trim_sheet { " That is usual in a trim sheet, whose strips touch." } else { "" };
    let finding = Finding::new(Code::ThinPadding, warning_if(visible >= NOTABLE_BORDERS && !is_trim_sheet), message).explained(
        "From a distance, filtering mixes a neighbouring chart into the edge, which shows as a seam.",
        format!(
            "Pack the charts again with at least {limit} texels between them. Each doubling gives one more clean mip level."
        ),
    );
    Some(Finding { is_doubtful: is_trim_sheet, ..finding.measured(least).harming(harm).at(place) })
}

/// `memory_bytes` is that of all `maps` images that have this layout.
pub fn wasted_space(
    texture: &Texture,
    layout: &Layout,
    maps: usize,
    memory_bytes: usize,
    limits: &Limits,
) -> Option<Finding> {
    let used = Some(layout.share(Cover::Once)).filter(|used| *used < limits.min_used && !texture.has_undrawn_uses())?;
    let others = match maps {
        ..2 => String::new(),
        2 => ", and of one more map with the same layout".into(),
        _ => format!(", and of {} more maps with the same layout", maps - 1),
    };
    let wasted = (memory_bytes as f64 * f64::from(1.0 - used)) as usize;
    let finding =
        Finding::of_waste(Code::WastedSpace, wasted, format!("The UVs cover {} of it{others}.", percent(used)));
    let place = Place::of_part(texture.subject, texture.uses[0]).marking(|st| layout.cover_at(st) == Cover::None);
    let finding = finding.explained(
        "Texels that are never read take memory all the same.",
        "Pack the charts more tightly, or crop the map. If other models use the rest of it, nothing is wrong.",
    );
    Some(finding.measured(used).at(Some(place)))
}
