//! What lies behind the glass: the picture without it, in linear light, with mip levels for rough glass to read.

use super::context::{FrameContext, Recorder, Shot};
use super::picture::{DEPTH_FORMAT, Picture, layer_view};
use super::{post, surface};
use crate::error::Result;
use crate::gpu::Gpu;
use crate::measure::Pass;

pub struct Backdrop {
    pub whole: wgpu::TextureView,
    picture: Picture,
    levels: Vec<wgpu::TextureView>,
}

impl Backdrop {
    pub fn is_needed(frame: &FrameContext, shot: &Shot) -> bool {
        frame.view(shot).is_lit() && frame.seen_from(&shot.eye, None).any(|part| part.transmits())
    }

    /// `previous` itself if it has the shot's size.
    pub fn fitting(gpu: &Gpu, shot: &Shot, previous: Option<Self>) -> Self {
        let size = shot.picture.size();
        previous.filter(|old| old.picture.size() == size).unwrap_or_else(|| {
            // Down to about 4 texels, which is as blurred as the roughest glass.
            let count = (size.min_element() / 4).max(1).ilog2() + 1;
            let texture = gpu.target("backdrop", size.extend(1), wgpu::TextureFormat::Rgba16Float, 1, count);
            let levels: Vec<_> = (0..count).map(|level| layer_view(&texture, 0, level)).collect();
            let depth = layer_view(&gpu.target("backdrop's depth", size.extend(1), DEPTH_FORMAT, 1, 1), 0, 0);
            let picture = Picture { color: levels[0].clone(), multisampled: None, depth };
            Self { whole: texture.create_view(&Default::default()), picture, levels }
        })
    }

    /// `masks` are the shot's shadow masks.
    pub fn draw(
        &self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        shot: &Shot,
        masks: Option<&wgpu::TextureView>,
    ) -> Result<()> {
        let behind = Shot { picture: &self.picture, is_backdrop: true, probe: None, ..*shot };
        let mut plans = vec![surface::plan(frame, recorder, &behind, masks, Vec::new())?.0];
        for (above, level) in self.levels.iter().zip(&self.levels[1..]) {
            plans.push(post::halve(recorder, above, level)?);
        }
        recorder.queue(Pass::Scene, plans);
        Ok(())
    }
}
