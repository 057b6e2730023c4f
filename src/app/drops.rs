//! Reading files that are dropped on the window together, and placing each in the scene.

use std::path::PathBuf;

use glam::DVec3;

use crate::asset::Environment;
use crate::error::{Error, Result};
use crate::files::{self, files_in, is_file, stem};
use crate::import::{face_files, is_mesh};
use crate::library::{DecodedAssets, Reading, Severity};
use crate::opening::{Dropped, Found, SUBJECT, classify, coarse_sky, expose_for_sky, files_of_mesh, frame_meshes};
use crate::scene::{Choice, Map, Object, Scene, SceneFile, Setting, Source};
use crate::text::numbered;
use crate::workspace::{LastDrop, Workspace};

/// A dropped file that has been read and classified.
pub struct Delivery {
    path: PathBuf,
    thing: Dropped,
    /// A scene that shows only this file.
    alone: Found<SceneFile>,
    coarse_sky: Option<Environment>,
}

pub struct DropReader<'a> {
    pub decoded: &'a DecodedAssets,
    pub aspect: f32,
}

impl DropReader<'_> {
    /// Scenes and meshes come first, so that the other files land on them.
    pub fn read(&self, paths: &[PathBuf]) -> Vec<Result<Delivery>> {
        let (meshes, mut rest): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.iter().map(|path| files::absolute(path)).partition(|path| is_mesh(path));
        rest.sort_by_key(|path| files::extension(path) != "toml");
        // Skip the files that a mesh loads by itself.
        for needed in meshes.iter().map(|mesh| files_of_mesh(mesh, self.decoded).unwrap_or_default()) {
            rest.retain(|path| {
                !needed.iter().any(|file| file.starts_with(path)) && !matches!(&*files::extension(path), "mtl" | "bin")
            });
        }
        let mut all = self.meshes(meshes, &mut rest);
        let sky = self.six_faces(&mut rest);
        all.extend(rest.into_iter().map(|path| self.one(path, None)).chain(sky));
        all
    }

    pub fn one(&self, path: PathBuf, reading: Option<Reading>) -> Result<Delivery> {
        let found = classify(&path, self.decoded, reading)?;
        let coarse_sky = match &found.thing {
            Dropped::Environment(source) => Some(coarse_sky(source, self.decoded)?),
            _ => None,
        };
        Ok(Delivery { coarse_sky, thing: found.thing.clone(), alone: found.staged(self.decoded, self.aspect)?, path })
    }

    /// Combines the meshes in one scene, keeping their relative positions. Read errors follow it in the list.
    fn meshes(&self, paths: Vec<PathBuf>, others: &mut Vec<PathBuf>) -> Vec<Result<Delivery>> {
        let (read, mut errors): (Vec<_>, Vec<_>) =
            paths.into_iter().map(|path| self.one(path, None)).partition(Result::is_ok);
        let mut read = read.into_iter().flatten();
        let Some(mut first) = read.next() else { return errors };
        let scene = &mut first.alone.thing.scene;
        let placed = scene.objects[SUBJECT].clone();
        for other in read {
            let plain = stem(&other.path).replace(['.', '='], "_");
            let name = numbered(&plain).find(|name| !scene.objects.contains_key(name)).unwrap_or_default();
            let mut object = other.alone.thing.scene.objects[SUBJECT].clone();
            let apart = (self.origin_of(&object) - self.origin_of(&placed)).as_vec3();
            (object.position, object.pivot) = (placed.position + apart * placed.scale, placed.pivot - apart);
            object.scale = placed.scale;
            scene.objects.insert(name, object);
        }
        let completed =
            self.supply_missing_images(scene, others).and_then(|()| frame_meshes(scene, self.decoded, self.aspect));
        errors.insert(0, completed.map(|()| first));
        errors
    }

    /// The origin of an object's mesh, in its file's coordinates.
    fn origin_of(&self, object: &Object) -> DVec3 {
        let model = object.mesh.as_ref().filter(|_| object.local_origin).map(|mesh| self.decoded.model(&mesh.origin));
        model.and_then(Result::ok).map_or(DVec3::ZERO, |model| model.origin)
    }

    /// Replaces a mesh's missing textures with dropped images of the same file name.
    fn supply_missing_images(&self, scene: &mut Scene, images: &mut Vec<PathBuf>) -> Result<()> {
        let mut used = Vec::new();
        for object in scene.objects.values_mut() {
            let Some(mesh) = &object.mesh else { continue };
            let model = self.decoded.model(&mesh.origin)?;
            let missing: Vec<PathBuf> = model.images().into_iter().filter(|file| !is_file(file)).collect();
            for (part, name) in model.parts.iter().zip(model.part_names()) {
                for (map, wanted) in
                    Map::ALL.iter().filter_map(|map| Some((map, part.material.values().assigned(*map)?)))
                {
                    let file =
                        wanted.path().filter(|file| missing.iter().any(|other| other == file)).map(files::file_name);
                    let is_it = |image: &&PathBuf| {
                        file.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(&files::file_name(image)))
                    };
                    if let Some(image) = images.iter().find(is_it) {
                        let source = Source { channel: wanted.channel, ..Source::file(image) };
                        object.parts.entry(name.clone()).or_default().material.set(map.key(), &Some(source));
                        used.push(image.clone());
                    }
                }
            }
        }
        images.retain(|image| !used.contains(image));
        Ok(())
    }

    /// Takes six cube faces out of `paths` as one sky. A scene names a cube map by its folder, so they need their own.
    fn six_faces(&self, paths: &mut Vec<PathBuf>) -> Option<Result<Delivery>> {
        let faces: Vec<PathBuf> = face_files(paths).into_iter().collect::<Option<_>>()?;
        paths.retain(|path| !faces.contains(path));
        let folder = files::folder_of(&faces[0]);
        Some(match files_in(&folder).is_ok_and(|files| face_files(&files).iter().flatten().eq(&faces)) {
            true => self.one(folder, Some(Reading::Sky)),
            false => Err(Error::file(&folder, "six faces need a folder that they share with no other sky")),
        })
    }
}

impl Delivery {
    /// Assigns a sky, material or map to the open scene. Anything else opens as a new scene.
    pub fn place(self, workspace: &mut Workspace) {
        let keys: Vec<(String, Source)> = match (self.thing, workspace.path_of("material")) {
            (Dropped::Environment(source), Some(_)) => vec![("environment.map".into(), source)],
            (Dropped::Material(source), Some(material)) => vec![(format!("{material}.base"), source)],
            (Dropped::Volume(source), Some(material)) => vec![(format!("{material}.volume_map"), source)],
            (Dropped::Image(maps), Some(material)) => {
                maps.into_iter().map(|(map, source)| (format!("{material}.{}", map.key()), source)).collect()
            }
            _ => return workspace.open_found(self.alone, self.path),
        };
        let before = workspace.document.contents.clone();
        workspace.guesses = self.alone.guesses;
        for (key, source) in keys {
            workspace.say(Severity::Note, format!("{key} is now {}", source.short_name()));
            workspace.set(&key, &Some(source).to_value());
        }
        self.coarse_sky.iter().for_each(|sky| expose_for_sky(&mut workspace.document.scene, sky));
        if workspace.document.scene.output != before.scene.output {
            workspace
                .say(Severity::Note, format!("output.exposure is now {}", workspace.document.scene.output.exposure));
        }
        workspace.last_drop = Some(LastDrop { path: self.path, before, after: workspace.document.contents.clone() });
    }
}
