//! The bottom row: Record, the frame time, the picture's size, a hint, and the count of notes.

use egui::{Align, Button, Layout, RichText, Ui};

use crate::measure::{PassTimes, Summary, three_digits};
use crate::ui::notes;
use crate::ui::widgets::controls::text_width;
use crate::ui::widgets::theme::palette;
use crate::workspace::{Action, Panel, Recorded, Request, Status, Workspace};

pub const HEIGHT: f32 = 28.0;
const TIME_HELP: &str = "The median wall time of the recent frames with these settings, and the mean time of their passes \
    on the GPU. Click for the plot.";
const NO_DROP_HINT: &str = "Files cannot be dropped on this desktop: copy them and press Ctrl+V";

/// `hints` are shown from the first, for as far as they fit.
pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, hints: &[&str]) {
    record_button(ui, workspace, status);
    let time = frame_time(status);
    let button = ui.add(Button::new(&time).frame_when_inactive(false)).accessible_name(format!("Frame times: {time}"));
    workspace.requests.extend(button.on_hover_text(TIME_HELP).clicked().then_some(Request::Toggle(Panel::FrameTimes)));
    let (note, color) = match status.refined_samples {
        _ if status.is_reduced => (" (reduced)".into(), palette(ui).accent),
        0 => (String::new(), palette(ui).faint),
        samples => (format!(", refined {samples}×"), palette(ui).faint),
    };
    ui.label(RichText::new(format!("{}×{}{note}", status.size.x, status.size.y)).color(color));

    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let all = notes::all(workspace, status);
        if let Some(worst) = all.first() {
            let label = if all.len() == 1 { "1 note".into() } else { format!("{} notes", all.len()) };
            let button = ui.button(RichText::new(label).color(notes::color_of(palette(ui), worst.severity)));
            workspace
                .requests
                .extend(button.on_hover_text(Panel::Notes.help()).clicked().then_some(Request::Reveal(Panel::Notes)));
        }
        let hints = if status.takes_drops { [hints, &["drop files here"]] } else { [&[NO_DROP_HINT], hints] }.concat();
        let mut lines = (1..=hints.len()).rev().map(|count| hints[..count].join("  ·  "));
        if let Some(line) = lines.find(|line| text_width(ui, line) + 20.0 < ui.available_width()) {
            ui.weak(line);
        }
    });
}

fn record_button(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let label = match status.recorded {
        Recorded::Nothing => "Record".into(),
        Recorded::WarmingUp => "Stop (warming up)".into(),
        Recorded::Rows(rows) => format!("Stop ({rows} rows)"),
    };
    let button = Button::new((RichText::new("●").size(10.0).color(palette(ui).alarm), &label));
    let button = ui
        .add(if status.recorded == Recorded::Nothing { button } else { button.selected(true) })
        .accessible_name(label);
    if button.on_hover_text("Writes one row a frame to a CSV file in the working folder.").clicked() {
        workspace.actions.push(Action::ToggleRecording);
    }
}

fn frame_time(status: &Status) -> String {
    let frames = status.frames.current();
    let Some(wall) = Summary::of(frames.clone().map(|frame| frame.frame_ms)) else {
        return "Timing the frame…".into();
    };
    let on_gpu = PassTimes::mean(frames).total().map(|time| format!("  ·  GPU {} ms", three_digits(time)));
    format!("Frame {} ms{}", three_digits(wall.p50), on_gpu.unwrap_or_default())
}
