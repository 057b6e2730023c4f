//! Grid lines at round numbers, and their labels, for a small plot.

use egui::Color32;
use egui_plot::{GridMark, Plot};

use super::controls::short;
use crate::measure::round_step;

/// Two to five lines from 0 up to `highest`.
pub fn with_round_y_axis(plot: Plot<'_>, highest: f64) -> Plot<'_> {
    let step = round_step(highest / 5.0);
    plot.include_y(0.0)
        .grid_spacing(4.0..=8.0)
        .grid_color(Color32::from_gray(128).gamma_multiply(0.45))
        .y_grid_spacer(move |input| marks(step, input.bounds.1))
        // A label at the very top would be cut in half.
        .y_axis_formatter(|mark, range| if mark.value < 0.92 * range.end() { short(mark.value) } else { String::new() })
}

/// Numbers from 0 up to `highest`, as many as a plot of this width has room for.
pub fn with_round_x_axis(plot: Plot<'_>, highest: f64, width: f32) -> Plot<'_> {
    let step = round_step(highest / f64::from(width / 80.0).clamp(5.0, 10.0));
    plot.include_x(0.0)
        .x_grid_spacer(move |input| marks(step, input.bounds.1))
        // A label at the very end would be cut in half.
        .x_axis_formatter(|mark, range| if mark.value < 0.96 * range.end() { short(mark.value) } else { String::new() })
}

/// Their large `step_size` keeps egui_plot from fading their labels out.
fn marks(step: f64, end: f64) -> Vec<GridMark> {
    (0..=12)
        .map(|line| GridMark { value: f64::from(line) * step, step_size: 1e3 * step })
        .filter(|mark| mark.value <= end)
        .collect()
}
