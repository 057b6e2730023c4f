//! A scene with all of its files, as a folder or zip that opens anywhere.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Write};
use std::path::{Component, Path, PathBuf};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::disk;
use crate::error::{Error, InFile, Result};
use crate::import::{self, name_within, udim};
use crate::library::{DecodedAssets, SCENE_FILE, files_of_mesh};
use crate::scene::Scene;
use crate::text::numbered;

/// How many of its folders a file keeps, if it needs them to be told from another of its name.
const MOST_FOLDERS: usize = 3;

pub struct Bundled {
    pub files: usize,
    /// The names of the files that the scene needs and that could not be found.
    pub missing: Vec<String>,
}

/// What the scene names, with the files that go with it. Paths on the right are within the bundle.
#[derive(Default)]
struct Contents {
    sources: BTreeMap<PathBuf, PathBuf>,
    files: BTreeMap<PathBuf, PathBuf>,
    folders: BTreeSet<String>,
}

/// `original` is what the scene was opened from, whose comments are kept. `output` is a zip if it ends so, and
/// otherwise a folder that is new or empty.
pub fn save_with_files(scene: &Scene, original: &Path, output: &Path, decoded: &DecodedAssets) -> Result<Bundled> {
    let (output, is_zip) = (disk::absolute(output), import::is_zip(output));
    if !is_zip && output.exists() && !disk::entries(&output).is_ok_and(|entries| entries.is_empty()) {
        return Err(Error::file(&output, "it is not an empty folder; choose a new one, or a name that ends in .zip"));
    }
    let mut contents = Contents::default();
    let variants = scene.at_every_step().flatten().chain([scene.clone(), scene.other_side()?]);
    for source in &variants.flat_map(|scene| scene.files()).collect::<BTreeSet<_>>() {
        contents.add(import::mesh_holding(source).unwrap_or(source), decoded)?;
    }
    if contents.files.values().any(|file| file.starts_with(&output)) {
        return Err(Error::file(&output, "the scene reads its files from there; choose another name"));
    }
    let moved = |source: &Path| {
        let holder = import::mesh_holding(source).unwrap_or(source);
        let inside = source.strip_prefix(holder).unwrap_or(Path::new(""));
        contents.sources.get(holder).map_or(source.into(), |place| output.join(place).iter().chain(inside).collect())
    };
    let text = scene.relocated(&moved)?.text_for(&output, original)?;

    let (present, missing): (Vec<_>, Vec<_>) = contents.files.iter().partition(|(_, file)| import::is_file(file));
    let bundled =
        Bundled { files: present.len(), missing: missing.into_iter().map(|(_, file)| disk::file_name(file)).collect() };
    // The scene comes last, so that a folder that has it is complete.
    let entries = present.into_iter().map(|(place, file)| Ok((place.clone(), import::read_file(file)?)));
    let entries = entries.chain([Ok((SCENE_FILE.into(), text.into_bytes()))]);
    if is_zip { write_zip(&output, entries) } else { write_folder(&output, entries) }.map(|()| bundled)
}

impl Contents {
    fn add(&mut self, source: &Path, decoded: &DecodedAssets) -> Result<()> {
        if self.sources.contains_key(source) {
            return Ok(());
        }
        let folder = self.folder_for(source);
        let is_folder = import::is_folder(source);
        let files: BTreeSet<PathBuf> = match is_folder {
            true => import::files_in(source)?.into_iter().filter(|file| import::is_image(file)).collect(),
            false if import::is_mesh(source) => files_of_mesh(source, decoded)?,
            false => udim::files_of(source).into_iter().collect(),
        };
        self.sources
            .insert(source.into(), if is_folder { folder.clone() } else { folder.join(disk::file_name(source)) });
        // A zip's maps count at any depth, and a folder's only near its top.
        let root = if is_folder { source.is_dir().then(|| source.to_owned()) } else { Some(disk::folder_of(source)) };
        for file in &files {
            // One from elsewhere goes as near the top as it can, where its name finds it.
            let within = root.as_ref().and_then(|root| file.strip_prefix(root).ok()).map(PathBuf::from);
            let within = within.or_else(|| shortest_distinct(file, &files));
            let within = within.ok_or_else(|| Error::file(file, "another file has the same name and folders"))?;
            self.files.insert(folder.join(within), file.clone());
        }
        Ok(())
    }

    /// Each source has a folder of its own, so that no two files of one name meet.
    fn folder_for(&mut self, source: &Path) -> PathBuf {
        let plain =
            import::stem(source).replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "_");
        let name = numbered(&plain).find(|name| self.folders.insert(name.to_lowercase()));
        Path::new("files").join(name.unwrap_or_default())
    }
}

/// The shortest end of a file's path that no other's has.
fn shortest_distinct(file: &Path, all: &BTreeSet<PathBuf>) -> Option<PathBuf> {
    let names: Vec<_> = file.components().filter(|part| matches!(part, Component::Normal(_))).collect();
    let mut ends =
        (0..names.len()).rev().take(MOST_FOLDERS + 1).map(|first| names[first..].iter().collect::<PathBuf>());
    ends.find(|end| all.iter().filter(|other| other.ends_with(end)).count() == 1)
}

fn write_folder(folder: &Path, entries: impl Iterator<Item = Result<(PathBuf, Vec<u8>)>>) -> Result<()> {
    for entry in entries {
        let (place, bytes) = entry?;
        disk::create_folder(&disk::folder_of(&folder.join(&place)))?;
        disk::write(&folder.join(place), &bytes)?;
    }
    Ok(())
}

fn write_zip(path: &Path, entries: impl Iterator<Item = Result<(PathBuf, Vec<u8>)>>) -> Result<()> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for entry in entries {
        let (place, bytes) = entry?;
        if bytes.len() as u64 > import::MAX_ENTRY_BYTES {
            return Err(Error::file(
                path,
                format!("{} is too large to be read from a zip; save a folder", disk::file_name(&place)),
            ));
        }
        zip.start_file(name_within(path, &path.join(place)), SimpleFileOptions::default()).in_file(path)?;
        zip.write_all(&bytes).in_file(path)?;
    }
    disk::write(path, &zip.finish().in_file(path)?.into_inner())
}
