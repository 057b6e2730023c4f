//! Rasterising a mesh in UV space, to find the surface point of each texel of its atlas.

use std::collections::VecDeque;

use glam::{IVec2, Mat2, UVec2, Vec2, Vec3, ivec2, uvec2, vec2};

use crate::asset::Grid;
use crate::background::Progress;
use crate::bake::texture::Texel;

/// Rotated-grid supersampling, since a surface may have detail that is smaller than a texel.
const SAMPLES: [Vec2; 4] = [vec2(0.375, 0.125), vec2(0.875, 0.375), vec2(0.625, 0.875), vec2(0.125, 0.625)];

/// Keeps a point off its triangle's edge, since a ray along the very edge hits either side by chance.
const LEAST_WEIGHT: f32 = 3e-4;

/// The corner of the unit square that a triangle's middle lies in.
pub fn tile_of([a, b, c]: &[Vec2; 3]) -> Vec2 {
    ((a + b + c) / 3.0).floor()
}

pub struct Texels {
    /// Each triangle's corners, in texels.
    corners: Vec<[Vec2; 3]>,
    /// The nearest triangle, for each texel whose centre is in a triangle or within a texel of one.
    pub owners: Grid<Option<u32>>,
    /// The share of the covered texels that lie in more than one triangle.
    pub overlap: f32,
}

impl Texels {
    /// `corners` are the triangles' UVs. A triangle in another tile counts as lying in the unit square. Where several
    /// share a texel, it goes to one that is neither in another tile nor mirrored.
    pub fn new(corners: &[Vec2], side: u32) -> Self {
        let triangles: &[[Vec2; 3]] = corners.as_chunks().0;
        let corners = triangles.iter().map(|triangle| triangle.map(|st| (st - tile_of(triangle)) * side as f32));
        let mut texels =
            Self { corners: corners.collect(), owners: Grid::from_fn(UVec2::splat(side), |_| None), overlap: 0.0 };
        let area = |triangle: usize| {
            let [a, b, c] = texels.corners[triangle];
            (b - a).perp_dot(c - a)
        };
        let mut order: Vec<usize> = (0..triangles.len()).filter(|triangle| area(*triangle).is_normal()).collect();
        order.sort_by_key(|triangle| (tile_of(&triangles[*triangle]) != Vec2::ZERO, area(*triangle) < 0.0));

        // Bilinear filtering reads texels up to this far outside a chart, so they get the chart's nearest point.
        let mut distances = vec![1.0_f32; texels.owners.values.len()];
        let mut layers = vec![0_u8; distances.len()];
        for triangle in order {
            let [a, b, c] = texels.corners[triangle];
            let min = (a.min(b).min(c) - 1.0).as_uvec2();
            let max = (a.max(b).max(c) + 1.0).as_uvec2().min(UVec2::splat(side - 1));
            for texel in (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| uvec2(x, y))) {
                let center = texel.as_vec2() + 0.5;
                let index = (texel.y * side + texel.x) as usize;
                let weights = texels.nearest(triangle as u32, center);
                let is_inside = weights.min_element() > 1e-4;
                let distance =
                    if is_inside { 0.0 } else { center.distance(a * weights.x + b * weights.y + c * weights.z) };
                layers[index] = layers[index].saturating_add(is_inside.into());
                if distance < distances[index] {
                    distances[index] = distance;
                    texels.owners.values[index] = Some(triangle as u32);
                }
            }
        }
        let with_over = |least: u8| layers.iter().filter(|count| **count > least).count();
        texels.overlap = with_over(1) as f32 / with_over(0).max(1) as f32;
        texels
    }

    /// A map whose texels have the mean of `value` over their surface points, which it gets as a triangle's index and
    /// barycentric coordinates. Texels outside the charts have none.
    pub fn paint<T: Texel>(&self, progress: &Progress, value: impl Fn(usize, Vec3) -> T + Sync) -> Grid<Option<T>> {
        Grid::from_fn(self.owners.size, |texel| {
            progress.advance(1);
            let triangle = self.owners.at(texel).filter(|_| !progress.is_cancelled())?;
            let each = SAMPLES.map(|offset| value(triangle as usize, self.weights(triangle, texel.as_vec2() + offset)));
            Some(each.into_iter().fold(T::default(), |sum, value| sum + value * 0.25))
        })
    }

    /// The barycentric coordinates of the point just inside the triangle that is nearest to `place`, which is in texels.
    pub fn weights(&self, triangle: u32, place: Vec2) -> Vec3 {
        let weights = self.nearest(triangle, place).max(Vec3::splat(LEAST_WEIGHT));
        weights / weights.element_sum()
    }

    fn nearest(&self, triangle: u32, place: Vec2) -> Vec3 {
        let corners @ [a, b, c] = self.corners[triangle as usize];
        let inside = Mat2::from_cols(b - a, c - a).inverse() * (place - a);
        let weights = Vec3::new(1.0 - inside.x - inside.y, inside.x, inside.y);
        if weights.cmpge(Vec3::ZERO).all() {
            return weights;
        }
        let on_edge = |first: usize| {
            let from = corners[first];
            let to = corners[(first + 1) % 3];
            let along = ((place - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
            (place.distance(from.lerp(to, along)), Vec3::AXES[first].lerp(Vec3::AXES[(first + 1) % 3], along))
        };
        (0..3).map(on_edge).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec3::X, |(_, weights)| weights)
    }

    /// The texel that a point of a triangle lies in.
    pub fn texel_at(&self, triangle: usize, weights: Vec3) -> UVec2 {
        let [a, b, c] = self.corners[triangle];
        (a * weights.x + b * weights.y + c * weights.z).as_uvec2().min(self.owners.size - 1)
    }
}

/// Edge padding: fills every empty texel from the nearest full one, so that no background bleeds into a chart.
pub fn dilate<T: Copy + Send + Sync>(sparse: &Grid<Option<T>>, fallback: T) -> Grid<T> {
    let mut filled = sparse.clone();
    let size = sparse.size.as_ivec2();
    let mut open: VecDeque<i32> =
        (0..size.element_product()).filter(|index| filled.values[*index as usize].is_some()).collect();
    while let Some(index) = open.pop_front() {
        for next in
            [IVec2::X, IVec2::NEG_X, IVec2::Y, IVec2::NEG_Y].map(|step| ivec2(index % size.x, index / size.x) + step)
        {
            let next_index = next.y * size.x + next.x;
            if next.cmpge(IVec2::ZERO).all() && next.cmplt(size).all() && filled.values[next_index as usize].is_none() {
                filled.values[next_index as usize] = filled.values[index as usize];
                open.push_back(next_index);
            }
        }
    }
    filled.map(|value| value.unwrap_or(fallback))
}
