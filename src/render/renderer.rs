//! The order of a frame's passes.

use std::collections::HashMap;

use super::capture::Capture;
use super::depth::ShadowMaps;
use super::eye::Eye;
use super::frame::{Frame, Recorder, Shot};
use super::picture::Picture;
use super::shadow_mask::{ShadowMasks, shown_volumes};
use super::{copy, flat, lines, surface};
use crate::error::Result;
use crate::gpu::{Batch, Draw, Gpu};
use crate::library::Stage;
use crate::measure::{Pass, PassTimes};
use crate::scene::{Scene, ShadowMethod};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Redraw {
    /// Shadow maps and captured cube maps are kept unless something that they see has changed.
    Changes,
    Everything,
}

pub struct Renderer {
    recorder: Recorder,
    shadow_maps: ShadowMaps,
    masks: ShadowMasks,
    /// By the object's index.
    captures: HashMap<usize, Capture>,
    frustum: Batch,
    frames: u64,
    /// Counts the frames after which nothing drawn earlier may be reused.
    epoch: u64,
    faces_captured: u64,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let (shadow_maps, masks, captures) = Default::default();
        let frustum = lines::frustum_edges(&gpu);
        Self {
            recorder: Recorder::new(gpu),
            shadow_maps,
            masks,
            captures,
            frustum,
            frames: 0,
            epoch: 0,
            faces_captured: 0,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.recorder.gpu
    }

    /// Submits a frame, and returns the number that its GPU times will come under.
    pub fn draw(&mut self, scene: &Scene, stage: &Stage, picture: &Picture, redraw: Redraw) -> Result<u64> {
        self.frames += 1;
        self.epoch += u64::from(redraw == Redraw::Everything);
        let planned = self.plan(scene, stage, picture, redraw);
        // Submitted even after an error, since the passes so far are remembered as drawn.
        let submitted = self.recorder.submit(self.frames);
        planned.and(submitted).map(|()| self.frames)
    }

    fn plan(&mut self, scene: &Scene, stage: &Stage, picture: &Picture, redraw: Redraw) -> Result<()> {
        let mut frame = Frame::new(scene, stage);
        frame.depth_maps = self.shadow_maps.update(&frame, &mut self.recorder, redraw == Redraw::Everything)?;
        let shot = Shot { eye: Eye::of_camera(&scene.camera, picture.size()), picture, taken_from: None };
        if scene.output.view.is_flat() {
            let plan = flat::plan(&frame, &mut self.recorder, &shot)?;
            self.recorder.queue(Pass::Scene, [plan]);
            return Ok(());
        }
        frame.captures = self.capture(&frame)?;

        let (mask_plans, masks) = self.masks.plan(&frame, &mut self.recorder, &shot)?;
        self.recorder.queue(Pass::Shadow, mask_plans);
        let mut plan = surface::plan(&frame, &mut self.recorder, &shot, masks.as_ref())?;
        if scene.shadows.method == ShadowMethod::Volume && scene.shadows.show_volumes {
            plan.draws.extend(shown_volumes(&frame, &mut self.recorder, &shot)?);
        }
        plan.draws.extend(lines::overlays(&frame, &mut self.recorder, &shot, &self.frustum)?);
        self.recorder.queue(Pass::Scene, [plan]);
        Ok(())
    }

    fn capture(&mut self, frame: &Frame) -> Result<Vec<Option<wgpu::TextureView>>> {
        let mut previous = std::mem::take(&mut self.captures);
        for part in frame.parts.iter().filter(|part| part.object.reflection.is_live()) {
            if !self.captures.contains_key(&part.index) {
                let side = part.object.reflection.resolution;
                let kept = previous.remove(&part.index).filter(|capture| capture.side() == side);
                let mut capture = kept.unwrap_or_else(|| Capture::new(&self.recorder.gpu, side));
                self.faces_captured +=
                    capture.update(frame, &mut self.recorder, part, (self.epoch, self.shadow_maps.drawn))?;
                self.captures.insert(part.index, capture);
            }
        }
        Ok((0..frame.scene.objects.len())
            .map(|index| self.captures.get(&index).map(|capture| capture.cube.clone()))
            .collect())
    }

    /// A draw of the picture into a window's texture, to be encoded in the window's own pass.
    pub fn presentation(&mut self, picture: &Picture, format: wgpu::TextureFormat) -> Result<Draw> {
        copy::present(&mut self.recorder, picture, format)
    }

    /// Makes the next frame compile its shaders anew.
    pub fn forget_pipelines(&mut self) {
        self.recorder.forget_pipelines();
    }

    /// Whether the device can time passes at all.
    pub fn has_timer(&self) -> bool {
        self.recorder.has_timer()
    }

    pub fn finished_times(&mut self) -> Vec<(u64, PassTimes)> {
        self.recorder.finished_times()
    }

    /// How many pipelines have been compiled so far.
    pub fn pipelines_compiled(&self) -> u64 {
        self.recorder.objects_created().0
    }

    /// Bind groups made, shadow maps drawn and cube faces captured so far.
    #[cfg(test)]
    pub fn work_done(&self) -> [u64; 3] {
        [self.recorder.objects_created().1, self.shadow_maps.drawn, self.faces_captured]
    }
}
