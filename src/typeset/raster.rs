//! A sketch as pixels.

use glam::{Vec2, vec2};
use tiny_skia::{FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform};

use super::glyphs::{Glyph, paint_of};
use super::sketch::{EM, Ink, Paper, Shape, Sketch};
use crate::asset::{Image, Samples};

/// How far a label's patch hides what is under it.
pub(super) const PATCH_OPACITY: f32 = 0.78;
pub(super) const DASHES: [f32; 2] = [5.0, 4.0];

impl Sketch {
    /// None if the scale gives no pixels.
    pub fn image(&self, pixels_a_point: f32, paper: Paper) -> Option<Image> {
        let size = (self.size * pixels_a_point).round().as_uvec2();
        let mut sheet = Sheet { pixmap: Pixmap::new(size.x, size.y)?, scale: pixels_a_point, paper };
        sheet.fill([Vec2::splat(-1.0), self.size + 1.0], Ink::Paper, 1.0);
        self.shapes.iter().for_each(|shape| _ = sheet.draw(shape));
        for label in &self.labels {
            sheet.fill([label.corner, label.corner + label.size], Ink::Paper, PATCH_OPACITY);
            let mut at = sheet.pixel(label.origin()).round();
            for glyph in label.text.chars().filter_map(|letter| Glyph::new(None, letter, EM * pixels_a_point)) {
                glyph.draw(&mut sheet.pixmap, at, label.ink.on(paper));
                at.x += glyph.advance();
            }
        }
        Some(Image::from_top_down(size, 4, Samples::Byte(sheet.pixmap.take())))
    }
}

struct Sheet {
    pixmap: Pixmap,
    scale: f32,
    paper: Paper,
}

impl Sheet {
    fn pixel(&self, place: Vec2) -> Vec2 {
        vec2(place.x * self.scale, self.pixmap.height() as f32 - place.y * self.scale)
    }

    fn fill(&mut self, corners: [Vec2; 2], ink: Ink, opacity: f32) {
        let [a, b] = corners.map(|corner| self.pixel(corner).round());
        let mut paint = paint_of(ink.on(self.paper), opacity);
        paint.anti_alias = false;
        if let Some(rect) = Rect::from_ltrb(a.x, b.y, b.x, a.y).filter(|_| a.x < b.x && b.y < a.y) {
            self.pixmap.fill_rect(rect, &paint, Transform::identity(), None);
        }
    }

    fn path(&self, points: &[Vec2]) -> Option<tiny_skia::Path> {
        let mut path = PathBuilder::new();
        for at in points.iter().map(|point| self.pixel(*point)) {
            if path.is_empty() { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
        }
        path.finish()
    }

    fn draw(&mut self, shape: &Shape) -> Option<()> {
        match shape {
            Shape::Cell { corners, ink } => self.fill(*corners, *ink, 1.0),
            Shape::Area { points, ink, opacity } => {
                let (path, paint) = (self.path(points)?, paint_of(ink.on(self.paper), *opacity));
                self.pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
            }
            Shape::Line { points, ink, width, is_dashed } => {
                let stroke = Stroke {
                    width: width * self.scale,
                    line_cap: LineCap::Round,
                    line_join: LineJoin::Round,
                    dash: StrokeDash::new(DASHES.map(|length| length * self.scale).into(), 0.0).filter(|_| *is_dashed),
                    ..Stroke::default()
                };
                let (path, paint) = (self.path(points)?, paint_of(ink.on(self.paper), 1.0));
                self.pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
            }
        }
        Some(())
    }
}
