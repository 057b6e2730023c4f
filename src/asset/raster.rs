//! Which pixels a shape covers.

use glam::{UVec2, Vec2, uvec2};

/// Visits each pixel whose centre lies in a convex polygon. Polygons that share an edge share no pixel.
pub fn fill_convex(polygon: &[Vec2], size: UVec2, mut visit: impl FnMut(UVec2)) {
    let centers = |values: &mut dyn Iterator<Item = f32>, count: u32| {
        let (low, high) = values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)));
        (low - 0.5).ceil() as u32..((high - 0.5).ceil() as u32).min(count)
    };
    for row in centers(&mut polygon.iter().map(|point| point.y), size.y) {
        let y = row as f32 + 0.5;
        // Always from the lower end, so that both polygons at an edge round alike.
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let edges = edges.map(|(a, b)| if a.y < b.y { (a, b) } else { (b, a) }).filter(|(a, b)| a.y <= y && y < b.y);
        let columns = centers(&mut edges.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)), size.x);
        columns.for_each(|column| visit(uvec2(column, row)));
    }
}

/// Visits the pixels along a line of this width, each with the share of it that is covered.
pub fn trace_line([from, to]: [Vec2; 2], width: f32, size: UVec2, mut visit: impl FnMut(UVec2, f32)) {
    let along = (to - from).abs().max_position();
    let across = 1 - along;
    let slope = (to[across] - from[across]) / (to[along] - from[along]);
    let reach = width * slope.hypot(1.0) / 2.0;
    let pixels = |low: f32, high: f32, axis: usize| low as u32..(high.ceil() as u32).min(size[axis]);
    for step in pixels(from[along].min(to[along]), from[along].max(to[along]), along) {
        let middle = from[across] + slope * (step as f32 + 0.5 - from[along]);
        for side in pixels(middle - reach, middle + reach, across) {
            let covered = (middle + reach).min(side as f32 + 1.0) - (middle - reach).max(side as f32);
            visit(if along == 0 { uvec2(step, side) } else { uvec2(side, step) }, covered);
        }
    }
}
