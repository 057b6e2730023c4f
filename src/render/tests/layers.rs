//! What the layers and the baked light cost, and what a device's limits leave out.

use super::*;
use crate::scene::Map;

const ALL_LAYERS: &str = "shading = 'pbr', metalness = 0.5, transmission = 0.4, thickness = 0.1, clearcoat = 1, \
    sheen = [1, 1, 1], anisotropy = 0.5, iridescence = 1";

#[test]
fn only_the_layers_in_use_are_in_the_shader() {
    let mut offscreen = offscreen();
    let marks = ["fn seen_through", "fn read_clearcoat", "fn sheen_lambda", "fn read_anisotropy", "fn thin_film"];
    let mut marks_of = |keys: &str| {
        draw(&mut offscreen, &scene(&format!("[lights.sun]\n[objects.it]\nmaterial = {{ {keys} }}")), uvec2(8, 8));
        let code = format!("{:?}", offscreen.renderer.code.values().next().unwrap());
        marks.map(|mark| code.contains(mark))
    };
    assert_eq!(marks_of(ALL_LAYERS), [true; 5]);
    assert_eq!(marks_of("shading = 'pbr', clearcoat = 1"), [false, true, false, false, false]);
    assert_eq!(marks_of("shading = 'pbr', sheen = [0, 0, 0], sheen_map = 'builtin:checker'"), [false; 5]);
}

#[test]
fn beyond_16_textures_the_layers_least_maps_are_left_out_and_named() {
    let of_core = [Map::Color, Map::Normal, Map::Roughness, Map::Metalness, Map::Occlusion, Map::Emission];
    let maps = Map::ALL.iter().filter(|map| map.is_of_layer() || of_core.contains(map));
    let maps: String = maps.map(|map| format!(", {} = 'builtin:checker'", map.key())).collect();
    let mut scene = scene(&format!(
        "output = {{ samples = 1, bounces = 1 }}
        environment.map = 'builtin:letters'
        irradiance = {{ volume = true, resolution = 4 }}
        shadows = {{ method = 'map', filter = 'contact-hardening' }}
        [lights.sun]
        [objects.it]
        mesh = 'builtin:cube'
        material = {{ {ALL_LAYERS}{maps} }}"
    ));
    let mut minimal = Offscreen::new(&GpuOptions { is_minimal: true, ..GpuOptions::software() }).unwrap();
    for is_reference in [false, true] {
        scene.output.reference = is_reference;
        let assets = minimal.prepare(&scene).wait().unwrap();
        let said = assets.problems.iter().map(ToString::to_string).collect::<String>();
        assert!(said.contains("this device reads 16") && said.contains("left out: sheen_roughness_map, "), "{said}");
        let part = &assets.objects[0].parts[0];
        assert!(part.map(Map::SheenRoughness).is_none() && part.map(Map::Transmission).is_some());
        draw(&mut minimal, &scene, uvec2(8, 8));
    }
}

#[test]
fn a_window_gets_an_open_volume_then_a_rough_one_then_the_fine_one_and_again_when_the_light_changes() {
    let mut offscreen = offscreen();
    let mut scene = scene(
        "output.bounces = 1
        irradiance = { volume = true, resolution = 40, samples = 8 }
        [lights.sun]
        [objects.it]
        mesh = 'builtin:torus'",
    );
    let mut sizes_shown = |scene: &Scene| {
        let mut sizes = Vec::new();
        loop {
            let assets = offscreen.library.prepare(scene);
            sizes.extend(assets.irradiance.iter().map(|volume| volume.grid.nodes.max_element() - 1));
            if assets.awaited.is_empty() {
                sizes.dedup();
                return sizes;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    };
    assert_eq!(sizes_shown(&scene), [1, 24, 40]);
    scene.camera.fov = 20.0;
    assert_eq!(sizes_shown(&scene), [40]);
    scene.lights[0].intensity = 2.0;
    assert_eq!(sizes_shown(&scene), [24, 40]);
}
