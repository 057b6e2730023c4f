//! How coordinates are generated: from planes, through an intermediate surface, or by a projector.

use glam::{Mat2, Vec2, Vec2Swizzles, Vec3, vec2};

use super::page::*;
use crate::explain::pixel::Pixel;
use crate::scene::{Intermediate, MappingSource};
use crate::typeset::{Ink, Sketch};

pub fn planes(pixel: &Pixel) -> Option<Sketch> {
    let mapped = pixel
        .probed
        .mechanism
        .mapped
        .as_ref()
        .filter(|_| matches!(pixel.source, MappingSource::ObjectLinear | MappingSource::EyeLinear))?;
    let [of_s, of_t] = mapped.planes.map(|plane| plane.truncate());
    let up = of_t.try_normalize()?;
    let normals = [vec2(of_s.reject_from(up).length(), of_s.dot(up)), vec2(0.0, of_t.length())];
    let to_section = Mat2::from_cols(normals[0], normals[1]).transpose().try_inverse()?;
    let corners = Sketch::rectangle(Vec2::ZERO, Vec2::ONE).into_iter().chain([mapped.st]);
    let plot = Plot::fitting(corners.map(|st| to_section * st), [LOW + 62.0, HIGH - 52.0]);
    let at = |st: Vec2| plot.at(to_section * st);
    let distances = mapped.st / vec2(of_s.length(), of_t.length());
    let caption = format!(
        "s is the distance from the plane s = 0, times the length of its normal: {} × {} = {}. The same holds for t.",
        number(distances.x, 2),
        number(of_s.length(), 2),
        number(mapped.st.x, 2)
    );
    let mut sketch = page("The planes, seen along their edges", &caption);
    sketch.area(Sketch::rectangle(Vec2::ZERO, Vec2::ONE).map(at), Ink::Rule, 0.35);
    for (index, (axis, name, ink)) in [(Vec2::X, "s", Ink::Red), (Vec2::Y, "t", Ink::Green)].into_iter().enumerate() {
        for value in [0.0, 0.5, 1.0] {
            let ends = [-0.06, 1.06].map(|along| at(value * axis + along * axis.yx()));
            if value == 0.5 {
                sketch.dashes(ends, ink)
            } else {
                sketch.line(ends, ink, 2.0)
            }
            sketch.label(ends[0], (ends[0] - ends[1]).normalize_or(DOWN), format!("{name} = {value}"), ink);
        }
        let foot = plot.at(to_section * mapped.st - distances[index] * normals[index].normalize());
        sketch.arrow(foot, at(mapped.st), ink);
        sketch.label(foot.midpoint(at(mapped.st)), axis.yx(), format!("distance {}", number(distances[index], 2)), ink);
    }
    sketch.dot(at(mapped.st), 5.5, Ink::Orange);
    Some(sketch)
}

pub fn intermediate(pixel: &Pixel) -> Option<Sketch> {
    let (mapped, (surface, _, met)) = (pixel.probed.mechanism.mapped.as_ref()?, pixel.meeting()?);
    let point = mapped.point.truncate();
    let caption = format!(
        "The ray from the orange point {} meets the blue surface at {}. The image lies on that surface.",
        triple(point),
        triple(met)
    );
    let mut sketch = page("From the point to the image", &caption);
    let is_round = matches!(surface, Intermediate::Cylinder | Intermediate::Sphere);
    let outward = if is_round { met.with_y(0.0).normalize_or(Vec3::X) } else { Vec3::X };
    let scale = Vec2::splat(74.0 / point.abs().max(met.abs()).max_element().clamp(1.0, 3.0));
    let [above, side] = [112.0, 330.0].map(|x| Plot::about(Vec2::ZERO, vec2(x, 378.0), scale));
    for (plot, title, is_circle) in
        [(above, "From above", is_round), (side, "From the side", surface == Intermediate::Sphere)]
    {
        sketch.label(plot.at(Vec2::ZERO).with_y(494.0), ON, title, Ink::Faint);
        [Vec2::X, Vec2::Y]
            .into_iter()
            .for_each(|axis| sketch.line([plot.at(-1.1 * axis), plot.at(1.1 * axis)], Ink::Rule, 1.0));
        if is_circle {
            sketch.outline(Sketch::circle(plot.at(Vec2::ZERO), scale.x), Ink::Blue, 2.2);
        } else {
            let square = Sketch::rectangle(plot.at(Vec2::NEG_ONE), plot.at(Vec2::ONE));
            let edges: &[usize] = match surface {
                Intermediate::Cylinder => &[1, 3],
                Intermediate::Plane if title == "From the side" => {
                    if met.y > 0.0 {
                        &[2]
                    } else {
                        &[0]
                    }
                }
                _ => &[0, 1, 2, 3],
            };
            edges.iter().for_each(|edge| sketch.line([square[*edge], square[(edge + 1) % 4]], Ink::Blue, 2.2));
        }
    }
    [(above, RIGHT, "x"), (above, DOWN, "z"), (side, UP, "y")]
        .into_iter()
        .for_each(|(plot, axis, name)| sketch.label(plot.at(1.06 * axis), axis, name, Ink::Faint));
    let views = [[point, met].map(|at| above.xy(at.x, -at.z)), [point, met].map(|at| side.xy(at.dot(outward), at.y))];
    let mut angle = |plot: Plot, from: Vec2, to: Vec2, ink: Ink| {
        let middle = plot.at(Vec2::ZERO);
        sketch.dashes([middle, to], ink);
        sketch.line(arc(middle, 24.0, from, to - middle), ink, 2.2);
        let degrees = format!("{}°", number(from.angle_to(to - middle).to_degrees(), 0));
        sketch.label(middle, -(from + (to - middle).normalize_or(from)).normalize_or(UP), degrees, ink);
    };
    if is_round {
        angle(above, DOWN, views[0][1], Ink::Red);
    }
    if surface == Intermediate::Sphere {
        angle(side, RIGHT, views[1][1], Ink::Green);
    }
    for [from, to] in views {
        sketch.arrow(from, to, Ink::Orange);
        sketch.dot(from, 5.0, Ink::Orange);
    }
    let image = Plot::about(
        Vec2::ZERO,
        vec2(if is_round { 100.0 } else { 160.0 }, 110.0),
        vec2(if is_round { 250.0 } else { 125.0 }, 125.0),
    );
    overview(&mut sketch, &image, pixel);
    unit_axes(&mut sketch, &image, mapped.st.fract_gl());
    Some(sketch)
}

pub fn projector(pixel: &Pixel) -> Option<Sketch> {
    let [s, _, q] = pixel.projected().filter(|projected| projected.z > 0.0)?.to_array();
    let caption = "The beam is q wide at the point, which is s × q from its left edge. Dividing by q gives s, where the ray crosses the image.";
    let mut sketch = page("The projector, from above", caption);
    let farthest = (1.15 * q).ceil().max(2.0);
    let plot = Plot::between(
        [vec2(-farthest / 2.0, 0.0), vec2(farthest / 2.0, farthest)],
        [LOW + vec2(30.0, 28.0), HIGH - vec2(30.0, 6.0)],
    );
    let at = |share: f32, depth: f32| plot.xy((share - 0.5) * depth, depth);
    let (lens, point) = (at(0.5, 0.0), at(s / q, q));
    sketch.area([lens, at(0.0, farthest), at(1.0, farthest)], Ink::Blue, 0.14);
    sketch.line([at(0.0, farthest), lens, at(1.0, farthest)], Ink::Blue, 1.2);
    sketch.line([lens, point], Ink::Orange, 2.2);
    for (depth, whole) in [(1.0, "the image: 1".into()), (q, format!("q = {}", number(q, 2)))] {
        sketch.line([at(0.0, depth), at(1.0, depth)], Ink::Text, 2.0);
        sketch.line([at(0.0, depth), at(s / q, depth)], Ink::Red, 4.5);
        sketch.label(at(1.0, depth), RIGHT + DOWN, whole, Ink::Text);
    }
    sketch.label(at(0.0, 1.0), LEFT, format!("s = {}", number(s / q, 2)), Ink::Red);
    sketch.label(at(s / q / 2.0, q) + 3.0 * UP, UP, format!("s × q = {}", number(s, 2)), Ink::Red);
    sketch.dot(point, 5.5, Ink::Orange);
    sketch.dot(lens, 6.0, Ink::Blue);
    sketch.label(lens + 3.0 * DOWN, DOWN, "projector", Ink::Blue);
    Some(sketch)
}
