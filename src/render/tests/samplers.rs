//! The reference's samplers against their pdfs, by Pearson's χ² test, as pbrt and Mitsuba test theirs.

use std::f64::consts::PI;

use glam::{Vec3, Vec4, Vec4Swizzles};

use crate::background::Wait;
use crate::bake::environment::{bright_parts, paint};
use crate::gpu::{Gpu, GpuOptions, ShaderFiles, compose};
use crate::render::variant::Variant;
use crate::scene::{EnvironmentLayout, Shading};

/// The sphere is cut into cells of equal area, by longitude and by y. As many samples are drawn as there are cells.
const CELLS: [usize; 2] = [1024, 512];
const COUNT: usize = CELLS[0] * CELLS[1];
/// The cells along each side of a bin.
const BIN: usize = 32;
/// Bins that expect fewer samples are pooled.
const FEWEST: f64 = 5.0;
/// The standard normal quantile for a significance level of 10⁻⁴.
const REJECTED_FROM: f64 = 3.72;

/// `SAMPLE` and `PDF` are expressions. A direction where `COUNTS` is false falls into no bin.
const PROGRAM: &str = "
@group(0) @binding(99) var<storage, read_write> results: array<vec4f>;

@compute @workgroup_size(64)
fn sample_and_pdf(@builtin(global_invocation_id) id: vec3u) {
    let pixel = vec2f(id.xy);
    var surface = Surface();
    surface.normal = normalize(vec3f(0.3, 0.8, -0.5));
    surface.to_eye = normalize(vec3f(0.9, 0.5, 0.1));
    surface.roughness = 0.6;
    tracing.sample = 5u;
    world.lights[0].place = vec4f(2.0, 1.0, -2.0, 1.0);
    world.lights[0].radius = 2.0;
    SETUP;

    let u = get_2d(pixel, DIMENSION_LOBE);
    var direction = SAMPLE;
    let drawn = direction * f32(COUNTS);
    var mean_pdf = 0.0;
    for (var index = 0u; index < 16u; index++) {
        let place = (pixel + (vec2f(vec2u(index % 4u, index / 4u)) + 0.5) / 4.0) / vec2f(1024.0, 512.0);
        direction = spherical_direction(2.0 * place.y - 1.0, place.x).xzy;
        mean_pdf += (PDF) * f32(COUNTS) / 16.0;
    }
    results[id.y * 1024u + id.x] = vec4f(drawn, mean_pdf);
}";

#[derive(Clone, Copy, Debug)]
struct Case {
    setup: &'static str,
    sample: &'static str,
    pdf: &'static str,
    counts: &'static str,
}

const ANYWHERE: Case = Case { setup: "_ = 0", sample: "", pdf: "", counts: "true" };
/// Below the horizon the BSDF is 0, so the pdf is never used.
const ABOVE: Case = Case { counts: "dot(direction, surface.normal) > 0.0", ..ANYWHERE };
const GLOSSY: Case = Case { sample: "sample_glossy(surface, u).direction", ..ABOVE };

struct Bench {
    gpu: Gpu,
    sky: wgpu::Buffer,
}

impl Bench {
    fn new() -> Self {
        let gpu = Gpu::headless(&GpuOptions::software()).unwrap();
        let glow = |direction: Vec3| Vec3::splat(0.1 + direction.dot(Vec3::new(0.0, 0.6, 0.8)).max(0.0).powi(8));
        let table = bright_parts(&paint(EnvironmentLayout::Cube, 64, 1, glow), false).table;
        Self { sky: gpu.buffer("sky", &table, wgpu::BufferUsages::STORAGE), gpu }
    }

    /// The test is written as a user's edit, which also turns the uniforms into variables that it can set.
    fn module(case: Case) -> naga::Module {
        let folder = tempfile::tempdir().unwrap();
        let files = ShaderFiles::in_folder(folder.path()).unwrap();
        let edit = |file: &str, change: &dyn Fn(String) -> String| {
            let path = folder.path().join(file);
            std::fs::write(&path, change(std::fs::read_to_string(&path).unwrap())).unwrap();
        };
        let private = |text: String| {
            text.replace("@group(0) @binding(25) var<uniform>", "var<private>")
                .replace("@group(0) @binding(49) var<uniform>", "var<private>")
        };
        edit("library/lighting/lights.wgsl", &private);
        edit("library/reference/samplers.wgsl", &private);
        let program = PROGRAM.replace("SETUP", case.setup).replace("SAMPLE", case.sample).replace("PDF", case.pdf);
        edit("post.wgsl", &|text| text + &program.replace("COUNTS", case.counts));
        let mut modes = Variant::default();
        (modes.material.shading, modes.tracing.aims_at_sky, modes.lights.positional_lights) = (Shading::Pbr, true, 1);
        compose(&files, "post", &["sample_and_pdf"], &modes).unwrap().module
    }

    /// For each cell, a sampled direction and the pdf's mean over the cell.
    fn run(&self, case: Case) -> Vec<Vec4> {
        let (Gpu { device, queue, .. }, source) = (&self.gpu, Self::module(case));
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let results = self.gpu.empty_buffer("results", (COUNT * size_of::<Vec4>()) as u64, usage);
        let bound = source.global_variables.iter().filter_map(|(_, global)| Some(global.binding?.binding));
        let entry = |binding| wgpu::BindGroupEntry {
            binding,
            resource: if binding == 99 { &results } else { &self.sky }.as_entire_binding(),
        };
        let entries: Vec<_> = bound.map(entry).collect();
        let source = wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(source));
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        let layout = &pipeline.get_bind_group_layout(0);
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(CELLS[0] as u32 / 64, CELLS[1] as u32, 1);
        drop(pass);
        queue.submit([encoder.finish()]);
        let bytes = self.gpu.read_buffer(&results).wait().unwrap();
        bytes.chunks_exact(size_of::<Vec4>()).map(bytemuck::pod_read_unaligned).collect()
    }

    /// χ² as a standard normal deviate, by Wilson and Hilferty's cube root.
    fn deviation(&self, case: Case) -> f64 {
        let bin_of = |x: usize, y: usize| y.min(CELLS[1] - 1) / BIN * (CELLS[0] / BIN) + x.min(CELLS[0] - 1) / BIN;
        let mut bins = vec![[0.0; 2]; COUNT / (BIN * BIN)];
        for (cell, result) in self.run(case).into_iter().enumerate() {
            // There is one sample for each cell, and a cell's solid angle is 4π / COUNT.
            bins[bin_of(cell % CELLS[0], cell / CELLS[0])][1] += 4.0 * PI * f64::from(result.w);
            let direction = result.xyz().as_dvec3();
            if direction.length() > 0.0 {
                assert!((direction.length() - 1.0).abs() < 1e-3, "{case:?}: {direction}");
                let (turn, height) =
                    ((direction.z.atan2(direction.x) / (2.0 * PI)).rem_euclid(1.0), direction.y / 2.0 + 0.5);
                bins[bin_of((turn * CELLS[0] as f64) as usize, (height * CELLS[1] as f64) as usize)][0] += 1.0;
            }
        }
        bins.retain(|[_, expected]| *expected >= FEWEST);
        let [observed, expected] = [0, 1].map(|side| COUNT as f64 - bins.iter().map(|bin| bin[side]).sum::<f64>());
        assert!(bins.len() > 30 && expected > -1e-3 * COUNT as f64, "{case:?}: the pdf's integral is above 1");
        bins.push([observed, expected.max(FEWEST)]);
        let chi_squared: f64 = bins.iter().map(|[observed, expected]| (observed - expected).powi(2) / expected).sum();
        let freedom = (bins.len() - 1) as f64;
        let variance = 2.0 / (9.0 * freedom);
        ((chi_squared / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
    }
}

#[test]
fn each_sampler_of_directions_has_the_distribution_of_its_pdf() {
    let cases = [
        Case { sample: "spherical_direction(2.0 * u.x - 1.0, u.y)", pdf: "1.0 / (4.0 * PI)", ..ANYWHERE },
        Case {
            sample: "sample_cosine_hemisphere(surface.normal, u)",
            pdf: "cosine_hemisphere_pdf(surface.normal, direction)",
            ..ANYWHERE
        },
        Case { pdf: "ggx_reflection_pdf(surface, 0.36, direction)", ..GLOSSY },
        Case { setup: "surface.roughness = 0.3", pdf: "ggx_reflection_pdf(surface, 0.09, direction)", ..GLOSSY },
        Case {
            setup: "surface.to_eye = vec3f(1.0, 0.0, 0.0)",
            pdf: "ggx_reflection_pdf(surface, 0.36, direction)",
            ..GLOSSY
        },
        Case { sample: "sample_sky(u)", pdf: "sky_pdf(direction)", ..ANYWHERE },
        Case {
            setup: "tracing.sky_probability = 0.4",
            sample: "sample_diffuse(surface, u).direction",
            pdf: "mixture_pdf(cosine_hemisphere_pdf(surface.normal, direction), direction, 0.4)",
            ..ANYWHERE
        },
        Case {
            setup: "tracing.sky_probability = 0.4",
            pdf: "mixture_pdf(ggx_reflection_pdf(surface, 0.36, direction), direction, 0.2)",
            ..GLOSSY
        },
        // The light is 3 away and has a radius of 2, so its cone has cos θ = √5 / 3.
        Case {
            sample: "sample_light(0u, vec3f(), pixel).direction",
            pdf: "f32(dot(direction, world.lights[0].place.xyz) > sqrt(5.0)) / (2.0 * PI * (1.0 - sqrt(5.0) / 3.0))",
            ..ANYWHERE
        },
    ];
    let bench = Bench::new();
    for case in cases {
        let deviation = bench.deviation(case);
        assert!(deviation < REJECTED_FROM, "{case:?}: {deviation}");
    }
}

#[test]
fn a_pdf_whose_alpha_is_off_by_a_thirtieth_is_rejected() {
    let deviation = Bench::new().deviation(Case { pdf: "ggx_reflection_pdf(surface, 0.372, direction)", ..GLOSSY });
    assert!(deviation > REJECTED_FROM, "{deviation}");
}
