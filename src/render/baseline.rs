//! The benchmark's baseline: the scene's colour maps through a pipeline that does nothing else.

use glam::Vec3;

use super::context::{FrameContext, Recorder, Shot};
use super::part::{Part, VERTICES};
use super::variant::MapModes;
use crate::error::{Error, Result};
use crate::gpu::{PipelineKey, Plan, Program, Targets};
use crate::scene::Map;

const PROGRAM: Program =
    Program { file: "baseline", vertex: "vertex", fragment: Some("color"), vertices: Some(&VERTICES) };

pub fn plan(frame: &FrameContext, recorder: &mut Recorder, shot: &Shot) -> Result<Plan> {
    let targets = Targets { depth: None, ..shot.picture.targets(false) };
    let draw = |part: &Part| {
        let modes = MapModes { top_down_maps: part.top_down_maps(), ..Default::default() }.into();
        let targets = targets.clone();
        let key = PipelineKey { program: PROGRAM, modes, primitive: part.primitive(), targets };
        recorder
            .draw(&key, part.batch(), |binding| part.resource(binding).or_else(|| frame.resource(&shot.eye, binding)))
    };
    let textured = frame.parts.iter().filter(|part| part.prepared.map(Map::Color).is_some());
    let draws: Vec<_> = textured.map(draw).collect::<Result<_>>()?;
    if draws.is_empty() {
        return Err(Error::new("the baseline", "it draws colour maps, and no object has one"));
    }
    Ok(Plan { label: "baseline", color: Some(shot.picture.cleared_to(Vec3::ZERO)), draws, ..Plan::default() })
}
