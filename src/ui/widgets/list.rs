//! Rows that are clicked as a whole, and the field that searches a list.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, FontId, Key, Pos2, Response, Role, Sense, TextEdit, Ui, WidgetInfo, vec2};

use super::keyboard::SCROLL_BAR_ROOM;
use super::theme::palette;

/// A row of the full width, with its background painted. The caller paints its contents.
pub fn row(ui: &mut Ui, height: f32, name: &str, is_selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, name));
    if is_selected {
        ui.painter().rect_filled(rect, 4.0, ui.visuals().selection.bg_fill.gamma_multiply(0.6));
    } else if response.hovered() {
        ui.painter().rect_filled(rect, 4.0, palette(ui).card);
    }
    response
}

/// Paints one line, whose middle is level with `left`. It ends in an ellipsis if it is wider than `width`.
pub fn paint_line(ui: &Ui, left: Pos2, width: f32, text: &str, (font, color): (FontId, Color32)) {
    let mut job = LayoutJob::simple_singleline(text.into(), font, color);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(left - vec2(0.0, galley.size().y / 2.0), galley, color);
}

#[derive(Default)]
pub struct SearchField {
    pub text: String,
    /// Whether it is to take the keyboard's focus when it is next shown.
    pub wants_focus: bool,
}

impl SearchField {
    /// Returns whether Enter was pressed in it.
    pub fn show(&mut self, ui: &mut Ui, name: &str, shortcut: Option<String>) -> bool {
        let hint = shortcut.map_or(name.into(), |keys| format!("{name} ({keys})"));
        let field = TextEdit::singleline(&mut self.text).hint_text(hint).margin(vec2(7.0, 4.0));
        let field = ui.add(field.desired_width(ui.available_width() - SCROLL_BAR_ROOM));
        field.widget_info(|| WidgetInfo::labeled(Role::SearchInput, true, name));
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.text.clear();
        }
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    pub fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn matches(&self, text: &str) -> bool {
        let text = if self.is_empty() { String::new() } else { plain(text) };
        plain(&self.text).split_whitespace().all(|word| text.contains(word))
    }
}

/// Normalises case, separators and the spelling of "colour" for matching.
fn plain(text: &str) -> String {
    text.to_lowercase().replace(['-', '_', '.'], " ").replace("colour", "color")
}
