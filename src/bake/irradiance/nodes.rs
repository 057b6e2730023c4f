//! From noisy measurements on the surfaces to smooth values at the nodes of a grid.

use glam::{UVec3, Vec3, Vec4, uvec3};

use super::paths::Gathered;

/// How many points' worth of its neighbours' mean a node is given, which fills those that have none of their own.
const BORROWED_POINTS: f32 = 0.5;

/// Two nodes are blended if they differ by less than about this many standard errors.
const NOISE_REACH: f32 = 2.5;
const DENOISING_PASSES: u32 = 3;

pub struct Point {
    pub position: Vec3,
    pub normal: Vec3,
    pub gathered: Gathered,
}

#[derive(Clone, Copy)]
pub struct NodeGrid {
    /// The first node's place in the world.
    pub corner: Vec3,
    /// The distance between two nodes.
    pub cell: f32,
    pub nodes: UVec3,
}

/// Weighted sums over the points near a node.
#[derive(Clone, Copy, Default)]
struct Sums {
    light: Vec4,
    brightness: f32,
    squares: f32,
    weight: f32,
}

impl Sums {
    fn plus(self, other: Self, share: f32) -> Self {
        Self {
            light: self.light + other.light * share,
            brightness: self.brightness + other.brightness * share,
            squares: self.squares + other.squares * share,
            weight: self.weight + other.weight * share,
        }
    }

    /// The mean light, drawn towards `otherwise` as if that had this weight.
    fn mean(self, otherwise: Vec4, its_weight: f32) -> Vec4 {
        (self.light + otherwise * its_weight) / (self.weight + its_weight)
    }

    /// 1 if the two may differ by noise alone, and near 0 across a real edge, such as the foot of a wall.
    fn likeness(self, other: Self) -> f32 {
        if self.weight.min(other.weight) < 1e-9 {
            return 0.0;
        }
        let [(mean, variance), (other_mean, other_variance)] = [self, other].map(|sums| {
            let mean = sums.brightness / sums.weight;
            (mean, (sums.squares / sums.weight - mean * mean).max(0.0) / sums.weight.max(1.0))
        });
        1.0 / (1.0
            + ((mean - other_mean).powi(2) / (NOISE_REACH.powi(2) * (variance + other_variance) + 1e-20)).powi(2))
    }
}

impl NodeGrid {
    /// The indices of the nodes round a place, with their trilinear weights.
    fn around(&self, position: Vec3) -> [(usize, f32); 8] {
        let place = ((position - self.corner) / self.cell).clamp(Vec3::ZERO, (self.nodes - 1).as_vec3());
        let first = place.as_uvec3().min(self.nodes - 2);
        std::array::from_fn(|corner| {
            let node = first + (uvec3(corner as u32, corner as u32 >> 1, corner as u32 >> 2) & 1);
            let weight = (1.0 - (place - node.as_vec3()).abs()).element_product();
            (((node.z * self.nodes.y + node.y) * self.nodes.x + node.x) as usize, weight)
        })
    }

    /// The nodes' light for one direction. A point counts by the square of its normal along that, as it will be read.
    pub(super) fn fit(&self, points: &[Point], side: Vec3) -> Vec<Vec4> {
        let mut sums = vec![Sums::default(); self.nodes.element_product() as usize];
        for point in points.iter().filter(|point| point.normal.dot(side) > 0.0) {
            let Gathered { light, brightness, weight } = point.gathered;
            let own = Sums { light, brightness, squares: brightness * brightness, weight: 1.0 };
            for (node, share) in self.around(point.position) {
                sums[node] = sums[node].plus(own, share * weight * point.normal.dot(side).powi(2));
            }
        }
        let sums = (0..DENOISING_PASSES).fold(sums, |sums, _| self.blurred(&sums, Sums::likeness));
        let wider = self.blurred(&self.blurred(&sums, |_, _| 1.0), |_, _| 1.0);
        sums.into_iter().zip(wider).map(|(own, wider)| own.mean(wider.mean(Vec4::W, 1e-6), BORROWED_POINTS)).collect()
    }

    /// A tent filter of three nodes along each axis, in which a neighbour counts by its `likeness` to the middle one.
    fn blurred(&self, sums: &[Sums], likeness: impl Fn(Sums, Sums) -> f32) -> Vec<Sums> {
        let [x, y, z] = self.nodes.to_array().map(|count| count as usize);
        let along = |sums: &[Sums], stride: usize, count: usize| -> Vec<Sums> {
            let blend = |(index, own): (usize, &Sums)| {
                let place = index / stride % count;
                let neighbours = [(place > 0).then(|| index - stride), (place + 1 < count).then_some(index + stride)];
                neighbours.into_iter().flatten().fold(*own, |sum, other| {
                    let share = likeness(*own, sums[other]) / 4.0;
                    sum.plus(sums[other], share).plus(*own, -share)
                })
            };
            sums.iter().enumerate().map(blend).collect()
        };
        along(&along(&along(sums, 1, x), x, y), x * y, z)
    }
}
