//! Maps that are read elsewhere than at a point's own coordinates: hexagons, triplanar mapping, detail maps and sheets.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::support::{FACING, Folder, Picture, assert_near, render, with};

fn as_texel(normal: Vec3) -> [u8; 3] {
    (normal.normalize() * 127.5 + 127.5).round().to_array().map(|channel| channel as u8)
}

fn shown_normal(color: Vec3) -> Vec3 {
    (color * 2.0 - 1.0).normalize()
}

/// The variance of the red channel, and its autocorrelation at this many pixels across.
fn statistics(picture: &Picture, lag: usize) -> (f32, f32) {
    let values: Vec<f32> = picture.pixels().map(|(_, color)| color.x).collect();
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let covariance = |lag: usize| {
        let pairs = values.chunks(picture.0.width() as usize).flat_map(|row| row.iter().zip(&row[lag..]));
        pairs.clone().map(|(a, b)| (a - mean) * (b - mean)).sum::<f32>() / pairs.count() as f32
    };
    (covariance(0), covariance(lag) / covariance(0))
}

#[test]
fn hexagons_hide_the_repeats_and_keep_the_variance_that_their_weights_allow() {
    let folder = Folder::new();
    folder.image("noise.png", [32, 32], |x, y| [fastrand::Rng::with_seed((32 * y + x).into()).u8(..); 4]);
    let scene = folder.scene(&format!(
        "{FACING}[objects.it]
        material = {{ shading = 'unlit', color_map = 'noise.png' }}
        sampler = {{ mag = 'nearest', min = 'nearest' }}
        mapping.scale = [8, 8]"
    ));
    let (variance, repeats) = statistics(&render(&scene, 512), 64);
    assert!(repeats > 0.99);
    for (tiling, kept) in [("hex-blended", 0.5), ("hex", 0.88)] {
        let (own, repeats) = statistics(&render(&with(&scene, &format!("*.mapping.tiling={tiling}")), 512), 64);
        assert!(repeats.abs() < 0.2 && (own / variance - kept).abs() < 0.02, "{tiling}: {repeats}, {}", own / variance);
    }
    // Where the copies change, their own derivatives keep the level that the plain map has: 2 for 4 texels a pixel.
    let levels = with(
        &scene,
        "*.sampler.min=nearest-mipmap-nearest *.mipmaps.tint=true *.mapping.tiling=hex *.mapping.hex_rotation=180",
    );
    assert_eq!(render(&levels, 64).count(|color| color.y > 0.9 * color.x && color.z < 0.4 * color.x), 64 * 64);
}

/// Heights of ½ + ½ sin 2πs have a normal map by formula, and bump mapping has to agree with it in every copy.
#[test]
fn the_normals_of_turned_and_projected_copies_are_those_of_their_heights() {
    let folder = Folder::new();
    let slope = |s: f32| 0.1 * std::f32::consts::PI * (std::f32::consts::TAU * s).cos() / 2.0;
    folder.heights("height.png", [256, 256], |st| 0.5 + 0.5 * (std::f32::consts::TAU * st.x).sin());
    folder.image("normal.png", [256, 256], |x, _| {
        let [red, green, blue] = as_texel(vec3(-4.0 * slope((x as f32 + 0.5) / 256.0), 0.0, 1.0));
        [red, green, blue, 255]
    });
    let scene = folder.scene(&format!(
        "{FACING}output.view = 'normals'
        [objects.it]
        material = {{ normal_map = 'normal.png', height_map = 'height.png', normal_convention = 'opengl' }}
        detail.depth = 0.4"
    ));
    for settings in [
        "*.mapping.tiling=hex *.mapping.hex_rotation=180",
        "*.mapping.source=triplanar *.mesh=builtin:sphere camera.position=[1,1,1]",
    ] {
        let mapped = with(&scene, settings);
        let [from_map, from_heights, flat] = ["normal", "bump", "none"]
            .map(|technique| render(&with(&mapped, &format!("*.detail.technique={technique}")), 200));
        assert!(from_map.percent_off(&from_heights, 3) < 1.0 && from_map.percent_off(&flat, 20) > 20.0, "{settings}");
    }
    let turned = render(&with(&scene, "*.mapping.tiling=hex *.mapping.hex_rotation=180"), 200);
    assert!(turned.count(|color| (color.y - 0.5).abs() > 0.1) > 8000, "the slopes turn with the copies");
}

#[test]
fn triplanar_mapping_blends_three_projections_and_a_flat_map_changes_nothing() {
    let folder = Folder::new();
    folder.image("ramp.png", [64, 64], |x, y| [4 * x as u8 + 2, 4 * y as u8 + 2, 0, 255]);
    folder.flat_image("flat.png", [128, 128, 255]);
    // A square on the plane through the origin with the normal (1, 2, 2) / 3.
    let (across, up) = (vec3(2.0, -2.0, 1.0) / 6.0, vec3(2.0, 1.0, -2.0) / 6.0);
    let corner =
        |x: f32, y: f32| format!("v {}\n", (across * x + up * y).to_array().map(|part| part.to_string()).join(" "));
    folder.write(
        "tilted.obj",
        corner(-1.0, -1.0) + &corner(1.0, -1.0) + &corner(1.0, 1.0) + &corner(-1.0, 1.0) + "f 1 2 3 4\n",
    );
    let scene = folder.scene(&format!(
        "{FACING}[objects.it]
        mesh = 'tilted.obj'
        material = {{ shading = 'unlit', color_map = 'ramp.png' }}
        mapping = {{ source = 'triplanar', blend_sharpness = 2 }}"
    ));
    let (picture, normal) = (render(&scene, 101), vec3(1.0, 2.0, 2.0) / 3.0);
    for (place, color) in picture.pixels().filter(|(place, _)| place.length() < 0.2) {
        let sight = place.extend(-1.0);
        let point = Vec3::Z - sight * normal.z / sight.dot(normal);
        let projections = [vec2(-point.z, point.y), vec2(point.x, -point.z), vec2(point.x, point.y)];
        let blend: Vec2 =
            projections.iter().zip((normal * normal).to_array()).map(|(st, weight)| (*st / 2.0 + 0.5) * weight).sum();
        assert_near(color, (blend * 256.0 / 255.0).extend(0.0), place);
    }

    let ball = with(
        &scene,
        "*.mesh=builtin:sphere camera.position=[1,1,2] output.view=normals *.material.normal_convention=opengl",
    );
    for map in ["normal_map", "detail_normal_map"] {
        let mapped = with(&ball, &format!("*.material.{map}={}", folder.path("flat.png").display()));
        assert_eq!(render(&mapped, 64).percent_off(&render(&ball, 64), 1), 0.0, "{map}");
    }
}

#[test]
fn summed_gradients_give_the_normal_of_the_summed_heights_and_averaging_does_not() {
    let folder = Folder::new();
    let (coarse, fine) = (vec2(0.7, -0.2), vec2(0.4, 0.9));
    let of_slopes = |slopes: Vec2| (-slopes).extend(1.0).normalize();
    folder.flat_image("coarse.png", as_texel(of_slopes(coarse)));
    folder.flat_image("fine.png", as_texel(of_slopes(fine)));
    folder.image("stripes.png", [2, 1], |x, _| [[64, 128, 192, 255], [128; 4]][x as usize]);
    let scene = folder.scene(&format!(
        "{FACING}output.view = 'normals'
        [objects.it]
        sampler.mag = 'nearest'
        [objects.it.material]
        color = [0.5, 0.5, 0.5, 1]
        normal_map = 'coarse.png'
        normal_convention = 'opengl'
        detail_normal_map = 'fine.png'
        detail_color_map = 'stripes.png'
        detail_scale = 4"
    ));
    let normal = |settings: &str| shown_normal(render(&with(&scene, settings), 8).middle());
    assert!(normal("").abs_diff_eq(of_slopes(coarse + fine), 0.015), "{}", normal(""));
    assert!(
        normal("*.material.detail_blend=average").abs_diff_eq((of_slopes(coarse) + of_slopes(fine)).normalize(), 0.015)
    );

    // Four repeats of two stripes each.
    let colors = render(&with(&scene, "output.view=color"), 64);
    assert_near(colors.at(-0.4, 0.0), [0.25, 0.5, 0.75], "the first texel");
    assert_near(colors.at(-0.1, 0.0), [0.5; 3], "mid-grey");
}

#[test]
fn each_further_clean_level_of_a_sheet_needs_twice_the_gutter() {
    let folder = Folder::new();
    folder.image(
        "sheet.png",
        [256, 256],
        |x, y| if (x / 64, y / 64) == (2, 1) { [0, 255, 0, 255] } else { [255, 0, 0, 255] },
    );
    let scene = folder.scene(&format!(
        "{FACING}[objects.it]
        material = {{ shading = 'unlit', color_map = 'sheet.png' }}
        mapping = {{ tiling = 'sheet', sheet_tile = 6 }}"
    ));
    for (gutter, clean_levels) in [(0, 0), (1, 2), (2, 3), (4, 4), (8, 5)] {
        let is_clean = |level: &u32| {
            let at_level = format!("*.mapping.gutter={gutter} *.sampler.lod_range=[{level},{level}]");
            render(&with(&scene, &at_level), 512).count(|color| color.x > 0.01) == 0
        };
        assert_eq!((0..7).take_while(is_clean).count(), clean_levels, "with a gutter of {gutter}");
    }

    // The gutter moves the tile's texels, but not what is shown.
    folder.image("ramps.png", [256, 256], |x, y| [(x % 64 * 4) as u8, (y % 64 * 4) as u8, 0, 255]);
    let ramps =
        with(&scene, &format!("*.material.color_map={} *.mapping.gutter=8", folder.path("ramps.png").display()));
    for (place, color) in render(&ramps, 64).pixels().filter(|(place, _)| place.abs().max_element() < 0.85) {
        assert_near(color, (((place + 1.0) * 128.0 - 2.0) / 255.0).extend(0.0), place);
    }
}
