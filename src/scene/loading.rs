//! Reading the scene file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use toml::Value;
use toml::de::DeTable;

use super::file::SceneFile;
use super::inspection::as_pairs;
use super::patch::{Locate, every_key, key_at, look_up, merge};
use super::root::Fault;
use super::setting::{Kind, Setting};
use super::source::Source;
use crate::error::{Error, Result};
use crate::files;

pub(super) const VERSION: i64 = 1;

impl SceneFile {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text(path)?, path)
    }

    /// Reads the text of the file at `path`, which its relative paths start from.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        Self::parse_at(text, path, true)
    }

    /// As `parse`. A lesson that does not name its step gets its first one's settings only with `takes_first_step`.
    pub fn parse_at(text: &str, path: &Path, takes_first_step: bool) -> Result<Self> {
        let at = |offset: Option<usize>, cause: String| match offset.and_then(|offset| text.get(..offset)) {
            Some(before) => Error::new(format!("{}, line {}", path.display(), before.matches('\n').count() + 1), cause),
            None => Error::file(path, cause),
        };
        let document: toml::Table = text
            .parse()
            .map_err(|error: toml::de::Error| at(error.span().map(|span| span.start), syntax_cause(&error, text)))?;
        Self::from_document(document, path, takes_first_step)
            .map_err(|fault| at(offset_of(text, &fault.path), format!("{}: {}", fault.path, fault.cause)))
    }

    fn from_document(
        mut document: toml::Table,
        file: &Path,
        takes_first_step: bool,
    ) -> std::result::Result<Self, Fault> {
        match document.remove("version") {
            Some(Value::Integer(VERSION)) => {}
            Some(Value::String(text)) if text == VERSION.to_string() => {
                return Err(Fault::new("version", format!("is text; write `version = {VERSION}` with no quotes")));
            }
            Some(other) => {
                return Err(Fault::new("version", format!("is {other}, and this texelscope reads {VERSION}")));
            }
            None => {
                return Err(Fault::new("version", format!("is missing; start the file with `version = {VERSION}`")));
            }
        }
        let folders = [files::folder_of(file), files::folder_of(&files::followed(file))];
        let locate = |path: &Path| {
            // A scene saved on Windows may separate its folders with backslashes, and one may be opened through a link.
            let slashed = PathBuf::from(path.to_string_lossy().replace('\\', "/"));
            let mut places = folders.iter().flat_map(|folder| [folder.join(path), folder.join(&slashed)]);
            let is_there = |place: &PathBuf| files::exists(place) || files::container_of(place).is_some();
            files::absolute(&places.find(is_there).unwrap_or_else(|| folders[0].join(&slashed)))
        };
        let mut scene = Self::default();
        for (name, value) in &document {
            merge(&mut scene, name, value, name, &locate)?;
        }
        scene.scene.check()?;
        relocate_settings(&mut scene, &locate);
        scene.other_side().map_err(|error| Fault::new("compare.against", error.to_string()))?;
        if let Some(error) = scene.at_every_step().find_map(Result::err) {
            return Err(Fault::new("lesson.steps", error.to_string()));
        }
        if let Some((name, cause)) = scene.lesson.faulty_question() {
            return Err(Fault::new(format!("lesson.steps.{name}"), cause));
        }
        if let Some(path) = scene.lesson.controls.iter().find(|path| key_at(&scene, path).is_none()) {
            return Err(Fault::new("lesson.controls", format!("\"{path}\" is not a key of this scene")));
        }
        // A file that names its step was saved with that step's settings in it.
        if !takes_first_step || document.get("lesson").is_some_and(|lesson| lesson.get("step").is_some()) {
            return Ok(scene);
        }
        scene.at_step(1).map_err(|error| Fault::new("lesson.steps", error.to_string()))
    }

    /// The scene with each of its files' paths changed, those of a comparison's other side and a lesson's steps too.
    pub fn relocated(&self, locate: &dyn Fn(&Path) -> PathBuf) -> Result<Self> {
        let mut scene = self.clone();
        for (path, _) in every_key(self).into_iter().filter(|(_, key)| key.kind == Kind::Source) {
            let source = look_up(self, &path).and_then(|(_, value)| Source::parse(value.as_str()?));
            if let Some(source) = source.filter(|source| source.path().is_some()) {
                scene.set(&path, &Some(source.map_path(locate)).to_value())?;
            }
        }
        relocate_settings(&mut scene, locate);
        Ok(scene)
    }

    /// The files that the scene names.
    pub fn files(&self) -> BTreeSet<PathBuf> {
        let sources = every_key(self).into_iter().filter(|(_, key)| key.kind == Kind::Source);
        sources.filter_map(|(path, _)| Some(Source::parse(look_up(self, &path)?.1.as_str()?)?.path()?.into())).collect()
    }
}

/// Text that was pasted or stored in another encoding can look right and still not be TOML.
fn syntax_cause(error: &toml::de::Error, text: &str) -> String {
    let start = error
        .span()
        .and_then(|span| text.get(..span.start))
        .map_or(0, |before| before.rfind('\n').map_or(0, |end| end + 1));
    match text[start..].lines().next().and_then(|line| line.chars().find(|letter| !letter.is_ascii())) {
        Some(odd) => format!(
            "{}; the line has the character U+{:04X}, which may stand only between straight quotes, in a UTF-8 file",
            error.message(),
            u32::from(odd)
        ),
        None if error.message().starts_with("duplicate") => {
            format!("{} `{}`", error.message(), error.span().and_then(|span| text.get(span)).unwrap_or_default())
        }
        None => error.message().into(),
    }
}

/// The paths in `compare.against` and in a lesson's steps are relative to the file like any other.
pub(super) fn relocate_settings(scene: &mut SceneFile, locate: Locate) {
    let before = scene.clone();
    for settings in scene.lesson.steps.values_mut().map(|step| &mut step.set).chain([&mut scene.compare.against]) {
        for (index, (path, text)) in as_pairs(settings).into_iter().enumerate() {
            let is_source = key_at(&before, &path).is_some_and(|key| key.kind == Kind::Source);
            if let Some(source) = Source::parse(text.trim().trim_matches('"')).filter(|_| is_source) {
                settings[index] = format!("{path}={}", source.map_path(locate));
            }
        }
    }
}

/// Where the key at a dotted path, or else the nearest table round it, starts in the text.
fn offset_of(text: &str, path: &str) -> Option<usize> {
    let document = DeTable::parse(text).ok()?;
    let mut table = Some(document.get_ref());
    let mut offset = None;
    for name in path.split('.') {
        let Some((key, value)) = table.and_then(|table| table.iter().find(|(key, _)| key.get_ref() == name)) else {
            break;
        };
        table = value.get_ref().as_table();
        offset = Some(key.span().start);
    }
    offset
}
