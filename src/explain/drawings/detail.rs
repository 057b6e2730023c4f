//! Detail on a flat surface: a normal from heights, the tangent frame, and a ray into the relief.

use glam::{Vec2, Vec3, vec2};

use super::page::*;
use crate::explain::pixel::Pixel;
use crate::scene::Technique;
use crate::typeset::{Ink, Sketch};

pub fn slopes(pixel: &Pixel) -> Option<Sketch> {
    let own = &pixel.probed.mechanism;
    let (slopes, depth) = (own.slopes.as_ref().filter(|slopes| slopes.sections.len() > 2)?, own.relief_depth?);
    let middle = slopes.sections.len() / 2;
    let section = slopes
        .sections
        .iter()
        .enumerate()
        .map(|(index, heights)| vec2((index as f32 - middle as f32) * slopes.spacing.x, heights.x * depth));
    let section: Vec<Vec2> = section.collect();
    let plot =
        Plot::about(section[middle], MIDDLE + 40.0 * DOWN, Vec2::splat((HIGH.x - LOW.x) / (-2.0 * section[0].x)));
    let caption = "The heights to the left and to the right give the slope. The new normal is perpendicular to it, so it leans downhill. The same is done along t.";
    let mut sketch = page("The heights along s, from the side", caption);
    let surface: Vec<Vec2> = section.iter().map(|point| plot.at(*point)).collect();
    sketch.area(surface.iter().copied().chain([vec2(HIGH.x, -1e4), vec2(LOW.x, -1e4)]), Ink::Rule, 0.55);
    sketch.line(surface.clone(), Ink::Faint, 2.0);
    let (point, along) = (surface[middle], vec2(1.0, slopes.slopes.x * depth).normalize());
    sketch.dashes([point - 130.0 * along, point + 130.0 * along], Ink::Yellow);
    sketch.crop(LOW, HIGH);
    sketch.vector(point, point + 210.0 * UP, "the flat normal N", Ink::Blue);
    let tilted = pixel.in_frame(own.shading_normal);
    let tip = point + 170.0 * vec2(tilted.x, tilted.z).normalize_or(UP);
    sketch.arrow(point, tip, Ink::Orange);
    sketch.label(tip, RIGHT * tilted.x.signum(), "the new normal", Ink::Orange);
    for (index, name, side) in [(middle - 1, "left", LEFT), (middle + 1, "right", RIGHT)] {
        sketch.dot(surface[index], 5.0, Ink::Yellow);
        sketch.label(
            surface[index] + 4.0 * DOWN,
            DOWN + side,
            format!("{name}: {}", number(slopes.sections[index].x, 3)),
            Ink::Yellow,
        );
    }
    sketch.dot(point, 4.0, Ink::Orange);
    Some(sketch)
}

pub fn frame(pixel: &Pixel) -> Option<Sketch> {
    let own = &pixel.probed.mechanism;
    let mapped = Some(pixel.in_frame(own.shading_normal)).filter(|mapped| mapped.is_finite())?;
    let handedness = own.tangent.cross(own.bitangent).dot(own.normal).signum();
    let origin = MIDDLE + vec2(-12.0, -62.0);
    let at = |local: Vec3| {
        origin
            + 164.0 * (local.x * vec2(0.9, -0.26) + local.y * handedness * vec2(0.46, 0.4) + local.z * vec2(0.0, 1.2))
    };
    let mirrored = if handedness < 0.0 { " The texture is mirrored here, so B is reversed." } else { "" };
    let caption = format!(
        "The grey square lies in the surface. The normal that is lit is {} T + {} B + {} N.{mirrored}",
        number(mapped.x, 2),
        number(mapped.y, 2),
        number(mapped.z, 2)
    );
    let mut sketch = page("The tangent frame", &caption.replace("+ −", "− "));
    let square = Sketch::rectangle(Vec2::splat(-0.82), Vec2::splat(0.82)).map(|corner| at(corner.extend(0.0)));
    sketch.area(square, Ink::Rule, 0.45);
    sketch.outline(square, Ink::Rule, 1.0);
    let axes = [(Vec3::X, "T, along s", Ink::Red), (Vec3::Y, "B, along t", Ink::Green), (Vec3::Z, "N", Ink::Blue)];
    let mut reached = Vec3::ZERO;
    for (axis, name, ink) in axes {
        sketch.vector(origin, at(axis), name, ink);
        sketch.dashes([at(reached), at(reached + mapped * axis)], ink);
        reached += mapped * axis;
    }
    sketch.vector(origin, at(mapped), &triple(mapped), Ink::Orange);
    sketch.dot(origin, 4.0, Ink::Text);
    Some(sketch)
}

pub fn ray(pixel: &Pixel) -> Option<Sketch> {
    const MOST_NUMBERED: usize = 14;

    let (ray, march) =
        (pixel.probed.ray.as_ref()?, pixel.probed.mechanism.march.as_ref().filter(|march| !march.profile.is_empty())?);
    let plot = Plot::between([Vec2::ZERO, vec2(ray.length, 1.0)], [LOW + vec2(42.0, 30.0), HIGH - vec2(8.0, 78.0)]);
    let on_ray = |along: f32| plot.xy(along, ray.start_height + ray.rise * along);
    let reads = if march.steps.len() == 1 {
        "One height is read, at the blue dot".into()
    } else {
        format!("{} heights are read, at the blue dots", march.steps.len())
    };
    let miss = number((ray.hit - ray.true_hit).abs() * ray.texels_a_unit, 1);
    let caption = format!(
        "{reads}. The hit that is found (orange) is {miss} texels from the true one (green). The heights are not to scale."
    );
    let mut sketch = page("The view ray, from the side", &caption);
    let surface: Vec<Vec2> = march.profile.iter().map(|point| plot.xy(point.x, point.y)).collect();
    sketch.area(surface.iter().copied().chain([plot.xy(ray.length, 0.0), plot.xy(0.0, 0.0)]), Ink::Rule, 0.6);
    for step in march.steps.iter().take(MOST_NUMBERED).filter(|_| pixel.technique == Technique::Cone) {
        let reach = ((1.0 - step.y) / (step.z * march.speed)).min(100.0);
        let cone = [plot.xy(step.x - reach, 1.0), plot.xy(step.x, step.y), plot.xy(step.x + reach, 1.0)];
        sketch.area(cone, Ink::Yellow, 0.07);
        sketch.line(cone, Ink::Yellow, 1.0);
    }
    sketch.crop(plot.xy(0.0, 0.0), plot.xy(ray.length, 1.02));
    sketch.line(surface, Ink::Faint, 2.0);
    sketch.line([plot.xy(0.0, 1.0), plot.xy(ray.length, 1.0)], Ink::Text, 1.5);
    sketch.label(plot.xy(ray.length, 1.0), UP + LEFT, "the flat mesh, at height 1", Ink::Text);
    sketch.label(plot.xy(ray.length, 0.0), DOWN + LEFT, "height 0", Ink::Faint);
    sketch.label(on_ray(-0.1 * ray.length), UP + RIGHT, "from the eye", Ink::Blue);
    sketch.arrow(on_ray(-0.1 * ray.length), on_ray(ray.hit.clamp(0.0, ray.length)), Ink::Blue);
    sketch.dashes([on_ray(ray.hit), on_ray(ray.length)], Ink::Blue);
    if let Some(first) = march.steps.first().filter(|_| pixel.technique == Technique::Parallax) {
        sketch.dashes([plot.xy(0.0, first.y), plot.xy(ray.length, first.y)], Ink::Yellow);
        sketch.label(
            plot.xy(ray.length, first.y),
            UP + LEFT,
            format!("taken to stay at {}", number(first.y, 2)),
            Ink::Yellow,
        );
    }
    if let Some(ends) = pixel.bracket().filter(|_| pixel.technique == Technique::Occlusion) {
        sketch.line(ends.map(|end| on_ray(end.x) - end.y * plot.scale.y * UP), Ink::Yellow, 2.0);
    }
    for (index, step) in march.steps.iter().enumerate() {
        sketch.line([on_ray(step.x), plot.xy(step.x, step.y)], Ink::Blue, 1.0);
        sketch.dot(on_ray(step.x), 3.5, Ink::Blue);
        if march.steps[..index].iter().all(|other| on_ray(other.x).distance(on_ray(step.x)) > 15.0)
            && index < MOST_NUMBERED
        {
            sketch.label(on_ray(step.x), UP + RIGHT, (index + 1).to_string(), Ink::Blue);
        }
    }
    sketch.outline(Sketch::circle(on_ray(ray.true_hit), 9.0), Ink::Green, 2.2);
    sketch.dot(on_ray(ray.hit), 5.0, Ink::Orange);
    Some(sketch)
}
