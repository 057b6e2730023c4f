//! Drawing one texture over another.

use glam::{Mat4, Vec3};

use super::eye::Eye;
use super::frame::Recorder;
use super::picture::Picture;
use super::variant::Variant;
use crate::asset::Face;
use crate::error::Result;
use crate::gpu::{Batch, ColorTarget, Draw, PipelineKey, Plan, Program, Resource, SamplerKey, Targets, gpu_struct};

gpu_struct!(FaceData as Face {
    to_world: Mat4, spread: f32, _end: Vec3,
});

fn draw(
    recorder: &mut Recorder,
    entry: &'static str,
    modes: Variant,
    format: wgpu::TextureFormat,
    source: &wgpu::TextureView,
    face: FaceData,
) -> Result<Draw> {
    let program = Program { file: "copy", vertex: "vertex", fragment: Some(entry), vertices: None };
    let targets = Targets { color: Some(format.into()), depth: None, samples: 1 };
    recorder.draw(&PipelineKey { program, modes, primitive: Default::default(), targets }, Batch::Screen, |name| {
        Some(match name {
            "face" => Resource::uniform(&face),
            "smooth_sampler" => Resource::Sampler(SamplerKey::SMOOTH),
            _ => Resource::Texture(source.clone()),
        })
    })
}

/// Draws the picture into a window's texture of this format.
pub fn present(recorder: &mut Recorder, picture: &Picture, format: wgpu::TextureFormat) -> Result<Draw> {
    let (encodes_srgb, decodes_srgb) =
        (picture.format().is_srgb() && !format.is_srgb(), !picture.format().is_srgb() && format.is_srgb());
    draw(
        recorder,
        "present",
        Variant { encodes_srgb, decodes_srgb, ..Variant::default() },
        format,
        &picture.color,
        FaceData::default(),
    )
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
    let draws = vec![draw(
        recorder,
        "shrink",
        Variant::default(),
        target.texture().format(),
        above,
        FaceData { to_world, spread, ..FaceData::default() },
    )?];
    let color = Some(ColorTarget { view: target.clone(), resolve: None, clear: wgpu::Color::BLACK });
    Ok(Plan { label: "mip level", color, depth: None, draws })
}
