//! All writing of users' files. An output appears whole or not at all, and never at the cost of another file.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::draft::{Draft, is_draft};
use super::paths::{file_name, folder_of, followed};
use super::plain::container_of;
use super::reading::{entries, read};
use crate::error::{Error, InFile, Result};

/// Starts the last line of a folder's scene file, which tells generated files from the user's own.
const CHECKSUMS: &str = "# Checksums of the files that were written with this one:";

/// The files that a command reads, whatever names or links lead to them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inputs(BTreeSet<PathBuf>);

impl FromIterator<PathBuf> for Inputs {
    fn from_iter<T: IntoIterator<Item = PathBuf>>(files: T) -> Self {
        Self(files.into_iter().filter_map(|file| container_of(&file).unwrap_or(&file).canonicalize().ok()).collect())
    }
}

impl Inputs {
    pub fn with(&self, file: &Path) -> Self {
        self.0.iter().cloned().chain([file.into()]).collect()
    }

    fn holds(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| self.0.contains(&real))
    }

    /// Fails if the output is one of the inputs. For an output of another kind, where that can only be a mistake.
    pub fn refuse(&self, output: &Path) -> Result<()> {
        match self.holds(output) {
            true => Err(Error::file(output, "it is one of the files that are read; choose another name")),
            false => Ok(()),
        }
    }

    /// Writes a file, and keeps the one that it replaces if that is an input. Returns a note if it was.
    pub fn write_over(&self, path: &Path, bytes: &[u8]) -> Result<Vec<String>> {
        write_file(path, bytes, self.holds(path))
    }
}

/// Writes the file whole or not at all: a failure leaves what was there before.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_file(path, bytes, false).map(drop)
}

/// Like [`write()`], but keeps the replaced file as `NAME.before-1.EXT`.
pub fn write_keeping_copy(path: &Path, bytes: &[u8]) -> Result<()> {
    write_file(path, bytes, true).map(drop)
}

/// Fails if a file could not be written there for want of its folder, so that no work is done in vain.
pub fn check_has_folder(path: &Path) -> Result<()> {
    if super::is_plain_folder(&folder_of(path)) { Ok(()) } else { Err(Error::file(path, "its folder does not exist")) }
}

fn write_file(path: &Path, bytes: &[u8], keeps_copy: bool) -> Result<Vec<String>> {
    // Renaming onto a link would replace the link and leave its target stale.
    let target = followed(path);
    if target.exists() && !target.is_file() {
        return std::fs::write(&target, bytes).map(|()| Vec::new()).in_file(path);
    }
    if !folder_of(&target).is_dir() {
        return Err(Error::file(path, "its folder does not exist"));
    }
    let mut draft = Draft::for_folder(&folder_of(&target)).in_file(path)?;
    draft.add(target.file_name().unwrap_or_default().as_ref(), bytes, keeps_copy).in_file(path)?;
    draft.put_in_place().map(notes_on).in_file(path)
}

/// Opens a file to be written incrementally, so that a crash leaves what has been written.
pub fn create(path: &Path) -> Result<File> {
    // Truncating the existing file would truncate its hard links too.
    write(path, &[])?;
    File::create(path).in_file(path)
}

fn notes_on(kept: Vec<[PathBuf; 2]>) -> Vec<String> {
    kept.iter().map(|[old, copy]| format!("the earlier {} is kept as {}", file_name(old), file_name(copy))).collect()
}

/// Whether the folder is missing, or holds nothing of the user's.
pub fn is_vacant(folder: &Path) -> bool {
    !folder.exists() || entries(folder).is_ok_and(|entries| entries.iter().all(|entry| is_draft(entry)))
}

/// Several files in a folder, under names that the user did not choose. A file that is in the way is kept as a copy,
/// unless an earlier output wrote it and nothing has changed or read it since.
pub struct FolderOutput {
    folder: PathBuf,
    /// The folders that have yet to be made, from the nearest one that exists.
    missing: PathBuf,
    draft: Draft,
    inputs: Inputs,
    earlier: BTreeSet<String>,
    written: Vec<String>,
}

impl FolderOutput {
    /// The name of the file that opens the others.
    pub const SCENE_FILE: &str = "scene.toml";

    pub fn new(folder: &Path, inputs: Inputs) -> Result<Self> {
        let target = followed(folder);
        let existing = target.ancestors().find(|ancestor| ancestor.exists()).unwrap_or(&target);
        if !existing.is_dir() {
            return Err(Error::file(folder, format!("{} is a file, not a folder", file_name(existing))));
        }
        Ok(Self {
            folder: folder.into(),
            missing: target.strip_prefix(existing).map(PathBuf::from).unwrap_or_default(),
            draft: Draft::for_folder(existing).in_file(folder)?,
            inputs,
            earlier: earlier_checksums(&folder.join(Self::SCENE_FILE)).unwrap_or_default(),
            written: Vec::new(),
        })
    }

    pub fn add(&mut self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let path = self.folder.join(&name);
        let is_expendable = |old: Vec<u8>| {
            old == bytes || (self.earlier.contains(&checksum(name.as_ref(), &old)) && !self.inputs.holds(&path))
        };
        let keeps_copy = path.is_symlink() || !read(&path).is_ok_and(is_expendable);
        self.written.push(checksum(name.as_ref(), bytes));
        self.draft.add(&self.missing.join(name), bytes, keeps_copy).in_file(&path)
    }

    /// Returns a note for each file that was kept as a copy.
    pub fn finish(self) -> Result<Vec<String>> {
        self.draft.put_in_place().map(notes_on).in_file(&self.folder)
    }

    /// Adds the scene file last, with a record by which the next output knows these files.
    pub fn finish_with_scene(mut self, text: &str) -> Result<Vec<String>> {
        let own = checksum(Self::SCENE_FILE.as_ref(), text.as_bytes());
        self.add(Self::SCENE_FILE, format!("{text}\n{CHECKSUMS} {own} {}\n", self.written.join(" ")).as_bytes())?;
        self.finish()
    }
}

fn checksum(name: &Path, bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(name.as_os_str().as_encoded_bytes());
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

/// The checksums that a scene file lists, and that of the whole file if it has not been edited since.
fn earlier_checksums(scene_file: &Path) -> Option<BTreeSet<String>> {
    let whole = String::from_utf8(read(scene_file).ok()?).ok()?;
    let (text, rest) = whole.split_once(&format!("\n{CHECKSUMS}"))?;
    let (line, after) = rest.split_once('\n')?;
    let mut checksums: BTreeSet<String> = line.split_whitespace().map(String::from).collect();
    let of = |text: &str| checksum(FolderOutput::SCENE_FILE.as_ref(), text.as_bytes());
    if after.is_empty() && checksums.contains(&of(text)) {
        checksums.insert(of(&whole));
    }
    Some(checksums)
}
