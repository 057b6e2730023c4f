//! The size of each map that a view needs: that of the finest mip level that its pixels read.

use std::sync::Arc;

use glam::{Mat4, UVec2, Vec2, Vec3};

use crate::asset::{ClipTriangle, Mesh};
use crate::background::Progress;
use crate::error::Result;
use crate::library::UvSource;
use crate::workspace::Need;

/// The view is sampled on a grid with this many points along its longer side.
const GRID_SIDE: f32 = 384.0;
/// This share of a map's pixels may want a finer level, so that a sliver of a triangle does not decide.
const IGNORED_SHARE: f32 = 0.01;
const LARGEST_SIDE: f32 = 16384.0;

pub struct SeenPart {
    pub mesh: Arc<Mesh>,
    pub to_clip: Mat4,
    /// The eye in object space, if back faces are culled.
    pub culling_eye: Option<Vec3>,
    /// A part with holes or blending hides nothing.
    pub is_opaque: bool,
    pub maps: Vec<SeenMap>,
}

pub struct SeenMap {
    /// The index among the textures' sizes.
    pub texture: usize,
    pub source: UvSource,
    pub anisotropy: f32,
}

impl SeenPart {
    /// Visits each point of the grid that a triangle covers, with its index and the triangle.
    fn scan(&self, grid: UVec2, mut visit: impl FnMut(usize, Vec2, [u32; 3], &ClipTriangle)) {
        for &triangle in &self.mesh.triangles {
            let positions = self.mesh.positions(triangle);
            if self.culling_eye.is_some_and(|eye| self.mesh.face_normal(triangle).dot(eye - positions[0]) <= 0.0) {
                continue;
            }
            let shape = ClipTriangle::new(positions.map(|corner| self.to_clip * corner.extend(1.0)), grid);
            shape.fill(|at| visit((at.y * grid.x + at.x) as usize, at.as_vec2() + 0.5, triangle, &shape));
        }
    }
}

/// The need of each texture, whose sizes are given, in a picture of this size.
pub fn needs(parts: &[SeenPart], sizes: &[UVec2], picture: UVec2, progress: &Progress) -> Result<Vec<Need>> {
    let grid = (picture.as_vec2() * (GRID_SIDE / picture.max_element() as f32).min(1.0)).ceil().as_uvec2();
    let pixel = grid.as_vec2() / picture.as_vec2();
    let mut nearest = vec![0.0_f32; grid.element_product() as usize];
    for part in parts.iter().filter(|part| part.is_opaque) {
        progress.check()?;
        part.scan(grid, |index, at, _, shape| nearest[index] = nearest[index].max(shape.at(at).1));
    }

    let mut lods = vec![Vec::new(); sizes.len()];
    for part in parts.iter().filter(|part| !part.maps.is_empty()) {
        progress.check()?;
        part.scan(grid, |index, at, triangle, shape| {
            let (weights, nearness) = shape.at(at);
            if nearness < 0.9999 * nearest[index] {
                return;
            }
            let steps = [pixel.with_y(0.0), pixel.with_x(0.0)].map(|step| shape.at(at + step).0 - weights);
            for map in &part.maps {
                let [a, b, c] = part.mesh.corners(triangle).map(|corner| map.source.of(corner));
                let [dx, dy] =
                    steps.map(|step| (((b - a) * step.y + (c - a) * step.z) * sizes[map.texture].as_vec2()).length());
                // λ = log₂ ρ, as OpenGL defines it with anisotropic filtering.
                let rho = (dx.max(dy) / map.anisotropy).max(dx.min(dy));
                lods[map.texture].extend(Some(rho.log2()).filter(|lod| !lod.is_nan()));
            }
        });
    }
    Ok(lods.into_iter().zip(sizes).map(|(lods, size)| need(lods, *size)).collect())
}

fn need(mut lods: Vec<f32>, size: UVec2) -> Need {
    if lods.is_empty() {
        return Need::Unseen;
    }
    // Where all corners have one UV, a single texel is read, and no size is too small.
    lods.retain(|lod| lod.is_finite());
    lods.sort_unstable_by(f32::total_cmp);
    let finest =
        lods.get((IGNORED_SHARE * lods.len() as f32) as usize).map_or(f32::INFINITY, |lod| (lod + 1e-3).floor());
    let scale = (-finest).exp2().min(LARGEST_SIDE / size.max_element() as f32);
    Need::Size((size.as_vec2() * scale).as_uvec2().max(UVec2::ONE))
}
