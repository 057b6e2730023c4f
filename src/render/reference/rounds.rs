//! The passes of one sample. Each round finds where the rays stop, traces shadow rays from there, and shades.

use wgpu::{BlendComponent, BlendFactor, BlendOperation, BlendState, ColorTargetState, TextureView};

use super::draws::{Pixels, Stage, TracingData};
use super::sheets::{PATH_FORMATS, STOP_FORMATS};
use crate::error::Result;
use crate::gpu::{ColorTarget, Draw, Kept, Plan, Targets};
use crate::render::context::Recorder;
use crate::render::part::DrawnCode;
use crate::render::part::Part;
use crate::render::picture::{DEPTH_FORMAT, depth_test};
use crate::render::shadow_mask::MASK_FORMAT;
use crate::render::variant::Variant;
use crate::scene::{Alpha, Technique};

const ADD: BlendComponent =
    BlendComponent { src_factor: BlendFactor::One, dst_factor: BlendFactor::One, operation: BlendOperation::Add };
const ADDING: Option<BlendState> = Some(BlendState { color: ADD, alpha: ADD });

pub fn targets(color: ColorTargetState, further_colors: &'static [wgpu::TextureFormat]) -> Targets {
    Targets { color: Some(color), further_colors, depth: None, samples: 1 }
}

/// A pass into these textures and this depth buffer, which it clears.
pub fn pass(label: &'static str, colors: &[TextureView], depth: Option<&TextureView>, draws: Vec<Draw>) -> Plan {
    let cleared =
        |view: &TextureView| ColorTarget { view: view.clone(), resolve: None, clear: wgpu::Color::TRANSPARENT };
    Plan {
        label,
        color: colors.first().map(cleared),
        further_colors: colors.iter().skip(1).cloned().collect(),
        depth: depth.cloned(),
        kept: Some(Kept::default()),
        draws,
        only: None,
    }
}

/// The modes that decide where a part is, as opposed to what it looks like.
fn shape_modes(stage: &Stage, part: &Part) -> Variant {
    let modes = stage.scene_modes(part.variant());
    Variant { may_drop: modes.may_drop || modes.alpha.is_blended(), ..modes }
}

pub struct Rounds<'a, 'r> {
    pub stage: Stage<'a>,
    pub recorder: &'r mut Recorder,
    pub plans: Vec<Plan>,
}

impl Rounds<'_, '_> {
    /// Leaves the sample's light in its picture, and returns the code that shades each object's first surfaces.
    pub fn plan_all(&mut self) -> Result<DrawnCode> {
        let mut code = DrawnCode::new();
        let rays = self.stage.rays;
        for round in 0..rays.rounds {
            self.stage.data = TracingData { round, is_last: f32::from(round + 1 == rays.rounds), ..self.stage.data };
            if round > 0 {
                self.next_stops()?;
                self.shadows()?;
                self.next_surfaces()?;
                continue;
            }
            if rays.traces_shadows {
                self.first_stops()?;
                self.shadows()?;
            }
            code = self.first_surfaces()?;
        }
        Ok(code)
    }

    /// By their indices, nearest first, so that the depth test spares the others what is hidden.
    fn parts_in_view(&self) -> Vec<usize> {
        let Stage { frame, shot, .. } = self.stage;
        let bounds = |index: usize| frame.parts[index].world_bounds();
        let mut indices: Vec<usize> =
            (0..frame.parts.len()).filter(|index| bounds(*index).may_show(shot.eye.to_clip())).collect();
        indices.sort_by_key(|index| bounds(*index).center().distance(shot.eye.place.truncate()).to_bits());
        indices
    }

    fn first_stops(&mut self) -> Result<()> {
        let stage = self.stage;
        let targets = targets(STOP_FORMATS[0].into(), &STOP_FORMATS[1..]);
        let draws = self.parts_in_view().into_iter().map(|index| {
            let modes = shape_modes(&stage, &stage.frame.parts[index]);
            stage.rasterised(self.recorder, ["first_stop", "first_stop_and_depth"], index, modes, &targets)
        });
        let draws = draws.collect::<Result<_>>()?;
        let stops = stage.sheets.stops.at(stage.stop_turn);
        self.plans.push(pass("first stops", stops, Some(&stage.sheets.sample.depth), draws));
        self.gate("gate_stops")
    }

    fn first_surfaces(&mut self) -> Result<DrawnCode> {
        let stage = self.stage;
        let Stage { frame, sheets, .. } = stage;
        let paths: &[TextureView] = if stage.rays.rounds > 1 { sheets.paths.at(0) } else { &[] };
        let targets = targets(sheets.sample.format().into(), &PATH_FORMATS[..paths.len()]);
        let mut code = DrawnCode::new();
        let mut draws = Vec::new();
        for index in self.parts_in_view() {
            let part = &frame.parts[index];
            let entries = ["first_surface", "first_surface_and_depth"];
            let draw = stage.rasterised(self.recorder, entries, index, stage.surface_modes(part), &targets)?;
            part.note_code(&mut code, &draw);
            draws.push(draw);
        }
        let behind = Targets { depth: Some(depth_test(DEPTH_FORMAT, false)), ..targets };
        let modes = (None, stage.scene_modes(Variant::default()));
        draws.push(stage.screen(self.recorder, "backdrop", Pixels::All, modes, &behind)?);
        let colors = [std::slice::from_ref(&sheets.sample.color), paths].concat();
        self.plans.push(pass("first surfaces", &colors, Some(&sheets.sample.depth), draws));
        Ok(code)
    }

    fn gate(&mut self, entry: &'static str) -> Result<()> {
        let targets =
            Targets { color: None, further_colors: &[], depth: Some(depth_test(DEPTH_FORMAT, true)), samples: 1 };
        let draw = self.stage.screen(self.recorder, entry, Pixels::All, (None, Variant::default()), &targets)?;
        self.plans.push(pass(entry, &[], self.stage.sheets.gate.as_ref(), vec![draw]));
        Ok(())
    }

    /// A pass for the pixels that the last gate lets through.
    fn gated(&mut self, label: &'static str, colors: &[TextureView], keeps_color: bool, draws: Vec<Draw>) {
        let kept = Some(Kept { color: keeps_color, depth: true });
        self.plans.push(Plan { kept, ..pass(label, colors, self.stage.sheets.gate.as_ref(), draws) });
    }

    fn next_stops(&mut self) -> Result<()> {
        self.gate("gate_paths")?;
        let Stage { frame, rays, sheets, .. } = self.stage;
        let targets = targets(STOP_FORMATS[0].into(), &STOP_FORMATS[1..]);
        let plain = Stage { tree: rays.plain.as_ref(), ..self.stage };
        let draw = plain.screen(self.recorder, "plain_stop", Pixels::Underway, (None, Variant::default()), &targets)?;
        self.gated("plain stops", sheets.stops.at(self.stage.stop_turn), false, vec![draw]);
        for (index, tree) in &rays.shaped {
            let shaped = Stage { tree: Some(tree), ..self.stage };
            let modes = (Some(*index), shape_modes(&shaped, &frame.parts[*index]));
            let draw = shaped.screen(self.recorder, "shaped_stop", Pixels::Underway, modes, &targets)?;
            self.stage.stop_turn += 1;
            self.gated("shaped stops", sheets.stops.at(self.stage.stop_turn), false, vec![draw]);
        }
        self.gate("gate_stops")
    }

    fn shadows(&mut self) -> Result<()> {
        let Stage { frame, rays, sheets, data, .. } = self.stage;
        let targets = targets(ColorTargetState { blend: ADDING, ..MASK_FORMAT.into() }, &[]);
        for (mask, light) in sheets.masks.iter().flat_map(|masks| &masks.each).zip(1..) {
            let stage = Stage { data: TracingData { light, ..data }, tree: rays.plain.as_ref(), ..self.stage };
            let modes = (None, stage.light_modes(Variant::default()));
            let mut draws = vec![stage.screen(self.recorder, "plain_shadow", Pixels::Stopped, modes, &targets)?];
            for (index, tree) in rays.shaped.iter().filter(|(index, _)| frame.parts[*index].object.casts_shadow) {
                let mut modes = stage.light_modes(shape_modes(&stage, &frame.parts[*index]));
                // Where in the relief the ray stops matters only if it may get through.
                if modes.alpha == Alpha::Opaque && !modes.silhouettes && !modes.true_depth {
                    modes.tracer = Technique::None;
                }
                let stage = Stage { tree: Some(tree), ..stage };
                draws.push(stage.screen(
                    self.recorder,
                    "shaped_shadow",
                    Pixels::Stopped,
                    (Some(*index), modes),
                    &targets,
                )?);
            }
            self.gated("shadow rays", std::slice::from_ref(mask), false, draws);
        }
        Ok(())
    }

    fn next_surfaces(&mut self) -> Result<()> {
        let stage = self.stage;
        let Stage { frame, sheets, data, .. } = stage;
        let targets = targets(ColorTargetState { blend: ADDING, ..sheets.sample.format().into() }, &PATH_FORMATS);
        let modes = (None, stage.scene_modes(Variant::default()));
        let mut draws = vec![stage.screen(self.recorder, "escape", Pixels::Underway, modes, &targets)?];
        for (index, part) in frame.parts.iter().enumerate() {
            if part.prepared.geometry.indices.count > 0 {
                let modes = (Some(index), stage.surface_modes(part));
                draws.push(stage.screen(self.recorder, "next_surface", Pixels::On(index), modes, &targets)?);
            }
        }
        let colors = [std::slice::from_ref(&sheets.sample.color), sheets.paths.at(data.round as usize)].concat();
        self.gated("next surfaces", &colors, true, draws);
        Ok(())
    }
}
