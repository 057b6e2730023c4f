//! The curve of bytes against error, with the result marked on it.

use egui::{CursorIcon, Pos2, Stroke, Ui, vec2};
use egui_plot::{GridInput, GridMark, Line, Plot, PlotPoint};

use crate::measure::{download, memory};
use crate::optimize::{CurvePoint, Optimized};
use crate::ui::widgets::axis::with_round_y_axis;
use crate::ui::widgets::theme::palette;

const HEIGHT: f32 = 150.0;
const DOT_RADIUS: f32 = 3.5;
const CLICK_RADIUS: f32 = 14.0;

/// Returns the point that was clicked.
pub fn show<'a>(ui: &mut Ui, optimized: &'a Optimized) -> Option<&'a CurvePoint> {
    let (colors, points, is_memory) = (palette(ui), &optimized.curve, optimized.is_by_memory);
    let written: fn(usize) -> String = if is_memory { memory } else { download };
    let bytes = |point: &CurvePoint| if is_memory { point.memory_bytes } else { point.bytes };
    let places: Vec<[f64; 2]> = points.iter().map(|point| [bytes(point) as f64, point.flip_patch]).collect();
    // Three marks, well inside the plot, so that no label is cut off.
    let marks = |input: GridInput| {
        let (low, high) = input.bounds;
        [0.17, 0.5, 0.83]
            .map(|share| GridMark { value: low + share * (high - low), step_size: 1e3 * (high - low) })
            .into()
    };
    let plot = Plot::new("bytes and error")
        .height(HEIGHT)
        .sense(egui::Sense::CLICK)
        .x_axis_label(if is_memory { "GPU memory" } else { "download" })
        .y_axis_label("worst patch")
        .x_grid_spacer(marks)
        .x_axis_formatter(move |mark, _| written(mark.value as usize));
    let plot = plot.show_grid([false, true]).show_x(false).show_y(false).set_margin_fraction(vec2(0.06, 0.08));
    let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    let shown = with_round_y_axis(plot, places.iter().map(|place| place[1]).fold(1e-3, f64::max)).show(ui, |plot| {
        places.windows(2).for_each(|ends| {
            plot.line(Line::new("", ends.to_vec()).color(colors.accent.gamma_multiply(0.55)).width(1.5))
        });
    });

    let dots: Vec<Pos2> =
        places.iter().map(|place| shown.transform.position_from_point(&PlotPoint::from(*place))).collect();
    let painter = ui.painter_at(shown.transform.frame().expand(2.0 * DOT_RADIUS));
    for (point, dot) in points.iter().zip(&dots) {
        painter.circle_filled(*dot, DOT_RADIUS, colors.accent);
        if point.is_result {
            painter.circle_stroke(*dot, DOT_RADIUS + 2.5, Stroke::new(1.5, colors.strong));
        }
    }
    let pointer = shown.response.hover_pos()?;
    let near = points
        .iter()
        .zip(dots)
        .map(|(point, dot)| (point, dot.distance(pointer)))
        .filter(|(_, distance)| *distance < CLICK_RADIUS);
    let (point, _) = near.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let text = format!(
        "{}: worst patch {:.3}, mean {:.3}.\nClick to make this the budget.",
        written(bytes(point)),
        point.flip_patch,
        point.flip_mean
    );
    shown.response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text_at_pointer(text).clicked().then_some(point)
}
