//! One version of a model: a GLB that is held in memory, whatever it was opened from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DMat4, DVec3, EulerRot, Vec3};

use super::inventory::{ListedImage, list_images};
use crate::background::Progress;
use crate::error::{Error, Result};
use crate::export::Gltf;
use crate::files::{self, MemoryFolder};
use crate::import::{self, Model, Viewpoint};
use crate::library::DecodedAssets;
use crate::scene::{Object, Scene, Source};
use crate::shipping::{is_of_one_model, open_whole, ship, shipped_objects};

#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    /// The file can be read for as long as this is kept.
    pub folder: Arc<MemoryFolder>,
    pub path: PathBuf,
    pub bytes: usize,
    pub triangles: usize,
    pub images: Vec<ListedImage>,
    /// The path by which the renderer knows each image.
    pub image_paths: Vec<PathBuf>,
    pub variants: Vec<String>,
    pub cameras: Vec<Viewpoint>,
    /// What the renderer does not draw, such as an extension.
    pub undrawn: Vec<String>,
    /// What its positions are measured from when it is drawn.
    pub origin: DVec3,
    /// From its coordinates to the world of the scene that it was made from.
    pub to_scene: DMat4,
    /// What was changed or left out in writing it as a GLB.
    pub notes: Vec<Error>,
    pub warnings: Vec<Error>,
}

/// From the coordinates of an object's file to its scene's world. `origin` is its model's.
pub(super) fn file_to_scene(object: &Object, origin: DVec3, time: f32) -> DMat4 {
    let shift = if object.local_origin { -origin } else { DVec3::ZERO };
    object.transform(time).as_dmat4() * DMat4::from_translation(shift)
}

impl Version {
    /// Exports the scene, which was opened from `opened`. This blocks.
    pub fn of_scene(scene: &Scene, opened: &Path, decoded: &DecodedAssets, progress: &Progress) -> Result<Self> {
        let mut scene = scene.clone();
        if is_of_one_model(&scene) {
            // They are never written, which is worth a note only in an export.
            scene.lights.clear();
        }
        let objects = shipped_objects(decoded, &scene)?;
        let shipped = ship(&objects, Some(&scene), opened, decoded, &progress.unshown())?;
        let sources = objects.iter().filter_map(|object| object.source.as_ref());
        let models = sources.map(|source| decoded.model(&source.origin)).collect::<Result<Vec<Arc<Model>>>>()?;
        let to_scene = objects.first().zip(models.first()).map_or(DMat4::IDENTITY, |(object, model)| {
            file_to_scene(&scene.objects[&object.key], model.origin, scene.animation.time)
                * object.file_to_world.inverse()
        });

        let named = models.iter().flat_map(|model| &model.named_files).filter(|file| import::is_image(file));
        let named: Vec<(Vec<u8>, &PathBuf)> = named.filter_map(|file| Some((files::read(file).ok()?, file))).collect();
        let name_of = |bytes: &[u8]| named.iter().find(|(own, _)| own == bytes).map(|(_, file)| files::stem(file));
        let version = Self::read(&files::stem(opened), shipped.bytes, name_of)
            .map_err(|error| error.with_subject(opened.display()))?;
        // A GLB that is passed on is as large as it was, whatever its JSON's spacing.
        let is_passed_on = files::extension(opened) == "glb" && files::is_file(opened);
        let bytes = if is_passed_on { files::read(opened)?.len() } else { version.bytes };
        Ok(Self { bytes, to_scene, notes: shipped.notes, warnings: shipped.warnings, ..version })
    }

    /// Another version of this model, in the same coordinates. This blocks.
    pub fn edited(&self, name: &str, gltf: Gltf) -> Result<Self> {
        let bytes = gltf.into_glb().map_err(|cause| Error::new(name, cause))?;
        Ok(Self { to_scene: self.to_scene, ..Self::read(name, bytes, |_| None)? })
    }

    fn read(name: &str, bytes: Vec<u8>, name_of: impl Fn(&[u8]) -> Option<String>) -> Result<Self> {
        let (folder, length) = (Arc::new(MemoryFolder::new()), bytes.len());
        let path = folder.add(format!("{name}.glb"), bytes);
        let model = import::load_model(&path)?;
        let images = list_images(&open_whole(&path, &model, &mut Vec::new())?.1, name_of);
        Ok(Self {
            bytes: length,
            triangles: model.parts.iter().map(|part| part.mesh.triangles.len()).sum(),
            image_paths: model.named_files.into_iter().take(images.len()).collect(),
            variants: model.variants,
            cameras: model.cameras,
            undrawn: model.unused,
            origin: model.origin,
            to_scene: DMat4::IDENTITY,
            notes: Vec::new(),
            warnings: Vec::new(),
            folder,
            path,
            images,
        })
    }

    /// This blocks.
    pub fn document(&self) -> Result<Gltf> {
        Ok(open_whole(&self.path, &Model::default(), &mut Vec::new())?.1)
    }

    /// An object that shows it, with this transform from its file's coordinates.
    pub fn placed(&self, to_world: DMat4) -> Object {
        let (scale, turn, position) = (to_world * DMat4::from_translation(self.origin)).to_scale_rotation_translation();
        let (z, y, x) = turn.as_quat().to_euler(EulerRot::ZYX);
        Object {
            mesh: Some(Source::file(&self.path)),
            local_origin: true,
            position: position.as_vec3(),
            rotation: Vec3::new(x, y, z).map(f32::to_degrees),
            scale: scale.as_vec3(),
            ..Object::default()
        }
    }
}
