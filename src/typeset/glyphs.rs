//! Drawing letters into a pixmap.

use ab_glyph::{Font, FontRef, point};
use glam::Vec2;
use tiny_skia::Pixmap;

pub type Rgb = [u8; 3];

/// One letter of a font, whose em is `size` pixels.
pub struct Glyph<'a> {
    font: FontRef<'a>,
    letter: char,
    size: f32,
}

impl<'a> Glyph<'a> {
    /// From `own` if that font has the letter, or else from the window's fonts.
    pub fn new(own: Option<&'a [u8]>, letter: char, size: f32) -> Option<Self> {
        let usual = [damascene_fonts_inter::INTER_VARIABLE, damascene_fonts_symbols::NOTO_SANS_MATH_REGULAR];
        let mut fonts = own.into_iter().chain(usual).filter_map(|bytes| FontRef::try_from_slice(bytes).ok());
        let font = fonts.find(|font| font.glyph_id(letter).0 != 0).or(FontRef::try_from_slice(usual[0]).ok())?;
        Some(Self { font, letter, size })
    }

    fn pixels_a_unit(&self) -> f32 {
        self.size / self.font.units_per_em().unwrap_or(1000.0)
    }

    pub fn advance(&self) -> f32 {
        self.font.h_advance_unscaled(self.font.glyph_id(self.letter)) * self.pixels_a_unit()
    }

    /// `at` is the left end of its baseline.
    pub fn draw(&self, pixmap: &mut Pixmap, at: Vec2, color: Rgb) {
        let height = self.font.height_unscaled() * self.pixels_a_unit();
        let placed = self.font.glyph_id(self.letter).with_scale_and_position(height, point(at.x, at.y));
        let (width, rows) = (pixmap.width() as i64, pixmap.height() as i64);
        let Some(outline) = self.font.outline_glyph(placed).filter(|_| self.size < 4.0 * rows as f32) else { return };
        let (corner, bytes) = (outline.px_bounds().min, pixmap.data_mut());
        outline.draw(|x, y, share| {
            let (x, y) = (corner.x as i64 + i64::from(x), corner.y as i64 + i64::from(y));
            if (0..width).contains(&x) && (0..rows).contains(&y) {
                // Thin strokes would look faint without this.
                let share = share.min(1.0).powf(0.8);
                let pixel = &mut bytes[4 * (y * width + x) as usize..][..4];
                for (old, new) in pixel.iter_mut().zip(color.into_iter().chain([255])) {
                    *old = (f32::from(*old) * (1.0 - share) + f32::from(new) * share).round() as u8;
                }
            }
        });
    }
}

pub fn paint_of([red, green, blue]: Rgb, opacity: f32) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity) as u8);
    paint
}
