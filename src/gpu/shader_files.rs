//! Where the WGSL comes from: the program itself, or a folder that the user is editing.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::disk;
use crate::error::{Error, InFile, Result};

static EMBEDDED: Dir = include_dir!("$CARGO_MANIFEST_DIR/shaders");

const LIBRARY: &str = "library";

#[derive(Clone, Default)]
pub struct ShaderFiles {
    folder: Option<PathBuf>,
}

impl ShaderFiles {
    /// Reads from a folder, which is first filled with the program's own shaders if it is empty or missing.
    pub fn in_folder(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder).in_file(folder)?;
        if std::fs::read_dir(folder).in_file(folder)?.next().is_none() {
            EMBEDDED.extract(folder).in_file(folder)?;
        } else if !folder.join(LIBRARY).is_dir() {
            return Err(Error::file(folder, "it is neither empty nor a folder of texelscope's shaders"));
        }
        Ok(Self { folder: Some(folder.into()) })
    }

    /// The folders to watch for changes.
    pub fn folders(&self) -> Vec<PathBuf> {
        self.folder.iter().flat_map(|folder| [folder.clone(), folder.join(LIBRARY)]).collect()
    }

    /// A library function with the comment above it, and its file's path.
    pub fn function(&self, name: &str) -> Option<(String, String)> {
        self.with_library("surface").ok()?.into_iter().find_map(|(path, text)| {
            let at = text.find(&format!("\nfn {name}("))?;
            let (start, end) = (text[..=at].rfind("\n\n").map_or(0, |gap| gap + 2), at + text[at..].find("\n}")? + 2);
            Some((path.display().to_string(), text[start..end].to_owned()))
        })
    }

    /// The path and text of each library file, and last of a pass's entry file.
    pub(super) fn with_library(&self, pass: &str) -> Result<Vec<(PathBuf, Cow<'static, str>)>> {
        let entry =
            EMBEDDED.get_file(format!("{pass}.wgsl")).ok_or_else(|| Error::new(pass, "there is no such shader"))?;
        let read = |file: &'static include_dir::File| {
            // A folder that an earlier release filled lacks the files that have been added since.
            match self.folder.as_ref().map(|folder| folder.join(file.path())).filter(|path| path.exists()) {
                Some(path) => disk::read_text(&path).map(|text| (path, text.into())),
                None => Ok((Path::new("shaders").join(file.path()), file.contents_utf8().unwrap_or_default().into())),
            }
        };
        EMBEDDED.get_dir(LIBRARY).into_iter().flat_map(Dir::files).chain([entry]).map(read).collect()
    }
}
