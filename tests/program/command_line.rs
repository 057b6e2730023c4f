//! The commands, run as a script would run them.

use serde_json::Value;

use crate::support::{FACING, Folder, Picture, assert_near};

#[test]
fn list_names_the_lessons_and_a_name_renders_from_any_folder() {
    let folder = Folder::new();
    let listing = folder.succeed("list");
    let names: Vec<&str> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(names[0], "courtyard");
    let help = folder.succeed("--help");
    assert!(!names.iter().any(|name| help.contains(&format!("\n  {name} "))), "a command would hide a lesson");
    assert_eq!(names.len(), std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap().count());
    assert_eq!(folder.succeed(&format!("render {} --output out.png --size 40x30", names[1])), "");
    assert_eq!(Picture::open(&folder.path("out.png")).0.dimensions(), (40, 30));
}

#[test]
fn set_patches_the_scene_and_an_exr_keeps_what_is_brighter_than_white() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material.shading = 'unlit'"));
    folder.succeed("render scene.toml -o out.png --size 8x8 --set objects.it.material.color=[0.2,0.4,0.6,1] --set output.exposure=-1");
    assert_near(Picture::open(&folder.path("out.png")).middle(), [0.1, 0.2, 0.3], "PNG");
    folder.succeed(
        "render scene.toml -o out.exr --size 8x8 --set objects.it.material.color=[4,0.5,0,1] --set output.gamma=srgb",
    );
    assert_eq!(image::open(folder.path("out.exr")).unwrap().into_rgb32f().get_pixel(4, 4).0, [4.0, 0.5, 0.0]);
}

#[test]
fn failures_exit_with_1_and_name_the_cause_and_wrong_usage_exits_with_2() {
    let folder = Folder::new();
    folder.write("broken.png", "not an image");
    folder.write("notes.txt", "hello");
    folder.flat_image("faces/px.png", [0; 3]);
    for name in ["nx", "py", "ny", "pz"] {
        std::fs::copy(folder.path("faces/px.png"), folder.path(&format!("faces/{name}.png"))).unwrap();
    }
    for (arguments, code, expected) in [
        ("render absent.obj -o out.png", 1, "absent.obj: No such file"),
        ("render courtyrad -o out.png", 1, "courtyrad: no such file, folder or lesson"),
        ("render broken.png -o out.png", 1, "broken.png: its content is not that of a PNG"),
        ("render notes.txt -o out.png", 1, "notes.txt: it is not a scene"),
        ("render faces -o out.png", 1, "faces: it has no face named nz"),
        ("render wrap -o out.gif", 1, "out.gif: a picture's name must end in .png or .exr"),
        ("render wrap -o out.png --set objects.picture.material.color_map=broken.png", 1, "broken.png"),
        ("render wrap -o out.png --set objects.picture.mesh=builtin:teapot", 1, "no such mesh; there are: quad, cube"),
        ("render wrap -o out.png --set camera.fov=0", 1, "camera.fov: 0 is outside the range"),
        ("render wrap -o out.png --size 99999x1", 1, "99999x1"),
        ("wrap", 1, "no display was found"),
        ("render wrap", 2, "--output"),
        ("render wrap -o out.png --size big", 2, "1280x720"),
        ("render wrap -o out.png --view nonsense", 2, "texel-grid"),
        ("bench wrap --set camera.fov", 2, "KEY=VALUE"),
    ] {
        let output = folder.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(code) && message.contains(expected),
            "{arguments}: {}, {message}",
            output.status
        );
        assert!(output.stdout.is_empty() && !folder.path("out.png").exists(), "{arguments}");
    }
}

#[test]
fn a_missing_texture_is_a_warning_and_a_visible_placeholder() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material = {{ shading = 'unlit', color_map = 'gone.png' }}"));
    let output = folder.run("render scene.toml -o out.png --size 64x64");
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && message.contains("warning: ") && message.contains("gone.png"), "{message}");
    assert_eq!(Picture::open(&folder.path("out.png")).count(|color| color.x > 0.9 && color.y < 0.1), 64 * 64 / 2);
}

#[test]
fn bench_reports_each_run_as_json_and_each_frame_as_a_row() {
    let folder = Folder::new();
    let printed = folder.succeed(
        "bench shadow-geometry --software --size 64x48 --frames 5 --orbit --json --csv frames.csv \
         --set camera.fov=30 --sweep shadows.method=none,map --sweep camera.target=[0,0,0],[0,1,0]",
    );
    let runs: Vec<Value> = serde_json::from_str(&printed).unwrap();
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_path(folder.path("frames.csv")).unwrap().records().map(Result::unwrap).collect();
    assert_eq!((runs.len(), rows.len()), (4, 20));
    for (index, run) in runs.iter().enumerate() {
        let (method, target) = (["none", "map"][index / 2], ["[0,0,0]", "[0,1,0]"][index % 2]);
        assert_eq!(
            run["settings"],
            serde_json::json!({ "camera.fov": "30", "shadows.method": method, "camera.target": target })
        );
        assert_eq!(
            (&run["scene"], &run["size"], &run["frames"]),
            (&"shadow-geometry".into(), &[64, 48].into(), &5.into())
        );
        assert!(
            run["adapter"].as_str().is_some_and(|name| !name.is_empty()) && run["first_frame_ms"].as_f64() > Some(0.0)
        );

        // The runs take turns, and every frame draws its shadow map anew.
        let own: Vec<_> = rows.iter().skip(index).step_by(4).collect();
        let mut times: Vec<f64> = own.iter().map(|row| row[4].parse().unwrap()).collect();
        times.sort_by(f64::total_cmp);
        for (name, expected) in [
            ("mean", times.iter().sum::<f64>() / 5.0),
            ("p50", times[2]),
            ("p95", times[4]),
            ("p99", times[4]),
            ("max", times[4]),
        ] {
            assert!((run["frame_ms"][name].as_f64().unwrap() - expected).abs() < 1e-3, "{name}");
        }
        let is_timed = run["passes"]["scene"].as_f64() > Some(0.0);
        assert!(is_timed || run["passes"].is_null());
        assert!(own.iter().all(|row| row[6].is_empty() != (is_timed && method == "map")), "{own:?}");
    }
    assert!(folder.succeed("bench wrap --size 8x8 --frames 1").contains("mean      p50      p95      p99"));
}

#[test]
fn shaders_are_written_to_an_empty_folder_and_then_read_from_it() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material.shading = 'unlit'"));
    let command = "render scene.toml -o out.png --size 8x8 --shaders mine";
    folder.succeed(command);
    let original = std::fs::read_to_string(folder.path("mine/library/output.wgsl")).unwrap();
    folder.write("mine/library/output.wgsl", original.replacen("return light;", "return light * 0.5;", 1));
    folder.succeed(command);
    assert_near(Picture::open(&folder.path("out.png")).middle(), [0.5; 3], "the edited shader");

    folder.write("mine/library/output.wgsl", original.replacen("return light;", "return lihgt;", 1));
    let line = original.lines().position(|line| line.contains("return light;")).unwrap() + 1;
    let message = String::from_utf8(folder.run(command).stderr).unwrap();
    assert!(message.contains(&format!("output.wgsl, line {line}: ")) && message.contains("lihgt"), "{message}");
}
