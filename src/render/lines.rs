//! Lines over the picture.

use glam::{Mat4, Vec2, Vec3, Vec4, vec3, vec4};

use super::bindings::{Binding, PassBinding};
use super::context::{FrameContext, Recorder, Shot};
use super::part::{Part, VERTICES};
use crate::asset::{Bounds, Vertex};
use crate::error::Result;
use crate::gpu::{Batch, Draw, Gpu, PipelineKey, Program, Resource, gpu_struct};
use crate::scene::{LightKind, MappingSource, ShadowMethod, View, look_along};

gpu_struct!(InkData as Ink {
    transform: Mat4,
    color: Vec4,
});

/// The twelve edges of the box that a projection maps its frustum to.
pub fn frustum_edges(gpu: &Gpu) -> Batch {
    let corners = Bounds { min: vec3(-1.0, -1.0, 0.0), max: Vec3::ONE }
        .corners()
        .map(|corner| Vertex::new(corner, Vec3::Z, Vec2::ZERO));
    let edges = (0..8).flat_map(|corner| [1, 2, 4].map(|axis| [corner, corner | axis])).filter(|[from, to]| from != to);
    let vertices = gpu.buffer("frustum", &corners, wgpu::BufferUsages::VERTEX);
    Batch::Indexed(vertices, gpu.indices(edges.collect::<Vec<_>>().as_flattened()))
}

/// `vertex` is the entry point that places the lines.
pub fn draw(
    frame: &FrameContext,
    recorder: &mut Recorder,
    shot: &Shot,
    vertex: &'static str,
    batch: Batch,
    ink: InkData,
) -> Result<Draw> {
    let key = PipelineKey {
        program: Program { file: "lines", vertex, fragment: Some("color"), vertices: Some(&VERTICES) },
        modes: frame.output_modes(shot).into(),
        primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::LineList, ..Default::default() },
        targets: shot.picture.targets(true),
    };
    recorder.draw(&key, batch, |binding| {
        if binding == Binding::Pass(PassBinding::Ink) {
            Some(Resource::uniform(&ink))
        } else {
            frame.resource(&shot.eye, binding)
        }
    })
}

pub fn edges_of(part: &Part) -> Option<Batch> {
    Some(Batch::Indexed(part.prepared.geometry.vertices.clone(), part.prepared.edges.clone()?))
}

/// A square in each of the planes s = 0, s = 1, t = 0 and t = 1, as a flattened frustum round the part.
fn plane_outlines(part: &Part) -> Vec<InkData> {
    let mapping = &part.object.mapping;
    let to_world = match mapping.source {
        MappingSource::ObjectLinear if mapping.show_planes => part.to_world,
        MappingSource::EyeLinear if mapping.show_planes => part.scene.camera.view().inverse(),
        _ => return Vec::new(),
    };
    let bounds = part.prepared.bounds.transformed(to_world.inverse() * part.to_world);
    let colors = [vec4(1.0, 0.3, 0.3, 1.0), vec4(0.3, 1.0, 0.4, 1.0)];
    let outline = |(plane, color): (Vec4, Vec4), value: f32| {
        let normal = plane.truncate().try_normalize()?;
        let middle =
            bounds.center() - normal * (plane.dot(bounds.center().extend(1.0)) - value) / plane.truncate().length();
        let half = 0.8 * bounds.radius();
        let square = look_along(middle, normal).inverse() * Mat4::from_scale(vec3(half, half, 0.0));
        Some(InkData { transform: to_world * square, color })
    };
    mapping
        .planes
        .into_iter()
        .zip(colors)
        .flat_map(|plane| [0.0, 1.0].map(|value| outline(plane, value)))
        .flatten()
        .collect()
}

/// The wireframes, planes and frusta that the scene asks for.
pub fn overlays(frame: &FrameContext, recorder: &mut Recorder, shot: &Shot, frustum: &Batch) -> Result<Vec<Draw>> {
    let scene = frame.scene;
    let mut lines = Vec::new();
    if scene.output.view == View::Wireframe {
        let ink = |part: &Part| InkData { transform: part.to_world, color: vec4(0.35, 1.0, 0.85, 0.6) };
        lines.extend(frame.parts.iter().filter_map(|part| Some((edges_of(part)?, ink(part)))));
    }
    // A perspective's far plane is at infinity, so its frustum is cut at the depth `farthest`.
    let mut outline = |to_clip: Mat4, farthest: f32, color: Vec4| {
        let cut = Mat4::from_translation(Vec3::Z * farthest) * Mat4::from_scale(vec3(1.0, 1.0, 1.0 - farthest));
        lines.push((frustum.clone(), InkData { transform: to_clip.inverse() * cut, color }));
    };
    for mapping in scene.objects.values().map(|object| &object.mapping) {
        if mapping.source == MappingSource::Projector && mapping.projector.show_frustum {
            let camera = mapping.projector.camera();
            let to_clip = camera.projection(1.0) * camera.view();
            outline(to_clip, to_clip.project_point3(camera.target).z / 2.0, vec4(0.5, 0.85, 1.0, 1.0));
        }
    }
    if scene.shadows.method == ShadowMethod::Map && scene.shadows.show_frustum {
        for ((light, data), eyes) in
            frame.lighting.lights.iter().zip(&frame.lighting.world.lights).zip(&frame.lighting.eyes)
        {
            let shown_reach = data.reach * if eyes.len() == 1 { 1.0 } else { 0.1 };
            let farthest = if light.kind == LightKind::Directional { 0.0 } else { data.shadow_depth / shown_reach };
            eyes.iter().for_each(|eye| outline(eye.to_clip(), farthest, vec4(1.0, 0.85, 0.3, 1.0)));
        }
    }
    lines.extend(frame.parts.iter().flat_map(plane_outlines).map(|ink| (frustum.clone(), ink)));
    lines.into_iter().map(|(batch, ink)| draw(frame, recorder, shot, "in_world", batch, ink)).collect()
}
