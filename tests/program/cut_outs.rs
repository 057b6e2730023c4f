//! Hashed alpha, alpha to coverage, and distance fields.

use glam::vec2;

use crate::support::{FACING, Folder, Picture, assert_near, render, scene, try_render, with};

fn mean(picture: &Picture) -> f32 {
    picture.pixels().map(|(_, color)| color.x).sum::<f32>() / picture.pixels().count() as f32
}

#[test]
fn the_share_that_is_kept_is_the_alpha() {
    let white = scene(&format!("{FACING}objects.it.material.shading = 'unlit'"));
    // The sizes lie on one of the hash's grids, and between two. Without MSAA, coverage is hashed.
    let cases =
        [("hashed", false, 256, 2), ("hashed", false, 180, 2), ("coverage", false, 215, 2), ("coverage", true, 128, 5)];
    for ((mode, has_msaa, side, levels), alpha) in
        cases.into_iter().flat_map(|case| [0.0, 0.1, 0.35, 0.8, 1.0].map(|alpha| (case, alpha)))
    {
        let scene =
            with(&white, &format!("*.material.alpha={mode} *.material.color=[1,1,1,{alpha}] output.msaa={has_msaa}"));
        let picture = render(&scene, side);
        assert!((mean(&picture) - alpha).abs() < 0.012, "{mode} at {side}: {} for {alpha}", mean(&picture));
        // One sample is all or nothing, and four are the level just above or below.
        let step = 1.0 / (levels - 1) as f32;
        assert_eq!(picture.count(|color| (color.x - alpha).abs() > step + 0.01), 0, "{mode}");
        assert!(try_render(&scene, 8, 8).unwrap().rgba().chunks(4).all(|pixel| pixel[3] == 255));
    }
}

#[test]
fn a_hashed_surface_casts_a_shadow_of_its_opacity() {
    let scene = scene(&format!(
        "{FACING}lights.sun.direction = [0, 0, -1]
        shadows = {{ method = 'map', filter = 'hard', resolution = 256 }}
        objects.wall = {{}}
        objects.it = {{ position = [0, 0, 2], material = {{ alpha = 'coverage', color = [1, 1, 1, 0.3] }} }}"
    ));
    assert!((mean(&render(&scene, 200)) - 0.7).abs() < 0.02);
}

#[test]
fn a_field_of_64_texels_has_a_truer_edge_than_an_alpha_test_of_256_and_an_outline() {
    let folder = Folder::new();
    for side in [256, 2048] {
        let is_inside = |x: u32, y: u32| ((vec2(x as f32, y as f32) + 0.5) / side as f32 - 0.5).length() < 0.37;
        folder.image(&format!("disc-{side}.png"), [side; 2], |x, y| [255, 255, 255, 255 * u8::from(is_inside(x, y))]);
    }
    let tested = folder.scene(&format!(
        "{FACING}objects.it.material = {{ shading = 'unlit', alpha = 'mask', opacity_map = 'disc-256.png' }}"
    ));
    let large =
        format!("*.material.opacity_map={} *.storage.opacity.max_size=64", folder.path("disc-2048.png").display());
    let field = with(&tested, &format!("{large} *.material.distance_field=true"));
    let wrong = |scene| {
        render(scene, 1500).pixels().filter(|(place, color)| (color.x > 0.5) != (place.length() < 0.74)).count()
    };
    let small = with(&tested, &large);
    let [by_field, by_test, by_small_test] = [&field, &tested, &small].map(wrong);
    assert!(2 * by_field < by_test && 2 * by_field < by_small_test, "{by_field}, {by_test}, {by_small_test}");

    let outlined = render(&with(&field, "*.material.outline_width=0.02 *.material.outline_color=[1,0,0]"), 400);
    for (radius, color) in [(0.73, [1.0; 3]), (0.75, [1.0, 0.0, 0.0]), (0.77, [1.0, 0.0, 0.0]), (0.79, [0.0; 3])] {
        assert_near(outlined.at(0.6 * radius, 0.8 * radius), color, radius);
    }
}
