//! Variance shadow maps: each depth map's depths and their squares, blurred across and then down.

use glam::uvec3;

use super::bindings::{Binding, FrameBinding, PassBinding};
use super::context::{FrameContext, Recorder};
use super::layers::Layers;
use super::variant::Variant;
use crate::error::Result;
use crate::gpu::{Batch, ColorTarget, PipelineKey, Plan, Program, Resource, Targets, gpu_struct};
use crate::scene::{LightKind, ShadowFilter};

/// The floats' bits, since not every device can draw into floats.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rg32Uint;

gpu_struct!(BlurData as Blur {
    layer: i32,
    reach: u32,
    near: f32,
});

#[derive(Default)]
pub struct Moments {
    layers: Option<Layers>,
    /// What has been blurred across only.
    half_done: Option<Layers>,
}

impl Moments {
    pub fn view(&self) -> Option<wgpu::TextureView> {
        self.layers.as_ref().map(|layers| layers.whole.clone())
    }

    /// The passes for one layer of the depth maps; none with another filter.
    pub fn plans(
        &mut self,
        frame: &FrameContext,
        recorder: &mut Recorder,
        depths: &Layers,
        layer: i32,
    ) -> Result<Vec<Plan>> {
        let (shadows, lighting) = (&frame.scene.shadows, &frame.lighting);
        let owner = lighting.lights.iter().zip(&lighting.world.lights).rfind(|(_, data)| data.shadow_layer <= layer);
        let Some((light, data)) = owner.filter(|_| shadows.filter == ShadowFilter::Variance) else {
            *self = Self::default();
            return Ok(Vec::new());
        };
        let size = uvec3(shadows.resolution, shadows.resolution, depths.each.len() as u32);
        let layers = Layers::fit(&mut self.layers, &recorder.gpu, size, FORMAT);
        let half_done = Layers::fit(&mut self.half_done, &recorder.gpu, size.with_z(1), FORMAT);
        let near = if light.kind == LightKind::Directional { 0.0 } else { data.shadow_depth / data.reach };
        let blur = BlurData { layer, reach: 1 + shadows.softness.round() as u32, near };
        let pass = |(entry, target): (&'static str, &wgpu::TextureView)| {
            let program = Program { file: "moments", vertex: "vertex", fragment: Some(entry), vertices: None };
            let targets = Targets { color: Some(FORMAT.into()), further_colors: &[], depth: None, samples: 1 };
            let key = PipelineKey { program, modes: Variant::default(), primitive: Default::default(), targets };
            let draw = recorder.draw(&key, Batch::Screen, |binding| match binding {
                Binding::Pass(PassBinding::Blur) => Some(Resource::uniform(&blur)),
                Binding::Frame(FrameBinding::DepthValues) => Some(Resource::Texture(depths.whole.clone())),
                Binding::Frame(FrameBinding::MomentMaps) => Some(Resource::Texture(half_done.whole.clone())),
                _ => None,
            })?;
            let color = Some(ColorTarget { view: target.clone(), resolve: None, clear: wgpu::Color::TRANSPARENT });
            Ok(Plan { label: "moments", color, draws: vec![draw], ..Plan::default() })
        };
        [("across", &half_done.each[0]), ("down", &layers.each[layer as usize])].into_iter().map(pass).collect()
    }
}
