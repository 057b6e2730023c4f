//! `texelscope optimize`

use image::{ImageFormat, RgbaImage};
use serde_json::{Value, json};

use crate::export::Glb;
use crate::gltf::Gltf;
use crate::images::encoded;
use crate::support::Folder;

pub const QUICKLY: &str = "--size 128x96 --views 4";

pub fn png(side: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Vec<u8> {
    encoded(RgbaImage::from_fn(side, side, |x, y| texel(x, y).into()), ImageFormat::Png)
}

/// Soft blobs under noise, of which the noise is too fine to be seen from afar. Its alpha is 255.
pub fn photograph(seed: u64) -> Vec<u8> {
    let noise = |x: u32, y: u32| fastrand::Rng::with_seed(seed << 32 | u64::from(x << 16 | y)).f32() * 16.0;
    let wave = |at: u32, period: f32| 120.0 + 90.0 * (at as f32 / period + seed as f32).sin();
    png(256, |x, y| [wave(x, 9.0), wave(y, 13.0), wave(x + y, 21.0), 255.0].map(|value| (value + noise(x, y)) as u8))
}

pub fn colored(texture: Value) -> Value {
    json!({ "pbrMetallicRoughness": { "baseColorTexture": texture, "metallicFactor": 0 }, "doubleSided": true })
}

/// A lit quad whose colour map is named `paint`.
pub fn painted(image: &[u8]) -> Gltf {
    let mut model = Gltf::quad();
    (model.json["images"], model.json["textures"]) = (json!([]), json!([]));
    *model.material() = colored(model.texture("paint", image));
    model
}

/// The exit code and the JSON.
pub fn answer(folder: &Folder, arguments: &str) -> (i32, Value) {
    let output = folder.run(&format!("{arguments} --json"));
    let json = serde_json::from_slice(&output.stdout);
    (
        output.status.code().unwrap(),
        json.unwrap_or_else(|_| panic!("{arguments}: {}", String::from_utf8_lossy(&output.stderr))),
    )
}

struct Outcome {
    folder: Folder,
    code: i32,
    json: Value,
    glb: Glb,
}

fn optimized(model: &Gltf, options: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("in.glb", model.glb());
    let (code, json) = answer(&folder, &format!("optimize in.glb -o out.glb {QUICKLY} {options}"));
    Outcome { glb: Glb::open(&folder.path("out.glb")), folder, code, json }
}

impl Outcome {
    fn image(&self, name: &str) -> &[u8] {
        self.glb.bytes(self.glb.named("images", name))
    }

    fn decoded(&self, name: &str) -> image::DynamicImage {
        image::load_from_memory(self.image(name)).unwrap()
    }

    fn file(&self) -> Vec<u8> {
        std::fs::read(self.folder.path("out.glb")).unwrap()
    }

    fn number(&self, pointer: &str) -> f64 {
        self.json.pointer(pointer).and_then(Value::as_f64).unwrap()
    }
}

#[test]
fn each_format_gives_a_smaller_file_that_diff_passes_and_the_same_one_again() {
    // Blocks suit a map whose brightness varies more than its hue, as most do.
    let sepia = image::load_from_memory(&photograph(1)).unwrap().into_luma8();
    let sepia = png(256, |x, y| [1.0, 0.8, 0.6, 255.0].map(|tint| (tint * f32::from(sepia.get_pixel(x, y)[0])) as u8));
    let model = painted(&sepia);
    for (format, media_types, extension) in [
        ("jpeg", "image/jpeg or image/png", None),
        #[cfg(feature = "webp")]
        ("webp", "image/webp", Some("EXT_texture_webp")),
        #[cfg(feature = "ktx2")]
        ("ktx2", "image/ktx2", Some("KHR_texture_basisu")),
    ] {
        let [first, second] = [(); 2].map(|()| optimized(&model, &format!("--format {format}")));
        assert!(first.code == 0 && first.file() == second.file(), "{format}");
        assert!(first.image("paint").len() * 5 < sepia.len(), "{format}");
        assert_eq!(first.number("/after/bytes"), first.file().len() as f64);
        assert!(media_types.contains(first.glb.json["images"][0]["mimeType"].as_str().unwrap()), "{:#}", first.json);
        assert_eq!(first.glb.json["extensionsRequired"], extension.map_or(Value::Null, |name| json!([name])));
        assert_eq!(
            first.glb.json["textures"][0],
            extension.map_or(json!({ "source": 0 }), |name| json!({ "extensions": { name: { "source": 0 } } }))
        );

        let (code, judged) = answer(&first.folder, &format!("diff in.glb out.glb {QUICKLY}"));
        assert!(code == 0 && first.number("/flip_patch") > 0.0 && first.number("/flip_patch") <= 0.15, "{format}");
        assert_eq!(
            [&judged["flip_mean"], &judged["flip_patch"]],
            [&first.json["flip_mean"], &first.json["flip_patch"]]
        );
    }
}

#[test]
fn constant_maps_become_factors_equal_ones_are_merged_and_unused_alpha_goes() {
    let see_through = png(256, |x, y| [x as u8, y as u8, (x ^ y) as u8 / 8, (x * y) as u8]);
    let mut model = painted(&see_through);
    model.material()["pbrMetallicRoughness"]["metallicFactor"] = 0.5.into();
    model.material()["pbrMetallicRoughness"]["metallicRoughnessTexture"] =
        model.texture("orm", &png(64, |x, _| [x as u8, 51, 102, 255]));
    model.material()["normalTexture"] = model.texture("flat", &png(64, |_, _| [128, 128, 255, 255]));
    let twin = colored(
        model.texture("twin", &encoded(image::load_from_memory(&see_through).unwrap().into_rgba16(), ImageFormat::Png)),
    );
    model.add_quad(json!({ "translation": [2, 0, 0] }), twin);
    let plain = colored(model.texture("plain", &png(64, |_, _| [255, 188, 0, 255])));
    model.add_quad(json!({ "translation": [4, 0, 0] }), plain);

    let out = optimized(&model, "");
    assert_eq!((out.code, out.glb.json["images"].as_array().unwrap().len()), (0, 1));
    assert!(!out.decoded("paint").color().has_alpha() && out.glb.json["materials"][0].get("normalTexture").is_none());
    let factor = |path: &str| out.glb.json["materials"].pointer(path).and_then(Value::as_f64).unwrap();
    // 188 is the sRGB code of half of the light.
    for (path, expected) in [
        ("0/pbrMetallicRoughness/roughnessFactor", 0.2),
        ("0/pbrMetallicRoughness/metallicFactor", 0.2),
        ("2/pbrMetallicRoughness/baseColorFactor/1", 0.503),
    ] {
        assert!((factor(&format!("/{path}")) - expected).abs() < 1e-3, "{path}");
    }
}

#[test]
fn a_cut_out_keeps_its_alpha() {
    let mut model = painted(&png(256, |x, y| [40, 200, (x ^ y) as u8 / 16, if x < 128 { 0 } else { 255 }]));
    model.material()["alphaMode"] = "MASK".into();
    let out = optimized(&model, "");
    let image = out.decoded("paint").into_rgba8();
    assert_eq!(
        (out.code, image.get_pixel(image.width() / 4, 0)[3], image.get_pixel(3 * image.width() / 4, 0)[3]),
        (0, 0, 255)
    );
}

#[test]
fn every_variant_is_judged_and_what_is_undrawn_or_unseen_is_left_alone() {
    let mut model = painted(&photograph(1));
    model.material()["extensions"] = json!({ "KHR_materials_diffuse_transmission": { "diffuseTransmissionColorTexture": model.texture("undrawn", &photograph(2)) } });
    let hidden = colored(model.texture("hidden", &photograph(3)));
    model.add_quad(json!({ "scale": [0, 0, 0] }), hidden);
    let other = colored(model.texture("other", &photograph(4)));
    model.json["materials"].as_array_mut().unwrap().push(other);
    model.json["extensions"] = json!({ "KHR_materials_variants": { "variants": [{ "name": "Other" }] } });
    model.json["meshes"][0]["primitives"][0]["extensions"] =
        json!({ "KHR_materials_variants": { "mappings": [{ "material": 2, "variants": [0] }] } });

    let out = optimized(&model, "");
    assert!(out.image("undrawn") == photograph(2) && out.image("hidden") == photograph(3));
    assert_eq!(out.json["unseen"], json!(["hidden"]));
    assert!((32..256).contains(&out.decoded("other").width()) && (32..256).contains(&out.decoded("paint").width()));
}

#[test]
fn an_interior_is_judged_from_its_cameras_and_its_saved_views() {
    let mut model = painted(&photograph(1));
    let behind = colored(model.texture("behind", &photograph(2)));
    model.add_quad(json!({ "translation": [0, 0, 4] }), behind);
    model.json["cameras"] = json!([{ "type": "perspective", "perspective": { "yfov": 0.9, "znear": 0.1 } }]);
    model.json["nodes"].as_array_mut().unwrap().push(json!({ "camera": 0, "translation": [0, 0, 2] }));
    model.json["scenes"][0]["nodes"].as_array_mut().unwrap().push(2.into());
    let out = optimized(&model, "");
    assert!(out.image("behind") == photograph(2) && out.image("paint") != photograph(1));
    assert_eq!(out.json["unseen"], json!(["behind"]));

    out.folder.scene("objects.room = { mesh = 'in.glb', position = [9, 0, 0] }\nviews.back = { position = [9, 0, 2], target = [9, 0, 3] }");
    assert_eq!(answer(&out.folder, &format!("optimize scene.toml -o both.glb {QUICKLY}")).1["unseen"], json!([]));
}

#[test]
fn zoom_and_grain_keep_more_texels() {
    let model = painted(&photograph(1));
    assert!(optimized(&model, "--zoom 4").decoded("paint").width() > optimized(&model, "").decoded("paint").width());

    let grainy = painted(&png(128, |x, y| {
        [0, 0, 0, 255].map(|least: u8| least.max(120 + fastrand::Rng::with_seed(u64::from(x << 16 | y)).u8(..12)))
    }));
    let [kept, lost] =
        ["--max-error 0.05", "--keep-grain=false"].map(|limit| optimized(&grainy, limit).decoded("paint").width());
    assert!(kept >= 48 && lost <= 16, "{kept} and {lost}");
}

#[test]
fn a_budget_holds_and_one_that_cannot_is_said() {
    let model = painted(&photograph(1));
    let [small, large] = ["4.4kB", "12kB"].map(|budget| optimized(&model, &format!("--max-bytes {budget}")));
    for (out, budget) in [(&small, 4400), (&large, 12_000)] {
        assert!(out.code == 0 && out.file().len() <= budget, "{:#}", out.json);
    }
    assert!(large.number("/flip_patch") < small.number("/flip_patch"));

    // 64² texels of four bytes, with their mip levels, are 21844 bytes. The next size is 96².
    let held = optimized(&model, "--max-memory 0.025");
    assert_eq!((held.code, held.decoded("paint").width(), held.number("/after/memory_bytes")), (0, 64, 21844.0));

    let missed = optimized(&model, "--max-bytes 300");
    assert!(missed.code == 3 && missed.json["over_limits"][0].as_str().unwrap().contains("300 bytes cannot be met"));
    assert!(missed.number("/flip_patch") <= 0.15);
    assert_eq!(optimized(&model, "--max-bytes 4.4kB --max-patch 0.001").code, 3);
}

#[test]
fn a_pin_holds_even_against_the_limits() {
    let mut model = painted(&photograph(1));
    let second = colored(model.texture("second", &photograph(2)));
    model.add_quad(json!({ "translation": [2, 0, 0] }), second);
    assert!(optimized(&model, "--pin paint=keep").image("paint") == photograph(1));
    let out = optimized(&model, "--pin paint.png=4,jpeg,q50");
    assert_eq!((out.code, out.decoded("paint").width(), &out.image("paint")[..2]), (3, 4, &[0xFF, 0xD8][..]));
    assert!(out.image("second").len() * 5 < photograph(2).len());

    for (pin, cause) in
        [("logo=keep", "it has: paint, second"), ("paint=512", "never made larger"), ("paint=webp", "jpeg has no webp")]
    {
        let refused = out.folder.run(&format!("optimize in.glb -o no.glb --pin {pin}"));
        assert!(refused.status.code() == Some(1) && String::from_utf8_lossy(&refused.stderr).contains(cause), "{pin}");
    }
    assert_eq!(out.folder.run("optimize in.glb -o in.glb").status.code(), Some(1));
}

#[test]
fn an_image_is_not_encoded_again_for_no_gain() {
    let jpeg =
        encoded(image::load_from_memory(&photograph(1)).unwrap().thumbnail(32, 32).into_rgb8(), ImageFormat::Jpeg);
    let out = optimized(&painted(&jpeg), "--max-error 0");
    assert!(out.code == 0 && out.image("paint") == jpeg && out.number("/flip_patch") == 0.0);
}

#[test]
fn a_rig_and_an_unknown_extension_survive_and_the_old_bytes_go() {
    let (folder, rigged) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/writing/rigged.gltf"));
    folder.write("new.png", photograph(1));
    let arguments = format!("optimize -o out.glb {QUICKLY} --set objects.subject.material.color_map=new.png");
    assert!(folder.command(&arguments).arg(rigged).output().unwrap().status.success());
    Glb::open(&folder.path("out.glb")).assert_is_rigged();
    assert!(std::fs::read(folder.path("out.glb")).unwrap().len() * 4 < photograph(1).len());
}

#[cfg(feature = "ktx2")]
#[test]
fn basis_universal_is_counted_as_an_engine_holds_it() {
    let mut model = painted(&photograph(1));
    let packed = model.texture("packed", &photograph(2));
    model.material()["pbrMetallicRoughness"] =
        json!({ "baseColorTexture": { "index": 0 }, "metallicRoughnessTexture": packed });
    let out = optimized(&model, "--format ktx2 --pin paint=64,etc1s --pin packed=64,uastc");
    // The levels from 64² down have 256 + 64 + 16 + 4 + 1 + 1 + 1 blocks, of 8 bytes in ETC1S and 16 in UASTC.
    assert_eq!(out.number("/after/memory_bytes"), 343.0 * 24.0);
    assert_eq!(answer(&out.folder, "info out.glb").1["stored_texture_bytes"], 343 * 24);
    let transfer = |name: &str| ktx2::Reader::new(out.image(name)).unwrap().transfer_function();
    assert_eq!(
        ["paint", "packed"].map(transfer),
        [ktx2::TransferFunction::SRGB, ktx2::TransferFunction::Linear].map(Some)
    );
}
