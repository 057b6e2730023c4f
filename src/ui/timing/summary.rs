//! The summary of a finished recording.

use egui::{Align2, FontId, Grid, Pos2, Rect, RichText, Sense, Ui, pos2, vec2};

use crate::measure::{Bin, OnePercentLow, Pass, Report, Summary, three_digits};
use crate::ui::widgets::theme::palette;
use crate::workspace::Workspace;

pub fn show(ui: &mut Ui, workspace: &Workspace) {
    let Some((file, report)) = &workspace.timing.summary else {
        ui.weak("Press Record, at the bottom left, to write each frame's times to a file.");
        return;
    };
    let figures = |ui: &mut Ui| {
        ui.label(format!("{} frames are in {file}, with this summary and the scene beside it.", report.frames));
        statistics(ui, report);
    };
    let spread = |ui: &mut Ui| {
        histogram(ui, &report.histogram);
        ui.label(RichText::new(conditions(report)).small().weak());
    };
    if ui.available_width() > 700.0 {
        ui.columns_const(|[left, right]| _ = (left.vertical(figures), right.vertical(spread)));
    } else {
        figures(ui);
        spread(ui);
    }
}

fn statistics(ui: &mut Ui, report: &Report) {
    Grid::new("summary").min_col_width(28.0).spacing(vec2(8.0, 2.0)).show(ui, |ui| {
        for heading in ["", "mean", "p50", "p95", "p99", "max"] {
            ui.label(RichText::new(heading).small().color(palette(ui).accent));
        }
        ui.end_row();
        let all = |summary: Summary| {
            let [p50, p95, p99] = summary.percentiles(report.frames).map(|(_, time)| time);
            vec![Some(summary.mean), p50, p95, p99, (report.frames > 1).then_some(summary.max)]
        };
        let passes = Pass::ALL
            .iter()
            .filter_map(|pass| Some((format!("GPU {}", pass.name()), vec![Some(report.pass_ms(*pass)?)])));
        for (name, times) in
            [("Frame ms".into(), all(report.frame_ms)), ("CPU".into(), all(report.cpu_ms))].into_iter().chain(passes)
        {
            ui.label(name);
            times.iter().for_each(|time| _ = ui.label(RichText::new(time.map_or("–".into(), three_digits)).strong()));
            ui.end_row();
        }
    });
    let OnePercentLow { ms, fps, definition } = report.one_percent_low;
    ui.label(format!("1% low: {} ms or {fps:.1} frames a second, {definition}.", three_digits(ms)));
    if report.has_mixed_settings {
        let warning = "Settings changed meanwhile, so these figures mix them. Those below are the first frame's.";
        ui.label(RichText::new(warning).color(palette(ui).accent));
    }
    if report.frames_that_compiled > 0 {
        let warning =
            format!("{} of the frames compiled a pipeline; see the compiles column.", report.frames_that_compiled);
        ui.label(RichText::new(warning).color(palette(ui).accent));
    }
}

/// Draws the bars with their counts above, and the times below their edges.
fn histogram(ui: &mut Ui, bins: &[Bin]) {
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), 130.0), Sense::hover());
    let painter = ui.painter();
    let area = whole.shrink2(vec2(26.0, 18.0));
    let width = area.width() / bins.len() as f32;
    let fullest = bins.iter().map(|bin| bin.frames).fold(1, usize::max);
    let write = |place: Pos2, anchor: Align2, text: String| {
        painter.text(place, anchor, text, FontId::proportional(11.0), palette(ui).faint)
    };
    for (index, bin) in bins.iter().enumerate() {
        let left = area.left() + index as f32 * width;
        let height = area.height() * bin.frames as f32 / fullest as f32;
        if bin.frames > 0 {
            let bar =
                Rect::from_x_y_ranges(left + 1.0..=left + width - 1.0, area.bottom() - height.max(1.5)..=area.bottom());
            painter.rect_filled(bar, 1, palette(ui).accent);
            write(bar.center_top(), Align2::CENTER_BOTTOM, bin.frames.to_string());
        }
    }
    // From the right, since the last edge has the unit. A time that has no room is left out.
    let times =
        bins.iter().map(|bin| bin.from_ms.to_string()).chain(bins.last().map(|last| format!("{} ms", last.to_ms)));
    let mut free_until = f32::MAX;
    for (index, time) in times.collect::<Vec<_>>().into_iter().enumerate().rev() {
        let label = painter.layout_no_wrap(time, FontId::proportional(11.0), palette(ui).faint);
        let left = (area.left() + index as f32 * width - label.size().x / 2.0)
            .min(whole.right() - label.size().x)
            .max(whole.left());
        if left + label.size().x + 10.0 < free_until {
            free_until = left;
            painter.galley(pos2(left, area.bottom() + 3.0), label, palette(ui).faint);
        }
    }
    painter.hline(area.x_range(), area.bottom(), (1.0, palette(ui).faint));
}

fn conditions(Report { setup, .. }: &Report) -> String {
    let [width, height] = setup.size;
    let vsync = if setup.vsync { "on" } else { "off" };
    let path = if setup.orbit { ", one orbit" } else { "" };
    format!("{} {}\n{width}×{height}, vsync {vsync}{path}\n{}", setup.scene, setup.settings_text(), setup.adapter)
}
