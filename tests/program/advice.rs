//! `texelscope advise`, checked by `compare` and `info` on what it writes.

use serde_json::Value;

use crate::support::Folder;

const SIZE: &str = "--software --size 160x120";

/// A cube with fine detail in its colour, a smooth roughness, and heights that its technique never reads.
fn cube() -> Folder {
    let folder = Folder::new();
    let wave =
        |x: u32, y: u32, period: f32| (128.0 + 100.0 * (x as f32 / period).sin() * (y as f32 / period).cos()) as u8;
    folder.image("in/color.png", [512, 512], |x, y| [wave(x, y, 5.0), wave(y, x, 9.0), 90, 255]);
    folder.image("in/normal.png", [128, 128], |x, y| [96 + wave(x, y, 4.0) / 4, 96 + wave(y, x, 6.0) / 4, 250, 255]);
    folder.image("in/rough.png", [256, 256], |x, _| [(120 + x / 8) as u8; 4]);
    folder.heights("in/height.png", [128, 128], |st| st.x);
    folder.write(
        "in/cube.toml",
        "version = 1
        camera = { position = [0, 0, 3], fov = 45 }
        environment.ambient = [0.3, 0.3, 0.3]
        lights.sun.direction = [0.5, -0.5, -0.7]
        [objects.it]
        mesh = 'builtin:cube'
        scale = [0.6, 0.6, 0.6]
        [objects.it.material]
        shading = 'pbr'
        color_map = 'color.png'
        normal_map = 'normal.png'
        normal_convention = 'directx'
        roughness_map = 'rough.png#g'
        height_map = 'height.png'",
    );
    folder
}

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeed(&format!("{arguments} {SIZE} --json"))).unwrap()
}

/// The worst error of the cube with these `KEY=VALUE` settings, from views at its camera's distance.
fn worst_error(folder: &Folder, settings: &[String]) -> f64 {
    let against: String = settings.iter().map(|setting| format!(" --against {setting}")).collect();
    let error = |view: &str| {
        let compared = json(folder, &format!("compare in/cube.toml --set camera.position={view}{against}"));
        compared["flip_mean"].as_f64().unwrap()
    };
    ["[0,0,3]", "[2,1,2]", "[-1,-2,2]", "[1.8,0,-2.4]"].map(error).into_iter().fold(0.0, f64::max)
}

#[test]
fn the_advice_keeps_within_the_error_saves_what_it_says_and_is_the_same_each_time() {
    let folder = cube();
    let originals =
        || ["color.png", "cube.toml"].map(|name| std::fs::read(folder.path(&format!("in/{name}"))).unwrap());
    let before = originals();
    let advice = json(&folder, "advise in/cube.toml --max-error 0.02 --output out");
    assert_eq!(json(&folder, "advise in/cube.toml --max-error 0.02"), advice);
    assert!(originals() == before && advice["is_met"] == true);

    let (old, new) = (json(&folder, "info in/cube.toml"), json(&folder, "info out/scene.toml"));
    assert_eq!(
        [&old["texture_bytes"], &new["texture_bytes"]],
        [&advice["texture_bytes_before"], &advice["texture_bytes_after"]]
    );
    let maps = advice["textures"].as_array().unwrap();
    let saved: u64 = maps.iter().map(|map| map["saved_bytes"].as_u64().unwrap()).sum();
    let [old_bytes, bytes] = [&old, &new].map(|info| info["texture_bytes"].as_u64().unwrap());
    assert!(saved == old_bytes - bytes && 20 * bytes < old_bytes, "{advice:#}");

    // A face is at most 1.2 / 2.4 / tan 22.5° × 60 = 72 pixels wide from the front, so 512 texels are read from level 2.
    let of = |name: &str| maps.iter().find(|map| map["map"] == name).unwrap();
    assert!(of("color")["unread_levels"] == 2 && of("normal")["unread_levels"] == 0, "{advice:#}");
    assert!(of("height")["is_unseen"] == true && of("color")["is_unseen"] == false);

    let written = new["textures"].as_array().unwrap().iter();
    let files = written.map(|map| {
        format!("objects.it.material.{}_map=out/{}", map["map"].as_str().unwrap(), map["name"].as_str().unwrap())
    });
    let files: Vec<String> = files.collect();
    assert!(files.iter().all(|file| file.ends_with(".dds")));
    let worst = worst_error(&folder, &files);
    assert!((0.01..=0.02).contains(&worst), "{worst}");
    assert!(std::fs::read_to_string(folder.path("out/scene.toml")).unwrap().contains("directx"));

    // One size and format for all of them needs more memory, or else has more error than the search lets pass.
    for (format, side) in [("bc1", 128), ("bc1", 64), ("bc7", 64), ("bc7", 32)] {
        let keys = ["color", "normal", "roughness", "height"].map(|map| format!("objects.it.storage.{map}"));
        let settings: Vec<String> =
            keys.iter().flat_map(|key| [format!("{key}.format={format}"), format!("{key}.max_size={side}")]).collect();
        let single = json(&folder, &format!("info in/cube.toml --set {}", settings.join(" --set ")))["texture_bytes"]
            .as_u64()
            .unwrap();
        assert!(
            single > bytes || worst_error(&folder, &settings) > 0.92 * 0.02,
            "{format} at {side}: {single} against {bytes}"
        );
    }
}

#[test]
fn a_budget_is_kept_and_spent_better_than_on_one_size_and_format_for_all() {
    let folder = cube();
    let advised = |mebibytes: f64| json(&folder, &format!("advise in/cube.toml --max-memory {mebibytes} --output out"));
    // Four maps of 64² in BC1, each with 343 blocks of 8 bytes.
    let budget = 4 * 343 * 8;
    let advice = advised(f64::from(budget) / 1048576.0);
    let written = json(&folder, "info out/scene.toml");
    assert!(advice["is_met"] == true && advice["max_bytes"] == budget, "{advice:#}");
    assert!(written["texture_bytes"].as_u64().unwrap() <= budget as u64, "{written:#}");

    let files = written["textures"].as_array().unwrap().iter().map(|map| {
        format!("objects.it.material.{}_map=out/{}", map["map"].as_str().unwrap(), map["name"].as_str().unwrap())
    });
    let alike = ["color", "normal", "roughness", "height"]
        .map(|map| ["format=bc1", "max_size=64"].map(|setting| format!("objects.it.storage.{map}.{setting}")));
    let errors = [worst_error(&folder, &files.collect::<Vec<_>>()), worst_error(&folder, alike.as_flattened())];
    assert!(errors[0] < 0.9 * errors[1], "{errors:?}");

    assert_eq!(advised(100.0)["flip_worst"], 0.0);
    let said = folder.succeed(&format!("advise in/cube.toml {SIZE} --max-memory 0.00001"));
    assert!(said.contains("A budget of 10 bytes cannot be met"), "{said}");
    for limits in ["", "--max-memory 0", "--max-memory 1 --max-error 0.02"] {
        assert_eq!(folder.run(format!("advise in/cube.toml {limits}").trim()).status.code(), Some(2), "{limits}");
    }
}

#[test]
fn an_error_that_cannot_be_met_is_said_and_the_originals_folder_is_refused() {
    let folder = cube();
    let near = format!("advise in/cube.toml {SIZE} --set objects.it.mapping.scale=[0.05,0.05] --max-error 0");
    let said = folder.succeed(&near);
    assert!(
        said.contains("cannot be met") && said.contains("color.png (color): 512×512 rgba8 → 512×512 rgba8"),
        "{said}"
    );

    let refusals = [
        (format!("{near} --output in"), "it has the original"),
        (format!("advise builtin:cube --set objects.subject.material.color_map=none {SIZE} --max-error 0.1"), "no map"),
    ];
    for (arguments, cause) in refusals {
        let output = folder.run(&arguments);
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(std::fs::read_dir(folder.path("in")).unwrap().count(), 5);
    assert_eq!(folder.run("advise in/cube.toml --max-error 2").status.code(), Some(2));
}
