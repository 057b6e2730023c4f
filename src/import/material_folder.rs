//! A folder of maps, sorted into texture sets.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::finder::TEXTURE_FOLDERS;
use super::image::is_image;
use super::map_names::{
    COLOR_ROW, has_more_bits, is_number, is_other_normal_map, is_preview, maps_in_row, row_of, words_in,
};
use super::spelling::words_of;
use super::udim;
use crate::error::{Error, Result};
use crate::files::{self, files_in, name_within};
use crate::scene::keys::MaterialKey;
use crate::scene::{Alpha, Layer, Map, Material, Shading};

#[derive(Clone)]
pub struct MaterialFolder {
    /// Never empty.
    pub sets: Vec<TextureSet>,
    /// All of the folder's images, with the tiles of a UDIM set as one.
    pub images: Vec<PathBuf>,
}

/// The maps of one material.
#[derive(Clone)]
pub struct TextureSet {
    /// The part of the files' names before the word for the map, without the prefix that all sets share.
    pub name: String,
    pub material: Layer<Material>,
}

impl MaterialFolder {
    pub fn of_one(material: Layer<Material>) -> Self {
        Self { sets: vec![TextureSet { name: String::new(), material }], images: Vec::new() }
    }

    /// The set that is asked for, or else the one named after the part, or else the first. Says if that was a guess.
    pub fn set_for(&self, asked: &str, part: &str) -> std::result::Result<(&TextureSet, bool), String> {
        match self.set_named(if asked.is_empty() { part } else { asked }) {
            Some(set) => Ok((set, false)),
            None if asked.is_empty() || self.sets.len() == 1 => Ok((&self.sets[0], self.sets.len() > 1)),
            None => {
                let names: Vec<&str> = self.sets.iter().map(|set| set.name.as_str()).collect();
                Err(format!("\"{asked}\" is not one of: {}", names.join(", ")))
            }
        }
    }

    /// The set whose name ends with these words, or whose own words they end with.
    fn set_named(&self, name: &str) -> Option<&TextureSet> {
        let wanted = words_of(name);
        let fits = |set: &&TextureSet| {
            let own = words_of(&set.name);
            !wanted.is_empty() && !own.is_empty() && (own.ends_with(&wanted) || wanted.ends_with(&own))
        };
        self.sets
            .iter()
            .find(|set| !wanted.is_empty() && words_of(&set.name).concat() == wanted.concat())
            .or_else(|| self.sets.iter().find(fits))
    }
}

struct MapFile<'a> {
    row: usize,
    /// A preview that is named after the material is shorter than any real map's name, so longer names win ties.
    length: Reverse<usize>,
    set: Vec<String>,
    file: &'a Path,
}

pub fn load_material_folder(folder: &Path) -> Result<MaterialFolder> {
    let images = with_tiles_joined(files_in(folder)?.into_iter().filter(|file| is_image(file)).collect());
    // Images in subfolders are taken only if need be: they are often previews, or another material's.
    let is_near = |file: &&PathBuf| {
        let place = name_within(folder, &files::folder_of(file)).to_lowercase();
        !files::is_plain_folder(folder) || place.is_empty() || TEXTURE_FOLDERS.contains(&&*place)
    };
    let near = map_files(folder, images.iter().filter(is_near));
    let mut files = if near.is_empty() { map_files(folder, images.iter()) } else { near };
    if files.is_empty() {
        return Err(Error::file(
            folder,
            "it has no image whose name says which map it is, such as *_Color or *_Normal",
        ));
    }
    files.sort_by_key(|file| (file.row, !has_more_bits(file.file), file.length));
    let sets = into_sets(&files);
    let shared = if sets.len() > 1 { shared_words(&sets.keys().cloned().collect::<Vec<_>>()) } else { 0 };
    let named = |(words, files): (Vec<String>, Vec<&MapFile>)| TextureSet {
        name: if words.is_empty() { "unnamed".into() } else { words[shared.min(words.len() - 1)..].join("_") },
        material: material_of(&files),
    };
    let mut sets: Vec<TextureSet> = sets.into_iter().map(named).collect();
    sets.sort_by_key(|set| !set.material.has(Map::Color.key()));
    Ok(MaterialFolder { sets, images })
}

/// A number such as 1024 in one name may be a size, so tiles are assumed only if some names differ in nothing else.
fn with_tiles_joined(images: Vec<PathBuf>) -> Vec<PathBuf> {
    let low_tiles =
        images.iter().filter_map(|file| udim::pattern_of(file)).filter(|(_, tile)| *tile < udim::FIRST + 100);
    let patterns: Vec<PathBuf> = low_tiles.map(|(pattern, _)| pattern).collect();
    let is_tiled = patterns.iter().collect::<BTreeSet<_>>().len() < patterns.len();
    let mut seen = BTreeSet::new();
    let joined = |file: PathBuf| udim::pattern_of(&file).filter(|_| is_tiled).map_or(file, |(pattern, _)| pattern);
    images.into_iter().map(joined).filter(|file| seen.insert(file.clone())).collect()
}

fn shared_words(names: &[Vec<String>]) -> usize {
    let is_shared = |at: &usize| names.iter().all(|words| words.get(*at).is_some_and(|word| *word == names[0][*at]));
    (0..names.first().map_or(0, Vec::len)).take_while(is_shared).count()
}

/// Some sites end every name with the size and the workflow, as in `Wood_COL_2K_METALNESS`.
fn drop_workflow_names(names: &mut [Vec<String>]) {
    let has_one = |words: &[String]| matches!(words, [.., size, last] if is_number(size) && matches!(&**last, "metalness" | "specular"));
    let rows =
        names.iter().filter(|words| has_one(words)).filter_map(|words| Some(row_of(&words[..words.len() - 1])?.0));
    if rows.collect::<BTreeSet<_>>().len() > 1 {
        names.iter_mut().filter(|words| has_one(words)).for_each(|words| drop(words.pop()));
    }
}

fn map_files<'a>(folder: &Path, images: impl Iterator<Item = &'a PathBuf>) -> Vec<MapFile<'a>> {
    let named = images.filter(|file| !is_preview(file)).map(|file| (words_in(file), file));
    let (mut names, images): (Vec<Vec<String>>, Vec<&PathBuf>) =
        named.filter(|(words, _)| !is_other_normal_map(words)).unzip();
    drop_workflow_names(&mut names);
    let after = |skipped: usize| -> Vec<MapFile> {
        let map_file = |(words, file): (&Vec<String>, &&'a PathBuf)| {
            let (row, range) = row_of(&words[skipped..])?;
            let set = words[..skipped + range.start].iter().filter(|word| *word != "udim").cloned().collect();
            Some(MapFile { row, length: Reverse(words.len()), set, file })
        };
        names.iter().zip(&images).filter_map(map_file).collect()
    };
    // A prefix that all names share is the material's name, so it is ignored even if it has a word such as `metal`.
    let mut files = Some(after(shared_words(&names))).filter(|files| !files.is_empty()).unwrap_or_else(|| after(0));
    // Names that repeat from one subfolder to the next are told apart by their folders.
    let distinct = |place: fn(&Path) -> Option<&Path>| {
        files.iter().map(|file| (file.row, &file.set, place(file.file))).collect::<BTreeSet<_>>().len()
    };
    if distinct(Path::parent) > distinct(|_| None) {
        for file in &mut files {
            file.set.splice(0..0, words_of(&name_within(folder, &files::folder_of(file.file))));
        }
    }
    files
}

/// Each name that has a colour map is a set. Other files join the set whose name starts theirs, or else all sets whose
/// names theirs starts, or else make a set of their own.
fn into_sets<'a>(files: &'a [MapFile<'a>]) -> BTreeMap<Vec<String>, Vec<&'a MapFile<'a>>> {
    let names: BTreeSet<&Vec<String>> =
        files.iter().filter(|file| file.row == COLOR_ROW).map(|file| &file.set).collect();
    let count = |name: &Vec<String>| files.iter().filter(|file| file.set == *name).count();
    let rows: BTreeSet<usize> = files.iter().map(|file| file.row).collect();
    // No two files have a name in common or compete for a map, so they were named by hand.
    if rows.len() == files.len() && files.iter().all(|file| count(&file.set) == 1) {
        return BTreeMap::from([(files[0].set.clone(), files.iter().collect())]);
    }
    let mut sets: BTreeMap<Vec<String>, Vec<&MapFile>> = BTreeMap::new();
    for file in files {
        let within = names.iter().copied().filter(|name| file.set.starts_with(name)).max_by_key(|name| name.len());
        let mut owners: Vec<&Vec<String>> = match within {
            Some(name) => vec![name],
            None => names.iter().copied().filter(|name| name.starts_with(&file.set)).collect(),
        };
        if owners.is_empty() {
            owners.push(&file.set);
        }
        owners.into_iter().for_each(|name| sets.entry(name.clone()).or_default().push(file));
    }
    // A file named for this very set comes before one that is shared with other sets.
    sets.iter_mut().for_each(|(name, files)| files.sort_by_key(|file| file.set != *name));
    sets
}

fn material_of(files: &[&MapFile]) -> Layer<Material> {
    let mut material = Layer::<Material>::default();
    material.set(MaterialKey::Shading, &Shading::Pbr);
    for (map, source) in files.iter().flat_map(|file| maps_in_row(file.row, file.file)) {
        if !material.has(map.key()) {
            material.set(map.key(), &Some(source));
        }
    }
    if material.has(Map::Opacity.key()) {
        material.set(MaterialKey::Alpha, &Alpha::Mask);
    }
    material
}
