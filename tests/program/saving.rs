//! Nothing is lost, whatever the disk does.

use std::os::unix::fs::{PermissionsExt, symlink};

use texelscope::Scene;

use crate::layouts::{QUAD, png};
use crate::support::{FACING, Folder, assert_near, render, with};

fn names_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder.path(name)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A limit on the size of files, in blocks of 512 bytes, stands in for a full disk, which only root could make.
fn on_a_full_disk(folder: &Folder, blocks: u32, arguments: &str) -> std::process::Output {
    let mut shell = std::process::Command::new("sh");
    shell.arg("-c").arg(format!("ulimit -f {blocks}; exec \"$0\" {arguments}"));
    shell.arg(env!("CARGO_BIN_EXE_texelscope")).current_dir(folder.path(""));
    shell.env("TEXELSCOPE_CACHE", "cache").env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap()
}

fn contents_of(folder: &Folder, name: &str) -> Vec<(String, Vec<u8>)> {
    let read = |file: String| (file.clone(), std::fs::read(folder.path(name).join(file)).unwrap());
    names_in(folder, name).into_iter().map(read).collect()
}

#[test]
fn a_write_that_fails_part_way_names_the_file_and_leaves_the_old_one() {
    let folder = Folder::new();
    for (file, arguments) in [
        ("out/old.png", "render minification --size 200x200 -o out/old.png"),
        ("out/old.obj", "bake atlas builtin:torus -o out/old.obj"),
    ] {
        let old = folder.write(file, "what was there");
        let output = on_a_full_disk(&folder, 2, arguments);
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

#[test]
fn a_picture_or_a_recording_never_replaces_a_file_that_is_read() {
    let folder = Folder::new();
    for name in ["wall.png", "spare.png", "decal.png", "other.png", "rock/a_Color.png", "t.1001.png", "t.1002.png"] {
        folder.write(&format!("in/{name}"), png());
    }
    folder.write("in/m.mtl", "newmtl it\nmap_Kd wall.png\nmap_Ka decal.png\nnewmtl unused\nmap_Kd spare.png");
    folder.write("in/m.obj", format!("mtllib m.mtl\n{QUAD}"));
    let scene = "version = 1\ncompare.against = ['objects.it.material.color_map=other.png']\n[objects.it]";
    folder.write("in/s.toml", scene);
    folder.write("in/frames-2.csv", png());
    symlink("in/wall.png", folder.path("link.png")).unwrap();
    let map = "--set objects.subject.material.color_map";
    for arguments in [
        "render in/wall.png -o in/wall.png",
        "render in/wall.png -o link.png",
        "render link.png -o in/../in/wall.png",
        "render in/m.obj -o in/wall.png",
        "render in/m.obj -o in/spare.png",
        "render in/m.obj -o in/decal.png",
        "render in -o in/wall.png",
        "render in/rock -o in/rock/a_Color.png",
        "render in/s.toml -o in/other.png",
        &format!("render builtin:quad {map}=in/t.<UDIM>.png -o in/t.1002.png"),
        "compare in/wall.png -o in/wall.png",
        "compare builtin:quad --against objects.subject.material.color_map=in/wall.png -o in/wall.png",
        "bench in/s.toml --csv in/s.toml",
        "bench in/m.obj --csv in/m.mtl",
        "bench in/s.toml in/frames-2.csv --csv in/frames.csv --csv-format mangohud",
    ] {
        let output = folder.run(&format!("{arguments} --size 16x16"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("files that are read"), "{arguments}: {message}");
    }
    assert_eq!(std::fs::read(folder.path("in/wall.png")).unwrap(), png());
    // An earlier picture is no input, even where it lies among them.
    (0..2).for_each(|_| drop(folder.succeed("render in/rock -o in/rock/shot.png --size 16x16")));
}

#[test]
fn an_output_folder_keeps_the_users_files_and_replaces_only_its_own() {
    let folder = Folder::new();
    let bake = |triangles: u32| {
        let output = folder.run(&format!("bake normals builtin:torus -o out --resolution 32 --triangles {triangles}"));
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    folder.write("out/normal.png", "painted");
    folder.write("out/scene.toml", "version = 1 # mine");
    let far = folder.write("far.png", "far");
    symlink(&far, folder.path("out/height.png")).unwrap();
    assert!(bake(100).contains("note: the earlier normal.png is kept as normal.before-1.png"));
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    let kept = ["out/normal.before-1.png", "out/scene.before-1.toml", "far.png"].map(read);
    assert_eq!(kept, ["painted", "version = 1 # mine", "far"]);

    let names = names_in(&folder, "out");
    assert_eq!((bake(120), names_in(&folder, "out")), (String::new(), names));

    let edited = format!("# edited\n{}", read("out/scene.toml"));
    folder.write("out/scene.toml", &edited);
    assert_eq!(bake(140), "note: the earlier scene.toml is kept as scene.before-2.toml\n");
    assert_eq!(read("out/scene.before-2.toml"), edited);
}

#[test]
fn a_kept_copy_is_not_taken_for_one_of_its_folders_images() {
    let folder = Folder::new();
    folder.flat_image("rock/color.before-1.png", [0, 0, 255]);
    folder.flat_image("rock/color.png", [255, 0, 0]);
    let scene = folder.scene(&format!("{FACING} objects.it.material = {{ shading = 'unlit', base = 'rock' }}"));
    assert_near(render(&scene, 8).middle(), [1.0, 0.0, 0.0], "the folder's colour");
}

#[test]
fn several_files_appear_whole_or_not_at_all() {
    let folder = Folder::new();
    let mut noise = fastrand::Rng::with_seed(1);
    image::RgbImage::from_fn(256, 256, |_, _| [noise.u8(..); 3].into()).save(folder.path("in/large.png")).unwrap();
    folder.write("in/a.mtl", "newmtl it\nmap_Kd large.png");
    folder.write("in/a.obj", format!("mtllib a.mtl\n{QUAD}"));
    folder.succeed("bake normals builtin:sphere -o out/old --resolution 32 --triangles 20");
    let before = contents_of(&folder, "out/old");
    for arguments in [
        "bake normals builtin:torus --triangles 30 --resolution 512 -o out/old",
        "bake lightmap builtin:quad --samples 1 --bounces 0 -o out/old",
        "bake environment builtin:afternoon --layout cube --face-size 128 -o out/old",
        "advise in/a.obj --max-error 0.02 --size 256x256 -o out/old",
        "pack in/a.obj -o out/new/packed",
        "render builtin:quad --shaders out/shaders --size 8x8 -o quad.png",
    ] {
        let output = on_a_full_disk(&folder, 12, arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("File too large"), "{arguments}: {message}");
        assert!(names_in(&folder, "out") == ["old"] && contents_of(&folder, "out/old") == before, "{arguments}");
    }
    folder.succeed("pack in/a.obj -o out/new/packed");
}

#[test]
fn an_interrupt_leaves_nothing_half_written() {
    use std::os::unix::process::ExitStatusExt;
    let folder = Folder::new();
    folder.write("out/mine.txt", "mine");
    let mut child =
        folder.command("bake environment builtin:afternoon --layout cube --face-size 512 -o out").spawn().unwrap();
    while names_in(&folder, "out").len() == 1 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    assert!(
        std::process::Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success()
    );
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    let names = names_in(&folder, "out");
    assert!(names == ["mine.txt"] || (names.len() == 7 && !names[0].starts_with('.')), "{names:?}");
}
