//! A diagram as a list of shapes. It is shown and saved from the same list.

use std::f32::consts::TAU;
use std::hash::{BuildHasher, Hash, Hasher};

use glam::{Vec2, vec2};

use super::glyphs::{Glyph, Rgb};

/// The size of letters.
pub(super) const EM: f32 = 14.0;
pub(super) const LINE_HEIGHT: f32 = 19.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Paper {
    Dark,
    White,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Paper,
    Rule,
    Faint,
    Text,
    Orange,
    Red,
    Green,
    Blue,
    Yellow,
    /// The same on any paper, such as a texel's colour.
    Exactly(Rgb),
}

impl Ink {
    pub fn on(self, paper: Paper) -> Rgb {
        let [dark, white] = match self {
            Self::Paper => [[19, 20, 24], [255, 255, 255]],
            Self::Rule => [[72, 77, 89], [196, 198, 204]],
            Self::Faint => [[156, 162, 173], [98, 102, 112]],
            Self::Text => [[236, 238, 242], [24, 26, 32]],
            Self::Orange => [[245, 170, 65], [204, 104, 0]],
            Self::Red => [[255, 120, 112], [204, 40, 36]],
            Self::Green => [[110, 222, 138], [16, 132, 58]],
            Self::Blue => [[104, 182, 250], [20, 100, 204]],
            Self::Yellow => [[250, 232, 110], [146, 122, 0]],
            Self::Exactly(rgb) => [rgb; 2],
        };
        if paper == Paper::Dark { dark } else { white }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Line {
        points: Vec<Vec2>,
        ink: Ink,
        width: f32,
        is_dashed: bool,
    },
    Area {
        points: Vec<Vec2>,
        ink: Ink,
        opacity: f32,
    },
    /// An upright rectangle, with no seam between it and the next.
    Cell {
        corners: [Vec2; 2],
        ink: Ink,
    },
}

/// One line of text, on a patch of paper.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    pub text: String,
    /// At its bottom left.
    pub corner: Vec2,
    pub size: Vec2,
    pub ink: Ink,
}

/// Places are in points from the bottom left, with y up. Labels lie over all shapes.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub size: Vec2,
    pub(super) shapes: Vec<Shape>,
    pub(super) labels: Vec<Label>,
}

/// A pixel's numbers can be infinite or huge, as at the horizon.
fn is_drawable(points: &[Vec2]) -> bool {
    points.len() > 1 && points.iter().all(|point| point.is_finite() && point.abs().max_element() < 1e6)
}

impl Sketch {
    /// A label's room to the left and right of its text.
    pub(super) const PADDING: f32 = 3.0;

    pub fn new(size: Vec2) -> Self {
        Self { size, shapes: Vec::new(), labels: Vec::new() }
    }

    fn stroke(&mut self, points: Vec<Vec2>, ink: Ink, width: f32, is_dashed: bool) {
        self.shapes.extend(is_drawable(&points).then_some(Shape::Line { points, ink, width, is_dashed }));
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Vec2>, ink: Ink, width: f32) {
        self.stroke(points.into_iter().collect(), ink, width, false);
    }

    pub fn dashes(&mut self, points: impl IntoIterator<Item = Vec2>, ink: Ink) {
        self.stroke(points.into_iter().collect(), ink, 1.3, true);
    }

    pub fn outline(&mut self, points: impl IntoIterator<Item = Vec2>, ink: Ink, width: f32) {
        let mut points: Vec<Vec2> = points.into_iter().collect();
        points.extend(points.first().copied());
        self.line(points, ink, width);
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Vec2>, ink: Ink, opacity: f32) {
        let points: Vec<Vec2> = points.into_iter().collect();
        self.shapes.extend(is_drawable(&points).then_some(Shape::Area { points, ink, opacity }));
    }

    pub fn cell(&mut self, a: Vec2, b: Vec2, ink: Ink) {
        self.shapes.extend(is_drawable(&[a, b]).then_some(Shape::Cell { corners: [a.min(b), a.max(b)], ink }));
    }

    pub fn rectangle(a: Vec2, b: Vec2) -> [Vec2; 4] {
        [a, vec2(b.x, a.y), b, vec2(a.x, b.y)]
    }

    pub fn circle(middle: Vec2, radius: f32) -> impl Iterator<Item = Vec2> + Clone {
        let count = if radius < 12.0 { 20 } else { 72 };
        (0..count).map(move |step| middle + radius * Vec2::from_angle(TAU * step as f32 / count as f32))
    }

    /// A disc with a rim of paper, which shows on anything.
    pub fn dot(&mut self, at: Vec2, radius: f32, ink: Ink) {
        self.area(Self::circle(at, radius + 1.3), Ink::Paper, 1.0);
        self.area(Self::circle(at, radius), ink, 1.0);
    }

    pub fn arrow(&mut self, from: Vec2, to: Vec2, ink: Ink) {
        let head = (from - to).clamp_length_max(12.0);
        self.line([from, to + 0.5 * head], Ink::Paper, 4.6);
        self.line([from, to + 0.5 * head], ink, 2.4);
        self.area([to, to + head + 0.42 * head.perp(), to + head - 0.42 * head.perp()], ink, 1.0);
    }

    /// An arrow with its name beyond its tip.
    pub fn vector(&mut self, from: Vec2, to: Vec2, name: &str, ink: Ink) {
        self.arrow(from, to, ink);
        self.label(to, (to - from).normalize_or(Vec2::Y), name, ink);
    }

    /// Puts text beside a place, in the direction `side`, or on it if that is zero. It is moved to stay on the paper
    /// and off the labels before it.
    pub fn label(&mut self, at: Vec2, side: Vec2, text: impl Into<String>, ink: Ink) {
        let text = text.into();
        let size = vec2(width_of(&text) + 2.0 * Self::PADDING, LINE_HEIGHT - 1.0);
        let reach = side / side.abs().max_element().max(1e-9) * (size / 2.0 + 5.0);
        let shifted = |step: i32| {
            let rows = (step + 1) / 2 * if step % 2 == 0 { -1 } else { 1 };
            (at + reach - size / 2.0 + vec2(0.0, 5.0 * rows as f32)).min(self.size - size - 2.0).max(Vec2::splat(2.0))
        };
        let is_free = |corner: &Vec2| {
            self.labels
                .iter()
                .all(|other| corner.cmpge(other.corner + other.size).any() || other.corner.cmpge(corner + size).any())
        };
        let corner = (0..40).map(shifted).find(is_free).unwrap_or(shifted(0));
        self.labels.extend(at.is_finite().then_some(Label { text, corner, size, ink }));
    }

    /// Wraps text into centred lines, of which the first has its middle at this height.
    pub fn paragraph(&mut self, top: f32, text: &str, ink: Ink) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            match lines.last_mut().filter(|line| width_of(&format!("{line} {word}")) < self.size.x - 24.0) {
                Some(line) => *line += &format!(" {word}"),
                None => lines.push(word.into()),
            }
        }
        for (row, line) in lines.into_iter().enumerate() {
            self.label(vec2(self.size.x / 2.0, top - LINE_HEIGHT * row as f32), Vec2::ZERO, line, ink);
        }
    }

    /// Covers all that has been drawn outside a rectangle.
    pub fn crop(&mut self, min: Vec2, max: Vec2) {
        let (low, high) = (Vec2::splat(-1.0), self.size + 1.0);
        for (a, b) in
            [(low, high.with_x(min.x)), (low, high.with_y(min.y)), (low.with_x(max.x), high), (low.with_y(max.y), high)]
        {
            self.cell(a, b, Ink::Paper);
        }
    }

    /// Equal for sketches that look the same.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = foldhash::fast::FixedState::default().build_hasher();
        let shapes = self.shapes.iter().map(|shape| match shape {
            Shape::Line { points, ink, .. } | Shape::Area { points, ink, .. } => (&points[..], ink),
            Shape::Cell { corners, ink } => (&corners[..], ink),
        });
        shapes.for_each(|(points, ink)| {
            (bytemuck::cast_slice::<Vec2, u8>(points), ink.on(Paper::Dark)).hash(&mut hasher)
        });
        self.words().hash(&mut hasher);
        hasher.finish()
    }

    /// All its text, for a screen reader.
    pub fn words(&self) -> String {
        self.labels.iter().map(|label| &*label.text).collect::<Vec<_>>().join(" ")
    }
}

fn width_of(text: &str) -> f32 {
    text.chars().filter_map(|letter| Glyph::new(None, letter, EM)).map(|glyph| glyph.advance()).sum()
}

impl Label {
    /// The left end of its baseline.
    pub fn origin(&self) -> Vec2 {
        self.corner + vec2(Sketch::PADDING, 4.0)
    }
}
