//! Passes over finished pictures: presenting one, mixing two, and making mip levels.

use glam::{Mat4, Vec2, Vec3};

use super::bindings::{Binding, FrameBinding, PassBinding};
use super::context::Recorder;
use super::eye::Eye;
use super::picture::Picture;
use super::variant::{OutputModes, Variant};
use crate::asset::Face;
use crate::error::Result;
use crate::gpu::{
    Batch, ColorTarget, Draw, HardwareSampler, PipelineKey, Plan, Program, Resource, Targets, gpu_struct,
};

gpu_struct!(BlendData as Blend {
    to_world: Mat4,
    are_srgb: Vec2,
    share: f32,
    spread: f32,
});

/// How two pictures become one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mix {
    /// The first picture up to this share of the width, and the second from there.
    Split(f32),
    Difference,
}

struct PostPass<'a> {
    entry: &'static str,
    modes: Variant,
    sources: [&'a wgpu::TextureView; 2],
    blend: BlendData,
}

impl<'a> PostPass<'a> {
    fn of(entry: &'static str, sources: [&'a wgpu::TextureView; 2], blend: BlendData) -> Self {
        Self { entry, modes: Variant::default(), sources, blend }
    }

    fn draw(self, recorder: &mut Recorder, format: wgpu::TextureFormat) -> Result<Draw> {
        let program = Program { file: "post", vertex: "vertex", fragment: Some(self.entry), vertices: None };
        let targets = Targets { color: Some(format.into()), further_colors: &[], depth: None, samples: 1 };
        recorder.draw_at_once(
            &PipelineKey { program, modes: self.modes, primitive: Default::default(), targets },
            Batch::Screen,
            |binding| {
                Some(match binding {
                    Binding::Pass(PassBinding::Blend) => Resource::uniform(&self.blend),
                    Binding::Pass(PassBinding::Picture | PassBinding::FaceOf) => {
                        Resource::Texture(self.sources[0].clone())
                    }
                    Binding::Pass(PassBinding::SecondPicture) => Resource::Texture(self.sources[1].clone()),
                    Binding::Frame(FrameBinding::SmoothSampler) => Resource::Sampler(HardwareSampler::SMOOTH),
                    _ => return None,
                })
            },
        )
    }

    fn plan(self, recorder: &mut Recorder, target: &wgpu::TextureView) -> Result<Plan> {
        let color = Some(ColorTarget { view: target.clone(), resolve: None, clear: wgpu::Color::BLACK });
        Ok(Plan {
            label: self.entry,
            color,
            draws: vec![self.draw(recorder, target.texture().format())?],
            ..Plan::default()
        })
    }
}

/// Draws the picture into a window's texture of this format.
pub fn present(recorder: &mut Recorder, picture: &Picture, format: wgpu::TextureFormat) -> Result<Draw> {
    let from = picture.format().is_srgb();
    let to = format.is_srgb();
    let modes = OutputModes { encodes_srgb: from && !to, decodes_srgb: to && !from, ..Default::default() }.into();
    PostPass { modes, ..PostPass::of("present", [&picture.color; 2], BlendData::default()) }.draw(recorder, format)
}

pub fn mix(recorder: &mut Recorder, sides: [&Picture; 2], mix: Mix, target: &Picture) -> Result<Plan> {
    let (entry, share) = if let Mix::Split(share) = mix { ("split", share) } else { ("difference", 0.0) };
    let are_srgb = sides.map(|side| f32::from(side.format().is_srgb())).into();
    PostPass::of(entry, sides.map(|side| &side.color), BlendData { are_srgb, share, ..BlendData::default() })
        .plan(recorder, &target.color)
}

/// Mixes the first picture with this share of the second.
pub fn blend(
    recorder: &mut Recorder,
    sources: [&wgpu::TextureView; 2],
    share: f32,
    target: &wgpu::TextureView,
) -> Result<Plan> {
    PostPass::of("blended", sources, BlendData { share, ..BlendData::default() }).plan(recorder, target)
}

/// Makes one face of a cube map's level from the whole level above.
pub fn shrink(
    recorder: &mut Recorder,
    above: &wgpu::TextureView,
    face: &Face,
    spread: f32,
    target: &wgpu::TextureView,
) -> Result<Plan> {
    let to_world = Eye::of_face(face, Vec3::ZERO, Mat4::IDENTITY, 1).to_eye.inverse();
    PostPass::of("shrink", [above; 2], BlendData { to_world, spread, ..BlendData::default() }).plan(recorder, target)
}

/// Makes a mip level from the one above.
pub fn halve(recorder: &mut Recorder, above: &wgpu::TextureView, target: &wgpu::TextureView) -> Result<Plan> {
    PostPass::of("halve", [above; 2], BlendData::default()).plan(recorder, target)
}
