//! A dense mesh's detail, baked into maps for a coarse one.

use glam::{IVec2, IVec3, Mat3, UVec2, Vec2, Vec3, Vec4, uvec2, vec2, vec4};

use super::projection::{Found, Projection};
use super::rays::{Hit, lattice_point, scatter};
use super::texels::{Texels, dilate, tile_of};
use crate::asset::{Grid, Image, Vertex};
use crate::background::Progress;
use crate::bake::mesh::between;
use crate::bake::noise::random;
use crate::error::Result;
use crate::scene::NormalSpace;

/// For each of a texel's four samples.
const OCCLUSION_RAYS: u32 = 16;
/// The error is measured on a grid of its own, so that a map cannot hide detail by being small.
const CHECKED_SIDE: u32 = 512;
const PATCH_SIDE: u32 = 4;

/// What the dense mesh's materials make of a point of one of its triangles.
pub trait DenseSurface: Sync {
    fn normal(&self, triangle: usize, point: &Vertex) -> Vec3;
    fn color(&self, triangle: usize, point: &Vertex) -> Vec3;
}

pub struct Transfer<'a> {
    projection: &'a Projection<'a>,
    surface: &'a dyn DenseSurface,
    /// The UVs of the coarse triangles' corners. A triangle that these maps are not for has no area there.
    corners: &'a [Vec2],
    pub texels: Texels,
}

pub struct BakedDetail {
    pub normals: Image,
    pub heights: Image,
    /// The distance between black and white in the height map.
    pub depth: f32,
}

/// How a normal map compares with the dense mesh. Angles are in degrees.
pub struct Check {
    /// The mean error without the map, and with it as stored.
    pub errors: Vec2,
    pub worst_patch: f32,
    /// The shares of the surface where rays found nothing, and where they started under the outermost surface.
    pub missed: f32,
    pub undercut: f32,
    /// The farthest that the dense mesh lies from the coarse one at those places.
    pub needed_reach: f32,
    /// Red where rays found nothing, and yellow where they started under a surface.
    pub picture: Image,
}

/// One point of a [`Check`].
#[derive(Clone, Copy)]
struct Checked {
    errors: Option<Vec2>,
    is_missed: bool,
    is_undercut: bool,
    height: f32,
}

/// The tangent frame, built exactly as `mesh_frame` builds it in the shaders.
pub fn frame(point: &Vertex, space: NormalSpace) -> Mat3 {
    let normal = point.normal.normalize_or(Vec3::Y);
    let tangent = point.tangent / point.normal.length();
    match space {
        NormalSpace::Tangent => Mat3::from_cols(tangent, normal.cross(tangent) * point.handedness, normal),
        NormalSpace::Object => Mat3::IDENTITY,
    }
}

impl<'a> Transfer<'a> {
    pub fn new(projection: &'a Projection<'a>, surface: &'a dyn DenseSurface, corners: &'a [Vec2], side: u32) -> Self {
        Self { projection, surface, corners, texels: Texels::new(corners, side) }
    }

    fn coarse_point(&self, triangle: usize, weights: Vec3) -> Vertex {
        let coarse = self.projection.coarse;
        between(coarse.corners(coarse.triangles[triangle]), weights)
    }

    fn dense_point(&self, hit: &Hit) -> Vertex {
        let dense = self.projection.dense;
        between(dense.corners(dense.triangles[hit.triangle]), hit.weights)
    }

    fn normal_at(&self, hit: &Hit) -> Vec3 {
        self.surface.normal(hit.triangle, &self.dense_point(hit))
    }

    /// Where a ray finds nothing, the coarse mesh's own normal is kept.
    pub fn detail(&self, space: NormalSpace, progress: &Progress) -> Result<BakedDetail> {
        progress.begin("Baking normals", self.texels.owners.values.len())?;
        let baked = self.texels.paint(progress, |triangle, weights| {
            let point = self.coarse_point(triangle, weights);
            let found = self.projection.find(triangle, weights);
            let (normal, height) =
                found.map_or((point.normal, 0.0), |found| (self.normal_at(&found.hit), found.height));
            (frame(&point, space).inverse_or_zero() * normal).normalize_or(Vec3::Z).extend(height)
        });
        let baked = dilate(&baked, Vec4::Z);
        let (low, high) =
            baked.values.iter().fold((0.0_f32, 0.0_f32), |(low, high), texel| (low.min(texel.w), high.max(texel.w)));
        let normals =
            Image::from_data(baked.size, |at| (baked.at(at).truncate().normalize_or(Vec3::Z) / 2.0 + 0.5).extend(1.0));
        let heights =
            Image::from_scalars(&baked.map(|texel| if high > low { (texel.w - low) / (high - low) } else { 1.0 }));
        Ok(BakedDetail { normals, heights, depth: high - low })
    }

    /// The mean of `value` over the rays that hit. Texels where none does are filled from their neighbours.
    fn of_hits(&self, progress: &Progress, value: impl Fn(&Hit) -> Vec3 + Sync) -> Grid<Vec3> {
        let sums = self.texels.paint(progress, |triangle, weights| {
            self.projection.find(triangle, weights).map_or(Vec4::ZERO, |found| value(&found.hit).extend(1.0))
        });
        dilate(&sums.map(|sum| sum.filter(|sum| sum.w > 0.0).map(|sum| sum.truncate() / sum.w)), Vec3::ONE)
    }

    pub fn colors(&self, progress: &Progress) -> Result<Image> {
        progress.begin("Baking colour", self.texels.owners.values.len())?;
        let colors = self.of_hits(progress, |hit| self.surface.color(hit.triangle, &self.dense_point(hit)));
        Ok(Image::from_linear_colors(colors.size, |at| colors.at(at).extend(1.0)).without_alpha())
    }

    /// The cosine-weighted share of directions that the dense mesh leaves open.
    pub fn occlusion(&self, progress: &Progress) -> Result<Image> {
        progress.begin("Baking occlusion", self.texels.owners.values.len())?;
        let Projection { dense, dense_tracer, .. } = self.projection;
        let open = self.of_hits(progress, |hit| {
            let point = self.dense_point(hit);
            let face = dense.face_normal(dense.triangles[hit.triangle]).normalize_or(Vec3::Y);
            let (start, normal) = (point.position + face * self.projection.slack(), point.normal.normalize_or(face));
            let shift =
                random(IVec3::from(point.position.to_array().map(|axis| axis.to_bits().cast_signed()))).truncate();
            let is_open = |index: &u32| {
                let direction = scatter(normal, lattice_point(*index, OCCLUSION_RAYS, shift));
                // A smooth normal sends some rays under the flat triangle, which would show every facet.
                let direction = if direction.dot(face) < 0.0 { direction.reflect(face) } else { direction };
                dense_tracer.cast(start, direction, f32::MAX, |_| true).is_none()
            };
            Vec3::splat((0..OCCLUSION_RAYS).filter(is_open).count() as f32 / OCCLUSION_RAYS as f32)
        });
        Ok(Image::from_data(open.size, |at| open.at(at).extend(1.0)).with_channels(&[0]))
    }

    /// Judges by rays from far out, and not by the bake's own, which cannot see what they have missed.
    pub fn check(&self, normals: &Image, space: NormalSpace, progress: &Progress) -> Result<Check> {
        progress.begin("Checking the map", 1)?;
        let texels = Texels::new(self.corners, CHECKED_SIDE);
        let points = Grid::from_fn(texels.owners.size, |texel| {
            let triangle = texels.owners.at(texel)?;
            // Away from a texel's centre, filtering is least accurate.
            Some(self.check_point(triangle as usize, texels.weights(triangle, texel.as_vec2() + 0.1), normals, space))
        });
        let all = || points.values.iter().flatten();
        let share = |holds: fn(&&Checked) -> bool| all().filter(holds).count() as f32 / all().count().max(1) as f32;
        let errors = || all().filter_map(|point| point.errors);
        let patches = Grid::from_fn(points.size / PATCH_SIDE, |patch| {
            let places = (0..PATCH_SIDE * PATCH_SIDE)
                .map(|index| patch * PATCH_SIDE + uvec2(index % PATCH_SIDE, index / PATCH_SIDE));
            places.filter_map(|place| Some(points.at(place)?.errors?.y)).sum::<f32>() / (PATCH_SIDE * PATCH_SIDE) as f32
        });
        let color = |at: UVec2| match points.at(at) {
            None => Vec4::W,
            Some(point) if point.is_missed => vec4(1.0, 0.0, 0.0, 1.0),
            Some(point) if point.is_undercut => vec4(1.0, 1.0, 0.0, 1.0),
            Some(_) => vec4(0.4, 0.4, 0.4, 1.0),
        };
        let faults = all().filter(|point| point.is_missed || point.is_undercut);
        Ok(Check {
            errors: errors().sum::<Vec2>() / errors().count().max(1) as f32,
            worst_patch: patches.values.into_iter().fold(0.0, f32::max),
            missed: share(|point| point.is_missed),
            undercut: share(|point| point.is_undercut),
            needed_reach: faults.map(|point| point.height.abs()).fold(0.0, f32::max),
            picture: Image::from_data(points.size, color),
        })
    }

    fn check_point(&self, triangle: usize, weights: Vec3, normals: &Image, space: NormalSpace) -> Checked {
        let point = self.coarse_point(triangle, weights);
        let st = point.st - tile_of(&self.corners.as_chunks().0[triangle]);
        let stored = normals.bilinear(st, false, |texel| texel.clamp(IVec2::ZERO, normals.size.as_ivec2() - 1));
        let mapped = frame(&point, space) * (stored.truncate() * 2.0 - 1.0);
        let (found, afar) =
            (self.projection.find(triangle, weights), self.projection.find_from_afar(triangle, weights));
        let is_above =
            |afar: &Found| found.is_none_or(|found| afar.height > found.height + 10.0 * self.projection.slack());
        let higher = afar.filter(is_above);
        let errors = higher.or(found).map(|truth| {
            let truth = self.normal_at(&truth.hit);
            vec2(truth.angle_between(point.normal), truth.angle_between(mapped)).map(f32::to_degrees)
        });
        Checked {
            errors: errors.filter(|angles| angles.is_finite()),
            is_missed: found.is_none(),
            is_undercut: found.is_some() && higher.is_some(),
            height: higher.map_or(0.0, |higher| higher.height),
        }
    }
}
