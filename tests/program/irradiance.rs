//! The irradiance volume, the ground's shadow and the studio that a model opens in.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, vec3};
use texelscope::Scene;

use crate::support::{Folder, Picture, render, scene, with};

/// A floor that fills the view from above, so that a picture's x and y are the world's, under a white sky.
fn floor_under(folder: &Folder, more: &str) -> Scene {
    folder.image("white.png", [32, 16], |_, _| [255; 4]);
    folder.scene(&format!(
        "output.gamma = 'none'
        camera = {{ position = [0, 0, 0.4], fov = 136.397 }}
        environment = {{ map = 'white.png', lights_phong = true }}
        irradiance = {{ volume = true, resolution = 24, samples = 256 }}
        objects.it.material.color = [0.76, 0.76, 0.76, 1]
        {more}"
    ))
}

/// What that floor shows in the open: its colour, and the 4% that it reflects of a sky.
const OPEN: f32 = 0.8;

/// A square of side 1, above the camera.
const ROOF: &str = "objects.roof = { position = [0, 0, 0.5], scale = [0.5, 0.5, 0.5], material.color = [0, 0, 0, 1] }";

/// The cosine-weighted share of the sky that the roof covers, by the view factor of a parallel rectangle.
fn roof_share(place: Vec2) -> f32 {
    let corner = |x: f32, y: f32| {
        let term = |a: f32, b: f32| a / a.hypot(0.5) * (b / a.hypot(0.5)).atan();
        (term(x, y) + term(y, x)) / (2.0 * PI)
    };
    let (low, high) = (-0.5 - place, 0.5 - place);
    corner(high.x, high.y) - corner(low.x, high.y) - corner(high.x, low.y) + corner(low.x, low.y)
}

#[track_caller]
fn assert_floor(picture: &Picture, expected: impl Fn(Vec2) -> Vec3) {
    for (place, color) in picture.pixels() {
        assert!(color.abs_diff_eq(expected(place), 0.04), "at {place}: {color} is not {}", expected(place));
    }
}

#[test]
fn a_roof_hides_its_view_factor_of_the_sky_as_far_as_it_is_opaque() {
    let folder = Folder::new();
    let roofed = floor_under(&folder, ROOF);
    for (settings, opacity) in [
        ("", 1.0),
        ("irradiance.volume=false", 0.0),
        ("objects.roof.material.alpha=blend objects.roof.material.color=[0,0,0,0.5]", 0.5),
        ("objects.roof.spin=10", 0.0),
        // So many triangles are simplified for the bake.
        ("objects.roof.mapping.subdivisions=400", 1.0),
    ] {
        assert_floor(&render(&with(&roofed, settings), 16), |place| {
            Vec3::splat(OPEN * (1.0 - opacity * roof_share(place)))
        });
    }
}

#[test]
fn a_glowing_or_lamplit_roof_lights_the_floor_by_its_view_factor() {
    let folder = Folder::new();
    let dark =
        with(&floor_under(&folder, ROOF), "environment.lighting=0 environment.lights_phong=false output.bounces=1");
    let lamp = "lights.up.kind=directional lights.up.direction=[0,0,1] objects.roof.material.color=[1,0.5,0,1]";
    for settings in ["objects.roof.material.emission=[1,0.5,0]", lamp] {
        assert_floor(&render(&with(&dark, settings), 16), |place| 0.76 * roof_share(place) * vec3(1.0, 0.5, 0.0));
    }
    for unlit in ["output.bounces=0", "shadows.method=map"] {
        assert_floor(&render(&with(&dark, &format!("{lamp} {unlit}")), 16), |_| Vec3::ZERO);
    }
}

#[test]
fn a_colour_map_tints_the_light_that_bounces_off_its_own_half() {
    let folder = Folder::new();
    folder.image("halves.png", [64, 64], |x, _| if x < 32 { [255, 0, 0, 255] } else { [0, 0, 255, 255] });
    let roof = "objects.roof = { position = [0, 0, 0.5], material = { shading = 'unlit', color_map = 'halves.png' } }";
    let picture = render(&with(&floor_under(&folder, roof), "environment.lighting=0 output.bounces=1"), 16);
    let (left, right) = (picture.at(-0.6, 0.0), picture.at(0.6, 0.0));
    assert!(left.x > 4.0 * left.z && right.z > 4.0 * right.x && left.y + right.y == 0.0, "{left} {right}");
}

#[test]
fn a_convex_shape_shadows_nothing_of_itself() {
    let ball = scene(
        "environment = { map = 'builtin:letters', lights_phong = true }
        output.bounces = 2
        objects.it = { mesh = 'builtin:sphere', scale = [-1, 0.6, 1], rotation = [20, 30, 0] }",
    );
    for shading in ["blinn-phong", "pbr"] {
        let plain = with(&ball, &format!("*.material.shading={shading}"));
        assert_eq!(
            render(&with(&plain, "irradiance.volume=true"), 48).percent_off(&render(&plain, 48), 1),
            0.0,
            "{shading}"
        );
    }
}

#[test]
fn the_volume_takes_most_of_a_rooms_error_away() {
    let folder = Folder::new();
    let error = |volume: bool| {
        let arguments = format!("compare irradiance-volume --size 96x64 --json --set irradiance.volume={volume}");
        serde_json::from_str::<serde_json::Value>(&folder.succeed(&arguments)).unwrap()["flip_mean"].as_f64().unwrap()
    };
    let (without, baked) = (error(false), error(true));
    assert!(baked < 0.5 * without, "{baked} against {without}");
}

#[test]
fn the_ground_darkens_under_an_object_and_cannot_be_seen_from_below() {
    // A slab that is one unit above its foot, which only marks the ground's height.
    let table = scene(
        "output.gamma = 'none'
        camera = { position = [0, -0.5, 0.01], target = [0, -1, 0], fov = 60 }
        environment = { background = [1, 1, 1], ground_shadow = 0.8 }
        objects.foot = { mesh = 'builtin:cube', position = [0.9, -0.99, 0.9], scale = [0.01, 0.01, 0.01] }
        objects.it = { mesh = 'builtin:cylinder', position = [0, 0.01, 0], scale = [1, 0.01, 1] }",
    );
    // The light falls with cos³ θ, so a disc that reaches to 45° blocks 1 − cos⁴ 45° of it.
    for settings in ["", "output.reference=true"] {
        let middle = render(&with(&table, settings), 16).middle().x;
        assert!((middle - (1.0 - 0.8 * 0.75)).abs() < 0.03, "{settings}: {middle}");
    }
    for settings in
        ["camera.position=[6,-0.5,0.01] camera.target=[6,-1,0]", "camera.position=[0,-1.5,0.01] camera.target=[0,-2,0]"]
    {
        assert_eq!(render(&with(&table, settings), 16).count(|color| color != Vec3::ONE), 0, "{settings}");
    }
}

#[test]
fn an_opened_model_has_a_shadow_and_bright_metal_and_exports_no_ground() {
    let opened = with(
        &Scene::open("builtin:sphere").unwrap(),
        "objects.subject.material.shading=pbr objects.subject.material.metalness=1",
    );
    let (shadowed, floating) = (render(&opened, 64), render(&with(&opened, "environment.ground_shadow=0"), 64));
    assert!(shadowed.percent_off(&floating, 10) > 3.0 && shadowed.middle() == floating.middle());
    assert_eq!(shadowed.count(|color| color.max_element() < 0.3), 0);

    let folder = Folder::new();
    let triangles = |input: &str| {
        serde_json::from_str::<serde_json::Value>(&folder.succeed(&format!("info {input} --json"))).unwrap()["triangles"].as_u64()
    };
    folder.succeed("pack builtin:cube --output cube.glb");
    assert_eq!(triangles("cube.glb").unwrap(), triangles("builtin:cube").unwrap());
}

#[test]
fn a_camera_in_a_closed_room_is_told_why_it_is_dark() {
    let folder = Folder::new();
    let said = |position: &str| {
        let output =
            folder.run(&format!("render builtin:cube --size 8x8 --output out.png --set camera.position={position}"));
        String::from_utf8_lossy(&output.stderr).contains("Raise the exposure: --set 'output.exposure=3'")
    };
    assert_eq!(["[0,0,0.5]", "[0,0,3]"].map(said), [true, false]);
}
