//! Answers questions about a frame's textures. It has a recorder of its own, so a slow frame need not end first.

use std::task::Poll;

use glam::{UVec2, Vec4};

use super::context::{FrameContext, Recorder};
use super::probe::Probed;
use super::textures::{self, FrameTexture, Places, Region, Spot};
use crate::asset::Grid;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::gpu::ReadBack;
use crate::library::PreparedAssets;
use crate::scene::{Sampler, Scene};

pub struct TextureReader {
    recorder: Recorder,
    /// How many times this reader has used the device.
    pub uses: u64,
}

impl TextureReader {
    pub fn new(gpu: Gpu) -> Self {
        Self { recorder: Recorder::new(gpu), uses: 0 }
    }

    /// Awaits the pipelines for which [`Self::places`] was pending.
    pub async fn await_pipelines(&self) {
        self.recorder.await_pipelines().await;
    }

    /// Texels as a shader reads them: sRGB is decoded, and whole numbers are scaled to 1.
    pub fn texels(&mut self, texture: &FrameTexture, region: Region) -> Result<ReadBack<Grid<Vec4>>> {
        self.uses += 1;
        textures::read_texels(&mut self.recorder, texture, region)
    }

    /// The footprint of a lookup in a 2D texture, and the texels that this sampler reads for it.
    pub fn reads(
        &mut self,
        texture: &FrameTexture,
        sampler: &Sampler,
        spot: &Spot,
    ) -> Result<ReadBack<Option<Probed>>> {
        self.uses += 1;
        textures::filter_reads(&mut self.recorder, texture, sampler, spot)
    }

    /// Where each pixel in a rectangle of the picture reads the texture. It is pending while a pipeline compiles.
    pub fn places(
        &mut self,
        (scene, assets): (&Scene, &PreparedAssets),
        texture: &FrameTexture,
        picture: UVec2,
        rectangle: (UVec2, UVec2),
    ) -> Result<Poll<ReadBack<Places>>> {
        self.uses += 1;
        let scene = scene.as_drawn();
        textures::locate(&mut self.recorder, &FrameContext::new(&scene, assets), texture, picture, rectangle)
    }
}
