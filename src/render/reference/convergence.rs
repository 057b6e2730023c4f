//! Adding up samples, each through another point of its pixel, and showing their mean.

use glam::{Vec2, Vec3, vec2};

use super::draws::{Pixels, SampleState, TracingData};
use super::rounds::{Rounds, pass, targets};
use super::textures::{PathTextures, SUM_FORMAT};
use crate::asset::Bounds;
use crate::error::Result;
use crate::gpu::{Batch, Kept, Plan};
use crate::library::PreparedAssets;
use crate::measure::Pass;
use crate::render::context::{FrameContext, Recorder, Shot};
use crate::render::lines;
use crate::render::part::DrawnCode;
use crate::render::picture::Picture;
use crate::render::variant::{OutputModes, Variant};
use crate::scene::Scene;

/// A ray's offset from the surface that it leaves, as a fraction of the scene's largest coordinate: about 100 ulps.
const RAY_OFFSET: f32 = 1e-5;

pub struct Convergence {
    scene: Scene,
    textures: PathTextures,
    pub count: u32,
    /// How many passes the last sample took that cost about as much as a whole live picture.
    pub heavy_passes: u32,
}

impl Convergence {
    /// Keeps the samples of `previous` if it is for the same scene and size.
    pub fn of(
        recorder: &Recorder,
        scene: &Scene,
        assets: &PreparedAssets,
        picture: &Picture,
        previous: Option<Self>,
    ) -> Result<Self> {
        let is_same = |old: &&Self| old.scene == *scene && old.textures.sample.size() == picture.size();
        let count = previous.as_ref().filter(is_same).map_or(0, |old| old.count);
        let old_textures = previous.map(|old| old.textures);
        let textures =
            PathTextures::fitting(&recorder.gpu, &scene.as_drawn(), &assets.rays, picture.size(), old_textures)?;
        Ok(Self { scene: scene.clone(), textures, count, heavy_passes: assets.rays.rounds.min(3) })
    }

    pub fn is_done(&self) -> bool {
        self.count >= self.scene.output.samples
    }

    /// Where in its pixel the next sample lies. The R2 sequence covers the square evenly at any count.
    fn jitter(&self) -> Vec2 {
        (0.5 + vec2(0.754_877_7, 0.569_840_3) * self.count as f32).fract() - 0.5
    }

    /// Queues one more sample, unless there are enough, and writes the mean into the picture. Returns the code that
    /// the sample ran.
    pub fn advance(
        &mut self,
        recorder: &mut Recorder,
        assets: &PreparedAssets,
        picture: &Picture,
        frustum: &Batch,
    ) -> Result<Option<DrawnCode>> {
        let scene = self.scene.as_drawn();
        let textures = &self.textures;
        let mut frame = FrameContext::new(&scene, assets);
        let ambient = std::mem::replace(&mut frame.lighting.world.ambient, Vec3::ZERO);
        let bounds: Bounds = frame.parts.iter().flat_map(|part| part.world_bounds().corners()).collect();
        let shot = Shot::of_camera(&scene, &textures.sample);
        let shot = Shot { eye: shot.eye.jittered(self.jitter()), ..shot };
        let data = TracingData {
            ambient,
            sample: self.count,
            bounces: scene.output.bounces,
            ray_offset: RAY_OFFSET * bounds.min.abs().max(bounds.max.abs()).max_element(),
            sky_probability: assets.rays.sky_distribution.as_ref().map_or(0.0, |(_, share)| *share),
            ..TracingData::default()
        };
        let mut state =
            SampleState { frame: &frame, shot: &shot, rays: &assets.rays, textures, data, hit_turn: 0, bvh: None };

        let mut code = None;
        if !self.is_done() {
            let mut rounds = Rounds { state, recorder, plans: Vec::new() };
            code = Some(rounds.plan_all()?);
            let mut plans = rounds.plans;
            let overlays = lines::overlays(&frame, recorder, &shot, frustum)?;
            if !overlays.is_empty() {
                let over =
                    pass("lines", std::slice::from_ref(&textures.sample.color), Some(&textures.sample.depth), overlays);
                plans.push(Plan { kept: Some(Kept { color: true, depth: true }), ..over });
            }
            let into_sums = targets(SUM_FORMAT.into(), &[]);
            let draw = state.screen(recorder, "add_sample", Pixels::All, (None, Variant::default()), &into_sums)?;
            state.data.sample += 1;
            let sums = std::slice::from_ref(textures.sums.at(state.data.sample as usize));
            plans.push(pass("sums", sums, None, vec![draw]));
            recorder.queue(Pass::Scene, plans);
        }
        let modes = (None, OutputModes { tone_mapping: scene.output.tone_mapping, ..Default::default() }.into());
        let draw =
            state.screen(recorder, "resolve_mean", Pixels::All, modes, &targets(picture.format().into(), &[]))?;
        recorder.queue(Pass::Scene, [pass("mean", std::slice::from_ref(&picture.color), None, vec![draw])]);
        self.count = state.data.sample;
        Ok(code)
    }
}
