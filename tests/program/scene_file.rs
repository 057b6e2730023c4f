//! Reading, patching and saving scenes.

use texelscope::Scene;

use crate::support::{FACING, Folder, assert_near, render, try_render, with};

#[test]
fn a_mistake_is_reported_with_its_file_line_key_and_the_valid_choices() {
    let folder = Folder::new();
    for (text, expected) in [
        (
            "[objects.a.sampler]\nmin = 'trilinear'",
            "line 3: objects.a.sampler.min: \"trilinear\" is not one of: nearest, linear, nearest-mipmap-nearest",
        ),
        ("[camera]\n\nfield = 3", "line 4: camera.field: unknown key; the valid ones here are: position, target, fov"),
        ("[camrea]", "line 2: camrea: unknown key; the valid ones here are: lesson, output"),
        ("camera.position = [1, 2]", "line 2: camera.position: [1, 2] is not a list of 3 values"),
        ("camera.fov = nan", "line 2: camera.fov: nan is outside the range from 0.01 to 179"),
        ("camera.fov = 'wide'", "line 2: camera.fov: \"wide\" is not a number"),
        ("objects.a.detail.steps = 100000", "objects.a.detail.steps: 100000 is outside the range from 1 to 1024"),
        ("objects.a.detail.steps = 2.5", "2.5 is not a whole number"),
        ("[objects.a]\nscale = [1, 0, 1]", "line 3: objects.a.scale: is 0 along an axis"),
        ("camera = 3", "line 2: camera: is a table, not a value"),
        ("camera.fov\u{a0}= 4", "the character U+00A0"),
        ("objects.a.detail.subdivisions = 1e9", "objects.a.detail.subdivisions: 1000000000.0 is outside"),
        ("shadows.resolution = 65536", "shadows.resolution: 65536 is outside"),
        ("objects.a.position = [0, inf, 0]", "objects.a.position: inf is outside"),
        ("[lesson]\n[lesson]", "line 3: duplicate key `lesson`"),
        ("camera.fov = 4 5", "line 2: "),
        ("lesson.controls = ['objects.nobody.spin']", "\"objects.nobody.spin\" is not a key of this scene"),
    ] {
        let message = Scene::open(folder.write("bad.toml", format!("version = 1\n{text}"))).unwrap_err().to_string();
        assert!(message.contains("bad.toml") && message.contains(expected), "{message}");
    }
    for (text, expected) in
        [("[camera]", "version: is missing"), ("version = 2", "version: is 2, and this texelscope reads 1")]
    {
        assert!(Scene::open(folder.write("bad.toml", text)).unwrap_err().to_string().contains(expected));
    }
}

#[test]
fn a_scene_reads_the_same_however_an_editor_saved_it() {
    let folder = Folder::new();
    let text = "version = 1\n[objects.it]\nmesh = 'café.obj'\n";
    let clean = Scene::open(folder.write("clean.toml", text)).unwrap();
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let latin1 = text.chars().map(|letter| letter as u8).collect();
    for bytes in [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1,
    ] {
        assert_eq!(Scene::open(folder.write("saved.toml", bytes)).unwrap(), clean);
    }
}

#[test]
fn a_refused_setting_leaves_the_scene_as_it_was_and_a_misspelt_name_makes_no_object() {
    let mut scene = Scene::open("courtyard").unwrap();
    let before = scene.clone();
    let message = scene.set("objects.flor.sampler.min", "nearest").unwrap_err().to_string();
    assert!(message.contains("objects.flor") && message.contains("floor, stonework"), "{message}");
    scene.set("objects.floor.scale", "[0, 1, 1]").unwrap_err();
    scene.set("camera", "{ fov = 20, zoom = 2 }").unwrap_err();
    assert_eq!(scene, before);
    scene.set("lights.extra.kind", "spot").unwrap();
    assert_ne!(scene, before);
}

#[test]
fn a_saved_scene_reopens_the_same_also_after_its_folder_has_moved() {
    let folder = Folder::new();
    folder.flat_image("before/maps/red.png", [255, 0, 0]);
    let text = format!(
        "version = 1\n{FACING}\n[objects.\"two words\".material]\nshading = 'unlit'\ncolor_map = 'maps/red.png'\n[lights.plain]"
    );
    let scene = with(&Scene::open(folder.write("before/first.toml", text)).unwrap(), "camera.fov=33.3");
    scene.save(folder.path("before/scenes/saved.toml")).unwrap();
    assert_eq!(Scene::open(folder.path("before/scenes/saved.toml")).unwrap(), scene);

    std::fs::rename(folder.path("before"), folder.path("after")).unwrap();
    assert_near(
        render(&Scene::open(folder.path("after/scenes/saved.toml")).unwrap(), 8).middle(),
        [1.0, 0.0, 0.0],
        "its map",
    );
    let message = scene.save(folder.path("after").join("nowhere/saved.toml")).unwrap_err().to_string();
    assert!(message.contains("nowhere/saved.toml: its folder does not exist"), "{message}");
}

/// What users have stored must open for good. This file sets every key of version 1, and is never edited
/// except to add keys.
#[test]
fn the_version_1_fixture_opens_draws_and_saves_whole() {
    let (folder, fixture) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/every-key-v1.toml"));
    let scene = Scene::open(fixture).unwrap();
    assert!(render(&scene, 32).count(|color| color.max_element() > 0.0) > 0);
    scene.save(folder.path("again.toml")).unwrap();
    let table = |path: &std::path::Path| std::fs::read_to_string(path).unwrap().parse::<toml::Table>().unwrap();
    assert_eq!(table(&folder.path("again.toml")), table(fixture.as_ref()));
}

#[test]
fn objects_that_are_too_much_together_are_refused_by_name() {
    let mirror =
        |number| format!("objects.m{number}.reflection = {{ method = 'cube', live = true, resolution = 2048 }}\n");
    let scene = Folder::new().scene(&(0..9).map(mirror).collect::<String>());
    let message = try_render(&scene, 8, 8).unwrap_err().to_string();
    assert!(message.starts_with("objects.m8.reflection.resolution: "), "{message}");
}

#[test]
fn saving_changes_only_what_has_changed_and_keeps_comments_spelling_and_line_ends() {
    let before = "# Week 3: filters
version = 1

camera.position = [0, 1, 3]  # from above
camera.fov = 30 # narrow

# Ask the class first.
[objects.floor]
scale = [ 2,2,2 ]
sampler = { min = 'nearest' }   # the point of it
spin = 5 # drifts
# The end.
";
    let after = "# Week 3: filters
version = 1

camera.position = [0, 1, 3]  # from above
camera.fov = 20.0 # narrow

# Ask the class first.
[objects.floor]
scale = [ 2,2,2 ]
sampler = { min = \"linear\" }   # the point of it
spin = 0.0 # drifts
cut = true

[fog]
density = 0.5
# The end.
";
    let folder = Folder::new();
    for line_end in ["\n", "\r\n"] {
        let file = folder.write("week 3.toml", before.replace('\n', line_end));
        let scene = Scene::open(&file).unwrap();
        let changes = "camera.fov=20 objects.floor.sampler.min=linear objects.floor.spin=0 objects.floor.cut=true fog.density=0.5";
        for (scene, expected, target) in
            [(scene.clone(), before, &file), (with(&scene, changes), after, &folder.path("copy.toml"))]
        {
            scene.save(target).unwrap();
            assert_eq!(std::fs::read_to_string(target).unwrap(), expected.replace('\n', line_end));
        }
    }
}
