//! The order of a frame's passes.

use std::collections::HashMap;
use std::task::Poll;
use std::time::Duration;

use glam::UVec2;
use web_time::Instant;

use super::backdrop::Backdrops;
use super::baseline;
use super::capture::{self, Capture};
use super::context::{FrameContext, Recorder, Shot};
use super::depth::ShadowMaps;
use super::eye::Eye;
use super::flat;
use super::lines;
use super::pacing::Pacing;
use super::part::DrawnCode;
use super::picture::{Picture, Precision};
use super::post::{self, Mix};
use super::probe::{self, Probed};
use super::reference::Convergence;
use super::refinement::{Refinement, refined_capture_side};
use super::shadow_mask::{ShadowMasks, shown_volumes};
use super::surface;
use super::textures::{FrameTexture, list_textures};
use crate::error::Result;
use crate::gpu::ReadBack;
use crate::gpu::{Batch, Draw, Gpu, SliceSize};
use crate::library::PreparedAssets;
use crate::measure::{FinishedFrame, Pass};
use crate::scene::{Scene, ShadowMethod};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Redraw {
    /// Shadow maps and captured cube maps are kept unless something that they see has changed.
    Changes,
    Everything,
    /// The scene is that of the last frame, to which this adds a sample.
    Refinement,
}

pub struct Renderer {
    recorder: Recorder,
    shadow_maps: ShadowMaps,
    masks: ShadowMasks,
    /// Keyed by the object's index, and by whether it is the finer one for a refined picture.
    captures: HashMap<(usize, bool), Capture>,
    backdrops: Backdrops,
    frustum: Batch,
    pacing: Pacing,
    convergence: Option<Convergence>,
    refinement: Option<Refinement>,
    /// The probe's own picture and its notes, kept for as long as it is on.
    probe_targets: Option<(Picture, wgpu::Buffer)>,
    /// What the last frame ran for each object.
    pub code: DrawnCode,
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
            backdrops: Backdrops::default(),
            frustum,
            pacing: Pacing::default(),
            convergence: None,
            refinement: None,
            probe_targets: None,
            code: DrawnCode::new(),
            frames: 0,
            epoch: 0,
            faces_captured: 0,
        }
    }

    pub fn is_compiling(&self) -> bool {
        self.recorder.is_compiling()
    }

    pub fn gpu(&self) -> &Gpu {
        &self.recorder.gpu
    }

    /// Submits a frame that is known to be quick, and draws any other in slices. Returns how long it awaited those.
    pub async fn draw(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        redraw: Redraw,
    ) -> Result<Duration> {
        self.plan_when_compiled(scene, assets, picture, redraw).await?;
        if self.pacing.may_go_whole(picture.size()) {
            self.start(None).map(|()| Duration::ZERO)
        } else {
            self.finish_in_slices(picture).await
        }
    }

    /// Draws in slices, for a frame that may cost far more than the last.
    pub async fn draw_in_slices(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        redraw: Redraw,
    ) -> Result<()> {
        self.plan_when_compiled(scene, assets, picture, redraw).await?;
        self.finish_in_slices(picture).await.map(drop)
    }

    async fn plan_when_compiled(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        redraw: Redraw,
    ) -> Result<()> {
        while self.plan_frame(scene, assets, picture, redraw)?.is_pending() {
            self.recorder.await_pipelines().await;
        }
        Ok(())
    }

    async fn finish_in_slices(&mut self, picture: &Picture) -> Result<Duration> {
        self.start(Some(self.pacing.slice_size(self.gpu().is_software())))?;
        let begun = Instant::now();
        self.recorder.finish_slices().await?;
        self.pacing.note(picture.size(), begun.elapsed());
        Ok(begun.elapsed())
    }

    /// Plans a frame for [`Renderer::start`], and returns the number that its GPU times will come under. On a window's
    /// device it is pending while a pipeline compiles, and is then to be planned again.
    pub fn plan_frame(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        redraw: Redraw,
    ) -> Result<Poll<u64>> {
        self.recorder.begin_frame();
        let met = self.pipelines_met();
        self.epoch += u64::from(redraw == Redraw::Everything);
        self.probe_targets.take_if(|_| !scene.instruments.probe);
        let previous = self.convergence.take().filter(|_| redraw == Redraw::Changes);
        let refinement = self.refinement.take();
        let planned = if scene.is_reference() {
            self.plan_sample(scene, assets, picture, previous)
        } else if redraw == Redraw::Refinement {
            self.plan_refinement(scene, assets, picture, refinement)
        } else {
            self.plan(&scene.as_drawn(), assets, &Shot::of_camera(scene, picture))
        };
        if self.pipelines_met() > met {
            self.pacing.forget();
        }
        let Poll::Ready(code) = self.keep_if_whole(planned)? else {
            (self.convergence, self.refinement) = (None, None);
            return Ok(Poll::Pending);
        };

        self.code = code;
        self.frames += 1;
        Ok(Poll::Ready(self.frames))
    }

    /// Drops the planned passes if planning failed, or if one of them is waiting for a pipeline.
    fn keep_if_whole<T>(&mut self, planned: Result<T>) -> Result<Poll<T>> {
        if planned.is_ok() && !self.recorder.lacks_pipeline() {
            return planned.map(Poll::Ready);
        }
        // Shadow maps and captures are remembered as drawn from the moment that they are queued.
        self.epoch += u64::from(self.recorder.drop_queued().iter().any(|pass| *pass != Pass::Scene));
        let submitted = self.recorder.submit(None, None);
        planned.and(submitted).map(|()| Poll::Pending)
    }

    /// Submits the frame that was planned; with a `slice_size`, leaves it to [`Renderer::carry_on`] in slices.
    pub fn start(&mut self, slice_size: Option<SliceSize>) -> Result<()> {
        // The slice size was chosen for a frame whose cost lies in one pass.
        let passes = self.convergence.as_ref().map_or(1, |convergence| convergence.heavy_passes);
        let slice_size = slice_size.map(|size| SliceSize { pixels: size.pixels.saturating_mul(passes), ..size });
        self.recorder.submit(Some(self.frames), slice_size)
    }

    /// Submits the next slice if the device has finished the last, and says whether the whole frame is finished.
    pub fn carry_on(&mut self) -> Result<bool> {
        self.recorder.carry_on()
    }

    pub fn share_left(&self) -> f32 {
        self.recorder.share_left()
    }

    /// Drops the rest of the frame if that is safe, and returns whether it did.
    pub fn abandon(&mut self) -> bool {
        let was_dropped = self.recorder.abandon();
        self.convergence.take_if(|_| was_dropped);
        self.refinement.take_if(|_| was_dropped);
        was_dropped
    }

    pub fn draw_baseline(&mut self, scene: &Scene, assets: &PreparedAssets, picture: &Picture) -> Result<()> {
        self.frames += 1;
        let plan =
            baseline::plan(&FrameContext::new(scene, assets), &mut self.recorder, &Shot::of_camera(scene, picture))?;
        self.recorder.queue(Pass::Scene, [plan]);
        self.start(None)
    }

    /// Adds one sample to a reference, unless it has them all, and writes the mean into the picture.
    fn plan_sample(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        previous: Option<Convergence>,
    ) -> Result<DrawnCode> {
        let mut convergence = Convergence::of(&self.recorder, scene, assets, picture, previous)?;
        let code = convergence.advance(&mut self.recorder, assets, picture, &self.frustum)?;
        self.convergence = Some(convergence);
        Ok(code.unwrap_or_else(|| self.code.clone()))
    }

    fn plan_refinement(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        so_far: Option<Refinement>,
    ) -> Result<DrawnCode> {
        let mut refinement = so_far.unwrap_or_else(|| Refinement::new(&self.recorder.gpu, picture));
        let shot = Shot::of_camera(scene, &refinement.sample);
        let code = self.plan(
            &scene.as_drawn(),
            assets,
            &Shot {
                eye: Eye { sample: refinement.count, ..shot.eye.jittered(refinement.jitter()) },
                is_sharpened: scene.output.sharpen,
                ..shot
            },
        )?;
        refinement.add_sample(&mut self.recorder, picture)?;
        self.refinement = Some(refinement);
        Ok(code)
    }

    /// How many samples the picture has been refined with.
    pub fn refined_samples(&self) -> u32 {
        self.refinement.as_ref().map_or(0, |refinement| refinement.count)
    }

    /// How many samples a reference has, for as long as it needs more.
    pub fn samples_so_far(&self) -> Option<u32> {
        self.convergence.as_ref().filter(|convergence| !convergence.is_done()).map(|convergence| convergence.count)
    }

    #[cfg(test)]
    pub fn frames_drawn(&self) -> u64 {
        self.frames
    }

    /// Draws one pixel again with the shader taking notes. The notes are None if no object is there.
    pub fn probe(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        size: UVec2,
        pixel: UVec2,
    ) -> Result<Poll<ReadBack<Option<Probed>>>> {
        let scene = scene.as_drawn();
        let gpu = self.recorder.gpu.clone();
        let (picture, notebook) = self.probe_targets.take().unzip();
        let picture = Picture::fitting(&gpu, &scene, size, Precision::Bytes, picture.as_ref())?;
        let notebook = notebook.unwrap_or_else(|| probe::new_notebook(&gpu));
        self.probe_targets = Some((picture.clone(), notebook.clone()));

        self.recorder.begin_frame();
        let shot = Shot { probe: Some((pixel, notebook.clone())), ..Shot::of_camera(&scene, &picture) };
        let planned = self.plan(&scene, assets, &shot);
        if self.keep_if_whole(planned)?.is_pending() {
            return Ok(Poll::Pending);
        }
        probe::open_notebook(&gpu, &notebook, pixel);
        self.recorder.submit(None, None)?;
        Ok(Poll::Ready(gpu.read_buffer(&notebook).map(|bytes| probe::read_notebook(&bytes))))
    }

    /// Combines two pictures of one size, into `previous` if that fits.
    pub fn mix(&mut self, sides: [&Picture; 2], mix: Mix, previous: Option<&Picture>) -> Result<Picture> {
        let target =
            Picture::fitting(&self.recorder.gpu, &Scene::default(), sides[0].size(), Precision::Stored, previous)?;
        let plan = post::mix(&mut self.recorder, sides, mix, &target)?;
        self.recorder.queue(Pass::Scene, [plan]);
        self.recorder.submit(None, None).map(|()| target)
    }

    fn plan(&mut self, scene: &Scene, assets: &PreparedAssets, shot: &Shot) -> Result<DrawnCode> {
        let mut frame = FrameContext::new(scene, assets);
        frame.depth_maps = self.shadow_maps.update(&frame, &mut self.recorder, self.epoch)?;
        frame.moment_maps = self.shadow_maps.moments.view();
        if scene.output.view.is_flat() {
            let plan = flat::plan(&frame, &mut self.recorder, shot)?;
            self.recorder.queue(Pass::Scene, [plan]);
            return Ok(DrawnCode::new());
        }
        // Captures double the pipelines that a first picture would wait for.
        if !assets.has_drafts {
            frame.captures = self.capture(&frame, shot.is_sharpened)?;
        }

        let (mask_plans, masks) = self.masks.plan(&frame, &mut self.recorder, shot)?;
        self.recorder.queue(Pass::Shadow, mask_plans);
        self.backdrops.draw(&mut frame, &mut self.recorder, shot, masks.as_ref())?;
        let mut overlays = Vec::new();
        if scene.shadows.method == ShadowMethod::Volume && scene.shadows.show_volumes {
            overlays = shown_volumes(&frame, &mut self.recorder, shot)?;
        }
        overlays.extend(lines::overlays(&frame, &mut self.recorder, shot, &self.frustum)?);
        let (plan, code) = surface::plan(&frame, &mut self.recorder, shot, masks.as_ref(), overlays)?;
        self.recorder.queue(Pass::Scene, [plan]);
        Ok(code)
    }

    fn capture(&mut self, frame: &FrameContext, is_sharpened: bool) -> Result<Vec<Option<wgpu::TextureView>>> {
        capture::check_total(frame.scene)?;
        let mut previous = std::mem::take(&mut self.captures);
        for part in frame.parts.iter().filter(|part| part.object.reflection.is_live()) {
            let own = part.object.reflection.resolution;
            let side = if is_sharpened { refined_capture_side(own) } else { own };
            let (key, other) = ((part.index, side != own), (part.index, side == own));
            if !self.captures.contains_key(&key) {
                let kept = previous.remove(&key).filter(|capture| capture.side() == side);
                let mut capture = kept.unwrap_or_else(|| Capture::new(&self.recorder.gpu, side));
                self.faces_captured +=
                    capture.update(frame, &mut self.recorder, part, (self.epoch, self.shadow_maps.drawn))?;
                self.captures.insert(key, capture);
                // A camera that moves and stops by turns needs both.
                self.captures.extend(previous.remove_entry(&other).filter(|_| refined_capture_side(own) != own));
            }
        }
        Ok(self.captured(frame.scene, is_sharpened))
    }

    fn captured(&self, scene: &Scene, is_sharpened: bool) -> Vec<Option<wgpu::TextureView>> {
        let of_object = |index: usize| self.captures.get(&(index, is_sharpened)).or(self.captures.get(&(index, false)));
        (0..scene.objects.len()).map(|index| of_object(index).map(|capture| capture.cube.clone())).collect()
    }

    /// The textures that the last frame read, which must have been of this scene.
    pub fn textures(&self, scene: &Scene, assets: &PreparedAssets) -> Vec<FrameTexture> {
        let drawn = scene.as_drawn();
        let mut frame = FrameContext::new(&drawn, assets);
        if !scene.is_reference() {
            (frame.depth_maps, frame.captures) = (self.shadow_maps.view(), self.captured(scene, false));
        }
        list_textures(&frame, self.shadow_maps.drawn + self.faces_captured)
    }

    /// A draw of the picture into a window's texture, to be encoded in the window's own pass.
    pub fn presentation(&mut self, picture: &Picture, format: wgpu::TextureFormat) -> Result<Draw> {
        post::present(&mut self.recorder, picture, format)
    }

    /// Keeps submissions short, so that a window's frames on the same device are not kept waiting.
    pub fn give_way(&mut self) {
        self.pacing.gives_way = true;
    }

    /// Forgets the last frame's cost, for a scene that may cost more though it needs no new pipeline.
    pub fn forget_cost(&mut self) {
        self.pacing.forget();
    }

    /// How many slices have been submitted one by one.
    #[cfg(test)]
    pub fn slices_submitted(&self) -> u64 {
        self.recorder.slices_submitted
    }

    /// Makes the next frame compile its shaders anew.
    pub fn forget_pipelines(&mut self) {
        self.recorder.forget_pipelines();
        self.convergence = None;
    }

    /// Whether the device can time passes at all.
    pub fn has_timer(&self) -> bool {
        self.recorder.has_timer()
    }

    pub fn finished_times(&mut self) -> Vec<FinishedFrame> {
        self.recorder.finished_times()
    }

    /// After this, [`Renderer::finished_times`] has every frame that was submitted.
    pub async fn await_times(&mut self) -> Result<()> {
        self.recorder.await_times().await
    }

    /// How many pipelines have been compiled so far.
    pub fn pipelines_compiled(&self) -> u64 {
        self.recorder.pipelines_compiled()
    }

    pub fn pipelines_met(&self) -> usize {
        self.recorder.pipelines_met()
    }

    /// Bind groups made, shadow maps drawn and cube faces captured so far.
    #[cfg(test)]
    pub fn work_done(&self) -> [u64; 3] {
        [self.recorder.bind_groups_made(), self.shadow_maps.drawn, self.faces_captured]
    }
}
