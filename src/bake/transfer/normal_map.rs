//! A dense mesh's detail, baked into maps for a coarse one.

use glam::{Mat3, UVec2, Vec2, Vec3, Vec4, vec2};

use super::rays::Tracer;
use super::texels::{Texels, dilate};
use crate::asset::{Bounds, Grid, Image, Mesh, Vertex};
use crate::background::Progress;
use crate::bake::mesh::between;
use crate::error::Result;
use crate::scene::NormalSpace;

/// Rotated-grid supersampling, since the dense mesh may have detail that is smaller than a texel.
const SAMPLES: [Vec2; 4] = [vec2(0.375, 0.125), vec2(0.875, 0.375), vec2(0.625, 0.875), vec2(0.125, 0.625)];

pub struct BakedDetail {
    pub normals: Image,
    pub heights: Image,
    /// The distance between black and white in the height map.
    pub depth: f32,
    /// The mean angular error against the dense mesh's normals, in degrees: without the map, and with it as stored.
    pub errors: [f32; 2],
}

/// The tangent frame, built exactly as `mesh_frame` builds it in the shaders.
fn frame(point: &Vertex, space: NormalSpace) -> Mat3 {
    let normal = point.normal.normalize_or(Vec3::Y);
    let tangent = point.tangent / point.normal.length();
    match space {
        NormalSpace::Tangent => Mat3::from_cols(tangent, normal.cross(tangent) * point.handedness, normal),
        NormalSpace::Object => Mat3::IDENTITY,
    }
}

pub fn bake_normals(
    dense: &Mesh,
    coarse: &Mesh,
    side: u32,
    space: NormalSpace,
    progress: &Progress,
) -> Result<BakedDetail> {
    progress.begin("Indexing the dense mesh", 1)?;
    let tracer = Tracer::new(dense);
    let texels = Texels::new(coarse, side);
    let reach = 0.25 * dense.vertices.iter().map(|vertex| vertex.position).collect::<Bounds>().radius();
    let point_at = |triangle: u32, place: Vec2| {
        between(coarse.corners(coarse.triangles[triangle as usize]), texels.weights(triangle, place))
    };
    // The normal and height of the nearest dense surface along the coarse normal that faces the same way.
    let detail_at = |point: &Vertex| -> Vec4 {
        let normal = point.normal.normalize_or(Vec3::Y);
        let above = tracer
            .cast(point.position - normal * 1e-4 * reach, normal, reach, |hit| !hit.is_front)
            .map(|hit| (hit, 1.0));
        let below =
            tracer.cast(point.position, -normal, above.as_ref().map_or(reach, |(hit, _)| hit.distance), |hit| {
                hit.is_front
            });
        below.map(|hit| (hit, -1.0)).or(above).map_or(normal.extend(0.0), |(hit, side)| {
            between(dense.corners(dense.triangles[hit.triangle]), hit.weights)
                .normal
                .normalize_or(normal)
                .extend(side * hit.distance)
        })
    };

    progress.begin("Baking normals", texels.owners.values.len())?;
    let baked = Grid::from_fn(texels.owners.size, |texel| {
        progress.advance(1);
        let triangle = texels.owners.at(texel).filter(|_| !progress.is_cancelled())?;
        let sample = |offset: Vec2| {
            let point = point_at(triangle, texel.as_vec2() + offset);
            let detail = detail_at(&point);
            (frame(&point, space).inverse_or_zero() * detail.truncate()).normalize_or(Vec3::Z).extend(detail.w)
        };
        Some(SAMPLES.map(sample).iter().sum::<Vec4>() / 4.0)
    });

    progress.begin("Checking the map", 1)?;
    let baked = dilate(&baked, Vec4::Z);
    let (low, high) =
        baked.values.iter().fold((0.0_f32, 0.0_f32), |(low, high), texel| (low.min(texel.w), high.max(texel.w)));
    let normals =
        Image::from_data(baked.size, |at| (baked.at(at).truncate().normalize_or(Vec3::Z) / 2.0 + 0.5).extend(1.0));
    // The error is measured in one texel of sixteen, away from its centre, where filtering is least accurate.
    let errors = Grid::from_fn(UVec2::splat(side.div_ceil(4)), |block| {
        let point = point_at(texels.owners.at(block * 4)?, (block * 4).as_vec2() + 0.1);
        let stored = normals
            .bilinear(point.st, false, |texel| texel.clamp(glam::IVec2::ZERO, glam::IVec2::splat(side as i32 - 1)));
        let truth = detail_at(&point).truncate();
        let mapped = frame(&point, space) * (stored.truncate() * 2.0 - 1.0);
        Some(vec2(truth.angle_between(point.normal), truth.angle_between(mapped))).filter(|angles| angles.is_finite())
    });
    let mean = errors.values.iter().flatten().sum::<Vec2>() / errors.values.iter().flatten().count().max(1) as f32;
    let heights =
        Image::from_scalars(&baked.map(|texel| if high > low { (texel.w - low) / (high - low) } else { 1.0 }));
    Ok(BakedDetail { normals, heights, depth: high - low, errors: mean.to_array().map(f32::to_degrees) })
}
