//! What the probe says of a pixel.

use std::task::Poll;

use super::*;
use crate::render::{Probed, Term};

fn probed(offscreen: &mut Offscreen, scene: &Scene, pixel: UVec2) -> (Probed, Vec3) {
    let size = uvec2(48, 32);
    let assets = offscreen.prepare(scene).wait().unwrap();
    let drawn = draw(offscreen, scene, size).texel(pixel.with_y(size.y - 1 - pixel.y), false).truncate();
    let Poll::Ready(probed) = offscreen.renderer.probe(scene, &assets, size, pixel).unwrap() else { panic!("pending") };
    let probed = probed.wait().unwrap();
    (probed.unwrap(), drawn)
}

fn patched(scene: &Scene, pairs: &str) -> Scene {
    let mut scene = scene.clone();
    let pairs = pairs.split_whitespace().filter_map(|pair| pair.split_once('='));
    patch(&mut scene, &pairs.map(|(key, value)| (format!("objects.it.{key}"), value.into())).collect::<Vec<_>>());
    scene
}

#[test]
fn the_probes_weights_sum_to_1_and_rebuild_the_drawn_colour_for_every_filter_and_wrap() {
    let mut offscreen = offscreen();
    let floor = scene(
        "probe.enabled = true
        camera = { position = [0.3, 0.25, 0.6], target = [0, 0, 0.1], fov = 50 }
        [objects.it]
        rotation = [-90, 0, 0]
        scale = [20, 20, 20]
        material = { shading = 'unlit', color_map = 'builtin:sprite' }
        sampler.border = [1, 0.5, 0, 1]
        mapping = { scale = [60, 60], offset = [-29.7, -29.3] }",
    );
    let filters = scene::MinFilter::ALL.iter().map(|min| format!("sampler.min={}", min.name()));
    let wraps = scene::Wrap::ALL.iter().map(|wrap| format!("sampler.wrap=[{},mirror]", wrap.name()));
    let magnified = scene::MagFilter::ALL.iter().map(|mag| format!("sampler.mag={}", mag.name()));
    let stretched = scene::FootprintFilter::ALL
        .iter()
        .map(|footprint| format!("sampler.anisotropy=16 sampler.footprint={}", footprint.name()));
    for settings in filters.chain(wraps).chain(magnified).chain(stretched) {
        for pixel in [uvec2(5, 31), uvec2(24, 15), uvec2(40, 7), uvec2(13, 3)] {
            let (probed, drawn) = probed(&mut offscreen, &patched(&floor, &settings), pixel);
            let sum: f32 = probed.texels.iter().map(|texel| texel.weight).sum();
            let rebuilt: Vec3 = probed.texels.iter().map(|texel| texel.value.truncate() * texel.weight).sum();
            assert!((sum - 1.0).abs() < 1e-4, "{settings} at {pixel}: {sum}");
            assert!(
                rebuilt.map(crate::asset::encode_srgb).abs_diff_eq(drawn, 2.0 / 255.0),
                "{settings} at {pixel}: {rebuilt}, {drawn}"
            );
        }
    }
}

#[test]
fn the_probe_reports_the_nearest_surfaces_lookup_ray_depths_and_terms() {
    let mut offscreen = offscreen();
    // The height is 0 everywhere, and the roof is 2 nearer the light than the mesh.
    let wall = scene(
        "output.gamma = 'none'
        probe.enabled = true
        camera = { position = [0, 0, 1], fov = 90 }
        environment.ambient = [0.1, 0.1, 0.1]
        fog = { density = 0.2, color = [0, 0, 1] }
        shadows = { method = 'map', bias = 0, slope_bias = 0, normal_offset = 0 }
        lights.sun.direction = [0, 0, -1]
        objects.behind = { position = [0, 0, -1], scale = [3, 3, 3] }
        objects.roof = { position = [0, 0, 2] }
        [objects.it]
        material = { color_map = 'builtin:checker', height_map = 'builtin:checker#1-a', emission = [0.2, 0, 0] }
        detail = { technique = 'relief', depth = 0.5, steps = 4, refinements = 3 }",
    );
    let (probed, drawn) = probed(&mut offscreen, &wall, uvec2(24, 16));
    let footprint = probed.footprint.unwrap();
    let ray = probed.ray.unwrap();
    let test = probed.shadows[0];
    assert_eq!(probed.object, 2);
    assert!(probed.dx.abs_diff_eq(glam::Vec2::X / 32.0, 1e-5) && probed.dy.abs_diff_eq(glam::Vec2::Y / -32.0, 1e-5));
    assert!((footprint.rho - 8.0).abs() < 1e-2 && (footprint.lambda - 3.0).abs() < 1e-2);
    assert_eq!((&ray.steps[..], ray.true_hit), (&[0.0, 0.25, 0.5, 0.75, 1.0, 0.875, 0.9375, 0.96875][..], 1.0));
    assert!((test.point - test.stored.unwrap() - 2.0).abs() < 0.01 && test.lit == 0.0, "{test:?}");
    let terms: Vec<_> = probed.terms.iter().map(|term| term.0).collect();
    assert_eq!(terms, [Term::Emission, Term::Indirect, Term::Light(0), Term::Fog]);
    assert!(probed.terms.iter().map(|term| term.1).sum::<Vec3>().abs_diff_eq(drawn, 1.0 / 255.0));
}

#[test]
fn the_probe_lists_the_layers_the_volume_and_what_is_seen_through_glass() {
    use scene::Map;
    let glass = scene(
        "output.gamma = 'none'
        probe.enabled = true
        irradiance.volume = true
        environment = { background = [0.5, 0.5, 0.5], ambient = [0.2, 0.2, 0.2] }
        objects.it.material = { shading = 'pbr', roughness = 0, transmission = 0.5, clearcoat = 0.25 }",
    );
    let (probed, drawn) = probed(&mut offscreen(), &glass, uvec2(24, 16));
    let value = |map: Map| probed.layers.iter().find(|layer| layer.0 == map).map(|layer| layer.1.x);
    assert_eq!([Map::Transmission, Map::Clearcoat, Map::Sheen].map(value), [Some(0.5), Some(0.25), None]);
    assert!(probed.irradiance.unwrap().abs_diff_eq(glam::Vec4::W, 0.01));
    let through = probed.terms.iter().find(|term| term.0 == Term::Transmitted).unwrap().1.x;
    assert!((through - 0.5 * 0.5 * 0.96 * (1.0 - 0.25 * 0.04)).abs() < 1e-3, "{through}");
    assert!(probed.terms.iter().map(|term| term.1).sum::<Vec3>().abs_diff_eq(drawn, 1.0 / 255.0));
}
