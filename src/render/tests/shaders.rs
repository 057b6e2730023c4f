//! The shaders, checked with no GPU.

use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::asset::PrismCorner;
use crate::gpu::{Layout, ShaderFiles, ShaderSource, compose};
use crate::render::variant::{Kernel, Normals, Variant};
use crate::render::{copy, flat, lines, probe, shadow_mask, uniforms};
use crate::scene::{self, Choice};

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
        probe::NoteData::LAYOUT,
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
        biased: true,
        indirect_light: true,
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
        let module = compose(&files, pass, &entries, variant).unwrap().module;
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
        let module = compose(&ShaderFiles::default(), "surface", &["vertex", "color"], variant).unwrap().module;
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
