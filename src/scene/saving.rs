//! Writing the scene file. An existing file is edited, so that its comments and layout stay.

use std::path::{Path, PathBuf};

use toml::Value;
use toml_edit::{DocumentMut, InlineTable, Item, TableLike};

use super::file::SceneFile;
use super::key::Key;
use super::loading::{VERSION, relocate_settings};
use super::patch::key_at;
use super::setting::{Kind, Setting, as_number};
use super::source::Source;
use super::table::Table;
use crate::error::Result;
use crate::files;

impl SceneFile {
    /// Writes the keys that differ from their defaults, with paths relative to the file.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.save_like(path, path)
    }

    /// Takes the comments and the layout from `original` if that is a scene file, and otherwise from the file at `path`.
    pub fn save_like(&self, original: &Path, path: &Path) -> Result<()> {
        let saved = self.without_stale_keys();

        // A file that could not be opened again must not replace one that can.
        let mut folder = files::folder_of(&files::followed(path));
        let mut text = saved.written_into(DocumentMut::new(), &folder);
        let mut reopened = Self::parse(&text, path)?;
        // Beside a link there may be other files of the same names, which only full paths tell apart.
        if files::is_link(path) && reopened.files() != saved.files() {
            folder = PathBuf::new();
            text = saved.written_into(DocumentMut::new(), &folder);
            reopened = Self::parse(&text, path)?;
        }
        if let Some((document, line_end)) = [original, path].into_iter().find_map(scene_document) {
            let edited = saved.written_into(document, &folder);
            if Self::parse(&edited, path).is_ok_and(|scene| scene.is_same_in_order(&reopened)) {
                text = edited.replace('\n', line_end);
            } else if files::is_file(path) {
                // The old layout cannot hold the scene, so the old file is kept as a copy for its comments.
                return files::write_keeping_copy(path, text.as_bytes());
            }
        }
        files::write(path, text.as_bytes())
    }

    /// The text of a new file in this folder, with the comments of `original` if that is a scene file that can hold it.
    pub fn text_for(&self, folder: &Path, original: Option<&Path>) -> Result<String> {
        let folder = &files::absolute(folder);
        let (saved, path) = (self.without_stale_keys(), folder.join("scene.toml"));
        let plain = saved.written_into(DocumentMut::new(), folder);
        let reopened = Self::parse(&plain, &path)?;
        let edited = original.and_then(scene_document).map(|(document, _)| saved.written_into(document, folder));
        Ok(edited
            .filter(|text| Self::parse(text, &path).is_ok_and(|scene| scene.is_same_in_order(&reopened)))
            .unwrap_or(plain))
    }

    /// A lesson may feature a control of an object that has since been removed.
    fn without_stale_keys(&self) -> Self {
        let mut scene = self.clone();
        scene.lesson.controls.retain(|control| key_at(self, control).is_some());
        scene.drop_stale_comparisons();
        scene.drop_stale_steps();
        scene
    }

    fn is_same_in_order(&self, other: &Self) -> bool {
        self == other
            && self.scene.objects.keys().eq(other.scene.objects.keys())
            && self.scene.lights.keys().eq(other.scene.lights.keys())
    }

    fn written_into(&self, mut document: DocumentMut, folder: &Path) -> String {
        let mut scene = self.clone();
        relocate_settings(&mut scene, &|file| relative(file, folder));
        set_value(document.as_table_mut(), "version", &VERSION.into());
        for (name, child) in scene.children() {
            update_child(
                document.as_table_mut(),
                name,
                child,
                Place { folder, notation: Notation::Header, is_named: false },
            );
        }
        // Opening would otherwise put the first step's settings over the user's changes to them.
        if self.lesson.step == 1
            && self.at_step(1).is_ok_and(|first| first != *self)
            && let Some(lesson) = document["lesson"].as_table_like_mut()
        {
            set_value(lesson, "step", &1.into());
        }
        document.to_string()
    }
}

/// The file as a document, and how it ends its lines.
fn scene_document(path: &Path) -> Option<(DocumentMut, &'static str)> {
    let bytes = (files::extension(path) == "toml").then(|| files::read(path))?.ok()?;
    let line_end = if bytes.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
    let document: DocumentMut = files::decode_text(bytes, path).text.parse().ok()?;
    let known = SceneFile::default();
    let is_known = |name: &str| name == "version" || known.children().iter().any(|(child, _)| *child == name);
    let is_scene = document.contains_key("version") && document.iter().all(|(name, _)| is_known(name));
    is_scene.then_some((document, line_end))
}

/// TOML's three ways of writing a table.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    /// `[camera]`
    Header,
    /// `camera.fov = 30`
    Dotted,
    /// `camera = { fov = 30 }`
    Inline,
}

#[derive(Clone, Copy)]
struct Place<'a> {
    /// What paths are relative to.
    folder: &'a Path,
    /// The parent's notation, which a new table follows so that it stays beside its neighbours.
    notation: Notation,
    /// A light or an object, which has to be written even with every key at its default.
    is_named: bool,
}

fn update_child(parent: &mut dyn TableLike, name: &str, table: &dyn Table, place: Place) {
    let is_new = !parent.get(name).is_some_and(Item::is_table_like);
    if is_new {
        let mut fresh = toml_edit::Table::new();
        fresh.set_implicit(!place.is_named);
        fresh.set_dotted(place.notation == Notation::Dotted);
        parent.insert(name, if place.notation == Notation::Inline { InlineTable::new().into() } else { fresh.into() });
    }
    let Some(item) = parent.get_mut(name) else { return };
    let notation = match item.as_table() {
        Some(table) if table.is_dotted() => Notation::Dotted,
        Some(_) => Notation::Header,
        None => Notation::Inline,
    };
    let Some(entries) = item.as_table_like_mut() else { return };
    update(entries, table, Place { notation, ..place });
    if entries.iter().next().is_some() {
        return;
    }
    match (place.is_named, entries.is_dotted()) {
        (true, true) => *item = InlineTable::new().into(),
        (true, false) => item.as_table_mut().into_iter().for_each(|table| table.set_implicit(false)),
        (false, is_dotted) if is_dotted || is_new => drop(parent.remove(name)),
        (false, _) => {}
    }
}

fn update(entries: &mut dyn TableLike, table: &dyn Table, place: Place) {
    let children = table.children();
    let holds_named = table.holds_named();
    // Lights and objects are in the file's order, so one that has lost its place is written anew at the end.
    let mut in_order = children.iter().map(|(name, _)| *name).peekable();
    let mut belongs = |name: &str| match holds_named {
        true => in_order.next_if_eq(&name).is_some(),
        false => {
            children.iter().any(|(child, _)| *child == name)
                || (table.key(name).is_some() && (table.states(name) || !table.inherits()))
        }
    };
    let stale: Vec<String> =
        entries.iter().map(|(name, _)| name).filter(|name| !belongs(name)).map(String::from).collect();
    stale.iter().for_each(|name| _ = entries.remove(name));

    for key in table.keys() {
        if let Some(value) = table.get(key.name).filter(|_| table.states(key.name) || entries.contains_key(key.name)) {
            set_value(entries, key.name, &as_written(key, value, place.folder));
        }
    }
    for (name, child) in children {
        update_child(entries, name, child, Place { is_named: holds_named, ..place });
    }
}

fn as_written(key: &Key, value: Value, folder: &Path) -> Value {
    match value.as_str().filter(|_| key.kind == Kind::Source) {
        Some(name) => Source::parse(name).map(|source| source.map_path(|file| relative(file, folder))).to_value(),
        None => value,
    }
}

/// Sets a value and keeps the comments round it. An equal value keeps its spelling.
fn set_value(entries: &mut dyn TableLike, name: &str, value: &Value) {
    let Ok(mut new) = value.to_string().parse::<toml_edit::Value>() else { return };
    match entries.get_mut(name).and_then(Item::as_value_mut) {
        Some(old) if means_the_same(old, value) => {}
        Some(old) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        None => drop(entries.insert(name, new.into())),
    }
}

fn means_the_same(written: &toml_edit::Value, value: &Value) -> bool {
    if let Some((written, items)) = written.as_array().zip(value.as_array()) {
        return written.len() == items.len() && written.iter().zip(items).all(|(a, b)| means_the_same(a, b));
    }
    let number = written.as_float().or(written.as_integer().map(|whole| whole as f64));
    number.zip(as_number(value)).is_some_and(|(a, b)| a as f32 == b as f32)
        || written.as_str().is_some_and(|text| Some(text) == value.as_str())
        || written.as_bool().is_some_and(|flag| Some(flag) == value.as_bool())
}

fn relative(file: &Path, folder: &Path) -> PathBuf {
    // Climbing out of a linked folder leads elsewhere than its name suggests; the full path is then kept.
    let route = pathdiff::diff_paths(file, folder).filter(|route| files::absolute(&folder.join(route)) == file);
    let text = route.as_deref().unwrap_or(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    if Source::parse(&text).is_some_and(|source| source.path().is_some()) {
        text.into()
    } else {
        format!("./{text}").into()
    }
}
