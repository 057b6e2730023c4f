//! Planar shadows and shadow volumes. Both mark pixels in a mask for each light, which the main pass reads,
//! so they combine with every material.

use glam::{Vec4, vec4};
use wgpu::StencilOperation::{DecrementWrap, IncrementWrap, Keep};

use super::bindings::{Binding, PassBinding};
use super::context::{FrameContext, Recorder, Shot};
use super::depth::{self, outline_variant};
use super::layers::Layers;
use super::part::{Part, VERTICES};
use super::picture::{depth_test, layer_view};
use super::variant::Variant;
use crate::error::Result;
use crate::gpu::{Batch, ColorTarget, Draw, Indices, PipelineKey, Plan, Program, Resource, Targets, gpu_struct};
use crate::scene::{ShadowMethod, VolumeCount};

pub const MASK_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Unorm;
const STENCIL_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

static POINTS: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vec4>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x4],
};

const FLATTEN: Program =
    Program { file: "shadow_mask", vertex: "flatten", fragment: Some("flattened"), vertices: Some(&VERTICES) };
const EXTRUDE: Program =
    Program { file: "shadow_mask", vertex: "extrude", fragment: Some("fill"), vertices: Some(&POINTS) };
const FILL: Program = Program { file: "shadow_mask", vertex: "screen", fragment: Some("fill"), vertices: None };

gpu_struct!(CasterData as Caster {
    light: Vec4,
    color: Vec4,
});

#[derive(Default)]
pub struct ShadowMasks {
    layers: Option<Layers>,
    stencil: Option<wgpu::TextureView>,
}

impl ShadowMasks {
    /// The passes that draw the masks for one shot, and the masks.
    pub fn plan(
        &mut self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        shot: &Shot,
    ) -> Result<(Vec<Plan>, Option<wgpu::TextureView>)> {
        let method = frame.scene.shadows.method;
        let lights = &frame.lighting.lights;
        let size = shot.eye.size;
        let uses_masks = match method {
            ShadowMethod::None | ShadowMethod::Map => false,
            ShadowMethod::Planar | ShadowMethod::Volume => true,
        };
        if !uses_masks || lights.is_empty() {
            *self = Self::default();
            return Ok((Vec::new(), None));
        }
        let layers = Layers::fit(&mut self.layers, &recorder.gpu, size.extend(lights.len() as u32), MASK_FORMAT);
        self.stencil.take_if(|old| (old.texture().width(), old.texture().height()) != size.into());
        let mut plans = Vec::new();
        for (light, layer) in lights.iter().zip(&layers.each) {
            let mask = Mask { frame, shot, caster: CasterData { light: light.place(), color: Vec4::ONE } };
            let color = Some(ColorTarget { view: layer.clone(), resolve: None, clear: wgpu::Color::TRANSPARENT });
            if method == ShadowMethod::Planar {
                let draws = mask.flattened(recorder)?;
                plans.push(Plan { label: "planar shadows", color, draws, ..Plan::default() });
                continue;
            }
            let make_stencil =
                || layer_view(&recorder.gpu.target("stencil", size.extend(1), STENCIL_FORMAT, 1, 1), 0, 0);
            let depth = Some(self.stencil.get_or_insert_with(make_stencil).clone());
            plans.push(Plan {
                label: "shadow volumes",
                color,
                depth,
                draws: mask.counted(recorder)?,
                ..Plan::default()
            });
        }
        Ok((plans, Some(layers.whole.clone())))
    }
}

/// The sides of all the volumes, to be laid over the picture.
pub fn shown_volumes(frame: &FrameContext, recorder: &mut Recorder, shot: &Shot) -> Result<Vec<Draw>> {
    let mut draws = Vec::new();
    for light in &frame.lighting.lights {
        let mask = Mask { frame, shot, caster: CasterData { light: light.place(), color: vec4(1.0, 0.6, 0.05, 0.12) } };
        draws.extend(mask.volumes(recorder, &shot.picture.targets(true), true)?);
    }
    Ok(draws)
}

/// One light's mask.
struct Mask<'a> {
    frame: &'a FrameContext<'a>,
    shot: &'a Shot<'a>,
    caster: CasterData,
}

impl Mask<'_> {
    fn resource(&self, part: Option<&Part>, binding: Binding) -> Option<Resource> {
        let own = (binding == Binding::Pass(PassBinding::Caster)).then(|| Resource::uniform(&self.caster));
        own.or_else(|| part?.resource(binding)).or_else(|| self.frame.resource(&self.shot.eye, binding))
    }

    fn casters(&self) -> impl Iterator<Item = &Part<'_>> {
        self.frame.parts.iter().filter(|part| part.casts_shadow())
    }

    fn flattened(&self, recorder: &mut Recorder) -> Result<Vec<Draw>> {
        let is_light_above = self.frame.lighting.shadows.plane.dot(self.caster.light) > 0.0;
        let draw = |part: &Part| {
            let mut modes = outline_variant(part).filter(|modes| !modes.relief.silhouettes).unwrap_or_default();
            modes.relief.tracer = crate::scene::Technique::None;
            let targets = Targets { color: Some(MASK_FORMAT.into()), further_colors: &[], depth: None, samples: 1 };
            let key = PipelineKey { program: FLATTEN, modes, primitive: Default::default(), targets };
            recorder.draw(&key, part.batch(), |binding| self.resource(Some(part), binding))
        };
        self.casters().filter(|_| is_light_above).map(draw).collect()
    }

    /// Draws the scene's depth, then the volumes into the stencil, then the mask wherever the count is not 0.
    fn counted(&self, recorder: &mut Recorder) -> Result<Vec<Draw>> {
        let targets = |writes: wgpu::ColorWrites, depth: wgpu::DepthStencilState| Targets {
            color: Some(wgpu::ColorTargetState { write_mask: writes, ..MASK_FORMAT.into() }),
            further_colors: &[],
            depth: Some(depth),
            samples: 1,
        };
        let stencil = |front: wgpu::StencilFaceState, back: wgpu::StencilFaceState| wgpu::DepthStencilState {
            stencil: wgpu::StencilState { front, back, read_mask: 255, write_mask: 255 },
            depth_compare: Some(wgpu::CompareFunction::Greater),
            ..depth_test(STENCIL_FORMAT, false)
        };
        let count = |on_pass, on_fail| wgpu::StencilFaceState {
            pass_op: on_pass,
            depth_fail_op: on_fail,
            ..wgpu::StencilFaceState::IGNORE
        };
        let counting = match self.frame.scene.shadows.count {
            VolumeCount::DepthPass => stencil(count(IncrementWrap, Keep), count(DecrementWrap, Keep)),
            VolumeCount::DepthFail => stencil(count(Keep, DecrementWrap), count(Keep, IncrementWrap)),
        };
        let not_zero =
            wgpu::StencilFaceState { compare: wgpu::CompareFunction::NotEqual, ..wgpu::StencilFaceState::IGNORE };
        let filling = wgpu::DepthStencilState {
            depth_compare: Some(wgpu::CompareFunction::Always),
            ..stencil(not_zero, not_zero)
        };

        let mut draws = Vec::new();
        let solid = self
            .frame
            .seen_from(&self.shot.eye, self.shot.taken_from)
            .filter(|part| !part.prepared.material.alpha.is_blended());
        for part in solid {
            let depth_only = targets(wgpu::ColorWrites::empty(), depth_test(STENCIL_FORMAT, true));
            draws.push(depth::draw(self.frame, recorder, &self.shot.eye, part, depth_only, false)?);
        }
        draws.extend(self.volumes(recorder, &targets(wgpu::ColorWrites::empty(), counting), false)?);
        let key = PipelineKey {
            program: FILL,
            modes: Variant::default(),
            primitive: Default::default(),
            targets: targets(wgpu::ColorWrites::ALL, filling),
        };
        draws.push(recorder.draw(&key, Batch::Screen, |binding| self.resource(None, binding))?);
        Ok(draws)
    }

    fn volumes(&self, recorder: &mut Recorder, targets: &Targets, only_sides: bool) -> Result<Vec<Draw>> {
        let mut draws = Vec::new();
        for part in self.casters() {
            let Some((caster, points)) = &part.prepared.caster else { continue };
            let light = part.to_world.inverse() * self.caster.light;
            let (indices, runs) = recorder.triangles_for(std::slice::from_ref(points), light.to_array(), || {
                let (triangles, sides) = caster.volume(light);
                (triangles, [(0, sides as u32)].into())
            });
            let indices = if only_sides { Indices { count: 3 * runs[0].1, ..indices } } else { indices };
            let primitive = wgpu::PrimitiveState { front_face: part.front_face(), ..Default::default() };
            let key = PipelineKey { program: EXTRUDE, modes: Variant::default(), primitive, targets: targets.clone() };
            draws.push(
                recorder.draw(&key, Batch::Indexed(points.clone(), indices), |binding| {
                    self.resource(Some(part), binding)
                })?,
            );
        }
        Ok(draws)
    }
}
