//! The files of `tests/downloads`, each opened as a user would and held to its right result.

use std::path::PathBuf;

use glam::{Vec3, vec3};
use serde_json::Value;
use texelscope::Scene;

use crate::support::{Folder, Picture, assert_near, render, render_sized, try_render, with};

/// Stored values, with a quad filling the view.
pub const FLAT: &str =
    "output.view=color output.gamma=none camera.position=[0,0,1] camera.target=[0,0,0] camera.fov=90";

pub fn download(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/downloads", name].iter().collect()
}

pub fn opened(path: impl AsRef<std::path::Path>, settings: &str) -> Scene {
    with(&Scene::open(path).unwrap(), &settings.replace('*', "objects.subject"))
}

pub fn seen(path: impl AsRef<std::path::Path>, settings: &str) -> Picture {
    let scene = opened(path, settings);
    assert_eq!(try_render(&scene, 4, 4).unwrap().warnings(), []);
    render(&scene, 96)
}

fn picture(name: &str, settings: &str) -> Picture {
    seen(download(name), settings)
}

/// A view of 320×240 in which the square from −1 to 1 at z = 0 fills the height.
pub fn front_view(path: impl AsRef<std::path::Path>, settings: &str) -> Picture {
    let camera = "camera.position=[0,0,2.41421356] camera.target=[0,0,0] camera.fov=45";
    render_sized(&opened(path, &format!("{camera} {settings}")), 320, 240)
}

/// Left of the middle, in it and right of it, from 0 to 255.
#[track_caller]
pub fn assert_across(picture: &Picture, expected: [Option<[u8; 3]>; 3], what: impl std::fmt::Display) {
    for (x, color) in [100, 160, 220].into_iter().zip(expected) {
        let found = picture.0.get_pixel(x, 120).0;
        let is_near = |color: [u8; 3]| (0..3).all(|channel| found[channel].abs_diff(color[channel]) <= 2);
        assert!(color.is_none_or(is_near), "{what}, at x = {x}: {found:?} is not {color:?}");
    }
}

pub fn info(path: impl AsRef<std::path::Path>, options: &str) -> Value {
    let output = Folder::new().command(&format!("info --json {options}")).arg(path.as_ref()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
pub fn assert_lists(info: &Value, field: &str, words: &str) {
    assert!(info[field].to_string().contains(words), "no \"{words}\" in {:#}", info[field]);
}

#[track_caller]
fn assert_twins(name: &str, twin: &str, settings: &str, percent: f32) {
    let off = picture(name, settings).percent_off(&picture(twin, settings), 6);
    assert!(off <= percent, "{name} differs from {twin} in {off}%");
}

#[track_caller]
pub fn assert_quarters(picture: &Picture, tolerance: f32, what: &str) {
    let expected = [(-0.5, 0.5, Vec3::X), (0.5, 0.5, Vec3::Y), (-0.5, -0.5, Vec3::Z), (0.5, -0.5, vec3(1.0, 1.0, 0.0))];
    for (x, y, color) in expected {
        assert!(picture.at(x, y).abs_diff_eq(color, tolerance), "{what}: {} is not {color}", picture.at(x, y));
    }
}

/// The pixels that an object covers.
fn covered(name: &str, settings: &str) -> Vec<glam::Vec2> {
    let mask = picture(name, &format!("{settings} output.view=opacity"));
    mask.pixels().filter(|(_, color)| color.min_element() > 0.99).map(|(place, _)| place).collect()
}

#[test]
fn a_pale_model_does_not_clip_and_has_its_own_colour() {
    let sky = format!("environment.map={}", download("default-overexposed/sky.exr").display());
    for settings in ["", &sky] {
        assert_eq!(picture("default-overexposed/grey0.8.glb", settings).count(|color| color.max_element() >= 1.0), 0);
    }
    let folder = Folder::new();
    let mut command = folder.command(&format!("render --size 32x32 -o sky.png --set {sky}"));
    command.arg(download("default-overexposed/grey0.8.glb")).output().unwrap();
    let under_sky = Picture::open(&folder.path("sky.png")).middle();
    // The sRGB of 0.8, and of a colour.
    assert!(under_sky.abs_diff_eq(Vec3::splat(0.906), 0.03), "{under_sky}");
    for (color, expected) in [("0.8,0.8,0.8", Vec3::splat(0.906)), ("0.6,0.2,0.05", vec3(0.798, 0.485, 0.248))] {
        let lit = picture("default-overexposed/grey0.8.glb", &format!("*.material.color=[{color},1]")).middle();
        assert!(lit.abs_diff_eq(expected, 0.06), "{lit} is not {expected}");
    }
}

#[test]
fn a_wide_model_fills_a_wide_picture_and_its_unlit_side_has_form() {
    let folder = Folder::new();
    folder
        .command("render --size 320x100 --view opacity -o five.png")
        .arg(download("gltf-instancing/five.glb"))
        .output()
        .unwrap();
    let mask = Picture::open(&folder.path("five.png"));
    let reach = mask
        .pixels()
        .filter(|(_, color)| color.x > 0.99)
        .fold(glam::Vec2::ZERO, |reach, (place, _)| reach.max(place.abs()));
    assert!((0.84..0.92).contains(&reach.max_element()), "{reach}");

    let phong = picture(
        "mesh-formats/m.stl",
        "*.mesh=builtin:sphere camera.target=[0,0,0] camera.position=[0,0,4] lights.key.intensity=0",
    );
    assert!(phong.at(0.0, 0.6).x > phong.at(0.0, -0.6).x + 0.1);
}

#[test]
fn a_height_or_normal_map_alone_shows_its_relief() {
    for name in ["height-alone/terrain_height.png", "height-alone/terrain_normal.png"] {
        let picture = picture(name, "");
        let middle: Vec<f32> =
            picture.pixels().filter(|(place, _)| place.length() < 0.4).map(|(_, color)| color.x).collect();
        let (low, high) =
            middle.iter().fold((1.0_f32, 0.0_f32), |(low, high), value| (low.min(*value), high.max(*value)));
        assert!(high - low > 0.25 && high < 1.0, "{name}: {low} to {high}");
    }
}

#[test]
fn one_step_stands_a_scan_up_in_view() {
    let places = covered("z-up-turn/scan30.obj", "*.rotation=[-90,0,0]");
    let center = places.iter().sum::<glam::Vec2>() / places.len() as f32;
    assert!(places.len() > 96 * 96 / 12 && center.length() < 0.2, "{} pixels round {center}", places.len());
    assert_lists(&info(download("z-up-turn/scan30.obj"), ""), "notes", "objects.subject.rotation=[-90");
}

#[test]
fn a_mirrors_rim_shows_the_sun_only_where_the_reference_does() {
    let scene = opened(download("mirror-rim-sparkle/sun.exr"), "output.samples=4");
    let [live, truth] = ["", "output.reference=true"].map(|settings| render_sized(&with(&scene, settings), 640, 360));
    let bright = |picture: &Picture| {
        picture.pixels().filter(|(_, color)| color.x > 0.9).map(|(place, _)| place).collect::<Vec<_>>()
    };
    let truth = bright(&truth);
    assert!(bright(&live).iter().all(|dot| truth.iter().any(|sun| sun.distance(*dot) < 0.04)));
}

#[test]
fn a_zip_or_folder_opens_as_the_model_in_it() {
    for name in ["model-in-zip/download.zip", "model-in-zip/download"] {
        assert_twins(name, "model-in-zip/download/scene.gltf", "", 0.0);
    }
}

#[test]
fn every_mesh_format_has_the_shape_and_texture_of_the_glb() {
    for name in ["m.fbx", "m.ply", "m.stl", "meshopt.glb", "draco.gltf"].map(|name| format!("mesh-formats/{name}")) {
        assert_twins(&name, "mesh-formats/m.glb", "output.view=opacity", 0.2);
    }
    for name in ["m.fbx", "meshopt.glb", "draco.gltf"].map(|name| format!("mesh-formats/{name}")) {
        assert_twins(&name, "mesh-formats/m.glb", "output.view=color", 1.0);
        assert_twins(&name, "mesh-formats/m.glb", "output.view=normals", 1.0);
    }
    assert_twins("mesh-formats/m.ply", "mesh-formats/m.glb", "output.view=coordinates", 4.0);
}

#[test]
fn specular_glossiness_gold_is_metal_gold() {
    assert_twins("gltf-specgloss-metal/gloss.glb", "gltf-specgloss-metal/metal.glb", "", 0.0);
    assert_twins(
        "gltf-specgloss-metal/gloss.glb",
        "gltf-specgloss-metal/metal.glb",
        "output.reference=true output.samples=2",
        0.0,
    );
}

#[test]
fn glass_is_see_through_and_a_clear_coat_is_drawn() {
    let middle = picture("gltf-glass/glass.glb", "").middle();
    assert!(middle.x > middle.y + 0.4, "{middle}");

    assert_eq!(info(download("gltf-glass/KHR_materials_clearcoat.glb"), "")["unused"], serde_json::json!([]));
}

#[test]
fn five_instances_are_five_balls() {
    let [five, one] = ["gltf-instancing/five.glb", "gltf-specgloss-metal/metal.glb"]
        .map(|name| info(download(name), "")["triangles"].as_u64().unwrap());
    assert_eq!(five, 5 * one);
    let row =
        picture("gltf-instancing/five.glb", "output.view=opacity camera.target=[0,0,0] camera.position=[0,0,40]").0;
    let is_covered: Vec<bool> = (0..96).map(|x| row.get_pixel(x, 48)[0] > 250).collect();
    assert_eq!(is_covered.windows(2).filter(|pair| pair[1] && !pair[0]).count(), 5);
}

#[test]
fn blenders_obj_is_its_glb() {
    for view in ["shaded", "roughness", "metalness"] {
        assert_twins("blender-obj/pbr.obj", "blender-obj/pbr.glb", &format!("output.view={view}"), 0.5);
    }
}

#[test]
fn a_photograph_on_a_mesh_is_not_turned_by_exif() {
    assert_near(picture("exif-on-mesh/photo.glb", FLAT).at(-0.5, 0.5), Vec3::X, "top left");
}

#[test]
fn a_mesh_in_map_coordinates_is_as_its_twin_at_the_origin() {
    assert_twins("far-obj/far.obj", "far-obj/near.obj", "", 0.5);
    let mesh = format!("--set objects.subject.mesh={}", download("far-obj/far.obj").display());
    assert_lists(&info("builtin:quad", &mesh), "notes", "local_origin=true");
}

#[test]
fn an_mtl_finds_its_texture_and_cuts_it_out() {
    let leaf = picture("mtl-colour-alpha/leaf.obj", &format!("{FLAT} environment.background=[1,0,1]"));
    assert!(leaf.middle().y > 0.5);
    assert_near(leaf.at(0.95, 0.95), [1.0, 0.0, 1.0], "a corner");
    let texture = picture("mtl-textures-folder/a/textures/wood.png", FLAT);
    for name in ["mtl-textures-folder/a/m.obj", "mtl-legacy-encoding/gbk.obj"] {
        assert_eq!(picture(name, FLAT).percent_off(&texture, 2), 0.0, "{name}");
    }
}

#[test]
fn udim_tiles_lie_side_by_side() {
    let picture = picture("udim/quad.obj", &format!("{FLAT} *.material.base={}", download("udim/maps").display()));
    assert!(picture.pixels().all(|(place, color)| color == if place.x < 0.0 { Vec3::X } else { Vec3::Y }));
    assert_lists(&info(download("udim/maps"), ""), "unused", "body_BaseColor.1002.png");
}

#[test]
fn a_folder_gives_one_texture_set_and_offers_the_other() {
    let names = |info: &Value| {
        info["textures"]
            .as_array()
            .unwrap()
            .iter()
            .map(|texture| texture["name"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let body = info(download("folder-mixes-sets/two"), "");
    assert_eq!(names(&body), ["robot_Body_BaseColor.png", "robot_Body_Roughness.png"]);
    assert_eq!(body["unused"].as_array().unwrap().len(), 3);
    assert_lists(&body, "notes", "objects.subject.material.texture_set=eyes");
    let eyes = info(download("folder-mixes-sets/two"), "--set objects.subject.material.texture_set=Eyes");
    assert_eq!(names(&eyes), ["robot_Eyes_BaseColor.png", "robot_Eyes_Roughness.png", "robot_Eyes_Emissive.png"]);

    for (view, level) in [("roughness", 50.0), ("metalness", 200.0)] {
        assert_near(
            picture("folder-mixes-sets/gltf", &format!("output.view={view}")).middle(),
            Vec3::splat(level / 255.0),
            view,
        );
    }
}

#[test]
fn a_normal_map_gets_its_missing_z_and_128_is_flat() {
    assert_twins("normal-two-channel/xy", "normal-two-channel/xyz", "output.view=normals", 0.0);
    let folder = Folder::new();
    let facing = "--set camera.position=[0,0,1] --set camera.target=[0,0,0] --size 8x8 --view normals -o n.exr";
    folder.command(&format!("render {facing}")).arg(download("flat-normal-seam/mirror.glb")).output().unwrap();
    let normals = image::open(folder.path("n.exr")).unwrap().into_rgb32f();
    // A tilt of 1/255 would be 0.002 here.
    assert!(normals.pixels().all(|normal| (normal[0] - 0.5).abs().max((normal[1] - 0.5).abs()) < 5e-4));
}

#[test]
fn heights_in_metres_are_stretched_and_no_data_does_not_count() {
    let heights = |name: &str, stretch: bool| {
        let map = download("height-in-metres").join(name);
        seen(
            "builtin:quad",
            &format!(
                "{FLAT} output.view=height *.material.height_map={} *.detail.stretch_height={stretch}",
                map.display()
            ),
        )
    };
    for name in ["metres_height.exr", "int16_height.tif"] {
        assert_eq!(heights(name, false).percent_off(&heights("plain_height.png", true), 1), 0.0, "{name}");
    }
    // 100, 200, 300 and no data, at the texels' centres.
    let steps = heights("no-data_height.tif", false);
    for (x, height) in [(-0.75, 0.0), (-0.25, 0.5), (0.25, 1.0), (0.75, 0.0)] {
        assert!((steps.at(x, 0.0).x - height).abs() < 0.03, "{x}");
    }
}

#[test]
fn skies_and_pictures_are_told_apart_and_a_flag_takes_the_other_reading() {
    let is_sky = |name: &str, options: &str| info(download(name), options)["textures"][0]["map"] == "sky";
    assert!(!is_sky("picture-taken-for-sky/logo.png", "") && is_sky("picture-taken-for-sky/logo.png", "--as sky"));
    assert!(is_sky("jpeg-panorama/field.jpg", "") && !is_sky("jpeg-panorama/field.jpg", "--as picture"));
    assert!(is_sky("rgbe/sky.hdr", ""));
    assert_lists(&info(download("jpeg-panorama/field.jpg"), ""), "notes", "--as picture");
}

#[test]
fn a_quake_sky_has_its_faces_in_place() {
    // ft, bk, up, dn, rt and lf have these reds. A cube map's +Z lies towards the world's −Z.
    for (towards, red) in
        [("9,0,0", 0), ("-9,0,0", 40), ("0,9,0", 80), ("0,-9,0", 120), ("0,0,-9", 160), ("0,0,9", 200)]
    {
        let settings = format!("*.mesh=none camera.position=[0,0,0.01] camera.target=[{towards}]");
        assert_near(picture("sky-names/quake", &settings).middle(), vec3(red as f32, 100.0, 200.0) / 255.0, towards);
    }
}

#[test]
fn images_of_other_programs_have_their_colours() {
    assert_near(picture("exr-layers/layered.exr", "").middle(), vec3(255.0, 137.0, 0.0) / 255.0, "layers");
    assert_near(picture("dds-uncompressed/r8.dds", "").middle(), Vec3::splat(128.0 / 255.0), "R8");
    assert_quarters(&picture("alpha-all-zero/bits0.tga", &format!("{FLAT} output.view=shaded")), 0.02, "TGA");
    let tiffs = ["jpeg", "palette", "palette-big", "half", "double-tiled", "planar", "premultiplied", "cmyk", "turned"];
    let others =
        ["exr-layers/parts.exr", "basis/etc1s.ktx2", "basis/uastc.ktx2", "basis/plain.basis"].map(String::from);
    for name in tiffs.map(|name| format!("tiff-kinds/{name}.tif")).into_iter().chain(others) {
        assert_quarters(&picture(&name, FLAT), 0.03, &name);
    }
}

#[test]
fn a_back_face_reverses_its_whole_normal_and_any_set_of_coordinates_is_read() {
    let normals = picture("gltf-details/back-face.gltf", &format!("{FLAT} output.view=normals"));
    assert_near(normals.middle(), vec3(204.0, 128.0, 230.0) / 255.0, "the back");
    assert_near(picture("gltf-details/third-coordinates.gltf", "").middle(), Vec3::Y, "set 2");
}

#[test]
fn a_vrm_of_the_first_version_is_turned_to_face_the_camera() {
    let (folder, mut file) = (Folder::new(), crate::gltf::Gltf::quad());
    file.json["extensionsUsed"] = serde_json::json!(["VRM"]);
    file.json["nodes"][0]["rotation"] = serde_json::json!([0, 1, 0, 0]);
    assert_near(seen(folder.write("a.vrm", file.glb()), FLAT).at(0.5, 0.5), [0.75, 0.25, 0.0], "u and v");
}

#[test]
fn the_neutral_curve_has_the_values_of_its_specification() {
    // Under the knee it takes away 0.04; near black it is 6.25 x²; and a peak of 1.96 becomes 1 − 0.24² / 1.44.
    for (light, expected) in [
        ("0.5,0.3,0.1", [0.46, 0.26, 0.06]),
        ("0.04,0.04,0.5", [0.01, 0.01, 0.47]),
        ("2,0.04,0.04", [0.96, 0.13, 0.13]),
    ] {
        let settings = format!("{FLAT} output.view=shaded *.material.shading=unlit *.material.color=[{light},1]");
        assert_near(seen("builtin:quad", &settings).middle(), expected, light);
    }
}
