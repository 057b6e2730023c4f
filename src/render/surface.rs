//! The main pass: opaque objects, then the sky, then blended objects.

use glam::{UVec2, Vec3};

use super::bindings::{Binding, PartBinding, PassBinding};
use super::blend_order::{Triangle, back_to_front};
use super::context::{FrameContext, Glass, Recorder, Shot, blame};
use super::part::{DrawnCode, Part, VERTICES};
use super::refinement::REFINED_BIAS;
use super::samplers;
use super::sky;
use super::uniforms::SamplingData;
use super::variant::Variant;
use crate::asset::Mesh;
use crate::error::Result;
use crate::gpu::{Batch, Draw, Indices, PipelineKey, Plan, Program, Resource, Targets};
use crate::scene::{Alpha, Clearness, EnvironmentLayout};

/// `overlays` are drawn last, against the depth of the rest.
pub fn plan(
    frame: &FrameContext,
    recorder: &mut Recorder,
    shot: &Shot,
    masks: Option<&wgpu::TextureView>,
    overlays: Vec<Draw>,
) -> Result<(Plan, DrawnCode)> {
    let eye = shot.eye.place.truncate();
    let cone = shot.probe.as_ref().map_or(shot.eye, |(pixel, _)| shot.eye.cropped(*pixel, UVec2::ONE));
    let is_blended = |part: &&Part| part.prepared.material.alpha.is_blended() && frame.view(shot).is_lit();
    // Where a map says what is glass, the rest of the part is in the backdrop.
    let is_drawn =
        |part: &&Part| !frame.leaves_out_glass(shot, part) || part.prepared.material.clearness() == Clearness::Mapped;
    let seen = frame.seen_from(&cone, shot.taken_from).filter(is_drawn);
    let (blended, mut solid): (Vec<&Part>, Vec<&Part>) = seen.partition(is_blended);
    solid.sort_by_cached_key(|part| part.world_bounds().center().distance(eye).to_bits());
    // Traced surfaces go last, so that the depth test rejects their hidden fragments early.
    solid.sort_by_key(|part| part.prepared.technique.traces());

    let sky = sky::draw(frame, recorder, shot)?;
    // A flat sheet alone hides nothing, and a software driver saves a fifth of a plain frame without depth.
    let is_lone_sheet = matches!(solid[..], [part] if part.is_flat()) && blended.is_empty();
    let has_depth = !is_lone_sheet || sky.is_some() || !overlays.is_empty();
    let mut code = DrawnCode::new();
    let mut draw = |part: &Part, blend: bool| {
        let targets = shot.picture.targets(blend);
        let targets = Targets { depth: targets.depth.filter(|_| has_depth), ..targets };
        let drawn =
            draw(frame, recorder, shot, part, masks, targets).map_err(|error| blame(error, frame.scene, part))?;
        part.note_code(&mut code, &drawn);
        Ok(drawn)
    };
    let mut draws = solid.into_iter().map(|part| draw(part, false)).collect::<Result<Vec<Draw>>>()?;
    draws.extend(sky);
    if !blended.is_empty() {
        let of_parts = blended.iter().map(|part| draw(part, true)).collect::<Result<Vec<Draw>>>()?;
        draws.extend(in_blend_order(recorder, &blended, &of_parts, eye));
    }
    draws.extend(overlays);
    let output = frame.output(shot);
    let color = Some(shot.picture.cleared_to(output.background * output.exposure));
    let plan = Plan {
        label: "surfaces",
        only: shot.probe.as_ref().map(|(pixel, _)| *pixel),
        color,
        depth: has_depth.then(|| shot.picture.depth.clone()),
        draws,
        ..Plan::default()
    };
    Ok((plan, code))
}

fn draw(
    frame: &FrameContext,
    recorder: &mut Recorder,
    shot: &Shot,
    part: &Part,
    masks: Option<&wgpu::TextureView>,
    mut targets: Targets,
) -> Result<Draw> {
    // While captures are being drawn there are none yet, and live mirrors show the sky in each other.
    let captured = frame.captures.get(part.index).cloned().flatten().map(|view| (EnvironmentLayout::Cube, view));
    let surroundings =
        captured.or_else(|| part.whole.surroundings.as_ref().map(|map| (map.layout, map.texture.view.clone())));

    let mut modes = Variant { output: frame.output_modes(shot), ..part.variant() };
    if modes.material.shading.is_lit() {
        modes.lights = frame.lighting.modes(frame.scene);
    }
    modes.ambient.sky_light = modes.material.takes_sky && frame.assets.prefiltered_sky.is_some();
    modes.ambient.irradiance_volume =
        frame.assets.irradiance.is_some() && modes.material.shading.is_lit() && part.object.spin == 0.0;
    modes.ambient.indirect_light = modes.ambient.sky_light
        || modes.ambient.irradiance_volume
        || modes.maps.has_light_map
        || !modes.material.shading.is_lit()
        || frame.scene.environment.ambient != Vec3::ZERO;
    if part.prepared.material.alpha == Alpha::Coverage && targets.samples > 1 {
        modes.cutout.alpha = Alpha::Coverage;
        // Alpha has been used for coverage by then, and the picture stays opaque.
        targets.color.iter_mut().for_each(|color| color.write_mask = wgpu::ColorWrites::COLOR);
    }
    modes.layers.clear_is_hole = frame.leaves_out_glass(shot, part);
    modes.layers.has_backdrop = modes.layers.transmits && !frame.backdrops.is_empty();
    modes.layers.is_backdrop = shot.glass != Glass::All;
    if modes.layers.is_backdrop && part.prepared.material.alpha.is_blended() {
        // A backdrop's alpha is the depth of what is opaque.
        targets.color.iter_mut().for_each(|color| color.write_mask = wgpu::ColorWrites::COLOR);
    }
    // A bias or tinted levels are there to show which level a whole pixel reads.
    modes.sampler.sharpened = shot.is_sharpened && !modes.sampler.biased && !part.object.mipmaps.tint;
    modes.sampler.biased |= modes.sampler.sharpened;
    modes.inspection.probe = shot.probe.is_some();
    modes.ambient.fog = frame.scene.fog.density > 0.0;
    if let Some((layout, _)) = surroundings {
        modes.reflection = part.reflection_modes(Some(layout));
    }
    let fragment = Some(if part.writes_true_depth() { "color_and_depth" } else { "color" });
    targets.depth.iter_mut().for_each(|depth| depth.bias = part.depth_bias());
    let program = Program { file: "surface", vertex: "vertex", fragment, vertices: Some(&VERTICES) };
    let key = PipelineKey { program, modes, primitive: part.primitive(), targets };

    recorder.draw(&key, part.batch(), |binding| match binding {
        Binding::Pass(PassBinding::SurroundingsCube) | Binding::Pass(PassBinding::SurroundingsImage) => {
            Some(Resource::Texture(surroundings.clone()?.1))
        }
        Binding::Pass(PassBinding::SurroundingsSampler) => {
            Some(Resource::Sampler(samplers::for_surroundings(&part.prepared.sampler, surroundings.as_ref()?.0)))
        }
        Binding::Part(PartBinding::Sampling) if modes.sampler.sharpened => Some(Resource::uniform(&SamplingData {
            lod_bias: REFINED_BIAS,
            ..SamplingData::of(&part.prepared.sampler)
        })),
        Binding::Pass(PassBinding::Notebook) => Some(Resource::Storage(shot.probe.clone()?.1)),
        Binding::Pass(PassBinding::BackdropPicture) => frame.backdrop_of(part).cloned().map(Resource::Texture),
        Binding::Pass(PassBinding::ShadowMasks) => masks.cloned().map(Resource::Texture),
        Binding::Pass(PassBinding::Output) => Some(Resource::uniform(&frame.output(shot))),
        _ => part.resource(binding).or_else(|| frame.resource(&shot.eye, binding)),
    })
}

/// Cuts `draws`, one for each part, into runs of triangles that are sorted from back to front.
fn in_blend_order(recorder: &mut Recorder, parts: &[&Part], draws: &[Draw], eye: Vec3) -> Vec<Draw> {
    let vertices: Vec<_> = parts.iter().map(|part| part.prepared.geometry.vertices.clone()).collect();
    let places = parts.iter().flat_map(|part| part.to_world.to_cols_array()).chain(eye.to_array());
    let (indices, runs) = recorder.triangles_for(&vertices, places, || {
        let meshes: Vec<&Mesh> = parts.iter().map(|part| &*part.prepared.geometry.mesh).collect();
        let triangles = (0..).zip(parts.iter().zip(&meshes)).flat_map(|(number, (part, mesh))| {
            let in_world = |triangle| mesh.positions(triangle).map(|corner| part.to_world.transform_point3(corner));
            (0..).zip(&mesh.triangles).map(move |(index, own)| Triangle {
                corners: in_world(*own),
                part: number,
                index,
            })
        });
        let ordered = back_to_front(triangles.collect(), eye);
        let runs = ordered.chunk_by(|a, b| a.part == b.part).map(|run| (run[0].part as usize, run.len() as u32));
        let corners = ordered.iter().map(|triangle| meshes[triangle.part as usize].triangles[triangle.index as usize]);
        (corners.collect(), runs.collect())
    });
    let mut next = 0;
    let draw_of = |&(part, triangles): &(usize, u32)| {
        let run = Indices { first: next, count: 3 * triangles, ..indices.clone() };
        next += run.count;
        draws[part].with_batch(Batch::Indexed(vertices[part].clone(), run))
    };
    runs.iter().map(draw_of).collect()
}
