//! The chart as a figure to save.

use glam::{Vec2, vec2};

use super::chart_plot::{places_of, unbeaten};
use crate::measure::memory;
use crate::typeset::{Ink, Sketch};
use crate::ui::widgets::controls::short;
use crate::workspace::ChartPoint;

const SIZE: Vec2 = vec2(720.0, 420.0);
const LOW: Vec2 = vec2(64.0, 70.0);
const HIGH: Vec2 = vec2(690.0, 380.0);

/// Round numbers from 0 to the first that is at least `most`.
fn ticks(most: f64) -> Vec<f64> {
    let unit = 10_f64.powf((most / 5.0).log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|times| times * unit).into_iter().find(|step| most / step <= 6.0).unwrap_or(10.0 * unit);
    (0..=(most / step).ceil() as u32).map(|index| f64::from(index) * step).collect()
}

/// `setup` says what the points were measured on.
pub fn of(points: &[ChartPoint], setup: &str) -> Option<Sketch> {
    let (first, places) = (points.first()?, places_of(points));
    let most = |axis: usize| places.iter().map(|place| place[axis]).fold(1e-3, f64::max);
    let (across, title): (Vec<(f64, String)>, _) = if first.bytes.is_some() {
        let least = places.iter().map(|place| place[0]).fold(f64::MAX, f64::min).max(1.0);
        let powers = (least as u32 - 1..=most(0) as u32 + 2).step_by(2);
        (
            powers.map(|power| (power.into(), memory(f64::from(power).exp2() as usize))).collect(),
            "memory, with mip levels".into(),
        )
    } else {
        (
            ticks(1.05 * most(0)).into_iter().map(|tick| (tick, short(tick))).collect(),
            format!("ms a frame, {}", first.cost.clock.label()),
        )
    };
    let up = ticks(1.05 * most(1));
    let (left, right, top) = (across.first()?.0, across.last()?.0, *up.last()?);
    let at = |[x, y]: [f64; 2]| LOW + (HIGH - LOW) * vec2(((x - left) / (right - left)) as f32, (y / top) as f32);
    let mut sketch = Sketch::new(SIZE);
    for tick in up {
        sketch.line([at([left, tick]), at([right, tick])], Ink::Rule, 1.0);
        sketch.label(at([left, tick]), Vec2::NEG_X, short(tick), Ink::Faint);
    }
    across.into_iter().for_each(|(tick, name)| sketch.label(at([tick, 0.0]), Vec2::NEG_Y, name, Ink::Faint));
    sketch.label(vec2(8.0, HIGH.y + 10.0), Vec2::ONE, "error (mean FLIP)", Ink::Text);
    sketch.paragraph(34.0, &title, Ink::Text);
    sketch.paragraph(13.0, setup, Ink::Faint);
    let front = unbeaten(&places);
    sketch.line(front.iter().copied().map(at), Ink::Orange, 1.5);
    for (point, place) in points.iter().zip(&places) {
        let ink = if front.contains(place) { Ink::Orange } else { Ink::Text };
        let spread = point.cost.quartiles_ms.filter(|_| point.bytes.is_none());
        sketch.line(spread.into_iter().flatten().map(|time| at([time, place[1]])), Ink::Faint, 1.2);
        sketch.dot(at(*place), 4.5, ink);
        sketch.label(at(*place), Vec2::ONE, &*point.name, ink);
    }
    Some(sketch)
}
