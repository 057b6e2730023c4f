//! Light maps, by path tracing. A texel holds the light that multiplies the surface's colour.

use std::cell::Cell;

use glam::{IVec2, IVec3, UVec2, Vec2, Vec3, Vec4, ivec2};

use super::lamps::sample_lamp;
use super::rays::{Hit, Tracer, lattice_point, scatter};
use super::texels::{Texels, dilate};
use crate::asset::{Bounds, Grid, Mesh};
use crate::background::Progress;
use crate::bake::mesh::between;
use crate::bake::noise::random;
use crate::error::Result;
use crate::scene::Light;

/// A mesh in world space, and its atlas.
pub struct Receiver {
    pub mesh: Mesh,
    pub texels: Texels,
    /// Per texel: the albedo, with the opacity in w, and the emitted light.
    pub albedo: Grid<Vec4>,
    pub emission: Grid<Vec3>,
    /// One for each triangle.
    pub faces: Vec<Face>,
}

/// How a triangle's part takes light.
#[derive(Clone, Copy)]
pub struct Face {
    pub casts_shadow: bool,
    /// Whether the part is watertight and opaque, so that a ray can only hit a back face from inside.
    pub is_closed: bool,
    pub takes_sky: bool,
}

pub struct Surroundings<'a> {
    pub lamps: &'a [Light],
    pub ambient: Vec3,
    pub sky: &'a (dyn Fn(Vec3) -> Vec3 + Sync),
}

pub struct LightMaps {
    pub light: Grid<Vec3>,
    /// Ambient occlusion: the cosine-weighted fraction of directions that are unblocked.
    pub occlusion: Grid<f32>,
}

struct World<'a> {
    receivers: &'a [Receiver],
    surroundings: &'a Surroundings<'a>,
    all: &'a Mesh,
    /// Where each receiver's triangles start in `all`.
    starts: Vec<usize>,
    tracer: Tracer<&'a Mesh>,
    /// How far a ray's origin is offset from the surface, to avoid self-intersection.
    lift: f32,
}

/// A surface point, offset by `lift`, and its unit normal.
type Spot = (Vec3, Vec3);

/// `samples` paths start from each texel and take up to `bounces` bounces. The result is the same on every run.
pub fn bake_light(
    receivers: &[Receiver],
    surroundings: &Surroundings,
    samples: u32,
    bounces: u32,
    progress: &Progress,
) -> Result<Vec<LightMaps>> {
    let mut all = Mesh::default();
    let mut starts = Vec::new();
    for receiver in receivers {
        starts.push(all.triangles.len());
        all.append(&receiver.mesh);
    }
    let bounds: Bounds = all.vertices.iter().map(|vertex| vertex.position).collect();
    let lift = 2e-5 * (bounds.radius() + bounds.center().length());
    let world = World { receivers, surroundings, all: &all, starts, tracer: Tracer::new(&all), lift };
    let texel_count = receivers.iter().map(|receiver| receiver.albedo.values.len()).sum();

    progress.begin("Direct light", texel_count)?;
    let direct: Vec<_> = (0..receivers.len())
        .map(|index| world.per_texel(index, progress, |texel, spot| Some(world.direct(texel, spot, samples))))
        .collect();
    let filled: Vec<Grid<Vec3>> = direct.iter().map(|map| dilate(map, Vec3::ZERO)).collect();

    progress.begin("Bounced light and occlusion", texel_count)?;
    let finish = |(index, direct): (usize, &Grid<Option<Vec3>>)| {
        let gather = |texel: UVec2, spot: &dyn Fn(Vec2) -> Spot| {
            world.gather(index, texel, spot(Vec2::splat(0.5)), &filled, samples, bounces)
        };
        let gathered = smoothed(&world.per_texel(index, progress, gather));
        let light = Grid::from_fn(direct.size, |texel| Some(direct.at(texel)? + gathered.at(texel)?.truncate()));
        LightMaps { light: dilate(&light, Vec3::ZERO), occlusion: dilate(&gathered.map(|texel| Some(texel?.w)), 0.0) }
    };
    Ok(direct.iter().enumerate().map(finish).collect())
}

/// A 3×3 tent filter over the texels that have a value. The gutter is wider, so no chart bleeds into another.
fn smoothed(noisy: &Grid<Option<Vec4>>) -> Grid<Option<Vec4>> {
    Grid::from_fn(noisy.size, |texel| {
        noisy.at(texel)?;
        let steps = (0..9).map(|index| ivec2(index % 3 - 1, index / 3 - 1));
        let near = steps.filter_map(|step| {
            let there = (texel.as_ivec2() + step).clamp(IVec2::ZERO, noisy.size.as_ivec2() - 1);
            Some((noisy.at(there.as_uvec2())?, (2 - step.abs()).element_product() as f32))
        });
        let (sum, weights) =
            near.fold((Vec4::ZERO, 0.0), |(sum, weights), (value, weight)| (sum + value * weight, weights + weight));
        Some(sum / weights)
    })
}

impl World<'_> {
    /// Calls `value` with each texel, and a function that maps an offset within that texel to its surface point.
    fn per_texel<T: Copy + Send + Sync>(
        &self,
        receiver: usize,
        progress: &Progress,
        value: impl Fn(UVec2, &dyn Fn(Vec2) -> Spot) -> Option<T> + Sync,
    ) -> Grid<Option<T>> {
        let texels = &self.receivers[receiver].texels;
        Grid::from_fn(texels.owners.size, |texel| {
            progress.advance(1);
            let triangle = texels.owners.at(texel).filter(|_| !progress.is_cancelled())?;
            // Moved slightly towards the centroid, since the triangle's edge may lie inside an adjoining wall.
            let weights =
                |offset: Vec2| texels.weights(triangle, texel.as_vec2() + offset).lerp(Vec3::splat(1.0 / 3.0), 1e-3);
            value(texel, &|offset| self.spot(self.starts[receiver] + triangle as usize, weights(offset), 1.0))
        })
    }

    fn spot(&self, triangle: usize, weights: Vec3, side: f32) -> Spot {
        let corners = self.all.triangles[triangle];
        let point = between(self.all.corners(corners), weights);
        let face = self.all.face_normal(corners).normalize_or(Vec3::Y) * side;
        (point.position + face * self.lift, (point.normal * side).normalize_or(face))
    }

    /// The receiver that was hit, its texel there, and the face.
    fn place_of(&self, hit: &Hit) -> (usize, UVec2, Face) {
        let index = self.starts.partition_point(|start| *start <= hit.triangle) - 1;
        let (receiver, triangle) = (&self.receivers[index], hit.triangle - self.starts[index]);
        (index, receiver.texels.texel_at(triangle, hit.weights), receiver.faces[triangle])
    }

    /// The next surface that stops a path. One that is see-through does so by chance, as often as it is opaque.
    fn cast(&self, start: Vec3, direction: Vec3, seed: IVec2) -> Option<Hit> {
        self.tracer.cast(start, direction, f32::MAX, |hit| {
            let (receiver, texel, _) = self.place_of(hit);
            let opacity = self.receivers[receiver].albedo.at(texel).w;
            opacity >= 1.0 || opacity > random(seed.extend(!(hit.triangle as i32))).x
        })
    }

    /// The share of a lamp's light that gets through: the product of 1 − α over the surfaces on its way.
    fn transmittance(&self, start: Vec3, direction: Vec3, reach: f32) -> f32 {
        let passed = Cell::new(1.0);
        self.tracer.cast(start, direction, reach, |hit| {
            let (receiver, texel, face) = self.place_of(hit);
            if face.casts_shadow {
                passed.set(passed.get() * (1.0 - self.receivers[receiver].albedo.at(texel).w));
            }
            passed.get() == 0.0
        });
        passed.get()
    }

    /// Direct light, averaged over the texel and over each lamp's disc.
    fn direct(&self, texel: UVec2, spot: &dyn Fn(Vec2) -> Spot, samples: u32) -> Vec3 {
        let shift = random(texel.as_ivec2().extend(-2)).truncate();
        let from_lamp = |lamp: &Light| {
            let side = if lamp.radius > 0.0 { (samples / 3).isqrt().clamp(4, 16) } else { 3 };
            let count = side * side;
            let sample = |index: u32| {
                // 17 shares no factor with any count, so this pairs the texel's cells with the lamp's in a shuffled order.
                let cell = index * 17 % count;
                let (position, normal) = spot((UVec2::new(cell % side, cell / side).as_vec2() + 0.5) / side as f32);
                let sample = sample_lamp(lamp, position, lattice_point(index, count, shift));
                let light = sample.light * normal.dot(sample.direction).max(0.0);
                if light == Vec3::ZERO {
                    light
                } else {
                    light * self.transmittance(position, sample.direction, sample.reach)
                }
            };
            (0..count).map(sample).sum::<Vec3>() / count as f32
        };
        self.surroundings.lamps.iter().map(from_lamp).sum()
    }

    /// Indirect and sky light, with ambient occlusion in w. None for a texel inside a solid, since filtering would leak
    /// its black onto the visible surface next to it.
    fn gather(
        &self,
        receiver: usize,
        texel: UVec2,
        start: Spot,
        direct: &[Grid<Vec3>],
        samples: u32,
        bounces: u32,
    ) -> Option<Vec4> {
        let seed = (texel.y << 16 | texel.x) as i32;
        let shift = random(IVec3::new(seed, receiver as i32, -1)).truncate();
        let mut sum = Vec4::ZERO;
        let mut buried = 0;
        let own = &self.receivers[receiver];
        let takes_sky = own.faces[own.texels.owners.at(texel)? as usize].takes_sky;
        for sample in 0..samples {
            let mut even = lattice_point(sample, samples, shift);
            let mut spot = start;
            let mut carried = Vec3::ONE;
            for bounce in 0.. {
                let direction = scatter(spot.1, even);
                let Some(hit) = self.cast(spot.0, direction, ivec2(seed, (bounce << 16 | sample) as i32)) else {
                    let sky = if takes_sky { (self.surroundings.sky)(direction) } else { Vec3::ZERO };
                    sum += (carried * (self.surroundings.ambient + sky)).extend(f32::from(bounce == 0));
                    break;
                };
                let (index, there, face) = self.place_of(&hit);
                let other = &self.receivers[index];
                let is_inside = face.is_closed && !hit.is_front;
                buried += u32::from(is_inside && bounce == 0);
                if is_inside || bounce == bounces {
                    break;
                }
                let albedo = other.albedo.at(there).truncate();
                let lamps = if hit.is_front { direct[index].at(there) } else { Vec3::ZERO };
                sum += (carried * (other.emission.at(there) + albedo * lamps)).extend(0.0);
                // Russian roulette: end dim paths at random, and weight the survivors to compensate.
                let u = random(IVec3::new(seed, sample as i32, bounce as i32));
                let survival = (2.0 * (carried * albedo).max_element()).min(1.0);
                if u.z >= survival {
                    break;
                }
                carried = carried * albedo / survival;
                even = u.truncate();
                spot = self.spot(
                    hit.triangle,
                    hit.weights.lerp(Vec3::splat(1.0 / 3.0), 1e-3),
                    if hit.is_front { 1.0 } else { -1.0 },
                );
            }
        }
        (buried * 2 < samples).then(|| sum / samples as f32)
    }
}
