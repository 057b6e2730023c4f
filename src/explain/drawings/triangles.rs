//! What is worked out from the pixel's triangle: its weights, its perspective and its tangents.

use glam::{Vec2, Vec3, vec2, vec3};

use super::page::*;
use crate::explain::pixel::{Pixel, Triangle};
use crate::typeset::{Ink, Sketch};

pub const CORNER_NAMES: [&str; 3] = ["A", "B", "C"];
pub const CORNER_INKS: [Ink; 3] = [Ink::Red, Ink::Green, Ink::Blue];

/// The corners in the triangle's own plane, turned as the camera sees them.
fn laid_flat(triangle: &Triangle, pixel: &Pixel) -> Option<[Vec2; 3]> {
    let [a, b, c] = triangle.in_world;
    let normal = (b - a).cross(c - a).try_normalize()?;
    let normal = normal * normal.dot(pixel.probed.mechanism.to_eye).signum();
    let right = pixel.camera.view().row(0).truncate().reject_from(normal).try_normalize()?;
    Some(triangle.in_world.map(|corner| vec2((corner - a).dot(right), (corner - a).dot(normal.cross(right)))))
}

fn outwards(corners: [Vec2; 3], index: usize) -> Vec2 {
    (3.0 * corners[index] - corners.iter().sum::<Vec2>()).normalize_or(UP)
}

pub fn weights(pixel: &Pixel) -> Option<Sketch> {
    let triangle = pixel.triangle?;
    let flat = laid_flat(&triangle, pixel)?;
    let plot = Plot::fitting(flat, [LOW + 36.0, HIGH - 36.0]);
    let (corners, weights) = (flat.map(|corner| plot.at(corner)), triangle.weights.to_array());
    let point: Vec2 = corners.iter().zip(weights).map(|(corner, weight)| *corner * weight).sum();
    let caption = "The point cuts the triangle into three. A corner's weight is the share of the area that lies opposite it. Each corner's (s, t) is beside its name.";
    let mut sketch = page("Barycentric weights", caption);
    for (index, ink) in CORNER_INKS.into_iter().enumerate() {
        let opposite = [point, corners[(index + 1) % 3], corners[(index + 2) % 3]];
        sketch.area(opposite, ink, 0.42);
        sketch.outline(opposite, Ink::Paper, 1.5);
        let side = UP * outwards(corners, index).y.signum();
        sketch.label(
            corners[index] + 5.0 * side,
            side,
            format!("{} {}", CORNER_NAMES[index], pair(triangle.st[index], 2)),
            ink,
        );
        sketch.label(opposite.iter().sum::<Vec2>() / 3.0, ON, number(weights[index], 2), ink);
    }
    corners.into_iter().zip(CORNER_INKS).for_each(|(corner, ink)| sketch.dot(corner, 7.0, ink));
    sketch.dot(point, 6.0, Ink::Orange);
    Some(sketch)
}

pub fn perspective(pixel: &Pixel) -> Option<Sketch> {
    const STEPS: usize = 8;

    let (view, own) = (pixel.camera.view(), &pixel.probed.mechanism);
    let (point, normal) = (view.transform_point3(own.in_world), view.transform_vector3(own.normal));
    // A ray of the pixel's column is (across, height, −1), and the surface is taken to be the point's tangent plane.
    let (across, half) = (point.x / own.depth, (pixel.camera.fov.to_radians() / 2.0).tan());
    let depth_at = |height: f32| point.dot(normal) / vec3(across, height, -1.0).dot(normal);
    let height_at = |depth: f32| (point.dot(normal) / depth - across * normal.x + normal.z) / normal.y;
    let depths = pixel
        .triangle
        .map_or(vec3(0.5, 1.0, 2.0) * own.depth, |triangle| triangle.depths)
        .clamp(Vec3::splat(0.1 * own.depth), Vec3::splat(6.0 * own.depth));
    let ends = if normal.y.abs() < 0.05 {
        [-half, half]
    } else {
        [depths.min_element(), depths.max_element()].map(|depth| height_at(depth).clamp(-half, half))
    };
    let heights: Vec<f32> =
        (0..=STEPS).map(|step| ends[0] + (ends[1] - ends[0]) * step as f32 / STEPS as f32).collect();
    let pitch = Vec2::from_angle((-view.row(2).y).clamp(-1.0, 1.0).asin());
    let seen = |depth: f32, height: f32| pitch.rotate(vec2(depth, depth * height));
    let landed = |height: f32| seen(depth_at(height), height);
    let screen = 0.6 * depth_at(ends[0]).min(depth_at(ends[1]));
    let plot = Plot::fitting(
        [Vec2::ZERO, landed(ends[0]), landed(ends[1]), seen(own.depth, 0.0)],
        [LOW + vec2(22.0, 30.0), HIGH - vec2(10.0, 30.0)],
    );
    let caption = "The rays cross the screen at equal steps. On the surface, the steps grow with the depth w, which is measured along the camera's axis.";
    let (mut sketch, eye) = (page("The camera and the surface, from the side", caption), plot.at(Vec2::ZERO));
    heights.iter().for_each(|height| sketch.line([eye, plot.at(landed(*height))], Ink::Rule, 1.0));
    for (index, step) in heights.windows(2).enumerate() {
        let ink = [Ink::Blue, Ink::Text][index % 2];
        sketch.line(step.iter().map(|height| plot.at(seen(screen, *height))), ink, 3.5);
        sketch.line(step.iter().map(|height| plot.at(landed(*height))), ink, 5.0);
    }
    let (hit, foot) = (plot.at(seen(own.depth, point.y / own.depth)), plot.at(seen(own.depth, 0.0)));
    sketch.dashes([eye, foot, hit], Ink::Yellow);
    sketch.line([eye, hit], Ink::Orange, 2.2);
    sketch.dot(hit, 5.5, Ink::Orange);
    sketch.dot(eye, 6.0, Ink::Text);
    sketch.label(eye + 4.0 * UP, UP, "eye", Ink::Text);
    sketch.label(plot.at(seen(screen, ends[0].max(ends[1]))) + 4.0 * UP, UP + RIGHT, "screen", Ink::Blue);
    sketch.label(plot.at(landed(ends[0]).midpoint(landed(ends[1]))) + 14.0 * DOWN, DOWN, "surface", Ink::Blue);
    sketch.label(eye.lerp(foot, 0.75) + 8.0 * UP, UP + RIGHT, format!("w = {}", number(own.depth, 2)), Ink::Yellow);
    Some(sketch)
}

pub fn tangent(pixel: &Pixel) -> Option<Sketch> {
    let triangle = pixel.triangle?;
    let (flat, [first, second]) = (laid_flat(&triangle, pixel)?, triangle.st_edges());
    let to_surface = glam::Mat2::from_cols(flat[1], flat[2]) * glam::Mat2::from_cols(first, second).try_inverse()?;
    let caption = "The same mix of the two edges that gives a step along s in the texture gives the tangent on the surface. A step along t gives the bitangent.";
    let mut sketch = page("The tangent, from one triangle", caption);
    let halves = [
        ("In the texture", triangle.st, [Vec2::X, Vec2::Y], ["s", "t"], 320.0),
        ("On the surface", flat, [to_surface.x_axis, to_surface.y_axis], ["tangent", "bitangent"], 110.0),
    ];
    for (title, corners, axes, names, bottom) in halves {
        let plot = Plot::fitting(corners, [vec2(50.0, bottom), vec2(240.0, bottom + 138.0)]);
        let corners = corners.map(|corner| plot.at(corner));
        sketch.label(vec2(0.0, bottom + 174.0), RIGHT, title, Ink::Faint);
        sketch.area(corners, Ink::Rule, 0.5);
        (0..3).for_each(|index| sketch.label(corners[index], outwards(corners, index), CORNER_NAMES[index], Ink::Text));
        for (index, name, ink) in [(1, "edge 1", Ink::Yellow), (2, "edge 2", Ink::Orange)] {
            sketch.arrow(corners[0], corners[index], ink);
            sketch.label(corners[0].midpoint(corners[index]), -outwards(corners, 3 - index), name, ink);
        }
        let origin = vec2(310.0, bottom + 69.0);
        for ((axis, name), ink) in axes.into_iter().zip(names).zip([Ink::Red, Ink::Green]) {
            sketch.vector(origin, origin + 62.0 * axis.normalize_or_zero(), name, ink);
        }
    }
    Some(sketch)
}
