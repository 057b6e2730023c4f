//! The irradiance volume: a grid of ambient cubes, each with the light for surfaces that face its six directions.
//!
//! The light is measured at points of the surfaces, and each is spread over the eight nodes round it. Probes in the air
//! would need more rays, and those inside walls would leak their darkness.

use glam::{DVec4, UVec3, Vec2, Vec3, Vec4, dvec4, uvec2};
use rayon::prelude::*;

use super::nodes::{NodeGrid, Point};
use super::occluders::Occluders;
use super::paths::{Lighting, PATHS_A_POINT, World};
use crate::asset::{Shape, TexelFormat, TextureData};
use crate::bake::texture::encode;

/// The six directions, in the order in which their grids are stacked along the texture's y.
const SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

/// Foliage can have any area. The work is limited to that for this many sides of the grid's cube.
const MOST_AREA: f64 = 8.0;
const MOST_POINTS: usize = 2_000_000;

/// The back of a triangle is seldom meant to be seen, so it gives way to any front that shares its nodes.
const BACK_WEIGHT: f32 = 0.1;

/// Roberts's R4 sequence: the powers of 1/φ, where φ⁵ = φ + 1. Its points are evenly spread in four dimensions.
const R4_STEPS: DVec4 =
    dvec4(0.856_674_883_854_503, 0.733_891_856_627_126, 0.628_706_721_037_809, 0.538_597_257_223_61);

#[derive(Clone)]
pub struct IrradianceVolume<T> {
    /// Each channel holds a square root, which gives eight bits the precision that dark places need. The colour is the
    /// bounced light over `brightest`, and alpha is the share of the sky's light that arrives.
    pub texture: T,
    pub grid: NodeGrid,
    pub brightest: f32,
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
        let texels = encode(uvec2(nodes.x, 6 * nodes.y * nodes.z), format, |at| {
            let (y, side, z) = (at.y % nodes.y, at.y / nodes.y % 6, at.y / (6 * nodes.y));
            let light = sides[side as usize][((z * nodes.y + y) * nodes.x + at.x) as usize];
            (light / Vec3::splat(brightest).extend(1.0)).max(Vec4::ZERO).map(f32::sqrt)
        });
        let texture =
            TextureData { shape: Shape::Volume, size: nodes.with_y(6 * nodes.y), format, levels: vec![texels] };
        Self { texture, grid, brightest }
    }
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
            let mut gathered = world.gather(spot, Vec2::new(turn, rise), index as i32);
            gathered.weight *= if is_front { 1.0 } else { BACK_WEIGHT };
            Point { position: spot.position, normal: spot.normal, gathered }
        })
    };
    (0..count).into_par_iter().flat_map_iter(sides_of).collect()
}
