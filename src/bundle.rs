//! A scene with all of its files, as a folder or zip that opens anywhere.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Write};
use std::path::{Component, Path, PathBuf};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::error::{Error, InFile, Result};
use crate::files::{self, FolderOutput, name_within};
use crate::import::{self, udim};
use crate::library::DecodedAssets;
use crate::opening::{SCENE_FILE, files_of_mesh, inputs_of_scene, maps_in_folder, sources_of};
use crate::scene::{SceneFile, Source};
use crate::shipping::from_outside;
use crate::text::numbered;

/// The most parent folders that a file keeps to tell it from another of the same name.
const MOST_FOLDERS: usize = 3;

pub struct Bundled {
    pub files: usize,
    /// Each file that is left out, and each that is taken from another folder than its model's or scene's.
    pub warnings: Vec<Error>,
}

/// What the scene names, with the files that go with it. Paths on the right are within the bundle.
#[derive(Default)]
struct Contents {
    sources: BTreeMap<PathBuf, PathBuf>,
    files: BTreeMap<PathBuf, PathBuf>,
    folders: BTreeSet<String>,
    warnings: Vec<Error>,
}

/// `original` is what the scene was opened from, whose comments are kept. `output` is a zip if it ends so, and
/// otherwise a folder that is new or empty.
pub fn save_with_files(scene: &SceneFile, original: &Path, output: &Path, decoded: &DecodedAssets) -> Result<Bundled> {
    let (output, is_zip) = (files::absolute(output), files::is_zip(output));
    if !is_zip && !files::is_vacant(&output) {
        return Err(Error::file(&output, "it is not an empty folder; choose a new one, or a name that ends in .zip"));
    }
    inputs_of_scene(scene, original, decoded).refuse(&output)?;
    scene.other_side()?;
    let mut contents = Contents::default();
    for source in &sources_of(scene) {
        contents.add(source, original, decoded)?;
    }
    let moved = |source: &Path| {
        let holder = import::mesh_holding(source).unwrap_or(source);
        let inside = source.strip_prefix(holder).unwrap_or(Path::new(""));
        contents.sources.get(holder).map_or(source.into(), |place| output.join(place).iter().chain(inside).collect())
    };
    let text = scene.relocated(&moved)?.text_for(&output, Some(original))?;

    let entries = contents.files.iter().map(|(place, file)| Ok((place.clone(), files::read(file)?)));
    let entries = entries.chain([Ok((SCENE_FILE.into(), text.into_bytes()))]);
    if is_zip { write_zip(&output, entries) } else { write_folder(&output, entries) }?;
    let warnings = contents.warnings.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
    Ok(Bundled { files: contents.files.len(), warnings })
}

impl Contents {
    fn add(&mut self, source: &Path, original: &Path, decoded: &DecodedAssets) -> Result<()> {
        let folder = self.folder_for(source);
        let is_folder = files::is_folder(source);
        let is_mesh = !is_folder && import::is_mesh(source);
        let mut files: BTreeSet<PathBuf> = match is_folder {
            true => files::files_in(source).map(|_| maps_in_folder(source))?.into_iter().collect(),
            false if is_mesh => files_of_mesh(source, decoded)?,
            false => udim::files_of(source).into_iter().collect(),
        };
        // A downloaded model can name any file on this machine, so only what proves to be an asset is taken.
        let model = is_mesh.then(|| decoded.model(&Source::file(source).origin)).transpose()?;
        files.retain(|file| {
            let fault = match &model {
                _ if !files::is_file(file) => Some("it was not found"),
                Some(model) if file == source || model.companions.contains(file) => None,
                Some(model) if model.unreadable.contains(file) => Some("it is not what the model takes it for"),
                _ => import::load_image(file).err().map(|_| "it cannot be read as an image"),
            };
            self.warnings.extend(fault.map(|fault| Error::file(file, format!("{fault}, and is left out"))));
            fault.is_none()
        });
        for file in &files {
            let namer = if is_mesh && file != source { source } else { original };
            self.warnings.extend(from_outside(file, namer).or_else(|| from_outside(file, original)));
        }
        self.sources
            .insert(source.into(), if is_folder { folder.clone() } else { folder.join(files::file_name(source)) });
        // A zip's maps count at any depth, and a folder's only near its top.
        let root = if is_folder {
            files::is_plain_folder(source).then(|| source.to_owned())
        } else {
            Some(files::folder_of(source))
        };
        for file in &files {
            // A file from elsewhere goes as near the top as it can, where it is found by its name.
            let within =
                root.as_ref().and_then(|root| file.strip_prefix(root).ok()).filter(|within| stays_inside(within));
            let within = within.map(PathBuf::from).or_else(|| shortest_distinct(file, &files));
            let within = within.ok_or_else(|| Error::file(file, "another file has the same name and folders"))?;
            self.files.insert(folder.join(within), file.clone());
        }
        Ok(())
    }

    /// Each source has a folder of its own, so that file names cannot collide.
    fn folder_for(&mut self, source: &Path) -> PathBuf {
        let plain =
            files::stem(source).replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "_");
        let name = numbered(&plain).find(|name| self.folders.insert(name.to_lowercase()));
        Path::new("files").join(name.unwrap_or_default())
    }
}

/// Checks for `..`, which even a cleaned path keeps after a link.
fn stays_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_)))
}

/// The shortest suffix of a file's path that is unique among `all`.
fn shortest_distinct(file: &Path, all: &BTreeSet<PathBuf>) -> Option<PathBuf> {
    let names: Vec<_> = file.components().filter(|part| matches!(part, Component::Normal(_))).collect();
    let mut ends =
        (0..names.len()).rev().take(MOST_FOLDERS + 1).map(|first| names[first..].iter().collect::<PathBuf>());
    ends.find(|end| all.iter().filter(|other| other.ends_with(end)).count() == 1)
}

fn write_folder(folder: &Path, entries: impl Iterator<Item = Result<(PathBuf, Vec<u8>)>>) -> Result<()> {
    let mut output = FolderOutput::new(folder, Default::default())?;
    for entry in entries {
        let (place, bytes) = entry?;
        output.add(place, &bytes)?;
    }
    output.finish().map(drop)
}

fn write_zip(path: &Path, entries: impl Iterator<Item = Result<(PathBuf, Vec<u8>)>>) -> Result<()> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for entry in entries {
        let (place, bytes) = entry?;
        if bytes.len() as u64 > files::MAX_ENTRY_BYTES {
            return Err(Error::file(
                path,
                format!("{} is too large to be read from a zip; save a folder", files::file_name(&place)),
            ));
        }
        zip.start_file(name_within(path, &path.join(place)), SimpleFileOptions::default()).in_file(path)?;
        zip.write_all(&bytes).in_file(path)?;
    }
    files::write(path, &zip.finish().in_file(path)?.into_inner())
}
