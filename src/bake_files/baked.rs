//! What a bake gives back: files that have yet to be written.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files::{FolderOutput, Inputs, MemoryFolder};

/// Each file's name in its folder, and its bytes.
pub type NamedFiles = Vec<(PathBuf, Vec<u8>)>;

pub enum Contents {
    File(Vec<u8>),
    /// The files, and the text of the scene that shows them, if there is one.
    Folder(NamedFiles, Option<String>),
}

pub struct Baked {
    /// The file or folder to write to.
    pub output: PathBuf,
    pub contents: Contents,
    pub summary: String,
}

impl Baked {
    pub(super) fn new(output: &Path, contents: Contents, summary: String) -> Self {
        Self { output: output.into(), contents, summary }
    }

    /// The file that shows the result.
    pub fn file(&self) -> PathBuf {
        match self.contents {
            Contents::Folder(_, Some(_)) => self.output.join(FolderOutput::SCENE_FILE),
            Contents::Folder(_, None) | Contents::File(_) => self.output.clone(),
        }
    }

    /// Returns a note for each file that was kept as a copy.
    pub fn write(&self, inputs: Inputs) -> Result<Vec<String>> {
        match &self.contents {
            Contents::File(bytes) => inputs.write_over(&self.output, bytes),
            Contents::Folder(files, scene) => {
                let mut folder = FolderOutput::new(&self.output, inputs)?;
                files.iter().try_for_each(|(name, bytes)| folder.add(name, bytes))?;
                match scene {
                    Some(text) => folder.finish_with_scene(text),
                    None => folder.finish(),
                }
            }
        }
    }

    /// Puts a folder's files into memory instead of writing them to disk.
    pub fn keep_in(self, folder: &MemoryFolder) {
        if let Contents::Folder(files, scene) = self.contents {
            let scene = scene.map(|text| (FolderOutput::SCENE_FILE.into(), text.into_bytes()));
            files.into_iter().chain(scene).for_each(|(name, bytes)| _ = folder.add(name, bytes));
        }
    }
}
