//! The same picture, whatever the device and however the frame is submitted.

use super::*;
use crate::gpu::{Gpu, SliceSize};
use crate::library::DecodedAssets;
use crate::measure::Pass;
use crate::opening::lessons;
use crate::render::{Picture, Redraw, error_between};

fn other_devices() -> Vec<(&'static str, Offscreen)> {
    Gpu::of_other_kinds().into_iter().map(|(name, gpu)| (name, Offscreen::on(gpu, DecodedAssets::default()))).collect()
}

#[test]
fn a_frame_drawn_in_pieces_is_the_frame_drawn_whole() {
    other_devices().into_iter().for_each(|(name, offscreen)| check_pieces(name, offscreen));
}

fn check_pieces(device: &str, mut offscreen: Offscreen) {
    let base = scene(
        "environment.map = 'builtin:letters'
        lights.sun.direction = [0.3, -1, -0.2]
        objects.floor = { rotation = [-90, 0, 0], scale = [3, 3, 3], material.color_map = 'builtin:checker' }
        objects.glass = { mesh = 'builtin:cube', position = [1.4, 1, 0], material = { alpha = 'blend', color = [1, 0, 0, 0.5] } }
        objects.it = { mesh = 'builtin:knot', position = [0, 1, 0], reflection = { method = 'cube', strength = 0.5, live = true, resolution = 32 } }",
    );
    for (key, value) in [
        ("shadows.method", "map"),
        ("shadows.method", "volume"),
        ("output.msaa", "true"),
        ("output.view", "wireframe"),
        ("output", "{reference=true,samples=1}"),
    ] {
        let mut scene = base.clone();
        let size = uvec2(210, 150);
        patch(&mut scene, &[(key.into(), value.into())]);
        let whole = draw(&mut offscreen, &scene, size);
        let assets = offscreen.prepare(&scene).wait().unwrap();
        let renderer = &mut offscreen.renderer;
        let picture = Picture::fitting(renderer.gpu(), &scene, size, Precision::Bytes, None).unwrap();
        assert!(renderer.plan_frame(&scene, &assets, &picture, Redraw::Everything).unwrap().is_ready());
        renderer.start(Some(SliceSize { pixels: 4000, triangles: 3001 })).unwrap();
        let mut pieces = 0;
        while !renderer.carry_on().unwrap() {
            renderer.gpu().poll(None).unwrap();
            pieces += 1;
        }
        let cut = picture.read(renderer.gpu()).wait().unwrap();
        let texels = (0..size.element_product()).map(|index| uvec2(index % size.x, index / size.x));
        let differences =
            texels.map(|at| (at.to_array(), (cut.texel(at, false) - whole.texel(at, false)).abs().max_element()));
        let wrong: Vec<_> = differences.filter(|(_, difference)| *difference > 0.0).collect();
        assert!(pieces > 14 && wrong.is_empty(), "{key}={value} on {device} in {pieces} pieces: {wrong:?}");
    }
}

/// Drivers filter and round differently, so the pictures agree only to within a small mean FLIP.
#[test]
fn every_lesson_looks_the_same_on_a_minimal_device_and_on_opengl() {
    let mut usual = offscreen();
    let size = uvec2(160, 100);
    let mut wrong = Vec::new();
    let mut others = other_devices();
    for lesson in lessons().unwrap() {
        let expected = draw(&mut usual, &lesson.contents.drawn(), size);
        // Which pixels a line covers is left to the driver.
        let limit = if lesson.contents.scene.output.view == scene::View::Wireframe { 0.05 } else { 0.03 };
        for (name, other) in &mut others {
            let error = error_between(&draw(other, &lesson.contents.drawn(), size), &expected).0.flip_mean;
            wrong.extend((error > limit).then(|| format!("{} on {name}: {error}", lesson.name)));
        }
    }
    assert_eq!(wrong, [""; 0]);
}

/// The ball has all the textures that one draw can be given.
#[test]
fn the_reference_is_the_same_on_a_minimal_device_and_on_opengl() {
    let scene = scene(
        "output = { reference = true, samples = 4, bounces = 1 }
        camera.position = [0, 2.5, 4]
        environment.map = 'builtin:letters'
        shadows.method = 'map'
        lights = { sun.direction = [0.3, -1, -0.2], lamp = { kind = 'point', intensity = 0.3 } }
        objects.floor = { rotation = [-90, 0, 0], scale = [3, 3, 3], material.color_map = 'builtin:checker' }
        objects.leaf = { position = [0, 1, 1.5], scale = [0.5, 0.5, 1], material.base = 'builtin:leaf' }
        objects.glass = { mesh = 'builtin:cube', position = [2, 1.1, 0], reflection = { method = 'cube', direction = 'refracted' } }
        [objects.ball]
        mesh = 'builtin:sphere'
        position = [-1, 1, 0]
        detail = { technique = 'relief', silhouettes = true }
        reflection = { method = 'sphere', map = 'builtin:copper-ball', strength = 0.3 }
        [objects.ball.material]
        base = 'builtin:panel'
        opacity_map = 'builtin:checker'
        light_map = 'builtin:window-light'
        alpha = 'blend'",
    );
    let size = uvec2(96, 60);
    let expected = draw(&mut offscreen(), &scene, size);
    for (name, mut other) in other_devices() {
        let error = error_between(&draw(&mut other, &scene, size), &expected).0.flip_mean;
        assert!(error < 0.01, "{name}: {error}");
    }
}

#[test]
fn every_frame_gets_its_own_times_while_the_query_set_is_gone_round_several_times() {
    let mut offscreen = offscreen();
    let mut scene = scene("lights.sun.direction = [0, 0, -1]\nshadows.resolution = 16\n[objects.it]");
    let assets = offscreen.prepare(&scene).wait().unwrap();
    let renderer = &mut offscreen.renderer;
    let picture = Picture::fitting(renderer.gpu(), &scene, uvec2(4, 4), Precision::Bytes, None).unwrap();
    let mut finished = Vec::new();
    for number in 1..=2500 {
        scene.shadows.method = if number % 3 == 0 { scene::ShadowMethod::Map } else { scene::ShadowMethod::None };
        renderer.draw(&scene, &assets, &picture, Redraw::Everything).wait().unwrap();
        if number % 20 == 0 {
            renderer.await_times().wait().unwrap();
        }
        finished.extend(renderer.finished_times());
    }
    assert!(finished.iter().map(|frame| frame.number).eq(1..=2500));
    for frame in finished {
        assert!(
            frame.passes.has_run(Pass::Shadow) == (frame.number % 3 == 0) && frame.passes.total().is_some(),
            "{frame:?}"
        );
    }
}

#[test]
fn neighbours_that_read_different_levels_in_the_shader_get_their_texels_on_every_device() {
    for (name, mut device) in other_devices() {
        for implementation in ["stochastic", "shader"] {
            let scene = scene(&format!(
                "environment.background = [1, 1, 1]
                camera.position = [2.4, 1.3, 3.2]
                [objects.it]
                mesh = 'builtin:cube'
                material = {{ shading = 'unlit', color_map = 'builtin:brick/color' }}
                sampler.implementation = '{implementation}'"
            ));
            let picture = draw(&mut device, &scene, uvec2(480, 360)).rgb_bytes();
            assert_eq!(picture.chunks(3).filter(|pixel| pixel == &[0; 3]).count(), 0, "{implementation} on {name}");
        }
    }
}

#[test]
fn a_material_with_more_textures_than_the_device_allows_is_told_how_many_to_switch_off() {
    use scene::Map;
    let maps: String = Map::ALL.iter().map(|map| format!("material.{} = 'builtin:checker'\n", map.key())).collect();
    let mut scene = scene(&format!(
        "output = {{ reference = true, samples = 1, bounces = 1 }}
        environment.map = 'builtin:letters'
        shadows.method = 'map'
        [lights.sun]
        [objects.other]
        mesh = 'builtin:cube'
        [objects.it]
        mesh = 'builtin:torus'
        detail.technique = 'relief'
        reflection = {{ method = 'sphere', map = 'builtin:light-tent' }}
        material.shading = 'phong'
        material.alpha = 'blend'
        {maps}"
    ));
    let mut minimal = Offscreen::new(&GpuOptions { is_minimal: true, ..GpuOptions::software() }).unwrap();
    let assets = minimal.prepare(&scene).wait().unwrap();
    let error = minimal.render(&scene, &assets, uvec2(8, 8), Precision::Bytes).wait().unwrap_err().to_string();
    assert!(
        error.starts_with("objects.it.material: ") && error.contains("this device allows 16; switch off"),
        "{error}"
    );
    let off = "['offset', 'light', 'emission', 'occlusion', 'detail-color', 'detail-normal']";
    patch(&mut scene, &[("objects.it.material.maps_off".into(), off.into())]);
    draw(&mut minimal, &scene, uvec2(8, 8));
}

#[test]
fn a_frame_of_unknown_cost_is_submitted_in_slices_however_it_is_asked_for() {
    let (scene, size) = (scene("[objects.it]"), UVec2::splat(512));
    let mut rendered = offscreen();
    draw(&mut rendered, &scene, size);
    let mut refined = offscreen();
    let assets = refined.prepare(&scene).wait().unwrap();
    refined.render_refined(&scene, &assets, size, Precision::Bytes).wait().unwrap();
    let mut timed = crate::render::TimedScene::new(refined.renderer.gpu(), scene.clone(), assets, size).unwrap();
    timed.warm_up().wait().unwrap();
    let slices = [&rendered.renderer, &refined.renderer, &timed.renderer].map(|renderer| renderer.slices_submitted());
    assert!(slices.iter().all(|count| *count >= 4), "{slices:?}");
}
