//! The lessons: scene files that are embedded in the program.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use crate::asset::Image;
use crate::error::Result;
use crate::import::{Orientation, decode_image};
use crate::scene::Scene;

pub const OPENING_LESSON: &str = "courtyard";

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");
static THUMBNAILS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/thumbnails");

pub struct Lesson {
    pub name: &'static str,
    pub scene: Scene,
}

impl Lesson {
    /// `scripts/docs` makes them; a new lesson has none until then.
    pub fn thumbnail(&self) -> Option<Image> {
        let file = THUMBNAILS.get_file(format!("{}.jpg", self.name))?;
        Some(decode_image(file.contents(), file.path(), Orientation::Stored).ok()?.first().clone())
    }
}

/// The files are named `NUMBER-NAME.toml`, and the numbers give the order.
pub fn lessons() -> Result<&'static [Lesson]> {
    static PARSED: LazyLock<Result<Vec<Lesson>>> = LazyLock::new(|| {
        let mut files: Vec<_> = FILES.files().collect();
        files.sort_by_key(|file| file.path());
        let parse = |file: &'static include_dir::File| {
            let stem = file.path().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            let scene = Scene::parse(file.contents_utf8().unwrap_or_default(), file.path())?;
            Ok(Lesson { name: stem.split_once('-').map_or(stem, |(_, name)| name), scene })
        };
        files.into_iter().map(parse).collect()
    });
    PARSED.as_deref().map_err(Clone::clone)
}
