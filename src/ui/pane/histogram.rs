//! The histogram of the mip level that is shown.

use egui::{Align2, Color32, FontId, Mesh, Rect, Sense, Ui, pos2, vec2};

use super::readout::number;
use crate::render::FrameTexture;
use crate::scene::Pane;
use crate::ui::widgets::theme::{DARK, TEXT, palette};
use crate::workspace::PaneFindings;

/// The channels' colours are additive, so they sum to grey where all three bars overlap.
const ADDED: [Color32; 3] = [
    Color32::from_rgb_additive(170, 20, 20),
    Color32::from_rgb_additive(15, 150, 20),
    Color32::from_rgb_additive(10, 30, 170),
];

pub fn show(ui: &mut Ui, pane: &Pane, findings: &PaneFindings, texture: &FrameTexture) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 46.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Histogram"));
    let plot = rect.with_max_y(rect.max.y - 13.0);
    ui.painter().rect_filled(plot, 0.0, DARK.well);
    let Some((statistics, stride)) = &findings.statistics else { return };
    let channels = match pane.channels.single().filter(|channel| *channel < texture.channels()) {
        Some(channel) => channel..channel + 1,
        None => 0..texture.channels().min(3),
    };
    let tallest = statistics.bins[channels.clone()].as_flattened().iter().copied().max().unwrap_or(0).max(1);
    let mut mesh = Mesh::default();
    for channel in channels.clone() {
        let bins = &statistics.bins[channel];
        let across = |bin: usize| plot.min.x + plot.width() * bin as f32 / bins.len() as f32;
        for (bin, count) in bins.iter().enumerate().filter(|(_, count)| **count > 0) {
            let top = plot.max.y - (plot.height() * (*count as f32 / tallest as f32).sqrt()).max(1.0);
            let bar = Rect::from_min_max(pos2(across(bin), top), pos2(across(bin + 1), plot.max.y));
            mesh.add_colored_rect(bar, if channels.len() == 1 { TEXT } else { ADDED[channel] });
        }
    }
    ui.painter().add(mesh);

    let mut notes = Vec::new();
    notes.extend(statistics.is_logarithmic.then(|| "logarithmic".to_owned()));
    notes.extend((*stride > 1).then(|| format!("counts one texel in {}", stride * stride)));
    let [low, high] = statistics.range.map(number);
    for (anchor, text) in
        [(Align2::LEFT_BOTTOM, low), (Align2::CENTER_BOTTOM, notes.join(", ")), (Align2::RIGHT_BOTTOM, high)]
    {
        ui.painter().text(anchor.pos_in_rect(&rect), anchor, text, FontId::proportional(10.5), palette(ui).faint);
    }
    let row = |name: &str, values: glam::Vec4| {
        let numbers: String =
            values.to_array()[..texture.channels()].iter().map(|value| format!("{:>9}", number(*value))).collect();
        format!("\n{name:9}{numbers}")
    };
    let figures = [row("Least", statistics.least), row("Mean", statistics.mean), row("Greatest", statistics.greatest)];
    response.on_hover_ui(|ui| {
        ui.label("A bar's height is the square root of its count.");
        ui.monospace(format!("{} texels, as stored:{}", statistics.count, figures.concat()));
    });
}
