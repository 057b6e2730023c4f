//! The gaps between a map's charts, in texels.

use foldhash::{HashMap, HashMapExt};
use glam::{IVec2, Vec2, Vec3, Vec4, ivec2};
use rayon::prelude::*;

use super::layout::{Border, Layout};
use super::surface::Point;
use super::texture::Texture;
use crate::scene::Map;

/// Gaps are measured up to this many texels, which is the most that a profile can ask for.
const REACH: f32 = 64.0;
/// About this many places along the borders are measured from.
const SAMPLES: f32 = 4096.0;

pub struct Gap {
    pub texels: f32,
    pub map: Map,
    pub point: Point,
    pub st: Vec2,
    /// The largest difference between the two sides in any channel that is read, from 0 to 1.
    pub contrast: f32,
    pub is_of_strip: bool,
}

/// For places that are spread evenly along the borders, the gap to the nearest other chart if that is within reach.
pub struct Gaps(pub Vec<Option<Gap>>);

/// A border in texels.
struct Edge {
    border: Border,
    from: Vec2,
    way: Vec2,
    outward: Vec2,
    chart: u32,
}

impl Edge {
    fn at(&self, share: f32) -> Vec2 {
        self.from + self.way * share
    }

    fn point(&self, layout: &Layout, share: f32) -> Point {
        let [from, to] = self.border.corners.map(|corner| Vec3::AXES[corner]);
        layout.triangles[self.border.triangle].point(from.lerp(to, share))
    }
}

struct Edges<'a> {
    layout: &'a Layout,
    texture: &'a Texture<'a>,
    channels: Vec4,
    all: Vec<Edge>,
    /// The edges that pass through each square of side `REACH`.
    squares: HashMap<IVec2, Vec<usize>>,
}

fn square_of(texel: Vec2) -> IVec2 {
    (texel / REACH).floor().as_ivec2()
}

impl Gaps {
    pub fn of(layout: &Layout, texture: &Texture) -> Self {
        let edges = Edges::new(layout, texture);
        let step = edges.all.iter().map(|edge| f64::from(edge.way.length())).sum::<f64>() / f64::from(SAMPLES);
        let (mut samples, mut passed) = (Vec::new(), 0.0);
        for edge in &edges.all {
            let length = f64::from(edge.way.length());
            while (samples.len() as f64 + 0.5) * step < passed + length {
                samples.push((edge, (((samples.len() as f64 + 0.5) * step - passed) / length) as f32));
            }
            passed += length;
        }
        Self(samples.into_par_iter().map(|(edge, share)| edges.gap_from(edge, share)).collect())
    }

    pub fn least(&self) -> Option<f32> {
        self.0.iter().flatten().map(|gap| gap.texels).min_by(f32::total_cmp)
    }
}

/// The first mip level whose texels are wider than the gap, so that one can hold some of both charts.
pub fn bleeding_level(texels: f32) -> u32 {
    if texels < 0.99 { 0 } else { (texels + 0.01).log2() as u32 + 1 }
}

impl<'a> Edges<'a> {
    fn new(layout: &'a Layout, texture: &'a Texture) -> Self {
        let of_border = |border: Border| {
            let triangle = &layout.triangles[border.triangle];
            let [from, to] = border.corners.map(|corner| triangle.st[corner] * texture.size().as_vec2());
            Some(Edge {
                border,
                from,
                way: to - from,
                outward: -(to - from).try_normalize()?.perp(),
                chart: triangle.chart,
            })
        };
        let all: Vec<Edge> = layout.borders().into_iter().filter_map(of_border).collect();
        let mut squares: HashMap<IVec2, Vec<usize>> = HashMap::new();
        for (index, edge) in all.iter().enumerate() {
            let steps = (8.0 * edge.way.length() / REACH).ceil();
            for step in 0..=steps as u32 {
                let known = squares.entry(square_of(edge.at(step as f32 / steps))).or_default();
                known.extend((known.last() != Some(&index)).then_some(index));
            }
        }
        Self { layout, texture, channels: texture.channels(), all, squares }
    }

    fn gap_from(&self, edge: &Edge, share: f32) -> Option<Gap> {
        let (start, size) = (edge.at(share), self.texture.size().as_vec2());
        let around = (0..9).map(|index| square_of(start) + ivec2(index % 3 - 1, index / 3 - 1));
        let near = around.filter_map(|square| self.squares.get(&square)).flatten().map(|index| &self.all[*index]);
        let measured = |other: &'_ Edge| {
            let along = ((start - other.from).dot(other.way) / other.way.length_squared()).clamp(0.0, 1.0);
            let across = other.at(along) - start;
            // Two borders of charts that overlap do not face each other.
            let is_facing = other.outward.dot(edge.outward) < 0.0
                && across.dot(edge.outward).min(-across.dot(other.outward)) > -0.05;
            is_facing.then_some((across.length(), along))
        };
        let found = near.filter(|other| other.chart != edge.chart).filter_map(|other| Some((measured(other)?, other)));
        let ((texels, along), other) =
            found.min_by(|a, b| a.0.0.total_cmp(&b.0.0)).filter(|((texels, _), _)| *texels <= REACH)?;

        let point = edge.point(self.layout, share);
        let position = |point: Point| self.texture.subject.surfaces[point.surface].position(point);
        let texel_length =
            position(edge.point(self.layout, 0.0)).distance(position(edge.point(self.layout, 1.0))) / edge.way.length();
        // Pieces that touch in the map and on the model are one picture, even if their vertices are not shared.
        let is_joined =
            texels < 0.5 && position(point).distance(position(other.point(self.layout, along))) < texel_length;
        let inside = |edge: &Edge, share: f32| self.texture.at((edge.at(share) - 1.5 * edge.outward) / size);
        let contrast = ((inside(edge, share) - inside(other, along)).abs() * self.channels).max_element();
        let own = &self.layout.triangles[edge.border.triangle];
        (!is_joined).then_some(Gap {
            texels,
            map: own.map,
            point,
            st: start / size,
            contrast,
            is_of_strip: own.is_of_strip(),
        })
    }
}
