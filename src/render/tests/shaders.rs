//! The shaders, checked with no GPU.

use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::asset::PrismCorner;
use crate::gpu::{ShaderFiles, StructLayout, compose, whole_module};
use crate::render::bindings::Binding;
use crate::render::variant::{MapModes, OutputModes, ReliefModes, Variant};
use crate::render::{flat, lines, moments, post, probe, reference, shadow_mask, textures, uniforms};
use crate::scene;

fn whole(pass: &str) -> naga::Module {
    whole_module(&ShaderFiles::default(), pass, &Variant::default()).unwrap()
}

#[test]
fn every_name_that_a_shader_binds_is_known() {
    for module in ShaderFiles::passes().iter().map(|pass| whole(pass)) {
        for (_, global) in module.global_variables.iter().filter(|(_, global)| global.binding.is_some()) {
            let name = global.name.as_deref().unwrap();
            assert!(name.parse::<Binding>().is_ok(), "add `{name}` to render/bindings.rs");
        }
    }
    assert!(["picture_3", "colour_map", "sampler"].iter().all(|name| name.parse::<Binding>().is_err()));
}

/// If this fails, a change has broken the folders that users have edited; docs/architecture.md has the rules.
#[test]
fn an_edit_to_any_one_declaration_of_any_release_is_used_and_still_compiles() {
    let mut count = 0;
    for (name, pass, files) in ShaderFiles::with_each_old_declaration_edited() {
        let compiled = whole_module(&files, pass.as_deref().unwrap_or("surface"), &Variant::default());
        assert!(compiled.is_ok(), "{name}: {}", compiled.unwrap_err());
        count += 1;
    }
    assert!(count > 800, "{count}");
}

#[test]
fn every_rust_struct_has_the_size_and_offsets_of_its_wgsl_twin() {
    use uniforms::*;
    macro_rules! offsets {
        ($($field:ident)+) => { &[$((stringify!($field), std::mem::offset_of!(PrismCorner, $field))),+] };
    }
    let prism = StructLayout {
        name: "PrismCorner",
        size: size_of::<PrismCorner>(),
        offsets: offsets!(position s inward t normal neighbour tangent handedness),
    };
    let library = [
        CameraData::LAYOUT,
        ObjectData::LAYOUT,
        IrradianceGridData::LAYOUT,
        GroundData::LAYOUT,
        LayerFactorsData::LAYOUT,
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
        reference::TracingData::LAYOUT,
        prism,
    ];
    let own = [
        ("post", post::BlendData::LAYOUT),
        ("texels", textures::RegionData::LAYOUT),
        ("locate", textures::ReaderData::LAYOUT),
        ("moments", moments::BlurData::LAYOUT),
        ("flat", flat::SheetData::LAYOUT),
        ("lines", lines::InkData::LAYOUT),
        ("shadow_mask", shadow_mask::CasterData::LAYOUT),
    ];
    let twins: Vec<_> = library.into_iter().map(|layout| ("surface", layout)).chain(own).collect();
    for module in ShaderFiles::passes().iter().map(|pass| whole(pass)) {
        for (_, uniform) in
            module.global_variables.iter().filter(|(_, global)| global.space == naga::AddressSpace::Uniform)
        {
            // `Placements` only wraps an array of `Placement`.
            let name = module.types[uniform.ty].name.as_deref().unwrap();
            assert!(name == "Placements" || twins.iter().any(|(_, twin)| twin.name == name), "add the twin of {name}");
        }
    }
    for (pass, layout) in twins {
        let module = whole(pass);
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
    let mut modes = Variant::default();
    modes.sampler.shader_sampler = true;
    modes.sampler.levels = scene::LevelFilter::Linear;
    modes.coordinates.has_seams = true;
    modes.coordinates.turns_frame = true;
    modes.maps.has_color_map = true;
    modes.maps.has_normal_map = true;
    modes.maps.has_height_map = true;
    modes.maps.has_roughness_map = true;
    modes.maps.has_opacity_map = true;
    modes.maps.has_light_map = true;
    modes.maps.has_detail_normal_map = true;
    modes.coordinates.placed_maps = 1;
    modes.cutout.cut = true;
    modes.cutout.may_drop = true;
    modes.relief.tracer = scene::Technique::Relief;
    modes.relief.self_shadow = true;
    modes.lights.light_count = 2;
    modes.lights.positional_lights = 1;
    modes.lights.spot_lights = 1;
    modes.lights.shadows = scene::ShadowMethod::Map;
    modes.ambient.sky_light = true;
    modes.ambient.fog = true;
    modes.sampler.biased = true;
    modes.ambient.indirect_light = true;
    modes.reflection.reflects = true;
    modes.reflection.fresnel = true;
    modes.coordinates.mapping = scene::MappingSource::TwoPart;
    modes.procedural.pattern = scene::Pattern::Noise;
    modes.material.shading = scene::Shading::Phong;
    let full = modes;
    (modes.relief.silhouettes, modes.sampler.shader_sampler, modes.inspection.probe) = (true, false, true);
    let mut variants = vec![Variant::default(), modes];
    let is_ever_drawn =
        |Variant { relief: ReliefModes { tracer, .. }, output: OutputModes { view, .. }, .. }: &Variant| {
            (tracer.traces() || *tracer == scene::Technique::None) && !view.is_flat() && *view != scene::View::Wireframe
        };
    variants.extend(full.neighbours().into_iter().filter(is_ever_drawn));
    // The widest filters, read once for each copy of a map, are the largest shaders.
    let mut widest = [full; 2];
    (widest[0].sampler.mag, widest[0].sampler.min) = (scene::MagFilter::CatmullRom, scene::MagFilter::CatmullRom);
    widest[0].coordinates.copies = scene::Copies::Triplanar;
    (widest[1].sampler.kernel, widest[1].coordinates.copies) =
        (crate::render::variant::Kernel::Ewa, scene::Copies::Hex);
    variants.extend(widest);
    variants
}

/// With `TEXELSCOPE_SHADERS_TO` set to a folder, writes what a browser and Direct3D get, for their own compilers.
fn write_for_compilers(
    name: &str,
    variant: &Variant,
    module: &naga::Module,
    info: &naga::valid::ModuleInfo,
    hlsl: &str,
) {
    let Some(folder) = std::env::var_os("TEXELSCOPE_SHADERS_TO").map(std::path::PathBuf::from) else { return };
    let wgsl = naga::back::wgsl::write_string(module, info, naga::back::wgsl::WriterFlags::empty()).unwrap();
    let entries: Vec<String> =
        module.entry_points.iter().map(|entry| format!("{:?} {}", entry.stage, entry.name)).collect();
    std::fs::create_dir_all(&folder).unwrap();
    for (extension, code) in [("wgsl", &*wgsl), ("hlsl", hlsl)] {
        let text = format!("// {}\n// {variant:?}\n{code}", entries.join(", "));
        std::fs::write(folder.join(format!("{name}.{extension}")), text).unwrap();
    }
}

/// The reference with every feature on, and with each kind of mirror and layout of the sky.
fn of_reference(full: &Variant) -> Vec<Variant> {
    use scene::Choice;
    let kinds = scene::EnvironmentLayout::ALL.iter().zip(scene::ReflectionDirection::ALL.iter().cycle());
    let variant = |(index, (sky_layout, mirror_direction)): (usize, (&_, &_))| {
        let mut modes = *full;
        modes.tracing.reference = true;
        modes.tracing.at_hits = index > 0;
        modes.tracing.has_sky = true;
        modes.tracing.sky_layout = *sky_layout;
        modes.tracing.aims_at_sky = true;
        modes.tracing.mirrors_scene = true;
        modes.reflection.mirror_direction = *mirror_direction;
        modes.reflection.rough_mirror = true;
        modes.tracing.diffuse_rays = true;
        modes.material.shading = scene::Shading::Pbr;
        modes.lights.shadows = scene::ShadowMethod::Volume;
        modes.inspection.probe = false;
        modes
    };
    kinds.enumerate().map(variant).chain([Variant::default()]).collect()
}

/// Needs no GPU. Metal, Direct3D and OpenGL are stricter than the software Vulkan that the other tests use.
#[test]
fn every_shader_is_valid_in_every_mode_and_translates_for_every_back_end() {
    let files = ShaderFiles::default();
    let variants = variants();
    let passes = ShaderFiles::passes();
    let of_reference = of_reference(&variants[1]);
    let differs_for_pane =
        |other: &Variant| (other.inspection.usage, other.inspection.texture_kind) != Default::default();
    let of_pane: Vec<Variant> = variants[1].neighbours().into_iter().filter(differs_for_pane).collect();
    let in_modes = |pass: &str| match pass {
        "surface" => &variants[..],
        "reference" => &of_reference[..],
        "locate" | "texels" => &of_pane[..],
        _ => &variants[..2],
    };
    let all = passes.iter().flat_map(|pass| in_modes(pass).iter().map(move |variant| (pass, variant)));
    for (number, (pass, variant)) in all.enumerate() {
        let whole = whole_module(&files, pass, variant).unwrap_or_else(|error| panic!("{error}"));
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
        let mut direct3d = String::new();
        hlsl::Writer::new(&mut direct3d, &Default::default(), &Default::default()).write(&module, &info, None).unwrap();
        write_for_compilers(&format!("{pass}-{number}"), variant, &module, &info, &direct3d);
        for entry in &module.entry_points {
            let assets =
                glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
            glsl::Writer::new(&mut String::new(), &module, &info, &Default::default(), &assets, Default::default())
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
    assert_eq!(
        bound(&MapModes { has_color_map: true, has_normal_map: true, ..Default::default() }.into()),
        ["color_map"]
    );
}

#[test]
fn locating_another_map_needs_no_ramp() {
    let mut modes = Variant::default();
    (modes.inspection.usage, modes.inspection.map) = (crate::render::variant::Usage::Map, scene::Map::Emission);
    modes.material.color_by = scene::ColorBy::Light;
    let module = compose(&ShaderFiles::default(), "locate", &["vertex", "surface"], &modes).unwrap().module;
    assert!(module.global_variables.iter().all(|(_, global)| global.name.as_deref() != Some("color_map")));
}
