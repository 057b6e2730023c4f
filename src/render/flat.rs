//! The views that show a texture itself.

use glam::{Mat4, Vec2, Vec3, vec2, vec4};

use super::bindings::{Binding, PassBinding};
use super::context::{FrameContext, Recorder, Shot};
use super::lines::{self, InkData};
use super::part::Part;
use super::variant::Variant;
use crate::asset::Bounds;
use crate::error::{Error, Result};
use crate::gpu::{Batch, PipelineKey, Plan, Program, Resource, gpu_struct};
use crate::scene::{Choice, Map, View};

gpu_struct!(SheetData as Sheet {
    corner: Vec2,
    size: Vec2, levels: f32, _end: f32,
});

impl SheetData {
    /// Fits a rectangle into the picture with a margin. `aspect` is the shape of the unit square.
    fn around(min: Vec2, max: Vec2, aspect: f32, picture: Vec2) -> Self {
        let stretch = vec2(aspect, 1.0);
        let size = picture * (1.08 * (max - min) * stretch / picture).max_element() / stretch;
        Self { corner: min.midpoint(max) - size / 2.0, size, ..Self::default() }
    }
}

pub fn plan(frame: &FrameContext, recorder: &mut Recorder, shot: &Shot) -> Result<Plan> {
    let scene = frame.scene;
    let parts: Vec<&Part> = frame.parts.iter().filter(|part| part.index == scene.subject_index()).collect();
    let shown = parts.iter().find(|part| part.prepared.map(Map::Color).is_some()).or(parts.first());
    let color_map = shown.and_then(|part| part.prepared.map(Map::Color));
    let aspect = color_map.map_or(1.0, |map| map.size.x as f32 / map.size.y as f32);
    let transform = |part: &Part| {
        let transform = part.object.mapping.transform(scene.animation.time);
        Mat4::from_translation(transform.translation.extend(0.0))
            * Mat4::from_mat3(glam::Mat3::from_mat2(transform.matrix2))
    };

    let (fragment, min, max, aspect) = match scene.output.view {
        View::Layout => {
            let coordinates = parts.iter().flat_map(|part| {
                let transform = transform(part);
                let mesh = &part.prepared.geometry.mesh;
                let corners = mesh.triangles.iter().flat_map(|triangle| mesh.corners(*triangle));
                corners.map(move |vertex| transform.transform_point3(vertex.st.extend(0.0)))
            });
            let bounds: Bounds = coordinates.chain([Vec3::ZERO, Vec3::ONE]).collect();
            ("texture_space", bounds.min.truncate(), bounds.max.truncate(), aspect)
        }
        View::Pyramid => ("pyramid", Vec2::ZERO, vec2(1.5, 1.0), aspect),
        View::ShadowMap => {
            let has_six_faces = frame.lighting.eyes.first().is_some_and(|eyes| eyes.len() == 6);
            ("depth_map", Vec2::ZERO, Vec2::ONE, if has_six_faces { 1.5 } else { 1.0 })
        }
        other => return Err(Error::new("output.view", format!("{} is not a view of a texture", other.name()))),
    };
    let levels = color_map.map_or(0.0, |map| map.level_bytes.len() as f32);
    let sheet = SheetData { levels, ..SheetData::around(min, max, aspect, shot.eye.size.as_vec2()) };
    let mut modes = shown.map(|part| part.variant()).unwrap_or_default();
    modes.coordinates.own_gradients = false;
    let key = PipelineKey {
        program: Program { file: "flat", vertex: "vertex", fragment: Some(fragment), vertices: None },
        modes: Variant { output: frame.output_modes(shot), lights: frame.lighting.modes(scene), ..modes },
        primitive: Default::default(),
        targets: shot.picture.targets(false),
    };
    let mut draws = vec![recorder.draw(&key, Batch::Screen, |binding| match binding {
        Binding::Pass(PassBinding::Sheet) => Some(Resource::uniform(&sheet)),
        _ => frame.resource(&shot.eye, binding).or_else(|| shown?.resource(binding)),
    })?];

    let to_picture = Mat4::from_scale((2.0 / sheet.size).extend(1.0))
        * Mat4::from_translation(-(sheet.corner + sheet.size / 2.0).extend(-0.5));
    for (part, edges) in parts.iter().filter_map(|part| Some((part, lines::edges_of(part)?))) {
        // Dense lines are fainter, so that they do not run together: full strength from 14 pixels apart.
        let pixels = (shot.eye.size.as_vec2() / sheet.size).element_product();
        let strength = ((pixels / part.prepared.geometry.mesh.triangles.len() as f32).sqrt() / 14.0).clamp(0.05, 1.0);
        // Light lines beside dark ones show on any texture.
        for (shift, color) in [(2.0, vec4(0.0, 0.0, 0.0, 0.45 * strength)), (0.0, vec4(1.0, 1.0, 1.0, 0.75 * strength))]
        {
            let shifted = Mat4::from_translation((vec2(shift, -shift) / shot.eye.size.as_vec2()).extend(0.0));
            let ink = InkData { transform: shifted * to_picture * transform(part), color };
            draws.push(lines::draw(frame, recorder, shot, "in_texture", edges.clone(), ink)?);
        }
    }
    Ok(Plan {
        label: "texture view",
        color: Some(shot.picture.cleared_to(Vec3::ZERO)),
        depth: Some(shot.picture.depth.clone()),
        draws,
        ..Plan::default()
    })
}
