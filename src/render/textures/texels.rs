//! Reading a texture's texels back through a shader, which sees every format as the picture's shaders do.

use glam::{Mat4, UVec2, Vec2, Vec3, Vec4};

use super::spot::Spot;
use super::texture::{Content, FrameTexture, WORDS};
use crate::asset::{CUBE_FACES, Grid, Shape};
use crate::error::Result;
use crate::gpu::ReadBack;
use crate::gpu::{Batch, ColorTarget, HardwareSampler, PipelineKey, Plan, Program, Resource, Targets, gpu_struct};
use crate::measure::Pass;
use crate::render::bindings::{Binding, FrameBinding, PartBinding, PassBinding};
use crate::render::context::Recorder;
use crate::render::eye::Eye;
use crate::render::picture::layer_view;
use crate::render::probe::{self, Probed};
use crate::render::uniforms::SamplingData;
use crate::render::variant::{InspectionModes, MapModes, SamplerModes, TextureKind, Variant};
use crate::scene::{Choice, Implementation, Map, Sampler};

/// A mean is of at most this many texels a side.
const MOST_TAPS: u32 = 8;

gpu_struct!(RegionData as Region {
    to_world: Mat4,
    first: Vec2,
    size: Vec2,
    stride: f32,
    taps: u32,
    level: i32,
    layer: i32,
    st: Vec2,
    dx: Vec2,
    dy: Vec2,
    _end: Vec2,
});

/// A rectangle of one mip level of one face or slice, in squares of `stride` texels a side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub level: u32,
    pub layer: u32,
    /// The region's bottom left texel.
    pub first: UVec2,
    pub stride: u32,
    pub count: UVec2,
    /// Whether each square gives its mean, or else its first texel.
    pub averages: bool,
}

impl Region {
    /// The whole level, in at most this many squares a side.
    pub fn whole(texture: &FrameTexture, level: u32, layer: u32, most: u32) -> Self {
        let size = texture.sides_at(level);
        let stride = size.max_element().div_ceil(most);
        Self { level, layer, first: UVec2::ZERO, stride, count: (size + stride - 1) / stride, averages: true }
    }

    pub fn texel(level: u32, layer: u32, first: UVec2) -> Self {
        Self { level, layer, first, stride: 1, count: UVec2::ONE, averages: false }
    }
}

pub fn read_texels(recorder: &mut Recorder, texture: &FrameTexture, region: Region) -> Result<ReadBack<Grid<Vec4>>> {
    let texture_kind = match texture.shape {
        _ if matches!(texture.content, Content::Depth { .. }) => TextureKind::Depth,
        Shape::Flat => TextureKind::Flat,
        Shape::Cube => TextureKind::Cube,
        Shape::Volume => TextureKind::Volume,
    };
    let face = &CUBE_FACES[region.layer as usize % CUBE_FACES.len()];
    let data = RegionData {
        to_world: Eye::of_face(face, Vec3::ZERO, Mat4::IDENTITY, 1).to_eye.inverse(),
        first: region.first.as_vec2(),
        size: texture.sides_at(region.level).as_vec2(),
        stride: region.stride as f32,
        // A mean of depths is no depth.
        taps: if region.averages && texture_kind != TextureKind::Depth { region.stride.min(MOST_TAPS) } else { 1 },
        level: region.level as i32,
        layer: (texture.id.first_layer + region.layer) as i32,
        ..RegionData::default()
    };
    let modes = Variant {
        maps: MapModes { top_down_maps: top_down_maps(texture), ..Default::default() },
        ..InspectionModes { texture_kind, ..Default::default() }.into()
    };
    let target = run(recorder, ("texels", modes), region.count, |binding| resource(texture, &data, binding))?;
    Ok(recorder.gpu.read_back_floats(&target).map(move |values| Grid { size: region.count, values }))
}

/// Filters a 2D texture at one spot with the shader's sampler, which notes the footprint and the texels read.
pub fn filter_reads(
    recorder: &mut Recorder,
    texture: &FrameTexture,
    sampler: &Sampler,
    &Spot { st, dx, dy, .. }: &Spot,
) -> Result<ReadBack<Option<Probed>>> {
    let notebook = probe::new_notebook(&recorder.gpu);
    let data = RegionData { st, dx, dy, ..RegionData::default() };
    let in_shader = Sampler { implementation: Implementation::Shader, ..sampler.clone() };
    let modes = Variant {
        sampler: SamplerModes::of(&in_shader),
        maps: MapModes { has_color_map: true, top_down_maps: top_down_maps(texture), ..Default::default() },
        ..InspectionModes { probe: true, ..Default::default() }.into()
    };
    run(recorder, ("reads", modes), UVec2::ONE, |binding| match binding {
        Binding::Pass(PassBinding::Notebook) => Some(Resource::Storage(notebook.clone())),
        Binding::Part(PartBinding::Sampling) => Some(Resource::uniform(&SamplingData::of(sampler))),
        _ => resource(texture, &data, binding),
    })?;
    Ok(recorder.gpu.read_buffer(&notebook).map(|bytes| probe::read_notebook(&bytes)))
}

/// The `top_down_maps` mode for a 2D texture, which is always bound as the colour map.
fn top_down_maps(texture: &FrameTexture) -> u32 {
    u32::from(texture.id.view.texture().format().is_compressed()) << Map::Color.index()
}

/// The texture is bound under whichever of the library's names has its type.
fn resource(texture: &FrameTexture, data: &RegionData, binding: Binding) -> Option<Resource> {
    Some(match binding {
        Binding::Pass(PassBinding::Region) => Resource::uniform(data),
        Binding::Pass(PassBinding::SurroundingsSampler) => Resource::Sampler(HardwareSampler::NEAREST),
        Binding::Pass(PassBinding::SurroundingsCube)
        | Binding::Part(PartBinding::Map(_) | PartBinding::PatternVolume)
        | Binding::Frame(FrameBinding::DepthValues) => Resource::Texture(texture.id.view.clone()),
        _ => return None,
    })
}

fn run(
    recorder: &mut Recorder,
    (entry, modes): (&'static str, Variant),
    size: UVec2,
    resource: impl Fn(Binding) -> Option<Resource>,
) -> Result<wgpu::Texture> {
    let program = Program { file: "texels", vertex: "vertex", fragment: Some(entry), vertices: None };
    let targets = Targets { color: Some(WORDS.into()), further_colors: &[], depth: None, samples: 1 };
    let key = PipelineKey { program, modes, primitive: Default::default(), targets };
    let draws = vec![recorder.draw_at_once(&key, Batch::Screen, resource)?];
    let target = recorder.gpu.target("texels", size.extend(1), WORDS, 1, 1);
    let color = Some(ColorTarget { view: layer_view(&target, 0, 0), resolve: None, clear: wgpu::Color::TRANSPARENT });
    recorder.queue(Pass::Scene, [Plan { label: "texels", color, draws, ..Plan::default() }]);
    recorder.submit(None, None).map(|()| target)
}
