//! Faults in the images.

use image::ImageFormat;

use super::*;
use crate::images::encoded;

/// RGBA8 with mip levels.
fn memory_of(side: u64) -> u64 {
    4 * (4 * side * side - 1) / 3
}

fn encode_srgb(stored: Vec3) -> Vec3 {
    stored.map(|linear| 1.055 * linear.powf(1.0 / 2.4) - 0.055)
}

#[test]
fn flipped_green_is_found_even_through_jpeg_and_has_a_visible_cost() {
    assert_clean(&checked(&with_map("normalTexture", &bumps(|stored| stored))));
    let finding = only(&checked(&with_map("normalTexture", &bumps(flip))), "warning flipped-green");
    assert_close(&finding["figure"], -1.0, 0.02);
    assert!(finding["flip_patch"].as_f64() > Some(0.2) && finding["texture"] == "image-1 normalTexture", "{finding}");
    let jpeg = encoded(image::load_from_memory(&bumps(flip)).unwrap(), ImageFormat::Jpeg);
    only(&checked(&with_map("normalTexture", &jpeg)), "warning flipped-green");
}

#[test]
fn reversed_tangents_make_directxs_green_right_and_opengls_wrong() {
    let with_tangents = |image: &[u8], handedness: f32| {
        let mut model = with_map("normalTexture", image);
        model.attribute("TANGENT", "VEC4", &[1.0, 0.0, 0.0, handedness].repeat(4));
        checked(&model)
    };
    assert_clean(&with_tangents(&bumps(|stored| stored), 1.0));
    assert_clean(&with_tangents(&bumps(flip), -1.0));
    assert_says(&only(&with_tangents(&bumps(|stored| stored), -1.0), "warning flipped-green"), "reversed tangents");
}

#[test]
fn a_weak_sign_of_flipped_green_is_a_note_whatever_the_profile_says_and_noise_is_no_sign() {
    let rough = |bumpiness: f32| {
        opaque_png(120, |x, y| {
            let [s, t] = [x, 119 - y].map(|at| TAU * at as f32 / 8.0);
            let [a, b, ..] = grain(2)(x, y).map(|level| (f32::from(level) - 130.0) / 140.0);
            let normal = vec3(a - bumpiness * s.cos() * t.sin(), b + bumpiness * s.sin() * t.cos(), 1.0).normalize();
            (normal / 2.0 + 0.5).extend(1.0).to_array().map(|value| (255.0 * value).round() as u8)
        })
    };
    assert_clean(&checked(&with_map("normalTexture", &rough(0.0))));
    let folder = Folder::new();
    folder.write("model.glb", with_map("normalTexture", &rough(0.18)).glb());
    folder.write("strict.toml", "severity.flipped-green = 'error'");
    only(&result(&folder, "model.glb --profile strict.toml"), "note flipped-green");
}

#[test]
fn a_materials_green_goes_by_its_name_or_else_by_the_profile() {
    let named = |name: &str, image: &[u8], options: &str| {
        let folder = Folder::new();
        folder.write("stone/stone_Color.png", opaque_png(64, grain(1)));
        folder.write(&format!("stone/stone_{name}.png"), image);
        folder.write("unity.toml", "green = 'opengl'");
        result(&folder, &format!("stone {options}"))
    };
    let sound = named("NormalDX", &bumps(flip), "");
    assert_clean(&sound);
    assert_eq!(sound["density"], Value::Null);
    only(&named("NormalDX", &bumps(|stored| stored), ""), "warning flipped-green");
    only(&named("Normal", &bumps(flip), ""), "note flipped-green");
    let wrong = only(&named("Normal", &bumps(flip), "--profile unity.toml"), "warning flipped-green");
    assert!(wrong["flip_patch"].as_f64() > Some(0.2), "{wrong}");
}

#[test]
fn a_gamma_curve_and_short_normals_are_told_apart_and_green_is_judged_under_the_curve() {
    let of = |stored: &dyn Fn(Vec3) -> Vec3| checked(&with_map("normalTexture", &bumps(stored)));
    assert_says(&only(&of(&encode_srgb), "warning color-space"), "gamma curve");
    assert_says(&only(&of(&|stored| stored.powf(2.2)), "warning color-space"), "to linear");
    let short = only(&of(&|stored| (stored - 0.5) * 0.7 + 0.5), "warning color-space");
    assert_close(&short["figure"], 0.7, 0.01);
    assert_says(&only(&of(&|stored| Vec3::splat(stored.x)), "warning color-space"), "grey");
    assert_eq!(verdicts(&of(&|stored| encode_srgb(flip(stored)))), ["warning flipped-green", "warning color-space"]);
}

#[test]
fn a_formats_colour_space_has_to_agree_with_the_use() {
    let folder = Folder::new();
    folder.write("map.png", opaque_png(16, grain(3)));
    let [srgb, linear] = ["color", "data"].map(|kind| {
        folder.succeed(&format!("bake texture map.png --format bc7 --kind {kind} --output {kind}.ktx2"));
        std::fs::read(folder.path(&format!("{kind}.ktx2"))).unwrap()
    });
    let of = |slot: &str, image: &[u8]| checked(&with_map(slot, image));
    assert_says(&only(&of("occlusionTexture", &srgb), "warning color-space"), "used as data");
    assert_says(&only(&of("emissiveTexture", &linear), "warning color-space"), "used as colour");
    assert_clean(&of("occlusionTexture", &linear));
    assert_clean(&of("emissiveTexture", &srgb));
}

#[test]
fn a_constant_map_and_a_duplicate_cost_their_memory_and_their_files() {
    let black = opaque_png(512, |_, _| [0, 0, 0, 255]);
    let finding = only(&checked(&with_map("emissiveTexture", &black)), "warning constant-map");
    assert_eq!([&finding["memory_bytes"], &finding["file_bytes"]], [memory_of(512), black.len() as u64]);
    // Occlusion reads only red.
    let red = opaque_png(64, |x, y| [200, x as u8, y as u8, 255]);
    assert_says(&only(&checked(&with_map("occlusionTexture", &red)), "note constant-map"), "200");
    let dotted = opaque_png(64, |x, y| [if (x, y) == (9, 9) { 200 } else { 0 }, 0, 0, 255]);
    assert_clean(&checked(&with_map("emissiveTexture", &dotted)));

    let copy = encoded(image::load_from_memory(&opaque_png(64, grain(1))).unwrap(), ImageFormat::WebP);
    let finding = only(&checked(&with_map("emissiveTexture", &copy)), "note duplicate-map");
    assert_eq!(finding["memory_bytes"], memory_of(64));
}

#[test]
fn an_enlarged_map_is_oversize_unless_it_has_one_small_sharp_detail() {
    let small = image::load_from_memory(&opaque_png(32, grain(1))).unwrap();
    let enlarged = |filter| small.resize(512, 512, filter).into_rgb8();
    let mut smooth = enlarged(image::imageops::FilterType::CatmullRom);
    let finding = only(&checked(&painted(&encoded(smooth.clone(), ImageFormat::Png))), "warning oversize-map");
    // Linear filtering needs two to four texels for each of those that the picture was made from.
    let side = finding["figure"].as_f64().unwrap() as u64;
    assert!([64, 128].contains(&side) && finding["flip_patch"].as_f64() < Some(0.1), "{finding}");
    assert_close(&finding["memory_bytes"], (memory_of(512) - memory_of(side)) as f64, 4.0);

    (300..306).for_each(|x| smooth.put_pixel(x, 301, [255; 3].into()));
    assert_clean(&checked(&painted(&encoded(smooth, ImageFormat::Png))));
    let blocky = encoded(enlarged(image::imageops::FilterType::Nearest), ImageFormat::Png);
    assert_eq!(only(&checked(&painted(&blocky)), "note oversize-map")["figure"], 32.0);
}

#[test]
fn alpha_is_unused_if_it_is_opaque_or_nothing_reads_it() {
    let holed = png(64, |x, y| {
        let [red, green, blue, _] = grain(1)(x, y);
        [red, green, blue, if x < 16 { 0 } else { 255 }]
    });
    let in_mode = |image: &[u8], mode: &str| {
        let mut model = painted(image);
        model.material()["alphaMode"] = mode.into();
        checked(&model)
    };
    assert_close(&only(&in_mode(&holed, "OPAQUE"), "note unused-alpha")["figure"], 0.25, 0.0);
    assert_clean(&in_mode(&holed, "MASK"));
    only(&in_mode(&png(64, grain(1)), "OPAQUE"), "note unused-alpha");
    assert_says(&only(&in_mode(&png(64, grain(1)), "BLEND"), "warning unused-alpha"), "blended");

    let mut sheen = painted(&holed);
    sheen.material()["extensions"] = json!({ "KHR_materials_sheen": { "sheenRoughnessTexture": { "index": 0 } } });
    assert_clean(&checked(&sheen));
}

#[test]
fn sides_are_held_to_blocks_and_to_the_profile() {
    assert_says(&only(&checked(&painted(&opaque_png(50, grain(1)))), "note odd-size"), "50×50");
    let folder = Folder::new();
    folder.write("model.glb", painted(&opaque_png(48, grain(1))).glb());
    folder.write("profile.toml", "power_of_two = true\nmax_side = 32");
    assert_clean(&result(&folder, "model.glb"));
    assert_eq!(
        verdicts(&result(&folder, "model.glb --profile profile.toml")),
        ["warning oversize-map", "warning odd-size"]
    );
    folder.write("profile.toml", "power_of_two = true");
    folder.succeed("check model.glb --size 96x96 --profile profile.toml --mend mended.glb");
    assert_eq!(result(&folder, "mended.glb")["textures"][0]["size"], json!([64, 64]));
}

#[test]
fn base_colours_are_judged_by_area_with_their_factor_and_their_metalness() {
    let banded =
        |level: u8| painted(&opaque_png(64, |x, y| if y < 16 { [level, level, level, 255] } else { grain(1)(x, y) }));
    for (level, words) in [(10, "darker than sRGB 30: about 10"), (250, "brighter than sRGB 240: about 250")] {
        let finding = only(&checked(&banded(level)), "note albedo-range");
        assert_close(&finding["figure"], 0.25, 0.01);
        assert_says(&finding, words);
    }
    let mut tinted = banded(250);
    tinted.material()["pbrMetallicRoughness"]["baseColorFactor"] = json!([0.8, 0.8, 0.8, 1]);
    assert_clean(&checked(&tinted));

    // The left half is bright enough for a metal, and the right half is not.
    let mut model = painted(&opaque_png(64, |x, y| [if x < 32 { 250 } else { 80 }, grain(1)(x, y)[1] / 2, 60, 255]));
    let metal = model.texture("metal", &opaque_png(64, |_, y| [0, 128, if y < 32 { 255 } else { 0 }, 255]));
    model.material()["pbrMetallicRoughness"]["metallicRoughnessTexture"] = metal;
    model.material()["pbrMetallicRoughness"]["metallicFactor"] = 1.into();
    assert_close(&only(&checked(&model), "note albedo-range")["figure"], 0.25, 0.01);
}
