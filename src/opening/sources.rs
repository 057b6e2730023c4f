//! The files that a scene is made from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files::{self, Inputs};
use crate::import::{self, udim};
use crate::library::{DecodedAssets, PreparedAssets};
use crate::scene::{Choice, Map, Scene, SceneFile, Source};

/// What the scene names at any step of its lesson, and on both sides of its comparison. An embedded image counts as
/// its mesh.
pub fn sources_of(scene: &SceneFile) -> BTreeSet<PathBuf> {
    let variants = scene.at_every_step().chain([scene.other_side()]).flatten().chain([scene.clone()]);
    let holder = |source: PathBuf| import::mesh_holding(&source).unwrap_or(&source).into();
    variants.flat_map(|scene| scene.files()).map(holder).collect()
}

/// The mesh's own file, and those that it is drawn from.
pub fn files_of_mesh(mesh: &Path, decoded: &DecodedAssets) -> Result<BTreeSet<PathBuf>> {
    let model = decoded.model(&Source::file(mesh).origin)?;
    let images = (&model.images() | &model.variant_images).into_iter().flat_map(|image| udim::files_of(&image));
    Ok(images.chain(model.companions.iter().chain(&model.unreadable).cloned()).chain([files::absolute(mesh)]).collect())
}

/// The images that a folder has as a material, as a sky or as a 3D texture.
pub fn maps_in_folder(folder: &Path) -> Vec<PathBuf> {
    let files = files::files_in(folder).unwrap_or_default();
    let sets = import::load_material_folder(folder).map(|material| material.sets).unwrap_or_default();
    let maps =
        sets.iter().flat_map(|set| Map::ALL.iter().filter_map(|map| set.material.values().assigned(*map)?.path()));
    let faces = Some(import::face_files(&files)).filter(|faces| faces.iter().all(Option::is_some));
    let slices = import::numbered_slices(&files).unwrap_or_default().into_iter().map(|(_, file)| file);
    maps.flat_map(udim::files_of).chain(faces.into_iter().flatten().flatten()).chain(slices).collect()
}

/// What an output must not replace: the sources, and every file that goes with one, whether or not it is drawn.
pub fn inputs_of(sources: impl IntoIterator<Item = PathBuf>, decoded: &DecodedAssets) -> Inputs {
    let with_its_files = |source: PathBuf| {
        let source = files::absolute(&source);
        let mut files = udim::files_of(&source);
        if files::is_plain_folder(&source) {
            files.extend(maps_in_folder(&source));
            files.push(source.join(super::SCENE_FILE));
        } else if import::is_mesh(&source) {
            // A mesh that cannot be read is reported when it is used.
            files.extend(files_of_mesh(&source, decoded).unwrap_or_default());
            let named = decoded.model(&Source::file(&source).origin).map(|model| model.named_files.clone());
            files.extend(named.unwrap_or_default().iter().flat_map(|file| udim::files_of(file)));
        }
        files
    };
    sources.into_iter().flat_map(with_its_files).collect()
}

/// Like [`inputs_of`], for a scene and the file or folder that it was opened from.
pub fn inputs_of_scene(scene: &SceneFile, opened: &Path, decoded: &DecodedAssets) -> Inputs {
    inputs_of(sources_of(scene).into_iter().chain([opened.into()]), decoded)
}

/// The names of the images that the scene's meshes and materials have, and that no part is drawn with.
pub fn undrawn_images(scene: &Scene, assets: &PreparedAssets, decoded: &DecodedAssets) -> Vec<String> {
    let parts = || assets.objects.iter().flat_map(|object| &object.parts);
    let drawn = parts().flat_map(|part| Map::ALL.iter().filter_map(|map| part.map(*map).and(part.material.map(*map))));
    let drawn: BTreeSet<PathBuf> = drawn.filter_map(Source::path).map(files::absolute).collect();
    let assigned = parts().flat_map(|part| Map::ALL.iter().filter_map(|map| part.material.assigned(*map)?.path()));
    let models = scene.objects.values().filter_map(|object| decoded.model(&object.mesh.as_ref()?.origin).ok());
    let named = models.flat_map(|model| model.named_files.clone()).chain(assigned.map(PathBuf::from));
    let is_image =
        |file: &PathBuf| import::mesh_holding(file).is_some() || (import::is_image(file) && files::is_file(file));
    let images = named.flat_map(|file| udim::files_of(&files::absolute(&file))).filter(is_image);
    let names = images.filter(|file| !drawn.contains(file)).map(|file| Source::file(&file).short_name());
    let spare = assets.unused.iter().filter(|name| import::is_image(name.as_ref())).cloned();
    names.chain(spare).collect::<BTreeSet<_>>().into_iter().collect()
}
