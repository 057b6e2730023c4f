//! The reference's draws: their modes, and what their names are bound to.

use glam::Vec3;
use wgpu::{CompareFunction, TextureView};

use super::textures::PathTextures;
use crate::error::Result;
use crate::gpu::{Batch, Draw, PipelineKey, Program, Resource, Targets, gpu_struct};
use crate::library::{FIRST_PART, MOST_PARTS, RayScene};
use crate::render::bindings::{Binding, PassBinding, TracingBinding};
use crate::render::context::{FrameContext, Recorder, Shot, blame};
use crate::render::part::{Part, VERTICES};
use crate::render::picture::{DEPTH_FORMAT, depth_test};
use crate::render::samplers;
use crate::render::variant::{LightModes, TracingModes, Variant};
use crate::scene::{Gamma, MappingSource, MinFilter, Sampler, ShadowMethod};

gpu_struct!(TracingData as Tracing {
    ambient: Vec3,
    sample: u32,
    round: u32,
    light: u32,
    part: u32,
    bounces: u32,
    ray_offset: f32,
    is_last: f32,
    sky_probability: f32,
    mask_depth: f32,
});

/// The pixels that a fullscreen draw runs for, selected by a depth test against the pixel mask.
#[derive(Clone, Copy)]
pub enum Pixels {
    All,
    /// Pixels whose ray has missed, or is yet to be traced.
    NoHit,
    /// Pixels whose ray hit any part.
    Hit,
    /// Pixels whose ray hit the part with this index.
    On(usize),
}

/// The progress of one sample, which decides the textures and uniforms that a draw reads.
#[derive(Clone, Copy)]
pub struct SampleState<'a> {
    pub frame: &'a FrameContext<'a>,
    pub shot: &'a Shot<'a>,
    pub rays: &'a RayScene,
    pub textures: &'a PathTextures,
    pub data: TracingData,
    /// Which of the ping-pong textures has the newest hits.
    pub hit_turn: usize,
    pub bvh: Option<&'a TextureView>,
}

impl SampleState<'_> {
    /// The modes of a draw that reads no material.
    pub fn scene_modes(&self, mut modes: Variant) -> Variant {
        let sky = self.frame.assets.sky.as_ref();
        let sky_layout = sky.map(|sky| sky.layout).unwrap_or_default();
        modes.tracing = TracingModes { reference: true, has_sky: sky.is_some(), sky_layout, ..modes.tracing };
        modes.output.decodes_srgb = self.frame.scene.output.gamma == Gamma::Srgb;
        modes
    }

    /// The modes for sampling the lights, which shadow rays need.
    pub fn light_modes(&self, mut modes: Variant) -> Variant {
        modes.lights.positional_lights = self.frame.lighting.modes(self.frame.scene).positional_lights;
        modes
    }

    /// The modes for shading a part.
    pub fn surface_modes(&self, part: &Part) -> Variant {
        let scene = self.frame.scene;
        let mut modes = self.scene_modes(part.variant());
        if modes.material.shading.is_lit() {
            // Shadow rays write shadow masks, as shadow volumes do, so the same mode reads them.
            let shadows = if self.rays.traces_shadows { ShadowMethod::Volume } else { ShadowMethod::None };
            let lights = self.frame.lighting.modes(scene);
            modes.lights = LightModes { shadows, shadow_filter: Default::default(), cube_shadows: 0, ..lights };
            modes.tracing.bounces = scene.output.bounces > 0;
            let shadows_sky =
                modes.material.takes_sky && modes.tracing.has_sky && scene.shadows.method != ShadowMethod::None;
            modes.tracing.diffuse_rays = self.rays.rounds > 1 && (modes.tracing.bounces || shadows_sky);
        }
        modes.cutout.may_drop |= modes.cutout.alpha.is_blended();
        modes.ambient.indirect_light = modes.maps.has_light_map || !modes.material.shading.is_lit();
        modes.tracing.aims_at_sky = self.rays.sky_distribution.is_some();
        modes.ambient.fog = scene.fog.density > 0.0;
        if scene.is_mirror(part.object) {
            (modes.tracing.mirrors_scene, modes.reflection) = (true, part.reflection_modes(None));
        } else if let Some(surroundings) = &part.whole.surroundings {
            modes.reflection = part.reflection_modes(Some(surroundings.layout));
        }
        modes
    }

    /// A draw of a part's own triangles, from the camera.
    pub fn rasterised(
        &self,
        recorder: &mut Recorder,
        [entry, entry_with_depth]: [&'static str; 2],
        index: usize,
        modes: Variant,
        targets: &Targets,
    ) -> Result<Draw> {
        let part = &self.frame.parts[index];
        let fragment = Some(if part.writes_true_depth() { entry_with_depth } else { entry });
        let program = Program { file: "reference", vertex: "vertex", fragment, vertices: Some(&VERTICES) };
        let depth = wgpu::DepthStencilState { bias: part.depth_bias(), ..depth_test(DEPTH_FORMAT, true) };
        let targets = Targets { depth: Some(depth), ..targets.clone() };
        let key = PipelineKey { program, modes, primitive: part.primitive(), targets };
        recorder
            .draw(&key, part.batch(), |binding| self.resource(Some(index), 0, binding))
            .map_err(|error| blame(error, self.frame.scene, part))
    }

    /// A fullscreen draw. With a part's index, it reads that part's material.
    pub fn screen(
        &self,
        recorder: &mut Recorder,
        entry: &'static str,
        pixels: Pixels,
        (part, mut modes): (Option<usize>, Variant),
        targets: &Targets,
    ) -> Result<Draw> {
        let masked = |depth_compare| wgpu::DepthStencilState { depth_compare, ..depth_test(DEPTH_FORMAT, false) };
        let (mask, depth) = match pixels {
            Pixels::All => (0, targets.depth.clone()),
            Pixels::NoHit => (FIRST_PART - 1, Some(masked(Some(CompareFunction::Equal)))),
            Pixels::Hit => (FIRST_PART, Some(masked(Some(CompareFunction::LessEqual)))),
            Pixels::On(index) => (FIRST_PART + index as u32, Some(masked(Some(CompareFunction::Equal)))),
        };
        if part.is_some() {
            (modes.tracing.at_hits, modes.coordinates.own_gradients) = (true, true);
            modes.coordinates.has_seams = modes.coordinates.mapping != MappingSource::Mesh;
        }
        let program = Program { file: "reference", vertex: "at_mask_depth", fragment: Some(entry), vertices: None };
        let key = PipelineKey {
            program,
            modes,
            primitive: Default::default(),
            targets: Targets { depth, ..targets.clone() },
        };
        let drawn = recorder.draw(&key, Batch::Screen, |binding| self.resource(part, mask, binding));
        drawn.map_err(|error| {
            part.iter().fold(error, |error, index| blame(error, self.frame.scene, &self.frame.parts[*index]))
        })
    }

    fn resource(&self, index: Option<usize>, mask: u32, binding: Binding) -> Option<Resource> {
        let Self { frame, textures, .. } = self;
        let part = index.map(|index| &frame.parts[index]);
        let texture = |view: &TextureView| Some(Resource::Texture(view.clone()));
        // A round reads the paths that the one before it wrote.
        let paths = || textures.paths.at(self.data.round as usize + 1);
        let Binding::Tracing(own) = binding else {
            return match binding {
                Binding::Pass(PassBinding::Output) => Some(Resource::uniform(&frame.output(self.shot))),
                Binding::Pass(PassBinding::ShadowMasks) => texture(&textures.masks.as_ref()?.whole),
                Binding::Pass(PassBinding::SurroundingsCube | PassBinding::SurroundingsImage) => {
                    texture(&part?.whole.surroundings.as_ref()?.texture.view)
                }
                Binding::Pass(PassBinding::SurroundingsSampler) => {
                    let layout = part?.whole.surroundings.as_ref()?.layout;
                    Some(Resource::Sampler(samplers::for_surroundings(&part?.prepared.sampler, layout)))
                }
                _ => part.and_then(|part| part.resource(binding)).or_else(|| frame.resource(&self.shot.eye, binding)),
            };
        };
        match own {
            TracingBinding::Tracing => Some(Resource::uniform(&TracingData {
                part: index.map_or(0, |index| FIRST_PART + index as u32),
                mask_depth: mask as f32 / MOST_PARTS as f32,
                ..self.data
            })),
            TracingBinding::Bvh => texture(self.bvh?),
            TracingBinding::VertexWords => Some(Resource::Storage(part?.prepared.geometry.vertices.clone())),
            TracingBinding::CornerIndices => Some(Resource::Storage(part?.prepared.geometry.indices.buffer.clone())),
            TracingBinding::PathRays => texture(&paths()[0]),
            TracingBinding::PathPayloads => texture(&paths()[1]),
            TracingBinding::HitPositions => texture(&textures.hits.at(self.hit_turn)[0]),
            TracingBinding::HitTriangles => texture(&textures.hits.at(self.hit_turn)[1]),
            TracingBinding::SkyCube | TracingBinding::SkyImage => texture(&frame.assets.sky.as_ref()?.texture.view),
            TracingBinding::SkySampler => {
                let bilinear = Sampler { min: MinFilter::Linear, ..Sampler::default() };
                Some(Resource::Sampler(samplers::for_surroundings(&bilinear, frame.assets.sky.as_ref()?.layout)))
            }
            TracingBinding::SkyDistribution => Some(Resource::Storage(self.rays.sky_distribution.clone()?.0)),
            TracingBinding::LightSums => texture(textures.sums.at(self.data.sample as usize)),
            TracingBinding::NewestLight => texture(&textures.sample.color),
        }
    }
}
