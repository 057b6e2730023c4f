//! The two promises, for each release that `tests/releases/record.py` recorded: programs written against it keep
//! working, and the files that it stored open whole.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use serde_json::Value;
use texelscope::{Error, Renderer, Scene};

use crate::support::{Folder, Picture, render_sized, try_render};

struct Release {
    name: String,
    /// Its inputs, its lessons, and in `out` what it wrote.
    stored: Folder,
    promised: Value,
}

fn releases() -> Vec<Release> {
    let entries = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/releases")).unwrap().flatten();
    let open = |entry: std::fs::DirEntry| {
        let (name, stored) = (entry.file_name().into_string().unwrap(), Folder::new());
        stored.unpack(&name, "stored.zip", "");
        let promised = serde_json::from_slice(&std::fs::read(stored.path("promised.json")).unwrap()).unwrap();
        Release { name, stored, promised }
    };
    let all: Vec<Release> = entries.filter(|entry| entry.path().is_dir()).map(open).collect();
    assert!(all.len() >= 2);
    all
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

/// This only has to compile, but for the message of an error.
#[test]
fn the_library_keeps_its_signatures_and_traits() {
    fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn is_error<T: std::error::Error + Eq>() {}
    fn is_setting<T: Default + PartialEq>() {}
    fn is_sendable<T: Send + 'static>() {}
    _ = (is_plain_data::<Scene>, is_plain_data::<texelscope::Picture>, is_plain_data::<Error>);
    _ = (is_error::<Error>, is_setting::<Scene>, is_sendable::<Renderer>);

    type Made<T> = Result<T, Error>;
    let _: fn(PathBuf) -> Made<Scene> = Scene::open;
    let _: fn(&mut Scene, &str, &str) -> Made<()> = Scene::set;
    let _: fn(&Scene, String) -> Made<()> = Scene::save;
    let _: [fn() -> Made<Renderer>; 2] = [Renderer::new, Renderer::software];
    let _: fn(&mut Renderer, &Scene, u32, u32) -> Made<texelscope::Picture> = Renderer::render;
    let _: fn(&texelscope::Picture) -> &[u8] = texelscope::Picture::rgba;
    let _: fn(&texelscope::Picture) -> &[Error] = texelscope::Picture::warnings;
    let _: fn(&texelscope::Picture, &'static Path) -> Made<()> = texelscope::Picture::save;
    assert!(Scene::default().set("camera.fov", "wide").unwrap_err().to_string().starts_with("camera.fov: "));
}

#[test]
fn every_command_flag_value_and_lesson_is_still_there() {
    for Release { name, stored, promised } in releases() {
        let lists = promised["commands"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(command, words)| (format!("{command} --help"), words));
        for (arguments, words) in lists.chain([("list".into(), &promised["lessons"])]) {
            let printed = stored.succeed(&arguments);
            let known: Vec<&str> = printed.split(|letter: char| !letter.is_alphanumeric() && letter != '-').collect();
            texts(words).for_each(|word| assert!(known.contains(&word), "{name}: `{arguments}` lacks {word}"));
        }
    }
}

/// Every field must still be there with its type. Null is a figure that could not be measured.
fn assert_has_fields(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (field, value) in then {
                let place = format!("{place}.{field}");
                assert_has_fields(now.get(field).unwrap_or_else(|| panic!("{place} is gone")), value, &place);
            }
        }
        (Value::Array(now), Value::Array(then)) => {
            now.iter().zip(then).for_each(|(now, then)| assert_has_fields(now, then, place))
        }
        (Value::Null, Value::Number(_)) | (_, Value::Null) => {}
        _ => assert_eq!(std::mem::discriminant(now), std::mem::discriminant(then), "{place}"),
    }
}

#[test]
fn every_command_line_still_runs_and_gives_its_fields_files_and_columns() {
    for Release { name, stored, promised } in releases() {
        std::fs::rename(stored.path("out"), stored.path("then")).unwrap();
        std::fs::create_dir(stored.path("out")).unwrap();
        for run in promised["runs"].as_array().unwrap() {
            let arguments = run["arguments"].as_str().unwrap();
            let printed = stored.succeed(arguments);
            if !run["json"].is_null() {
                assert_has_fields(
                    &serde_json::from_str(&printed).unwrap(),
                    &run["json"],
                    &format!("{name}: {arguments}: "),
                );
            }
            for file in texts(&run["files"]) {
                assert!(stored.path(file).exists(), "{name}: `{arguments}` no longer writes {file}");
                if file.ends_with(".csv") {
                    let [now, then] = [file, &file.replacen("out", "then", 1)]
                        .map(|file| std::fs::read_to_string(stored.path(file)).unwrap());
                    // MangoHud's format has the names of its columns in the third line.
                    let header = |text: &str| {
                        text.lines().nth(if file.contains("mangohud") { 2 } else { 0 }).unwrap().to_owned() + ","
                    };
                    assert!(
                        header(&now).starts_with(&header(&then)) && now.lines().count() == then.lines().count(),
                        "{name}: {now}"
                    );
                }
            }
        }
    }
}

#[test]
fn every_scene_pack_bake_and_advised_folder_shows_what_it_showed() {
    for Release { name, stored, promised } in releases() {
        for (input, picture) in promised["pictures"].as_object().unwrap() {
            let output = stored.run(&format!("render {input} --output now.png --size 96x64 --software"));
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success() && !said.contains("warning"), "{name}: {input}: {said}");
            // A file that is no scene is staged, and a later release may light and frame it better.
            if input.ends_with(".toml") || input.ends_with(".zip") {
                let then = Picture::open(&stored.path(picture.as_str().unwrap()));
                let off = Picture::open(&stored.path("now.png")).percent_off(&then, 4);
                assert!(off < 1.0, "{name}: {off}% of {input} has changed");
            }
        }
    }
}

/// Each value of a scene file, by its dotted path.
fn keys_of(table: &toml::Table, within: &str) -> Vec<(String, String)> {
    let of_entry = |(key, value): (&String, &toml::Value)| match value {
        toml::Value::Table(inner) if key != "set" => keys_of(inner, &format!("{within}{key}.")),
        toml::Value::Table(_) => Vec::new(),
        _ => vec![(format!("{within}{key}"), value.as_str().map_or(value.to_string(), String::from))],
    };
    table.iter().filter(|(key, _)| *key != "version").flat_map(of_entry).collect()
}

#[test]
fn every_lesson_file_and_every_key_opens_with_its_value_and_is_saved_whole() {
    for Release { name, stored, .. } in releases() {
        let lessons = std::fs::read_dir(stored.path("lessons")).unwrap().map(|entry| entry.unwrap().path());
        let lessons: Vec<PathBuf> = lessons.filter(|path| path.is_file()).collect();
        assert!(lessons.len() > 20, "{name}");
        for file in lessons.iter().chain([&stored.path("every-key-v1.toml")]) {
            let scene = Scene::open(file).unwrap();
            for (key, value) in keys_of(&std::fs::read_to_string(file).unwrap().parse().unwrap(), "") {
                // `set` would look for a file in the working folder.
                let is_file = std::path::Path::new(&value)
                    .extension()
                    .is_some_and(|end| end.to_string_lossy().starts_with(char::is_alphabetic));
                let mut again = scene.clone();
                assert!(
                    is_file || (again.set(&key, &value).is_ok() && again == scene),
                    "{name}: {}: {key}",
                    file.display()
                );
            }
            scene.save(stored.path("saved.toml")).unwrap();
            assert!(Scene::open(stored.path("saved.toml")).unwrap() == scene, "{name}: {}", file.display());
        }
        for file in lessons {
            let picture = try_render(&Scene::open(&file).unwrap(), 16, 16).unwrap();
            assert_eq!(picture.warnings(), [], "{name}: {}", file.display());
        }
    }
}

#[test]
fn a_folder_of_shaders_draws_as_the_built_in_ones_do_until_it_is_edited() {
    for Release { name, stored, .. } in releases() {
        stored.unpack(&name, "shaders.zip", "mine");
        let draw = || {
            stored.succeed("render scene.toml --output now.png --size 96x64 --software --shaders mine");
            Picture::open(&stored.path("now.png"))
        };
        let built_in = render_sized(&Scene::open(stored.path("scene.toml")).unwrap(), 96, 64);
        assert!(draw() == built_in, "{name}");

        // The edit swaps red and blue.
        let text = std::fs::read_to_string(stored.path("mine/surface.wgsl")).unwrap();
        let (before, rest) = text.split_once("fn color(").unwrap();
        let (body, after) = rest.split_once("\n}").unwrap();
        let (head, result) = body.rsplit_once("return ").unwrap();
        stored.write(
            "mine/surface.wgsl",
            format!("{before}fn color({head}return ({}).bgra;\n}}{after}", result.trim_end_matches(';')),
        );
        let [was, is] = [built_in, draw()].map(|picture| picture.at(0.0, -0.9));
        assert!(was.x != was.z && (is.x, is.y, is.z) == (was.z, was.y, was.x), "{name}: {was} became {is}");
    }
}
