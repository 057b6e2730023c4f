//! A scene's objects, each edited in place or written anew, joined into one file.

use std::path::Path;

use glam::{DMat4, DVec3};
use indexmap::IndexSet;

use super::material::MaterialWriter;
use super::object::ShippedObject;
use super::source::from_outside;
use super::{in_place, losses, rebuilt, stage};
use crate::background::Progress;
use crate::error::{Error, InFile, Result};
use crate::export::Gltf;
use crate::files;
use crate::import::{Stance, is_gltf};
use crate::library::{DecodedAssets, SettledPart, shortened};
use crate::opening::{Dropped, SUBJECT, inputs_of_scene};
use crate::scene::{Choice, Map, Object, Scene, SceneFile, Source, Unwrap};

pub struct Shipped {
    pub bytes: Vec<u8>,
    /// What glTF cannot hold, and what else was changed on the way.
    pub notes: Vec<Error>,
    /// Each file that is left out, and each that is taken from another folder than its model's.
    pub warnings: Vec<Error>,
}

/// Writes the scene as a GLB. `opened` is the file that the scene came from.
pub fn export_scene(
    file: &SceneFile,
    opened: &Path,
    output: &Path,
    decoded: &DecodedAssets,
    progress: &Progress,
) -> Result<Shipped> {
    if files::extension(output) != "glb" {
        return Err(Error::file(output, "an export's name must end in .glb"));
    }
    inputs_of_scene(file, opened, decoded).refuse(output)?;
    progress.begin("Loading", 1)?;
    let shipped = ship(&shipped_objects(decoded, &file.scene)?, Some(&file.scene), output, decoded, progress)?;
    files::write(output, &shipped.bytes).map(|()| shipped)
}

/// Whether the scene is only there to show one model. Its lights and camera are then no part of what is written.
pub fn is_of_one_model(scene: &Scene) -> bool {
    scene.objects.keys().eq([SUBJECT])
}

/// The objects that have a part to show, in the scene's order.
pub fn shipped_objects(decoded: &DecodedAssets, scene: &Scene) -> Result<Vec<ShippedObject>> {
    let mut objects = Vec::new();
    for (name, object) in &scene.objects {
        let Some(source) = &object.mesh else { continue };
        let model = decoded.model(&source.origin)?;
        let (origin, stance) = (model.origin, model.stance);
        let opened = as_opened(scene, decoded)?.and_then(|mut opened| opened.objects.shift_remove(SUBJECT));
        let place = |object: &Object| (object.pivot, object.position, object.scale, object.local_origin);
        let opened = opened.filter(|opened| place(opened) == place(object));
        // Measured from its own origin, a far mesh keeps its precision, and its node has the rest in 64 bits.
        let near = Object { local_origin: true, ..object.clone() };
        let parts = SettledPart::of_object(decoded, scene, name, &near)?;

        // Opening centres and scales a model only for the camera's sake, but stands it up for good.
        let placed = Object {
            pivot: Default::default(),
            position: Default::default(),
            scale: glam::Vec3::ONE,
            ..object.clone()
        };
        let file_to_world = match opened {
            Some(opened) if opened.rotation == object.rotation && stance != Stance::ProbablyZUp => DMat4::IDENTITY,
            Some(_) => placed.transform(0.0).as_dmat4(),
            None => {
                let shift = if object.local_origin { -origin } else { DVec3::ZERO };
                object.transform(scene.animation.time).as_dmat4() * DMat4::from_translation(shift)
            }
        };
        let key = name.clone();
        let name =
            if is_of_one_model(scene) { source.path().map_or(source.short_name(), files::stem) } else { name.clone() };
        let to_world = file_to_world * DMat4::from_translation(origin);
        let object = ShippedObject {
            key,
            to_world,
            file_to_world,
            ..ShippedObject::unmoved(&name, Some(source.clone()), parts)
        };
        objects.extend((!object.parts.is_empty()).then_some(object));
    }
    Ok(objects)
}

/// For a scene of one model: the scene that opening that model gives.
fn as_opened(scene: &Scene, decoded: &DecodedAssets) -> Result<Option<Scene>> {
    let source = scene.objects.get(SUBJECT).and_then(|object| object.mesh.clone()).filter(|_| is_of_one_model(scene));
    source.map(|source| Ok(Dropped::Mesh(source).into_scene(decoded, 1.0)?.scene)).transpose()
}

/// The scene gives the time, and its camera and lights unless it is of one model. `output` is for messages.
pub fn ship(
    objects: &[ShippedObject],
    scene: Option<&Scene>,
    output: &Path,
    decoded: &DecodedAssets,
    progress: &Progress,
) -> Result<Shipped> {
    let mut writer = MaterialWriter::new(decoded, scene.map_or(0.0, |scene| scene.animation.time));
    let stage = scene.filter(|scene| !is_of_one_model(scene));
    progress.begin("Writing glTF", objects.len())?;
    let mut documents = Vec::new();
    for object in objects {
        let mut gltf = document_of(object, stage.is_some(), &mut writer)?;
        documents.push((gltf.unknown_extensions(), &object.name, gltf));
        progress.advance(1);
        progress.check()?;
    }

    // The first document keeps its indices, which an unknown extension may depend on.
    documents.sort_by_key(|(unknown, ..)| unknown.is_empty());
    let mut documents = documents.into_iter();
    let (.., mut gltf) = documents.next().ok_or_else(|| Error::new("objects", "the scene shows none to write"))?;
    for (unknown, name, other) in documents {
        let lost: Vec<String> =
            unknown.into_iter().chain((other.list("scenes").len() > 1).then(|| "its other scenes".into())).collect();
        let cause = format!("joined with another model, it loses {}", shortened(&lost));
        writer.notes.extend((!lost.is_empty()).then(|| Error::new(name, cause)));
        gltf.append(other);
    }
    if let Some(scene) = stage {
        stage::add_camera_and_lights(&mut gltf, scene);
        writer.notes.extend(cannot_hold("the scene", losses::of_stage(scene)));
    }
    if let Some(scene) = scene.filter(|scene| !scene.lights.is_empty())
        && as_opened(scene, decoded)?.is_some_and(|opened| opened.lights != scene.lights)
    {
        let cause =
            format!("they are not written, since only a model is exported; rename `{SUBJECT}` to export the scene");
        writer.notes.push(Error::new("lights", cause));
    }
    let once = |errors: Vec<Error>| errors.into_iter().collect::<IndexSet<_>>().into_iter().collect();
    Ok(Shipped { bytes: gltf.into_glb().in_file(output)?, notes: once(writer.notes), warnings: once(writer.warnings) })
}

fn cannot_hold(subject: &str, losses: impl Iterator<Item = &'static str>) -> Option<Error> {
    let losses: Vec<&str> = losses.collect::<IndexSet<_>>().into_iter().collect();
    (!losses.is_empty()).then(|| Error::new(subject, format!("glTF cannot hold {}", losses.join("; "))))
}

fn document_of(object: &ShippedObject, is_named: bool, writer: &mut MaterialWriter) -> Result<Gltf> {
    let path = object.source.as_ref().and_then(Source::path);
    // UDIM tiles cut across the file's primitives.
    let own_file = path.filter(|path| is_gltf(path) && object.parts.iter().all(|part| part.tile.is_none()));
    let losses = object.parts.iter().flat_map(|part| losses::of_part(part, own_file.is_some()));
    writer.notes.extend(cannot_hold(&object.name, losses));
    let has_own_maps =
        |part: &SettledPart| Map::ALL.iter().any(|map| part.in_file.material.values().assigned(*map).is_some());
    if object.parts.iter().any(|part| part.object.unwrap != Unwrap::None && has_own_maps(part)) {
        writer.notes.push(Error::new(&object.name, "its maps do not fit its new UVs; `bake atlas` repaints them"));
    }
    if let Some(path) = own_file {
        return in_place::edit(path, object, is_named, writer);
    }

    if let Some(path) = path {
        let model = writer.decoded.model(&Source::file(path).origin)?;
        writer.notes.extend(losses::unwritten(&model).map(|cause| Error::new(&object.name, cause)));
        let is_joined = is_gltf(path) || files::extension(path) == "fbx";
        writer.notes.extend(
            is_joined.then(|| Error::new(&object.name, "its nodes are joined into one mesh, in their rest pose")),
        );
        let images =
            model.images().into_iter().filter(|image| writer.decoded.image(&Source::file(image).origin).is_ok());
        let strays: Vec<Error> = images.filter_map(|image| from_outside(&image, path)).collect();
        writer.warnings.extend(model.warnings.iter().cloned().chain(strays));
    }
    Ok(rebuilt::rebuild(object, writer))
}
