//! A cut-out as each texel's signed distance from its edge.

use glam::uvec2;
use rayon::prelude::*;

use crate::asset::Grid;

/// The distance that 0 and 1 stand for, as a share of the longer side.
pub const FIELD_SPREAD: f32 = 1.0 / 32.0;

/// ½ lies on the edge, where the opacity is ½, and greater values inside.
pub fn distance_field(opacity: &Grid<f32>) -> Grid<f32> {
    let spread = FIELD_SPREAD * opacity.size.max_element() as f32;
    let [to_inside, to_outside] = [true, false].map(|is_inside| {
        squared_distances(&opacity.map(|own| if (own >= 0.5) == is_inside { 0.0 } else { (spread + 2.0).powi(2) }))
    });
    Grid::from_fn(opacity.size, |at| {
        let (own, between_centres) = (opacity.at(at), to_inside.at(at).max(to_outside.at(at)).sqrt());
        // The edge is half-way to the nearest texel of the other side, unless partial coverage locates it better.
        let is_on_edge = between_centres <= 1.0 && own > 0.0 && own < 1.0;
        let texels = if is_on_edge { own - 0.5 } else { (between_centres - 0.5).copysign(own - 0.5) };
        (0.5 + 0.5 * texels / spread).clamp(0.0, 1.0)
    })
}

/// The minimum of value + distance² over all texels, for each texel. It is separable, so the axes are done in turn.
fn squared_distances(values: &Grid<f32>) -> Grid<f32> {
    let along_rows_and_turned = |grid: &Grid<f32>| {
        let rows = grid.values.par_chunks(grid.size.x as usize).flat_map_iter(lower_envelope);
        let done = Grid { size: grid.size, values: rows.collect() };
        Grid::from_fn(uvec2(grid.size.y, grid.size.x), |at| done.at(uvec2(at.y, at.x)))
    };
    along_rows_and_turned(&along_rows_and_turned(values))
}

/// Each value is the vertex of a parabola, and the result is the lowest of them (Felzenszwalb and Huttenlocher 2012).
fn lower_envelope(row: &[f32]) -> Vec<f32> {
    let height = |at: usize| f64::from(row[at]) + (at * at) as f64;
    let crossing = |left: usize, right: usize| (height(right) - height(left)) / (2 * (right - left)) as f64;
    // The parabolas of the envelope, each with the position at which it becomes the lowest.
    let mut lowest: Vec<(usize, f64)> = Vec::new();
    for vertex in 0..row.len() {
        while lowest.pop_if(|(last, from)| crossing(*last, vertex) <= *from).is_some() {}
        lowest.push((vertex, lowest.last().map_or(f64::MIN, |(last, _)| crossing(*last, vertex))));
    }
    let value = |at: usize| {
        let (vertex, _) = lowest[lowest.partition_point(|(_, from)| *from <= at as f64) - 1];
        row[vertex] + at.abs_diff(vertex).pow(2) as f32
    };
    (0..row.len()).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distances_are_those_to_the_nearest_marked_texel() {
        let marked = [uvec2(1, 2), uvec2(17, 3), uvec2(9, 11), uvec2(10, 11)];
        let found = squared_distances(&Grid::from_fn(uvec2(20, 13), |at| if marked.contains(&at) { 0.0 } else { 1e4 }));
        let nearest = |at: glam::UVec2| {
            marked.map(|mark| mark.as_vec2().distance_squared(at.as_vec2())).into_iter().fold(1e4, f32::min)
        };
        assert_eq!(found.values, Grid::from_fn(found.size, nearest).values);
    }
}
