//! The layers in glTF files: reading, writing, optimizing and checking them.

use std::f32::consts::{FRAC_PI_6, TAU};

use serde_json::{Value, json};

use super::*;
use crate::export::Glb;
use crate::gltf::Gltf;
use crate::images::encoded;
use crate::optimize::{QUICKLY, answer, painted, photograph, png};
use crate::support::{FACING, Folder, Picture, assert_near};

const ALL: [&str; 8] = ["ior", "specular", "transmission", "volume", "clearcoat", "sheen", "anisotropy", "iridescence"];

const TILT: [u8; 4] = [153, 140, 252, 255];

/// Each map's extension, its member, and a texel whose other channels mislead.
const MAPS: [(&str, &str, [u8; 4]); 12] = [
    ("specular", "specularTexture", [230, 10, 200, 102]),
    ("specular", "specularColorTexture", [188, 124, 255, 60]),
    ("transmission", "transmissionTexture", [102, 230, 10, 200]),
    ("volume", "thicknessTexture", [230, 102, 10, 200]),
    ("clearcoat", "clearcoatTexture", [153, 10, 250, 60]),
    ("clearcoat", "clearcoatRoughnessTexture", [230, 102, 10, 200]),
    ("clearcoat", "clearcoatNormalTexture", TILT),
    ("sheen", "sheenColorTexture", [124, 188, 124, 60]),
    ("sheen", "sheenRoughnessTexture", [250, 10, 60, 153]),
    ("anisotropy", "anisotropyTexture", [51, 230, 204, 60]),
    ("iridescence", "iridescenceTexture", [153, 10, 250, 60]),
    ("iridescence", "iridescenceThicknessTexture", [230, 102, 10, 200]),
];

/// The factors that go with [`MAPS`].
fn factors() -> Value {
    json!({
        "ior": { "ior": 1.7 },
        "specular": { "specularFactor": 0.9, "specularColorFactor": [2, 2, 2] },
        "transmission": { "transmissionFactor": 1 },
        "volume": { "thicknessFactor": 2, "attenuationColor": [0.3, 0.5, 0.8], "attenuationDistance": 1 },
        "clearcoat": { "clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.9 },
        "sheen": { "sheenColorFactor": [1, 1, 0.5], "sheenRoughnessFactor": 1 },
        "anisotropy": { "anisotropyStrength": 0.9, "anisotropyRotation": 0.3 },
        "iridescence": { "iridescenceFactor": 1, "iridescenceIor": 1.9, "iridescenceThicknessMaximum": 600 },
    })
}

/// The factors that do the same alone. In sRGB 188 is 0.503 and 124 is 0.202, and the anisotropy map points at 2.212.
fn products() -> Value {
    json!({
        "ior": { "ior": 1.7 },
        "specular": { "specularFactor": 0.36, "specularColorFactor": [1.006, 0.403, 2] },
        "transmission": { "transmissionFactor": 0.4 },
        "volume": { "thicknessFactor": 0.8, "attenuationColor": [0.3, 0.5, 0.8], "attenuationDistance": 1 },
        "clearcoat": { "clearcoatFactor": 0.6, "clearcoatRoughnessFactor": 0.36 },
        "sheen": { "sheenColorFactor": [0.202, 0.503, 0.101], "sheenRoughnessFactor": 0.6 },
        "anisotropy": { "anisotropyStrength": 0.72, "anisotropyRotation": 2.512 },
        "iridescence": { "iridescenceFactor": 0.6, "iridescenceIor": 1.9, "iridescenceThicknessMaximum": 300 },
    })
}

fn extension<'a>(model: &'a mut Gltf, name: &str) -> &'a mut Value {
    &mut model.material()["extensions"][format!("KHR_materials_{name}")]
}

/// A brown quad with the named extensions, whose members are taken from `members`.
fn layered(names: &[&str], members: &Value) -> Gltf {
    let mut model = Gltf::quad();
    let base = json!({ "baseColorFactor": [0.5, 0.3, 0.1, 1], "metallicFactor": 0, "roughnessFactor": 0.5 });
    *model.material() = json!({ "pbrMetallicRoughness": base });
    model.json["extensionsUsed"] = names.iter().map(|name| format!("KHR_materials_{name}")).collect();
    for &name in names {
        *extension(&mut model, name) = members[name].clone();
    }
    model
}

/// The same with [`MAPS`], of which the one in the member `whitened` is white instead.
fn mapped(names: &[&str], whitened: &str) -> Gltf {
    let mut model = layered(names, &factors());
    for (name, member, texel) in MAPS.into_iter().filter(|(name, ..)| names.contains(name)) {
        extension(&mut model, name)[member] = model.flat_texture(if member == whitened { [255; 4] } else { texel });
    }
    model
}

const STAGE: &str = "camera = { position = [0, 0, 1], fov = 90 }
    environment.background = [0.6, 0.7, 0.8]
    lights.sun = { direction = [-0.6, -0.4, -0.7], intensity = 0.5 }
    objects.it.material.specular_antialiasing = 'none'\n";

/// What is drawn, with no gamma curve and no lamp, is the share of the light from behind that comes through.
fn against_white(mut model: Gltf) -> Picture {
    let folder = Folder::new();
    model.material()["pbrMetallicRoughness"]["baseColorFactor"] = json!([1, 1, 1, 1]);
    model.material()["pbrMetallicRoughness"]["roughnessFactor"] = 0.into();
    *extension(&mut model, "specular") = json!({ "specularFactor": 0 });
    folder.write("model.glb", model.glb());
    render(&folder.scene(&format!("{FACING} environment.background = [1, 1, 1]\n objects.it.mesh = 'model.glb'")), 16)
}

#[test]
fn each_map_is_read_from_its_own_channels_and_multiplies_its_factor() {
    let draw = |model: Gltf, keys: &str| {
        let folder = Folder::new();
        folder.write("model.glb", model.glb());
        render(&made_of(&folder.scene(&format!("{STAGE} objects.it.mesh = 'model.glb'")), keys), 32)
    };
    // No factor tilts a normal, so the scene's key stands in for that map.
    let folder = Folder::new();
    let tilt = format!("clearcoat_normal_map={}", folder.image("tilt.png", [4, 4], |_, _| TILT).display());
    for names in [&ALL[..2], &ALL[2..4], &ALL[4..5], &ALL[5..6], &ALL[6..7], &ALL[7..], &ALL[..]] {
        let expected = draw(layered(names, &products()), if names.contains(&"clearcoat") { tilt.as_str() } else { "" });
        assert_eq!(draw(mapped(names, ""), "").percent_off(&expected, 1), 0.0, "{names:?}");
        for (_, member, _) in MAPS.into_iter().filter(|(name, ..)| names != ALL && names.contains(name)) {
            assert!(draw(mapped(names, member), "").percent_off(&expected, 2) > 1.0, "{member} does not show");
        }
    }
}

#[test]
fn a_layers_map_has_its_own_transform_and_wrap_mode() {
    let mut model = layered(&["transmission"], &factors());
    model.material()["pbrMetallicRoughness"]["baseColorTexture"] = model.flat_texture([255; 4]);
    // The first texture's red is u. It is mirrored, while the colour map repeats.
    model.json["samplers"] = json!([{ "wrapS": 33648, "minFilter": 9729 }]);
    model.json["textures"][0]["sampler"] = 0.into();
    extension(&mut model, "transmission")["transmissionTexture"] =
        json!({ "index": 0, "extensions": { "KHR_texture_transform": { "offset": [0.25, 0], "scale": [2, 1] } } });
    for (place, color) in against_white(model).pixels() {
        assert_near(color, [1.0 - ((place.x + 1.25) % 2.0 - 1.0).abs(); 3], place);
    }
}

#[test]
fn each_nodes_scale_multiplies_the_thickness_of_a_material_that_they_share() {
    let mut model = layered(&["transmission", "volume"], &factors());
    model.json["nodes"] = json!([
        { "mesh": 0, "translation": [-0.5, 0, 0], "scale": [0.2, 0.2, 0.2] },
        { "mesh": 0, "translation": [0.5, 0, 0], "scale": [0.45, 0.45, 0.45] },
    ]);
    model.json["scenes"][0]["nodes"] = json!([0, 1]);
    let picture = against_white(model);
    assert_near(picture.at(-0.5, 0.0), vec3(0.3, 0.5, 0.8).powf(0.4), "the small one");
    assert_near(picture.at(0.5, 0.0), vec3(0.3, 0.5, 0.8).powf(0.9), "the large one");
}

#[test]
fn info_lists_none_of_the_eight_extensions_as_unused() {
    let (folder, mut model) = (Folder::new(), mapped(&ALL, ""));
    model.material()["extensions"]["TEST_glitter"] = json!({});
    folder.write("model.glb", model.glb());
    assert_eq!(answer(&folder, "info model.glb").1["unused"], json!(["TEST_glitter"]));
}

#[test]
fn a_scenes_layers_are_exported_as_the_extensions_and_look_the_same() {
    let folder = Folder::new();
    folder.image("ramps.png", [8, 8], |x, y| [255 - 16 * x as u8, 140 + 16 * y as u8, 130 + 8 * (x + y) as u8, 255]);
    folder.image("tilt.png", [4, 4], |_, _| TILT);
    // No scalar is in the channel that glTF wants it in.
    let maps = folder.scene(&format!(
        "{STAGE} objects.it.material.shading = 'pbr'\n{}",
        [
            ("specular_strength", "ramps.png#r"),
            ("specular_tint", "ramps.png"),
            ("transmission", "ramps.png#g"),
            ("thickness", "ramps.png#b"),
            ("clearcoat", "ramps.png#b"),
            ("clearcoat_roughness", "ramps.png#r"),
            ("clearcoat_normal", "tilt.png"),
            ("sheen", "ramps.png"),
            ("sheen_roughness", "ramps.png#g"),
            ("anisotropy", "ramps.png"),
            ("iridescence", "ramps.png#g"),
            ("iridescence_thickness", "ramps.png#1-r"),
        ]
        .map(|(key, source)| format!("objects.it.material.{key}_map = '{source}'\n"))
        .concat()
    ));
    let more = "thickness=0.5 attenuation_color=[0.3,0.5,0.8] attenuation_distance=2 clearcoat_normal_strength=0.5";
    let before = made_of(&maps, &format!("{PLAIN} {} {more}", every_layer()));
    before.save(folder.path("layers.toml")).unwrap();
    folder.succeed("pack layers.toml -o out.glb");

    let glb = Glb::open(&folder.path("out.glb"));
    let written = |path: &str| glb.json.pointer(&format!("/materials/0/extensions/KHR_materials_{path}"));
    for (path, expected) in [
        ("ior/ior", 1.7),
        ("specular/specularFactor", 0.6),
        ("specular/specularColorFactor/0", 4.0),
        ("transmission/transmissionFactor", 0.4),
        ("volume/thicknessFactor", 0.5),
        ("volume/attenuationColor/2", 0.8),
        ("volume/attenuationDistance", 2.0),
        ("clearcoat/clearcoatFactor", 0.9),
        ("clearcoat/clearcoatRoughnessFactor", 0.4),
        ("clearcoat/clearcoatNormalTexture/scale", 0.5),
        ("sheen/sheenColorFactor/1", 0.5),
        ("sheen/sheenRoughnessFactor", 0.6),
        ("anisotropy/anisotropyStrength", 0.7),
        ("anisotropy/anisotropyRotation", FRAC_PI_6),
        ("iridescence/iridescenceFactor", 0.8),
        ("iridescence/iridescenceIor", 1.9),
        ("iridescence/iridescenceThicknessMaximum", 320.0),
    ] {
        let value = written(path).and_then(Value::as_f64);
        assert!(value.is_some_and(|value| (value as f32 - expected).abs() < 1e-4), "{path}: {value:?}");
    }
    for (name, member, _) in MAPS {
        assert!(written(&format!("{name}/{member}/index")).is_some(), "{member}");
    }
    for name in ALL {
        assert!(
            glb.json["extensionsUsed"].as_array().unwrap().contains(&json!(format!("KHR_materials_{name}"))),
            "{name}"
        );
    }
    let after = folder.scene(&format!("{STAGE} objects.it.mesh = 'out.glb'"));
    assert_eq!(render(&after, 32).percent_off(&render(&before, 32), 2), 0.0);
}

#[test]
fn changing_one_key_of_a_layer_changes_only_its_member() {
    let (folder, mut model) = (Folder::new(), mapped(&ALL, ""));
    folder.write("in.glb", model.glb());
    folder.succeed("pack in.glb -o out.glb --set objects.subject.material.clearcoat_roughness=0.25");
    extension(&mut model, "clearcoat")["clearcoatRoughnessFactor"] = 0.25.into();
    let glb = Glb::open(&folder.path("out.glb"));
    for list in ["materials", "textures", "meshes", "extensionsUsed"] {
        assert_eq!(glb.json[list], model.json[list], "{list}");
    }
}

#[test]
fn optimize_shrinks_the_layers_maps_and_keeps_the_alpha_that_one_of_them_is_in() {
    let (folder, mut model) = (Folder::new(), painted(&photograph(1)));
    let ramps = png(256, |x, y| [x as u8, y as u8, 200, 255]);
    let halves = png(256, |x, _| [90, 90, 90, if x < 128 { 80 } else { 255 }]);
    model.material()["pbrMetallicRoughness"]["baseColorFactor"] = json!([0.2, 0.2, 0.2, 1]);
    *extension(&mut model, "sheen") = factors()["sheen"].take();
    extension(&mut model, "sheen")["sheenColorTexture"] = model.texture("sheen", &ramps);
    extension(&mut model, "sheen")["sheenRoughnessTexture"] = model.texture("nap", &halves);
    folder.write("in.glb", model.glb());
    let (code, report) = answer(&folder, &format!("optimize in.glb -o out.glb {QUICKLY}"));
    let glb = Glb::open(&folder.path("out.glb"));
    let [sheen, nap] = ["sheen", "nap"]
        .map(|name| image::load_from_memory(glb.bytes(glb.named("images", name))).unwrap().into_rgba8());
    assert!(code == 0 && sheen.width() <= 64, "{report:#}");
    let [left, right] = [1, 7].map(|eighths| nap.get_pixel(eighths * nap.width() / 8, 0)[3]);
    assert!(left.abs_diff(80) < 12 && right > 243, "{left} and {right}: {report:#}");
}

#[test]
fn check_finds_the_faults_of_a_layers_maps() {
    let rgb = |bytes: Vec<u8>| encoded(image::load_from_memory(&bytes).unwrap().into_rgb8(), image::ImageFormat::Png);
    let bumps = |factor: Vec3| {
        rgb(png(96, |x, y| {
            let [s, t] = [x, 95 - y].map(|at| TAU * at as f32 / 24.0);
            let normal = factor * vec3(-0.6 * s.cos() * t.sin(), -0.6 * s.sin() * t.cos(), 1.0).normalize();
            (normal / 2.0 + 0.5).extend(1.0).to_array().map(|value| (255.0 * value).round() as u8)
        }))
    };
    let cases = [
        ("clearcoatNormalTexture", bumps(Vec3::ONE), None),
        ("clearcoatNormalTexture", bumps(vec3(1.0, -1.0, 1.0)), Some("flipped-green")),
        ("clearcoatNormalTexture", bumps(Vec3::splat(0.7)), Some("color-space")),
        // Only green is read.
        ("clearcoatRoughnessTexture", rgb(png(64, |x, y| [x as u8, 100, y as u8, 255])), Some("constant-map")),
    ];
    let folder = Folder::new();
    for (index, (member, image, _)) in cases.iter().enumerate() {
        let mut model = painted(&photograph(1));
        *extension(&mut model, "clearcoat") = products()["clearcoat"].take();
        extension(&mut model, "clearcoat")[*member] = model.texture("planted", image);
        folder.write(&format!("{index}.glb"), model.glb());
    }
    let (_, results) = answer(&folder, "check 0.glb 1.glb 2.glb 3.glb --size 64x64");
    for (index, (.., expected)) in cases.into_iter().enumerate() {
        let findings = results[index]["findings"].as_array().unwrap().iter();
        let of_map =
            findings.filter(|finding| finding["texture"].as_str().is_some_and(|name| name.contains("planted")));
        let codes: Vec<&str> = of_map.map(|finding| finding["code"].as_str().unwrap()).collect();
        assert_eq!(codes, expected.as_slice(), "{:#}", results[index]);
    }
}

#[test]
fn optimize_moves_constant_maps_into_their_factors() {
    let folder = Folder::new();
    folder.write("in.glb", mapped(&["specular", "sheen"], "").glb());
    let (code, report) = answer(&folder, &format!("optimize in.glb -o out.glb {QUICKLY}"));
    let json = Glb::open(&folder.path("out.glb")).json;
    assert!(code == 0 && !json["materials"].to_string().contains("Texture"), "{report:#}");
    for (name, member) in
        [("specular", "/specularFactor"), ("specular", "/specularColorFactor/1"), ("sheen", "/sheenRoughnessFactor")]
    {
        let number = |extension: &Value| extension.pointer(member).unwrap().as_f64().unwrap();
        let written = number(&json["materials"][0]["extensions"][format!("KHR_materials_{name}")]);
        assert!((written - number(&products()[name])).abs() < 0.002, "{member} is {written}");
    }
}

#[test]
fn white_glass_is_not_faulted_as_a_paint_that_is_too_bright() {
    let folder = Folder::new();
    let mut model = painted(&png(64, |x, y| [255, 250 + (x % 5) as u8, 250 + (y % 5) as u8, 255]));
    folder.write("paint.glb", model.glb());
    *extension(&mut model, "transmission") = json!({ "transmissionFactor": 1 });
    folder.write("glass.glb", model.glb());
    let (_, results) = answer(&folder, "check paint.glb glass.glb --size 64x64");
    assert_eq!([0, 1].map(|index| results[index].to_string().contains("albedo-range")), [true, false]);
}

#[test]
fn a_light_map_bake_keeps_where_a_layers_map_lies() {
    let folder = Folder::new();
    let mut model = painted(&photograph(1));
    let mut stripes = model.texture("stripes", &png(8, |x, _| [255 * u8::from(x < 4); 4]));
    stripes["extensions"] = json!({ "KHR_texture_transform": { "scale": [3, 3] } });
    *extension(&mut model, "sheen") =
        json!({ "sheenColorFactor": [1, 1, 1], "sheenRoughnessFactor": 1, "sheenColorTexture": stripes });
    folder.write("in.glb", model.glb());
    folder.succeed("bake lightmap in.glb --resolution 32 --samples 1 --output lit");
    let baked = with(&Scene::open(folder.path("lit/scene.toml")).unwrap(), "objects.subject.material.lighting=live");
    let opened = Scene::open(folder.path("in.glb")).unwrap();
    assert!(render(&baked, 64).percent_off(&render(&opened, 64), 4) < 1.0);
}

#[test]
fn factors_out_of_range_are_named() {
    let folder = Folder::new();
    let members =
        json!({ "ior": { "ior": 0.3 }, "sheen": { "sheenColorFactor": [255, 0, 0], "sheenRoughnessFactor": "soft" } });
    folder.write("model.glb", layered(&["ior", "sheen"], &members).glb());
    let said = answer(&folder, "info model.glb").1.to_string();
    assert!(
        said.contains("clamped: ior, sheenColorFactor") && said.contains("an invalid KHR_materials_sheen/sheenR"),
        "{said}"
    );
}
