//! `texelscope advise`, checked by `compare` and `info` on what it writes.

use serde_json::Value;

use crate::support::{Folder, Picture};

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

/// The worst patch of the cube with these `KEY=VALUE` settings, from views at its camera's distance, one of
/// them with a highlight.
fn worst_patch(folder: &Folder, settings: &[String]) -> f64 {
    let against: String = settings.iter().map(|setting| format!(" --against {setting}")).collect();
    let error = |(view, light): (&str, &str)| {
        let seen = format!("--set camera.position={view} --set lights.sun.direction={light}");
        json(folder, &format!("compare in/cube.toml {seen}{against}"))["flip_patch"].as_f64().unwrap()
    };
    let as_lit = ["[0,0,3]", "[2,1,2]", "[-1,-2,2]", "[1.8,0,-2.4]"].map(|view| (view, "[0.5,-0.5,-0.7]"));
    as_lit.into_iter().chain([("[0,0,3]", "[0,0,-1]")]).map(error).fold(0.0, f64::max)
}

/// The settings that put the maps that were written to `out` on the object `it`.
fn written_maps(folder: &Folder) -> Vec<String> {
    let written = json(folder, "info out/scene.toml");
    let maps = written["textures"].as_array().unwrap().iter();
    let maps = maps.map(|map| [&map["map"], &map["name"]].map(|text| text.as_str().unwrap()));
    let maps = maps.filter(|[_, name]| name.ends_with(".dds"));
    maps.map(|[map, name]| format!("objects.it.material.{map}_map=out/{name}")).collect()
}

fn map_named<'a>(advice: &'a Value, name: &str) -> &'a Value {
    advice["textures"].as_array().unwrap().iter().find(|map| map["name"] == name).unwrap()
}

fn width_of(advice: &Value, name: &str) -> u64 {
    map_named(advice, name)["size"][0].as_u64().unwrap()
}

/// A scene of this text, seen from +Z.
fn facing(folder: &Folder, text: &str) {
    folder.write("in/scene.toml", format!("version = 1\ncamera = {{ position = [0, 0, 3], fov = 45 }}\n{text}"));
}

fn stripes(x: u32, period: u32) -> [u8; 4] {
    if 2 * (x % period) < period { [20, 20, 20, 255] } else { [235, 235, 235, 255] }
}

#[test]
fn the_advice_keeps_within_the_error_saves_what_it_says_and_is_the_same_each_time() {
    let folder = cube();
    let originals =
        || ["color.png", "cube.toml"].map(|name| std::fs::read(folder.path(&format!("in/{name}"))).unwrap());
    let before = originals();
    let advice = json(&folder, "advise in/cube.toml --output out");
    assert_eq!(json(&folder, "advise in/cube.toml --max-error 0.05 --max-patch 0.15"), advice);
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

    assert!(advice["flip_worst"].as_f64() <= Some(0.05) && advice["flip_patch"].as_f64() <= Some(0.15), "{advice:#}");
    let files = written_maps(&folder);
    let worst = worst_patch(&folder, &files);
    assert!(files.len() == 3 && (0.03..=0.15).contains(&worst), "{worst}");
    assert!(std::fs::read_to_string(folder.path("out/scene.toml")).unwrap().contains("directx"));

    // One size and format for all of them needs more memory, or else has a worse patch than the search lets pass.
    let bytes =
        json(&folder, "advise in/cube.toml --max-error 1 --max-patch 0.15")["texture_bytes_after"].as_u64().unwrap();
    for (format, side) in [("bc1", 128), ("bc1", 64), ("bc7", 64), ("bc7", 32)] {
        let keys = ["color", "normal", "roughness"].map(|map| format!("objects.it.storage.{map}"));
        let settings: Vec<String> =
            keys.iter().flat_map(|key| [format!("{key}.format={format}"), format!("{key}.max_size={side}")]).collect();
        let single = json(&folder, &format!("info in/cube.toml --set {}", settings.join(" --set ")))["texture_bytes"]
            .as_u64()
            .unwrap();
        assert!(
            single > bytes || worst_patch(&folder, &settings) > 0.9 * 0.15,
            "{format} at {side}: {single} against {bytes}"
        );
    }
}

#[test]
fn a_budget_is_kept_and_spent_better_than_on_one_size_and_format_for_all() {
    let folder = cube();
    let advised = |mebibytes: f64| json(&folder, &format!("advise in/cube.toml --max-memory {mebibytes} --output out"));
    // Three maps of 64² in BC1, each with 343 blocks of 8 bytes, and the 21845 heights that are left alone.
    let budget = 3 * 343 * 8 + 21845 * 2;
    let advice = advised(f64::from(budget) / 1048576.0);
    let written = json(&folder, "info out/scene.toml");
    assert!(advice["is_met"] == true && advice["max_bytes"] == budget, "{advice:#}");
    assert!(written["texture_bytes"].as_u64().unwrap() <= budget as u64, "{written:#}");

    let alike = ["color", "normal", "roughness"]
        .map(|map| ["format=bc1", "max_size=64"].map(|setting| format!("objects.it.storage.{map}.{setting}")));
    let errors = [worst_patch(&folder, &written_maps(&folder)), worst_patch(&folder, alike.as_flattened())];
    assert!(errors[0] < 0.9 * errors[1], "{errors:?}");

    // Levels 0 and 1 of the colour map are never read.
    let ample = advised(100.0);
    assert!(ample["flip_patch"] == 0.0 && width_of(&ample, "color.png") == 128, "{ample:#}");
    let said = folder.succeed(&format!("advise in/cube.toml {SIZE} --max-memory 0.00001"));
    assert!(said.contains("A budget of 10 bytes cannot be met"), "{said}");
    for limits in ["--max-memory 0", "--max-memory 1 --max-error 0.02", "--max-memory 1 --max-patch 0.1"] {
        assert_eq!(folder.run(&format!("advise in/cube.toml {limits}")).status.code(), Some(2), "{limits}");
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

#[test]
fn a_small_logo_on_a_plain_map_is_kept_and_its_patch_is_shown() {
    let folder = Folder::new();
    let is_logo = |x: u32, y: u32| (56..72).contains(&x) && (56..72).contains(&y);
    folder.image("in/wall.png", [128, 128], |x, y| if is_logo(x, y) { stripes(x, 8) } else { [128, 128, 128, 255] });
    facing(&folder, "[objects.it.material]\nshading = 'unlit'\ncolor_map = 'wall.png'");
    // The logo is 1/64 of the map, so no loss of it can break the mean's limit.
    let by_mean = json(&folder, "advise in/scene.toml --max-patch 1 --patch lost.png");
    assert!(width_of(&by_mean, "wall.png") <= 32 && by_mean["flip_patch"].as_f64() > Some(0.3), "{by_mean:#}");

    let advice = json(&folder, "advise in/scene.toml --output out");
    assert!(width_of(&advice, "wall.png") >= 64 && advice["max_patch"] == 0.15, "{advice:#}");
    let compared = json(&folder, &format!("compare in/scene.toml --against {}", written_maps(&folder)[0]));
    assert!(compared["flip_patch"].as_f64() <= advice["flip_patch"].as_f64(), "{compared:#} {advice:#}");

    // Only the stripes are near white.
    let has_stripes = |name: &str| {
        let picture = Picture::open(&folder.path(name));
        [-1.0, 1.0].map(|side| picture.pixels().any(|(at, color)| at.x * side > 0.0 && color.min_element() > 0.75))
    };
    assert_eq!([has_stripes("lost.png"), has_stripes("out/worst-patch-preview.png")], [[true, false], [true, true]]);
    assert_eq!(json(&folder, "info out --as material")["textures"].as_array().unwrap().len(), 1);
}

#[test]
fn the_mean_is_the_subjects_however_little_of_the_picture_it_fills() {
    let folder = Folder::new();
    folder.image("in/wall.png", [64, 64], |x, _| stripes(x, 16));
    facing(&folder, "[objects.it]\nmaterial = { shading = 'unlit', color_map = 'wall.png' }");
    let advice = json(&folder, "advise in/scene.toml --max-memory 0.00003 --output out");
    let compared = json(&folder, &format!("compare in/scene.toml --against {}", written_maps(&folder)[0]));
    // The quad is 2 / 3 / tan 22.5° × 60 = 96.6 pixels each way. A little of FLIP's error spreads beyond it.
    let expected = compared["flip_mean"].as_f64().unwrap() * 160.0 * 120.0 / (96.0 * 96.0);
    assert!((0.9..=1.0).contains(&(advice["flip_own_view"].as_f64().unwrap() / expected)), "{advice:#} {expected}");
}

#[test]
fn roughness_is_judged_in_a_highlight_that_the_scenes_own_light_never_gives() {
    let folder = Folder::new();
    folder.image("in/rough.png", [64, 64], |x, _| if x % 8 < 4 { [70; 4] } else { [200; 4] });
    facing(
        &folder,
        "lights.sun.direction = [1, 0, 0]
        objects.it.material = { shading = 'pbr', metalness = 1, roughness = 1, roughness_map = 'rough.png#g' }",
    );
    let advice = json(&folder, "advise in/scene.toml --output out");
    assert!(advice["is_met"] == true && advice["textures"][0]["size"][0].as_u64() >= Some(32), "{advice:#}");
    let lit = "compare in/scene.toml --set lights.sun.direction=[0,0,-1] --against";
    assert!(json(&folder, &format!("{lit} {}", written_maps(&folder)[0]))["flip_patch"].as_f64() <= Some(0.15));
}

#[test]
fn a_small_label_is_judged_from_near_and_the_wall_behind_it_is_not() {
    let folder = Folder::new();
    for name in ["in/wall.png", "in/label.png"] {
        folder.image(name, [512, 512], |x, _| stripes(x, 64));
    }
    facing(
        &folder,
        "objects.wall.material = { shading = 'unlit', color_map = 'wall.png' }
        [objects.label]
        material = { shading = 'unlit', color_map = 'label.png' }
        position = [0.3, 0.2, 0.01]
        scale = [0.08, 0.08, 0.08]",
    );
    // From the camera the label has 8 pixels for its 8 stripes, and the wall 97.
    let advice = json(&folder, "advise in/scene.toml");
    for name in ["wall.png", "label.png"] {
        assert!((32..=256).contains(&width_of(&advice, name)), "{advice:#}");
        assert!(map_named(&advice, name)["unread_levels"].as_u64() >= Some(1), "{advice:#}");
    }
}

#[test]
fn what_no_view_shows_is_left_alone_and_listed_and_only_a_constant_map_becomes_one_block() {
    let folder = Folder::new();
    for name in ["in/inner.png", "in/sheen.png", "in/off.png"] {
        folder.image(name, [64, 64], |x, _| stripes(x, 8));
    }
    folder.image("in/outer.png", [64, 64], |_, _| [255; 4]);
    folder.write("in/inner.mtl", "newmtl a\nmap_Kd inner.png\nmap_Ps sheen.png");
    folder.write(
        "in/inner.obj",
        "mtllib inner.mtl\nusemtl a\nv 0 0 0\nv .3 0 0\nv 0 .3 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3",
    );
    facing(
        &folder,
        "objects.inner = { mesh = 'inner.obj', storage.color.max_size = 32 }
        [objects.outer]
        mesh = 'builtin:cube'
        scale = [0.6, 0.6, 0.6]
        material = { shading = 'unlit', color_map = 'outer.png', normal_map = 'off.png', maps_off = ['normal'] }",
    );
    for limit in ["", "--max-memory 0.0001"] {
        let advice = json(&folder, &format!("advise in/scene.toml {limit} --output out"));
        let inner = map_named(&advice, "inner.png");
        assert!(inner["is_unseen"] == true && inner["saved_bytes"] == 0 && inner["size"][0] == 32, "{advice:#}");
        assert_eq!(advice["not_drawn"], serde_json::json!(["off.png", "sheen.png"]));
        assert_eq!(width_of(&advice, "outer.png"), 4);
        assert_eq!(width_of(&json(&folder, "info out/scene.toml"), "inner.png"), 32);
    }
    let said = folder.succeed(&format!("advise in/scene.toml {SIZE}"));
    assert!(said.contains("so it is left alone") && said.contains("not counted: off.png, sheen.png"), "{said}");
}

#[test]
fn blocks_are_advised_only_at_sides_that_are_multiples_of_4() {
    let folder = Folder::new();
    facing(&folder, "objects.it.material = { shading = 'unlit', color_map = 'odd.png' }");
    for (size, suits_blocks) in [([126, 90], true), ([250, 30], false), ([256, 2], false)] {
        folder.image("in/odd.png", size, |x, _| [(128.0 + 100.0 * (x as f32 / 4.0).sin()) as u8, 90, 40, 255]);
        for limit in ["--max-error 0.05", "--max-error 1", "--max-memory 0.002"] {
            let map = &json(&folder, &format!("advise in/scene.toml {limit}"))["textures"][0];
            let is_whole = map["size"].as_array().unwrap().iter().all(|side| side.as_u64().unwrap() % 4 == 0);
            let is_blocks = map["format"].as_str().unwrap().starts_with("bc");
            assert!(if is_blocks { is_whole } else { !suits_blocks }, "{size:?} {limit}: {map:#}");
        }
    }
}

#[test]
fn a_scene_file_in_the_output_folder_is_kept_and_the_patch_replaces_no_input() {
    let folder = Folder::new();
    folder.image("in/wall.png", [64, 64], |x, _| stripes(x, 32));
    folder.write("scene.toml", "version = 1 # mine");
    folder.succeed(&format!("advise in/wall.png {SIZE} --output ."));
    assert_eq!(std::fs::read_to_string(folder.path("scene.before-1.toml")).unwrap(), "version = 1 # mine");
    for command in ["advise", "compare"] {
        assert_eq!(folder.run(&format!("{command} in/wall.png {SIZE} --patch in/wall.png")).status.code(), Some(1));
    }
    assert!(!folder.run(&format!("advise in/wall.png {SIZE} -o out --patch nowhere/p.png")).status.success());
    assert!(!folder.path("out").exists());
    folder.succeed(&format!("advise in/wall.png {SIZE} -o out --patch out/p.png"));
    assert_eq!(image::image_dimensions(folder.path("in/wall.png")).unwrap(), (64, 64));
}

#[test]
fn faint_grain_is_kept_though_its_loss_would_be_within_the_limits() {
    let folder = Folder::new();
    folder.image("in/wood.png", [64, 64], |x, _| if x % 8 < 4 { [66, 66, 66, 255] } else { [72, 72, 72, 255] });
    facing(&folder, "objects.it.material = { shading = 'unlit', color_map = 'wood.png' }");
    let plain = json(&folder, "advise in/scene.toml --max-memory 0.00003");
    let [mean, patch] = ["flip_worst", "flip_patch"].map(|field| plain[field].as_f64().unwrap());
    assert!(width_of(&plain, "wood.png") == 4 && mean > 0.0, "{plain:#}");
    let advice = json(&folder, &format!("advise in/scene.toml --max-error {} --max-patch {}", 1.5 * mean, 1.5 * patch));
    assert!(width_of(&advice, "wood.png") > 8, "{advice:#}");
}

#[test]
fn levels_that_nothing_reads_go_even_if_no_block_format_will_do() {
    let folder = Folder::new();
    // Blocks need another size than any of its levels has, so every block format loses about as much.
    folder.image("in/odd.png", [1023, 771], |x, _| stripes(x, 32));
    facing(&folder, "objects.it.material = { shading = 'unlit', color_map = 'odd.png' }");
    let advice = json(&folder, "advise in/scene.toml --max-error 0.02");
    assert!(width_of(&advice, "odd.png") <= 255 && advice["flip_patch"].as_f64() <= Some(0.06), "{advice:#}");
}

#[test]
fn a_sign_that_shares_its_walls_atlas_is_judged_from_near() {
    let folder = Folder::new();
    folder.image("in/atlas.png", [256, 256], |x, _| if x < 128 { [128, 128, 128, 255] } else { stripes(x, 8) });
    let quad = |side: f32, z: f32, left: f32| {
        let corner =
            |[x, y]: [f32; 2]| format!("v {} {} {z}\nvt {} {}\n", x * side, y * side, left + 0.2 * x, 0.5 + 0.2 * y);
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(corner).concat() + "f -4/-4 -3/-3 -2/-2 -1/-1\n"
    };
    folder.write("in/shop.obj", quad(1.0, 0.0, 0.25) + &quad(0.06, 0.01, 0.75));
    facing(&folder, "objects.it = { mesh = 'shop.obj', material = { shading = 'unlit', color_map = 'atlas.png' } }");
    // Below 64 texels the stripes are gone. From the camera they are, too: 13 of them share 6 pixels.
    let advice = json(&folder, "advise in/scene.toml");
    assert!(width_of(&advice, "atlas.png") >= 64, "{advice:#}");
}

#[test]
fn a_panel_that_is_only_glimpsed_through_a_gap_is_left_alone() {
    let folder = Folder::new();
    folder.image("in/panel.png", [256, 256], |x, _| stripes(x, 8));
    facing(
        &folder,
        "objects.front.position = [0, 0, 0.1]
        objects.back.position = [0, 0, -0.1]
        objects.panel = { scale = [0.7, 0.7, 0.7], material = { shading = 'unlit', color_map = 'panel.png' } }",
    );
    let advice = json(&folder, "advise in/scene.toml");
    assert!(advice["textures"][0]["is_unseen"] == true && width_of(&advice, "panel.png") == 256, "{advice:#}");
}
