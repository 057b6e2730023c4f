//! The background pass.

use super::bindings::{Binding, PassBinding};
use super::context::{FrameContext, Recorder, Shot};
use super::samplers;
use super::variant::Variant;
use crate::error::Result;
use crate::gpu::{Batch, Draw, PipelineKey, Program, Resource};
use crate::scene::{LevelFilter, MinFilter, Sampler, ToneMapping};

/// None where clearing the picture is enough.
pub fn draw(frame: &FrameContext, recorder: &mut Recorder, shot: &Shot) -> Result<Option<Draw>> {
    let sky = frame.assets.sky.as_ref().filter(|_| frame.view(shot).is_lit());
    let layout = sky.map(|sky| sky.layout).unwrap_or_default();
    let mut modes = Variant::from(frame.output_modes(shot));
    (modes.reflection.layout, modes.sampler.levels) = (layout, LevelFilter::Nearest);
    modes.ambient.ground_shadow = frame.assets.ground_shadow.is_some() && frame.view(shot).is_lit();
    if sky.is_none() && !modes.ambient.ground_shadow && modes.output.tone_mapping == ToneMapping::None {
        return Ok(None);
    }
    let fragment = Some(if sky.is_some() { "environment" } else { "background" });
    let program = Program { file: "sky", vertex: "vertex", fragment, vertices: None };
    let key = PipelineKey { program, modes, primitive: Default::default(), targets: shot.picture.targets(false) };
    // The nearest level is enough for what is always seen head on, and reads half the texels.
    let sampler = Sampler { min: MinFilter::LinearMipmapNearest, ..Sampler::default() };
    let resource = |binding: Binding| match binding {
        Binding::Pass(PassBinding::SurroundingsCube) | Binding::Pass(PassBinding::SurroundingsImage) => {
            Some(Resource::Texture(sky?.texture.view.clone()))
        }
        Binding::Pass(PassBinding::SurroundingsSampler) => {
            Some(Resource::Sampler(samplers::for_surroundings(&sampler, layout)))
        }
        Binding::Pass(PassBinding::Output) => Some(Resource::uniform(&frame.output(shot))),
        _ => frame.resource(&shot.eye, binding),
    };
    recorder.draw(&key, Batch::Screen, resource).map(Some)
}
