//! Where downloads keep their files and how they name them, and the plain mesh formats.

use encoding_rs::{BIG5, EUC_KR, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};
use glam::{Vec3, vec3};
use texelscope::Scene;

use crate::downloads::{FLAT, assert_lists, assert_quarters, info, seen};
use crate::images::{encoded, zipped};
use crate::support::{Folder, assert_near};

pub const QUAD: &str =
    "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl it\nf 1/1 2/2 3/3 4/4\n";

pub const PLY: &str = "ply\nformat ascii 1.0\ncomment TextureFile q.png\nelement vertex 4\nproperty double x\nproperty double y\n\
    property double z\nproperty float quality\nelement face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\n\
    end_header\n-1 -1 0 1\n1 -1 0 1\n1 1 0 1\n-1 1 0 1\n4 0 1 2 3 8 0 0 1 0 1 1 0 1\n";

pub const STL: &str = "solid\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n\
    solid two\nfacet normal 0 0 0\nouter loop\nVERTEX 0 0 1\nVERTEX 1e0 0 1\nVERTEX 0 1 1\nendloop\nendfacet\nendsolid two\n";

pub fn png() -> Vec<u8> {
    let colors = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];
    encoded(image::RgbImage::from_fn(8, 8, |x, y| colors[(x / 4 + y / 4 * 2) as usize].into()), image::ImageFormat::Png)
}

fn obj() -> String {
    format!("mtllib m.mtl\n{QUAD}")
}

#[test]
fn a_texture_is_found_in_a_neighbouring_folder_or_another_format_and_that_is_said() {
    for (written, stored) in [
        ("C:\\art\\q.png", "Textures/Q.PNG"),
        ("q.png", "source/maps/4k/q.png"),
        ("my q.tga", "textures/my_q.png"),
        ("q.png", "q.png"),
    ] {
        let folder = Folder::new();
        folder.write(stored, png());
        folder.write("source/m.mtl", format!("newmtl it\nmap_Kd {written}"));
        let mesh = folder.write("source/m.obj", obj());
        assert_quarters(&seen(&mesh, FLAT), 0.01, stored);
        assert_lists(&info(&mesh, ""), "notes", stored.trim_start_matches("source/"));
    }
}

#[test]
fn a_model_in_a_zip_in_a_zip_finds_its_textures_and_the_rest_is_listed() {
    let folder = Folder::new();
    let inner = zipped(&[
        ("m/m.obj", obj().as_bytes()),
        ("m/m.mtl", b"newmtl it\nmap_Kd q.png\nmap_Ka q.png"),
        ("m/m.stl", STL.as_bytes()),
    ]);
    let zip = folder.write(
        "a.zip",
        zipped(&[("source/m.zip", &inner), ("textures/q.png", &png()), ("textures/spare.png", &png())]),
    );
    assert_quarters(&seen(&zip, FLAT), 0.01, "the zip");
    let info = info(&zip, "");
    assert_eq!(
        info["unused"],
        serde_json::json!(["textures/spare.png", "source/m.zip/m/m.stl", "the MTL statement map_ka"])
    );
    assert_eq!(crate::downloads::info(zip.join("source/m.zip/m/m.stl"), "")["triangles"], 2);
}

#[test]
fn text_in_a_legacy_encoding_finds_its_files() {
    for (encoding, name) in
        [(SHIFT_JIS, "表"), (EUC_KR, "나무"), (BIG5, "木紋"), (WINDOWS_1251, "мох"), (WINDOWS_1250, "dřevo")]
    {
        let folder = Folder::new();
        let write = |file: &str, text: String| folder.write(file, encoding.encode(&text).0);
        folder.write(&format!("{name}.png"), png());
        write("m.mtl", format!("newmtl {name}\nmap_Kd {name}.png"));
        assert_quarters(&seen(write("m.obj", obj().replace("usemtl it", &format!("usemtl {name}"))), FLAT), 0.01, name);
        let scene = write("s.toml", format!("version = 1\nobjects.a.material.color_map = \"{name}.png\""));
        assert_quarters(&seen(&scene, FLAT), 0.01, name);
        assert_lists(&info(&scene, ""), "notes", encoding.name());
    }
}

#[test]
fn illum_0_is_unlit_and_1_has_no_highlight() {
    let folder = Folder::new();
    let mesh = folder.write("m.obj", obj());
    let lit = |illum: u32| {
        folder
            .write("m.mtl", format!("newmtl it\nKd 0.5 0 0\nKs 0 1 0\nillum {illum}\n{}", "#".repeat(illum as usize)));
        seen(
            &mesh,
            &format!(
                "{FLAT} output.view=shaded environment.map=none lights.key.direction=[0,0,-1] output.tone_mapping=none"
            ),
        )
        .middle()
    };
    for (illum, expected) in [(0, vec3(0.5, 0.0, 0.0)), (1, vec3(0.25, 0.0, 0.0)), (2, vec3(0.25, 0.5, 0.0))] {
        assert_near(lit(illum), expected, illum);
    }
}

#[test]
fn an_mtl_names_udim_tiles_by_a_token_or_by_the_first() {
    let folder = Folder::new();
    for (tile, color) in [(1001, [255, 0, 0]), (1002, [0, 255, 0]), (1011, [0, 0, 255]), (1012, [255, 255, 0])] {
        folder.flat_image(&format!("textures/skin_{tile}.png"), color);
    }
    let mesh = folder.write("m.obj", obj().replace("vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1", "vt 0 2\nvt 2 2\nvt 2 0\nvt 0 0"));
    for name in ["skin_<UDIM>.png", "textures/skin_1001.png"] {
        folder.write("m.mtl", format!("newmtl it\nmap_Kd {name}"));
        assert_quarters(&seen(&mesh, FLAT), 0.01, name);
    }
}

#[test]
fn each_part_gets_the_texture_set_that_is_named_after_it() {
    let folder = Folder::new();
    folder.write("robot.obj", crate::parts::HALVES);
    folder.flat_image("textures/robot_Left_BaseColor.png", [255, 0, 0]);
    folder.flat_image("textures/robot_Right_001_BaseColor.png", [0, 255, 0]);
    let picture = seen(folder.path("textures").parent().unwrap(), FLAT);
    assert_eq!([picture.at(-0.5, 0.0), picture.at(0.5, 0.0)], [Vec3::X, Vec3::Y]);
}

#[test]
fn packed_maps_of_other_engines_are_unpacked() {
    for (name, texel) in [
        ("T_RMA", [50, 200, 255, 255]),
        ("T_MaskMap", [200, 255, 0, 205]),
        ("BodyMetallicSmoothness", [200, 0, 0, 205]),
    ] {
        let folder = Folder::new();
        folder.image(&format!("maps/{name}.png"), [2, 2], |_, _| texel);
        for (view, level) in [("roughness", 50.0), ("metalness", 200.0)] {
            assert_near(
                seen(folder.path("maps"), &format!("output.view={view}")).middle(),
                Vec3::splat(level / 255.0),
                name,
            );
        }
    }
}

#[test]
fn a_normal_map_with_x_in_alpha_is_unswizzled() {
    let folder = Folder::new();
    let map = folder.image("n.png", [2, 1], |x, _| [255, 128, 128, [204, 51][x as usize]]);
    let settings = format!("{FLAT} output.view=normals *.sampler.mag=nearest *.material.normal_map={}", map.display());
    assert_near(seen("builtin:quad", &settings).at(-0.5, 0.0), [0.8, 0.5, 0.9], "x");
}

#[test]
fn ply_and_stl_as_text_and_an_stl_that_only_starts_like_text() {
    let folder = Folder::new();
    folder.write("q.png", png());
    assert_quarters(&seen(folder.write("a.ply", PLY), FLAT), 0.01, "PLY");
    assert_lists(&info(folder.path("a.ply"), ""), "unused", "quality");
    assert_eq!(info(folder.write("a.stl", STL), "")["triangles"], 2);
    let corners: [f32; 12] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    let binary =
        [format!("{:80}", "solid part\n").as_bytes(), &[1, 0, 0, 0], bytemuck::cast_slice(&corners), &[0, 0]].concat();
    assert_eq!(info(folder.write("b.stl", binary), "")["triangles"], 1);
}

#[test]
fn what_is_not_read_says_how_to_convert_it_and_a_false_count_is_refused() {
    let folder = Folder::new();
    let files = [
        ("a.usdz", b"PK".to_vec(), "Blender"),
        ("a.zip", zipped(&[("source/a.blend", b"BLENDER")]), "Blender"),
        ("a.ply", PLY.replace("face 1", "face 30000000").into(), "20000000 triangles"),
        ("b.ply", PLY.replace("face 1", "face 0").into(), "point cloud"),
    ];
    for (name, bytes, words) in files {
        let message = Scene::open(folder.write(name, bytes)).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(words), "{message}");
    }
}

#[test]
fn an_unzipped_download_shows_its_zipped_model_and_packs_with_its_textures() {
    let folder = Folder::new();
    let model = zipped(&[
        ("a_collision.stl", STL.as_bytes()),
        ("m.fbx", b"damaged"),
        ("m.obj", obj().as_bytes()),
        ("m.mtl", b"newmtl it\nmap_Kd a/q.tga"),
    ]);
    folder.write("site/source/m.zip", model);
    folder.write("site/skins/a/q.png", png());
    folder.flat_image("site/skins/b/q.tga", [0; 3]);
    folder.succeed("pack site -o packed");
    for name in ["site", "packed"] {
        assert_quarters(&seen(folder.path(name), FLAT), 0.01, name);
    }
}

#[test]
fn names_that_only_look_like_tiles_faces_or_other_maps_are_not_taken_for_them() {
    let maps_of = |names: &[&str]| {
        let folder = Folder::new();
        names.iter().for_each(|name| drop(folder.flat_image(&format!("maps/{name}.png"), [128, 128, 255])));
        let textures = info(folder.path("maps"), "")["textures"].as_array().unwrap().clone();
        textures
            .iter()
            .map(|texture| format!("{} {}", texture["map"].as_str().unwrap(), texture["name"].as_str().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        maps_of(&["W_COL_2K_METALNESS", "W_NRM_2K_METALNESS"]),
        ["color W_COL_2K_METALNESS.png", "normal W_NRM_2K_METALNESS.png"]
    );
    assert_eq!(maps_of(&["w_color_1024", "w_color_1536"]), ["color w_color_1024.png"]);
    assert_eq!(maps_of(&["s_Front_Color", "s_Back_Color", "s_Left_Color"]), ["color s_Back_Color.png"]);
    assert_eq!(
        maps_of(&["Old_Metal_AlbedoMap", "Old_Metal_Normal", "Old_Metal_Normal_World"]),
        ["color Old_Metal_AlbedoMap.png", "normal Old_Metal_Normal.png"]
    );

    let folder = Folder::new();
    ["IMG_1001.png", "IMG_1002.png"].iter().for_each(|name| drop(folder.write(name, png())));
    folder.write("m.mtl", "newmtl it\nmap_Kd -s 4 4 IMG_1001.png");
    assert_eq!(info(folder.write("m.obj", obj()), "")["textures"].as_array().unwrap().len(), 1);
}

#[test]
fn an_alpha_that_is_not_used_is_on_offer_and_an_untidy_ply_opens() {
    let folder = Folder::new();
    folder.image("leaf/leaf_Color.png", [16, 16], |x, _| [0, 255, 0, if x < 8 { 255 } else { 0 }]);
    assert_lists(&info(folder.path("leaf"), ""), "notes", "objects.subject.material.alpha=mask");
    folder.write("q.png", png());
    let untidy = PLY
        .replace("element vertex", "Made by Café\r\nelement vertex")
        .replace("end_header\n-1 -1 0 1", "end_header\r\n\n-1 -1 0 -nan");
    assert_quarters(&seen(folder.write("a.ply", WINDOWS_1250.encode(&untidy).0), FLAT), 0.01, "PLY");
}
