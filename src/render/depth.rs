//! Depth alone: the shadow maps, and the depth that shadow volumes are tested against.

use super::context::{FrameContext, Recorder};
use super::eye::Eye;
use super::layers::Layers;
use super::moments::Moments;
use super::part::{Part, VERTICES};
use super::picture::{DEPTH_FORMAT, depth_test};
use super::variant::Variant;
use crate::error::Result;
use crate::gpu::{Draw, Memo, PipelineKey, Plan, Program, Targets};
use crate::measure::Pass;
use crate::scene::{Alpha, Clearness, ShadowMethod, Technique};

/// The modes that decide where a part has holes. A blended surface casts where it is at least as opaque as
/// its cutoff.
pub fn outline_variant(part: &Part) -> Option<Variant> {
    let mut variant = part.variant();
    if variant.cutout.alpha.is_blended() {
        variant.cutout.alpha = Alpha::Mask;
    }
    if variant.cutout.alpha == Alpha::Opaque && !variant.relief.silhouettes && !part.writes_true_depth() {
        variant.relief.tracer = Technique::None;
    }
    (variant.cutout.may_drop || variant.cutout.alpha.is_tested() || part.writes_true_depth()).then_some(variant)
}

/// For a shadow map, traced relief writes the depth of its hits if its settings ask for that, and glass is left out.
pub fn draw(
    frame: &FrameContext,
    recorder: &mut Recorder,
    eye: &Eye,
    part: &Part,
    targets: Targets,
    is_shadow_map: bool,
) -> Result<Draw> {
    let mut modes = outline_variant(part);
    if is_shadow_map && part.prepared.material.clearness() == Clearness::Mapped {
        modes.get_or_insert_with(|| part.variant()).layers.clear_is_hole = true;
    }
    let fragment =
        modes.as_ref().map(|_| if is_shadow_map && part.writes_true_depth() { "true_depth" } else { "outline" });
    // A pipeline can only be used with a colour target if it has a fragment stage.
    let fragment = fragment.or(targets.color.as_ref().map(|_| "nothing"));
    let program = Program {
        file: "depth",
        vertex: if modes.is_some() { "vertex" } else { "solid" },
        fragment,
        vertices: Some(&VERTICES),
    };
    let key = PipelineKey { program, modes: modes.unwrap_or_default(), primitive: part.primitive(), targets };
    recorder.draw(&key, part.batch(), |binding| part.resource(binding).or_else(|| frame.resource(eye, binding)))
}

#[derive(Default)]
pub struct ShadowMaps {
    layers: Option<Layers>,
    pub moments: Moments,
    /// One memo for each layer.
    memos: Vec<Memo>,
    /// How many maps have been drawn so far.
    pub drawn: u64,
}

impl ShadowMaps {
    pub fn view(&self) -> Option<wgpu::TextureView> {
        self.layers.as_ref().map(|layers| layers.whole.clone())
    }

    /// Draws the maps in which something has changed, or all of them if `epoch` has.
    pub fn update(
        &mut self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        epoch: u64,
    ) -> Result<Option<wgpu::TextureView>> {
        let eyes: Vec<&Eye> = frame.lighting.eyes.iter().flatten().collect();
        if frame.scene.shadows.method != ShadowMethod::Map || eyes.is_empty() {
            (self.layers, self.moments, self.memos) = Default::default();
            return Ok(None);
        }
        let layers = Layers::fit(&mut self.layers, &recorder.gpu, eyes[0].size.extend(eyes.len() as u32), DEPTH_FORMAT);
        self.memos.resize_with(eyes.len(), Memo::default);
        let targets =
            Targets { color: None, further_colors: &[], depth: Some(depth_test(DEPTH_FORMAT, true)), samples: 1 };
        for (((eye, layer), memo), number) in eyes.into_iter().zip(&layers.each).zip(&mut self.memos).zip(0..) {
            let casters = frame.seen_from(eye, None).filter(|part| part.casts_shadow());
            let draws =
                casters.map(|part| draw(frame, recorder, eye, part, targets.clone(), true)).collect::<Result<_>>()?;
            let mut plans = vec![Plan { label: "shadow map", depth: Some(layer.clone()), draws, ..Plan::default() }];
            plans.extend(self.moments.plans(frame, recorder, layers, number)?);
            if memo.is_news(&plans, epoch) {
                recorder.queue(Pass::Shadow, plans);
                self.drawn += 1;
            }
        }
        Ok(Some(layers.whole.clone()))
    }
}
