//! Finding the files that a mesh names, wherever its author's machine had them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::image::is_image;
use super::model::Model;
use super::spelling::{folded, tokens};
use super::udim;
use crate::error::Error;
use crate::files::{self, files_in, garblings_of, name_within, stem, zip_of};

/// The folders beside a mesh's own in which its images are looked for.
pub const TEXTURE_FOLDERS: [&str; 10] =
    ["textures", "texture", "tex", "maps", "images", "img", "materials", "material", "sourceimages", "texturas"];

/// A mesh in a folder of such a name belongs to the download one level up.
const MESH_FOLDERS: [&str; 9] = ["source", "src", "model", "models", "mesh", "meshes", "obj", "fbx", "gltf"];

pub struct Finder {
    folder: PathBuf,
    nearby: OnceCell<Vec<PathBuf>>,
    known: RefCell<HashMap<String, PathBuf>>,
    /// Each name as it was written, and the file that was taken for it.
    guesses: RefCell<Vec<(String, PathBuf)>>,
}

impl Finder {
    pub fn beside(file: &Path) -> Self {
        let folder = files::folder_of(file);
        Self { folder, nearby: OnceCell::new(), known: RefCell::default(), guesses: RefCell::default() }
    }

    /// Like `find`, but makes no note of a guess, for a file that will not be read.
    pub fn look_for(&self, written: &str) -> PathBuf {
        let noted = self.guesses.borrow().len();
        let found = self.known.borrow().get(written).cloned().unwrap_or_else(|| self.search(written));
        self.guesses.borrow_mut().truncate(noted);
        found
    }

    /// Tells the model of each file that was not where it was said to be.
    pub fn report_to(self, model: &mut Model) {
        for (written, found) in self.guesses.into_inner() {
            let cause = format!("it is not there, so {} is used", name_within(&self.folder, &found));
            model.notes.push(Error::new(&written, cause));
            model.misplaced.push((written, found));
        }
    }

    /// The files under the folder, and then those in neighbouring folders.
    fn nearby(&self) -> &[PathBuf] {
        self.nearby.get_or_init(|| {
            let zip = zip_of(&self.folder);
            let on_disk = zip.map_or(self.folder.clone(), files::folder_of);
            let above = files::folder_of(&on_disk);
            let mut folders: Vec<PathBuf> = [&*self.folder].into_iter().chain(zip).map(PathBuf::from).collect();
            if MESH_FOLDERS.contains(&&*files::file_name(&on_disk).to_lowercase()) {
                folders.push(above);
            } else if zip.is_none() {
                let is_for_textures = |folder: &PathBuf| {
                    files::is_plain_folder(folder)
                        && tokens(folder).iter().any(|word| TEXTURE_FOLDERS.contains(&word.as_str()))
                };
                folders.extend(files::entries(&above).unwrap_or_default().into_iter().filter(is_for_textures));
                folders[1..].sort();
            }
            folders.iter().flat_map(|folder| files_in(folder).unwrap_or_default()).collect()
        })
    }

    pub fn nearby_names(&self) -> Vec<String> {
        self.nearby().iter().map(|file| files::file_name(file)).collect()
    }

    pub fn exists(&self, file: &Path) -> bool {
        files::is_file(file)
    }

    /// Finds a file despite backslashes, the wrong letter case, another machine's folders or, for an image, another
    /// format. If it is nowhere, returns where it should have been.
    pub fn find(&self, written: &str) -> PathBuf {
        self.known.borrow_mut().entry(written.into()).or_insert_with(|| self.search(written)).clone()
    }

    /// Like `find`, for an image, which may be a set of UDIM tiles.
    pub fn find_image(&self, written: &str) -> PathBuf {
        match udim::with_first_tile(written, || self.nearby_names()) {
            Some(tile) => {
                let found = self.find(&tile);
                udim::pattern_of(&found).map_or(found, |(pattern, _)| pattern)
            }
            None => self.find(written),
        }
    }

    fn search(&self, written: &str) -> PathBuf {
        let written = written.trim().trim_matches('"').replace('\\', "/");
        // Two leading slashes name a network share on Windows, and a mesh must not make us go there.
        let relative = if written.starts_with("//") { written.trim_start_matches('/') } else { &written };
        let expected = files::absolute(&self.folder.join(relative));
        if self.exists(&expected) {
            return expected;
        }
        let names: Vec<&str> = written.split('/').filter(|name| !name.is_empty()).collect();
        let follow = |tail: &[&str]| tail.iter().try_fold(self.folder.clone(), |at, name| entry_named(&at, name));
        let mut by_tail = (0..names.len()).filter_map(|first| follow(&names[first..]));
        if let Some(found) = by_tail.find(|path| files::is_file(path)) {
            return found;
        }
        let Some(found) = self.elsewhere(&expected) else { return expected };
        if folded(&found.to_string_lossy()) == folded(&expected.to_string_lossy()) {
            return found;
        }
        self.guesses.borrow_mut().push((written, found.clone()));
        found
    }

    fn elsewhere(&self, expected: &Path) -> Option<PathBuf> {
        // Model sites write an underscore for a space.
        let plain = |name: &str| folded(name).replace(' ', "_");
        let is_picture = is_image(expected) || files::extension(expected) == "psd";
        let [name, bare] = [files::file_name(expected), stem(expected)].map(|name| plain(&name));
        let likeness = |file: &PathBuf| {
            let is_same = plain(&files::file_name(file)) == name;
            let is_converted = is_picture && is_image(file) && [&name, &bare].contains(&&plain(&stem(file)));
            let folders = file.iter().rev().zip(expected.iter().rev()).skip(1);
            let shared =
                folders.take_while(|(a, b)| plain(&a.to_string_lossy()) == plain(&b.to_string_lossy())).count();
            (is_same || is_converted).then_some((shared, is_same))
        };
        let best = self
            .nearby()
            .iter()
            .rev()
            .filter_map(|file| Some((likeness(file)?, file)))
            .max_by_key(|(likeness, _)| *likeness);
        let above = || {
            entry_named(&files::folder_of(&self.folder), &files::file_name(expected))
                .filter(|file| files::is_file(file))
        };
        let garbled = || {
            let name = files::file_name(expected);
            let is_garbling = garblings_of(&name);
            self.nearby().iter().find(|file| is_garbling(&files::file_name(file))).cloned()
        };
        best.map(|(_, file)| file.clone()).or_else(garbled).or_else(above)
    }
}

fn entry_named(folder: &Path, name: &str) -> Option<PathBuf> {
    if files::exists(&folder.join(name)) {
        return Some(folder.join(name));
    }
    files::entries(folder).ok()?.into_iter().find(|entry| folded(&files::file_name(entry)) == folded(name))
}
