//! Toksvig's highlights and filtered patterns: their formulas, and the error and shimmer that they save.

use glam::Vec2;

use crate::support::{FACING, Folder, assert_near, render, scene, with};

/// Mean FLIP and shimmer against the reference, for a key's two values at a step of a lesson.
fn errors(lesson: &str, sweep: &str) -> [[f64; 2]; 2] {
    let arguments =
        format!("compare {lesson} --software --size 160x100 --motion --json --set output.samples=64 --sweep {sweep}");
    let both: serde_json::Value = serde_json::from_str(&Folder::new().succeed(&arguments)).unwrap();
    [0, 1].map(|row| ["flip_mean", "shimmer"].map(|field| both[row][field].as_f64().unwrap()))
}

#[test]
fn an_exponent_of_100_becomes_15_97_where_the_mean_normal_has_a_length_of_0_95() {
    let folder = Folder::new();
    // Two unit normals that lean opposite ways, with z = 0.95. Floats keep that exact.
    let lean = (1.0 - 0.95_f32 * 0.95).sqrt();
    let texel = |x: u32, _| image::Rgb([0.5 + [lean, -lean][x as usize % 2] / 2.0, 0.5, 0.975]);
    image::Rgb32FImage::from_fn(64, 64, texel).save(folder.path("ridges.exr")).unwrap();
    folder.scene(&format!(
        "{FACING}output.view = 'roughness'
        objects.it.material = {{ normal_map = 'ridges.exr', shininess = 100, specular_antialiasing = 'toksvig', roughness = 0.3 }}"
    ));
    let shown = |more: &str| {
        folder.succeed(&format!("render scene.toml --software --size 8x8 --output out.exr {more}"));
        image::open(folder.path("out.exr")).unwrap().into_rgb32f().get_pixel(4, 4)[0]
    };
    assert!((256.0 * shown("") - 15.97).abs() < 0.15, "{}", 256.0 * shown(""));
    let roughness = (0.3_f32.powi(4) + 2.0 * 0.05 / 0.95).powf(0.25);
    assert!((shown("--set objects.it.material.shading=pbr") - roughness).abs() < 0.003);
    for strength in [0.0_f32, 0.5, 2.0] {
        let exponent = 256.0 * shown(&format!("--set objects.it.material.normal_strength={strength}"));
        let expected = 100.0 / (1.0 + 100.0 * strength * strength * 0.05 / 0.95);
        assert!((exponent / expected - 1.0).abs() < 0.01, "{exponent} at a strength of {strength}");
    }
}

#[test]
fn toksvigs_method_lowers_error_and_shimmer() {
    let [plain, cured] = errors("sparkle", "objects.floor.material.specular_antialiasing=none,toksvig");
    assert!(cured[0] < plain[0] && cured[1] < plain[1], "{plain:?} {cured:?}");
}

#[test]
fn a_filtered_checker_or_stripe_is_its_mean_over_the_pixel() {
    let scene = scene(&format!(
        "{FACING}objects.it = {{ material.shading = 'unlit', procedural = {{ dimensions = 2, filtered = true }} }}"
    ));
    for (pattern, frequency) in [("checker", 9.3), ("checker", 41.0), ("stripes", 25.7)] {
        let picture =
            render(&with(&scene, &format!("*.procedural.pattern={pattern} *.procedural.frequency={frequency}")), 16);
        // How much of the line from 0 to x lies in odd cells.
        let odd_up_to = |x: f32| (x / 2.0).floor() + (x.rem_euclid(2.0) - 1.0).max(0.0);
        for (place, color) in picture.pixels() {
            let (middle, width) = ((place + 1.0) / 2.0 * frequency + 0.001, frequency / 16.0);
            let Vec2 { x, y } = middle.map(|at| (odd_up_to(at + width / 2.0) - odd_up_to(at - width / 2.0)) / width);
            assert_near(color, [if pattern == "checker" { x * (1.0 - y) + y * (1.0 - x) } else { x }; 3], pattern);
        }
    }
}

#[test]
fn filtering_a_pattern_lowers_error_and_shimmer() {
    for step in [1, 3] {
        let [plain, cured] =
            errors(&format!("filtered-patterns --step {step}"), "objects.floor.procedural.filtered=false,true");
        assert!(cured[0] < plain[0] && cured[1] < 0.7 * plain[1], "step {step}: {plain:?} {cured:?}");
    }
}
