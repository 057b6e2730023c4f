//! Laying one chart flat with the least distortion.
//!
//! It starts from a planar projection with no flipped triangles, and minimises the distortion energy by L-BFGS, with
//! the mesh's Laplacian as the initial Hessian. A flipped triangle has infinite energy, so no step makes one.

use std::collections::{BTreeMap, VecDeque};

use glam::{Mat2, Vec2, Vec3, vec2};
use indexmap::IndexSet;
use rsparse::data::Sprs;

use super::distortion::{energy, true_shape};
use crate::bake::mesh::edges;
use crate::scene::Preserve;

const MOST_STEPS: usize = 150;
const STEPS_REMEMBERED: usize = 6;

/// A chart in the plane, at the size that it has on the surface.
#[cfg_attr(test, derive(Debug))]
pub struct Flat {
    /// The indices of the chart's triangles in the mesh, and those triangles as indices into `points`.
    pub members: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
    pub points: Vec<Vec2>,
}

struct Element {
    corners: [usize; 3],
    /// The inverse of the undistorted triangle's edge matrix: the UV edges times this give the Jacobian.
    to_edges: Mat2,
    /// The triangle's share of the chart's area.
    weight: f32,
}

/// None if the chart would fold or overlap itself. `corners_of` gives a triangle's welded points and positions.
pub fn flatten(
    members: &[u32],
    corners_of: impl Fn(u32) -> ([u32; 3], [Vec3; 3]),
    normal: Vec3,
    preserve: Preserve,
) -> Option<Flat> {
    let normal = normal.try_normalize()?;
    let across = normal.any_orthonormal_vector();
    let origin = corners_of(members[0]).1[0];
    let shapes: Vec<Mat2> = members.iter().map(|member| true_shape(corners_of(*member).1)).collect();
    let size = (shapes.iter().map(Mat2::determinant).sum::<f32>() / 2.0).sqrt();

    let mut known = IndexSet::new();
    let mut points = Vec::new();
    let mut triangles = Vec::new();
    for (welded, positions) in members.iter().map(|member| corners_of(*member)) {
        triangles.push(std::array::from_fn(|corner| {
            let (index, is_new) = known.insert_full(welded[corner]);
            let offset = (positions[corner] - origin) / size;
            points.extend(is_new.then(|| vec2(offset.dot(across), offset.dot(normal.cross(across)))));
            index as u32
        }));
    }
    let element = |(triangle, shape): (&[u32; 3], &Mat2)| {
        let shape = *shape / size;
        Element {
            corners: triangle.map(|index| index as usize),
            to_edges: shape.inverse(),
            weight: shape.determinant() / 2.0,
        }
    };
    let elements: Vec<Element> = triangles.iter().zip(&shapes).map(element).collect();
    let points = descend(&elements, points, preserve)?;

    // The angle energy is scale-invariant, so rescale the chart to its surface area. Stretch sets its own scale.
    let area: f32 = elements.iter().map(|element| element.edges(&points).determinant() / 2.0).sum();
    let scale = if preserve == Preserve::Stretch { size } else { size / area.sqrt() };
    let flat =
        Flat { members: members.into(), triangles, points: points.into_iter().map(|point| point * scale).collect() };
    (!flat.crosses_itself()).then_some(flat)
}

impl Element {
    fn edges(&self, points: &[Vec2]) -> Mat2 {
        let [a, b, c] = self.corners.map(|corner| points[corner]);
        Mat2::from_cols(b - a, c - a)
    }
}

fn total_energy(elements: &[Element], points: &[Vec2], preserve: Preserve) -> (f64, Vec<Vec2>) {
    let mut total = 0.0;
    let mut gradient = vec![Vec2::ZERO; points.len()];
    for element in elements {
        let (value, by_jacobian) = energy(preserve, element.edges(points) * element.to_edges);
        let by_edges = by_jacobian * element.to_edges.transpose() * element.weight;
        total += f64::from(value) * f64::from(element.weight);
        for (corner, change) in
            element.corners.into_iter().zip([-by_edges.x_axis - by_edges.y_axis, by_edges.x_axis, by_edges.y_axis])
        {
            gradient[corner] += change;
        }
    }
    (total, gradient)
}

/// The Cholesky factor of the cotangent Laplacian. A small term on the diagonal makes it positive definite.
fn laplacian_factor(elements: &[Element], count: usize) -> Option<Sprs<f64>> {
    let mut columns: Vec<BTreeMap<usize, f64>> =
        (0..count).map(|column| BTreeMap::from([(column, 1e-2 / count as f64)])).collect();
    for element in elements {
        let rows = element.to_edges.transpose();
        let gradients = [-rows.x_axis - rows.y_axis, rows.x_axis, rows.y_axis];
        // Built from each edge's weight, so that rounding cannot make it indefinite.
        for (first, second) in [(0, 1), (1, 2), (2, 0)] {
            let weight = f64::from((-gradients[first].dot(gradients[second]) * element.weight).clamp(1e-3, 1e6));
            let [a, b] = [first, second].map(|corner| element.corners[corner]);
            for (row, column, value) in [(a, a, weight), (b, b, weight), (a.min(b), a.max(b), -weight)] {
                *columns[column].entry(row).or_default() += value;
            }
        }
    }
    let starts = columns.iter().scan(0, |total, column| Some(std::mem::replace(total, *total + column.len() as isize)));
    let (i, x): (Vec<usize>, Vec<f64>) = columns.iter().flatten().unzip();
    let matrix = Sprs { nzmax: i.len(), m: count, n: count, p: starts.chain([i.len() as isize]).collect(), i, x };
    // The points are numbered breadth-first, which keeps the matrix banded with no reordering.
    rsparse::chol(&matrix, &mut rsparse::schol(&matrix, -1)).ok().map(|factors| factors.l)
}

fn solve(factor: &Sprs<f64>, vector: &[Vec2]) -> Vec<Vec2> {
    let [xs, ys] = [0, 1].map(|axis| {
        let mut values: Vec<f64> = vector.iter().map(|value| value[axis].into()).collect();
        rsparse::lsolve(factor, &mut values);
        rsparse::ltsolve(factor, &mut values);
        values
    });
    xs.into_iter().zip(ys).map(|(x, y)| vec2(x as f32, y as f32)).collect()
}

fn dot(a: &[Vec2], b: &[Vec2]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum()
}

fn plus(a: &[Vec2], scale: f32, b: &[Vec2]) -> Vec<Vec2> {
    a.iter().zip(b).map(|(a, b)| a + scale * b).collect()
}

fn descend(elements: &[Element], mut points: Vec<Vec2>, preserve: Preserve) -> Option<Vec<Vec2>> {
    let (mut value, mut gradient) =
        Some(total_energy(elements, &points, preserve)).filter(|start| start.0.is_finite())?;
    let Some(factor) = laplacian_factor(elements, points.len()) else { return Some(points) };
    // The L-BFGS history: each recent step, and its change in the gradient.
    let mut history: VecDeque<(Vec<Vec2>, Vec<Vec2>)> = VecDeque::new();
    for _ in 0..MOST_STEPS {
        let mut uphill = gradient.clone();
        let mut shares = Vec::new();
        for (step, change) in history.iter().rev() {
            uphill = plus(&uphill, -*shares.push_mut(dot(step, &uphill) / dot(step, change)), change);
        }
        uphill = solve(&factor, &uphill);
        for ((step, change), share) in history.iter().zip(shares.into_iter().rev()) {
            uphill = plus(&uphill, share - dot(change, &uphill) / dot(step, change), step);
        }
        let tries = (0..20).map(|halvings| plus(&points, -0.5_f32.powi(halvings), &uphill));
        let lower =
            tries.map(|moved| (total_energy(elements, &moved, preserve), moved)).find(|((new, _), _)| *new < value);
        let Some(((new_value, new_gradient), moved)) = lower else { break };
        let step = plus(&moved, -1.0, &points);
        let change = plus(&new_gradient, -1.0, &gradient);
        let gain = value - new_value;
        points = moved;
        value = new_value;
        gradient = new_gradient;
        if gain < 1e-7 {
            break;
        }
        history.extend((dot(&step, &change) > 0.0).then_some((step, change)));
        history.drain(..history.len().saturating_sub(STEPS_REMEMBERED));
    }
    Some(points)
}

impl Flat {
    /// The edges that only one triangle has.
    pub fn outline(&self) -> Vec<[u32; 2]> {
        let all: IndexSet<[u32; 2]> = self.triangles.iter().flat_map(|triangle| edges(*triangle)).collect();
        all.iter().copied().filter(|[from, to]| !all.contains(&[*to, *from])).collect()
    }

    /// With no triangle flipped, a chart can only overlap itself if its boundary self-intersects.
    fn crosses_itself(&self) -> bool {
        let outline = self.outline();
        let straddles = |line: [u32; 2], other: [u32; 2]| {
            let [from, to] = line.map(|index| self.points[index as usize]);
            let [first, second] = other.map(|index| (to - from).perp_dot(self.points[index as usize] - from));
            first.min(second) < 0.0 && first.max(second) > 0.0
        };
        let crosses =
            |a: [u32; 2], b: [u32; 2]| !a.iter().any(|end| b.contains(end)) && straddles(a, b) && straddles(b, a);
        outline.iter().enumerate().any(|(index, edge)| outline[..index].iter().any(|other| crosses(*edge, *other)))
    }
}
