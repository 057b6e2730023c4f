//! Folders, exit codes, profiles, the report and the mended file.

use super::*;
use crate::export::Glb;

fn naming(uri: &str) -> String {
    let mut model = clean();
    model.json["images"][0] = json!({ "uri": uri });
    model.embedded()
}

#[test]
fn a_folder_is_checked_to_its_end_past_files_that_cannot_be_read() {
    let folder = Folder::new();
    folder.write("all/a-broken.glb", "not a model");
    folder.write("all/b/missing.gltf", naming("lost.png"));
    folder.write("all/c/damaged.gltf", naming("paint.png"));
    folder.write("all/c/paint.png", &opaque_png(64, grain(1))[..200]);
    folder.write("all/d/misplaced.gltf", naming("paint.png"));
    folder.write("all/d/textures/paint.png", opaque_png(64, grain(1)));
    folder.write("all/e/no-mtl.obj", "mtllib lost.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.write("all/f-clean.glb", clean().glb());
    let (code, json) = answer(&folder, "check all nowhere.glb");
    let all: Vec<String> = json.as_array().unwrap().iter().map(|result| verdicts(result).concat()).collect();
    let [error, warning] = ["error missing-file", "warning missing-file"];
    assert_eq!((code, all), (3, [error, error, error, warning, error, "", error].map(String::from).into()), "{json:#}");
    assert_eq!([&json[1]["findings"][0]["texture"], &json[4]["findings"][0]["texture"]], ["lost.png", "lost.mtl"]);
    assert!(json[5]["input"].as_str().unwrap().ends_with("f-clean.glb"));
    assert!(folder.succeed("check all/d all/f-clean.glb").ends_with("2 inputs: 1 warning\n"));
}

#[test]
fn nothing_in_a_delivery_is_passed_over_in_silence() {
    let (folder, flipped) = (Folder::new(), with_map("normalTexture", &bumps(flip)).glb());
    folder.write("all/two.zip", crate::images::zipped(&[("a.glb", &clean().glb()), ("b.glb", &flipped)]));
    folder.write("all/uses.gltf", naming("used/wood_Color.png"));
    for material in ["spare", "used"] {
        folder.write(&format!("all/{material}/wood_Color.png"), opaque_png(64, grain(1)));
        folder.write(&format!("all/{material}/wood_NormalGL.png"), bumps(flip));
    }
    folder.write("all/source.blend", "BLENDER");
    let (_, json) = answer(&folder, "check all --size 96x96");
    let all: Vec<String> = json
        .as_array()
        .unwrap()
        .iter()
        .map(|result| format!("{} {}", result["input"].as_str().unwrap().replace('\\', "/"), verdicts(result).len()))
        .collect();
    assert_eq!(all, ["all/two.zip/a.glb 0", "all/two.zip/b.glb 1", "all/uses.gltf 0", "all/spare 1"]);
    assert!(
        String::from_utf8_lossy(&folder.run("check all --size 96x96").stderr).contains("source.blend is not checked")
    );
}

#[test]
fn every_variants_maps_are_checked() {
    let mut model = clean();
    let mut other = model.material().clone();
    other["normalTexture"] = model.texture("bumps", &bumps(flip));
    model.json["materials"].as_array_mut().unwrap().push(other);
    model.json["extensions"] = json!({ "KHR_materials_variants": { "variants": [{ "name": "Bumpy" }] } });
    model.json["meshes"][0]["primitives"][0]["extensions"] =
        json!({ "KHR_materials_variants": { "mappings": [{ "material": 1, "variants": [0] }] } });
    assert!(only(&checked(&model), "warning flipped-green")["flip_patch"].as_f64() > Some(0.2));
}

#[test]
fn a_profile_sets_severities_and_its_mistakes_are_named() {
    let folder = Folder::new();
    folder.write("model.glb", painted(&png(50, grain(1))).glb());
    folder.write("studio.toml", "version = 1\n[severity]\nodd-size = 'error'\nunused-alpha = 'off'");
    assert_eq!(answer(&folder, "check model.glb").0, 0);
    let (code, json) = answer(&folder, "check model.glb --profile studio.toml");
    assert_eq!((code, verdicts(&json[0])), (3, vec!["error odd-size".into()]));
    for (text, words) in [
        ("min_paddin = 4", "min_paddin: unknown key"),
        ("min_used = 35", "min_used: 35 is outside"),
        ("odd-size = 'error'", "under [severity]"),
        ("severity.odd = 'error'", "\"odd\" is not one of"),
        ("severity.odd-size = 'fatal'", "odd-size: \"fatal\""),
        ("version = 2", "version 1"),
    ] {
        folder.write("bad.toml", text);
        let output = folder.run("check model.glb --profile bad.toml");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && said.contains("bad.toml") && said.contains(words), "{said}");
    }
}

#[test]
fn the_report_has_pictures_and_no_local_paths_and_names_stay_text() {
    let folder = Folder::new();
    let mut model = with_map("normalTexture", &bumps(flip));
    model.material()["name"] = "<script>alert(1)</script>".into();
    folder.write("all/model.glb", model.glb());
    folder.write("all/missing.gltf", naming("lost.png"));
    assert_eq!(folder.run("check all --size 96x96 --report page.html").status.code(), Some(3));
    let page = std::fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(!page.contains("<script") && page.contains("&#60;script&#62;") && page.contains("lost.png"));
    assert!(!page.contains(folder.path("all").to_str().unwrap()));
    assert_eq!([page.matches("<img").count(), page.matches("src=\"data:image/jpeg;base64,").count()], [4, 4]);
}

#[test]
fn a_mended_gltf_has_the_right_texels_and_keeps_its_other_images() {
    let folder = Folder::new();
    let mut model = with_map("normalTexture", &bumps(|stored| flip(stored).powf(1.0 / 2.2)));
    model.material()["emissiveTexture"] = model.texture("glow", &opaque_png(512, |_, _| [0, 0, 0, 255]));
    model.material()["occlusionTexture"] = model.texture("copy", &opaque_png(64, grain(1)));
    folder.write("model.glb", model.glb());
    folder.write("strict.toml", "severity.duplicate-map = 'warning'");
    folder.succeed("check model.glb --size 96x96 --profile strict.toml --mend mended.glb");
    only(&result(&folder, "mended.glb"), "note constant-map");
    let mended = Glb::open(&folder.path("mended.glb"));
    assert_eq!(mended.bytes(mended.named("images", "paint")), opaque_png(64, grain(1)));
    let texels = |bytes: &[u8]| image::load_from_memory(bytes).unwrap().into_rgb8().into_raw();
    let pairs =
        texels(mended.bytes(mended.named("images", "normalTexture"))).into_iter().zip(texels(&bumps(|stored| stored)));
    assert!(pairs.map(|(own, right)| own.abs_diff(right)).max() <= Some(3));
    assert_eq!(folder.run("check model.glb --mend model.glb").status.code(), Some(1));
    assert_eq!(std::fs::read(folder.path("model.glb")).unwrap(), model.glb());
}

#[test]
fn a_mended_obj_becomes_a_glb_with_opengls_green() {
    let folder = Folder::new();
    folder.write(
        "model.obj",
        "mtllib model.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nf 1/1 2/2 3/3\n",
    );
    folder.write("model.mtl", "newmtl a\nKd 1 1 1\nnorm a_NormalGL.png\n");
    folder.write("a_NormalGL.png", bumps(flip));
    only(&result(&folder, "model.obj --mend mended.glb"), "warning flipped-green");
    let mended = result(&folder, "mended.glb");
    assert_clean(&mended);
    assert_eq!(mended["textures"][0]["maps"], json!(["normal"]));
}
