//! The scene that is made to show a mesh, a material, an image or a sky. It is all done with keys.

use glam::{Vec2, Vec3, vec3};

use crate::asset::{Bounds, Environment};
use crate::bake::environment::{convert, radiance};
use crate::error::Result;
use crate::import::{Model, Stance};
use crate::library::DecodedAssets;
use crate::scene::keys::MaterialKey;
use crate::scene::{
    Alpha, EnvironmentLayout, LARGEST, Light, LightKind, Map, Object, ReflectionMethod, Scene, SceneFile, Shading,
    ShadowMethod, Source, Technique, ToneMapping,
};

pub const SUBJECT: &str = "subject";

/// The rotation that stands up a mesh whose Z is up.
pub const Z_UP: Vec3 = vec3(-90.0, 0.0, 0.0);

const LARGEST_RADIUS: f32 = 1e4;

/// π (3 − √5)
const GOLDEN_ANGLE: f32 = 2.399_963;

/// What a file or folder turned out to be.
#[derive(Clone)]
pub enum Dropped {
    Scene(Box<SceneFile>),
    Mesh(Source),
    /// A mesh, and a base material or a colour map that it does not name.
    Dressed(Source, MaterialKey, Source),
    Material(Source),
    Environment(Source),
    Volume(Source),
    /// An image, with the maps that its name suggests, unless its content speaks against that.
    Image(Vec<(Map, Source)>),
}

impl Dropped {
    /// A lit scene whose object, `subject`, shows the thing. `aspect` is the picture's width over its height.
    pub fn into_scene(self, decoded: &DecodedAssets, aspect: f32) -> Result<SceneFile> {
        let mut file = SceneFile::default();
        file.pane.open = matches!(self, Self::Volume(_));
        file.scene = match self {
            Self::Scene(file) => return Ok(*file),
            Self::Mesh(mesh) => of_mesh(mesh, decoded, aspect),
            Self::Dressed(mesh, key, source) => {
                let mut scene = of_mesh(mesh, decoded, aspect)?;
                scene.objects[SUBJECT].material.set(key, &Some(source));
                Ok(scene)
            }
            Self::Material(source) => {
                let mut subject = Object::default();
                let has_heights = decoded.material(&source.origin)?.sets[0].material.has(Map::Height.key());
                subject.material.set(MaterialKey::Base, &Some(source));
                lying_down(subject, if has_heights { Technique::Relief } else { Technique::Normal }, decoded, aspect)
            }
            Self::Environment(source) => of_sky(source, decoded),
            Self::Volume(source) => of_volume(source, decoded, aspect),
            Self::Image(maps) => of_image(maps, decoded, aspect),
        }?;
        Ok(file)
    }
}

/// A product photographer's studio: soft light from all round, one lamp for form and shadows, and a tone curve that
/// leaves colours alone.
fn studio(subject: Object) -> Scene {
    let mut scene = Scene::default();
    scene.camera.position = vec3(0.55, 0.35, 1.0);
    scene.camera.fov = 35.0;
    scene.output.tone_mapping = ToneMapping::Neutral;
    scene.output.refine = true;
    scene.environment.map = Some(Source::builtin("showroom"));
    scene.environment.lights_phong = true;
    scene.shadows.method = ShadowMethod::Map;
    scene.lights.insert("key".into(), Light { direction: vec3(0.4, -0.65, -0.75), intensity: 0.5, ..Light::default() });
    scene.objects.insert(SUBJECT.into(), subject);
    scene
}

fn of_mesh(source: Source, decoded: &DecodedAssets, aspect: f32) -> Result<Scene> {
    let model = decoded.model(&source.origin)?;
    let bounds = model.bounds();
    let (center, radius) =
        (bounds.center(), positions(&model).map(|point| point.distance(bounds.center())).fold(0.0, f32::max));
    // Far from the origin, floats are too coarse to move a camera by.
    let is_far = (model.origin + center.as_dvec3()).length() > 100.0 * f64::from(radius);
    let center = if is_far { center } else { center + model.origin.as_vec3() };
    // The camera has to stay within the numbers that a scene file takes.
    let shrink = (LARGEST_RADIUS / radius).clamp(1e-8, 1.0);
    let mut subject = Object {
        mesh: Some(source),
        local_origin: is_far && model.origin != glam::DVec3::ZERO,
        pivot: center.clamp(Vec3::splat(-LARGEST), Vec3::splat(LARGEST)),
        position: if is_far { -center * shrink } else { Vec3::ZERO },
        scale: Vec3::splat(shrink),
        rotation: match model.stance {
            Stance::Upright | Stance::ProbablyYUp => Vec3::ZERO,
            Stance::FacingAway => vec3(0.0, 180.0, 0.0),
            Stance::ProbablyZUp => Z_UP,
        },
        ..Object::default()
    };
    subject.detail.depth = (0.021 * radius).min(LARGEST);
    let mut scene = studio(subject);
    (scene.irradiance.volume, scene.output.bounces, scene.environment.ground_shadow) = (true, 2, 0.75);
    if model.parts.iter().all(|part| !part.material.values().shading.is_lit()) {
        scene.output.tone_mapping = ToneMapping::None;
    }
    frame_meshes(&mut scene, decoded, aspect)?;
    Ok(scene)
}

fn positions(model: &Model) -> impl Iterator<Item = Vec3> + Clone {
    model.parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.position)
}

/// Fits the camera closely round all of the objects, looking down more steeply on what is low and wide.
pub fn frame_meshes(scene: &mut Scene, decoded: &DecodedAssets, aspect: f32) -> Result<()> {
    let mut placed = Vec::new();
    for (object, source) in scene.objects.values().filter_map(|object| Some((object, object.mesh.as_ref()?))) {
        let model = decoded.model(&source.origin)?;
        let origin = if object.local_origin { Vec3::ZERO } else { model.origin.as_vec3() };
        placed.push((model, object.transform(0.0) * glam::Mat4::from_translation(origin)));
    }
    let points =
        placed.iter().flat_map(|(model, to_world)| positions(model).map(|point| to_world.transform_point3(point)));
    let bounds: Bounds = points.clone().collect();
    let size = bounds.max - bounds.min;
    scene.camera.target = Vec3::ZERO;
    scene.camera.position = vec3(0.55, if size.y < 0.25 * size.x.min(size.z) { 0.9 } else { 0.35 }, 1.0);
    scene.camera.fit(points, aspect);
    Ok(())
}

/// A sky averaged down to a few texels of linear light, so that sampling cannot miss a small sun.
pub fn coarse_sky(source: &Source, decoded: &DecodedAssets) -> Result<Environment> {
    Ok(convert(&*decoded.environment(&source.origin)?, EnvironmentLayout::Cube, 4, true))
}

/// Sets the exposure as a photographer would under a new sky, if the scene is one that keeps base colours true: so that
/// what faces the camera is lit to at most 1.
pub fn expose_for_sky(scene: &mut Scene, sky: &Environment) {
    const DIRECTIONS: u32 = 256;
    if scene.output.tone_mapping != ToneMapping::Neutral {
        return;
    }
    let facing = (scene.camera.position - scene.camera.target).normalize_or(Vec3::Z);
    let (across, up) = facing.any_orthonormal_pair();
    // A sunflower spiral on the disc, lifted to the hemisphere, gives cosine-weighted directions.
    let direction = |index: u32| {
        let share = (index as f32 + 0.5) / DIRECTIONS as f32;
        let on_disc = Vec2::from_angle(GOLDEN_ANGLE * index as f32) * share.sqrt();
        across * on_disc.x + up * on_disc.y + facing * (1.0 - share).sqrt()
    };
    let from_sky =
        (0..DIRECTIONS).map(|index| radiance(sky, direction(index), false)).sum::<Vec3>() / DIRECTIONS as f32;
    let suns = scene.lights.values().filter(|light| light.kind == LightKind::Directional);
    let from_suns: f32 =
        suns.map(|light| light.intensity * (-facing.dot(light.direction.normalize_or_zero())).max(0.0)).sum();
    let stops = (scene.environment.lighting * from_sky.max_element() + from_suns).log2().clamp(0.0, 30.0);
    scene.output.exposure = 0.0 - (10.0 * stops).round() / 10.0;
}

/// A tile on the floor, under a lamp that is low enough to show its relief.
fn lying_down(mut subject: Object, technique: Technique, decoded: &DecodedAssets, aspect: f32) -> Result<Scene> {
    subject.rotation = vec3(-90.0, 0.0, 0.0);
    subject.detail.technique = technique;
    subject.detail.self_shadow = true;
    let mut scene = studio(subject);
    scene.environment.lighting = 0.5;
    scene.lights[0].direction = vec3(0.75, -0.55, -0.35);
    scene.lights[0].intensity = 1.2;
    frame_meshes(&mut scene, decoded, aspect).map(|()| scene)
}

fn of_sky(source: Source, decoded: &DecodedAssets) -> Result<Scene> {
    let mut subject = Object { mesh: Some(Source::builtin("sphere")), ..Object::default() };
    subject.reflection.method = ReflectionMethod::Cube;
    let mut scene = studio(subject);
    if !decoded.environment(&source.origin)?.images()[0].is_float() {
        scene.output.tone_mapping = ToneMapping::None;
    }
    scene.environment.map = Some(source);
    scene.camera.position = vec3(0.0, 0.1, 1.0);
    scene.camera.fov = 60.0;
    scene.camera.frame(Vec3::ZERO, 1.7);
    Ok(scene)
}

/// A block of the texture's proportions, with a corner cut off to show that it is solid, and its slices beside it.
fn of_volume(source: Source, decoded: &DecodedAssets, aspect: f32) -> Result<Scene> {
    let set = decoded.volume(&source.origin)?;
    let size = set.first().size.extend(set.slices[0].len() as u32).as_vec3();
    let mut subject = Object {
        mesh: Some(Source::builtin("cube")),
        scale: (size / size.max_element()).max(Vec3::splat(0.25)),
        cut: true,
        cut_plane: glam::vec4(1.0, 1.0, 1.0, -1.2),
        casts_shadow: false,
        ..Object::default()
    };
    subject.material.set(MaterialKey::VolumeMap, &Some(source));
    let mut scene = studio(subject);
    scene.shadows.method = ShadowMethod::None;

    frame_meshes(&mut scene, decoded, 0.6 * aspect).map(|()| scene)
}

fn of_image(maps: Vec<(Map, Source)>, decoded: &DecodedAssets, aspect: f32) -> Result<Scene> {
    let mut subject = Object::default();
    for (map, source) in &maps {
        let set = decoded.image(&source.origin)?;
        let size = set.first().size.as_vec2();
        subject.scale = (size / size.max_element()).max(Vec2::splat(0.05)).extend(1.0);
        if *map == Map::Color && set.first().has_alpha() && !set.first().is_invisible() {
            subject.material.set(MaterialKey::Alpha, &Alpha::Blend);
        }
        if matches!(map, Map::Roughness | Map::Metalness) {
            subject.material.set(MaterialKey::Shading, &Shading::Pbr);
        }
        subject.material.set(map.key(), &Some(source.clone()));
    }
    if let [(map @ (Map::Height | Map::Normal), _)] = maps[..] {
        subject.material.set(MaterialKey::Color, &Vec3::splat(0.55).extend(1.0));
        subject.detail.stretch_height = true;
        subject.detail.depth = 0.15;
        let technique = if map == Map::Height { Technique::Relief } else { Technique::Normal };
        return lying_down(subject, technique, decoded, aspect);
    }
    // The lamp and the ambient light add up to 1, so that a picture has its own colours.
    let mut scene = studio(subject);
    scene.output.tone_mapping = ToneMapping::None;
    scene.environment = Default::default();
    scene.environment.map = Some(Source::builtin("studio"));
    scene.environment.ambient = Vec3::splat(0.356);
    scene.lights[0].direction = vec3(0.55, -0.6, -0.75);
    scene.lights[0].intensity = 0.95;
    scene.camera.position = Vec3::Z;
    scene.camera.frame(Vec3::ZERO, 1.15);
    Ok(scene)
}
