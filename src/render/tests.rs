use glam::{UVec2, Vec3, uvec2};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::variant::{Kernel, Normals, Variant};
use super::{Offscreen, Precision, copy, flat, lines, shadow_mask, uniforms};
use crate::asset::{Image, PrismCorner};
use crate::bake::pattern::pattern_at;
use crate::gpu::{GpuOptions, Layout, ShaderFiles, ShaderSource, compose};
use crate::scene::{self, Choice, Scene};

fn offscreen() -> Offscreen {
    Offscreen::new(&GpuOptions { prefer_software: true, ..GpuOptions::default() }).unwrap()
}

fn scene(text: &str) -> Scene {
    Scene::parse(&format!("version = 1\n{text}"), "test.toml".as_ref()).unwrap()
}

fn draw(offscreen: &mut Offscreen, scene: &Scene, size: UVec2) -> Image {
    let stage = offscreen.stage(scene).unwrap();
    offscreen.render(scene, &stage, size, Precision::Bytes).unwrap()
}

#[test]
fn every_rust_struct_has_the_size_and_offsets_of_its_wgsl_twin() {
    use uniforms::*;
    macro_rules! offsets {
        ($($field:ident)+) => { &[$((stringify!($field), std::mem::offset_of!(PrismCorner, $field))),+] };
    }
    let prism = Layout {
        name: "PrismCorner",
        size: size_of::<PrismCorner>(),
        offsets: offsets!(position s inward t normal neighbour tangent handedness),
    };
    let library = [
        CameraData::LAYOUT,
        ObjectData::LAYOUT,
        MappingData::LAYOUT,
        SamplingData::LAYOUT,
        ProceduralData::LAYOUT,
        ReliefData::LAYOUT,
        MaterialData::LAYOUT,
        MirrorData::LAYOUT,
        LightData::LAYOUT,
        WorldData::LAYOUT,
        ShadowsData::LAYOUT,
        OutputData::LAYOUT,
        PlacementData::LAYOUT,
        super::probe::NoteData::LAYOUT,
        prism,
    ];
    let own = [
        ("copy", copy::BlendData::LAYOUT),
        ("flat", flat::SheetData::LAYOUT),
        ("lines", lines::InkData::LAYOUT),
        ("shadow_mask", shadow_mask::CasterData::LAYOUT),
    ];
    for (pass, layout) in library.into_iter().map(|layout| ("surface", layout)).chain(own) {
        let module = ShaderSource::join(&ShaderFiles::default(), pass, &Variant::default()).unwrap().parse().unwrap();
        let twin = module.types.iter().find(|(_, known)| known.name.as_deref() == Some(layout.name)).unwrap().1;
        let naga::TypeInner::Struct { members, span } = &twin.inner else { panic!("{} is no struct", layout.name) };
        let wgsl: Vec<_> =
            members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
        let rust: Vec<_> = layout.offsets.iter().copied().filter(|(name, _)| !name.starts_with('_')).collect();
        assert_eq!((rust, layout.size), (wgsl, *span as usize), "{}", layout.name);
    }
}

/// A variant with every feature on, and each value of each mode in turn.
fn variants() -> Vec<Variant> {
    let full = Variant {
        shader_sampler: true,
        levels: scene::LevelFilter::Linear,
        has_seams: true,
        turns_frame: true,
        has_color_map: true,
        has_normal_map: true,
        has_height_map: true,
        has_roughness_map: true,
        has_opacity_map: true,
        has_light_map: true,
        placed_maps: 1,
        cut: true,
        may_drop: true,
        tracer: scene::Technique::Relief,
        self_shadow: true,
        light_count: 2,
        positional_lights: 1,
        spot_lights: 1,
        shadows: scene::ShadowMethod::Map,
        sky_light: true,
        fog: true,
        reflects: true,
        fresnel: true,
        mapping: scene::MappingSource::TwoPart,
        pattern: scene::Pattern::Noise,
        shading: scene::Shading::Phong,
        ..Variant::default()
    };
    let mut variants =
        vec![Variant::default(), Variant { silhouettes: true, shader_sampler: false, probe: true, ..full.clone() }];
    macro_rules! each {
        ($($field:ident: $type:ty),+) => { $(variants.extend(<$type>::ALL.iter().map(|value| Variant { $field: *value, ..full.clone() }));)+ };
    }
    each!(mag: scene::MagFilter, levels: scene::LevelFilter, kernel: Kernel, wrap_s: scene::Wrap, mapping: scene::MappingSource,
        intermediate: scene::Intermediate, reach: scene::Reach, color_by: scene::ColorBy, combine: scene::Combine, pattern: scene::Pattern,
        normals: Normals, shading: scene::Shading, highlight: scene::Highlight, shadows: scene::ShadowMethod,
        shadow_filter: scene::ShadowFilter, layout: scene::Layout, lookup: scene::Lookup, tone_mapping: scene::ToneMapping);
    variants.extend(
        scene::Technique::ALL
            .iter()
            .filter(|technique| technique.traces())
            .map(|tracer| Variant { tracer: *tracer, ..full.clone() }),
    );
    variants.extend(
        scene::View::ALL
            .iter()
            .filter(|view| !view.is_flat() && !view.is_lit())
            .map(|view| Variant { view: *view, ..full.clone() }),
    );
    variants
}

/// Needs no GPU. Metal, Direct3D and OpenGL are stricter than the software Vulkan that the other tests use.
#[test]
fn every_shader_is_valid_in_every_mode_and_translates_for_every_back_end() {
    let (files, variants) = (ShaderFiles::default(), variants());
    let others = ["depth", "shadow_mask", "sky", "lines", "flat", "copy", "baseline"]
        .into_iter()
        .flat_map(|pass| variants[..2].iter().map(move |variant| (pass, variant)));
    for (pass, variant) in variants.iter().map(|variant| ("surface", variant)).chain(others) {
        let whole = ShaderSource::join(&files, pass, variant).unwrap().parse().unwrap();
        let entries: Vec<&str> = whole.entry_points.iter().map(|entry| entry.name.as_str()).collect();
        let module = compose(&files, pass, &entries, variant).unwrap();
        let uniforms = module.global_variables.iter().filter(|(_, global)| global.space == naga::AddressSpace::Uniform);
        assert_eq!(uniforms.count(), 1, "{pass}: more uniform buffers can crash Mesa 22.3");
        let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();

        use naga::back::{glsl, hlsl, msl};
        let (_, metal) = msl::write_string(
            &module,
            &info,
            &msl::Options { lang_version: (2, 1), ..Default::default() },
            &Default::default(),
        )
        .unwrap();
        assert!(metal.entry_point_names.iter().all(Result::is_ok), "{pass}: {:?}", metal.entry_point_names);
        hlsl::Writer::new(&mut String::new(), &Default::default(), &Default::default())
            .write(&module, &info, None)
            .unwrap();
        for entry in &module.entry_points {
            let stage =
                glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
            glsl::Writer::new(&mut String::new(), &module, &info, &Default::default(), &stage, Default::default())
                .unwrap()
                .write()
                .unwrap();
        }
    }
}

#[test]
fn a_pipeline_binds_only_what_its_modes_read() {
    let bound = |variant: &Variant| {
        let module = compose(&ShaderFiles::default(), "surface", &["vertex", "color"], variant).unwrap();
        module
            .global_variables
            .iter()
            .filter_map(|(_, global)| global.name.clone())
            .filter(|name| name.ends_with("_map"))
            .collect::<Vec<_>>()
    };
    assert_eq!(bound(&Variant::default()), [""; 0]);
    assert_eq!(bound(&Variant { has_color_map: true, has_normal_map: true, ..Variant::default() }), ["color_map"]);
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
        (settings.pattern, settings.dimensions) = (pattern, dimensions);
        let (settings, picture) = (settings.clone(), draw(&mut offscreen, &scene, UVec2::splat(32)));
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
        scene
            .patch(&pairs.iter().map(|(key, value)| (key.to_string(), value.to_string())).collect::<Vec<_>>(), None)
            .unwrap();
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
fn cone_and_exact_show_relief_until_their_maps_are_baked() {
    let mut offscreen = offscreen();
    let mut scene = scene("objects.it = { material.height_map = 'builtin:checker', detail.technique = 'relief' }");
    offscreen.stage(&scene).unwrap();
    for technique in [scene::Technique::Cone, scene::Technique::Exact] {
        scene.objects[0].detail.technique = technique;
        let at_once = offscreen.library.stage(&scene);
        assert!(!at_once.has_gaps && !at_once.awaited.is_empty());
        assert_eq!(at_once.objects[0].parts[0].technique, scene::Technique::Relief);
        assert_eq!(offscreen.stage(&scene).unwrap().objects[0].parts[0].technique, technique);
    }
}

fn probed(offscreen: &mut Offscreen, scene: &Scene, pixel: UVec2) -> (super::Probed, Vec3) {
    let (size, stage) = (uvec2(48, 32), offscreen.stage(scene).unwrap());
    let drawn = draw(offscreen, scene, size).texel(pixel.with_y(size.y - 1 - pixel.y), false).truncate();
    (offscreen.renderer.probe(scene, &stage, size, pixel).unwrap().unwrap(), drawn)
}

fn patched(scene: &Scene, pairs: &str) -> Scene {
    let (mut scene, pairs) = (scene.clone(), pairs.split_whitespace().filter_map(|pair| pair.split_once('=')));
    scene
        .patch(&pairs.map(|(key, value)| (format!("objects.it.{key}"), value.into())).collect::<Vec<_>>(), None)
        .unwrap();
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
    let others = [
        "sampler.mag=nearest",
        "sampler.mag=hermite",
        "sampler.anisotropy=16",
        "sampler.anisotropy=16 sampler.footprint=ewa",
    ];
    for settings in filters.chain(wraps).chain(others.map(String::from)) {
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
    let (footprint, ray, test) = (probed.footprint.unwrap(), probed.ray.unwrap(), probed.shadows[0]);
    assert_eq!(probed.object, 2);
    assert!(probed.dx.abs_diff_eq(glam::Vec2::X / 32.0, 1e-5) && probed.dy.abs_diff_eq(glam::Vec2::Y / -32.0, 1e-5));
    assert!((footprint.rho - 8.0).abs() < 1e-2 && (footprint.lambda - 3.0).abs() < 1e-2);
    assert_eq!((&ray.steps[..], ray.true_hit), (&[0.0, 0.25, 0.5, 0.75, 1.0, 0.875, 0.9375, 0.96875][..], 1.0));
    assert!((test.point - test.stored.unwrap() - 2.0).abs() < 0.01 && test.lit == 0.0, "{test:?}");
    let terms: Vec<_> = probed.terms.iter().map(|term| term.0).collect();
    assert_eq!(terms, [super::Term::Emission, super::Term::Indirect, super::Term::Light(0), super::Term::Fog]);
    assert!(probed.terms.iter().map(|term| term.1).sum::<Vec3>().abs_diff_eq(drawn, 1.0 / 255.0));
}

/// Run on a device with WebGPU's default limits and no optional feature. `TEXELSCOPE_ROUNDS` makes it longer.
#[test]
fn random_combinations_of_all_that_the_panel_offers_draw_without_error() {
    let mut offscreen =
        Offscreen::new(&GpuOptions { prefer_software: true, is_minimal: true, ..GpuOptions::default() }).unwrap();
    let mut scene = scene("environment.map = 'builtin:letters'\n [lights.lamp]\n [objects.it]");
    let mut random = fastrand::Rng::with_seed(7);
    let rounds = std::env::var("TEXELSCOPE_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        for (path, key) in scene::every_key(&scene) {
            if let Some(value) = random_value(key, key.kind, &mut random).filter(|_| random.u8(..3) == 0) {
                // A few draws are refused as a whole, such as a scale of 0.
                scene.set(&path, &value).ok();
            }
        }
        // Most views leave out the lighting, which is where most of the combinations are.
        if round % 2 == 0 {
            scene.output.view = scene::View::Shaded;
        }
        let drawn =
            offscreen.stage(&scene).and_then(|stage| offscreen.render(&scene, &stage, uvec2(12, 8), Precision::Bytes));
        assert!(drawn.is_ok(), "round {round}: {}\n{scene:?}", drawn.unwrap_err());
    }
}

/// Sizes stay small and assets cheap, since it is the pipelines that are under test.
fn random_value(key: &scene::Key, kind: scene::Kind, random: &mut fastrand::Rng) -> Option<toml::Value> {
    use scene::{AssetKind, Control, Kind};
    let (least, greatest) =
        if let Control::Slider { from, to, .. } = key.control { (from, to) } else { (key.limits.0.max(-2.0), 2.0) };
    Some(match (kind, key.control) {
        (Kind::Flag, _) => random.bool().into(),
        (Kind::Count, _) => random.u32(least as u32..=(greatest as u32).min(least as u32 + 7)).into(),
        (Kind::Number, _) => {
            f64::from(*random.choice(&[least, greatest, least + (greatest - least) * random.clone().f32()])?).into()
        }
        (Kind::Choice(choices), _) => (*random.choice(choices.names)?).into(),
        (Kind::Tuple(count, item), _) => {
            (0..count).map(|_| random_value(key, *item, random)).collect::<Option<Vec<_>>>()?.into()
        }
        (Kind::List(item), _) => vec![random_value(key, *item, random)?].into(),
        (_, Control::Picker(AssetKind::Mesh)) => {
            random.choice(["builtin:quad", "builtin:cube", "builtin:cylinder"])?.into()
        }
        (_, Control::Picker(AssetKind::Image)) => {
            random.choice(["none", "builtin:sprite", "builtin:toon-ramp", "builtin:sprite#g"])?.into()
        }
        (_, Control::Picker(AssetKind::Environment)) => {
            random.choice(["none", "builtin:letters", "builtin:copper-ball"])?.into()
        }
        _ => return None,
    })
}
