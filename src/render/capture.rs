//! Cube maps drawn live from the middle of an object.

use std::f32::consts::FRAC_PI_2;

use glam::UVec2;
use glam::camera::rh::proj::directx::perspective_infinite_reverse;

use super::context::{FrameContext, Glass, Recorder, Shot};
use super::eye::Eye;
use super::part::Part;
use super::picture::{DEPTH_FORMAT, Picture, layer_view};
use super::shadow_mask::ShadowMasks;
use super::{post, surface};
use crate::asset::CUBE_FACES;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, Memo};
use crate::measure::Pass;
use crate::scene::Scene;

pub struct Capture {
    pub cube: wgpu::TextureView,
    faces: Vec<(Picture, Memo)>,
    /// For each smaller level, the level above it and its own six faces.
    levels: Vec<(wgpu::TextureView, Vec<wgpu::TextureView>)>,
    masks: ShadowMasks,
}

/// Each key is within its limits, but many large captures would fill a device's memory between them.
pub fn check_total(scene: &Scene) -> Result<()> {
    let mut texels = 0;
    for (name, object) in scene.objects.iter().filter(|(_, object)| object.reflection.is_live()) {
        texels += object.reflection.resolution.pow(2);
        if texels > 8 * 2048 * 2048 {
            let cause = "with it, the live reflections have more texels than eight of 2048 a side, which is the limit";
            return Err(Error::new(format!("objects.{name}.reflection.resolution"), cause));
        }
    }
    Ok(())
}

impl Capture {
    pub fn new(gpu: &Gpu, side: u32) -> Self {
        // Down to about 8 texels, which is as blurred as the roughest reflection.
        let level_count = (side / 8).max(1).ilog2() + 1;
        let texture =
            gpu.target("capture", UVec2::splat(side).extend(6), wgpu::TextureFormat::Rgba16Float, 1, level_count);
        let depth = layer_view(&gpu.target("capture's depth", UVec2::splat(side).extend(1), DEPTH_FORMAT, 1, 1), 0, 0);
        let cube = |base_mip_level: u32, mip_level_count: Option<u32>| {
            let dimension = Some(wgpu::TextureViewDimension::Cube);
            texture.create_view(&wgpu::TextureViewDescriptor {
                dimension,
                base_mip_level,
                mip_level_count,
                ..Default::default()
            })
        };
        let faces = |level: u32| (0..6).map(|face| layer_view(&texture, face, level)).collect::<Vec<_>>();
        let picture = |color| (Picture { color, multisampled: None, depth: depth.clone() }, Memo::default());
        Self {
            cube: cube(0, None),
            faces: faces(0).into_iter().map(picture).collect(),
            levels: (1..level_count).map(|level| (cube(level - 1, Some(1)), faces(level))).collect(),
            masks: ShadowMasks::default(),
        }
    }

    pub fn side(&self) -> u32 {
        self.cube.texture().width()
    }

    /// Draws the faces in which something has changed, and returns how many that was. `epoch` changes
    /// whenever all must be drawn again.
    pub fn update(
        &mut self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        part: &Part,
        epoch: (u64, u64),
    ) -> Result<u64> {
        let bounds = part.world_bounds();
        let side = self.side();
        let projection = perspective_infinite_reverse(FRAC_PI_2, 1.0, 0.02 * bounds.radius() + 1e-9);
        let is_rough = part.object.reflection.is_rough();
        let mut drawn = 0;
        for (face, (picture, memo)) in CUBE_FACES.iter().zip(&mut self.faces) {
            let shot = Shot {
                eye: Eye::of_face(face, bounds.center(), projection, side),
                picture,
                taken_from: Some(part.index),
                glass: Glass::All,
                is_sharpened: false,
                probe: None,
            };
            let (mut plans, masks) = self.masks.plan(frame, recorder, &shot)?;
            plans.push(surface::plan(frame, recorder, &shot, masks.as_ref(), Vec::new())?.0);
            if memo.is_news(&plans, (epoch, is_rough)) {
                recorder.queue(Pass::Capture, plans);
                drawn += 1;
            }
        }
        // Planned even when skipped, so that the frame's other uniforms keep their places.
        for ((above, targets), level) in self.levels.iter().zip(1..) {
            // A sharp mirror reads the levels where it is minified, so for one they are plain mip levels.
            let roughness = if is_rough { (level as f32 / self.levels.len() as f32).powf(1.5) } else { 0.0 };
            let spread = (1.5 * roughness * roughness).max(1.2 / (side >> level) as f32);
            for (face, target) in CUBE_FACES.iter().zip(targets) {
                let plan = post::shrink(recorder, above, face, spread, target)?;
                recorder.queue(Pass::Capture, (drawn > 0).then_some(plan));
            }
        }
        Ok(drawn)
    }
}
