//! What a bake gives back: files that have yet to be written.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use crate::error::Result;
use crate::files::{self, FolderOutput, Inputs, MemoryFolder};

/// Each file's name in its folder, and its bytes.
pub type NamedFiles = Vec<(PathBuf, Vec<u8>)>;

pub enum Contents {
    File(Vec<u8>),
    /// A file, and others that go beside it.
    Family(Vec<u8>, NamedFiles),
    /// The files, and the text of the scene that shows them, if there is one.
    Folder(NamedFiles, Option<String>),
}

pub struct Baked {
    /// The file or folder to write to.
    pub output: PathBuf,
    pub contents: Contents,
    pub summary: String,
    /// What was guessed, changed or left out.
    pub notes: Vec<String>,
}

impl Baked {
    pub(super) fn new(output: &Path, contents: Contents, summary: String) -> Self {
        Self { output: output.into(), contents, summary, notes: Vec::new() }
    }

    pub(super) fn with_notes(self, notes: impl IntoIterator<Item = impl ToString>) -> Self {
        let once: IndexSet<String> = notes.into_iter().map(|note| note.to_string()).collect();
        Self { notes: once.into_iter().collect(), ..self }
    }

    /// The file that shows the result.
    pub fn file(&self) -> PathBuf {
        match self.contents {
            Contents::Folder(_, Some(_)) => self.output.join(FolderOutput::SCENE_FILE),
            Contents::Folder(_, None) | Contents::File(_) | Contents::Family(..) => self.output.clone(),
        }
    }

    /// Returns the bake's notes, and one for each file that was kept as a copy.
    pub fn write(&self, inputs: Inputs) -> Result<Vec<String>> {
        let write_all = |folder: &Path, files: &NamedFiles| {
            let mut folder = FolderOutput::new(folder, inputs.clone())?;
            files.iter().try_for_each(|(name, bytes)| folder.add(name, bytes)).map(|()| folder)
        };
        let copies = match &self.contents {
            Contents::File(bytes) => inputs.write_over(&self.output, bytes)?,
            Contents::Family(bytes, others) => {
                let others = write_all(&files::folder_of(&self.output), others)?;
                [inputs.write_over(&self.output, bytes)?, others.finish()?].concat()
            }
            Contents::Folder(files, Some(scene)) => write_all(&self.output, files)?.finish_with_scene(scene)?,
            Contents::Folder(files, None) => write_all(&self.output, files)?.finish()?,
        };
        Ok([self.notes.clone(), copies].concat())
    }

    /// Puts a folder's files into memory instead of writing them to disk.
    pub fn keep_in(self, folder: &MemoryFolder) {
        if let Contents::Folder(files, scene) = self.contents {
            let scene = scene.map(|text| (FolderOutput::SCENE_FILE.into(), text.into_bytes()));
            files.into_iter().chain(scene).for_each(|(name, bytes)| _ = folder.add(name, bytes));
        }
    }
}

/// A name with only letters, digits, `-` and `_`, which is safe in a file's name and on a line of an OBJ file.
pub fn plain_name(name: &str) -> String {
    name.chars().take(60).map(|letter| if letter.is_alphanumeric() || letter == '_' { letter } else { '-' }).collect()
}
