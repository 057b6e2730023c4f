//! From whatever a user names or drops to a scene that shows it.

use std::path::Path;

use glam::{Vec3, vec3};

use super::decoded::DecodedAssets;
use super::lessons::lessons;
use crate::disk;
use crate::error::{Error, Result};
use crate::import::{
    has_cube_faces, is_folder, is_image, is_mesh, load_material_folder, looks_like_environment, maps_of_image,
};
use crate::scene::keys::MaterialKey;
use crate::scene::{
    Alpha, LARGEST, Light, Map, Object, Origin, ReflectionMethod, Scene, Shading, ShadowMethod, Source, Technique,
    ToneMapping,
};

const LARGEST_RADIUS: f32 = 1e4;

/// What a file or folder turned out to be. It has been read, so it is known to be sound.
#[derive(Clone)]
pub enum Dropped {
    Scene(Box<Scene>),
    Mesh(Source),
    Material(Source),
    Environment(Source),
    /// An image, with the maps that its name suggests, unless its content speaks against that.
    Image(Vec<(Map, Source)>),
}

pub fn classify(path: &Path, decoded: &DecodedAssets) -> Result<Dropped> {
    let source = Source::file(path);
    let environment = || decoded.environment(&source.origin).map(|_| Dropped::Environment(source.clone()));
    disk::metadata(path)?;
    if is_folder(path) {
        return if has_cube_faces(path) {
            environment()
        } else {
            load_material_folder(path).map(|_| Dropped::Material(source))
        };
    }
    if disk::extension(path) == "toml" {
        decoded.watch(path);
        return Scene::load(path).map(|scene| Dropped::Scene(Box::new(scene)));
    }
    if is_mesh(path) {
        return decoded.model(&source.origin).map(|_| Dropped::Mesh(source));
    }
    let set = decoded.image(&source.origin).map_err(|error| match is_image(path) {
        true => error,
        false => Error::file(path, "it is not a scene (.toml), a mesh (.obj, .gltf, .glb), an image or a zip"),
    })?;
    if set.faces.len() == 6 || looks_like_environment(set.first()) {
        return environment();
    }
    Ok(Dropped::Image(maps_of_image(path, set.first())))
}

/// The scene for a lesson's name, a built-in asset, a file or a folder.
pub fn open_input(input: &Path, decoded: &DecodedAssets) -> Result<Scene> {
    let name = input.to_string_lossy();
    if let Some(lesson) = lessons()?.iter().find(|lesson| lesson.name == name && !input.is_file()) {
        return Ok(lesson.scene.clone());
    }
    if let Some(source @ Source { origin: Origin::Builtin(_), .. }) = Source::parse(&name) {
        return Dropped::Mesh(source).into_scene(decoded);
    }
    if !input.exists() && input.extension().is_none() {
        return Err(Error::file(input, "no such file, folder or lesson; `texelscope list` names the lessons"));
    }
    classify(input, decoded)?.into_scene(decoded)
}

impl Dropped {
    /// A lit scene whose object, `subject`, shows the thing.
    pub fn into_scene(self, decoded: &DecodedAssets) -> Result<Scene> {
        let mut scene = studio();
        let mut subject = Object::default();
        let mut center = Vec3::ZERO;
        let mut radius = 1.15;
        match self {
            Self::Scene(scene) => return Ok(*scene),
            Self::Mesh(source) => {
                let model = decoded.model(&source.origin)?;
                center = model.bounds().center();
                let vertices = model.parts.iter().flat_map(|part| &part.mesh.vertices);
                radius = 1.05 * vertices.map(|vertex| vertex.position.distance(center)).fold(0.0, f32::max);
                // Far from the origin, floats are too coarse to move a camera by.
                if center.length() > 100.0 * radius {
                    subject.position = -center;
                    center = Vec3::ZERO;
                }
                subject.mesh = Some(source);
                subject.detail.depth = (0.02 * radius).min(LARGEST);
                // The camera has to stay within the numbers that a scene file takes.
                let shrink = (LARGEST_RADIUS / radius).clamp(1e-8, 1.0);
                subject.scale = Vec3::splat(shrink);
                subject.position *= shrink;
                center *= shrink;
                radius *= shrink;
                // The Phong models take no light from the sky, and would be black where no lamp reaches.
                scene.environment.ambient = Vec3::splat(0.22);
            }
            Self::Material(source) => {
                subject.material.set(MaterialKey::Base, &Some(source));
                subject.rotation = vec3(-90.0, 0.0, 0.0);
                subject.detail.technique = Technique::Relief;
                subject.detail.self_shadow = true;
                scene.camera.position = vec3(0.7, 1.9, 2.0);
                center = vec3(0.0, -0.15, 0.05);
                radius = 1.12;
            }
            Self::Environment(source) => {
                if decoded.environment(&source.origin)?.images()[0].is_float() {
                    scene.output.tone_mapping = ToneMapping::Filmic;
                    scene.output.exposure = -0.5;
                }
                scene.environment.map = Some(source);
                scene.camera.position = vec3(0.0, 0.1, 1.0);
                scene.camera.fov = 60.0;
                subject.mesh = Some(Source::builtin("sphere"));
                subject.reflection.method = ReflectionMethod::Cube;
                radius = 1.7;
            }
            Self::Image(maps) => {
                for (map, source) in maps {
                    let set = decoded.image(&source.origin)?;
                    let size = set.first().size.as_vec2();
                    subject.scale = (size / size.max_element()).max(glam::Vec2::splat(0.05)).extend(1.0);
                    if map == Map::Color && set.first().has_alpha() {
                        subject.material.set(MaterialKey::Alpha, &Alpha::Blend);
                    }
                    if matches!(map, Map::Roughness | Map::Metalness) {
                        subject.material.set(MaterialKey::Shading, &Shading::Pbr);
                    }
                    subject.material.set(map.key(), &Some(source));
                }
                scene.camera.position = Vec3::Z;
                scene.environment.ambient = Vec3::splat(0.365);
            }
        }
        scene.camera.frame(center, radius);
        scene.objects.insert("subject".into(), subject);
        Ok(scene)
    }
}

fn studio() -> Scene {
    let mut scene = Scene::default();
    scene.camera.position = vec3(0.55, 0.35, 1.0);
    scene.camera.fov = 35.0;
    scene.environment.map = Some(Source::builtin("studio"));
    scene.shadows.method = ShadowMethod::Map;
    scene
        .lights
        .insert("key".into(), Light { direction: vec3(0.55, -0.6, -0.75), intensity: 0.95, ..Light::default() });
    scene
}
