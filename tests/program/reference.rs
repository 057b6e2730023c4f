//! The path-traced reference, against formulas. `conformance.rs` holds it to another renderer.

use std::f32::consts::PI;

use glam::Vec3;
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, render, with};

/// A white floor seen from far above, so that a pixel's place is its x and −z.
fn yard(folder: &Folder, more: &str) -> Scene {
    folder.scene(&format!(
        "output = {{ gamma = 'none', reference = true, samples = 256 }}
        camera = {{ position = [0, 50, 0], fov = 2.2915 }}
        shadows.method = 'map'
        objects.floor = {{ rotation = [-90, 0, 0], scale = [40, 40, 40] }}
        {more}"
    ))
}

/// The sun comes down at 45° from −x, and a lit floor is 1. The sheet is out of view, and shadows the middle.
const SHEET_AND_SUN: &str = "lights.sun = { direction = [1, -1, 0], intensity = 1.4142, radius = 0 }
    objects.it = { position = [-2, 2, 0], rotation = [-90, 0, 0], scale = [0.5, 0.5, 1] }";

fn mean(picture: &Picture) -> Vec3 {
    picture.pixels().map(|(_, color)| color).sum::<Vec3>() / picture.0.pixels().len() as f32
}

#[test]
fn a_penumbra_is_the_share_of_the_suns_disc_that_an_edge_leaves_free() {
    // A roof far above the camera, whose edge is over x = 0. The disc is 0.8 in radius at the roof's distance.
    let roof = "objects.it = { position = [-30, 80, 0], rotation = [-90, 0, 0], scale = [30, 30, 1] }";
    let picture = render(&yard(&Folder::new(), &format!("lights.sun.radius = 0.1\n{roof}")), 40);
    for (place, color) in picture.pixels() {
        let across = (place.x / 0.8).clamp(-1.0, 1.0);
        let free = 0.5 + (across.asin() + across * (1.0 - across * across).sqrt()) / PI;
        assert!((color.x - free).abs() < 0.04, "{place}: {color} is not {free}");
    }
}

#[test]
fn a_large_lamp_lights_a_surface_under_it_as_a_point_would() {
    let lamp = "lights.lamp = { kind = 'point', position = [0, 2, 0], attenuation = [0, 0, 1], intensity = 2 }";
    let lit = with(&yard(&Folder::new(), lamp), "lights.lamp.radius=1.5");
    assert_near(render(&lit, 9).middle(), [0.5; 3], "2 / 2²");
}

#[test]
fn a_shadow_is_as_dark_as_its_caster_is_opaque_and_none_is_cast_when_switched_off() {
    let folder = Folder::new();
    folder.image("half.png", [64, 64], |x, _| [255, 255, 255, if x < 32 { 255 } else { 0 }]);
    let yard = yard(&folder, SHEET_AND_SUN);
    let cut_out = format!("*.material.alpha=mask *.material.color_map={}", folder.path("half.png").display());
    for (settings, [left, right]) in [
        ("", [0.0, 0.0]),
        ("shadows.method=planar", [0.0, 0.0]),
        ("*.material.double_sided=false *.rotation=[90,0,0]", [0.0, 0.0]),
        ("shadows.method=none", [1.0, 1.0]),
        ("*.casts_shadow=false", [1.0, 1.0]),
        ("*.material.alpha=blend *.material.color=[1,1,1,0.3]", [0.7, 0.7]),
        (&cut_out, [0.0, 1.0]),
        ("*.cut=true *.cut_plane=[-1,0,0,0]", [1.0, 0.0]),
    ] {
        let picture = render(&with(&yard, settings), 16);
        assert_near(picture.at(-0.25, 0.0), [left; 3], settings);
        assert_near(picture.at(0.25, 0.0), [right; 3], settings);
        assert_near(picture.at(0.8, 0.0), [1.0; 3], settings);
    }
}

#[test]
fn relief_shadows_itself_for_as_far_as_it_is_deep_and_a_smooth_ball_shows_no_facets() {
    let folder = Folder::new();
    folder.heights("step.png", [256, 4], |st| f32::from(st.x < 0.5));
    let step = format!(
        "objects.floor.scale=[1,1,1] objects.floor.material.height_map={} objects.floor.detail.depth=0.4 \
        objects.floor.sampler.wrap=['clamp','clamp'] output.samples=4",
        folder.path("step.png").display()
    );
    let sunny = with(&yard(&folder, SHEET_AND_SUN.lines().next().unwrap()), &step);
    for technique in ["relief", "displacement"] {
        let picture = render(&with(&sunny, &format!("objects.floor.detail.technique={technique}")), 40);
        for (x, lit) in [(-0.3, 1.0), (0.12, 0.0), (0.33, 0.0), (0.47, 1.0)] {
            assert_near(picture.at(x, 0.1), [lit; 3], format!("{technique} at {x}"));
        }
    }
    let ball = with(&sunny, "objects.floor.mesh=builtin:sphere objects.floor.detail.technique=none");
    assert_eq!(render(&ball, 120).percent_off(&render(&with(&ball, "shadows.method=none"), 120), 1), 0.0);
}

#[test]
fn a_wall_hides_half_of_the_sky_from_the_floor_at_its_foot() {
    let folder = Folder::new();
    folder.image("white.png", [8, 4], |_, _| [255; 4]);
    let wall = "environment.map = 'white.png'
        objects.wall = { position = [-1.5, 0, 0], rotation = [0, 90, 0], scale = [900, 900, 1] }";
    let yard = with(&yard(&folder, wall), "objects.floor.material.shading=pbr objects.floor.material.roughness=1");
    let [shadowed, open] =
        ["map", "none"].map(|method| mean(&render(&with(&yard, &format!("shadows.method={method}")), 8)).x);
    // The gloss, which is about 1%, sees the wall either way.
    assert!((shadowed / open - 0.5).abs() < 0.01 && open > 0.95, "{shadowed} of {open}");
}

#[test]
fn a_sun_of_one_texel_lights_every_pixel_evenly_and_as_its_power_says() {
    let folder = Folder::new();
    let sky =
        image::Rgb32FImage::from_fn(1024, 512, |x, y| [if (x, y) == (300, 128) { 50_000.0 } else { 0.0 }; 3].into());
    sky.save(folder.path("sun.exr")).unwrap();
    let matte = "objects.floor.material.shading=pbr objects.floor.material.roughness=1";
    let by_sky = with(&yard(&folder, "environment.map = 'sun.exr'"), matte);
    let picture = render(&by_sky, 16);
    let polar = PI * 128.5 / 512.0;
    let solid_angle = (2.0 * PI / 1024.0) * (PI / 512.0) * polar.sin();
    // Lambert's term has 96% of the light, and the gloss about 1.4%.
    let expected = 50_000.0 * solid_angle * polar.cos() / PI * 0.974;
    assert!((mean(&picture).x / expected - 1.0).abs() < 0.03, "{} is not {expected}", mean(&picture));
    assert_eq!(picture.count(|color| (color.x / expected - 1.0).abs() > 0.25), 0);
}

#[test]
fn each_bounce_inside_a_ball_adds_one_term_of_the_geometric_series() {
    let folder = Folder::new();
    let room = folder.scene(
        "output = { gamma = 'none', reference = true, samples = 64 }
        camera.position = [0, 0, 0.5]
        lights.lamp = { kind = 'point', position = [0, 0, 0], radius = 0 }
        objects.it = { mesh = 'builtin:sphere', cut = true, cut_plane = [0, 0, 0, -1], material.color = [0.4, 0.2, 0, 1] }",
    );
    for bounces in [0, 1, 2, 6] {
        let series = |albedo: f32| (1..=bounces + 1).map(|power| albedo.powi(power)).sum::<f32>();
        let seen = mean(&render(&with(&room, &format!("output.bounces={bounces}")), 32));
        assert_near(seen, [series(0.4), series(0.2), 0.0], bounces);
    }
}

#[test]
fn ambient_light_is_shadowed_only_once_light_bounces() {
    let wall = "environment.ambient = [0.8, 0.8, 0.8]
        objects.wall = { position = [-1.5, 0, 0], rotation = [0, 90, 0], scale = [900, 900, 1], material.color = [0, 0, 0, 1] }";
    let yard = yard(&Folder::new(), wall);
    assert_near(mean(&render(&yard, 8)), [0.8; 3], "with none");
    assert_near(mean(&render(&with(&yard, "output.bounces=1"), 8)), [0.4; 3], "with one");
}

#[test]
fn a_slab_of_glass_lets_through_what_its_two_faces_do_not_reflect() {
    let slab = Folder::new().scene(
        "output = { gamma = 'none', reference = true, samples = 256 }
        camera = { position = [0, 0, 50], fov = 1 }
        objects.lamp = { position = [0, 0, -3], scale = [9, 9, 1], material.shading = 'unlit' }
        objects.it = { mesh = 'builtin:cube', reflection = { method = 'cube', direction = 'refracted', fresnel = true } }",
    );
    for index in [1.5_f32, 2.5] {
        let reflected = ((index - 1.0) / (index + 1.0)).powi(2);
        let seen = mean(&render(&with(&slab, &format!("*.reflection.index={index}")), 8));
        assert_near(seen, [(1.0 - reflected) / (1.0 + reflected); 3], index);
    }
}

#[test]
fn light_is_averaged_over_a_pixel_before_it_is_tone_mapped() {
    let quarter = Folder::new().scene(&format!(
        "{FACING} objects.it = {{ position = [-1.1, 0, 0], scale = [1, 2, 1], material.emission = [4, 4, 4] }}"
    ));
    let picture = render(&with(&quarter, "output.reference=true output.samples=256 output.tone_mapping=reinhard"), 5);
    assert_near(picture.middle(), [0.5; 3], "1 / (1 + 1), and not a quarter of 4 / (1 + 4)");
}

/// Rays find a surface by other means than the rasteriser, so this holds the two to each other.
#[test]
fn a_flat_mirror_shows_each_kind_of_surface_as_a_camera_behind_it_would() {
    let folder = Folder::new();
    folder.write("painted.obj", "v -1 -1 0 1 0 0\nv 1 -1 0 0 1 0\nv 0 1 0 0 0 1\nf 1 2 3");
    let direct = folder.scene(
        "output = { reference = true, samples = 48 }
        camera = { position = [0, 0, -1], target = [0, 0, 5], fov = 36 }
        environment = { background = [0.2, 0.3, 0.4], ambient = [0.2, 0.2, 0.2] }
        lights.sun = { direction = [0.6, -0.5, 0.6], radius = 0 }
        objects.it = { position = [0, 0, 3], rotation = [25, 150, 0], material.color_map = 'builtin:sprite' }",
    );
    let mirrored = with(
        &direct,
        "camera.position=[0,0,1] camera.target=[0,0,-5] objects.mirror.mesh=builtin:quad \
        objects.mirror.reflection.method=cube objects.mirror.casts_shadow=false",
    );
    let cobbles = "*.material.color_map=builtin:cobble/color *.material.height_map=builtin:cobble/height \
        *.material.normal_map=builtin:cobble/normal *.mapping.scale=[0.3,0.3] *.detail.depth=0.15";
    for settings in [
        "*.scale=[-1,1,1] *.material.double_sided=false".into(),
        format!("*.mesh={} *.material.color_map=none", folder.path("painted.obj").display()),
        "*.mesh=builtin:sphere *.mapping.source=spherical *.material.combine=modulate".into(),
        "*.mesh=builtin:torus *.mapping.source=two-part *.material.specular=[1,1,1]".into(),
        "*.mesh=builtin:torus *.material.color_by=light".into(),
        "*.mesh=builtin:sphere *.cut=true *.procedural.pattern=stripes *.procedural.frequency=2".into(),
        "*.material.color_map=builtin:leaf/color *.material.alpha=mask".into(),
        "*.mesh=builtin:cube *.scale=[0.6,0.6,0.6] *.material.alpha=blend *.material.color=[1,1,1,0.5] output.samples=128".into(),
        format!("{cobbles} *.mapping.source=object-linear"),
        format!("{cobbles} *.detail.technique=relief *.material.shading=pbr shadows.method=map"),
        format!("{cobbles} *.mesh=builtin:sphere *.detail.technique=displacement"),
    ] {
        let expected = render(&with(&direct, &settings), 48);
        let mut seen = render(&with(&mirrored, &settings), 48);
        image::imageops::flip_horizontal_in_place(&mut seen.0);
        assert!(expected.count(|color| color != expected.at(0.99, 0.99)) > 48 * 48 / 10, "{settings}");
        let off = seen.percent_off(&expected, 24);
        assert!(off < 1.5 && mean(&seen).abs_diff_eq(mean(&expected), 0.004), "{settings}: {off}%");
    }
}

#[test]
fn a_map_that_is_not_the_sky_is_still_looked_up() {
    let folder = Folder::new();
    folder.image("red.png", [8, 4], |_, _| [255, 0, 0, 255]);
    let mirror = folder.scene(&format!(
        "{FACING} objects.it.reflection = {{ method = 'latlong', map = 'red.png' }}
        objects.behind = {{ position = [0, 0, 2], scale = [9, 9, 1], material.shading = 'unlit' }}"
    ));
    let mirror = with(&mirror, "output.reference=true output.samples=1");
    assert_near(render(&mirror, 4).middle(), [1.0, 0.0, 0.0], "its own map");
    assert_near(render(&with(&mirror, "*.reflection.map=none"), 4).middle(), [1.0; 3], "its neighbour");
}

#[test]
fn a_refined_still_is_nearer_the_reference_than_the_mip_level_of_a_whole_pixel() {
    let folder = Folder::new();
    folder.write(
        "floor.toml",
        "version = 1
        camera = { position = [0, 0.3, 1], target = [0, 0, 0] }
        [objects.it]
        rotation = [-90, 0, 0]
        scale = [4, 4, 4]
        material = { shading = 'unlit', color_map = 'builtin:checker' }
        mapping.scale = [6, 6]",
    );
    let picture = |options: &str| {
        folder.succeed(&format!("render floor.toml --size 96x64 --output out.png {options}"));
        Picture::open(&folder.path("out.png"))
    };
    let truth = picture("--set output.reference=true --set output.samples=256");
    let error = |options: &str| picture(options).differences(&truth).map(u32::from).sum::<u32>();

    let (sharp, blurred) = (error("--refine"), error("--refine --set output.sharpen=false"));
    assert!(2 * sharp < blurred, "{sharp} against {blurred}");
}
