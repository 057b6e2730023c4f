//! The manual's table of keys and the fixture of version 1 against the keys themselves.

mod properties;

use std::fmt::Write;
use std::path::Path;

use super::{Key, Kind, SceneFile, every_key, look_up};

const START: &str = "<!-- The rest of this page is made from the keys' own descriptions. -->\n";

fn in_project(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Without those of a part's tables, which are its object's over again, and with one map's storage for all.
fn distinct_keys(scene: &SceneFile) -> Vec<(String, &'static Key)> {
    let is_repeat = |path: &str| path.contains(".storage.") && !path.contains(".storage.color.");
    every_key(scene).into_iter().filter(|(path, _)| path.split('.').count() < 6 && !is_repeat(path)).collect()
}

fn reference() -> String {
    let scene = SceneFile::parse(
        "version = 1\n[lesson.steps.NAME]\n[views.NAME]\n[lights.NAME]\n[objects.NAME.parts.PART]",
        "test.toml".as_ref(),
    )
    .unwrap();
    let keys = distinct_keys(&scene);
    let mut text = String::new();
    let table_of = |entry: &(String, &Key)| entry.0.rsplit_once('.').unwrap().0.replace("storage.color", "storage.MAP");
    for table in keys.chunk_by(|a, b| table_of(a) == table_of(b)) {
        writeln!(text, "\n### `[{}]`\n\n| Key | Default | Meaning |\n|---|---|---|", table_of(&table[0])).unwrap();
        for (path, key) in table {
            let (least, greatest) = key.limits;
            let values = match key.kind {
                Kind::List(Kind::Choice(choices)) => format!(" Any of `{}`.", choices.names.join("`, `")),
                Kind::Choice(choices) | Kind::Tuple(_, &Kind::Choice(choices)) => {
                    choices.names.iter().zip(choices.help).map(|(name, help)| format!("<br>`{name}`:{help}")).collect()
                }
                _ if greatest < 1e4 => format!(" From {least} to {greatest}."),
                _ => String::new(),
            };
            writeln!(text, "| `{}` | `{}` | {}{values} |", key.name, look_up(&scene, path).unwrap().1, key.help())
                .unwrap();
        }
    }
    text
}

#[test]
fn the_manual_describes_every_key_as_it_is() {
    let page = in_project("docs/scene-format.md");
    let text = std::fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
    let current = format!("{}{START}{}", text.split_once(START).unwrap().0, reference());
    if std::env::var_os("TEXELSCOPE_UPDATE_DOCS").is_some() {
        std::fs::write(page, &current).unwrap();
    } else {
        assert!(text == current, "docs/scene-format.md is out of date; run this test with TEXELSCOPE_UPDATE_DOCS=1");
    }
}

#[test]
fn the_fixture_of_version_1_sets_every_key() {
    let fixture = in_project("tests/fixtures/every-key-v1.toml");
    let document = toml::Value::Table(std::fs::read_to_string(&fixture).unwrap().parse().unwrap());
    for (path, _) in distinct_keys(&SceneFile::load(&fixture).unwrap()) {
        assert!(path.split('.').try_fold(&document, |table, name| table.get(name)).is_some(), "add {path}");
    }
}

#[test]
fn every_name_in_another_api_belongs_to_a_key_or_one_of_its_values() {
    let scene = SceneFile::parse("version = 1\n[lights.a]\n[objects.a]", "test.toml".as_ref()).unwrap();
    for (short, value, names) in super::api_names::rows() {
        let paths = [short.into(), format!("objects.a.{short}"), short.replace("lights.", "lights.a.")];
        let paths = paths.map(|path| path.replace("storage.", "storage.color."));
        let path = paths.iter().find(|path| look_up(&scene, path).is_some()).expect(short);
        let is_value = match look_up(&scene, path).unwrap().0.kind {
            Kind::Choice(choices) | Kind::Tuple(_, &Kind::Choice(choices)) => choices.names.contains(&value),
            _ => false,
        };
        assert!((value.is_empty() || is_value) && names.each().count() > 0, "{short} {value}");
        assert_eq!(super::api_names(path, is_value.then_some(value)), Some(names));
    }
}
