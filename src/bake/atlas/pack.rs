//! Skyline packing of charts into the unit square: each is dropped onto those already placed, as in Tetris.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Affine2, Mat2, Vec2};
use rayon::prelude::*;

use super::flatten::Flat;

const COLUMNS: usize = 512;

/// A chart's outline at one rotation, moved to the origin.
struct Pose {
    transform: Affine2,
    edges: Vec<[Vec2; 2]>,
    size: Vec2,
}

fn poses(chart: &Flat) -> Vec<Pose> {
    let outline: Vec<[Vec2; 2]> =
        chart.outline().into_iter().map(|edge| edge.map(|index| chart.points[index as usize])).collect();
    let pose = |angle: f32| {
        let turn = Mat2::from_angle(angle);
        let (min, max) = outline
            .iter()
            .flatten()
            .fold((Vec2::MAX, Vec2::MIN), |(min, max), point| (min.min(turn * point), max.max(turn * point)));
        let transform = Affine2::from_mat2_translation(turn, -min);
        Pose {
            transform,
            edges: outline.iter().map(|edge| edge.map(|point| transform.transform_point2(point))).collect(),
            size: max - min,
        }
    };
    // The smallest bounding box is aligned with an edge of the convex hull. Try the longest edge, and every 3°.
    let longest =
        outline.iter().map(|[from, to]| to - from).max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(Vec2::X);
    let angles = std::iter::once(-longest.to_angle()).chain((0..30).map(|step| step as f32 * TAU / 120.0));
    let upright = angles.min_by_key(|angle| pose(*angle).size.element_product().to_bits()).unwrap_or(0.0);
    (0..4).map(|quarter| pose(upright + quarter as f32 * FRAC_PI_2)).collect()
}

/// The lowest and highest point of a pose in each column, with `margin` added all round.
fn profile(pose: &Pose, scale: f32, margin: f32) -> Vec<Vec2> {
    let column = |x: f32| (x * COLUMNS as f32) as usize;
    let mut spans = vec![Vec2::new(f32::MAX, f32::MIN); column(pose.size.x * scale + 2.0 * margin) + 1];
    let last = spans.len() - 1;
    for [from, to] in pose.edges.iter().map(|edge| edge.map(|point| point * scale + margin)) {
        let (left, right) = if from.x <= to.x { (from, to) } else { (to, from) };
        let height_at =
            |x: f32| left.y + (right.y - left.y) * ((x - left.x) / (right.x - left.x).max(1e-12)).clamp(0.0, 1.0);
        for (index, span) in
            spans.iter_mut().enumerate().take(column(right.x + margin).min(last) + 1).skip(column(left.x - margin))
        {
            let ends = Vec2::new(
                height_at(index as f32 / COLUMNS as f32 - margin),
                height_at((index + 1) as f32 / COLUMNS as f32 + margin + 1e-6),
            );
            *span = Vec2::new(span.x.min(ends.min_element() - margin), span.y.max(ends.max_element() + margin));
        }
    }
    spans
}

/// Where each chart goes at this scale, or None if they do not fit.
fn place_all(charts: &[(usize, Vec<Pose>)], scale: f32, margin: f32) -> Option<Vec<Affine2>> {
    let mut skyline = vec![0.0_f32; COLUMNS];
    let mut places = vec![Affine2::IDENTITY; charts.len()];
    for (index, poses) in charts {
        let profiles: Vec<Vec<Vec2>> = poses.iter().map(|pose| profile(pose, scale, margin)).collect();
        let landings = profiles.iter().zip(poses).flat_map(|(spans, pose)| {
            skyline.windows(spans.len()).enumerate().filter_map(move |(left, under)| {
                let gaps = under.iter().zip(spans).map(|(ground, span)| ground - span.x.min(1.0));
                let (lift, total) = gaps.fold((0.0_f32, 0.0), |(lift, total), gap| (lift.max(gap), total + gap));
                let top = lift + pose.size.y * scale + 2.0 * margin;
                let wasted = lift - total / spans.len() as f32;
                (top <= 1.0).then_some((top + 2.0 * wasted, left, lift, spans, pose))
            })
        });
        let (_, left, lift, spans, pose) = landings.min_by(|a, b| a.0.total_cmp(&b.0))?;
        skyline[left..].iter_mut().zip(spans).for_each(|(ground, span)| *ground = ground.max(lift + span.y));
        let corner = Vec2::new(left as f32 / COLUMNS as f32, lift) + margin;
        places[*index] = Affine2::from_scale_angle_translation(Vec2::splat(scale), 0.0, corner) * pose.transform;
    }
    Some(places)
}

/// Each chart's transform into the unit square, all at one scale and `gutter` apart. The gutter shrinks if there
/// are so many charts that it would take most of the room. None if even then they do not fit.
pub fn pack(charts: &[Flat], gutter: f32) -> Option<Vec<Affine2>> {
    let margin = gutter.min(0.15 / (charts.len() as f32).sqrt()) / 2.0;
    let mut posed: Vec<(usize, Vec<Pose>)> = charts.par_iter().map(poses).enumerate().collect();
    posed.sort_by(|a, b| b.1[0].size.length().total_cmp(&a.1[0].size.length()));
    let boxes: f32 = posed.iter().map(|(_, poses)| poses[0].size.element_product()).sum();
    let longest = posed.iter().map(|(_, poses)| poses[0].size.max_element()).fold(0.0, f32::max);

    let mut fits = 0.0_f32;
    let mut too_large = (1.5 / boxes.sqrt()).min(1.0 / longest);
    let mut best = None;
    for _ in 0..9 {
        let scale = fits.midpoint(too_large);
        match place_all(&posed, scale, margin) {
            Some(places) => (fits, best) = (scale, Some(places)),
            None => too_large = scale,
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A triangle of any size, shape and place, wound counter-clockwise.
    fn chart() -> impl Strategy<Value = Flat> {
        (0.05..4_f32, -1.0..2_f32, 0.05..2_f32, 0.0..TAU, -9.0..9_f32).prop_map(
            |(base, across, height, angle, shift)| {
                let corners = [Vec2::ZERO, Vec2::X, Vec2::new(across, height)];
                let points = corners.map(|corner| Vec2::from_angle(angle).rotate(corner * base) + shift).into();
                Flat { members: vec![0], triangles: vec![[0, 1, 2]], points }
            },
        )
    }

    /// The distance from `own` to the nearest corner of `other`, or 0 if the triangles overlap.
    fn gap(own: [Vec2; 3], other: [Vec2; 3]) -> f32 {
        let edges = |[a, b, c]: [Vec2; 3]| [[a, b], [b, c], [c, a]];
        let separates = |own, other: [Vec2; 3]| {
            edges(own).iter().any(|[a, b]| other.iter().all(|point| (b - a).perp_dot(point - a) < 0.0))
        };
        let to_edge = |point: Vec2, [a, b]: [Vec2; 2]| {
            point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
        };
        let nearest =
            other.iter().flat_map(|point| edges(own).map(|edge| to_edge(*point, edge))).fold(f32::MAX, f32::min);
        if separates(own, other) || separates(other, own) { nearest } else { 0.0 }
    }

    proptest! {
        #![proptest_config(crate::tests::seeded(48))]

        #[test]
        fn charts_lie_in_the_square_at_one_scale_unmirrored_and_a_gutter_apart(
            charts in prop::collection::vec(chart(), 1..12),
            gutter in 0.004..0.04_f32,
        ) {
            let places = pack(&charts, gutter).unwrap();
            let placed = |index: usize| [0, 1, 2].map(|corner| places[index].transform_point2(charts[index].points[corner]));
            let scale = places[0].matrix2.x_axis.length();
            for (index, place) in places.iter().enumerate() {
                let [x_axis, y_axis] = [0, 1].map(|axis| place.matrix2.col(axis) / scale);
                prop_assert!(x_axis.is_normalized() && x_axis.perp().abs_diff_eq(y_axis, 1e-4));
                prop_assert!(placed(index).iter().all(|point| point.min_element() >= 0.0 && point.max_element() <= 1.0));
                for other in (0..places.len()).filter(|other| *other != index) {
                    let gap = gap(placed(index), placed(other));
                    prop_assert!(gap > 0.999 * gutter, "{index} and {other} are {gap} apart");
                }
            }
        }
    }
}
