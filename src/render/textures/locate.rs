//! Where in one texture each pixel of the picture reads.

use std::task::Poll;

use glam::{Mat3, Mat4, UVec2, Vec2, Vec4, Vec4Swizzles};

use super::spot::Spot;
use super::texture::{Content, FrameTexture, WORDS};
use crate::error::Result;
use crate::gpu::ReadBack;
use crate::gpu::{Batch, ColorTarget, Draw, PipelineKey, Plan, Program, Resource, Targets, Texture, gpu_struct};
use crate::measure::Pass;
use crate::render::bindings::{Binding, PassBinding};
use crate::render::context::{FrameContext, Recorder};
use crate::render::depth::outline_variant;
use crate::render::eye::Eye;
use crate::render::part::{Part, VERTICES};
use crate::render::picture::{DEPTH_FORMAT, depth_test, layer_view};
use crate::render::variant::{InspectionModes, ReflectionModes, Usage, Variant};
use crate::scene::{Alpha, EnvironmentLayout, Sampler, Wrap};

gpu_struct!(ReaderData as Reader {
    to_direction: Mat4,
    size: Vec2,
    number: f32,
    light: u32,
    layer: i32,
    _end: glam::Vec3,
});

/// A part that reads the texture, or the sky.
#[derive(Clone)]
pub struct Reader {
    /// The object's index, and the part's among the object's.
    pub part: Option<(usize, usize)>,
    pub sampler: Sampler,
}

pub struct Places {
    pub size: UVec2,
    /// From the top row down: the coordinates, the depth and the reader's number, and the derivatives.
    places: Vec<Vec4>,
    steps: Vec<Vec4>,
    readers: Vec<Reader>,
}

impl Places {
    /// None if that pixel does not read the texture.
    pub fn at(&self, pixel: UVec2) -> Option<(Spot, &Reader)> {
        let index = (pixel.y * self.size.x + pixel.x) as usize;
        let (place, steps) = (self.places.get(index)?, self.steps[index]);
        let reader = self.readers.get((place.w as usize).checked_sub(1)?)?;
        Some((
            Spot { st: place.xy(), dx: steps.xy(), dy: steps.zw(), depth: place.z, wrap: reader.sampler.wrap },
            reader,
        ))
    }
}

/// For a rectangle of a picture of this size, with its corner counted from the top left.
pub fn locate(
    recorder: &mut Recorder,
    frame: &FrameContext,
    texture: &FrameTexture,
    picture: UVec2,
    (corner, size): (UVec2, UVec2),
) -> Result<Poll<ReadBack<Places>>> {
    recorder.begin_frame();
    let eye = Eye::of_camera(&frame.scene.camera, picture).cropped(corner, size);
    let mut pass = LocatingPass { frame, texture, eye, readers: Vec::new() };
    let draws = match pass.draws(recorder) {
        Ok(draws) if !recorder.lacks_pipeline() => draws,
        unfinished => return recorder.submit(None, None).and(unfinished).map(|_| Poll::Pending),
    };
    let [places, steps, depth] =
        [WORDS, WORDS, DEPTH_FORMAT].map(|format| recorder.gpu.target("places", size.extend(1), format, 1, 1));
    let plan = Plan {
        label: "places",
        color: Some(ColorTarget { view: layer_view(&places, 0, 0), resolve: None, clear: wgpu::Color::TRANSPARENT }),
        further_colors: vec![layer_view(&steps, 0, 0)],
        depth: Some(layer_view(&depth, 0, 0)),
        draws,
        ..Plan::default()
    };
    recorder.queue(Pass::Scene, [plan]);
    recorder.submit(None, None)?;
    let both = recorder.gpu.read_back_floats(&places).zip(recorder.gpu.read_back_floats(&steps));
    let readers = pass.readers;
    Ok(Poll::Ready(both.map(move |(places, steps)| Places { size, places, steps, readers })))
}

struct LocatingPass<'a> {
    frame: &'a FrameContext<'a>,
    texture: &'a FrameTexture,
    eye: Eye,
    readers: Vec<Reader>,
}

impl LocatingPass<'_> {
    fn draws(&mut self, recorder: &mut Recorder) -> Result<Vec<Draw>> {
        let mut draws = Vec::new();
        for part in self.frame.seen_from(&{ self.eye }, None) {
            let modes = self.reading(part);
            let number = part.whole.parts.iter().position(|other| std::ptr::eq(other, part.prepared));
            let reader = modes.is_some().then(|| Reader {
                part: number.map(|number| (part.index, number)),
                sampler: self.texture.map.map_or(self.own_sampler(), |map| part.prepared.sampler_of(map)),
            });
            let fragment = Some(if part.writes_true_depth() { "surface_with_depth" } else { "surface" });
            let program = Program { file: "locate", vertex: "vertex", fragment, vertices: Some(&VERTICES) };
            let modes = modes.or_else(|| outline_variant(part)).unwrap_or_default();
            draws.push(self.draw(recorder, program, modes, Some(part), reader)?);
        }
        let sky = self.frame.assets.sky.as_ref().filter(|_| self.frame.scene.output.view.is_lit());
        if let Some(sky) = sky.filter(|sky| self.is(Some(&sky.texture))) {
            let program = Program { file: "locate", vertex: "whole_screen", fragment: Some("sky"), vertices: None };
            let modes = ReflectionModes { layout: sky.layout, ..Default::default() }.into();
            let reader = Reader { part: None, sampler: self.own_sampler() };
            draws.push(self.draw(recorder, program, modes, None, Some(reader))?);
        }
        Ok(draws)
    }

    fn is(&self, other: Option<&Texture>) -> bool {
        other.is_some_and(|other| self.texture.is(other))
    }

    /// The sampler of a texture that is not a material's map. Only its wrap modes matter here.
    fn own_sampler(&self) -> Sampler {
        let wrap = match (self.texture.usage, self.texture.layout) {
            (Usage::ShadowMap, _) => [Wrap::Border; 2],
            (_, Some(EnvironmentLayout::Latlong)) => [Wrap::Repeat, Wrap::Clamp],
            _ => [Wrap::Clamp; 2],
        };
        Sampler { wrap, ..Sampler::default() }
    }

    /// The modes that find a part's place in the texture, if it reads it.
    fn reading(&self, part: &Part) -> Option<Variant> {
        let FrameTexture { usage, map, layout, object, id, .. } = self.texture;
        let map = map.unwrap_or_default();
        let mut modes = Variant {
            lights: self.frame.lighting.modes(self.frame.scene),
            inspection: InspectionModes { usage: *usage, map, ..Default::default() },
            ..part.variant()
        };
        modes.reflection.layout = layout.unwrap_or_default();
        // A blended surface counts as the one that is seen, although others show through it.
        if modes.cutout.alpha.is_blended() {
            modes.cutout.alpha = Alpha::Opaque;
        }
        let is_mirrored = match part.object.reflection.is_live() {
            true => id.is_drawn_into() && *object == Some(part.index),
            false => self.is(part.whole.surroundings.as_ref().map(|map| &map.texture)),
        };
        let is_read = match usage {
            Usage::None => false,
            Usage::Map => self.is(part.prepared.map(map)),
            Usage::Volume => self.is(part.volume()),
            Usage::ShadowMap => modes.material.shading.is_lit(),
            Usage::Reflection if is_mirrored => {
                let reflection = ReflectionModes { layout: modes.reflection.layout, ..part.reflection_modes(None) };
                return Some(Variant { reflection, ..modes });
            }
            Usage::Reflection => modes.material.takes_sky && self.is(self.frame.assets.prefiltered_sky.as_ref()),
        };
        is_read.then_some(modes)
    }

    fn draw(
        &mut self,
        recorder: &mut Recorder,
        program: Program,
        modes: Variant,
        part: Option<&Part>,
        reader: Option<Reader>,
    ) -> Result<Draw> {
        let turn = Mat4::from_mat3(Mat3::from_mat4(self.eye.to_eye));
        let data = ReaderData {
            to_direction: (self.eye.projection * turn).inverse(),
            size: self.texture.sides_at(0).as_vec2(),
            number: if reader.is_some() { self.readers.len() as f32 + 1.0 } else { 0.0 },
            light: if let Content::Depth { light, .. } = self.texture.content { light as u32 } else { 0 },
            layer: self.texture.id.first_layer as i32,
            ..ReaderData::default()
        };
        self.readers.extend(reader);
        let depth = Some(depth_test(DEPTH_FORMAT, true));
        let targets = Targets { color: Some(WORDS.into()), further_colors: &[WORDS], depth, samples: 1 };
        let key = PipelineKey { program, modes, primitive: part.map(Part::primitive).unwrap_or_default(), targets };
        recorder.draw(&key, part.map_or(Batch::Screen, Part::batch), |binding| match binding {
            Binding::Pass(PassBinding::Reader) => Some(Resource::uniform(&data)),
            _ => self.frame.resource(&self.eye, binding).or_else(|| part?.resource(binding)),
        })
    }
}
