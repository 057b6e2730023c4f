//! Baking a dense mesh onto the user's own.

use glam::{Vec2, Vec3, vec3};

use crate::downloads::front_view;
use crate::support::{Folder, Picture, assert_near};

const SQUARE: &str = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";

/// A quad that faces +Z, from `left` to `right`, with this z at each. Its UVs are the last four of the file.
fn quad([left, right]: [f32; 2], [near, far]: [f32; 2], color: &str) -> String {
    format!(
        "v {left} -1 {near} {color}\nv {right} -1 {far} {color}\nv {right} 1 {far} {color}\nv {left} 1 {near} {color}\nf -4/-4 -3/-3 -2/-2 -1/-1\n"
    )
}

/// The low mesh is a flat square with these UVs. Returns all that the bake printed.
fn bake(folder: &Folder, high: &str, uvs: &str, options: &str) -> String {
    folder.write("high.obj", format!("{SQUARE}{high}"));
    folder.write("low.obj", format!("{uvs}{}", quad([-1.0, 1.0], [0.0; 2], "")));
    let output = folder.run(&format!("bake normals high.obj --onto low.obj --resolution 64 -o out {options}"));
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn map(folder: &Folder, name: &str) -> Picture {
    Picture::open(&folder.path(&format!("out/{name}.png")))
}

/// A slope of 0.75 has the normal (−0.6, 0, 0.8).
fn ramp() -> String {
    quad([-1.0, 1.0], [-0.75, 0.75], "")
}

#[test]
fn normals_are_in_the_low_meshs_own_tangents_and_padded_beyond_its_charts() {
    let folder = Folder::new();
    let cases = [
        (SQUARE, vec3(-0.6, 0.0, 0.8)),
        ("vt 1 0\nvt 0 0\nvt 0 1\nvt 1 1\n", vec3(0.6, 0.0, 0.8)),
        ("vt 0.6 0.4\nvt 0.6 0.6\nvt 0.4 0.6\nvt 0.4 0.4\n", vec3(0.0, -0.6, 0.8)),
        ("vt 2 -1\nvt 3 -1\nvt 3 0\nvt 2 0\n", vec3(-0.6, 0.0, 0.8)),
    ];
    for (uvs, normal) in cases {
        let said = bake(&folder, &ramp(), uvs, "--distance 1");
        map(&folder, "normal")
            .pixels()
            .for_each(|(_, color)| assert_near(color, normal / 2.0 + 0.5, format!("{uvs}{said}")));
        for file in ["out/mesh.glb", "out/scene.toml"] {
            assert_near(
                front_view(folder.path(file), "output.view=normals").middle(),
                [0.2, 0.5, 0.9],
                format!("{file}: {uvs}"),
            );
        }
    }
}

#[test]
fn rays_that_are_too_short_are_shown_and_a_cage_reaches_what_it_holds() {
    let folder = Folder::new();
    // The ramp is within 0.3 of the low mesh where |x| < 0.4.
    let said = bake(&folder, &ramp(), SQUARE, "--distance 0.3");
    let is_right = |(place, color): (Vec2, Vec3)| {
        (color == Vec3::X) == (place.x.abs() > 0.4) || (place.x.abs() - 0.4).abs() < 0.01
    };
    assert!(map(&folder, "misses").pixels().all(is_right) && said.contains("rays missed 60."), "{said}");

    folder.write("cage.obj", format!("{SQUARE}{}", quad([-1.0, 1.0], [0.8; 2], "")));
    assert!(bake(&folder, &ramp(), SQUARE, "--cage cage.obj").contains("rays missed 0.0%"));
    assert!(
        bake(&folder, &ramp(), SQUARE, "--cage builtin:cube").contains("it has 192 triangles and the low mesh has 2")
    );
}

#[test]
fn colour_comes_from_the_outermost_surface_and_occlusion_from_what_stands_over_it() {
    let folder = Folder::new();
    let layers = quad([-1.0, 1.0], [0.0; 2], "1 0 0") + &quad([0.0, 1.0], [0.05; 2], "0 0 1");
    let wall = "v -1 -99 0 1 1 1\nv -1 99 0 1 1 1\nv -1 99 99 1 1 1\nv -1 -99 99 1 1 1\nf -4 -3 -2 -1\n";
    let said = bake(&folder, &(layers + wall), SQUARE, "--distance 0.1 --color --occlusion");
    assert_near(map(&folder, "color").at(-0.5, 0.0), Vec3::X, &said);
    assert_near(map(&folder, "color").at(0.5, 0.0), Vec3::Z, &said);
    let on_top: Vec<f32> =
        map(&folder, "occlusion").pixels().filter(|(place, _)| place.x > 0.1).map(|(_, open)| open.x).collect();
    let mean = on_top.iter().sum::<f32>() / on_top.len() as f32;
    assert!((mean - 0.5).abs() < 0.02, "the wall hides half of the sky: {mean}");
}

#[test]
fn a_ray_does_not_take_the_surface_of_another_part_of_the_low_mesh() {
    let folder = Folder::new();
    // A slab hangs over the floor within the rays' reach, in both meshes.
    let underside =
        "v -1 -1 0.2 0 0 1\nv -1 1 0.2 0 0 1\nv 1 1 0.2 0 0 1\nv 1 -1 0.2 0 0 1\nf -4/-4 -3/-3 -2/-2 -1/-1\n";
    let half = |left: f32| format!("vt {left} 0\nvt {0} 0\nvt {0} 1\nvt {left} 1\n", left + 0.3);
    let parts = [
        half(0.0),
        quad([-1.0, 1.0], [0.0; 2], "1 0 0"),
        half(0.35),
        underside.into(),
        half(0.7),
        quad([-1.0, 1.0], [0.3; 2], "0 0 1"),
    ];
    folder.write("both.obj", parts.concat());
    folder.succeed("bake normals both.obj --onto both.obj --distance 0.5 --color --resolution 64 -o out");
    assert_near(map(&folder, "color").at(-0.7, 0.0), Vec3::X, "the floor");
}

#[test]
fn materials_that_use_the_same_uvs_get_maps_of_their_own() {
    let folder = Folder::new();
    folder.write("low.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0\n");
    let [left, right] = [[-1.0, 0.0], [0.0, 1.0]];
    folder.write(
        "low.obj",
        format!(
            "mtllib low.mtl\n{SQUARE}usemtl a\n{}usemtl b\n{}",
            quad(left, [0.0; 2], ""),
            quad(right, [0.0; 2], "")
        ),
    );
    folder.write("high.obj", format!("{SQUARE}{}{}", quad(left, [0.0, 0.75], ""), quad(right, [0.75, 0.0], "")));
    folder.succeed("bake normals high.obj --onto low.obj --distance 1 --resolution 32 -o out");
    for file in ["out/mesh.glb", "out/scene.toml"] {
        let seen = front_view(folder.path(file), "output.view=normals");
        assert_near(seen.at(-0.3, 0.0), [0.2, 0.5, 0.9], file);
        assert_near(seen.at(0.3, 0.0), [0.8, 0.5, 0.9], file);
    }
}

#[test]
fn meshes_that_cannot_be_baked_onto_are_refused_with_the_cause() {
    let folder = Folder::new();
    assert!(bake(&folder, &quad([-1.0, 1.0], [50.0; 2], ""), SQUARE, "").contains("high.obj: no ray meets its front"));
    folder.write("bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    let said = String::from_utf8(folder.run("bake normals high.obj --onto bare.obj -o out").stderr).unwrap();
    assert!(said.contains("bare.obj: it has no UVs") && !folder.path("out").exists(), "{said}");
}

#[test]
fn quantized_uvs_are_baked_over_the_whole_map() {
    let (folder, mut low) = (Folder::new(), crate::gltf::Gltf::quad());
    low.attribute("TEXCOORD_0", "VEC2", &[0.0, 0.0625, 0.0625, 0.0625, 0.0625, 0.0, 0.0, 0.0]);
    let transform = serde_json::json!({ "KHR_texture_transform": { "scale": [16, 16] } });
    low.json["materials"][0] =
        serde_json::json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": transform } } });
    folder.write("low.glb", low.glb());
    folder.write(
        "high.obj",
        format!("{SQUARE}{}{}", quad([-1.0, 0.0], [0.0; 2], "1 0 0"), quad([0.0, 1.0], [0.0; 2], "0 0 1")),
    );
    folder.succeed("bake normals high.obj --onto low.glb --resolution 64 --color -o out");
    for picture in [map(&folder, "color"), front_view(folder.path("out/mesh.glb"), "output.view=color")] {
        assert_near(picture.at(-0.3, 0.0), Vec3::X, "the left");
        assert_near(picture.at(0.3, 0.0), Vec3::Z, "the right");
    }
}

#[test]
fn a_cage_may_cut_its_polygons_another_way() {
    let folder = Folder::new();
    // It leans along y, so that a vertex that is taken for another turns the rays.
    let corners = "v -1 -1 0.8\nv 1 -1 0.8\nv 1 1 2\nv -1 1 2\n";
    let maps = ["f 1/1 2/2 3/3 4/4", "f 2/2 3/3 4/4\nf 4/4 1/1 2/2"].map(|faces| {
        folder.write("cage.obj", format!("{SQUARE}{corners}{faces}"));
        let said = bake(&folder, &ramp(), SQUARE, "--cage cage.obj");
        assert!(said.contains("rays missed 0.0%"), "{said}");
        map(&folder, "height")
    });
    assert!(maps[0] == maps[1]);
}
