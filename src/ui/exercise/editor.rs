//! The editor of an answer, with line numbers.

use egui::text_edit::TextEditOutput;
use egui::{Align2, Event, FontId, Frame, Key, Margin, ScrollArea, TextBuffer, TextEdit, Ui, pos2};

use crate::ui::widgets::highlight::highlighted;
use crate::ui::widgets::theme::palette;

const SIZE: f32 = 13.5;
const GUTTER: i8 = 38;
const INDENT: &str = "    ";

/// `faulty` is the line of an error, from 1.
pub fn show(ui: &mut Ui, code: &mut String, faulty: Option<usize>) {
    let id = ui.scope_id().with("answer");
    ui.painter().rect_filled(ui.max_rect(), 7.0, palette(ui).well);
    if ui.memory(|memory| memory.has_focus(id)) {
        indent(ui, id, code);
    }
    let height = ui.available_height();
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let mut job = highlighted(ui, text.as_str(), SIZE, faulty);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let frame = Frame::new().inner_margin(Margin { left: GUTTER, ..8.into() });
        let edit = TextEdit::multiline(code).id(id).code_editor().frame(frame).layouter(&mut layouter);
        let output = edit.desired_width(f32::INFINITY).min_size(egui::vec2(0.0, height - 1.0)).show(ui);
        output.response.response.clone().accessible_name("Your answer");
        number_lines(ui, &output, faulty);
    });
}

fn number_lines(ui: &Ui, output: &TextEditOutput, faulty: Option<usize>) {
    let rows = &output.galley.rows;
    let firsts = rows.iter().enumerate().filter(|(index, _)| *index == 0 || rows[index - 1].ends_with_newline);
    for (line, (_, row)) in (1..).zip(firsts) {
        let color = if faulty == Some(line) { palette(ui).alarm } else { palette(ui).faint };
        let at = pos2(output.galley_pos.x - 12.0, output.galley_pos.y + row.pos.y + 1.0);
        ui.painter().text(at, Align2::RIGHT_TOP, line, FontId::monospace(SIZE - 1.5), color);
    }
}

/// Makes Tab indent, and gives a new line the indent of the line before, with one more after an opening brace.
/// Escape leaves the editor, and Tab then goes on to the next control.
fn indent(ui: &Ui, id: egui::Id, code: &str) {
    let cursor = TextEdit::load_state(ui.ctx(), id).and_then(|state| state.cursor.char_range());
    let before: String = code.chars().take(cursor.map_or(0, |range| range.primary.index.into())).collect();
    let line = before.rsplit('\n').next().unwrap_or_default();
    let own = &line[..line.len() - line.trim_start().len()];
    let deeper = if line.trim_end().ends_with('{') { INDENT } else { "" };
    let replaced = |event: Event| match event {
        Event::Key { key: Key::Tab, pressed: true, modifiers, .. } if modifiers.is_none() => {
            vec![Event::Text(INDENT.into())]
        }
        Event::Key { key: Key::Enter, pressed: true, .. } => vec![event, Event::Text([own, deeper].concat())],
        _ => vec![event],
    };
    ui.input_mut(|input| input.events = input.events.drain(..).flat_map(replaced).collect());
}
