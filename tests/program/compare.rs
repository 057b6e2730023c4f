//! The reference, and errors measured against it.

use serde_json::Value;

use crate::support::{FACING, Folder, Picture, assert_near, render, with};

fn compared(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeed(&format!("compare {arguments} --software --json"))).unwrap()
}

fn assert_error_falls(scene: &str, key: &str, values: &[&str]) {
    let folder = Folder::new();
    let error =
        |value: &&str| compared(&folder, &format!("{scene} --set {key}={value}"))["flip_mean"].as_f64().unwrap();
    let errors: Vec<f64> = values.iter().map(error).collect();
    assert!(errors.is_sorted_by(|a, b| a > b), "{values:?}: {errors:?}");
}

#[test]
fn on_a_grazing_floor_the_error_falls_from_nearest_to_trilinear_to_anisotropic() {
    let floor = "minification --size 192x120 --set objects.floor.sampler.implementation=shader --set objects.floor.mapping.scale=[90,90]";
    assert_error_falls(
        floor,
        "objects.floor.sampler",
        &["{min='nearest'}", "{min='linear-mipmap-linear'}", "{min='linear-mipmap-linear',anisotropy=16}"],
    );
}

#[test]
fn on_cobbles_the_error_falls_along_the_ladder_of_techniques() {
    let cobbles = "parallax --size 192x120 --set output.samples=16 --set environment.map=none --set objects.floor.detail.steps=32";
    assert_error_falls(
        &format!("{cobbles} --set camera.position=[0.2,0.9,0.7] --set camera.fov=14"),
        "objects.floor.detail.technique",
        &["normal", "parallax", "relief"],
    );
    let grazing = format!(
        "{cobbles} --set camera.position=[0.3,0.12,1.5] --set camera.fov=1.5 --set objects.floor.sampler.min=linear"
    );
    assert_error_falls(&grazing, "objects.floor.detail.technique", &["relief", "cone"]);
}

#[test]
fn under_a_point_the_error_falls_as_a_shadow_map_grows() {
    let yard = "shadow-map --size 192x120 --set output.samples=16";
    assert_error_falls(yard, "shadows.resolution", &["32", "128", "512"]);
}

#[test]
fn under_a_large_light_contact_hardening_beats_hard_shadows_and_those_beat_none() {
    let (folder, yard) =
        (Folder::new(), "soft-shadows --size 192x120 --set output.samples=32 --set lights.sun.radius=1");
    assert_error_falls(yard, "shadows.filter", &["hard", "contact-hardening"]);
    // The sweep has one reference, with shadows, though the scene has none.
    let swept = compared(&folder, &format!("{yard} --set shadows.method=none --sweep shadows.method=none,map"));
    assert!(swept[0]["flip_mean"].as_f64().unwrap() > 1.5 * swept[1]["flip_mean"].as_f64().unwrap(), "{swept}");
}

#[test]
fn a_live_cube_map_is_nearer_the_true_reflection_than_the_sky_alone() {
    let ball = "live-capture --size 128x80 --set output.samples=8 --set environment.map=builtin:letters";
    assert_error_falls(ball, "objects.ball.reflection.live", &["false", "true"]);
}

#[test]
fn a_light_map_is_nearer_the_bounced_light_than_live_lights_are() {
    let folder = Folder::new();
    folder.succeed("bake lightmap light-maps --resolution 48 --samples 32 --bounces 2 -o baked");
    let error = |scene: &str| {
        compared(&folder, &format!("{scene} --size 64x64 --set output.samples=32"))["flip_mean"].as_f64().unwrap()
    };
    let [baked, live] = ["baked/scene.toml", "light-maps --set output.bounces=2"].map(error);
    let without_bounces = error("baked/scene.toml --set output.bounces=0");
    assert!(3.0 * baked < live && 3.0 * baked < without_bounces, "{baked}, {live}, {without_bounces}");
}

#[test]
fn the_reference_against_itself_scores_0_and_a_known_difference_has_its_psnr() {
    let folder = Folder::new();
    let same = compared(&folder, "minification --size 48x32 --set output.reference=true -o map.png");
    assert_eq!((&same["flip_mean"], &same["psnr"]), (&0.0.into(), &Value::Null));
    assert_eq!(Picture::open(&folder.path("map.png")).count(|color| color.max_element() > 0.03), 0);

    folder.scene(&format!("{FACING} objects.it.material = {{ shading = 'unlit', color = [0.2, 0.2, 0.2, 1] }}"));
    let lighter = compared(&folder, "scene.toml --size 16x16 --against objects.it.material.color=[0.4,0.4,0.4,1]");
    assert!((lighter["psnr"].as_f64().unwrap() - 20.0 * 5_f64.log10()).abs() < 0.01);
    assert!(lighter["frame_ms"].as_f64() > Some(0.0) && lighter["against_frame_ms"].as_f64() > Some(0.0));
}

#[test]
fn costs_come_from_timestamps_or_else_the_wall_clock_and_have_a_spread_unless_timed_once() {
    let folder = Folder::new();
    for (is_minimal, clock) in [("0", "gpu"), ("1", "wall")] {
        let mut command = folder.command("compare wrap --size 16x16 --software --json --set output.samples=2");
        let output = command.env("TEXELSCOPE_MINIMAL_DEVICE", is_minimal).output().unwrap();
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let times = [&result["frame_ms_quartiles"][0], &result["frame_ms"], &result["frame_ms_quartiles"][1]];
        assert!(times.map(|time| time.as_f64().unwrap()).is_sorted() && result["clock"] == clock, "{result}");
        assert!(result["against_frame_ms_quartiles"].is_null(), "the reference: {result}");
    }
}

#[test]
fn the_reference_is_each_pixels_mean_over_its_square() {
    let folder = Folder::new();
    // The quad's edge lies a quarter of the way into the middle column.
    let quad = folder.scene(&format!(
        "{FACING} objects.it = {{ position = [-1.1, 0, 0], scale = [1, 2, 1], material.shading = 'unlit' }}"
    ));
    assert_near(render(&quad, 5).middle(), [0.0; 3], "one sample misses it");
    assert_near(
        render(&with(&quad, "output.reference=true output.samples=256"), 5).middle(),
        [0.25; 3],
        "a quarter is covered",
    );
}

#[test]
fn a_sweep_of_techniques_has_one_reference_which_shows_the_relief() {
    let (folder, key) = (Folder::new(), "objects.floor.detail.technique");
    let cobbles = "parallax --size 96x60 --set output.samples=4 --set environment.map=none";
    let swept = compared(&folder, &format!("{cobbles} --sweep {key}=none,relief"));
    let alone = compared(&folder, &format!("{cobbles} --set {key}=relief"));
    assert_eq!((&swept[0]["settings"][key], &swept[1]["flip_mean"]), (&"none".into(), &alone["flip_mean"]));
    assert!(swept[0]["flip_mean"].as_f64().unwrap() > 2.0 * alone["flip_mean"].as_f64().unwrap());
    let output = folder.run(&format!("compare {cobbles} --set {key}=none"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the reference is flat too"));
}

#[test]
fn render_draws_a_saved_comparison_when_asked_to_and_otherwise_says_how() {
    let folder = Folder::new();
    folder.scene("compare = { mode = 'split', split = 0.25, against = ['environment.background=[0,1,0]'] }\nenvironment.background = [1, 0, 0]");
    assert!(String::from_utf8_lossy(&folder.run("render scene.toml -o out.png --size 8x1").stderr).contains("--split"));
    folder.succeed("render scene.toml -o out.png --size 16x1 --split");
    let row: Vec<[u8; 3]> = Picture::open(&folder.path("out.png")).0.pixels().map(|pixel| pixel.0).collect();
    assert_eq!(row, [&[[255, 0, 0]; 3][..], &[[255; 3]; 2], &[[0, 255, 0]; 11]].concat());
}

fn swept(arguments: &str, field: &str) -> Vec<f64> {
    compared(&Folder::new(), arguments).as_array().unwrap().iter().map(|row| row[field].as_f64().unwrap()).collect()
}

#[test]
fn error_falls_as_steps_subdivisions_and_anisotropy_rise_and_ewa_beats_two_taps() {
    let cobbles = "parallax --size 160x100 --set output.samples=16 --set environment.map=none";
    let floor =
        "minification --size 192x120 --set objects.floor.sampler={implementation='shader',min='linear-mipmap-linear'}";
    for sweep in [
        format!("{cobbles} --set objects.floor.detail.technique=occlusion --sweep objects.floor.detail.steps=2,4,8,32"),
        format!(
            "{cobbles} --set objects.floor.detail.technique=displacement --sweep objects.floor.detail.subdivisions=64,192,512"
        ),
        format!("{floor} --sweep objects.floor.sampler.anisotropy=1,2,4,16"),
        format!("{floor} --sweep objects.floor.sampler={{anisotropy=2}},{{anisotropy=16,footprint='ewa'}}"),
    ] {
        let errors = swept(&sweep, "flip_mean");
        assert!(errors.is_sorted_by(|a, b| a > b), "{sweep}: {errors:?}");
    }
}

#[test]
fn nearest_shimmers_more_than_trilinear_and_under_a_still_camera_nothing_does() {
    let floor = "minification --size 96x60 --set output.samples=16";
    let filters = format!("{floor} --sweep objects.floor.sampler.min=nearest,linear-mipmap-linear");
    let moving = swept(&format!("{filters} --motion"), "shimmer");
    assert!(moving[0] > 2.0 * moving[1] && moving[1] > 0.0, "{moving:?}");
    assert_eq!(swept(&format!("{filters} --motion=0"), "shimmer"), [0.0; 2]);

    let folder = Folder::new();
    compared(&folder, &format!("{floor} --motion --set objects.floor.sampler.min=nearest -o map.png"));
    let map = Picture::open(&folder.path("map.png"));
    let lit_between =
        |rows: std::ops::Range<f32>| map.pixels().filter(|(at, color)| rows.contains(&at.y) && color.x > 0.1).count();
    assert!(lit_between(0.8..1.0) == 0 && lit_between(0.0..0.5) > 300, "the sky is steady, and the far floor is not");
}

#[test]
fn a_picture_that_is_one_pixel_wide_or_high_is_measured() {
    for size in ["1x8", "8x1", "1x1"] {
        let printed =
            Folder::new().succeed(&format!("compare builtin:quad --size {size} --motion --set output.samples=2"));
        assert!(printed.contains("shimmer") && !printed.contains("NaN"), "{printed}");
    }
}

#[test]
fn the_worst_patch_finds_a_small_change_that_the_mean_hides_and_shows_both_sides() {
    let folder = Folder::new();
    let is_mark = |x: u32, y: u32| (80..112).contains(&x) && (80..112).contains(&y);
    folder.flat_image("grey.png", [128; 3]);
    folder.flat_image("red.png", [200, 30, 30]);
    folder.image(
        "marked.png",
        [128, 128],
        |x, y| if is_mark(x, y) { [200, 30, 30, 255] } else { [128, 128, 128, 255] },
    );
    // The quad fills the picture, with a texel for each pixel.
    folder.scene(
        "camera = { position = [0, 0, 2.41421356], fov = 45 }
        objects.it.material = { shading = 'unlit', color_map = 'grey.png' }",
    );
    let against = |name: &str| {
        let sides = format!("scene.toml --against objects.it.material.color_map={name}");
        serde_json::from_str::<Value>(&folder.succeed(&format!("compare {sides} --size 128x128 --patch p.png --json")))
    };
    let (all_red, marked) = (against("red.png").unwrap(), against("marked.png").unwrap());
    let [everywhere, mean, patch] =
        [&all_red["flip_mean"], &marked["flip_mean"], &marked["flip_patch"]].map(|flip| flip.as_f64().unwrap());
    assert!((patch / everywhere - 1.0).abs() < 0.03 && mean < 0.1 * patch, "{marked:#} {everywhere}");
    let [x, y] = [0, 1].map(|axis| marked["flip_patch_at"][axis].as_u64().unwrap());
    assert!((80..=96).contains(&x) && (16..=32).contains(&y), "{x} {y}");

    let picture = crate::support::Picture::open(&folder.path("p.png"));
    crate::support::assert_near(picture.at(-0.5, 0.1), [200.0, 30.0, 30.0].map(|byte| byte / 255.0), "the other");
    crate::support::assert_near(picture.at(0.5, 0.1), [128.0 / 255.0; 3], "the scene");
}
