//! OBJ and MTL files as exporters really write them.

use glam::Vec3;
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, render, try_render, with};

const POINTS: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\n";
const FACE: &str = "f 1/1/1 2/2/1 3/3/1 4/4/1\n";

/// Lit head on, so that a white surface is white.
fn stage(folder: &Folder) -> Scene {
    folder.scene(&format!("{FACING} lights.sun.direction = [0, 0, -1]\n objects.it.mesh = 'mesh.obj'"))
}

fn quarters(folder: &Folder, name: &str) {
    folder.image(name, [16, 16], |x, y| [if x < 8 { 0 } else { 255 }, if y < 8 { 0 } else { 255 }, 128, 255]);
}

fn draw(obj: impl AsRef<[u8]>, mtl: &str, texture: &str) -> Picture {
    let folder = Folder::new();
    quarters(&folder, texture);
    folder.write("mesh.obj", obj);
    folder.write("My Materials.mtl", format!("newmtl the paint\n{mtl}"));
    assert_eq!(try_render(&stage(&folder), 8, 8).unwrap().warnings(), [], "{mtl}");
    render(&stage(&folder), 16)
}

fn clean_obj() -> String {
    format!("mtllib My Materials.mtl\nusemtl the paint\n{POINTS}{FACE}")
}

#[test]
fn every_spelling_of_a_mesh_gives_the_picture_of_its_clean_twin() {
    let obj = clean_obj();
    let clean = draw(&obj, "map_Kd a.png", "a.png");
    assert_near(clean.at(0.5, -0.5), [1.0, 0.0, 0.5], "s runs right and t runs up");
    let utf16: Vec<u8> = format!("\u{feff}{obj}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (what, bytes) in [
        ("triangles", obj.replace(FACE, "f 1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/1").into_bytes()),
        ("negative indices", obj.replace(FACE, "f -4/-4/-1 -3/-3/-1 -2/-2/-1 -1/-1/-1").into()),
        ("no normals", obj.replace(FACE, "f 1/1 2/2 3/3 4/4").into()),
        ("a NaN normal", obj.replace("vn 0 0 1", "vn nan -nan(ind) nan").into()),
        ("a byte-order mark", format!("\u{feff}{obj}").into()),
        ("UTF-16", utf16),
        ("Latin-1", [b"# caf\xE9\n", obj.as_bytes()].concat()),
        ("CRLF and tabs", obj.replace('\n', "\r\n").replace("v ", "v\t \t").into()),
        ("a continued line", obj.replace("2/2/1 ", "2/2/1 \\\n").into()),
        ("comments and groups", obj.replace("vn 0 0 1", "vn 0 0 1 # up\no thing\ng a b\ns off\nl 1 2").into()),
        ("decimal commas", obj.replace("v 1 1 0", "v 1,0 1,000 0,0").into()),
        ("the wrong letter case", obj.replace("My Materials.mtl", "my materials.MTL").into()),
    ] {
        assert_eq!(draw(bytes, "map_Kd a.png", "a.png").percent_off(&clean, 1), 0.0, "{what}");
    }
}

#[test]
fn a_texture_is_found_however_the_material_names_it() {
    let clean = draw(clean_obj(), "map_Kd a.png", "a.png");
    for (line, file) in [
        ("map_Kd my old wall.png", "my old wall.png"),
        ("map_Kd Textures\\Wall.PNG", "textures/wall.png"),
        ("map_Kd C:\\Users\\someone\\Desktop\\wall.png", "wall.png"),
        ("map_Kd /home/someone/maps/wall.png", "maps/wall.png"),
        ("map_Kd \"wall.png\"", "wall.png"),
        ("MAP_KD -bm 0.5 -s 1 1 1 -clamp off 2 walls.png", "2 walls.png"),
        ("map_Kd wall.png -o 0 0 -blendu on", "wall.png"),
        ("Kd 0 0 0\nmap_Kd wall.png", "wall.png"),
    ] {
        assert_eq!(draw(clean_obj(), line, file).percent_off(&clean, 1), 0.0, "{line}");
    }
    assert_near(draw(clean_obj(), "map_Kd -o 0.5 0 a.png", "a.png").at(0.5, -0.5), [0.0, 0.0, 0.5], "-o");
    assert_near(draw(clean_obj(), "map_Kd -s 2 2 a.png", "a.png").at(0.25, 0.25), [0.0, 0.0, 0.5], "-s");
    assert_near(draw(clean_obj(), "map_Kd -s 2 2 -clamp on a.png", "a.png").at(0.25, 0.25), [1.0, 1.0, 0.5], "-clamp");
}

#[test]
fn each_map_statement_reaches_its_map_and_a_bump_is_told_by_its_content() {
    let folder = Folder::new();
    folder.write("mesh.obj", format!("mtllib mesh.mtl\nusemtl it\n{POINTS}{FACE}"));
    folder.flat_image("grey.png", [102; 3]);
    folder.flat_image("blue.png", [51, 128, 230]);
    let grey = Vec3::splat(0.4);
    for (line, view, expected) in [
        ("map_Bump blue.png", "normal-map", Vec3::new(0.2, 0.5, 0.9)),
        ("norm blue.png", "normal-map", Vec3::new(0.2, 0.5, 0.9)),
        ("map_Bump -bm 2 grey.png", "height", grey),
        ("bump grey.png", "height", grey),
        ("disp grey.png", "height", grey),
        ("map_d grey.png", "opacity", grey),
        ("map_Ks grey.png", "specular", grey),
        ("Ns 256\nmap_Ns grey.png", "roughness", grey),
        ("Ke 0 0 0\nmap_Ke grey.png", "emission", grey),
        ("map_Pr grey.png", "roughness", grey),
        ("map_Pm grey.png", "metalness", grey),
        ("d 0.4", "opacity", grey),
    ] {
        folder.write("mesh.mtl", format!("newmtl it\n{line}"));
        assert_near(
            render(&with(&stage(&folder), &format!("output.view={view} *.material.alpha_cutoff=0")), 8).middle(),
            expected,
            line,
        );
    }
}

#[test]
fn several_materials_hold_until_the_scene_sets_that_key() {
    let folder = Folder::new();
    folder.write("mesh.mtl", "newmtl red\nKd 1 0 0\nKe 0 0 0.5\nnewmtl green\nKd 0 1 0");
    folder.write("mesh.obj", format!("mtllib mesh.mtl\n{POINTS}usemtl red\nf 1 2 3\nusemtl green\nf 1 3 4"));
    let corners = |settings: &str| {
        let picture = render(&with(&stage(&folder), settings), 16);
        [picture.at(0.5, -0.5), picture.at(-0.5, 0.5)].map(|color| (color * 2.0).round().to_array())
    };
    assert_eq!(corners(""), [[2.0, 0.0, 1.0], [0.0, 2.0, 0.0]]);
    assert_eq!(corners("*.material.color=[1,1,0,1]"), [[2.0, 2.0, 1.0], [2.0, 2.0, 0.0]]);
}

#[test]
fn a_concave_polygon_keeps_its_hollow() {
    let folder = Folder::new();
    // An L without its upper right quarter, starting at a corner from which a fan would cover that.
    folder.write("mesh.obj", "v 1 0 0\nv 0 0 0\nv 0 1 0\nv -1 1 0\nv -1 -1 0\nv 1 -1 0\nf 1 2 3 4 5 6");
    for (place, color) in render(&stage(&folder), 16).pixels() {
        assert_near(color, Vec3::splat(f32::from(place.min_element() < 0.0)), place);
    }
}

#[test]
fn missing_normals_are_smooth_on_a_gentle_bend_and_sharp_at_a_corner() {
    let folder = Folder::new();
    for (rise, expected_x) in [(0.2, 0.0), (1.0, std::f32::consts::FRAC_1_SQRT_2)] {
        folder.write("mesh.obj", format!("v -1 -1 -{rise}\nv 0 -1 0\nv 0 1 0\nv -1 1 -{rise}\nv 1 -1 -{rise}\nv 1 1 -{rise}\nf 1 2 3 4\nf 2 5 6 3"));
        let beside_ridge = render(&with(&stage(&folder), "output.view=normals"), 128).at(0.005, 0.0) * 2.0 - 1.0;
        assert!((beside_ridge.x - expected_x).abs() < 0.02, "{rise}: {beside_ridge}");
    }
}

#[test]
fn a_mesh_of_any_size_and_place_is_framed_and_lit() {
    let folder = Folder::new();
    let scenes = [(1.0, 0.0), (1e-4, 0.0), (3e4, 0.0), (1.0, 500.0)].map(|(size, place): (f32, f32)| {
        let corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
            .map(|corner| corner.map(|sign| (place + size * sign as f32).to_string()).join(" "));
        let file = folder.write(
            &format!("{size}-{place}.obj"),
            format!("v {}\nf 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3", corners.join("\nv ")),
        );
        Scene::open(file).unwrap()
    });
    // Against a dark sky, what is lit is the mesh.
    let on_dark = render(&with(&scenes[0], "environment.map=builtin:light-tent"), 64);
    let pictures = scenes.map(|scene| render(&scene, 64));
    let lit: Vec<_> =
        on_dark.pixels().filter(|(_, color)| color.x > 0.42).map(|(place, _)| place.abs().max_element()).collect();
    assert!(lit.len() > 300 && (0.6..0.97).contains(&lit.into_iter().fold(0.0, f32::max)));
    assert!(pictures.iter().all(|picture| picture.percent_off(&pictures[0], 6) < 1.0));
}

#[test]
fn a_bad_mesh_is_refused_with_its_name_line_and_cause() {
    let folder = Folder::new();
    for (text, expected) in [
        ("", "the file is empty"),
        ("v 0 0 0\n", "it has no faces"),
        ("v 0 0 0\nv 1 0 0\nf 1 2 3", "line 3: vertex 3 is out of range: there are 2"),
        ("v 0 0 0\nf 1 1 0", "line 2: vertex 0 is out of range"),
        ("v 0 0 0\nvt 0 0\nf 1/4 1/4 1/4", "texture coordinate 4 is out of range"),
        ("v 0 nan 0", "line 1: \"nan\" is not a finite number"),
        ("v 0 0 0\nv 1 0", "line 2: it needs 3 numbers and has 2"),
        ("v 0 0 0\nv 1 0 0\nf 1 2", "it has no faces"),
    ] {
        let message = Scene::open(folder.write("bad.obj", text)).unwrap_err().to_string();
        assert!(message.contains("bad.obj") && message.contains(expected), "{message}");
    }
}

#[test]
fn a_missing_library_or_a_bad_texture_in_one_is_only_a_warning() {
    let folder = Folder::new();
    folder.write("mesh.obj", format!("mtllib paints.mtl\nusemtl it\n{POINTS}{FACE}"));
    let warning = || try_render(&stage(&folder), 8, 8).unwrap().warnings()[0].to_string();
    assert!(warning().contains("paints.mtl: No such file"), "{}", warning());
    folder.write("paints.mtl", "newmtl it\nmap_Kd torn.png");
    folder.write("torn.png", "torn");
    assert!(warning().contains("torn.png: its content is not"), "{}", warning());
}

#[test]
fn vertex_colours_are_read_from_0_to_1_or_to_255() {
    let folder = Folder::new();
    for (name, color) in [("unit", "0.2 0.4 1"), ("bytes", "51 102 255")] {
        folder.write(&format!("{name}.obj"), format!("v -3 -3 0 {color}\nv 3 -3 0 {color}\nv 0 3 0 {color}\nf 1 2 3"));
        let mesh = with(&stage(&folder), &format!("*.mesh={}", folder.path(&format!("{name}.obj")).display()));
        assert_near(render(&mesh, 8).middle(), [0.2, 0.4, 1.0], name);
    }
}

#[test]
fn exporters_quirks_do_not_refuse_a_mesh_or_lose_its_material() {
    let folder = Folder::new();
    quarters(&folder, "two  spaces.png");
    folder.write("mesh.mtl", "newmtl it\nKs spectral x.rfl\nmap_Kd two  spaces.png");
    // One coordinate for the whole face is how a palette texture is used.
    let points = "v -3 -3 0\nv 3 -3 0\nv 0 3 0\nvt 0.75 0.25\nvt nan nan\nvn -1.#IND00 -1.#IND00 -1.#IND00";
    folder.write("mesh.obj", format!("mtllib mesh.mtl\nusemtl it\n{points}\nf 1/1/1 2/1/1 3/1/1\nf 1 2"));
    render(&stage(&folder), 8).pixels().for_each(|(place, color)| assert_near(color, [1.0, 0.0, 0.5], place));
    let said = format!("{:?}", try_render(&stage(&folder), 8, 8).unwrap().warnings());
    assert!(said.contains("mesh.mtl, line 2") && said.contains("fewer than 3 corners"), "{said}");
}
