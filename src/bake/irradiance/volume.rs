//! The irradiance volume: a grid of ambient cubes, each with the light for surfaces that face its six directions.
//!
//! The light is measured at points of the surfaces, and each is spread over the eight nodes round it. Probes in the air
//! would need more rays, and those inside walls would leak their darkness.

use glam::{DVec4, UVec3, Vec2, Vec3, Vec4, dvec4, uvec2, uvec3};
use rayon::prelude::*;

use super::occluders::Occluders;
use super::paths::{Gathered, Lighting, PATHS_A_POINT, World};
use crate::asset::{Shape, TexelFormat, TextureData};
use crate::bake::texture::encode;

/// The six directions, in the order in which their grids lie side by side along the texture's x.
const SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

/// Foliage can have any area. The work is limited to that for this many sides of the grid's cube.
const MOST_AREA: f64 = 8.0;
const MOST_POINTS: usize = 2_000_000;

/// Roberts's R4 sequence: the powers of 1/φ, where φ⁵ = φ + 1. Its points are evenly spread in four dimensions.
const R4_STEPS: DVec4 =
    dvec4(0.856_674_883_854_503, 0.733_891_856_627_126, 0.628_706_721_037_809, 0.538_597_257_223_61);

/// How many points' worth of its neighbours' mean a node is given, which fills those that have none of their own.
const BORROWED_POINTS: f32 = 0.5;

#[derive(Clone)]
pub struct IrradianceVolume<T> {
    /// Each channel holds a square root, which gives eight bits the precision that dark places need. The colour is the
    /// bounced light over `brightest`, and alpha is the share of the sky's light that arrives.
    pub texture: T,
    pub grid: NodeGrid,
    pub brightest: f32,
}

#[derive(Clone, Copy)]
pub struct NodeGrid {
    /// The first node's place in the world.
    pub corner: Vec3,
    /// The distance between two nodes.
    pub cell: f32,
    pub nodes: UVec3,
}

impl IrradianceVolume<TextureData> {
    /// One in which nothing shadows the sky.
    pub fn open() -> Self {
        let grid = NodeGrid { corner: Vec3::ZERO, cell: 1.0, nodes: UVec3::splat(2) };
        Self::encoded(grid, SIDES.map(|_| vec![Vec4::W; 8]))
    }

    fn encoded(grid: NodeGrid, sides: [Vec<Vec4>; 6]) -> Self {
        let brightest = sides.iter().flatten().fold(1e-9, |most: f32, light| most.max(light.truncate().max_element()));
        let (nodes, format) = (grid.nodes, TexelFormat::Rgba8);
        let texels = encode(uvec2(6 * nodes.x, nodes.y * nodes.z), format, |at| {
            let light = sides[(at.x / nodes.x) as usize][(at.y * nodes.x + at.x % nodes.x) as usize];
            (light / Vec3::splat(brightest).extend(1.0)).max(Vec4::ZERO).map(f32::sqrt)
        });
        let texture =
            TextureData { shape: Shape::Volume, size: nodes.with_x(6 * nodes.x), format, levels: vec![texels] };
        Self { texture, grid, brightest }
    }
}

struct Point {
    position: Vec3,
    normal: Vec3,
    gathered: Gathered,
}

/// `resolution` is the number of cells along the longest side, and `samples` the paths for a cell's area of surface.
/// The result is the same on every run.
pub fn irradiance_volume(
    occluders: &Occluders,
    lighting: &Lighting,
    resolution: u32,
    samples: u32,
) -> IrradianceVolume<TextureData> {
    let size = occluders.bounds.max - occluders.bounds.min;
    let cell = size.max_element() / resolution as f32;
    if !(cell.is_normal() && cell > 0.0) {
        return IrradianceVolume::open();
    }
    let nodes = ((size / cell - 1e-3).ceil().as_uvec3() + 1).max(UVec3::splat(2));
    let grid = NodeGrid { corner: occluders.bounds.min, cell, nodes };
    let world = World { occluders, lighting, crack: cell / 2.0 };
    let points = measure(&world, cell, resolution, samples);
    let sides: Vec<Vec<Vec4>> = SIDES.par_iter().map(|side| grid.fit(&points, *side)).collect();
    sides.try_into().map_or_else(|_| IrradianceVolume::open(), |sides| IrradianceVolume::encoded(grid, sides))
}

/// The light at points that are spread evenly over all the surfaces, on each side that shows.
fn measure(world: &World, cell: f32, resolution: u32, samples: u32) -> Vec<Point> {
    let occluders = world.occluders;
    let mut area = 0.0;
    let ends: Vec<f64> = (0..occluders.tracer.triangles.len())
        .map(|triangle| {
            area += (occluders.area_vector(triangle).as_dvec3() / f64::from(cell).powi(2)).length() / 2.0;
            area
        })
        .collect();
    let cells = area.min(MOST_AREA * f64::from(resolution.pow(2)));
    let count = ((cells * f64::from(samples) / f64::from(PATHS_A_POINT)).ceil() as usize).min(MOST_POINTS);
    let sides_of = |index: usize| {
        let triangle =
            ends.partition_point(|end| *end < (index as f64 + 0.5) / count as f64 * area).min(ends.len() - 1);
        let [u, v, turn, rise] = (R4_STEPS * index as f64 + 0.5).fract().as_vec4().to_array();
        let weights = if u + v > 1.0 { Vec3::new(u + v - 1.0, 1.0 - u, 1.0 - v) } else { Vec3::new(1.0 - u - v, u, v) };
        [true, false].into_iter().take(1 + usize::from(world.finish_of(triangle).shows_back)).map(move |is_front| {
            let spot = world.spot(triangle, weights, is_front);
            Point {
                position: spot.position,
                normal: spot.normal,
                gathered: world.gather(spot, Vec2::new(turn, rise), index as i32),
            }
        })
    };
    (0..count).into_par_iter().flat_map_iter(sides_of).collect()
}

/// A weighted sum of light, and the sum of the weights.
type Sum = (Vec4, f32);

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
    fn fit(&self, points: &[Point], side: Vec3) -> Vec<Vec4> {
        let mut sums: Vec<Sum> = vec![(Vec4::ZERO, 0.0); self.nodes.element_product() as usize];
        for point in points.iter().filter(|point| point.normal.dot(side) > 0.0) {
            let weight = point.gathered.weight * point.normal.dot(side).powi(2);
            for (node, share) in self.around(point.position) {
                sums[node].0 += point.gathered.light * (weight * share);
                sums[node].1 += weight * share;
            }
        }
        let wider = self.blurred(self.blurred(sums.clone()));
        let mean = |(light, weight): Sum, otherwise: Vec4, its_weight: f32| {
            (light + otherwise * its_weight) / (weight + its_weight)
        };
        sums.into_iter().zip(wider).map(|(own, wider)| mean(own, mean(wider, Vec4::W, 1e-6), BORROWED_POINTS)).collect()
    }

    /// A tent filter of three nodes along each axis.
    fn blurred(&self, mut sums: Vec<Sum>) -> Vec<Sum> {
        let [x, y, z] = self.nodes.to_array().map(|count| count as usize);
        for (stride, count) in [(1, x), (x, y), (x * y, z)] {
            let blend = |index: usize| {
                let place = index / stride % count;
                let before = sums[if place > 0 { index - stride } else { index }];
                let after = sums[if place + 1 < count { index + stride } else { index }];
                ((before.0 + 2.0 * sums[index].0 + after.0) / 4.0, (before.1 + 2.0 * sums[index].1 + after.1) / 4.0)
            };
            sums = (0..sums.len()).map(blend).collect();
        }
        sums
    }
}
