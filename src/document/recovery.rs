//! Copies of unsaved documents, which outlast a crash or a logout.
//!
//! Each window has a folder, and locks a file in it. A folder that can be locked was left by a window that is gone.

use std::fs::File;
use std::path::{Path, PathBuf};

use web_time::{SystemTime, UNIX_EPOCH};

use super::single::{Document, DocumentId};
use crate::error::{Error, Result};
use crate::files;
use crate::scene::SceneFile;

const LOCK_FILE: &str = "lock";

/// The extensions of a copy's files: the scene, the scene as last saved, and its name. The first is written last, so
/// that it marks a complete copy.
const ENDINGS: [&str; 3] = ["toml", "saved", "name"];

struct LockedFolder {
    path: PathBuf,
    lock: File,
}

impl LockedFolder {
    fn take(path: PathBuf) -> Option<Self> {
        Some(Self { lock: files::try_lock(&path.join(LOCK_FILE))?, path })
    }

    fn remove(self) {
        // Windows cannot remove an open file.
        drop(self.lock);
        files::remove_folder(&self.path).ok();
    }
}

#[derive(Default)]
pub struct Recovery {
    /// The parent of all windows' folders. Without it, no copies are kept.
    root: Option<PathBuf>,
    own: Option<LockedFolder>,
    /// The scene last written for each document, even if the write failed.
    copied: Vec<(DocumentId, SceneFile)>,
    /// Earlier windows' folders, whose documents this window offers to restore.
    offered: Vec<LockedFolder>,
}

impl Recovery {
    pub fn stored_in(folder: Option<PathBuf>) -> Self {
        Self { root: folder.map(|folder| folder.join("recovery")), ..Self::default() }
    }

    /// The documents that earlier windows left, and an error for each unreadable copy, which stays on disk.
    pub fn find_left(&mut self) -> (Vec<Document>, Vec<Error>) {
        let folders = self.root.iter().flat_map(|root| files::entries(root).unwrap_or_default());
        let (mut documents, mut errors) = (Vec::new(), Vec::new());
        for folder in folders.filter_map(LockedFolder::take).collect::<Vec<_>>() {
            let files = files::entries(&folder.path).unwrap_or_default();
            let copies = files.iter().filter(|file| files::extension(file) == ENDINGS[0]).map(|file| read_copy(file));
            let failures = errors.len();
            let read: Vec<Document> = copies.filter_map(|copy| copy.map_err(|error| errors.push(error)).ok()).collect();
            match errors.len() == failures {
                true if read.is_empty() => folder.remove(),
                true => self.offered.push(folder),
                false => {}
            }
            documents.extend(read);
        }
        (documents, errors)
    }

    pub fn forget_offered(&mut self) {
        self.offered.drain(..).for_each(LockedFolder::remove);
    }

    /// Writes copies of these documents and removes all others. A failed write is retried only after a change.
    pub fn keep<'a>(&mut self, unsaved: impl Iterator<Item = &'a Document>) -> Result<()> {
        let unsaved: Vec<&Document> = unsaved.collect();
        let is_gone = |(id, _): &mut (DocumentId, SceneFile)| unsaved.iter().all(|document| document.id != *id);
        for (id, _) in self.copied.extract_if(.., is_gone) {
            self.own.iter().flat_map(|own| files_of(&own.path, id)).for_each(|file| _ = files::remove(&file));
        }
        if unsaved.is_empty() {
            self.own.take().into_iter().for_each(LockedFolder::remove);
        }
        for document in unsaved {
            if !self.copied.iter().any(|(id, scene)| *id == document.id && !document.differs_from(scene)) {
                self.copied.retain(|(id, _)| *id != document.id);
                self.copied.push((document.id, document.contents.clone()));
                self.write_copy(document).map_err(|error| Error::new("no recovery copy is kept", error))?;
            }
        }
        Ok(())
    }

    fn write_copy(&mut self, document: &Document) -> Result<()> {
        let Some(root) = &self.root else { return Ok(()) };
        let own = match self.own.take() {
            Some(own) => own,
            None => {
                let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
                let path = root.join(format!("{now}-{}", std::process::id()));
                files::create_folder(&path)?;
                LockedFolder::take(path.clone()).ok_or_else(|| Error::file(&path, "it cannot be locked"))?
            }
        };
        let folder = &self.own.insert(own).path;
        // The next window may start in another working folder.
        let name = if files::exists(&document.name) { files::absolute(&document.name) } else { document.name.clone() };
        let texts = [
            document.contents.text_for(folder, None)?,
            document.saved.text_for(folder, None)?,
            name.display().to_string(),
        ];
        files_of(folder, document.id)
            .iter()
            .zip(texts)
            .rev()
            .try_for_each(|(file, text)| files::write(file, text.as_bytes()))
    }
}

fn files_of(folder: &Path, id: DocumentId) -> [PathBuf; 3] {
    ENDINGS.map(|ending| folder.join(format!("{}.{ending}", id.0)))
}

fn read_copy(file: &Path) -> Result<Document> {
    let [scene, saved, name] = ENDINGS.map(|ending| file.with_extension(ending));
    let mut document = Document::new(SceneFile::load(&saved)?, files::read_text(&name)?.into());
    document.contents = SceneFile::load(&scene)?;
    Ok(document)
}
