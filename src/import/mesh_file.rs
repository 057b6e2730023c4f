//! Choosing a mesh file's reader, and what is done alike after each.

use std::path::{Path, PathBuf};

#[cfg(feature = "fbx")]
use super::fbx::load_fbx;
use super::finder::Finder;
use super::gltf::{load_gltf, load_gltf_variant};
use super::image::{has_color_profile, is_turned_by_exif};
use super::model::{Model, Part};
use super::obj::load_obj;
use super::ply::load_ply;
use super::spelling::tokens;
use super::stl::load_stl;
use super::udim;
use super::unsupported::advice;
use crate::background::unless_it_panics;
use crate::error::{Error, Result};
use crate::files::{self, MOST_INNER_ZIPS, files_in, is_file, is_zip};
use crate::scene::{Choice, Map, Source};

pub const MESH_FORMATS: &str = "glTF, GLB, VRM, FBX, OBJ, PLY or STL";

type Reader = fn(&Path, &Finder) -> Result<Model>;

/// The formats that keep the most of a material come first.
const READERS: [(&str, Reader); 7] = [
    ("glb", load_gltf),
    ("gltf", load_gltf),
    ("vrm", load_gltf),
    ("fbx", load_fbx),
    ("obj", load_obj),
    ("ply", load_ply),
    ("stl", load_stl),
];

#[cfg(not(feature = "fbx"))]
fn load_fbx(path: &Path, _finder: &Finder) -> Result<Model> {
    Err(Error::file(path, "this build cannot read FBX, since it was made without the feature `fbx`"))
}

fn rank_of_format(path: &Path) -> Option<usize> {
    READERS.iter().position(|(extension, _)| *extension == files::extension(path))
}

/// A sort key: the lower it is, the likelier that this file is a download's main model.
pub fn rank_of_model(path: &Path) -> impl Ord + use<> {
    let is_stand_in = |word: &String| {
        matches!(&**word, "collision" | "collider" | "ucx" | "proxy") || (word.starts_with("lod") && word != "lod0")
    };
    (tokens(path).iter().any(is_stand_in), rank_of_format(path))
}

/// A folder's files. If none is a mesh, those in its zips that have one take the zips' places.
pub fn files_with_zipped_models(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = files_in(folder)?;
    if files::is_plain_folder(folder) && !files.iter().any(|file| is_mesh(file)) {
        for zip in files.iter().filter(|file| is_zip(file)).take(MOST_INNER_ZIPS).cloned().collect::<Vec<_>>() {
            if let Some(inside) = files_in(&zip).ok().filter(|inside| inside.iter().any(|file| is_mesh(file))) {
                files.retain(|file| *file != zip);
                files.extend(inside);
            }
        }
    }
    Ok(files)
}

/// Whether the extension is that of a mesh format.
pub fn is_mesh(path: &Path) -> bool {
    rank_of_format(path).is_some()
}

pub fn is_gltf(path: &Path) -> bool {
    matches!(&*files::extension(path), "glb" | "gltf" | "vrm")
}

/// The mesh file that a path leads into, if it is that of an embedded image.
pub fn mesh_holding(path: &Path) -> Option<&Path> {
    path.parent().filter(|parent| is_mesh(parent) && is_file(parent))
}

pub fn load_model(path: &Path) -> Result<Model> {
    let refusal = || Error::file(path, advice(path).unwrap_or(format!("a mesh must be a {MESH_FORMATS} file")));
    let read = READERS[rank_of_format(path).ok_or_else(refusal)?].1;
    load_with(read, path)
}

/// Loads the mesh with one of the variants in [`Model::variants`].
pub fn load_variant(path: &Path, variant: &str) -> Result<Model> {
    load_with(|path, finder| load_gltf_variant(path, finder, variant), path)
}

fn load_with(read: impl Fn(&Path, &Finder) -> Result<Model>, path: &Path) -> Result<Model> {
    let finder = Finder::beside(path);
    let mut model =
        unless_it_panics(|| read(path, &finder)).unwrap_or_else(|| Err(Error::file(path, "the file is damaged")))?;
    finder.report_to(&mut model);
    if !model.parts.iter().flat_map(|part| &part.mesh.vertices).all(|vertex| vertex.position.is_finite()) {
        return Err(Error::file(path, "it has a position that is not a finite number"));
    }
    if model.parts.iter_mut().filter_map(adopt_udim_tiles).count() > 0 {
        model
            .notes
            .push(Error::file(path, "its images that are numbered 1001 are taken for the first of their UDIM tiles"));
    }
    embed_images_to_read_as_stored(&mut model, path);
    Ok(model)
}

/// Exporters name a UDIM set by its first tile. Assumes a set if the UVs leave that tile, and only for existing ones.
fn adopt_udim_tiles(part: &mut Part) -> Option<()> {
    let first_of_set = |map: &Map| {
        let source = part.material.values().assigned(*map)?;
        let (pattern, _) = udim::pattern_of(source.path()?).filter(|(_, tile)| *tile == udim::FIRST)?;
        Some((*map, Source { channel: source.channel, ..Source::file(&pattern) }))
    };
    let sets: Vec<(Map, Source)> = Map::ALL.iter().filter_map(first_of_set).collect();
    let present: Vec<u32> = sets.iter().filter_map(|(_, source)| source.path()).flat_map(udim::tiles_of).collect();
    let tile_under = |triangle: &[u32; 3]| {
        udim::tile_at(part.mesh.corners(*triangle).iter().map(|corner| corner.st).sum::<glam::Vec2>() / 3.0)
    };
    let mut tiles = part.mesh.triangles.iter().map(tile_under);
    let fits = tiles.clone().all(|tile| tile.is_some_and(|tile| present.contains(&tile)))
        && tiles.any(|tile| tile != Some(udim::FIRST));
    fits.then(|| sets.into_iter().for_each(|(map, source)| part.material.set(map.key(), &Some(source))))
}

/// A mesh's coordinates are made for an image as it is stored, and glTF has colour profiles ignored. That is how
/// embedded images are read.
fn embed_images_to_read_as_stored(model: &mut Model, path: &Path) {
    let is_photograph = |file: &PathBuf| matches!(&*files::extension(file), "jpg" | "jpeg" | "webp");
    // The same for every variant, so that each gives an image the same number.
    let files = &model.images() | &model.variant_images;
    let (photographs, others): (Vec<PathBuf>, Vec<PathBuf>) = files.into_iter().partition(is_photograph);
    let needs_it = |bytes: &Vec<u8>| is_turned_by_exif(bytes) || (is_gltf(path) && has_color_profile(bytes));
    for (number, file) in photographs.into_iter().chain(others.into_iter().filter(|_| is_gltf(path))).enumerate() {
        let Some(bytes) = files::read(&file).ok().filter(needs_it) else { continue };
        let inner = path.join(format!("stored-{number} {}", files::file_name(&file)));
        for (part, map) in (0..model.parts.len()).flat_map(|part| Map::ALL.iter().map(move |map| (part, *map))) {
            let material = &mut model.parts[part].material;
            if let Some(source) = material.values().assigned(map).filter(|source| source.path() == Some(&file)) {
                material.set(map.key(), &Some(Source { channel: source.channel, ..Source::file(&inner) }));
            }
        }
        model.embedded.insert(files::absolute(&inner), bytes.into());
        model.companions.push(file);
    }
}
