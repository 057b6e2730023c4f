//! The renderer, on the software adapter.

mod devices;
mod layers;
mod probe;
mod samplers;
mod shaders;

use glam::{UVec2, Vec3, uvec2};

use super::Offscreen;
use super::Precision;
use crate::asset::Image;
use crate::background::Wait;
use crate::bake::pattern::pattern_at;
use crate::gpu::GpuOptions;
use crate::library::PreparedAssets;
use crate::scene::{self, Choice, Scene, SceneFile};

fn offscreen() -> Offscreen {
    Offscreen::new(&GpuOptions::software()).unwrap()
}

fn scene(text: &str) -> Scene {
    SceneFile::parse(&format!("version = 1\n{text}"), "test.toml".as_ref()).unwrap().drawn()
}

fn patch(scene: &mut Scene, pairs: &[(String, String)]) {
    let mut file = SceneFile::from(scene.clone());
    file.patch(pairs, None).unwrap();
    *scene = file.scene;
}

fn draw(offscreen: &mut Offscreen, scene: &Scene, size: UVec2) -> Image {
    let assets = offscreen.prepare(scene).wait().unwrap();
    offscreen.render(scene, &assets, size, Precision::Bytes).wait().unwrap()
}

#[test]
fn noise_and_every_pattern_are_the_same_on_the_cpu_and_the_gpu() {
    let mut offscreen = offscreen();
    let mut scene = scene(
        "output.gamma = 'none'
        camera = { position = [0, 0, 2], fov = 90 }
        objects.it = { mesh = 'builtin:cube', material.shading = 'unlit', procedural.frequency = 3.3 }",
    );
    for (pattern, dimensions) in
        scene::Pattern::ALL.iter().flat_map(|pattern| (1..=3).map(move |dimensions| (*pattern, dimensions)))
    {
        let settings = &mut scene.objects[0].procedural;
        settings.pattern = pattern;
        settings.dimensions = dimensions;
        let settings = settings.clone();
        let picture = draw(&mut offscreen, &scene, UVec2::splat(32));
        let wrong = (0..32 * 32).map(|index| uvec2(index % 32, index / 32)).filter(|texel| {
            let st = (texel.as_vec2() + 0.5) / 32.0;
            let point: Vec3 = if dimensions == 3 { (st * 2.0 - 1.0).extend(1.0) } else { st.extend(0.0) };
            (picture.texel(*texel, false).x - pattern_at(&settings, point)).abs() > 1.5 / 255.0
        });
        assert_eq!(wrong.count(), 0, "{pattern:?} in {dimensions}D");
    }
}

#[test]
fn a_shadow_map_or_a_captured_face_is_drawn_only_when_something_that_it_sees_changes() {
    let mut offscreen = offscreen();
    let mut scene = scene(
        "shadows.method = 'map'
        lights.lamp = { kind = 'point', position = [0, 5, 0] }
        objects.ball = { mesh = 'builtin:sphere', reflection = { method = 'cube', live = true, resolution = 16 } }
        objects.near = { mesh = 'builtin:cube', position = [0, 5, -6] }
        objects.ghost = { mesh = 'builtin:cube', position = [9, 0, 0], casts_shadow = false }",
    );
    let mut work_after = |pairs: &[(&str, &str)]| {
        patch(&mut scene, &pairs.iter().map(|(key, value)| (key.to_string(), value.to_string())).collect::<Vec<_>>());
        let (before, compiled) = (offscreen.renderer.work_done(), offscreen.renderer.pipelines_compiled());
        draw(&mut offscreen, &scene, UVec2::splat(16));
        let [groups, maps, faces] = std::array::from_fn(|index| offscreen.renderer.work_done()[index] - before[index]);
        (maps, faces, groups + offscreen.renderer.pipelines_compiled() - compiled)
    };
    assert!(matches!(work_after(&[]), (6, 6, 1..)));
    assert_eq!(work_after(&[]), (0, 0, 0), "a steady frame makes and redraws nothing");
    assert!(matches!(work_after(&[("camera.position", "[1, 1, 5]")]), (0, 0, _)));
    assert!(matches!(work_after(&[("objects.ghost.material.color", "[1, 0, 0, 1]")]), (0, 1, _)));
    assert!(matches!(work_after(&[("objects.ghost.position", "[9, 0.1, 0]")]), (0, 1, _)));
    assert!(matches!(work_after(&[("objects.near.material.color", "[1, 0, 0, 1]")]), (0, 1.., _)));
    assert!(matches!(work_after(&[("objects.near.position", "[0, 5.1, -6]")]), (1, 1.., _)));
}

#[test]
fn no_magnification_filter_draws_the_picture_of_another() {
    let mut offscreen = offscreen();
    let mut scene = scene(
        "camera = { position = [0, 0, 1], fov = 90 }
        objects.it = { material = { shading = 'unlit', color_map = 'builtin:sprite' }, mapping.scale = [0.5, 0.5] }",
    );
    let mut pictures: Vec<(&str, Image)> = Vec::new();
    for filter in scene::MagFilter::ALL {
        scene.objects[0].sampler.set(scene::keys::SamplerKey::Mag, filter);
        let picture = draw(&mut offscreen, &scene, UVec2::splat(100));
        for (other, known) in &pictures {
            let differs = picture.rgb_bytes().into_iter().zip(known.rgb_bytes()).any(|(a, b)| a.abs_diff(b) > 3);
            assert!(differs, "{} looks like {other}; see MagFilter::in_hardware and filters.wgsl", filter.name());
        }
        pictures.push((filter.name(), picture));
    }
}

#[test]
fn cone_and_exact_show_relief_until_their_maps_are_baked() {
    let mut offscreen = offscreen();
    let mut scene = scene("objects.it = { material.height_map = 'builtin:checker', detail.technique = 'relief' }");
    offscreen.prepare(&scene).wait().unwrap();
    for technique in [scene::Technique::Cone, scene::Technique::Exact] {
        scene.objects[0].detail.technique = technique;
        let at_once = offscreen.library.prepare(&scene);
        assert!(!at_once.is_incomplete && !at_once.awaited.is_empty());
        assert_eq!(at_once.objects[0].parts[0].technique, scene::Technique::Relief);
        assert_eq!(offscreen.prepare(&scene).wait().unwrap().objects[0].parts[0].technique, technique);
    }
}

#[test]
fn only_the_first_scene_is_drawn_with_drafts_which_look_like_what_follows_them() {
    let mut offscreen = offscreen();
    let mut scene = scene("objects.it.material.base = 'builtin:brick'\n[lights.sun]");
    let side = |assets: &PreparedAssets| assets.objects[0].parts[0].map(scene::Map::Color).unwrap().size.x;
    let rounds = std::iter::repeat_with(|| offscreen.library.prepare(&scene));
    let first = rounds.into_iter().find(|assets| !assets.is_incomplete).unwrap();
    assert!(side(&first) == 256 && first.has_drafts && !first.awaited.is_empty());
    let draft = offscreen.render(&scene, &first, UVec2::splat(64), Precision::Bytes).wait().unwrap();

    let last = std::iter::repeat_with(|| offscreen.library.prepare(&scene)).find(|assets| assets.awaited.is_empty());
    assert_eq!(side(&last.unwrap()), 1024);
    scene.objects[0].mipmaps.linear_light = false;
    assert!(!offscreen.library.prepare(&scene).has_drafts);
    scene.objects[0].mipmaps.linear_light = true;
    let (score, _) = super::error_between(&draft, &draw(&mut offscreen, &scene, UVec2::splat(64)));
    assert!(score.flip_mean < 0.03, "{}", score.flip_mean);
}

/// Run on a device with WebGPU's default limits and no optional feature. `TEXELSCOPE_ROUNDS` makes it longer.
#[test]
fn random_combinations_of_all_that_the_panel_offers_draw_without_error() {
    let mut offscreen = Offscreen::new(&GpuOptions { is_minimal: true, ..GpuOptions::software() }).unwrap();
    let mut file = SceneFile::from(scene("environment.map = 'builtin:letters'\n [lights.lamp]\n [objects.it]"));
    let mut random = fastrand::Rng::with_seed(7);
    let rounds = std::env::var("TEXELSCOPE_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        for (path, key) in scene::every_key(&file) {
            if let Some(value) = scene::random_value(key, key.kind, &mut random).filter(|_| random.u8(..3) == 0) {
                // A few draws are refused as a whole, such as a scale of 0.
                file.set(&path, &value).ok();
            }
        }
        // Most views leave out the lighting, which is where most of the combinations are.
        if round % 2 == 0 {
            file.scene.output.view = scene::View::Shaded;
        }
        let scene = file.drawn();
        let drawn = offscreen
            .prepare(&scene)
            .wait()
            .and_then(|assets| offscreen.render(&scene, &assets, uvec2(12, 8), Precision::Bytes).wait());
        // With nearly every classic map, the reference is refused. A layer's maps must be left out instead.
        let is_refused = drawn.as_ref().is_err_and(|error| error.kind() == crate::error::ErrorKind::TooManyTextures)
            && scene.is_reference()
            && !scene.objects[0].material.resolved().layers().any();
        assert!(drawn.is_ok() || is_refused, "round {round}: {}\n{scene:?}", drawn.unwrap_err());
    }
}
