//! The passes of one sample. Each round intersects the rays, traces shadow rays from the hits, and shades them.

use wgpu::{BlendComponent, BlendFactor, BlendOperation, BlendState, ColorTargetState, TextureView};

use super::draws::{Pixels, SampleState, TracingData};
use super::textures::{HIT_FORMATS, PATH_FORMATS};
use crate::error::Result;
use crate::gpu::{ColorTarget, Draw, Kept, Plan, Targets};
use crate::render::context::Recorder;
use crate::render::part::DrawnCode;
use crate::render::part::Part;
use crate::render::picture::{DEPTH_FORMAT, depth_test};
use crate::render::shadow_mask::MASK_FORMAT;
use crate::render::variant::Variant;
use crate::scene::{Alpha, Clearness, Technique};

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

/// The modes that decide where a ray hits a part, without those for shading.
fn shape_modes(state: &SampleState, part: &Part) -> Variant {
    let mut modes = state.scene_modes(part.variant());
    modes.cutout.may_drop |= modes.cutout.alpha.is_blended();
    modes
}

pub struct Rounds<'a, 'r> {
    pub state: SampleState<'a>,
    pub recorder: &'r mut Recorder,
    pub plans: Vec<Plan>,
}

impl Rounds<'_, '_> {
    /// Leaves the sample's light in its picture, and returns the code that shades each object's first surfaces.
    pub fn plan_all(&mut self) -> Result<DrawnCode> {
        let mut code = DrawnCode::new();
        let rays = self.state.rays;
        for round in 0..rays.rounds {
            self.state.data = TracingData { round, is_last: f32::from(round + 1 == rays.rounds), ..self.state.data };
            if round > 0 {
                self.next_hits()?;
                self.shadows()?;
                self.next_surfaces()?;
                continue;
            }
            if rays.traces_shadows {
                self.first_hits()?;
                self.shadows()?;
            }
            code = self.first_surfaces()?;
        }
        Ok(code)
    }

    /// The indices of the parts in view, nearest first, so that the depth test rejects hidden fragments early.
    fn parts_in_view(&self) -> Vec<usize> {
        let SampleState { frame, shot, .. } = self.state;
        let bounds = |index: usize| frame.parts[index].world_bounds();
        let mut indices: Vec<usize> =
            (0..frame.parts.len()).filter(|index| bounds(*index).may_show(shot.eye.to_clip())).collect();
        indices.sort_by_key(|index| bounds(*index).center().distance(shot.eye.place.truncate()).to_bits());
        indices
    }

    fn first_hits(&mut self) -> Result<()> {
        let state = self.state;
        let targets = targets(HIT_FORMATS[0].into(), &HIT_FORMATS[1..]);
        let draws = self.parts_in_view().into_iter().map(|index| {
            let modes = shape_modes(&state, &state.frame.parts[index]);
            state.rasterised(self.recorder, ["first_hit", "first_hit_and_depth"], index, modes, &targets)
        });
        let draws = draws.collect::<Result<_>>()?;
        let hits = state.textures.hits.at(state.hit_turn);
        self.plans.push(pass("first hits", hits, Some(&state.textures.sample.depth), draws));
        self.write_pixel_mask("mask_by_part")
    }

    fn first_surfaces(&mut self) -> Result<DrawnCode> {
        let state = self.state;
        let SampleState { frame, textures, .. } = state;
        let paths: &[TextureView] = if state.rays.rounds > 1 { textures.paths.at(0) } else { &[] };
        let targets = targets(textures.sample.format().into(), &PATH_FORMATS[..paths.len()]);
        let mut code = DrawnCode::new();
        let mut draws = Vec::new();
        for index in self.parts_in_view() {
            let part = &frame.parts[index];
            let entries = ["first_surface", "first_surface_and_depth"];
            let draw = state.rasterised(self.recorder, entries, index, state.surface_modes(part), &targets)?;
            part.note_code(&mut code, &draw);
            draws.push(draw);
        }
        let behind = Targets { depth: Some(depth_test(DEPTH_FORMAT, false)), ..targets };
        let mut modes = state.scene_modes(Variant::default());
        modes.ambient.ground_shadow = frame.assets.ground_shadow.is_some();
        draws.push(state.screen(self.recorder, "backdrop", Pixels::All, (None, modes), &behind)?);
        let colors = [std::slice::from_ref(&textures.sample.color), paths].concat();
        self.plans.push(pass("first surfaces", &colors, Some(&textures.sample.depth), draws));
        Ok(code)
    }

    fn write_pixel_mask(&mut self, entry: &'static str) -> Result<()> {
        let targets =
            Targets { color: None, further_colors: &[], depth: Some(depth_test(DEPTH_FORMAT, true)), samples: 1 };
        let draw = self.state.screen(self.recorder, entry, Pixels::All, (None, Variant::default()), &targets)?;
        self.plans.push(pass(entry, &[], self.state.textures.pixel_mask.as_ref(), vec![draw]));
        Ok(())
    }

    /// A pass whose draws are depth-tested against the pixel mask.
    fn masked(&mut self, label: &'static str, colors: &[TextureView], keeps_color: bool, draws: Vec<Draw>) {
        let kept = Some(Kept { color: keeps_color, depth: true });
        self.plans.push(Plan { kept, ..pass(label, colors, self.state.textures.pixel_mask.as_ref(), draws) });
    }

    fn next_hits(&mut self) -> Result<()> {
        self.write_pixel_mask("mask_live_paths")?;
        let SampleState { frame, rays, textures, .. } = self.state;
        let targets = targets(HIT_FORMATS[0].into(), &HIT_FORMATS[1..]);
        let plain = SampleState { bvh: rays.plain.as_ref(), ..self.state };
        let draw = plain.screen(self.recorder, "plain_hit", Pixels::NoHit, (None, Variant::default()), &targets)?;
        self.masked("plain hits", textures.hits.at(self.state.hit_turn), false, vec![draw]);
        for (index, bvh) in &rays.shaped {
            let shaped = SampleState { bvh: Some(bvh), ..self.state };
            let modes = (Some(*index), shape_modes(&shaped, &frame.parts[*index]));
            let draw = shaped.screen(self.recorder, "shaped_hit", Pixels::NoHit, modes, &targets)?;
            self.state.hit_turn += 1;
            self.masked("shaped hits", textures.hits.at(self.state.hit_turn), false, vec![draw]);
        }
        self.write_pixel_mask("mask_by_part")
    }

    fn shadows(&mut self) -> Result<()> {
        let SampleState { frame, rays, textures, data, .. } = self.state;
        let targets = targets(ColorTargetState { blend: ADDING, ..MASK_FORMAT.into() }, &[]);
        for (mask, light) in textures.masks.iter().flat_map(|masks| &masks.each).zip(1..) {
            let state = SampleState { data: TracingData { light, ..data }, bvh: rays.plain.as_ref(), ..self.state };
            let modes = (None, state.light_modes(Variant::default()));
            let mut draws = vec![state.screen(self.recorder, "plain_shadow", Pixels::Hit, modes, &targets)?];
            for (index, bvh) in rays.shaped.iter().filter(|(index, _)| frame.parts[*index].object.casts_shadow) {
                let mut modes = state.light_modes(shape_modes(&state, &frame.parts[*index]));
                modes.layers.clear_is_hole = frame.parts[*index].prepared.material.clearness() == Clearness::Mapped;
                // A shadow ray need not trace relief that blocks it wherever it hits.
                if modes.cutout.alpha == Alpha::Opaque && !modes.relief.silhouettes && !modes.relief.true_depth {
                    modes.relief.tracer = Technique::None;
                }
                let state = SampleState { bvh: Some(bvh), ..state };
                draws.push(state.screen(
                    self.recorder,
                    "shaped_shadow",
                    Pixels::Hit,
                    (Some(*index), modes),
                    &targets,
                )?);
            }
            self.masked("shadow rays", std::slice::from_ref(mask), false, draws);
        }
        Ok(())
    }

    fn next_surfaces(&mut self) -> Result<()> {
        let state = self.state;
        let SampleState { frame, textures, data, .. } = state;
        let targets = targets(ColorTargetState { blend: ADDING, ..textures.sample.format().into() }, &PATH_FORMATS);
        let modes = (None, state.scene_modes(Variant::default()));
        let mut draws = vec![state.screen(self.recorder, "escape", Pixels::NoHit, modes, &targets)?];
        for (index, part) in frame.parts.iter().enumerate() {
            if part.prepared.geometry.indices.count > 0 {
                let modes = (Some(index), state.surface_modes(part));
                draws.push(state.screen(self.recorder, "next_surface", Pixels::On(index), modes, &targets)?);
            }
        }
        let colors = [std::slice::from_ref(&textures.sample.color), textures.paths.at(data.round as usize)].concat();
        self.masked("next surfaces", &colors, true, draws);
        Ok(())
    }
}
