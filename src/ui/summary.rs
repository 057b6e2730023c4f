//! The summary of a finished recording.

use egui::{Align2, Grid, Rect, RichText, Ui, Window, vec2};
use egui_plot::{Bar, BarChart, Plot};

use super::theme::{ACCENT, FAINT};
use super::workspace::Workspace;
use crate::measure::{Bin, OnePercentLow, Pass, Report, Summary};

pub fn show(ui: &Ui, workspace: &mut Workspace, picture: Rect) {
    let (Some((file, report)), mut is_open) = (&workspace.timing.summary, true) else { return };
    let window = Window::new("Recording").open(&mut is_open).collapsible(false).resizable(false);
    window.pivot(Align2::CENTER_CENTER).default_pos(picture.center()).show(ui.ctx(), |ui| {
        ui.set_width(440.0);
        ui.label(format!("{} frames are in {file}, with this summary and the scene beside it.", report.frames));
        statistics(ui, report);
        histogram(ui, &report.histogram);
        ui.label(RichText::new(conditions(report)).small().color(FAINT));
    });
    workspace.timing.summary.take_if(|_| !is_open);
}

fn statistics(ui: &mut Ui, report: &Report) {
    Grid::new("summary").min_col_width(58.0).spacing(vec2(10.0, 2.0)).show(ui, |ui| {
        for heading in ["", "mean", "p50", "p95", "p99", "max"] {
            ui.label(RichText::new(heading).small().color(ACCENT));
        }
        ui.end_row();
        let all = |Summary { mean, p50, p95, p99, max }| vec![mean, p50, p95, p99, max];
        let passes =
            Pass::ALL.iter().filter_map(|pass| Some((format!("GPU {}", pass.name()), vec![report.pass_ms(*pass)?])));
        for (name, times) in
            [("Frame ms".into(), all(report.frame_ms)), ("CPU".into(), all(report.cpu_ms))].into_iter().chain(passes)
        {
            ui.label(name);
            times.iter().for_each(|time| _ = ui.label(RichText::new(format!("{time:.2}")).strong()));
            ui.end_row();
        }
    });
    let OnePercentLow { ms, fps, definition } = report.one_percent_low;
    ui.label(format!("1% low: {ms:.2} ms or {fps:.1} frames a second, {definition}."));
    if report.frames_that_compiled > 0 {
        let warning = format!("{} of the frames compiled a pipeline, and are marked.", report.frames_that_compiled);
        ui.label(RichText::new(warning).color(ACCENT));
    }
}

fn histogram(ui: &mut Ui, bins: &[Bin]) {
    let bar = |bin: &Bin| {
        let bar = Bar::new(bin.from_ms.midpoint(bin.to_ms), bin.frames as f64).width(0.92 * (bin.to_ms - bin.from_ms));
        bar.name(format!("{} to {} ms", bin.from_ms, bin.to_ms)).fill(ACCENT)
    };
    let plot = Plot::new("histogram").allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    let plot = plot.height(130.0).show_grid(false).grid_spacing(8.0..=40.0).x_axis_label("ms").y_axis_label("frames");
    plot.show(ui, |plot| plot.bar_chart(BarChart::new("", bins.iter().map(bar).collect()).color(ACCENT)));
}

fn conditions(Report { setup, .. }: &Report) -> String {
    let ([width, height], vsync) = (setup.size, if setup.vsync { "on" } else { "off" });
    let path = if setup.orbit { ", one orbit" } else { "" };
    format!("{} {}\n{width}×{height}, vsync {vsync}{path}\n{}", setup.scene, setup.settings_text(), setup.adapter)
}
