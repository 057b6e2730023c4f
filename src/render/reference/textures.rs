//! The textures that hold each pixel's path between the reference's passes.

use glam::UVec2;
use wgpu::TextureFormat::{Rg32Uint, Rgba32Uint};
use wgpu::{TextureFormat, TextureView};

use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::RayScene;
use crate::render::layers::Layers;
use crate::render::picture::{DEPTH_FORMAT, Picture, Precision, layer_view};
use crate::render::shadow_mask::MASK_FORMAT;
use crate::scene::Scene;

/// With the radiance target, these fill the 32 bytes a pixel that WebGPU lets a pass write.
pub const PATH_FORMATS: [TextureFormat; 2] = [Rgba32Uint, Rg32Uint];
pub const HIT_FORMATS: [TextureFormat; 2] = [Rgba32Uint, Rgba32Uint];
pub const SUM_FORMAT: TextureFormat = Rgba32Uint;

/// Two copies, of which a pass reads one and writes the other. One is enough if no pass does both.
pub struct PingPong<T>(Vec<T>);

impl<T> PingPong<T> {
    pub fn at(&self, turn: usize) -> &T {
        &self.0[turn % self.0.len()]
    }
}

/// The textures' size, and how many of each kind the scene needs.
#[derive(Clone, Copy, PartialEq)]
struct Needs {
    size: UVec2,
    paths: usize,
    hits: usize,
    masks: u32,
}

pub struct PathTextures {
    needs: Needs,
    /// One sample's light, and the depth of its first surfaces.
    pub sample: Picture,
    pub sums: PingPong<TextureView>,
    pub paths: PingPong<[TextureView; 2]>,
    pub hits: PingPong<[TextureView; 2]>,
    pub pixel_mask: Option<TextureView>,
    /// For each light, the pixels whose shadow ray was blocked.
    pub masks: Option<Layers>,
}

impl PathTextures {
    /// Allocates only the textures that the scene needs, or returns `previous` if it has just those.
    pub fn fitting(gpu: &Gpu, scene: &Scene, rays: &RayScene, size: UVec2, previous: Option<Self>) -> Result<Self> {
        let goes_on = rays.rounds > 1;
        let needs = Needs {
            size,
            paths: 2 * usize::from(goes_on),
            hits: usize::from(goes_on || rays.traces_shadows) + usize::from(goes_on && !rays.shaped.is_empty()),
            masks: if rays.traces_shadows { scene.lights.len() as u32 } else { 0 },
        };
        if let Some(fits) = previous.filter(|old| old.needs == needs) {
            return Ok(fits);
        }
        let sample = Picture::fitting(gpu, scene, size, Precision::Floats, None)?;
        let texture = |format: TextureFormat| layer_view(&gpu.target("reference", size.extend(1), format, 1, 1), 0, 0);
        let pairs =
            |count: usize, formats: [TextureFormat; 2]| PingPong((0..count).map(|_| formats.map(texture)).collect());
        let mut masks = None;
        if needs.masks > 0 {
            Layers::fit(&mut masks, gpu, size.extend(needs.masks), MASK_FORMAT);
        }
        let textures = Self {
            needs,
            sample,
            sums: PingPong(vec![texture(SUM_FORMAT), texture(SUM_FORMAT)]),
            paths: pairs(needs.paths, PATH_FORMATS),
            hits: pairs(needs.hits, HIT_FORMATS),
            pixel_mask: (needs.hits > 0).then(|| texture(DEPTH_FORMAT)),
            masks,
        };
        gpu.check().map(|()| textures)
    }
}
