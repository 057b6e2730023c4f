//! Asking for the irradiance volume and the ground's shadow. Both are baked again when what they depend on changes.

use std::sync::Arc;

use glam::Vec3;

use super::asset_cache::AssetCache;
use super::geometry::MeshId;
use super::light_recipes::{CoarseSkyRecipe, GroundRecipe, OccludersRecipe, OpenVolume, VolumeRecipe};
use super::prepared::{PreparedAssets, PreparedPart};
use super::problem::{Offer, Problem, Severity};
use super::recipe::{ByAddress, Compared, Floats};
use super::surroundings::Sky;
use crate::bake::irradiance::{Finish, IrradianceVolume, Lighting, Tint};
use crate::error::{Error, Result};
use crate::gpu::Texture;
use crate::scene::{
    Alpha, Channels, Choice, Clearness, Map, Object, Pattern, ReflectionDirection, ReflectionMethod, Scene,
    ShadowMethod,
};

/// The bake that is shown first has at most this many cells along a side, and paths for each.
const ROUGH: (u32, u32) = (24, 24);

/// A camera that sees less of the sky than this is told why its picture is dark.
const INDOORS: f32 = 0.08;

/// With `shows_progress`, a rough volume stands in until the one that was asked for is ready.
pub fn gather(cache: &mut AssetCache, assets: &mut PreparedAssets, scene: &Scene, shows_progress: bool) {
    let (has_volume, has_ground) = (scene.irradiance.volume, scene.environment.ground_shadow > 0.0);
    if !has_volume && !has_ground {
        return;
    }
    note_what_moves(assets, scene);
    // This stands in from the start, so that the first picture has the pipelines of the last.
    assets.irradiance = has_volume.then(|| assets.need(cache.request(OpenVolume))).flatten();
    let sky = scene.environment.map.clone().filter(|_| has_volume && scene.environment.lighting > 0.0);
    let sky = sky.map(|source| assets.want(cache.request(CoarseSkyRecipe(Sky { source, gamma: scene.output.gamma }))));
    if assets.is_incomplete {
        return;
    }

    let objects = scene.objects.values().zip(&assets.objects).filter(|(object, _)| object.spin == 0.0);
    let parts = objects.flat_map(|(object, whole)| whole.parts.iter().map(move |part| (object, part)));
    let place = |(object, part): (&Object, &PreparedPart)| {
        (MeshId::of(&part.geometry), Floats::new(object.transform(0.0).to_cols_array()))
    };
    let meshes: Vec<_> = parts.clone().map(place).collect();
    let opacities = Compared(parts.clone().map(|(object, part)| opacity(part.settings(object), part)).collect());
    let finishes = parts.clone().filter(|_| has_volume).map(|(object, part)| finish(scene, object, part)).collect();
    if parts.clone().all(|(_, part)| part.geometry.mesh.triangles.is_empty()) {
        return;
    }
    // While an object is dragged, each bake is of a place that it has passed. A bake of other meshes never stands in.
    let slot: Vec<MeshId> = meshes.iter().map(|(mesh, _)| mesh.clone()).collect();
    let latest = cache.request_latest(&slot, OccludersRecipe(meshes.clone())).and_then(Result::ok);
    let is_current = assets.want(cache.if_ready(&OccludersRecipe(meshes))).is_some();
    let Some(occluders) = latest.filter(|_| is_current || shows_progress) else { return };
    if has_volume && scene.output.exposure <= 0.0 && occluders.openness(scene.camera.position) < INDOORS {
        let message = Error::new("irradiance.volume", "the camera is indoors, where little of the sky's light arrives");
        let offers =
            [("Raise the exposure", "output.exposure", "3"), ("Light it as if outdoors", "irradiance.volume", "false")];
        assets.add(Problem::guess(message, offers.map(|(label, key, value)| Offer::set(label, key.into(), value))));
    }
    let occluders = ByAddress::new(&occluders);
    if has_ground {
        assets.ground_shadow =
            assets.want(cache.request_latest(&slot, GroundRecipe { occluders: occluders.clone(), opacities }));
    }
    if has_volume && !matches!(sky, Some(None)) {
        let lighting = Lighting {
            finishes,
            lamps: scene
                .lights
                .values()
                .filter(|light| light.orbit == 0.0 && scene.output.bounces > 0)
                .map(|light| light.at(0.0))
                .collect(),
            has_shadows: scene.shadows.method != ShadowMethod::None,
            ambient: scene.environment.ambient,
            sky: sky.flatten().map(|sky| (sky, scene.environment.lighting)),
            bounces: scene.output.bounces,
        };
        let fine = VolumeRecipe {
            occluders,
            lighting: Compared(Arc::new(lighting)),
            effort: (scene.irradiance.resolution, scene.irradiance.samples),
        };
        let is_final = is_current && !cache.has_drafts;
        let baked = if shows_progress { rough_then_fine(cache, &slot, fine, is_final) } else { cache.request(fine) };
        assets.irradiance = assets.want(baked).or(assets.irradiance.take());
    }
}

/// The fine bake cannot be stopped, so it waits until the scene has stood still for as long as the rough one took.
fn rough_then_fine(
    cache: &mut AssetCache,
    slot: &[MeshId],
    fine: VolumeRecipe,
    is_final: bool,
) -> Option<Result<IrradianceVolume<Texture>>> {
    let rough = VolumeRecipe { effort: (fine.effort.0.min(ROUGH.0), fine.effort.1.min(ROUGH.1)), ..fine.clone() };
    cache.if_ready(&fine).or_else(|| {
        let latest = cache.request_latest(slot, rough.clone());
        if is_final && cache.if_ready(&rough).is_some() {
            cache.request_latest("fine", fine);
        }
        latest
    })
}

fn note_what_moves(assets: &mut PreparedAssets, scene: &Scene) {
    for (name, _) in scene.objects.iter().filter(|(_, object)| object.spin != 0.0) {
        let cause = "what spins is left out of the irradiance volume and the ground's shadow";
        assets.report(Severity::Note, Error::new(format!("objects.{name}.spin"), cause));
    }
    let bounces = scene.irradiance.volume && scene.output.bounces > 0;
    for (name, _) in scene.lights.iter().filter(|(_, light)| bounces && light.orbit != 0.0) {
        let cause = "a light that orbits does not bounce in the irradiance volume";
        assets.report(Severity::Note, Error::new(format!("lights.{name}.orbit"), cause));
    }
}

fn finish(scene: &Scene, whole: &Object, part: &PreparedPart) -> Finish {
    let (object, material) = (part.settings(whole), &part.material);
    let tint = |map: Map| {
        let uv = part.uv_source(whole, map, 0.0).filter(|uv| uv.transform.is_finite());
        let swatch = part.swatches[map.index()].clone()?;
        Some(Tint { swatch, uv: uv.map(|uv| (uv.is_second, uv.transform)), wrap: part.sampler_of(map).wrap })
    };
    let (procedural, reflection) = (&object.procedural, &object.reflection);
    let pattern =
        if procedural.pattern == Pattern::None { Vec3::ONE } else { procedural.dark.midpoint(procedural.light) };
    let mirrored =
        if reflection.method == ReflectionMethod::None || reflection.fresnel { 0.0 } else { reflection.strength };

    let is_see_through = material.alpha != Alpha::Opaque;
    Finish {
        albedo: material.color.truncate() * pattern,
        color_map: tint(Map::Color),
        is_unlit: !part.shading().is_lit(),
        mirrored,
        emission: material.emission,
        emission_map: tint(Map::Emission),
        opacity: opacity(object, part),
        has_alpha: is_see_through && matches!(material.channels, Channels::Rgba | Channels::LuminanceAlpha),
        opacity_map: tint(Map::Opacity).filter(|_| is_see_through),
        shows_back: !part.culls_backs(object),
        casts_shadow: part.casts_shadow(object),
        takes_sky: scene.sky_lights(part.shading()),
    }
}

/// About what one surface of glass reflects, over all angles.
const GLASS_OPACITY: f32 = 0.1;

/// The share of light that a part stops, but for its maps.
fn opacity(object: &Object, part: &PreparedPart) -> f32 {
    let (material, reflection) = (&part.material, &object.reflection);
    let refracts =
        reflection.method != ReflectionMethod::None && reflection.direction == ReflectionDirection::Refracted;
    let of_glass = match material.clearness() {
        Clearness::Opaque if !refracts => 1.0,
        // Half of it is taken to be clear.
        Clearness::Mapped => 0.5,
        Clearness::Opaque | Clearness::Clear => GLASS_OPACITY,
    };
    of_glass * if material.alpha == Alpha::Opaque { 1.0 } else { material.color.w.clamp(0.0, 1.0) }
}
