//! Nothing is lost, whatever the disk does.

use std::os::unix::fs::{PermissionsExt, symlink};

use texelscope::Scene;

use crate::support::{FACING, Folder, assert_near, render, with};

fn names_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder.path(name)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A limit on the size of files stands in for a full disk, which only root could make.
#[test]
fn a_write_that_fails_part_way_names_the_file_and_leaves_the_old_one() {
    let folder = Folder::new();
    for (file, arguments) in [
        ("out/old.png", "render minification --size 200x200 -o out/old.png"),
        ("out/old.obj", "bake atlas builtin:torus -o out/old.obj"),
    ] {
        let old = folder.write(file, "what was there");
        let mut shell = std::process::Command::new("sh");
        shell.arg("-c").arg(format!("trap '' XFSZ; ulimit -f 2; exec \"$0\" {arguments}"));
        shell.arg(env!("CARGO_BIN_EXE_texelscope")).current_dir(folder.path(""));
        let output = shell.env("TEXELSCOPE_CACHE", "cache").env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(&format!("{file}: File too large")), "{message}");
        assert!(!message.contains(".tmp") && std::fs::read_to_string(old).unwrap() == "what was there", "{message}");
    }
    assert_eq!(names_in(&folder, "out"), ["old.obj", "old.png"]);
}

#[test]
fn a_read_only_file_or_folder_or_a_full_device_is_refused_by_name() {
    let (folder, scene) = (Folder::new(), Scene::open("wrap").unwrap());
    let locked = folder.write("locked.toml", "mine");
    std::fs::set_permissions(&locked, PermissionsExt::from_mode(0o444)).unwrap();
    assert!(scene.save(&locked).unwrap_err().to_string().ends_with("locked.toml: the file is read-only"));
    assert_eq!(std::fs::read_to_string(locked).unwrap(), "mine");
    // Root may write into any folder of the test's own, but not into these.
    if cfg!(target_os = "linux") {
        assert!(scene.save("/dev/full").unwrap_err().to_string().starts_with("/dev/full: No space left"));
        assert!(scene.save("/sys/scene.toml").unwrap_err().to_string().starts_with("/sys/scene.toml: "));
    }
}

#[test]
fn a_scene_is_opened_and_saved_through_a_link_in_another_folder() {
    let folder = Folder::new();
    folder.flat_image("real/red.png", [255, 0, 0]);
    let text = format!("version = 1\n{FACING} objects.it.material = {{ shading = 'unlit', color_map = 'red.png' }}");
    let (file, link) = (folder.write("real/scene.toml", text), folder.path("deep/down/link.toml"));
    symlink("../../real/scene.toml", &link).unwrap();
    with(&Scene::open(&link).unwrap(), "*.material.color=[0.5,1,1,1]").save(&link).unwrap();
    assert!(link.is_symlink());
    assert_near(render(&Scene::open(file).unwrap(), 8).middle(), [0.5, 0.0, 0.0], "the saved scene");
}

#[test]
fn a_comparison_that_adds_a_light_and_a_huge_mesh_are_saved_whole() {
    let folder = Folder::new();
    let compared = folder.scene("compare.against = ['lights.extra.kind=spot', 'camera={fov=20}']");
    let huge = Scene::open(folder.write("huge.obj", "v 0 0 0\nv 9e9 0 0\nv 0 9e9 0\nf 1 2 3")).unwrap();
    for scene in [compared, huge] {
        scene.save(folder.path("saved.toml")).unwrap();
        assert_eq!(Scene::open(folder.path("saved.toml")).unwrap(), scene);
    }
}

#[test]
fn a_bake_keeps_a_copy_of_each_of_its_inputs_that_it_replaces() {
    let folder = Folder::new();
    let (text, mesh) = ("version = 1 # mine\n[objects.it]\n", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.write("room/scene.toml", text);
    folder.write("room/sheet.obj", mesh);
    folder.succeed("bake lightmap room/scene.toml -o room --resolution 32 --samples 1");
    folder.succeed("bake atlas room/sheet.obj -o room/sheet.obj");
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!([read("room/scene.before-1.toml"), read("room/sheet.before-1.obj")], [text, mesh]);
    assert_eq!(names_in(&folder, "room").iter().filter(|name| name.contains("before")).count(), 2);
}
