//! The chart's plot: labelled points with error bars, and the Pareto front.

use egui::{CursorIcon, FontId, Pos2, Rect, Stroke, Ui, Vec2, vec2};
use egui_plot::{GridInput, GridMark, Line, Plot, PlotPoint};

use crate::measure::memory;
use crate::ui::widgets::axis::{with_round_x_axis, with_round_y_axis};
use crate::ui::widgets::theme::palette;
use crate::workspace::ChartPoint;

const DOT_RADIUS: f32 = 4.0;
/// A label this far from a dot is not taken for its name.
const CLEARANCE: f32 = 24.0;
const CLICK_RADIUS: f32 = 12.0;

/// The Pareto front, cheapest first: the points that no other matches on both axes and beats on one.
pub fn unbeaten(places: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let beats = |a: &[f64; 2], b: &[f64; 2]| a[0] <= b[0] && a[1] <= b[1] && a != b;
    let mut front: Vec<[f64; 2]> =
        places.iter().copied().filter(|place| !places.iter().any(|other| beats(other, place))).collect();
    front.sort_by(|a, b| a[0].total_cmp(&b[0]));
    front
}

/// The nearest free rectangle for a dot's label within the frame. If there is none, the one beside the dot.
/// A place that is nearer to another of the `dots` is avoided, since it would seem to name that one.
fn label_place(dot: Pos2, dots: &[Pos2], size: Vec2, taken: &[Rect], frame: Rect) -> Rect {
    let sides = [(1.0, 0.0), (-1.0, 0.0), (1.0, -1.0), (-1.0, -1.0), (0.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (0.0, 1.0)];
    let at =
        |(x, y): (f32, f32), gap: f32| Rect::from_center_size(dot + vec2(x, y) * (size / 2.0 + Vec2::splat(gap)), size);
    let places = (0..24).flat_map(|ring| sides.map(|side| at(side, 7.0 + 12.0 * ring as f32)));
    let mut free =
        places.filter(|place| frame.contains_rect(*place) && !taken.iter().any(|other| other.intersects(*place)));
    let is_clear = |place: &Rect| {
        dots.iter().all(|other| place.distance_to_pos(*other) >= place.distance_to_pos(dot).min(CLEARANCE))
    };
    free.clone()
        .find(is_clear)
        .or(free.next())
        .unwrap_or(at(if dot.x < frame.center().x { sides[0] } else { sides[1] }, 7.0))
}

/// Each point's cost and error. The cost is its time, or the log₂ of its memory.
pub fn places_of(points: &[ChartPoint]) -> Vec<[f64; 2]> {
    // Rounded, so that the few bytes of the smallest levels do not decide between two choices.
    let doublings_of = |bytes: usize| (16.0 * (bytes as f64).log2()).round() / 16.0;
    points.iter().map(|point| [point.bytes.map_or(point.cost.median_ms, doublings_of), point.score.flip_mean]).collect()
}

/// Returns the point that was clicked.
pub fn show(ui: &mut Ui, points: &[ChartPoint], in_use: Option<usize>, height: f32) -> Option<usize> {
    let colors = palette(ui);
    let places = places_of(points);
    let front = unbeaten(&places);
    let plot = Plot::new(("error and cost", points[0].bytes.is_some()))
        .y_axis_label("error (mean FLIP)")
        .height(height)
        .sense(egui::Sense::CLICK);
    let plot = if points[0].bytes.is_some() {
        let doublings = |input: GridInput| {
            let powers = input.bounds.0.ceil() as i32..=input.bounds.1.floor() as i32;
            powers
                .filter(|power| power % 2 == 0)
                .map(|power| GridMark { value: power.into(), step_size: 1e3 })
                .collect()
        };
        plot.x_axis_label("memory, with mip levels")
            .x_grid_spacer(doublings)
            .x_axis_formatter(|mark, _| memory(mark.value.exp2() as usize))
    } else {
        let slowest = places.iter().map(|place| place[0]).fold(1e-3, f64::max);
        with_round_x_axis(plot, slowest, ui.available_width())
            .x_axis_label(format!("ms a frame, {}", points[0].cost.clock.label()))
    };
    let plot = plot.show_grid([false, true]).show_x(false).show_y(false).set_margin_fraction(vec2(0.06, 0.08));
    let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    let spreads: Vec<[[f64; 2]; 2]> = points
        .iter()
        .zip(&places)
        .map(|(point, [time, error])| {
            point.cost.quartiles_ms.filter(|_| point.bytes.is_none()).unwrap_or([*time; 2]).map(|time| [time, *error])
        })
        .collect();
    let shown = with_round_y_axis(plot, places.iter().map(|place| place[1]).fold(1e-3, f64::max)).show(ui, |plot| {
        // One segment at a time, since a polyline through nearly coincident points is drawn with spikes.
        front.windows(2).for_each(|ends| {
            plot.line(Line::new("", ends.to_vec()).color(colors.accent.gamma_multiply(0.55)).width(1.5))
        });
        spreads.iter().for_each(|ends| plot.line(Line::new("", ends.to_vec()).color(colors.faint)));
    });

    let frame = *shown.transform.frame();
    let on_screen = |place: &[f64; 2]| shown.transform.position_from_point(&PlotPoint::from(*place));
    let dots: Vec<Pos2> = places.iter().map(on_screen).collect();
    let mut taken: Vec<Rect> = spreads
        .iter()
        .map(|[from, to]| Rect::from_two_pos(on_screen(from), on_screen(to)).expand(DOT_RADIUS))
        .collect();
    let painter = ui.painter_at(frame);
    for (index, (point, dot)) in points.iter().zip(&dots).enumerate() {
        let is_best = front.contains(&places[index]);
        let color = if is_best { colors.accent } else { colors.text };
        let label = painter.layout_no_wrap(point.name.clone(), FontId::proportional(12.0), color);
        let place = label_place(*dot, &dots, label.size(), &taken, frame);
        taken.push(place);
        painter.line_segment([*dot, place.clamp(*dot)], Stroke::new(1.0, color.gamma_multiply(0.6)));
        painter.galley(place.min, label, color);
        painter.circle_filled(*dot, DOT_RADIUS, color);
        if in_use == Some(index) {
            painter.circle_stroke(*dot, DOT_RADIUS + 2.5, Stroke::new(1.5, colors.strong));
        }
    }

    let pointer = shown.response.hover_pos()?;
    let nearest = (0..dots.len()).min_by(|a, b| dots[*a].distance(pointer).total_cmp(&dots[*b].distance(pointer)));
    let under_label = taken[dots.len()..].iter().position(|label| label.contains(pointer));
    let pointed = under_label.or(nearest.filter(|index| dots[*index].distance(pointer) < CLICK_RADIUS))?;
    shown.response.on_hover_cursor(CursorIcon::PointingHand).clicked().then_some(pointed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_front_leaves_out_what_is_no_faster_and_no_better_than_another() {
        let places = [[3.0, 0.1], [1.0, 0.5], [2.0, 0.5], [2.5, 0.2], [3.0, 0.3], [9.0, 0.1], [9.5, 0.0]];
        assert_eq!(unbeaten(&places), [[1.0, 0.5], [2.5, 0.2], [3.0, 0.1], [9.5, 0.0]]);
    }

    #[test]
    fn the_labels_of_points_in_one_corner_do_not_overlap_or_leave_the_frame() {
        let frame = Rect::from_min_size(Pos2::ZERO, vec2(600.0, 300.0));
        let mut taken: Vec<Rect> = Vec::new();
        for _ in 0..10 {
            let place = label_place(Pos2::new(30.0, 280.0), &[], vec2(70.0, 15.0), &taken, frame);
            assert!(frame.contains_rect(place) && taken.iter().all(|other| !other.intersects(place)), "{place:?}");
            taken.push(place);
        }
    }
}
