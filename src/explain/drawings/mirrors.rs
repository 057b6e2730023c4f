//! Environment maps: the reflected ray, and where it is read.

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::page::*;
use crate::explain::numbers::{FACE_AXES, FACES};
use crate::explain::pixel::Pixel;
use crate::scene::ReflectionMethod;
use crate::typeset::{Ink, Sketch};

pub fn reflection(pixel: &Pixel) -> Option<Sketch> {
    let own = &pixel.probed.mechanism;
    let (mirror, normal) = (own.mirror.as_ref()?, own.shading_normal);
    let across = -own.to_eye.reject_from(normal).normalize_or_zero();
    let [to_eye, read] = [own.to_eye, mirror.direction].map(|vector| vec2(vector.dot(across), vector.dot(normal)));
    let caption = format!(
        "v points to the eye, and n is the normal. The map is read in the direction r, which is {} in the world.",
        triple(mirror.direction)
    );
    let (mut sketch, point) = (page("The ray at the mirror", &caption), MIDDLE + 80.0 * DOWN);
    sketch.area(Sketch::rectangle(vec2(LOW.x, point.y - 60.0), vec2(HIGH.x, point.y)), Ink::Rule, 0.55);
    sketch.line([point.with_x(LOW.x), point.with_x(HIGH.x)], Ink::Faint, 2.0);
    sketch.vector(point, point + 230.0 * UP, "n", Ink::Blue);
    sketch.dashes([to_eye, read].map(|way| point + 190.0 * way), Ink::Faint);
    for (way, name, ink) in [(to_eye, "v", Ink::Yellow), (read, "r", Ink::Orange)] {
        let from = UP * way.y.signum();
        sketch.line(arc(point, 70.0, from, way), ink, 1.6);
        sketch.vector(point, point + 190.0 * way, name, ink);
        sketch.label(
            point + 96.0 * (from + way).normalize_or(UP),
            ON,
            format!("{:.0}°", from.angle_to(way).abs().to_degrees()),
            ink,
        );
    }
    sketch.dot(point, 4.0, Ink::Text);
    Some(sketch)
}

/// The twelve edges of the cube from −1 to 1.
pub fn cube_edges() -> impl Iterator<Item = [Vec3; 2]> {
    let corners = Sketch::rectangle(Vec2::NEG_ONE, Vec2::ONE);
    corners.into_iter().flat_map(|corner| {
        [Vec3::xyz, Vec3::zxy, Vec3::yzx].map(|turn| [-1.0, 1.0].map(|end| turn(corner.extend(end))))
    })
}

pub fn cube(pixel: &Pixel) -> Option<Sketch> {
    let mirror = pixel.probed.mechanism.mirror.as_ref().filter(|_| pixel.layout == ReflectionMethod::Cube)?;
    let (name, [out, right, up]) = (FACES.get(mirror.face)?, FACE_AXES[mirror.face]);
    let caption = format!(
        "The direction {} leaves the cube through the face {name}. The square under it is that face, as seen from inside.",
        triple(mirror.read)
    );
    let mut sketch = page("From a direction to a face", &caption);
    // The cube is turned one way or the other, so that the direction is never seen end on.
    let views = [[vec2(0.9, -0.16), vec2(-0.44, -0.32)], [vec2(0.9, 0.16), vec2(0.44, -0.32)]];
    let seen = |[x, z]: [Vec2; 2], point: Vec3| point.x * x + point.y * 0.94 * UP + point.z * z;
    let is_turned = seen(views[0], mirror.read).length() < seen(views[1], mirror.read).length().min(0.6);
    let at = |point: Vec3| vec2(220.0, 378.0) + 68.0 * seen(views[usize::from(is_turned)], point);
    let hidden = vec3(if is_turned { 1.0 } else { -1.0 }, -1.0, -1.0);
    let on_face = |st: Vec2| at(out + (2.0 * st.x - 1.0) * right + (2.0 * st.y - 1.0) * up);
    sketch.area(Sketch::rectangle(Vec2::ZERO, Vec2::ONE).map(on_face), Ink::Blue, 0.35);
    for edge in cube_edges() {
        if edge.contains(&hidden) {
            sketch.dashes(edge.map(at), Ink::Rule)
        } else {
            sketch.line(edge.map(at), Ink::Faint, 1.4)
        }
    }
    for (axis, name) in [(Vec3::X, "x"), (Vec3::Y, "y"), (Vec3::Z, "z")] {
        let corner = vec2(54.0, 440.0);
        sketch.vector(corner, corner + 34.0 * (at(axis) - at(Vec3::ZERO)).normalize(), name, Ink::Faint);
    }
    sketch.vector(on_face(Vec2::ZERO), on_face(Vec2::X), "s", Ink::Red);
    sketch.vector(on_face(Vec2::ZERO), on_face(Vec2::Y), "t", Ink::Green);
    sketch.arrow(at(Vec3::ZERO), on_face(mirror.place), Ink::Orange);
    sketch.dot(at(Vec3::ZERO), 3.5, Ink::Text);
    let face = Plot::about(Vec2::ZERO, vec2(160.0, 110.0), Vec2::splat(120.0));
    sketch.area(Sketch::rectangle(face.at(Vec2::ZERO), face.at(Vec2::ONE)), Ink::Blue, 0.35);
    sketch.label(face.xy(1.05, 0.6), RIGHT, format!("face {name}"), Ink::Blue);
    unit_axes(&mut sketch, &face, mirror.place);
    Some(sketch)
}

pub fn sphere_map(pixel: &Pixel) -> Option<Sketch> {
    let mirror = pixel.probed.mechanism.mirror.as_ref()?;
    if pixel.layout != ReflectionMethod::Sphere {
        return (pixel.layout == ReflectionMethod::Latlong).then(|| latlong(mirror.read, mirror.place));
    }
    let caption = "The ball shows the direction r where its normal m is half-way between r and the way to the eye. The x and y of m give the place in its picture.";
    let mut sketch = page("The mirror ball, from the side, and its picture", caption);
    let normal = (mirror.read + Vec3::Z).normalize_or_zero();
    let [m, r] = [normal, mirror.read].map(|vector| vec2(vector.z, vector.xy().length()));
    let middle = vec2(170.0, 346.0);
    let point = middle + 62.0 * m;
    sketch.area(Sketch::circle(middle, 62.0), Ink::Rule, 0.55);
    sketch.outline(Sketch::circle(middle, 62.0), Ink::Faint, 1.6);
    sketch.dashes([middle, point], Ink::Blue);
    for (way, name, ink) in [(RIGHT, "to the eye: (0, 0, 1)", Ink::Yellow), (m, "m", Ink::Blue), (r, "r", Ink::Orange)]
    {
        sketch.vector(point, point + 72.0 * way, name, ink);
    }
    let image = Plot::about(Vec2::ZERO, vec2(160.0, 110.0), Vec2::splat(126.0));
    sketch.area(Sketch::circle(image.xy(0.5, 0.5), 63.0), Ink::Rule, 0.55);
    unit_axes(&mut sketch, &image, mirror.place);
    Some(sketch)
}

fn latlong(direction: Vec3, place: Vec2) -> Sketch {
    let degrees = (place - 0.5) * vec2(360.0, 180.0);
    let caption = format!(
        "The direction {} has the longitude {}° and the latitude {}°.",
        triple(direction),
        number(degrees.x, 0),
        number(degrees.y, 0)
    );
    let mut sketch = page("Longitude and latitude", &caption);
    let level = vec3(direction.x, 0.0, direction.z).length();
    let views = [
        (112.0, "From above", UP, "−z", vec2(direction.x, -direction.z), Ink::Red),
        (330.0, "From the side", RIGHT, "level", vec2(level, direction.y), Ink::Green),
    ];
    for (x, title, zero, zero_name, way, ink) in views {
        let middle = vec2(x, 388.0);
        sketch.label(vec2(x, 494.0), ON, title, Ink::Faint);
        sketch.outline(Sketch::circle(middle, 66.0), Ink::Rule, 1.6);
        sketch.vector(middle, middle + 66.0 * zero, zero_name, Ink::Faint);
        sketch.line(arc(middle, 28.0, zero, way), ink, 2.2);
        sketch.arrow(middle, middle + 66.0 * way, Ink::Orange);
    }
    let image = Plot::about(Vec2::ZERO, vec2(76.0, 110.0), vec2(300.0, 150.0));
    sketch.area(Sketch::rectangle(image.at(Vec2::ZERO), image.at(Vec2::ONE)), Ink::Rule, 0.55);
    unit_axes(&mut sketch, &image, place);
    sketch
}
