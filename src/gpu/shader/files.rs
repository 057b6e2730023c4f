//! Where the WGSL comes from: the program itself, and a folder that the user is editing.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use include_dir::{Dir, include_dir};

use super::declarations::{Declaration, split};
use super::first_release;
use super::user_edits::{Renames, merge, without_what_is_judged};
use crate::error::{Error, Result};
use crate::files::{self, FolderOutput};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/shaders");

const LIBRARY: &str = "library";
const ORIGINALS: &str = ".original";
const RENAMES: &str = "renamed.txt";

/// A file's path within a folder of shaders, and its text.
type File = (PathBuf, String);

type Declarations = Arc<[Declaration]>;

#[derive(Clone, Default)]
pub struct ShaderFiles {
    folder: Option<PathBuf>,
    /// Cached until the folder changes, and shared by clones.
    merged: Arc<Mutex<Option<Result<Merged>>>>,
}

#[derive(Clone)]
struct Merged {
    live: Declarations,
    for_reference: Declarations,
    /// The edits that no pipeline has been compiled with.
    unrun: Vec<Declaration>,
}

impl ShaderFiles {
    /// Takes the user's edits from a folder, which is first filled with the built-in shaders if it is empty or
    /// missing, and never written to again.
    pub fn in_folder(folder: &Path) -> Result<Self> {
        if files::is_vacant(folder) {
            let mut output = FolderOutput::new(folder, Default::default())?;
            for root in [ORIGINALS, ""] {
                for (path, text) in embedded(&BUILT_IN) {
                    output.add(Path::new(root).join(path), text.as_bytes())?;
                }
            }
            output.finish()?;
        } else if !files::is_plain_folder(&folder.join(LIBRARY)) {
            return Err(Error::file(folder, "it is neither empty nor a folder of texelscope's shaders"));
        }
        Ok(Self { folder: Some(folder.into()), merged: Arc::default() })
    }

    /// The folders to watch for changes.
    pub fn folders(&self) -> Vec<PathBuf> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let subjects = files::entries(&folder.join(LIBRARY))
            .unwrap_or_default()
            .into_iter()
            .filter(|entry| files::is_plain_folder(entry));
        [folder.clone(), folder.join(LIBRARY)].into_iter().chain(subjects).collect()
    }

    /// Makes the next compile read the folder again.
    pub fn forget(&self) {
        *self.merged.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    /// The built-in declarations with the user's edits applied. The reference gets only the edits to its own code.
    pub(super) fn declarations(&self, is_reference: bool) -> Result<Declarations> {
        static SPLIT: LazyLock<Declarations> =
            LazyLock::new(|| split_all(&embedded(&BUILT_IN), "shaders".as_ref(), &Renames::default()).into());
        let Some(folder) = &self.folder else { return Ok(SPLIT.clone()) };
        let mut merged = self.merged.lock().unwrap_or_else(PoisonError::into_inner);
        let merged = merged.get_or_insert_with(|| with_edits(&SPLIT, folder)).as_ref().map_err(Error::clone)?;
        Ok(if is_reference { &merged.for_reference } else { &merged.live }.clone())
    }

    pub(super) fn note_as_run(&self, edits: &[&Declaration]) {
        if let Some(Ok(merged)) = &mut *self.merged.lock().unwrap_or_else(PoisonError::into_inner) {
            merged
                .unrun
                .retain(|unrun| !edits.iter().any(|edit| (&edit.name, &edit.pass) == (&unrun.name, &unrun.pass)));
        }
    }

    /// A note for each edit that nothing drawn since the folder was read has run. Each is given once.
    pub fn take_unrun_edits(&self) -> Vec<Error> {
        let Some(Ok(merged)) = &mut *self.merged.lock().unwrap_or_else(PoisonError::into_inner) else {
            return Vec::new();
        };
        let note = |edit: Declaration| {
            let cause = format!("`{}` is edited, but with these settings the scene does not run it", edit.name);
            Error::new(format!("{}, line {}", edit.file.display(), edit.line), cause)
        };
        merged.unrun.drain(..).map(note).collect()
    }

    /// The name of each entry file.
    #[cfg(test)]
    pub fn passes() -> Vec<String> {
        let entry_files = BUILT_IN.files().map(|file| file.path()).filter(|path| files::extension(path) == "wgsl");
        entry_files.map(|path| path.with_extension("").display().to_string()).collect()
    }
}

fn embedded(folder: &Dir) -> Vec<File> {
    let own =
        folder.files().map(|file| (file.path().into(), file.contents_utf8().unwrap_or_default().replace("\r\n", "\n")));
    let mut files: Vec<File> = own.chain(folder.dirs().flat_map(embedded)).collect();
    files.sort();
    files
}

fn renames_in(files: &[File]) -> &str {
    files.iter().find(|(path, _)| path == Path::new(RENAMES)).map_or("", |(_, text)| text)
}

/// What the folder was filled with. None for a folder of the first release, which left no copy.
fn originals(folder: &Path) -> Result<Option<Vec<File>>> {
    let copy = folder.join(ORIGINALS);
    if files::is_plain_folder(&copy) {
        read_all(&copy).map(Some)
    } else {
        // The project's own folder has the list of renames, and no copy either.
        Ok(files::exists(&folder.join(RENAMES)).then(|| embedded(&BUILT_IN)))
    }
}

fn read_all(folder: &Path) -> Result<Vec<File>> {
    let paths =
        files::files_under(folder)?.into_iter().filter(|path| matches!(&*files::extension(path), "wgsl" | "txt"));
    paths.map(|path| Ok((path.clone(), files::read_text(&folder.join(path))?))).collect()
}

/// Only files that the folder was filled with are read, so a user may keep copies and notes in it.
fn with_edits(built_in: &[Declaration], folder: &Path) -> Result<Merged> {
    let originals = originals(folder)?;
    let paths = originals
        .as_ref()
        .map_or_else(first_release::paths, |files| files.iter().map(|(path, _)| path.clone()).collect());
    let present = paths.into_iter().filter(|path| files::exists(&folder.join(path)));
    let theirs: Vec<File> =
        present.map(|path| Ok((path.clone(), files::read_text(&folder.join(path))?))).collect::<Result<_>>()?;
    Ok(merge_files(built_in, originals, theirs, folder))
}

fn merge_files(built_in: &[Declaration], originals: Option<Vec<File>>, theirs: Vec<File>, folder: &Path) -> Merged {
    let originals = originals.unwrap_or_else(|| first_release::originals(&theirs));
    let renames = Renames::since(renames_in(&originals), renames_in(&embedded(&BUILT_IN)));
    let [originals, theirs] = [originals, theirs].map(|files| split_all(&files, folder, &renames));
    let [for_reference, live] = [without_what_is_judged(&originals, &theirs), theirs].map(|theirs| {
        merge(built_in, originals.clone(), theirs)
            .into_iter()
            .filter(|used| !first_release::is_digest(used))
            .collect::<Declarations>()
    });
    let unrun = live.iter().filter(|own| own.is_edited && !own.name.is_empty()).cloned().collect();
    Merged { live, for_reference, unrun }
}

fn split_all(files: &[File], root: &Path, renames: &Renames) -> Vec<Declaration> {
    let split_file = |(path, text): &File| {
        let name = files::file_name(path);
        let pass = (!path.starts_with(LIBRARY)).then(|| renames.new_name(&name).trim_end_matches(".wgsl"));
        // Found by the file's name, since the first release had no such folders.
        let mut subjects = BUILT_IN.get_dir(LIBRARY).into_iter().flat_map(Dir::dirs);
        let subject =
            subjects.find(|subject| pass.is_none() && subject.contains(subject.path().join(renames.new_name(&name))));
        let subject = subject.map(|subject| files::file_name(subject.path())).unwrap_or_default();
        split(&renames.applied_to(text), &root.join(path), pass, &subject)
    };
    files.iter().filter(|(path, _)| files::extension(path) == "wgsl").flat_map(split_file).collect()
}

#[cfg(test)]
mod tests;
