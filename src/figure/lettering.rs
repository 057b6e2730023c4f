//! One line of text, in the window's font.

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};
use glam::{UVec2, Vec2};

use crate::asset::Grid;
use crate::error::{Error, Result};

/// The share of the box's height that a line takes, and the most of its width.
const FILLED: Vec2 = Vec2::new(0.96, 0.62);

fn font() -> Result<FontRef<'static>> {
    FontRef::try_from_slice(damascene_fonts_inter::INTER_VARIABLE).map_err(|error| Error::internal("the font", error))
}

/// The letters of a text that would be drawn as boxes.
pub fn missing_letters(text: &str) -> Result<String> {
    let font = font()?;
    Ok(text.chars().filter(|letter| font.glyph_id(*letter).0 == 0).collect())
}

/// How much of each pixel of a box the centred text covers. A long text is made smaller.
pub fn coverage(text: &str, size: UVec2) -> Result<Grid<f32>> {
    let (font, room) = (font()?, size.as_vec2() * FILLED);
    let width_at =
        |height: f32| text.chars().map(|letter| font.as_scaled(height).h_advance(font.glyph_id(letter))).sum::<f32>();
    let height = room.y * (room.x / width_at(room.y).max(1.0)).min(1.0);
    let (scaled, mut covered) = (font.as_scaled(height), Grid::from_fn(size, |_| 0.0_f32));
    let baseline = ((size.y as f32 + scaled.ascent() + scaled.descent()) / 2.0).round();
    let mut left = (size.x as f32 - width_at(height)) / 2.0;
    for id in text.chars().map(|letter| font.glyph_id(letter)) {
        if let Some(outline) =
            font.outline_glyph(id.with_scale_and_position(PxScale::from(height), point(left, baseline)))
        {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, share| {
                let (x, y) = (corner.x as i32 + x as i32, size.y as i32 - 1 - corner.y as i32 - y as i32);
                if (0..size.x as i32).contains(&x) && (0..size.y as i32).contains(&y) {
                    let cell = &mut covered.values[(y * size.x as i32 + x) as usize];
                    *cell = (*cell + share).min(1.0);
                }
            });
        }
        left += scaled.h_advance(id);
    }
    Ok(covered)
}
