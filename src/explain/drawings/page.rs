//! What the drawings have in common: the page, the way from their own units to it, and how numbers are written.

use glam::{Vec2, Vec3, vec2};

use crate::explain::numbers::rounded;
use crate::explain::pixel::Pixel;
use crate::render::Mechanism;
use crate::typeset::{Ink, Sketch};

const SIZE: Vec2 = vec2(440.0, 540.0);
/// The corners of the square between the title and the caption.
pub const LOW: Vec2 = vec2(10.0, 84.0);
pub const HIGH: Vec2 = vec2(430.0, 504.0);
pub const MIDDLE: Vec2 = vec2(220.0, 294.0);

pub const LEFT: Vec2 = Vec2::NEG_X;
pub const RIGHT: Vec2 = Vec2::X;
pub const UP: Vec2 = Vec2::Y;
pub const DOWN: Vec2 = Vec2::NEG_Y;
pub const ON: Vec2 = Vec2::ZERO;

/// The caption has room for four lines.
pub fn page(title: &str, caption: &str) -> Sketch {
    let mut sketch = Sketch::new(SIZE);
    sketch.paragraph(523.0, title, Ink::Text);
    sketch.paragraph(68.0, caption, Ink::Faint);
    sketch
}

pub fn number(number: f32, decimals: usize) -> String {
    rounded(number, decimals).replace('-', "−")
}

pub fn pair(pair: Vec2, decimals: usize) -> String {
    format!("({}, {})", number(pair.x, decimals), number(pair.y, decimals))
}

pub fn triple(triple: Vec3) -> String {
    format!("({})", triple.to_array().map(|one| number(one, 2)).join(", "))
}

/// From a drawing's own units to the page.
#[derive(Clone, Copy)]
pub struct Plot {
    pub scale: Vec2,
    origin: Vec2,
}

impl Plot {
    /// Puts `own` at `on_page`.
    pub fn about(own: Vec2, on_page: Vec2, scale: Vec2) -> Self {
        Self { scale, origin: on_page - own * scale }
    }

    /// Takes one rectangle to another.
    pub fn between([from, to]: [Vec2; 2], [low, high]: [Vec2; 2]) -> Self {
        Self::about(from, low, (high - low) / (to - from))
    }

    /// As large as fits, with the same scale along both axes.
    pub fn fitting(points: impl IntoIterator<Item = Vec2>, [low, high]: [Vec2; 2]) -> Self {
        let (least, most) =
            points.into_iter().fold((Vec2::MAX, Vec2::MIN), |(least, most), point| (least.min(point), most.max(point)));
        Self::about(
            least.midpoint(most),
            low.midpoint(high),
            Vec2::splat(((high - low) / (most - least).max(Vec2::splat(1e-12))).min_element()),
        )
    }

    pub fn at(&self, own: Vec2) -> Vec2 {
        self.origin + own * self.scale
    }

    pub fn xy(&self, x: f32, y: f32) -> Vec2 {
        self.at(vec2(x, y))
    }
}

/// The colour map in the square from (0, 0) to (1, 1), coarsely.
pub fn overview(sketch: &mut Sketch, plot: &Plot, pixel: &Pixel) {
    const SIDE: usize = Mechanism::OVERVIEW;

    for (index, color) in pixel.probed.mechanism.overview.iter().enumerate() {
        let cell = vec2((index % SIDE) as f32, (index / SIDE) as f32);
        sketch.cell(plot.at(cell / SIDE as f32), plot.at((cell + 1.0) / SIDE as f32), pixel.ink_of(*color));
    }
}

/// The s and t axes of the unit square, with a point and its coordinates.
pub fn unit_axes(sketch: &mut Sketch, plot: &Plot, st: Vec2) {
    let (origin, point) = (plot.at(Vec2::ZERO), plot.at(st));
    sketch.outline(Sketch::rectangle(origin, plot.at(Vec2::ONE)), Ink::Rule, 1.0);
    sketch.label(origin, LEFT + DOWN, "0", Ink::Faint);
    for (axis, name, ink, side) in [(Vec2::X, "s", Ink::Red, DOWN), (Vec2::Y, "t", Ink::Green, LEFT)] {
        sketch.vector(origin, plot.at(axis) + 16.0 * axis, name, ink);
        sketch.label(plot.at(axis), side, "1", Ink::Faint);
        sketch.dashes([plot.at(st * axis), point], ink);
        sketch.label(plot.at(st * axis), side, number(st.dot(axis), 2), ink);
    }
    sketch.dot(point, 5.5, Ink::Orange);
}

/// The arc between two directions, the short way round.
pub fn arc(middle: Vec2, radius: f32, from: Vec2, to: Vec2) -> impl Iterator<Item = Vec2> {
    (0..=24)
        .map(move |step| middle + radius * Vec2::from_angle(from.to_angle() + from.angle_to(to) * step as f32 / 24.0))
}
