//! Surface detail, against formulas and against displaced geometry.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, render, with};

/// All that the program knows but those that do not, so that a new technique is tested as soon as it exists.
fn marching() -> Vec<String> {
    let refusal =
        Scene::open("builtin:quad").unwrap().set("objects.subject.detail.technique", "?").unwrap_err().to_string();
    let known = refusal.split_once("one of: ").unwrap().1.split(", ").map(String::from);
    let marching: Vec<String> =
        known.filter(|name| !["none", "bump", "normal", "parallax", "displacement"].contains(&&**name)).collect();
    assert!(marching.len() >= 5, "{refusal}");
    marching
}

/// Round studs on a flat bed, `count` to a side.
fn studs(count: f32) -> impl Fn(Vec2) -> f32 {
    move |st| (1.0 - (((st * count).fract() - 0.5).length() / 0.42).powi(2)).max(0.0).sqrt()
}

fn studded(folder: &Folder, more: &str) -> Scene {
    folder.heights("studs.png", [128, 128], studs(4.0));
    folder.scene(&format!(
        "output.gamma = 'none'
        {more}
        [objects.it]
        sampler.min = 'linear'
        material.height_map = 'studs.png'
        detail = {{ technique = 'exact', depth = 0.15 }}"
    ))
}

#[test]
fn every_technique_finds_a_flat_surface_at_its_depth() {
    let folder = Folder::new();
    folder.heights("level.png", [8, 8], |_| 0.25);
    let quad = folder.scene(&format!(
        "{FACING} output.view = 'coordinates'
        objects.it = {{ material.height_map = 'level.png', detail = {{ depth = 0.4, offset_limiting = false }} }}"
    ));
    // The eye is 1 above the quad and 1.3 above the surface.
    let check = |settings: &str, shift: fn(Vec2) -> Vec2, tiling: f32| {
        for (place, color) in
            render(&with(&quad, settings), 16).pixels().filter(|(place, _)| place.abs().max_element() < 0.7)
        {
            assert_near(color, (tiling * ((place + shift(place)) / 2.0 + 0.5)).extend(0.0), settings);
        }
    };
    for technique in marching().into_iter().chain(["parallax", "displacement"].map(String::from)) {
        check(&format!("*.detail.technique={technique}"), |place| 0.3 * place, 1.0);
        check(
            &format!("*.detail.technique={technique} *.mapping.scale=[0.5,0.5] *.mapping.subdivisions=3"),
            |place| 0.3 * place,
            0.5,
        );
    }
    check(
        "*.detail.technique=parallax *.detail.offset_limiting=true",
        |place| 0.3 * place / place.extend(1.0).length(),
        1.0,
    );
    // Two steps overshoot 0.75 of the depth and land on the bottom.
    check("*.detail.technique=steep *.detail.steps=2", |place| 0.4 * place, 1.0);
    check("*.detail.technique=relief *.mapping.source=planar *.mapping.axis=z", |place| 0.3 * place, 1.0);
}

#[test]
fn a_narrow_range_of_heights_can_be_stretched() {
    let folder = Folder::new();
    folder.heights("faint.png", [64, 64], |st| if st.x < 0.5 { 0.4 } else { 0.6 });
    let quad = folder.scene(&format!("{FACING} output.view = 'height'\n objects.it.material.height_map = 'faint.png'"));
    for (stretch, low, high) in [(false, 0.4, 0.6), (true, 0.0, 1.0)] {
        let picture = render(&with(&quad, &format!("*.detail.stretch_height={stretch}")), 64);
        assert_near(vec3(picture.at(-0.5, 0.0).x, picture.at(0.5, 0.0).x, 0.0), [low, high, 0.0], stretch);
    }
}

#[test]
fn normals_from_every_source_lean_as_the_surface_does_under_any_scale() {
    let folder = Folder::new();
    // Each of these says (−0.6, 0, 0.8): the surface rises by 3 in 4 along x.
    folder.heights("slope.png", [64, 64], |st| st.x);
    folder.flat_image("normals.png", [51, 128, 230]);
    folder.flat_image("offsets.png", [32, 128, 0]);
    let quad = folder.scene(&format!("{FACING} output.view = 'normals'\n objects.it.detail.depth = 1.5"));
    let file = |key: &str, name: &str| format!("*.material.{key}={}", folder.path(name).display());
    let sources = [
        file("height_map", "slope.png") + " *.detail.technique=bump",
        file("height_map", "slope.png") + " *.detail.technique=normal",
        file("offset_map", "offsets.png") + " *.detail.technique=bump",
        file("normal_map", "normals.png"),
        file("normal_map", "normals.png") + " *.material.normal_space=object",
    ];
    for source in sources {
        for scale in [Vec3::ONE, vec3(3.0, 1.0, 1.0), vec3(-1.0, 1.0, 1.0), vec3(1.0, -2.0, 0.5)] {
            let settings = format!("{source} *.scale=[{},{},{}]", scale.x, scale.y, scale.z);
            let expected = (vec3(-0.6, 0.0, 0.8) / scale).normalize();
            assert_near(render(&with(&quad, &settings), 32).middle(), expected / 2.0 + 0.5, settings);
        }
    }
}

#[test]
fn cone_and_exact_agree_with_a_very_fine_march_at_odd_sizes_and_under_every_wrap() {
    let folder = Folder::new();
    folder.heights("odd.png", [45, 27], |st| 0.7 * studs(2.5)(st) + 0.3 * st.x * st.y);
    let floor = folder.scene(
        "output = { gamma = 'none', view = 'coordinates' }
        camera = { position = [1, 0.9, 1.9], fov = 30 }
        [objects.it]
        rotation = [-90, 0, 0]
        sampler.min = 'linear'
        material.height_map = 'odd.png'
        mapping = { scale = [3, 3], offset = [-1, -1] }
        detail = { technique = 'relief', depth = 0.12, steps = 1024 }",
    );
    for wrap in ["repeat,repeat", "mirror,clamp", "clamp,mirror"] {
        for eye in ["[1,0.9,1.9]", "[-1.7,0.8,-1.1]"] {
            let floor = with(&floor, &format!("*.sampler.wrap=[{wrap}] camera.position={eye}"));
            let fine = render(&floor, 128);
            for (technique, limit) in [("exact", 0.1), ("cone", 1.0)] {
                let off = render(&with(&floor, &format!("*.detail.technique={technique}")), 128).percent_off(&fine, 4);
                assert!(off < limit, "{technique} with {wrap} from {eye}: {off}%");
            }
        }
    }
}

#[test]
fn the_traced_outline_matches_displaced_geometry_on_a_sphere_a_torus_and_a_cube() {
    let folder = Folder::new();
    let shape = with(&studded(&folder, "camera = { position = [2, 1.6, 3], fov = 50 }"), "*.material.shading=unlit");
    for (mesh, segments, fov) in [("sphere", 8, 32), ("torus", 8, 32), ("cube", 48, 52)] {
        let shape = with(&shape, &format!("*.mesh=builtin:{mesh} *.detail.subdivisions={segments} camera.fov={fov}"));
        let displaced = render(&with(&shape, "*.detail.technique=displacement"), 256);
        let off = |settings: &str| render(&with(&shape, settings), 256).percent_off(&displaced, 128);
        let flat = off("*.detail.technique=normal");
        for technique in ["exact", "relief", "cone"] {
            let traced = off(&format!("*.detail.silhouettes=true *.detail.technique={technique}"));
            println!("{mesh}, {technique}: {traced:.3}% against {flat:.3}%");
            assert!(
                flat > 1.0 && traced < flat / 5.0,
                "{mesh}, {technique}: {traced}% against normal mapping's {flat}%"
            );
        }
    }
}

#[test]
fn displacement_opens_no_crack_where_the_two_sides_of_a_seam_read_different_heights() {
    let folder = Folder::new();
    folder.heights("lopsided.png", [32, 32], |st| st.x * st.y);
    // A crack would show the background, since the inside of a closed mesh is not drawn.
    let solid = folder.scene(
        "output.gamma = 'none'
        camera = { position = [2, 2, -3], fov = 15 }
        [objects.it]
        sampler.wrap = ['clamp', 'clamp']
        material = { shading = 'unlit', height_map = 'lopsided.png' }
        detail = { technique = 'displacement', depth = 0.2, subdivisions = 4 }",
    );
    for mesh in ["cube", "sphere", "cylinder"] {
        assert_eq!(
            render(&with(&solid, &format!("*.mesh=builtin:{mesh}")), 256).count(|color| color.x < 0.5),
            0,
            "{mesh}"
        );
    }
}

#[test]
fn self_shadows_fall_where_displaced_geometry_casts_them() {
    let folder = Folder::new();
    let wall = studded(
        &folder,
        "camera = { position = [0.3, -0.4, 2], fov = 32 }\n lights.sun.direction = [0.8, -0.3, -0.45]",
    );
    let in_light = |settings: &str| {
        let mut picture = render(&with(&wall, settings), 192);
        picture.0.pixels_mut().for_each(|pixel| pixel.0 = [if pixel[0] > 12 { 255 } else { 0 }; 3]);
        picture
    };
    let displaced = in_light(
        "*.detail.technique=displacement *.detail.subdivisions=256 shadows.method=map shadows.filter=hard shadows.resolution=2048",
    );
    let without = in_light("").percent_off(&displaced, 0);
    for technique in marching() {
        let off =
            in_light(&format!("*.detail.technique={technique} *.detail.self_shadow=true")).percent_off(&displaced, 0);
        assert!(without > 15.0 && off < without / 5.0, "{technique}: {off}% against {without}% with no self-shadow");
    }
}

#[test]
fn with_true_depth_a_sunken_ball_is_cut_by_the_stones_and_not_by_the_plane() {
    let folder = Folder::new();
    let ball = "objects.ball = { mesh = 'builtin:sphere', position = [0, 0, -0.2], scale = [0.4, 0.4, 0.4], material = { shading = 'unlit', color = [1, 0, 0, 1] } }";
    let wall = with(
        &studded(&folder, &format!("camera = {{ position = [0.5, -0.9, 1.6], fov = 30 }}\n{ball}")),
        "*.material.shading=unlit",
    );
    let displaced = render(&with(&wall, "*.detail.technique=displacement *.detail.subdivisions=256"), 192);
    let by_the_plane = render(&wall, 192).percent_off(&displaced, 128);
    for technique in marching() {
        let off = render(&with(&wall, &format!("*.detail.technique={technique} *.detail.true_depth=true")), 192)
            .percent_off(&displaced, 128);
        assert!(by_the_plane > 3.0 && off < by_the_plane / 10.0, "{technique}: {off}% against {by_the_plane}% without");
    }
}

#[test]
fn no_line_of_a_coarse_level_appears_where_the_coordinates_jump() {
    let folder = Folder::new();
    let wall = with(
        &studded(&folder, "camera = { position = [1.6, 0.3, 0.9], fov = 14 }"),
        "*.sampler.min=linear-mipmap-linear *.material.shading=unlit",
    );
    // Level 0 is black and every other level white. The texture is magnified everywhere.
    let levels = (0..7).map(|level| vec![[if level == 0 { 0 } else { 255 }; 4]; (64_usize >> level).pow(2)]).collect();
    let wall = with(
        &wall,
        &format!("*.material.color_map={}", folder.write("levels.dds", crate::support::dds(64, &[levels])).display()),
    );
    for technique in marching() {
        assert_eq!(
            render(&with(&wall, &format!("*.detail.technique={technique}")), 128).count(|color| color.x > 0.0),
            0,
            "{technique}"
        );
    }
}

#[test]
fn minified_relief_is_traced_in_a_coarser_level() {
    let folder = Folder::new();
    // So fine that every level but the first few is a flat ½.
    folder.heights("fine.png", [256, 256], |st| 0.5 + 0.5 * (TAU * 64.0 * st.x).sin());
    folder.heights("half.png", [4, 4], |_| 0.5);
    let quad = folder.scene(&format!(
        "{FACING} output.view = 'coordinates'\n objects.it = {{ material.height_map = 'fine.png', detail.depth = 0.3 }}"
    ));
    let off = |settings: &str| -> f32 {
        let fine: Picture = render(&with(&quad, settings), 32);
        fine.percent_off(
            &render(
                &with(&quad, &format!("{settings} *.material.height_map={}", folder.path("half.png").display())),
                32,
            ),
            2,
        )
    };
    for technique in ["relief", "cone"] {
        assert_eq!(off(&format!("*.detail.technique={technique}")), 0.0, "{technique}");
        assert!(off(&format!("*.detail.technique={technique} *.sampler.min=linear")) > 50.0, "{technique}");
    }
}

#[test]
fn the_views_count_height_reads_and_mark_rays_that_gave_up() {
    let folder = Folder::new();
    folder.heights("level.png", [8, 8], |_| 0.26);
    folder
        .scene(&format!("{FACING} objects.it = {{ material.height_map = 'level.png', detail.technique = 'relief' }}"));
    folder.succeed("render scene.toml --software --size 8x8 --view height-reads -o reads.exr");
    // The top, 24 of 32 steps to get under 0.74 of the depth, 6 bisections, and 4 reads for the normal.
    assert_eq!(image::open(folder.path("reads.exr")).unwrap().into_rgb32f().get_pixel(4, 4)[0], 35.0);

    let wall = with(
        &studded(&folder, "camera = { position = [1.6, 0.3, 0.9], fov = 14 }"),
        "output.view=out-of-steps *.detail.technique=cone",
    );
    let magenta = |settings: &str| render(&with(&wall, settings), 64).count(|color| color == vec3(1.0, 0.0, 1.0));
    assert_eq!(magenta(""), 0);
    assert!(magenta("*.detail.cone_steps=2") > 64 * 64 / 2);
}

#[test]
fn tangents_follow_the_coordinates_and_are_marked_where_mirrored() {
    let quad = Folder::new().scene(&format!("{FACING} output.view = 'tangents'\n [objects.it]"));
    let shown = |settings: &str| render(&with(&quad, settings), 8).middle();
    assert_near(shown(""), [1.0, 0.5, 0.5], "along x");
    assert_near(
        shown("*.mapping.rotation=30"),
        (vec2(0.866, -0.5) / 2.0 + 0.5).extend(0.5),
        "turned against the coordinates",
    );
    assert_near(shown("*.mapping.scale=[-1,1]"), [0.0, 0.25, 0.25], "mirrored");
}

#[test]
fn exact_traces_heights_that_are_wider_than_the_device_allows() {
    let folder = Folder::new();
    folder.heights("wide.png", [40_000, 2], |st| st.x);
    let scene = folder.scene(
        "camera = { position = [0, 0, 1], fov = 90 }
        output = { view = 'height' }
        objects.it = { material.height_map = 'wide.png', sampler.wrap = ['clamp', 'clamp'], detail = { technique = 'relief', depth = 0.1 } }",
    );
    assert_eq!(render(&with(&scene, "*.detail.technique=exact"), 16).percent_off(&render(&scene, 16), 1), 0.0);
}

#[test]
fn a_mislabelled_normal_map_and_a_relief_too_deep_for_its_tiles_get_a_note() {
    let folder = Folder::new();
    folder.heights("ridge.png", [32, 32], |st| 0.5 + 0.5 * (std::f32::consts::TAU * st.y).sin());
    let rise = |y: u32| (std::f32::consts::TAU * (y as f32 + 0.5) / 32.0).cos();
    folder.image("up_NormalGL.png", [32, 32], |_, y| [128, (128.0 - 60.0 * rise(y)) as u8, 240, 255]);
    folder.image("down_NormalGL.png", [32, 32], |_, y| [128, (128.0 + 60.0 * rise(y)) as u8, 240, 255]);
    folder.scene("objects.it = { material = { height_map = 'ridge.png', normal_map = 'up_NormalGL.png' }, detail.technique = 'relief' }");
    let said = |setting: &str| {
        String::from_utf8(
            folder.run(&format!("render scene.toml -o out.png --size 8x8 --set objects.it.{setting}")).stderr,
        )
        .unwrap()
    };
    // The quad is 2 wide, so a depth of 0.05 is a tenth of a tile at 4 tiles.
    assert!(!said("mapping.scale=[3.9,3.9]").contains("note: "));
    assert!(said("mapping.scale=[4.1,4.1]").contains("objects.it.detail.depth: "));
    assert!(said("material.normal_map=down_NormalGL.png").contains("by its name, but it looks like directx"));
}

#[test]
fn exact_does_not_shade_a_minified_surface_that_is_lit_from_straight_above() {
    let folder = Folder::new();
    folder.heights("rough.png", [256, 256], |st| 0.5 + 0.4 * (300.0 * st.x).sin() * (270.0 * st.y).sin());
    let scene = folder.scene(&format!(
        "{FACING} lights.sun.direction = [0, 0, -1]
        objects.it = {{ material.height_map = 'rough.png', detail = {{ technique = 'exact', depth = 0.01 }} }}"
    ));
    assert_eq!(render(&with(&scene, "*.detail.self_shadow=true"), 16).percent_off(&render(&scene, 16), 1), 0.0);
}

#[test]
fn cone_is_nearer_exact_than_relief_is_in_a_minified_view_unless_it_overshoots() {
    let folder = Folder::new();
    let floor = with(
        &studded(&folder, "camera = { position = [1, 0.9, 1.9], fov = 30 }\noutput.view = 'normals'"),
        "*.rotation=[-90,0,0] *.scale=[4,4,4] *.mapping.scale=[24,24] *.detail.depth=0.012",
    );
    let exact = render(&floor, 128);
    let [cone, relief, overshooting] =
        ["cone", "relief *.detail.steps=8", "cone *.detail.cone_overshoot=1.5"].map(|technique| {
            render(&with(&floor, &format!("*.detail.technique={technique}")), 128).percent_off(&exact, 16)
        });
    assert!(cone < relief && 2.0 * cone < overshooting, "{cone}%, {relief}% and {overshooting}%");
}

#[test]
fn displacement_converges_on_the_picture_of_exact_with_its_normal_map() {
    let folder = Folder::new();
    folder.image("tilts.png", [32, 32], |x, y| [64 + 4 * x as u8, 128 + 64 * (y / 8 % 2) as u8, 230, 255]);
    let floor = with(
        &studded(&folder, "camera = { position = [0.5, -1, 2], fov = 25 }\nlights.sun.direction = [0.5, 0.3, -1]"),
        &format!("*.material.normal_map={}", folder.path("tilts.png").display()),
    );
    let exact = render(&floor, 128);
    let errors = [8, 32, 128, 512].map(|segments| {
        let settings = format!("*.detail.technique=displacement *.detail.subdivisions={segments}");
        render(&with(&floor, &settings), 128).percent_off(&exact, 4)
    });
    assert!(errors.is_sorted_by(|a, b| a > b) && errors[3] < 0.5, "{errors:?}");
}
