//! A shadow map round one point: from the side, and from the light.

use glam::{Vec2, vec2};

use super::page::*;
use crate::explain::pixel::Pixel;
use crate::render::{ShadowPatch, ShadowTexel};
use crate::typeset::{Ink, Sketch};

const SIDE: usize = ShadowPatch::SIDE;

fn patch_of(pixel: &Pixel) -> Option<&ShadowPatch> {
    pixel.probed.mechanism.shadow.as_ref().filter(|patch| patch.texels.len() == SIDE * SIDE)
}

pub fn from_the_side(pixel: &Pixel) -> Option<Sketch> {
    const REACH: usize = 4;

    let (patch, test) = (patch_of(pixel)?, pixel.probed.shadows.first()?);
    let middle = SIDE * SIDE / 2;
    let rise = |step: usize| patch.texels[middle + step].surface - patch.texels[middle].surface;
    // The section runs along the map's axis on which the surface is steeper.
    let (axis, step) = if rise(1).abs() >= rise(SIDE).abs() { (0, 1) } else { (1, SIDE) };
    let row: Vec<ShadowTexel> =
        (0..=2 * REACH).map(|index| patch.texels[middle + index * step - REACH * step]).collect();
    let point = vec2(patch.place[axis], patch.depth);
    let (biased, slope) = (vec2(patch.tested[axis], test.point), rise(step) / patch.stride);
    let (first, last) = (row[0].place[axis], row[2 * REACH].place[axis] + patch.stride);
    let surface =
        [first, last].map(|x| vec2(x, patch.texels[middle].surface + slope * (x - row[REACH].place[axis] - 0.5)));
    let depths = row.iter().filter_map(|texel| texel.stored).chain([
        surface[0].y,
        surface[1].y,
        biased.y,
        point.y - patch.texel_width,
    ]);
    let (nearest, farthest) =
        depths.fold((f32::MAX, f32::MIN), |(least, most), depth| (least.min(depth), most.max(depth)));
    let plot =
        Plot::between([vec2(first, farthest), vec2(last, nearest)], [LOW + vec2(0.0, 30.0), HIGH - vec2(0.0, 84.0)]);
    let result = match test.stored {
        Some(stored) if stored < test.point => {
            "The map holds something nearer to the light than the point, so this test fails."
        }
        _ => "With its bias, the point is no farther from the light than what the map holds, so this test passes.",
    };
    let mut sketch = page(
        "The shadow map, from the side",
        &format!("Each blue step is the one depth that a texel holds. The grey line is the true surface. {result}"),
    );
    sketch.area([plot.at(surface[0]), plot.at(surface[1]), vec2(HIGH.x, LOW.y), LOW], Ink::Rule, 0.45);
    sketch.line(surface.map(|end| plot.at(end)), Ink::Faint, 2.0);
    for texel in &row {
        let [left, right] =
            [0.0, patch.stride].map(|offset| plot.xy(texel.place[axis] + offset, texel.stored.unwrap_or(farthest)));
        sketch.area(Sketch::rectangle(left + RIGHT, vec2(right.x - 1.0, 478.0)), Ink::Yellow, 0.13);
        sketch.arrow(vec2(left.midpoint(right).x, 478.0), vec2(left.midpoint(right).x, 452.0), Ink::Yellow);
        sketch.line([left, right].into_iter().filter(|_| texel.stored.is_some()), Ink::Blue, 3.5);
    }
    sketch.label(vec2(MIDDLE.x, 480.0), UP, "the light", Ink::Yellow);
    let (away, stored) = (
        if slope > 0.0 { LEFT } else { RIGHT },
        test.stored.map(|depth| (depth, plot.xy(row[REACH].place[axis] + patch.stride / 2.0, depth))),
    );
    sketch.label(plot.at(point) + 8.0 * away, away + DOWN, format!("point {}", number(point.y, 3)), Ink::Orange);
    stored.into_iter().for_each(|(depth, at)| {
        sketch.label(at - 22.0 * away, UP - away, format!("stored {}", number(depth, 3)), Ink::Blue)
    });
    if (point.y - biased.y).abs() > 1e-3 * patch.texel_width {
        sketch.arrow(plot.at(point), plot.at(biased), Ink::Green);
        sketch.label(plot.at(biased) + 4.0 * UP, UP, format!("with the bias {}", number(biased.y, 3)), Ink::Green);
    }
    sketch.dot(plot.at(point), 5.0, Ink::Orange);
    Some(sketch)
}

pub fn tests(pixel: &Pixel) -> Option<Sketch> {
    let (patch, test) = (patch_of(pixel)?, pixel.probed.shadows.first()?);
    let widest = patch.tests.iter().map(|(offset, _)| offset.abs().max_element()).fold(0.0, f32::max);
    let span = (2.0 * widest + 3.0 * patch.stride).clamp(5.0, (SIDE - 2) as f32 * patch.stride);
    let plot = Plot::about(patch.tested, MIDDLE, vec2(1.0, -1.0) * (HIGH - LOW) / span);
    let cells = if patch.stride > 1.0 {
        format!("One texel in {} is drawn along each axis", patch.stride)
    } else {
        "The squares are its texels".into()
    };
    let count = if patch.tests.len() == 1 {
        "The dot is the one test".into()
    } else {
        format!("The dots are the {} tests", patch.tests.len())
    };
    let caption = format!(
        "{cells}: dark ones hold a blocker. {count}, yellow if lit. {:.0}% of the light arrives.",
        100.0 * test.lit
    );
    let mut sketch = page("The shadow map round the point", &caption);
    for texel in &patch.texels {
        let is_blocker = texel.stored.is_some_and(|stored| stored < texel.surface - (patch.depth - test.point));
        let ink = Ink::Exactly(if is_blocker { [46, 54, 78] } else { [188, 190, 196] });
        sketch.cell(plot.at(texel.place) + vec2(0.5, -0.5), plot.at(texel.place + patch.stride) - vec2(0.5, -0.5), ink);
    }
    sketch.crop(LOW, HIGH);
    patch
        .penumbra
        .into_iter()
        .for_each(|penumbra| sketch.outline(Sketch::circle(MIDDLE, penumbra.y * plot.scale.x), Ink::Orange, 2.0));
    sketch.outline(Sketch::circle(MIDDLE, 13.0), Ink::Orange, 2.5);
    for (offset, lit) in &patch.tests {
        let at = plot.at(patch.tested + *offset);
        sketch.dot(at, 8.0, Ink::Exactly([250; 3]));
        sketch.dot(at, 5.7, Ink::Exactly([255.0, 225.0, 40.0].map(|full| (full * lit) as u8)));
        if patch.tests.len() <= 9 {
            sketch.label(at + 9.0 * Vec2::NEG_Y, DOWN, number(*lit, 2), Ink::Text);
        }
    }
    Some(sketch)
}
