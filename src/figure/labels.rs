//! Naming panels by the keys in which they differ.

use indexmap::IndexSet;

use crate::files;
use crate::scene::{Kind, SceneFile, Source, Table, as_typed, look_up};

/// A label names at most this many keys.
const MOST_KEYS: usize = 2;
/// These tables change nothing in a panel, or are the same in all.
const UNNAMED: [&str; 7] = ["camera.", "animation.", "pane.", "probe.", "compare.", "lesson.", "views."];

/// Such as "Minification: nearest". Panels that do not differ get no label.
pub fn labels_of(panels: &[SceneFile]) -> Vec<String> {
    let changes = panels.iter().flat_map(|panel| panel.changes_since(&panels[0])).map(|(path, _)| path);
    let paths: IndexSet<String> = changes.filter(|path| !UNNAMED.iter().any(|table| path.starts_with(table))).collect();
    let label = |panel: &SceneFile| {
        if panel.scene.is_reference() && paths.contains("output.reference") {
            return "Reference".into();
        }
        let named = paths.iter().filter(|path| *path != "output.reference").take(MOST_KEYS);
        let words: Vec<String> = named.filter_map(|path| setting(panel, path)).collect();
        if words.is_empty() && !paths.is_empty() { "As set".into() } else { words.join(", ") }
    };
    panels.iter().map(label).collect()
}

fn setting(panel: &SceneFile, path: &str) -> Option<String> {
    let (key, value) = look_up(panel, path)?;
    let value = match (key.kind, as_typed(&value)) {
        _ if is_inherited(panel, path) && (path.contains(".material.") || !panel.files().is_empty()) => {
            "its own".into()
        }
        (Kind::Source, text) => {
            Source::parse(&text).map_or(text, |source| files::file_name(source.short_name().as_ref()))
        }
        (Kind::Flag, text) => if text == "true" { "on" } else { "off" }.into(),
        (Kind::Choice(_), text) => text.replace('-', " "),
        (_, text) => text.trim_end_matches(".0").into(),
    };
    Some(format!("{}: {value}", key.label))
}

/// Whether the key takes its value from a mesh's file or a base material, which the scene does not hold.
fn is_inherited(table: &dyn Table, path: &str) -> bool {
    match path.split_once('.') {
        Some((name, rest)) => table.children().into_iter().any(|(own, child)| own == name && is_inherited(child, rest)),
        None => table.inherits() && !table.states(path),
    }
}
