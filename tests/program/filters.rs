//! The cubic, pixel-art and stochastic filters, against their sums.

use glam::{IVec2, Vec2, ivec2};

use crate::support::{FACING, Folder, Picture, render, with};

const SIDE: i32 = 8;

/// Within 60 to 200, so that no halo is cut off.
fn texel(at: IVec2) -> f32 {
    let at = at.rem_euclid(IVec2::splat(SIDE));
    (60 + (at.x * 37 + at.y * at.y * 53 + at.x * at.y * 11) % 141) as f32 / 255.0
}

fn flat(folder: &Folder, grey: impl Fn(IVec2) -> f32) -> texelscope::Scene {
    let byte = |x: u32, y: u32| (grey(ivec2(x as i32, y as i32)) * 255.0).round() as u8;
    folder.image("map.png", [SIDE as u32; 2], |x, y| [byte(x, y), byte(x, y), byte(x, y), 255]);
    folder.scene(&format!("{FACING}objects.it.material = {{ shading = 'unlit', color_map = 'map.png' }}"))
}

/// Mitchell and Netravali's family: (1, 0) is the B-spline, and (0, ½) Catmull-Rom.
fn cubic(b: f32, c: f32) -> impl Fn(f32) -> f32 {
    move |x| match x.abs() {
        x if x < 1.0 => {
            ((12.0 - 9.0 * b - 6.0 * c) * x.powi(3) + (12.0 * b + 6.0 * c - 18.0) * x * x + 6.0 - 2.0 * b) / 6.0
        }
        x if x < 2.0 => {
            ((-b - 6.0 * c) * x.powi(3) + (6.0 * b + 30.0 * c) * x * x - (12.0 * b + 48.0 * c) * x + 8.0 * b + 24.0 * c)
                / 6.0
        }
        _ => 0.0,
    }
}

fn filtered(place: Vec2, kernel: &impl Fn(f32) -> f32) -> f32 {
    let point = (place + 1.0) / 2.0 * SIDE as f32 - 0.5;
    let around = (0..16).map(|index| point.floor().as_ivec2() + ivec2(index % 4, index / 4) - 1);
    around.map(|at| texel(at) * kernel(point.x - at.x as f32) * kernel(point.y - at.y as f32)).sum()
}

fn worst_levels(picture: &Picture, expected: impl Fn(Vec2) -> f32) -> f32 {
    255.0 * picture.pixels().map(|(place, color)| (color.x - expected(place)).abs()).fold(0.0, f32::max)
}

#[test]
fn the_cubic_filters_are_their_sums_of_sixteen_texels_and_catmull_rom_keeps_a_ramp() {
    let folder = Folder::new();
    let scene = flat(&folder, texel);
    // The hardware has only 8 bits for each weight, and rounds each read.
    let cases =
        [("bicubic", "shader", 1.0, 0.6), ("bicubic", "hardware", 1.0, 2.5), ("catmull-rom", "hardware", 0.0, 0.6)];
    for (mag, implementation, b, allowed) in cases {
        let picture =
            render(&with(&scene, &format!("*.sampler.mag={mag} *.sampler.implementation={implementation}")), 60);
        let worst = worst_levels(&picture, |place| filtered(place, &cubic(b, (1.0 - b) / 2.0)));
        assert!(worst < allowed, "{mag} by {implementation}: {worst}");
    }
    let other = Folder::new();
    let ramp = render(&with(&flat(&other, |at| 30.0 * at.x as f32 / 255.0), "*.sampler.mag=catmull-rom"), 60);
    for (place, color) in ramp.pixels().filter(|(place, _)| place.x.abs() < 0.6) {
        assert!((255.0 * color.x - 30.0 * (4.0 * place.x + 3.5)).abs() < 0.6, "{place}: {color}");
    }
}

#[test]
fn pixel_art_is_the_mean_of_nearest_over_the_pixel() {
    let folder = Folder::new();
    let picture = render(&with(&flat(&folder, texel), "*.sampler.mag=pixel-art"), 27);
    let supersampled = |place: Vec2| {
        let offsets = (0..1600).map(|index| (ivec2(index % 40, index / 40).as_vec2() + 0.5) / 40.0 - 0.5);
        offsets
            .map(|offset| texel((((place + 1.0) / 2.0 + offset / 27.0) * SIDE as f32).floor().as_ivec2()))
            .sum::<f32>()
            / 1600.0
    };
    assert!(worst_levels(&picture, supersampled) < 1.0);
}

#[test]
fn a_stochastic_frame_shows_single_texels_and_their_mean_is_bilinear() {
    let folder = Folder::new();
    let scene = with(&flat(&folder, texel), "*.sampler.implementation=stochastic");
    let tent = |x: f32| (1.0 - x.abs()).max(0.0);
    let frame = render(&scene, 256);
    let is_texel = |grey: f32| (0..64).any(|index| (texel(ivec2(index % 8, index / 8)) - grey).abs() < 1e-3);
    assert!(
        frame.pixels().all(|(_, color)| is_texel(color.x))
            && worst_levels(&frame, |place| filtered(place, &tent)) > 60.0
    );

    folder.succeed("render scene.toml --software --size 256x256 --refine --set objects.it.sampler.implementation=stochastic -o out.png");
    // The mean error of each square of 16² pixels, which is half a texel.
    let mut sums = [0.0_f32; 256];
    for (place, color) in Picture::open(&folder.path("out.png")).pixels() {
        let cell = ((place + 1.0) * 8.0).as_uvec2();
        sums[(16 * cell.y + cell.x) as usize] += (color.x - filtered(place, &tent)) * 255.0 / 256.0;
    }
    assert!(sums.iter().all(|error| error.abs() < 2.0), "{sums:?}");
}

#[test]
fn on_a_shiny_normal_map_filtering_after_shading_is_nearer_the_reference() {
    let folder = Folder::new();
    let picture = |more: &str| {
        folder.succeed(&format!("render stochastic --software --size 160x100 --output out.png {more}"));
        Picture::open(&folder.path("out.png"))
    };
    let truth = picture("--set output.reference=true --set output.samples=128");
    let error = |step: u32| picture(&format!("--refine --step {step}")).differences(&truth).map(f32::from).sum::<f32>();
    let (trilinear, stochastic) = (error(1), error(3));
    assert!(stochastic < 0.7 * trilinear, "{stochastic} against {trilinear}");
}
