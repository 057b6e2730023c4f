//! How one 4×4 block is stored: its endpoints, the values between them, and each texel's index.

use egui::{Align2, Color32, FontId, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};
use glam::Vec3;

use super::theme::ACCENT;
use crate::asset::{Block, Packed, PackedFormat, Ramp};
use crate::measure::memory;

const CELL: f32 = 16.0;
const RAMP_HEIGHT: f32 = 4.0 * CELL + 6.0;

/// A format, its memory and its error, in a few words.
pub fn encoding(packed: &Packed) -> String {
    let error = match packed.psnr {
        None => "the file's own blocks".into(),
        Some(f64::INFINITY) => "no loss".into(),
        Some(psnr) => format!("PSNR {psnr:.1} dB"),
    };
    format!("{}  ·  {}  ·  {error}", packed.format.label(), memory(packed.bytes()))
}

/// The room that `show` needs for any block of this format.
pub fn height(format: PackedFormat) -> f32 {
    22.0 + match format {
        PackedFormat::Bc3 | PackedFormat::Bc5 => 2.0 * RAMP_HEIGHT,
        PackedFormat::Bc6h => 0.0,
        PackedFormat::Bc7 => 30.0,
        _ => RAMP_HEIGHT,
    }
}

pub fn show(ui: &mut Ui, block: &Block) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        let bytes: Vec<String> = block.bytes.chunks(2).map(|pair| format!("{:02x}{:02x}", pair[0], pair[1])).collect();
        ui.add(
            egui::Label::new(RichText::new(format!("{} bytes: {}", block.bytes.len(), bytes.join(" "))).small().weak())
                .truncate(),
        );
        block.mode.iter().for_each(|mode| _ = ui.label(RichText::new(mode).small()));
        block.ramps.iter().for_each(|ramp| show_ramp(ui, ramp, block.place));
    });
}

fn show_ramp(ui: &mut Ui, ramp: &Ramp, place: usize) {
    let chosen = usize::from(ramp.indices[place]);
    ui.horizontal_top(|ui| {
        let (grid, _) = ui.allocate_exact_size(egui::Vec2::splat(4.0 * CELL), Sense::hover());
        let cell_at = |at: usize| square(grid, at % 4, at / 4);
        ramp.indices.iter().enumerate().for_each(|(at, index)| swatch(ui, cell_at(at), ramp, usize::from(*index)));
        mark(ui, cell_at(place));
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (index, stored) in ramp.endpoints.iter().enumerate() {
                ui.label(RichText::new(format!("{} {index}: {stored}", ramp.name)).size(12.0));
            }
            let (row, _) = ui.allocate_exact_size(vec2(ramp.values.len() as f32 * CELL, CELL), Sense::hover());
            // The palette in order along the line: endpoint 0, the interpolated values, endpoint 1.
            let order = [0].into_iter().chain(2..ramp.values.len()).chain([1]);
            order.clone().enumerate().for_each(|(at, index)| swatch(ui, square(row, at, 0), ramp, index));
            order.clone().position(|index| index == chosen).inspect(|at| mark(ui, square(row, *at, 0)));
            ui.label(RichText::new(format!("This texel has index {chosen}")).size(12.0));
        });
    });
}

fn square(within: Rect, column: usize, row: usize) -> Rect {
    Rect::from_min_size(within.min + vec2(column as f32, row as f32) * CELL, egui::Vec2::splat(CELL))
}

fn swatch(ui: &Ui, rect: Rect, ramp: &Ramp, index: usize) {
    let value = ramp.values[index];
    let [red, green, blue] = value.unwrap_or_default().round().to_array().map(|channel| channel as u8);
    ui.painter().rect_filled(rect, 0.0, value.map_or(Color32::TRANSPARENT, |_| Color32::from_rgb(red, green, blue)));
    let is_bright = value.is_some_and(|value| value.dot(Vec3::new(0.3, 0.6, 0.1)) > 140.0);
    let ink = if is_bright { Color32::BLACK } else { Color32::WHITE };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, index, FontId::monospace(10.0), ink);
}

fn mark(ui: &Ui, rect: Rect) {
    ui.painter().rect_stroke(rect, 0.0, Stroke::new(3.5, Color32::BLACK), StrokeKind::Middle);
    ui.painter().rect_stroke(rect, 0.0, Stroke::new(1.5, ACCENT), StrokeKind::Middle);
}
