//! Measures of UV distortion. Each is 1 for no distortion, and greater otherwise.
//!
//! With σ₁ and σ₂ the singular values of a triangle's Jacobian from the surface to the texture:
//! angle = (σ₁/σ₂ + σ₂/σ₁) / 2, area = (σ₁σ₂ + 1/σ₁σ₂) / 2, and stretch² = (1/σ₁² + 1/σ₂²) / 2, which is
//! Sander's L² stretch: how far apart samples lie on the surface.

use std::fmt;

use glam::{Mat2, Vec3, vec2};

use crate::asset::Mesh;
use crate::scene::Preserve;

/// The weight of the angle energy that keeps an area-preserving chart from shearing into slivers.
const SHAPE_IN_AREA: f32 = 0.02;

/// A triangle's two edges from its first corner, laid flat with no distortion.
pub fn true_shape([a, b, c]: [Vec3; 3]) -> Mat2 {
    let along = (b - a).normalize_or_zero();
    let other = c - a;
    Mat2::from_cols(vec2(a.distance(b), 0.0), vec2(other.dot(along), other.cross(along).length()))
}

/// The distortion energy of a triangle with this Jacobian, and its gradient. Every energy grows without bound as the
/// triangle collapses, so no triangle can flip.
pub fn energy(preserve: Preserve, jacobian: Mat2) -> (f32, Mat2) {
    let squares = jacobian.x_axis.length_squared() + jacobian.y_axis.length_squared();
    let area = jacobian.determinant();
    if area <= 0.0 {
        return (f32::INFINITY, Mat2::ZERO);
    }
    // Each vector holds an energy and its derivatives with respect to `squares` and `area`.
    let angle = Vec3::new(squares, 1.0, -squares / area) / (2.0 * area);
    let size = Vec3::new(area + 1.0 / area, 0.0, 1.0 - 1.0 / (area * area)) / 2.0;
    let [value, by_squares, by_area] = match preserve {
        Preserve::Angle => angle,
        Preserve::Area => size + SHAPE_IN_AREA * angle,
        // Stretch alone could be lowered just by enlarging the chart, so add a penalty on area.
        Preserve::Stretch => {
            Vec3::new(squares, 1.0, -2.0 * squares / area) / (2.0 * area * area) + Vec3::new(area, 0.0, 1.0)
        }
    }
    .to_array();
    let cofactors = Mat2::from_cols(-jacobian.y_axis.perp(), jacobian.x_axis.perp());
    (value, jacobian * (2.0 * by_squares) + cofactors * by_area)
}

/// Means over the surface, with the texture scaled to have the surface's area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distortion {
    pub angle: f32,
    pub area: f32,
    pub stretch: f32,
    /// The area that the triangles take in the texture, and on the surface.
    pub covered: f32,
    pub surface: f32,
}

impl Distortion {
    pub fn of<'a>(meshes: impl IntoIterator<Item = &'a Mesh>) -> Self {
        // Sums of surface area times 1, σ₁σ₂, 1/σ₁σ₂, the angle measure, and stretch².
        let mut sums = [0.0_f64; 5];
        for (mesh, triangle) in
            meshes.into_iter().flat_map(|mesh| mesh.triangles.iter().map(move |triangle| (mesh, *triangle)))
        {
            let shape = true_shape(mesh.positions(triangle));
            let [a, b, c] = mesh.corners(triangle).map(|vertex| vertex.st);
            let jacobian = Mat2::from_cols(b - a, c - a) * shape.inverse();
            let squares = jacobian.x_axis.length_squared() + jacobian.y_axis.length_squared();
            let area = jacobian.determinant().abs();
            let terms = [1.0, area, 1.0 / area, squares / (2.0 * area), squares / (2.0 * area * area)];
            if terms.iter().all(|term| term.is_finite()) {
                sums.iter_mut()
                    .zip(terms)
                    .for_each(|(sum, term)| *sum += f64::from(term) * f64::from(shape.determinant()) / 2.0);
            }
        }
        let [_, scale, inverse, angle, stretch] = sums.map(|sum| (sum / sums[0]) as f32);
        Self {
            angle,
            area: (1.0 + inverse * scale) / 2.0,
            stretch: (stretch * scale).sqrt(),
            covered: sums[1] as f32,
            surface: sums[0] as f32,
        }
    }
}

impl fmt::Display for Distortion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "angle {:.4}, area {:.4}, stretch {:.4}", self.angle, self.area, self.stretch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asset::Vertex;

    #[test]
    fn a_triangle_stretched_4_to_1_has_the_measures_of_the_formulas() {
        let corner = |x: f32, y: f32| Vertex::new(Vec3::new(x, 0.0, y), Vec3::Y, vec2(x * 4.0, y) / 10.0);
        let mesh =
            Mesh { vertices: vec![corner(0.0, 0.0), corner(1.0, 0.3), corner(0.2, 1.0)], triangles: vec![[0, 1, 2]] };
        let measured = Distortion::of([&mesh]);
        // Scaled to the same area, σ₁ = 2 and σ₂ = ½.
        assert!(
            Vec3::new(measured.angle, measured.area, measured.stretch)
                .abs_diff_eq(Vec3::new(2.125, 1.0, 2.125_f32.sqrt()), 1e-4)
        );
    }
}
