//! Which pixels a shape covers.

use std::cell::OnceCell;

use glam::{DMat3, DVec2, DVec3, DVec4, UVec2, Vec2, Vec3, Vec4, Vec4Swizzles, dvec2, dvec4, uvec2};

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

/// The sides of the frustum, and the near plane of a reversed-Z projection. A point is inside if no dot product with
/// one is negative.
const FRUSTUM: [DVec4; 5] = [
    dvec4(0.0, 0.0, -1.0, 1.0),
    dvec4(1.0, 0.0, 0.0, 1.0),
    dvec4(-1.0, 0.0, 0.0, 1.0),
    dvec4(0.0, 1.0, 0.0, 1.0),
    dvec4(0.0, -1.0, 0.0, 1.0),
];

/// A triangle in clip space. Its pixels are counted from the top left of a picture of `size`.
pub struct ClipTriangle {
    corners: [Vec4; 3],
    size: UVec2,
    /// Worked out on first use, since most triangles of a dense mesh cover no pixel.
    inverse: OnceCell<DMat3>,
}

impl ClipTriangle {
    pub fn new(corners: [Vec4; 3], size: UVec2) -> Self {
        Self { corners, size, inverse: OnceCell::new() }
    }

    /// Visits each pixel whose centre it covers.
    pub fn fill(&self, visit: impl FnMut(UVec2)) {
        let corners = self.corners.map(|corner| corner.as_dvec4());
        let on_screen = |clip: DVec4| ((dvec2(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * self.size.as_dvec2()).as_vec2();
        let outside = FRUSTUM.map(|plane| corners.iter().filter(|corner| plane.dot(**corner) < 0.0).count());
        if outside == [0; 5] {
            fill_convex(&corners.map(on_screen), self.size, visit);
        } else if !outside.contains(&3) {
            let polygon = FRUSTUM.into_iter().fold(corners.to_vec(), |polygon, plane| clipped(&polygon, plane));
            fill_convex(&polygon.into_iter().map(on_screen).collect::<Vec<_>>(), self.size, visit);
        }
    }

    /// The perspective-correct barycentric weights and 1 / w, at a position in pixels.
    pub fn at(&self, pixel: Vec2) -> (Vec3, f32) {
        let inverse = self.inverse.get_or_init(|| {
            let [a, b, c] = self.corners.map(|corner| corner.xyw().as_dvec3());
            DMat3::from_cols(a, b, c).try_inverse().unwrap_or(DMat3::ZERO)
        });
        let place: DVec2 = pixel.as_dvec2() / self.size.as_dvec2() * 2.0 - 1.0;
        let weights = *inverse * DVec3::new(place.x, -place.y, 1.0);
        ((weights / weights.element_sum()).as_vec3(), weights.element_sum() as f32)
    }
}

/// One step of Sutherland–Hodgman clipping.
fn clipped(polygon: &[DVec4], plane: DVec4) -> Vec<DVec4> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let is_inside = plane.dot(from) >= 0.0;
        kept.extend(is_inside.then_some(from));
        if is_inside != (plane.dot(to) >= 0.0) {
            // Always from the inside, so that both triangles at an edge cut it at the same point.
            let (inside, outside) = if is_inside { (from, to) } else { (to, from) };
            kept.push(inside.lerp(outside, plane.dot(inside) / plane.dot(inside - outside)));
        }
    }
    kept
}
