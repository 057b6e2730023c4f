//! Reading and setting keys by their dotted paths.

use std::path::{Path, PathBuf};

use toml::Value;

use super::file::SceneFile;
use super::key::Key;
use super::part::Part;
use super::root::Fault;
use super::setting::{Kind, Setting};
use super::source::Source;
use super::table::Table;
use crate::error::Error;
use crate::files;

/// Turns a path as it was written into one from the root.
pub type Locate<'a> = &'a dyn Fn(&Path) -> PathBuf;

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(fault.path, fault.cause)
    }
}

/// The key at a dotted path below a table, and its value.
pub fn look_up(table: &dyn Table, path: &str) -> Option<(&'static Key, Value)> {
    match path.split_once('.') {
        Some((name, rest)) => look_up(table.children().into_iter().find(|child| child.0 == name)?.1, rest),
        None => Some((table.key(path)?, table.get(path)?)),
    }
}

/// The key at a dotted path of a scene, even for a part that has no settings yet.
pub fn key_at(scene: &SceneFile, path: &str) -> Option<&'static Key> {
    match path.splitn(5, '.').collect::<Vec<_>>()[..] {
        ["objects", object, "parts", _, rest] if scene.scene.objects.contains_key(object) => {
            look_up(&Part::default(), rest)
        }
        _ => look_up(scene, path),
    }
    .map(|(key, _)| key)
}

/// Every key below a table, with its dotted path.
pub fn every_key(table: &dyn Table) -> Vec<(String, &'static Key)> {
    let below = |(name, child): (&str, &dyn Table)| -> Vec<_> {
        every_key(child).into_iter().map(|(path, key)| (format!("{name}.{path}"), key)).collect()
    };
    table.keys().iter().map(|key| (key.name.into(), key)).chain(table.children().into_iter().flat_map(below)).collect()
}

/// Stores a value, or a whole table of them, under one name. `path` leads to that name, for messages.
pub fn merge(table: &mut dyn Table, name: &str, value: &Value, path: &str, locate: Locate) -> Result<(), Fault> {
    if let Some(key) = table.key(name) {
        let stored = match (key.kind, value.as_str()) {
            (Kind::Source, Some(text)) => Source::parse(text).map(|source| source.map_path(locate)).to_value(),
            _ => value.clone(),
        };
        return table.put(key, &stored).map_err(|cause| Fault::new(path, cause));
    }
    if value.is_table() && table.adopt(name).is_some() && (name.is_empty() || name.contains('.')) {
        return Err(Fault::new(path, "a name cannot be empty or have a dot in it"));
    }
    let Some(child) = table.child_mut(name) else {
        return Err(unknown(table, path));
    };
    let Some(entries) = value.as_table() else {
        return Err(Fault::new(path, format!("is a table, not a value; it holds: {}", names_in(child))));
    };
    entries.iter().try_for_each(|(name, value)| merge(child, name, value, &format!("{path}.{name}"), locate))
}

fn names_in(table: &dyn Table) -> String {
    let children = table.children();
    let names: Vec<&str> =
        table.keys().iter().map(|key| key.name).chain(children.iter().map(|child| child.0)).collect();
    if names.is_empty() { "(none)".into() } else { names.join(", ") }
}

fn unknown(table: &dyn Table, path: &str) -> Fault {
    Fault::new(path, format!("unknown key; the valid ones here are: {}", names_in(table)))
}

fn assign(scene: &mut SceneFile, path: &str, value: &Value, locate: Locate) -> Result<(), Fault> {
    let names: Vec<&str> = path.split('.').collect();
    let mut table: &mut dyn Table = scene;
    for (depth, pair) in names.windows(2).enumerate() {
        let name = pair[0];
        let next = pair[1];
        let so_far = names[..=depth].join(".");
        if table.child_mut(name).is_none() {
            let mut fault = unknown(table, &so_far);
            // Only a light's kind or an object's mesh makes a new one, so that a misspelt name is caught.
            // The names of parts are checked once the mesh has been read.
            let is_part = matches!(names[..=depth], ["objects", _, "parts", _]);
            match table.adopt(name) {
                Some(first) if (first == next || is_part) && !name.is_empty() => {}
                Some(first) => {
                    fault.cause += &format!(" (to add one, set {so_far}.{first} first)");
                    return Err(fault);
                }
                None => return Err(fault),
            }
        }
        table = table.child_mut(name).ok_or_else(|| Fault::new(so_far, "is not a table"))?;
    }
    merge(table, names[names.len() - 1], value, path, locate)
}

/// Reads a value as typed on a command line: TOML, where bare words are strings, in lists too.
fn parse_typed(text: &str, kind: Option<Kind>) -> Value {
    let text = text.trim();
    let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match (text.parse::<Value>(), kind, list) {
        (Ok(value), Some(Kind::Text | Kind::Source), _) if !value.is_str() => text.into(),
        (Ok(value), ..) => value,
        (Err(_), Some(Kind::Text | Kind::Source), _) | (Err(_), _, None) => text.into(),
        (Err(_), _, Some(items)) => Value::Array(items.split(',').map(|item| parse_typed(item, None)).collect()),
    }
}

/// A value as `--set` takes it.
pub fn as_typed(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), String::from)
}

impl SceneFile {
    /// Each key whose value is not the one in `earlier`, as `--set` takes it.
    pub fn changes_since(&self, earlier: &Self) -> Vec<(String, String)> {
        let changed = |(path, _): (String, &Key)| {
            let [now, before] = [self, earlier].map(|scene| look_up(scene, &path).map(|(_, value)| value));
            // A part's key that is not stated comes from its object.
            let before =
                before.or_else(|| look_up(&Part::default(), path.splitn(5, '.').nth(4)?).map(|(_, value)| value));
            now.filter(|now| Some(now) != before.as_ref()).map(|now| (path, as_typed(&now)))
        };
        every_key(self).into_iter().filter_map(changed).collect()
    }

    /// Sets one key. A value that is refused leaves the scene as it was.
    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), Error> {
        let mut changed = self.clone();
        assign(&mut changed, path, value, &files::absolute)?;
        changed.scene.check()?;
        *self = changed;
        Ok(())
    }

    /// Applies `KEY=VALUE` pairs, all or none. A relative path starts from the working folder or, if the
    /// file is only there, from `scene_folder`.
    pub fn patch(&mut self, pairs: &[(String, String)], scene_folder: Option<&Path>) -> Result<(), Error> {
        let locate = |path: &Path| {
            let beside_scene =
                scene_folder.map(|folder| folder.join(path)).filter(|file| !files::exists(path) && files::exists(file));
            files::absolute(beside_scene.as_deref().unwrap_or(path))
        };
        let mut changed = self.clone();
        for (path, text) in pairs {
            let kind = key_at(&changed, path).map(|key| key.kind);
            assign(&mut changed, path, &parse_typed(text, kind), &locate)?;
        }
        changed.scene.check()?;
        *self = changed;
        Ok(())
    }
}
