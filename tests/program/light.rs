//! Lighting models, material maps and the output.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use crate::support::{FACING, Folder, assert_near, render, scene, with};

/// Lit head on, so that at the middle n·l = n·h = 1. Each term has a colour channel of its own where it can.
#[test]
fn each_map_changes_only_its_own_term() {
    let folder = Folder::new();
    let half = folder.flat_image("half.png", [128; 3]);
    let quad = folder.scene(&format!(
        "{FACING} environment.ambient = [0.2, 0.2, 0]
        lights.sun = {{ direction = [0, 0, -1], color = [0.4, 0.4, 0.4] }}
        objects.it.material = {{ color = [1, 0, 0, 1], specular = [0, 1, 0], shininess = 8, emission = [0, 0, 0.8], alpha = 'blend' }}"
    ));
    let shade = |[color, specular, occlusion, emission, stored, opacity]: [f32; 6]| {
        opacity * vec3(color * (0.2 * occlusion + 0.4 + stored), 0.4 * specular, 0.8 * emission)
    };
    let plain = [1.0, 1.0, 1.0, 1.0, 0.0, 1.0];
    for (index, map) in ["color", "specular", "occlusion", "emission", "light", "opacity"].into_iter().enumerate() {
        let mapped = with(&quad, &format!("*.material.{map}_map={}", half.display()));
        let mut terms = plain;
        terms[index] = 0.502;
        assert_near(render(&mapped, 33).middle(), shade(terms).min(Vec3::ONE), map);
        assert_near(
            render(&with(&mapped, &format!("*.material.maps_off=[{map}]")), 33).middle(),
            shade(plain),
            format!("{map} off"),
        );
        let view = if map == "light" { "light-map" } else { map };
        let alone = render(&with(&mapped, &format!("output.view={view} *.material.emission=[1,1,1]")), 33).middle();
        assert!((alone.max_element() - 0.502).abs() < 0.01, "{map} alone: {alone}");
    }

    // The rest scale a number, so half a map must do just what half the number does.
    for (shading, number, whole) in
        [("blinn-phong", "shininess", 8.0), ("pbr", "roughness", 0.9), ("pbr", "metalness", 1.0)]
    {
        let quad = with(&quad, &format!("*.material.shading={shading} *.material.{number}={whole}"));
        let mapped = render(&with(&quad, &format!("*.material.{number}_map={}", half.display())), 33);
        assert_eq!(
            mapped.percent_off(&render(&with(&quad, &format!("*.material.{number}={}", 0.502 * whole)), 33), 1),
            0.0,
            "{number}"
        );
        assert!(mapped.percent_off(&render(&quad, 33), 2) > 10.0, "{number}");
    }
}

#[test]
fn pbr_under_one_light_is_the_ggx_model() {
    // The second is 74° from the normal, where the usual fit to Smith's term is furthest off.
    [vec3(0.36, 0.0, 0.933), vec3(0.96, 0.0, 0.28)].into_iter().for_each(check_ggx);
}

fn check_ggx(light: Vec3) {
    let direction = -light;
    let quad = scene(&format!(
        "{FACING} lights.sun = {{ direction = {direction}, intensity = 0.2 }}
        objects.it.material = {{ shading = 'pbr', color = [0.9, 0.5, 0.2, 1], roughness = 0.5 }}"
    ));
    let albedo = vec3(0.9, 0.5, 0.2);
    let alpha_squared = 0.5_f32.powi(4);
    for metalness in [0.0, 1.0] {
        for (place, color) in render(&with(&quad, &format!("*.material.metalness={metalness}")), 16).pixels() {
            let eye = (-place).extend(1.0).normalize();
            let half_way = (eye + light).normalize();
            let distribution = alpha_squared / (PI * (half_way.z.powi(2) * (alpha_squared - 1.0) + 1.0).powi(2));
            let lambda = |cosine: f32| ((1.0 + alpha_squared * (1.0 / cosine.powi(2) - 1.0)).sqrt() - 1.0) / 2.0;
            let shadowing = 1.0 / (1.0 + lambda(light.z) + lambda(eye.z));
            let fresnel =
                Vec3::splat(0.04).lerp(albedo, metalness).lerp(Vec3::ONE, (1.0 - half_way.dot(light)).powi(5));
            let reflected = distribution * shadowing * fresnel / (4.0 * light.z * eye.z)
                + (1.0 - fresnel) * (1.0 - metalness) * albedo / PI;
            let expected = 0.2 * PI * reflected * light.z;
            assert!(
                (color - expected).abs().cmple(0.005 * expected + 0.003).all(),
                "at {place}: {color} is not {expected}"
            );
        }
    }
}

#[test]
fn a_white_ball_in_a_uniform_white_sky_stays_within_5_percent_of_white() {
    let folder = Folder::new();
    folder.image("white.png", [32, 16], |_, _| [255; 4]);
    // A stop down, so that too much light shows as well as too little.
    let furnace = folder.scene(
        "output = { gamma = 'none', exposure = -1 }
        environment.map = 'white.png'
        objects.it = { mesh = 'builtin:sphere', material.shading = 'pbr' }",
    );
    for (roughness, metalness) in [(1.0, 0), (1.0, 1), (0.6, 0), (0.6, 1), (0.1, 1)] {
        let picture =
            render(&with(&furnace, &format!("*.material.roughness={roughness} *.material.metalness={metalness}")), 64);
        assert_eq!(picture.count(|color| !color.abs_diff_eq(Vec3::splat(0.5), 0.025)), 0, "{roughness}, {metalness}");
    }
    assert!(render(&with(&furnace, "environment.lighting=0"), 64).middle().x < 0.01, "it is the sky that lights it");
}

#[test]
fn diffuse_light_from_half_a_sky_goes_with_the_cosine_of_the_tilt() {
    let folder = Folder::new();
    folder.image("upper.png", [256, 128], |_, y| if y >= 64 { [255; 4] } else { [0, 0, 0, 255] });
    let quad = folder.scene(&format!(
        "{FACING} environment.map = 'upper.png'\n objects.it.material = {{ shading = 'pbr', roughness = 1 }}"
    ));
    for tilt in [-50.0_f32, 0.0, 30.0, 60.0] {
        let (seen, expected) = (
            render(&with(&quad, &format!("*.rotation=[{},0,0]", -tilt)), 9).middle().x,
            (1.0 + tilt.to_radians().sin()) / 2.0,
        );
        assert!((seen - expected).abs() < 0.02, "at {tilt}°: {seen} is not {expected}");
    }
}

#[test]
fn exposure_tone_mapping_and_gamma_act_on_objects_and_background_alike() {
    let half_covered = scene(&format!(
        "{FACING} environment.background = [0.5, 0.5, 0.5]
        objects.it = {{ position = [1, 0, 0], material = {{ shading = 'unlit', color = [0.5, 0.5, 0.5, 1] }} }}"
    ));
    for (settings, grey) in [
        ("output.exposure=-1", 0.25),
        ("output.exposure=2 output.tone_mapping=reinhard", 2.0 / 3.0),
        ("output.gamma=srgb", 188.0 / 255.0),
    ] {
        render(&with(&half_covered, settings), 4)
            .pixels()
            .for_each(|(_, color)| assert_near(color, Vec3::splat(grey), settings));
    }
}

#[test]
fn msaa_gives_an_edge_quarters_of_coverage() {
    let turned = scene(&format!(
        "{FACING} objects.it = {{ rotation = [0, 0, 20], scale = [0.6, 0.6, 1], material.shading = 'unlit' }}"
    ));
    let greys = |settings: &str| {
        render(&with(&turned, settings), 64)
            .pixels()
            .map(|(_, color)| (color.x * 4.0).round() as u8)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(greys(""), [0, 4].into());
    assert_eq!(greys("output.msaa=true"), [0, 1, 2, 3, 4].into());
}

#[test]
fn a_reflective_traced_surface_takes_a_spots_shadow_and_the_fog() {
    let folder = Folder::new();
    folder.heights("level.png", [8, 8], |_| 0.5);
    folder.flat_image("normals.png", [51, 128, 230]);
    folder.image("green.png", [8, 4], |_, _| [0, 255, 0, 255]);
    let composed = folder.scene(&format!(
        "{FACING} fog = {{ density = 0.4, color = [0, 0, 1] }}
        lights.lamp = {{ kind = 'spot', position = [-2, 0, 1.8], direction = [1, 0, -1], spot_cutoff = 30, color = [1, 0, 0] }}
        objects.blocker = {{ position = [-1, 0, 0.8], scale = [0.1, 0.1, 1] }}
        [objects.it]
        material = {{ normal_map = 'normals.png', height_map = 'level.png' }}
        detail = {{ technique = 'relief', depth = 0.4, self_shadow = true, true_depth = true }}
        reflection = {{ method = 'cube', map = 'green.png', strength = 0.25 }}"
    ));
    // The middle pixel shows (0, 0, −0.2), which is 1.2 from the eye and right behind the blocker from the lamp.
    let expected = |lit: f32| Vec3::Z.lerp(vec3(0.75 * lit, 0.25, 0.0), (-0.4_f32 * 1.2).exp());
    let cosine = vec3(-0.6, 0.0, 0.8).dot(vec3(-1.0, 0.0, 1.0).normalize());
    assert_near(render(&composed, 33).middle(), expected(cosine), "with no shadows");
    assert_near(render(&with(&composed, "shadows.method=map"), 33).middle(), expected(0.0), "in the shadow");
    assert_near(
        render(
            &with(
                &composed,
                "shadows.method=map objects.blocker.position=[-0.8,0,0.8] objects.blocker.scale=[0.05,0.05,1]",
            ),
            33,
        )
        .middle(),
        expected(cosine),
        "beside it",
    );
}

#[test]
fn specular_antialiasing_can_be_switched_off_and_the_reference_has_none() {
    let ball = scene(
        "lights.sun.direction = [0, 0, -1]
        objects.it = { mesh = 'builtin:sphere', material = { shading = 'pbr', roughness = 0.2, metalness = 1 } }",
    );
    let differs = |settings: &str| {
        let ball = with(&ball, settings);
        render(&ball, 32) != render(&with(&ball, "*.material.specular_antialiasing=none"), 32)
    };
    assert!(differs("") && !differs("output.reference=true output.samples=4"));
}
