//! Formulas with the pixel's numbers, as textures.

use egui::{
    Color32, ColorImage, Pos2, Rect, RichText, Role, Sense, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo, pos2,
    vec2,
};

use super::Prose;
use crate::explain::with_numbers;
use crate::typeset::Formula;
use crate::ui::widgets::kept::kept;
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::palette;

/// KaTeX's letters are smaller than the text's at the same size.
const ENLARGEMENT: f32 = 1.14;

/// Lengths are in points.
#[derive(Clone)]
pub struct Typeset {
    texture: TextureHandle,
    /// The left end of the baseline, in the texture.
    origin: Vec2,
    pub width: f32,
    pub height: f32,
    pub depth: f32,
}

impl Typeset {
    pub fn paint(&self, ui: &Ui, baseline: Pos2) {
        let scale = ui.pixels_per_point();
        let corner = ((baseline - self.origin) * scale).round() / scale;
        paint_texture(ui, &self.texture, Rect::from_min_size(corner, self.texture.size_vec2() / scale));
    }
}

impl Prose<'_> {
    /// No wider than `room`. The error says what is wrong with the formula.
    pub(super) fn typeset(&mut self, ui: &Ui, tex: &str, is_display: bool, room: f32) -> Result<Typeset, String> {
        let rgb = |color: Color32| [color.r(), color.g(), color.b()];
        let filled = with_numbers(tex, self.pixel, rgb(palette(ui).accent))?;
        self.needs_pixel |= filled != tex;
        let (color, size, scale) = (rgb(palette(ui).strong), ENLARGEMENT * self.size, ui.pixels_per_point());
        kept(ui, (&filled, is_display, color, [size, scale, room.round()].map(f32::to_bits)), || {
            let formula = Formula::new(&filled, is_display, color)?;
            let em = size.min(room / formula.width());
            let largest = ui.input(|input| input.max_texture_side) as u32;
            let inked = formula
                .inked(em * scale)
                .filter(|inked| inked.size.max_element() <= largest)
                .ok_or("it does not fit")?;
            let image =
                ColorImage::from_rgba_premultiplied(inked.size.to_array().map(|side| side as usize), &inked.bytes);
            Ok(Typeset {
                texture: ui.ctx().load_texture("formula", image, TextureOptions::LINEAR),
                origin: vec2(inked.origin.x, inked.origin.y) / scale,
                width: formula.width() * em,
                height: formula.height() * em,
                depth: formula.depth() * em,
            })
        })
    }

    pub(super) fn display_formula(&mut self, ui: &mut Ui, tex: &str) {
        match self.typeset(ui, tex, true, ui.available_width()) {
            Ok(set) => {
                let (rect, response) =
                    ui.allocate_exact_size(vec2(ui.available_width(), set.height + set.depth + 2.0), Sense::hover());
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Math, true, with_numbers(tex, self.pixel, [0; 3]).unwrap_or_default())
                });
                set.paint(ui, pos2(rect.center().x - set.width / 2.0, rect.top() + set.height));
            }
            Err(cause) => _ = ui.label(RichText::new(format!("${tex}$: {cause}")).color(palette(ui).alarm)),
        }
    }
}
