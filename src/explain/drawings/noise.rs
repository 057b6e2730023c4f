//! Gradient noise: its lattice, and its octaves.

use glam::{Vec2, vec2};

use super::page::*;
use crate::asset::to_byte;
use crate::explain::numbers::within_cell;
use crate::explain::pixel::{CORNERS, Pixel, gradient_at, noise_at, ramps_at};
use crate::typeset::{Ink, Sketch};

pub fn lattice(pixel: &Pixel) -> Option<Sketch> {
    const SHADES: u32 = 60;

    let noise = pixel.flat_noise()?;
    let point = within_cell(noise);
    let caption = "The noise is light where it is positive. Each corner has a random gradient, whose ramp at the point is written beside it. The noise is a blend of the four.";
    let mut sketch = page("The lattice and its gradients", caption);
    let (first, last) = (Vec2::splat(-0.7), Vec2::splat(1.7));
    let (plot, step) = (Plot::between([first, last], [LOW, HIGH]), (last - first) / SHADES as f32);
    for low in (0..SHADES * SHADES).map(|index| first + step * vec2((index % SHADES) as f32, (index / SHADES) as f32)) {
        let grey = to_byte(0.4 + 0.7 * noise_at(noise, low + step / 2.0));
        sketch.cell(plot.at(low), plot.at(low + step), Ink::Exactly([grey; 3]));
    }
    for line in [0.0, 1.0] {
        sketch.line([plot.xy(line, first.y), plot.xy(line, last.y)], Ink::Text, 1.0);
        sketch.line([plot.xy(first.x, line), plot.xy(last.x, line)], Ink::Text, 1.0);
    }
    for (corner, ramp) in CORNERS.into_iter().zip(ramps_at(noise, point)) {
        let gradient = gradient_at(noise, corner);
        sketch.dashes([plot.at(corner), plot.at(point)], Ink::Orange);
        sketch.arrow(plot.at(corner), plot.at(corner + 0.5 * gradient), Ink::Blue);
        sketch.dot(plot.at(corner), 4.0, Ink::Blue);
        sketch.label(plot.at(corner), -gradient.normalize_or(UP), number(ramp, 2), Ink::Blue);
    }
    sketch.dot(plot.at(point), 5.5, Ink::Orange);
    sketch.label(plot.at(point) + 4.0 * UP, UP, format!("noise {}", number(noise.value, 2)), Ink::Orange);
    Some(sketch)
}

pub fn octaves(pixel: &Pixel) -> Option<Sketch> {
    let octaves = &pixel.probed.mechanism.noise.as_ref()?.octaves;
    let count = octaves.iter().map(|octave| octave.values.len()).min()?;
    let weighted = |index: usize| -> Vec<f32> {
        octaves[index].values.iter().map(|value| value * octaves[index].weight).collect()
    };
    let mut graphs: Vec<(String, Vec<f32>, f32, Ink)> = Vec::new();
    for (index, octave) in octaves.iter().enumerate() {
        let name = format!("frequency {}, weight {}", number(octave.frequency, 1), number(octave.weight, 2));
        graphs.push((name, weighted(index), 0.3 + 0.8 * octave.weight.abs(), Ink::Blue));
    }
    let sum = (0..count).map(|at| graphs.iter().map(|(_, values, ..)| values[at]).sum()).collect();
    graphs.push(("their sum".into(), sum, 1.6, Ink::Orange));
    let caption = "Each graph is one octave times its weight, along a line through the point. The line is two cells of the first octave long.";
    let mut sketch = page("Octaves that add up", caption);
    let (scale, mut top) = ((HIGH.y - LOW.y) / graphs.iter().map(|(_, _, room, _)| room).sum::<f32>(), HIGH.y);
    sketch.dashes([MIDDLE.with_y(LOW.y), MIDDLE.with_y(HIGH.y)], Ink::Rule);
    for (name, values, room, ink) in graphs {
        let plot = Plot::about(
            Vec2::ZERO,
            vec2(LOW.x, top - 0.6 * room * scale),
            vec2((HIGH.x - LOW.x) / (count - 1) as f32, scale),
        );
        sketch.line([plot.xy(0.0, 0.0), plot.xy((count - 1) as f32, 0.0)], Ink::Rule, 1.0);
        sketch.line(values.iter().enumerate().map(|(index, value)| plot.xy(index as f32, *value)), ink, 1.8);
        sketch.dot(plot.xy((count / 2) as f32, values[count / 2]), 3.5, Ink::Orange);
        sketch.label(vec2(0.0, top - 6.0), RIGHT, name, Ink::Faint);
        sketch.label(vec2(HIGH.x + 8.0, top - 6.0), LEFT, number(values[count / 2], 3), ink);
        top -= room * scale;
    }
    Some(sketch)
}
