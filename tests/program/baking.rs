//! Atlases, normal maps and light maps, judged from the files that are written.

use std::f32::consts::{PI, TAU};
use std::fmt::Write;

use glam::{Mat2, Vec2, Vec3, vec2, vec3};
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, render, with};

/// A ball with lumps and fine ripples, of 2·n² triangles; `keeps` can leave holes in it.
fn sculpture(n: usize, ripples: f32, keeps: impl Fn(usize, usize) -> bool) -> String {
    let mut text = String::new();
    for (i, j) in (0..=n).flat_map(|j| (0..n).map(move |i| (i, j))) {
        let (around, up) = (TAU * i as f32 / n as f32, PI * j as f32 / n as f32);
        let ring = if j == n { 0.0 } else { up.sin() };
        let way = vec3(ring * around.sin(), -up.cos(), ring * around.cos());
        let point = way
            * (1.0
                + 0.15 * (3.0 * way).map(f32::sin).element_product()
                + ripples * (22.0 * way).map(f32::sin).element_sum());
        writeln!(text, "v {} {} {}", point.x, point.y, point.z).unwrap();
    }
    for (i, j) in (0..n).flat_map(|j| (0..n).map(move |i| (i, j))).filter(|(i, j)| keeps(*i, *j)) {
        let at = |i: usize, j: usize| j * n + i % n + 1;
        writeln!(text, "f {} {} {} {}", at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)).unwrap();
    }
    text
}

/// The positions and coordinates of each triangle that has an area.
fn read_obj(text: &str) -> Vec<([Vec3; 3], [Vec2; 3])> {
    let rows = |keyword: &'static str| text.lines().filter_map(move |line| line.strip_prefix(keyword));
    let numbers = |row: &str| row.split([' ', '/']).map(|word| word.parse::<f32>().unwrap()).collect::<Vec<_>>();
    let (positions, coordinates): (Vec<_>, Vec<_>) =
        (rows("v ").map(numbers).collect(), rows("vt ").map(numbers).collect());
    let triangle = |face: Vec<f32>| {
        (
            [0, 3, 6].map(|at| Vec3::from_slice(&positions[face[at] as usize - 1])),
            [1, 4, 7].map(|at| Vec2::from_slice(&coordinates[face[at] as usize - 1])),
        )
    };
    rows("f ").map(numbers).map(triangle).filter(|([a, b, c], _)| (b - a).cross(c - a) != Vec3::ZERO).collect()
}

/// Mean angle error in radians, mean squared log of area, and Sander's L² stretch, by his formula.
fn measures(triangles: &[([Vec3; 3], [Vec2; 3])]) -> [f32; 3] {
    let areas = |(&[a, b, c], &[p, q, r]): (&[Vec3; 3], &[Vec2; 3])| {
        vec2((b - a).cross(c - a).length(), (q - p).perp_dot(r - p))
    };
    let totals: Vec2 = triangles.iter().map(|(points, st)| areas((points, st))).sum();
    let mut sums = Vec3::ZERO;
    for (points @ [a, b, c], st @ [p, q, r]) in triangles {
        let (area, back) = (areas((points, st)), Mat2::from_cols(q - p, r - p).inverse());
        let [along_s, along_t] = [back.x_axis, back.y_axis].map(|axis| (b - a) * axis.x + (c - a) * axis.y);
        let corner = |at: usize| {
            let [next, last] = [(at + 1) % 3, (at + 2) % 3];
            ((points[next] - points[at]).angle_between(points[last] - points[at])
                - (st[next] - st[at]).angle_to(st[last] - st[at]))
            .abs()
        };
        let stretch = (along_s.length_squared() + along_t.length_squared()) / 2.0 * totals.y / totals.x;
        sums += area.x / totals.x
            * vec3((0..3).map(corner).sum(), (area.y / area.x * totals.x / totals.y).ln().powi(2), stretch);
    }
    sums.to_array()
}

#[test]
fn an_atlas_lies_in_the_unit_square_without_overlap_or_flips_and_each_choice_wins_its_own_measure() {
    let folder = Folder::new();
    let loose = "v 3 0 0\nv 4 0 0\nv 3 1 0\nf -3 -2 -1\nv 0 3 0\nv 1 3 0\nv 1 4 0.2\nv 0 4 0\nf -4 -3 -2 -1\n";
    folder.write("holes.obj", sculpture(40, 0.0, |i, j| (i % 9 > 1 || j % 7 > 1) && j > 3) + loose);
    for mesh in ["builtin:torus", "builtin:knot", "holes.obj"] {
        let scores = ["angle", "area", "stretch"].map(|preserve| {
            folder.succeed(&format!("bake atlas {mesh} --output out.obj --preserve {preserve}"));
            let triangles = read_obj(&std::fs::read_to_string(folder.path("out.obj")).unwrap());
            let mut covered = vec![0_u8; 512 * 512];
            for (_, [a, b, c]) in &triangles {
                let (min, max) = (a.min(*b).min(*c), a.max(*b).max(*c));
                assert!(
                    min.min_element() >= 0.0 && max.max_element() <= 1.0 && (b - a).perp_dot(c - a) > 0.0,
                    "{mesh}: {a} {b} {c}"
                );
                for (x, y) in ((min.y * 512.0) as usize..=(max.y * 512.0) as usize)
                    .flat_map(|y| ((min.x * 512.0) as usize..=(max.x * 512.0) as usize).map(move |x| (x, y)))
                {
                    let point = (vec2(x as f32, y as f32) + 0.4142) / 512.0;
                    covered[y * 512 + x] += u8::from(
                        [(a, b), (b, c), (c, a)].iter().all(|(from, to)| (*to - *from).perp_dot(point - *from) > 1e-9),
                    );
                }
            }
            assert_eq!(covered.iter().max(), Some(&1), "{mesh}, {preserve}: overlap");
            let share = covered.iter().filter(|count| **count == 1).count() as f32 / covered.len() as f32;
            assert!(share >= 0.5, "{mesh}, {preserve}: it covers {share}");
            measures(&triangles)
        });
        for own in 0..3 {
            assert!((0..3).all(|other| other == own || scores[own][own] < scores[other][own]), "{mesh}: {scores:?}");
        }
    }
}

#[test]
fn unwrapping_is_a_key_and_distortion_a_view() {
    let folder = Folder::new();
    let ball = folder.scene(
        "output = { gamma = 'none', view = 'distortion' }\n camera.fov = 15\n objects.it.mesh = 'builtin:sphere'",
    );
    let tinted = |settings: &str| render(&with(&ball, settings), 64).count(|color| (color.x - color.z).abs() > 0.06);
    assert!(tinted("") > 64 * 64 / 2, "latitude and longitude are far from even");
    assert!(tinted("*.unwrap=area") < 64 * 64 / 100);
    assert_near(
        render(&with(&ball, "*.mesh=builtin:quad *.mapping.scale=[2,1]"), 8).middle(),
        Vec3::splat(0.25),
        "2 to 1 is dark",
    );
}

#[test]
fn a_baked_normal_map_has_under_a_third_of_the_bare_meshs_error_and_no_seam() {
    let folder = Folder::new();
    folder.write("dense.obj", sculpture(260, 0.012, |_, _| true));
    for space in ["tangent", "object"] {
        folder.succeed(&format!(
            "bake normals dense.obj --triangles 500 --resolution 512 --space {space} --output {space}"
        ));
        assert!(read_obj(&std::fs::read_to_string(folder.path(&format!("{space}/mesh.obj"))).unwrap()).len() <= 500);
        let baked = Scene::open(folder.path(&format!("{space}/scene.toml"))).unwrap();
        for eye in ["[0,1,20]", "[-14,-9,-11]"] {
            let baked = with(
                &baked,
                &format!("output.view=normals camera.position={eye} camera.target=[0,0,0] camera.fov=3.4"),
            );
            let dense = render(
                &with(
                    &baked,
                    &format!(
                        "objects.subject.mesh={} objects.subject.detail.technique=none",
                        folder.path("dense.obj").display()
                    ),
                ),
                192,
            );
            let angles = |picture: Picture| -> Vec<f32> {
                picture
                    .pixels()
                    .zip(dense.pixels())
                    .map(|((_, a), (_, b))| (a * 2.0 - 1.0).angle_between(b * 2.0 - 1.0).to_degrees())
                    .collect()
            };
            let (mapped, bare) = (
                angles(render(&baked, 192)),
                angles(render(&with(&baked, "objects.subject.detail.technique=none"), 192)),
            );
            let [mapped_sum, bare_sum] = [&mapped, &bare].map(|angles| angles.iter().sum::<f32>());
            assert!(mapped_sum < bare_sum / 3.0, "{space}: {mapped_sum} against {bare_sum}");
            // A seam would be a line of pixels with a neighbouring chart's normals.
            assert!(
                mapped.iter().filter(|angle| **angle > 22.0).count() < 10,
                "{space}: {}",
                mapped.iter().fold(0.0_f32, |a, b| a.max(*b))
            );
        }
    }
}

fn baked(folder: &Folder, options: &str) -> Scene {
    folder.succeed(&format!("bake lightmap scene.toml --output baked {options}"));
    Scene::open(folder.path("baked/scene.toml")).unwrap()
}

#[test]
fn a_direct_light_map_matches_the_live_light_stays_put_and_is_the_same_every_time() {
    let folder = Folder::new();
    folder.flat_image("paint.png", [255, 200, 150]);
    let live = folder.scene(
        "camera.position = [1, 2.5, 3]
        shadows = { method = 'map', resolution = 2048 }
        lights.sun = { direction = [1, -1, 0.4], intensity = 0.4 }
        lights.spot = { kind = 'spot', position = [1, 2, 1], direction = [-0.5, -1, -0.5], attenuation = [1, 0, 0.1], spot_exponent = 9, intensity = 0.7 }
        objects.floor = { rotation = [-90, 0, 0], scale = [1.5, 1.5, 1.5], material.color_map = 'paint.png' }
        objects.it = { mesh = 'builtin:cube', position = [0, 0.3, 0], rotation = [0, 30, 0], scale = [-0.3, 0.3, 0.4] }",
    );
    let scene = baked(&folder, "--bounces 0 --samples 8");
    let (picture, reference) = (render(&scene, 192), render(&live, 192));
    assert!(picture.percent_off(&reference, 12) < 1.0, "{}%", picture.percent_off(&reference, 12));
    assert!(
        render(&with(&live, "shadows.method=none"), 192).percent_off(&reference, 12) > 3.0,
        "the shadows are large enough to matter"
    );

    let without_block = |scene: &Scene| render(&with(scene, "*.position=[0,9,0]"), 192);
    assert!(
        without_block(&scene).percent_off(&without_block(&live), 12) > 3.0,
        "its shadow stays when the block has gone"
    );

    let first = std::fs::read(folder.path("baked/floor.light.exr")).unwrap();
    baked(&folder, "--bounces 0 --samples 8");
    let texels = |bytes: &[u8]| image::load_from_memory(bytes).unwrap().into_rgb32f();
    assert!(texels(&first) == texels(&std::fs::read(folder.path("baked/floor.light.exr")).unwrap()));
}

#[test]
fn a_closed_glowing_room_converges_to_its_emission_over_1_minus_its_albedo() {
    let folder = Folder::new();
    let corners = "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n";
    folder.write("room.obj", format!("{corners}f 1 2 3 4\nf 8 7 6 5\nf 1 5 6 2\nf 4 3 7 8\nf 1 4 8 5\nf 2 6 7 3"));
    // The sun and the ambient light outside must not get in anywhere.
    folder.scene(
        "output.gamma = 'none'
        camera = { position = [0.3, 0.2, 0.8], target = [-1, -1, -1], fov = 100 }
        environment.ambient = [20, 20, 20]
        lights.sun = { direction = [1, -1, 0.4], intensity = 20 }
        objects.it = { mesh = 'room.obj', material = { color = [0.25, 0.5, 0.8, 1], emission = [0.6, 0.4, 0.16] } }",
    );
    let scene = baked(&folder, "--resolution 64 --samples 256");
    for (place, color) in render(&scene, 96).pixels() {
        assert!(color.abs_diff_eq(Vec3::splat(0.8), 0.03 * 0.8), "at {place}: {color}");
    }
    let first = image::open(folder.path("baked/it.light.exr")).unwrap();
    baked(&folder, "--resolution 64 --samples 256");
    assert!(first == image::open(folder.path("baked/it.light.exr")).unwrap());
}

#[test]
fn a_red_wall_tints_the_floor_and_hides_its_share_of_the_sky() {
    let folder = Folder::new();
    // The wall is so large that it fills half of what the floor sees.
    folder.scene(
        "output.gamma = 'none'
        camera = { position = [0, 1, 0], fov = 40 }
        lights.sun.direction = [-1, 0, 0]
        objects.it = { rotation = [-90, 0, 0], scale = [0.5, 0.5, 1] }
        objects.wall = { position = [-0.5, 0, 0], rotation = [0, 90, 0], scale = [200, 200, 1], material.color = [0.8, 0, 0, 1] }",
    );
    let floor = render(&baked(&folder, "--resolution 32 --samples 512 --bounces 1"), 16).middle();
    assert_near(floor, [0.4, 0.0, 0.0], "half of its view has the wall's 0.8");
    assert_near(
        Picture::open(&folder.path("baked/it.occlusion.png")).middle(),
        Vec3::splat(0.5),
        "the other half is open",
    );
}

#[test]
fn a_lamps_radius_softens_a_baked_shadow_as_it_does_the_references() {
    let folder = Folder::new();
    let live = folder.scene(&format!(
        "{FACING} shadows.method = 'map'
        lights.lamp = {{ kind = 'point', position = [0, 0, 4], radius = 0.8 }}
        objects.wall = {{}}
        objects.blind = {{ position = [-5, 0, 2], scale = [5, 5, 1] }}"
    ));
    let scene = baked(&folder, "--resolution 64 --bounces 0 --samples 256");
    // From x, the blind's edge is seen x away from the lamp's middle, and hides a segment of its disc.
    let seen = render(&scene, 64);
    for x in [-0.4_f32, 0.0, 0.4] {
        let cut = x / 0.8;
        let open = 1.0 - (cut.acos() - cut * (1.0 - cut * cut).sqrt()) / PI;
        assert!((seen.at(x, 0.0).x - open).abs() < 0.04, "at {x}: {} is not {open}", seen.at(x, 0.0).x);
    }
    let reference = render(&with(&live, "output.reference=true output.samples=256 output.bounces=0"), 64);
    assert!(seen.percent_off(&reference, 24) < 2.0, "{}%", seen.percent_off(&reference, 24));
}

#[test]
fn a_bake_that_fails_writes_nothing() {
    let folder = Folder::new();
    folder.scene("objects.it.material.color_map = 'gone.png'");
    folder.write("line.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3");
    for (arguments, expected) in [
        ("bake lightmap scene.toml -o out", "gone.png"),
        ("bake normals gone.obj -o out", "gone.obj"),
        ("bake atlas line.obj -o out.obj", "line.obj: none of its triangles has an area"),
        ("bake atlas builtin:cube -o out", "must end in .obj"),
    ] {
        let output = folder.run(arguments);
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(expected),
            "{arguments}"
        );
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn a_light_map_sees_through_the_channel_that_the_picture_cuts_out_by() {
    let folder = Folder::new();
    folder.image("clear.png", [2, 2], |_, _| [255, 255, 255, 0]);
    for (opacity, light) in [("clear.png", 1.0), ("clear.png#1-r", 1.0), ("clear.png#g", 0.0)] {
        folder.scene(&format!(
            "{FACING} lights.sun.direction = [0, 0, -1]
            objects.wall = {{}}
            objects.it = {{ position = [0, 0, 2], material = {{ alpha = 'mask', opacity_map = '{opacity}' }} }}"
        ));
        let scene = baked(&folder, "--bounces 0 --samples 1 --resolution 32");
        assert_near(render(&scene, 8).middle(), [light; 3], opacity);
    }
}

/// On a grid of triangles, a ragged border is a staircase, whose triangles have two edges on it. A straight one
/// has such teeth only at its corners.
#[test]
fn the_charts_of_an_atlas_have_few_teeth() {
    let folder = Folder::new();
    for mesh in ["builtin:vase", "builtin:torus", "builtin:knot"] {
        folder.succeed(&format!("bake atlas {mesh} --output atlas.obj"));
        let triangles = read_obj(&std::fs::read_to_string(folder.path("atlas.obj")).unwrap());
        let edges = |st: &[Vec2; 3]| {
            [0, 1, 2].map(|side| [st[side], st[(side + 1) % 3]].map(|end| end.to_array().map(f32::to_bits)))
        };
        let all: std::collections::HashSet<_> = triangles.iter().flat_map(|(_, st)| edges(st)).collect();
        let open = |st: &[Vec2; 3]| edges(st).iter().filter(|[from, to]| !all.contains(&[*to, *from])).count();
        let teeth = triangles.iter().filter(|(_, st)| open(st) > 1).count();
        let border: usize = triangles.iter().map(|(_, st)| open(st)).sum();
        assert!(teeth * 12 < border, "{mesh}: {teeth} teeth in {border} edges");
    }
}
