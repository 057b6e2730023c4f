//! The live plot of frame times, their statistics, and the options for timing.

use egui::{Checkbox, Color32, Grid, Label, RichText, Ui, vec2};
use egui_plot::{Line, Plot, PlotPoints, Points};

use crate::measure::{CsvFormat, FrameTime, Pass, PassTimes, RECENT_FRAMES, Summary, three_digits};
use crate::ui::widgets::axis::with_round_y_axis;
use crate::ui::widgets::keyboard::scrolled;
use crate::ui::widgets::theme::{on_panel, palette};
use crate::workspace::{ORBIT_FRAMES, Recorded, Status, Timing, Workspace};

const PASS_COLORS: [Color32; Pass::ALL.len()] =
    [Color32::from_rgb(175, 145, 245), Color32::from_rgb(115, 205, 140), Color32::from_rgb(100, 180, 245)];

const FRAME_HELP: &str = "Wall time from the start of one frame to the start of the next, over the last 120 frames. \
    It includes the panels and any wait for the display, but not frames that compiled a shader.";

const TOO_FEW_HELP: &str =
    "It takes 20 frames to tell p95 from the slowest one, and 100 for p99. Keep drawing gives them.";
const UNTIMED_HELP: &str =
    "The pass ran, but the driver's timestamps for it cannot be right. Costs use wall time instead.";

/// Below this width the plot goes under the numbers.
const SIDE_BY_SIDE_WIDTH: f32 = 560.0;

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let height = ui.available_height();
    scrolled(ui, "frame times", |ui| {
        if ui.available_width() < SIDE_BY_SIDE_WIDTH {
            ui.horizontal_wrapped(|ui| switches(ui, workspace, status));
            ui.vertical(|ui| numbers(ui, status));
            return plot(ui, status, 110.0);
        }
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| switches(ui, workspace, status));
            ui.add_space(10.0);
            ui.vertical(|ui| numbers(ui, status));
            plot(ui, status, height);
        });
    });
}

fn switches(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let timing = &mut workspace.timing;
    let is_idle = status.recorded == Recorded::Nothing;

    ui.checkbox(&mut timing.keeps_drawing, "Keep drawing")
        .on_hover_text("Draws the scene even when nothing changes, to time it.");
    timing.vsync |= !status.can_skip_vsync;
    ui.add_enabled(status.can_skip_vsync, Checkbox::new(&mut timing.vsync, "Vsync"))
        .on_hover_text("Waits for the display, so that no frame is shorter than its refresh.")
        .on_disabled_hover_text("This display cannot be drawn to without waiting for it.");
    ui.add_enabled(is_idle, Checkbox::new(&mut timing.orbits, "Orbit")).on_hover_text(format!(
        "Makes a recording repeatable: time stands still, and the camera goes once round in {ORBIT_FRAMES} frames."
    ));
    ui.add_enabled_ui(is_idle, |ui| ui.menu_button("CSV format…", |ui| formats(ui, timing)));
}

fn formats(ui: &mut Ui, timing: &mut Timing) {
    ui.radio_value(&mut timing.format, CsvFormat::Texelscope, "Every column");
    ui.radio_value(&mut timing.format, CsvFormat::Mangohud, "MangoHud's format");
    ui.radio_value(&mut timing.format, CsvFormat::Presentmon, "PresentMon's format");
}

fn numbers(ui: &mut Ui, status: &Status) {
    let frames = status.frames.recent();
    let wall = Summary::of(frames.iter().map(|frame| frame.frame_ms));
    let mut walls = vec![(if frames.len() == 1 { "1 frame" } else { "mean" }, wall.map(|wall| wall.mean))];
    walls.extend(wall.unwrap_or_default().percentiles(frames.len()));
    let time = |time: f64| RichText::new(three_digits(time)).strong();
    Grid::new("statistics").min_col_width(42.0).min_row_height(16.0).spacing(vec2(10.0, 2.0)).show(ui, |ui| {
        ui.label("");
        walls.iter().for_each(|(name, _)| _ = ui.label(RichText::new(*name).small().color(palette(ui).accent)));
        ui.end_row();
        ui.label("Frame ms").on_hover_text(FRAME_HELP);
        for (_, value) in walls {
            match value {
                Some(value) => ui.label(time(value)),
                None => ui.weak("–").on_hover_text(TOO_FEW_HELP),
            };
        }
        ui.end_row();
        ui.label("");
        Pass::ALL
            .iter()
            .zip(PASS_COLORS)
            .for_each(|(pass, color)| _ = ui.label(RichText::new(pass.name()).small().color(on_panel(ui, color))));
        ui.end_row();
        ui.label("GPU ms").on_hover_text("Each pass's mean time from timestamp queries.");
        if !status.has_timer {
            ui.weak("unavailable").on_hover_text("This adapter has no timestamp queries. Costs use wall time instead.");
            return;
        }
        let means = PassTimes::mean(frames.iter());
        for pass in Pass::ALL {
            match means.get(pass) {
                Some(mean) => ui.label(time(mean)),
                None if means.has_run(pass) => ui.weak("untimed").on_hover_text(UNTIMED_HELP),
                None => ui.weak("–").on_hover_text("This pass has not run."),
            };
        }
    });
    ui.set_max_width(ui.min_rect().width());
    let adapter =
        Label::new(RichText::new(status.adapter.split(" (").next().unwrap_or_default()).small().weak()).wrap();
    ui.add(adapter).on_hover_text(format!("{}\nStart with --adapter to use another.", status.adapter));
}

fn plot(ui: &mut Ui, status: &Status, height: f32) {
    let frames = status.frames.recent();
    let series = |time_of: &dyn Fn(&FrameTime) -> Option<f64>| -> PlotPoints {
        let ages = (0..frames.len()).map(|index| index as f64 + 1.0 - frames.len() as f64);
        ages.zip(frames).filter_map(|(age, frame)| Some([age, time_of(frame)?])).collect()
    };
    let accent = palette(ui).accent;
    let plot = Plot::new("frame times")
        .height(height)
        .sense(egui::Sense::hover())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);
    let plot = plot.include_x(1.0 - RECENT_FRAMES as f64).include_x(0.0).include_y(1.0).show_x(false);
    let plot = with_round_y_axis(plot, frames.iter().map(|frame| frame.frame_ms).fold(1.0, f64::max));
    let plot = plot.show_axes([false, true]).show_grid([false, true]).y_axis_min_width(30.0);
    plot.set_margin_fraction(vec2(0.01, 0.08)).min_size(vec2(40.0, 40.0)).show(ui, |plot| {
        plot.line(Line::new("frame", series(&|frame| Some(frame.frame_ms))).color(accent).width(1.5));
        // A still scene has one frame, which no line would show.
        plot.points(
            Points::new("", Vec::from_iter(frames.back().map(|last| [0.0, last.frame_ms]))).radius(2.5).color(accent),
        );
        for (pass, color) in Pass::ALL.into_iter().zip(PASS_COLORS) {
            plot.line(Line::new(pass.name(), series(&|frame| frame.passes.get(pass))).color(color));
        }
    });
}
