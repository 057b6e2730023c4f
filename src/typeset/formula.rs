//! A formula in KaTeX's notation, laid out and drawn.

use glam::{UVec2, Vec2, vec2};
use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_layout::{LayoutOptions, layout, to_display_list, validate_layout};
use ratex_types::color::Color;
use ratex_types::display_item::{DisplayItem, DisplayList};
use ratex_types::math_style::MathStyle;
use ratex_types::path_command::PathCommand;
use tiny_skia::{FillRule, PathBuilder, Pixmap, Rect, Stroke, Transform};

use super::glyphs::{Glyph, Rgb, paint_of};

/// In ems.
const LARGEST: f32 = 100.0;
/// Letters may reach this far out of their boxes, in ems.
const OVERHANG: f32 = 0.25;

pub struct Formula(DisplayList);

/// A formula's pixels.
pub struct Inked {
    pub size: UVec2,
    /// Premultiplied RGBA, with the top row first.
    pub bytes: Vec<u8>,
    /// The left end of the baseline.
    pub origin: Vec2,
}

impl Formula {
    /// The error says what is wrong with the notation.
    pub fn new(tex: &str, is_display: bool, color: Rgb) -> Result<Self, String> {
        let [r, g, b] = color.map(|byte| f32::from(byte) / 255.0);
        let style = if is_display { MathStyle::Display } else { MathStyle::Text };
        let options = LayoutOptions { style, color: Color { r, g, b, a: 1.0 }, ..LayoutOptions::default() };
        let boxes = layout(&ratex_parser::parse(tex).map_err(|error| error.message)?, &options);
        validate_layout(&boxes)?;
        let formula = Self(to_display_list(&boxes));
        let fits = formula.width() < LARGEST && formula.height() + formula.depth() < LARGEST;
        if fits { Ok(formula) } else { Err("it is too large".into()) }
    }

    /// In ems.
    pub fn width(&self) -> f32 {
        self.0.width as f32
    }

    /// Above the baseline, in ems.
    pub fn height(&self) -> f32 {
        self.0.height as f32
    }

    /// Under the baseline, in ems.
    pub fn depth(&self) -> f32 {
        self.0.depth as f32
    }

    /// Draws it with this many pixels to the em.
    pub fn inked(&self, em: f32) -> Option<Inked> {
        let origin = (vec2(OVERHANG, OVERHANG + self.height()) * em).ceil();
        let size = (origin + (vec2(self.width(), self.depth()) + OVERHANG) * em).ceil().as_uvec2();
        let mut pixmap = Pixmap::new(size.x, size.y)?;
        let corner = origin - vec2(0.0, self.height() * em);
        for item in &self.0.items {
            draw(&mut pixmap, item, corner, em);
        }
        Some(Inked { size, bytes: pixmap.take(), origin })
    }
}

fn draw(pixmap: &mut Pixmap, item: &DisplayItem, corner: Vec2, em: f32) -> Option<()> {
    let place = |x: f64, y: f64| corner + vec2(x as f32, y as f32) * em;
    let rgb = |color: &Color| [color.r, color.g, color.b].map(|share| (255.0 * share).round() as u8);
    let mut fill = |at: Vec2, size: Vec2, color: &Color| {
        let rect = Rect::from_xywh(at.x, at.y.round(), size.x, size.y.round().max(1.0))?;
        pixmap.fill_rect(rect, &paint_of(rgb(color), 1.0), Transform::identity(), None);
        Some(())
    };
    match item {
        DisplayItem::Line { x, y, width, thickness, color, .. } => {
            fill(place(*x, y - thickness / 2.0), place(*width, *thickness) - corner, color)?
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            fill(place(*x, *y), place(*width, *height) - corner, color)?
        }
        DisplayItem::GlyphPath { x, y, scale, font, char_code, color } => {
            let bytes = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"));
            let letter = katex_ttf_glyph_char(FontId::parse(font)?, *char_code);
            let at = place(*x, *y);
            Glyph::new(bytes.as_deref(), letter, *scale as f32 * em)?.draw(pixmap, at.with_y(at.y.round()), rgb(color));
        }
        DisplayItem::Path { x, y, commands, fill, color } => {
            let (path, at, paint) = (path_of(commands)?, place(*x, *y), paint_of(rgb(color), 1.0));
            let transform = Transform::from_row(em, 0.0, 0.0, em, at.x, at.y);
            if *fill {
                pixmap.fill_path(&path, &paint, FillRule::Winding, transform, None);
            } else {
                pixmap.stroke_path(&path, &paint, &Stroke { width: 0.05, ..Stroke::default() }, transform, None);
            }
        }
    }
    Some(())
}

fn path_of(commands: &[PathCommand]) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for command in commands {
        match *command {
            PathCommand::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            PathCommand::LineTo { x, y } => path.line_to(x as f32, y as f32),
            PathCommand::QuadTo { x1, y1, x, y } => path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32)
            }
            PathCommand::Close => path.close(),
        }
    }
    path.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fraction_has_ink_over_and_under_its_baseline_and_bad_notation_is_an_error() {
        let inked = Formula::new(r"\frac{\rho}{2}", true, [255; 3]).unwrap().inked(40.0).unwrap();
        let rows: Vec<bool> = inked.bytes.chunks(4 * inked.size.x as usize).map(|row| row.contains(&255)).collect();
        // TeX's axis is 0.25 em over the baseline, and a display fraction's denominator 0.686 em under it.
        let last = rows.iter().rposition(|has_ink| *has_ink).unwrap() as f32;
        assert!((last - inked.origin.y - 0.686 * 40.0).abs() < 2.0, "{last}");
        assert!(rows[(inked.origin.y - 0.25 * 40.0) as usize]);
        for bad in [r"\frac{1", r"\nosuch", r"\rule{900em}{900em}"] {
            assert!(Formula::new(bad, true, [0; 3]).is_err(), "{bad}");
        }
    }
}
