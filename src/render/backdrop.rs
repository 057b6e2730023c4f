//! What lies behind the glass: the picture without it, in linear light, with mip levels for rough glass to read.
//!
//! Glass inside other glass, such as a drink, is drawn over that into a second backdrop, which the outer glass reads.

use super::context::{FrameContext, Glass, Recorder, Shot};
use super::picture::{DEPTH_FORMAT, Picture, layer_view};
use super::{post, surface};
use crate::error::Result;
use crate::gpu::{Gpu, Plan};
use crate::measure::Pass;

#[derive(Default)]
pub struct Backdrops(Vec<Backdrop>);

impl Backdrops {
    /// Draws those that the shot needs, and gives them to the frame. `masks` are the shot's shadow masks.
    pub fn draw(
        &mut self,
        frame: &mut FrameContext,
        recorder: &mut Recorder,
        shot: &Shot,
        masks: Option<&wgpu::TextureView>,
    ) -> Result<()> {
        let glass = || frame.seen_from(&shot.eye, None).filter(|part| part.transmits() && frame.view(shot).is_lit());
        let count =
            usize::from(glass().next().is_some()) + usize::from(glass().any(|part| frame.is_inside_glass(part)));
        self.0.retain(|backdrop| backdrop.picture.size() == shot.picture.size());
        self.0.resize_with(count, || Backdrop::new(&recorder.gpu, shot));
        for (backdrop, glass) in self.0.iter().zip([Glass::None, Glass::Inner]) {
            let behind = Shot { picture: &backdrop.picture, glass, probe: None, ..*shot };
            let plans = backdrop.plans(frame, recorder, &behind, masks)?;
            recorder.queue(Pass::Scene, plans);
            frame.backdrops.push(backdrop.whole.clone());
        }
        Ok(())
    }
}

struct Backdrop {
    whole: wgpu::TextureView,
    picture: Picture,
    levels: Vec<wgpu::TextureView>,
}

impl Backdrop {
    fn new(gpu: &Gpu, shot: &Shot) -> Self {
        let size = shot.picture.size();
        // Down to about 4 texels, which is as blurred as the roughest glass.
        let count = (size.min_element() / 4).max(1).ilog2() + 1;
        let texture = gpu.target("backdrop", size.extend(1), wgpu::TextureFormat::Rgba16Float, 1, count);
        let levels: Vec<_> = (0..count).map(|level| layer_view(&texture, 0, level)).collect();
        let depth = layer_view(&gpu.target("backdrop's depth", size.extend(1), DEPTH_FORMAT, 1, 1), 0, 0);
        let picture = Picture { color: levels[0].clone(), multisampled: None, depth };
        Self { whole: texture.create_view(&Default::default()), picture, levels }
    }

    fn plans(
        &self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        shot: &Shot,
        masks: Option<&wgpu::TextureView>,
    ) -> Result<Vec<Plan>> {
        let mut plans = vec![surface::plan(frame, recorder, shot, masks, Vec::new())?.0];
        for (above, level) in self.levels.iter().zip(&self.levels[1..]) {
            plans.push(post::halve(recorder, above, level)?);
        }
        Ok(plans)
    }
}
