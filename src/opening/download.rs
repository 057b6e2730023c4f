//! What a folder or zip is opened as.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::found::{Found, as_material, as_sky, as_volume, image_in, mesh_in, reopening, scene_in};
use super::lessons::LessonFolder;
use super::sources::files_of_mesh;
use super::staging::Dropped;
use crate::error::{Error, Result};
use crate::files::{self, name_within};
use crate::import::{self, is_image, is_mesh, is_preview};
use crate::library::{DecodedAssets, Offer, Reading, Step, shortened};
use crate::scene::Source;
use crate::scene::keys::MaterialKey;

/// The name of the scene in a folder or zip that has one.
pub const SCENE_FILE: &str = files::FolderOutput::SCENE_FILE;

const MOST_MODELS: usize = 7;

/// A course's first lesson or a saved scene, or else a model, a sky, a material, a 3D texture or a lone image.
pub fn in_folder(folder: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    decoded.watch(folder);
    if let Some(first) = LessonFolder::as_course(folder).and_then(|course| course.lessons.into_iter().next()) {
        return scene_in(first.name.as_ref(), decoded);
    }
    let files = import::files_with_zipped_models(folder)?;
    let top = files.first().map(|file| files::folder_of(file));
    if let Some(scene) = files.iter().find(|file| file.ends_with(SCENE_FILE) && Some(files::folder_of(file)) == top) {
        return scene_in(scene, decoded);
    }
    let images: Vec<PathBuf> = files.iter().filter(|file| is_image(file) && !is_preview(file)).cloned().collect();
    let (mut found, used) = match model_among(folder, &files, &images, decoded) {
        Some(model) => model?,
        None => images_in(folder, &files, images, decoded)?,
    };
    found.unused = files.iter().filter(|file| !used.contains(*file)).map(|file| name_within(folder, file)).collect();
    let what = format!("not used: {}", shortened(&found.unused));
    Ok(if found.unused.is_empty() { found } else { found.guessed(folder, &what, []) })
}

/// What was found, and the files that it takes.
type Taken = Result<(Found<Dropped>, BTreeSet<PathBuf>)>;

fn images_in(folder: &Path, files: &[PathBuf], images: Vec<PathBuf>, decoded: &DecodedAssets) -> Taken {
    let faces: BTreeSet<PathBuf> = import::face_files(files).into_iter().flatten().collect();
    let material = as_material(folder, decoded);
    if faces.len() == 6 || (faces.len() >= 3 && material.is_err()) {
        return Ok((as_sky(folder, decoded)?, faces));
    }
    if let Some(slices) = import::numbered_slices(&images).filter(|_| material.is_err())
        && let Ok(volume) = as_volume(folder, decoded)
    {
        let what = format!("its {} numbered images are taken for the slices of a 3D texture", slices.len());
        return Ok((volume.guessed(folder, &what, []), images.into_iter().collect()));
    }
    // An HDR sky often comes with a tone-mapped copy.
    let floats: Vec<PathBuf> =
        images.iter().filter(|file| matches!(&*files::extension(file), "hdr" | "exr")).cloned().collect();
    if let ([image], _) | (_, [image]) = (&images[..], if material.is_err() { &floats[..] } else { &[] }) {
        let alone = image_in(image, decoded, false);
        if material.is_err() || alone.as_ref().is_ok_and(|found| matches!(found.thing, Dropped::Environment(_))) {
            return Ok((alone?, [image.clone()].into()));
        }
    }
    let unread = || files.iter().find_map(|file| Some(Error::file(file, import::advice(file)?)));
    // The material says which of its images it does not use.
    Ok((
        material.map_err(|error| unread().unwrap_or(error))?,
        files.iter().filter(|file| is_image(file)).cloned().collect(),
    ))
}

/// The likeliest model that can be read, or None if there is no model.
fn model_among(folder: &Path, files: &[PathBuf], images: &[PathBuf], decoded: &DecodedAssets) -> Option<Taken> {
    let mut meshes: Vec<&PathBuf> = files.iter().filter(|file| is_mesh(file)).collect();
    meshes.sort_by_key(|file| import::rank_of_model(file));
    meshes.truncate(MOST_MODELS);
    let is_sound = |mesh: &&&PathBuf| decoded.model(&Source::file(mesh).origin).is_ok();
    let mesh = *meshes.iter().find(is_sound).or(meshes.first())?;
    let open = |other: &&PathBuf| Offer { label: name_within(folder, other), step: Step::Open((*other).clone(), None) };
    Some(dressed(folder, mesh, meshes.iter().filter(|other| **other != mesh).map(open).collect(), images, decoded))
}

/// Texturing programs export maps without touching the mesh, so a mesh with no images gets those beside it.
fn dressed(folder: &Path, mesh: &Path, mut offers: Vec<Offer>, images: &[PathBuf], decoded: &DecodedAssets) -> Taken {
    let mut found = mesh_in(mesh, decoded)?;
    let model = decoded.model(&Source::file(mesh).origin)?;
    let mut used = files_of_mesh(mesh, decoded)?;
    let dress = match images {
        _ if as_material(folder, decoded).is_ok() => {
            offers.push(reopening("Its material alone", folder, Reading::Material));
            Some((MaterialKey::Base, folder))
        }
        [image] => Some((MaterialKey::ColorMap, image.as_path())),
        _ => None,
    };
    let has_images = !model.embedded.is_empty() || images.iter().any(|image| used.contains(image));
    let has_coordinates = model.parts.iter().any(|part| part.has_coordinates);
    let mut what = format!("its model {} is shown", name_within(folder, mesh));
    match dress.filter(|_| has_coordinates && !has_images) {
        Some((key, file)) => {
            found.thing = Dropped::Dressed(Source::file(mesh), key, Source::file(file));
            used.extend(images.iter().cloned());
            what += " with the images beside it, since it names none of them";
        }
        None if offers.is_empty() => return Ok((found, used)),
        None => {}
    }
    Ok((found.guessed(folder, &what, offers), used))
}
