//! One finding's row, and what it says when it is open.

use egui::{FontId, RichText, Ui, vec2};

use crate::check::Finding;
use crate::library::Severity;
use crate::ui::notes::color_of;
use crate::ui::widgets::list::{paint_line, row};
use crate::ui::widgets::theme::{palette, semibold};

const ROW_HEIGHT: f32 = 38.0;
const SEVERITY_WIDTH: f32 = 62.0;

/// Returns whether it was clicked.
pub fn heading(ui: &mut Ui, finding: &Finding, is_open: bool) -> bool {
    let (palette, subject) = (palette(ui), finding.subject());
    let response = row(ui, ROW_HEIGHT, &format!("{}: {subject}", finding.title()), is_open);
    let (left, width) = (response.rect.left_top() + vec2(6.0, 11.0), response.rect.width() - 12.0 - SEVERITY_WIDTH);
    let color = if finding.severity == Severity::Note { palette.faint } else { color_of(palette, finding.severity) };
    paint_line(ui, left, SEVERITY_WIDTH, &format!("{:?}", finding.severity), (FontId::proportional(12.0), color));
    paint_line(ui, left + vec2(SEVERITY_WIDTH, 0.0), width, finding.title(), (semibold(13.0), palette.strong));
    paint_line(ui, left + vec2(SEVERITY_WIDTH, 17.0), width, &subject, (FontId::proportional(11.5), palette.text));
    if is_open { response.clicked() } else { response.on_hover_text(&finding.message).clicked() }
}

pub fn details(ui: &mut Ui, finding: &Finding) {
    ui.label(&finding.message);
    for (heading, text) in finding.details() {
        ui.label(RichText::new(format!("{heading}: {text}")).small());
    }
}
