//! Texels per metre: over the model, and part by part against a target.

use glam::{UVec2, Vec3};
use indexmap::IndexMap;
use serde::Serialize;

use super::finding::{Code, Finding};
use super::layout::winding;
use super::place::Place;
use super::profile::Limits;
use super::subject::{MapUse, Subject, name_of};
use super::surface::Point;
use crate::library::Severity;
use crate::measure::three_digits;
use crate::scene::{Map, Origin};

/// A part's density is that of the first of these maps that it has.
const MEASURED: [Map; 5] = [Map::Color, Map::Normal, Map::Roughness, Map::Emission, Map::Height];

/// In texels per metre. The quantiles are by area.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Density {
    /// The square root of all texels over all area.
    pub mean: f32,
    pub median: f32,
    /// The 5th and the 95th percentile.
    pub low: f32,
    pub high: f32,
}

#[derive(Clone, Copy)]
struct Sample {
    density: f32,
    area: f32,
    used: MapUse,
    triangle: usize,
}

/// Each triangle that has an area in its map, from the coarsest to the finest.
pub struct Densities(Vec<Sample>);

fn figure(density: f32) -> String {
    three_digits(density.into())
}

impl Density {
    fn of(sorted: &[Sample]) -> Option<Self> {
        let whole: f64 = sorted.iter().map(|sample| f64::from(sample.area)).sum();
        let texels: f64 = sorted.iter().map(|sample| f64::from(sample.area) * f64::from(sample.density).powi(2)).sum();
        let quantile = |share: f64| {
            let mut left = share * whole;
            let reaches = |sample: &&Sample| {
                left -= f64::from(sample.area);
                left <= 0.0
            };
            sorted.iter().find(reaches).map(|sample| sample.density)
        };
        Some(Self {
            mean: (texels / whole).sqrt() as f32,
            median: quantile(0.5)?,
            low: quantile(0.05)?,
            high: quantile(0.95)?,
        })
    }

    pub fn sentence(&self) -> String {
        let [median, low, high] = [self.median, self.low, self.high].map(figure);
        let range =
            if low == high { String::new() } else { format!(", and from {low} to {high} on 90% of the surface") };
        format!("{median} texels per metre{range}.")
    }
}

impl Densities {
    /// `sizes` has the images that have any detail.
    pub fn of(subject: &Subject, sizes: &IndexMap<Origin, UVec2>, limits: &Limits) -> Self {
        let mut samples = Vec::new();
        for (index, surface) in
            subject.surfaces.iter().enumerate().filter(|(_, own)| own.variant.is_empty() && !subject.is_swatch)
        {
            let measurable =
                |map: &Map| Some((*map, *sizes.get(&surface.part.material.map(*map)?.origin)?, surface.uvs(*map)?));
            let Some((map, size, uvs)) = MEASURED.iter().find_map(measurable) else { continue };
            for triangle in surface.triangles() {
                let texels = winding(surface.corners(triangle).map(|corner| uvs.of(corner))).abs() / 2.0
                    * size.as_vec2().element_product();
                let area = surface.area_of(triangle);
                let density = (texels / area).sqrt() / (surface.unit * limits.metres_per_unit);
                // A face with no area in the map takes one colour on purpose.
                let sample = Sample { density, area, used: MapUse { surface: index, map }, triangle };
                samples.extend((texels > 1e-4 && density.is_normal()).then_some(sample));
            }
        }
        samples.sort_by(|a, b| a.density.total_cmp(&b.density));
        Self(samples)
    }

    pub fn overall(&self) -> Option<Density> {
        Density::of(&self.0)
    }

    pub fn findings(&self, subject: &Subject, limits: &Limits) -> Vec<Finding> {
        let mut parts: IndexMap<(&str, &str), Vec<Sample>> = IndexMap::new();
        for sample in self.0.iter().filter(|_| limits.density > 0.0) {
            let surface = &subject.surfaces[sample.used.surface];
            parts.entry((&surface.object, &surface.part.name)).or_default().push(*sample);
        }
        let missed = parts.values().filter_map(|samples| off_target(subject, samples, limits));
        self.spread(subject, limits).into_iter().chain(missed).collect()
    }

    fn spread(&self, subject: &Subject, limits: &Limits) -> Option<Finding> {
        let Density { low, high, median, .. } =
            self.overall().filter(|density| density.high > limits.max_spread * density.low)?;
        // The end that is further from the usual density is the odd one.
        let is_coarse = median / low >= high / median;
        let is_odd =
            |sample: &&Sample| if is_coarse { sample.density <= 1.01 * low } else { sample.density >= high / 1.01 };
        let message = format!(
            "The texel density varies {} times, from {} to {} texels per metre, over the middle 90% of the surface.",
            three_digits((high / low).into()),
            figure(low),
            figure(high),
        );
        let finding = Finding::new(Code::UnevenDensity, Severity::Note, message)
            .explained(
                "Coarse areas look blurred beside fine ones. It may be meant, for a label or a hidden side.",
                "Scale the charts, or the maps, to one density.",
            )
            .harming(format!("A texel is {} mm wide on the coarse areas.", figure(1e3 / low)));
        Some(located(finding.measured(high / low), subject, self.0.iter().filter(is_odd)))
    }
}

fn off_target(subject: &Subject, samples: &[Sample], limits: &Limits) -> Option<Finding> {
    let median = Density::of(samples)?.median;
    let ratio = Some(median / limits.density).filter(|ratio| ratio.max(ratio.recip()) > limits.density_tolerance)?;
    let message = format!("It has {} texels per metre, and the target is {}.", figure(median), limits.density);
    let (why, harm) = match ratio < 1.0 {
        true => (
            "It looks blurred beside models that meet the target.",
            format!("A texel is {} mm wide.", figure(1e3 / median)),
        ),
        false => (
            "Its extra texels take memory, and are seldom seen.",
            format!("It has {} times the texels that it needs.", figure(ratio * ratio)),
        ),
    };
    let remedy = format!(
        "Scale its maps' sides, or its tiling, by {}. If the model is not in metres, set `metres_per_unit`.",
        figure(ratio.recip())
    );
    let finding = Finding::new(Code::UnevenDensity, Severity::Warning, message).explained(why, remedy).harming(harm);
    Some(located(finding.measured(median), subject, samples.iter()))
}

/// Puts the finding on the largest of these triangles that can be seen, and names that one's map.
fn located<'a>(finding: Finding, subject: &Subject, samples: impl Iterator<Item = &'a Sample>) -> Finding {
    let middle = |sample: &Sample| {
        let point = Point { surface: sample.used.surface, triangle: sample.triangle, weights: Vec3::splat(1.0 / 3.0) };
        (sample.used.map, point, sample.area)
    };
    let place = Place::best_of(subject, samples.map(middle), false);
    let texture = place.as_ref().and_then(|place| place.image.as_ref()).map(name_of);
    Finding { texture, ..finding.at(place) }
}
