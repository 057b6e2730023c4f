//! Files that are written in a hidden folder, and then moved into place together or not at all.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::platform::HeldInterrupts;

const PREFIX: &str = ".texelscope-draft-";

/// Whether the path is a draft's folder, which only a killed program leaves behind.
pub fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX))
}

/// Whether the name is one that [`free_copy_name`] gives.
pub fn is_kept_copy(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').skip(1).any(|word| word.strip_prefix("before-").is_some_and(|number| number.parse::<u32>().is_ok()))
}

/// `NAME.before-1.EXT`, or the next free number.
fn free_copy_name(path: &Path) -> PathBuf {
    let ending = path.extension().map(|extension| format!(".{}", extension.to_string_lossy())).unwrap_or_default();
    let mut names = (1..).map(|number| path.with_extension(format!("before-{number}{ending}")));
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

/// Dropping it removes all that has not been moved into place.
pub struct Draft {
    /// The folder that the files are for. The draft lies within it, since a rename cannot cross file systems.
    destination: PathBuf,
    folder: TempDir,
    /// The entries to move into the destination, in order, each with whether the file that it replaces is kept.
    entries: Vec<(PathBuf, bool)>,
    /// The last field, so that it is dropped after the folder.
    interrupts: HeldInterrupts,
}

impl Draft {
    pub fn for_folder(destination: &Path) -> io::Result<Self> {
        let interrupts = HeldInterrupts::new();
        // The error omits the temporary path, which means nothing to the user.
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(destination).map_err(|error| error.kind())?;
        Ok(Self { destination: destination.into(), folder, entries: Vec::new(), interrupts })
    }

    /// `within` is the file's path from the destination.
    pub fn add(&mut self, within: &Path, bytes: &[u8], keeps_copy: bool) -> io::Result<()> {
        self.check_interrupt()?;
        let (path, target) = (self.folder.path().join("new").join(within), self.destination.join(within));
        let replaced = target.symlink_metadata().ok().filter(|metadata| !metadata.is_symlink());
        match &replaced {
            Some(old) if old.is_dir() => return Err(io::Error::other("is a folder, not a file")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
            _ => {}
        }
        path.parent().map(std::fs::create_dir_all).transpose()?;
        let mut file = File::create_new(&path)?;
        file.write_all(bytes).and_then(|()| file.sync_all())?;
        replaced.map(|old| file.set_permissions(old.permissions())).transpose()?;
        let entry = PathBuf::from(within.iter().next().unwrap_or(OsStr::new("")));
        if self.entries.last().is_none_or(|(last, _)| *last != entry) {
            self.entries.retain(|(known, _)| *known != entry);
            self.entries.push((entry, keeps_copy));
        }
        Ok(())
    }

    /// Returns each file that was kept, with the name that it now has.
    pub fn put_in_place(self) -> io::Result<Vec<[PathBuf; 2]>> {
        self.check_interrupt()?;
        let mut moves: Vec<[PathBuf; 2]> = Vec::new();
        let mut kept = Vec::new();
        for (number, (entry, keeps_copy)) in self.entries.iter().enumerate() {
            let target = self.destination.join(entry);
            let is_taken = target.symlink_metadata().is_ok_and(|metadata| !metadata.is_dir());
            if is_taken && *keeps_copy {
                kept.push(moves.push_mut([target.clone(), free_copy_name(&target)]).clone());
            } else if is_taken && number + 1 < self.entries.len() {
                // Set aside, in case a later move fails.
                moves.push([target.clone(), self.folder.path().join(number.to_string())]);
            }
            moves.push([self.folder.path().join("new").join(entry), target]);
        }
        for (done, [from, to]) in moves.iter().enumerate() {
            if let Err(error) = std::fs::rename(from, to) {
                let undone = moves[..done].iter().rev().try_for_each(|[from, to]| std::fs::rename(to, from));
                return Err(if undone.is_ok() { error } else { self.abandon(&error) });
            }
        }
        Ok(kept)
    }

    /// The folder may hold the only copy of a file that was set aside.
    fn abandon(self, error: &io::Error) -> io::Error {
        io::Error::other(format!("{error}; what was there before is in {}", self.folder.keep().display()))
    }

    fn check_interrupt(&self) -> io::Result<()> {
        if self.interrupts.has_one() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        ["kept.png", "replaced.png"].iter().for_each(|name| std::fs::write(path(name), "old").unwrap());
        let mut draft = Draft::for_folder(folder.path()).unwrap();
        for (name, keeps_copy) in [("kept.png", true), ("replaced.png", false), ("new.png", false), ("last", false)] {
            draft.add(name.as_ref(), b"new", keeps_copy).unwrap();
        }
        std::fs::create_dir_all(path("last/in the way")).unwrap();
        assert!(draft.put_in_place().is_err());
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
        assert_eq!(["kept.png", "replaced.png"].map(|name| std::fs::read(path(name)).unwrap()), [b"old"; 2]);
    }
}
