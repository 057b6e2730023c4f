//! Each core lesson's code, in both languages, is run with a pixel's numbers and must give what the renderer drew.

use glam::{Mat4, UVec2, Vec4Swizzles};

use super::*;
use crate::gpu::Gpu;
use crate::render::Texel;
use crate::scene::{FootprintFilter, MagFilter, MinFilter, ShadowFilter, Wrap};

/// A call of a lesson's function, in WGSL, with the functions that it is given, in GLSL.
struct Trial {
    call: String,
    given: String,
    expected: Vec4,
    tolerance: f32,
}

fn trial(call: String, given: &str, expected: Vec4) -> Option<Trial> {
    Some(Trial { call, given: given.into(), expected, tolerance: 2e-3 })
}

/// Both languages accept this.
fn literal(numbers: &[f32]) -> String {
    let listed = numbers.iter().map(|number| format!("{number:e}")).collect::<Vec<_>>().join(", ");
    match numbers.len() {
        1 => format!("({listed})"),
        16 => format!("mat4x4({listed})"),
        count => format!("vec{count}({listed})"),
    }
}

/// A GLSL function that gives the value of the entry whose key is nearest.
fn nearest(signature: &str, key: &str, entries: impl Iterator<Item = (Vec2, Vec4)>, swizzle: &str) -> String {
    let each = entries.map(|(own, value)| {
        format!(
            "d = distance(key, {}); if (d < best) {{ best = d; value = {}; }}\n",
            literal(&own.to_array()),
            literal(&value.to_array())
        )
    });
    format!(
        "{signature} {{ vec2 key = {key}; float best = 1e30; float d; vec4 value;\n{} return value{swizzle}; }}\n",
        each.collect::<String>()
    )
}

fn trials(lesson: &str, pixel: &Pixel, file: &SceneFile) -> Vec<Option<Trial>> {
    let (probed, own) = (&pixel.probed, &pixel.probed.mechanism);
    let get = |name: &str| number(pixel, name);
    let arg = |name: &str, count: usize| Some(literal(&get(name)?.to_array()[..count]));
    let args = |names: &[(&str, usize)]| {
        Some(names.iter().map(|(name, count)| arg(name, *count)).collect::<Option<Vec<_>>>()?.join(", "))
    };
    let object = file.scene.objects.get_index(probed.object).unwrap().1;
    let (sampler, color) = (object.sampler.values(), probed.color.extend(0.0));
    let corners = [("st-a", 2), ("st-b", 2), ("st-c", 2)];
    let profile = |signature: &str, swizzle: &str| {
        let march = own.march.as_ref()?;
        let entries = march
            .profile
            .iter()
            .map(|point| (march.entry + point.x * march.drift, Vec4::new(point.y, point.z, 0.0, 0.0)));
        Some(nearest(signature, "st", entries, swizzle))
    };
    let matrix = |matrix: Mat4| literal(&matrix.to_cols_array());
    macro_rules! each {
        ($($trial:expr),+ $(,)?) => { vec![$((|| $trial)()),+] };
    }
    match lesson {
        "texels" => each!({
            let flat =
                [own.position].into_iter().chain(pixel.triangle?.positions).map(|at| literal(&at.xy().to_array()));
            trial(
                format!("interpolate({}, {}), 0.0, 0.0", flat.collect::<Vec<_>>().join(", "), args(&corners)?),
                "",
                get("st")?,
            )
        }),
        "magnification" => each!({
            let near = probed.backdrop.iter().filter(|texel| {
                sampler.mag == MagFilter::Linear && texel.place.distance(probed.footprint.unwrap().middle) < 3.0
            });
            let given = nearest("vec4 load(ivec2 at)", "vec2(at)", near.map(|texel| (texel.place, texel.value)), "");
            trial(
                format!("sample_linear({}).rgb, 0.0", args(&[("st", 2), ("size", 2)])?),
                &given,
                Some(color).filter(|_| sampler.mag == MagFilter::Linear)?,
            )
        }),
        "minification" => each!({
            let blended = |four: &[Texel]| {
                four.iter().map(|texel| texel.weight * texel.value).sum::<Vec4>()
                    / four.iter().map(|texel| texel.weight).sum::<f32>()
            };
            let levels = probed
                .texels
                .chunk_by(|a, b| a.level == b.level)
                .map(|four| (Vec2::splat(four[0].level as f32), blended(four)));
            let given = nearest("vec4 sample_level(vec2 st, float level)", "vec2(level)", levels, "");
            trial(
                format!("sample_trilinear({}).rgb, 0.0", args(&[("st", 2), ("lambda", 1)])?),
                &given,
                Some(color).filter(|_| sampler.min == MinFilter::LinearMipmapLinear)?,
            )
        }),
        "derivatives" => each!(trial(
            format!("vec4f(1, 0, 0, 0) * level_of_detail({})", args(&[("dx", 2), ("dy", 2), ("size", 2)])?),
            "",
            probed.footprint.filter(|_| sampler.lod_bias == 0.0 && sampler.lod_range[1] > 9.0)?.lambda * Vec4::X
        )),
        "anisotropy" => each!({
            // In place of a colour, each probe gives its distance from the middle and its level.
            let ellipse =
                probed.footprint.filter(|_| own.taps.len() > 1 && sampler.footprint != FootprintFilter::Ewa)?;
            let given = format!(
                "vec4 sample_trilinear(vec2 st, float lambda) {{ return vec4(length((st - {}) * {}), lambda, 0.0, 0.0); }}",
                arg("st", 2)?,
                arg("size", 2)?
            );
            let spread = own.taps.iter().map(|tap| ((*tap - probed.st) * ellipse.map_size).length()).sum::<f32>()
                / own.taps.len() as f32;
            let axis = literal(&(ellipse.axis * ellipse.major / ellipse.map_size).to_array());
            let call = format!(
                "sample_anisotropic({}, {axis}, {}, {}.0)",
                arg("st", 2)?,
                args(&[("major", 1), ("minor", 1)])?,
                sampler.anisotropy
            );
            trial(call, &given, Vec4::new(spread, ellipse.lambda, 0.0, 0.0))
        }),
        "wrap" => [Wrap::Repeat, Wrap::Mirror, Wrap::Clamp]
            .map(|mode| {
                // The texel that the shader fetched is the one that the rule names.
                let read = probed
                    .wrapped(probed.texels.first().filter(|_| probed.wrap == [mode; 2] && probed.texels.len() == 1)?)?;
                assert_eq!(own.overview[(read.y * 16 + read.x) as usize], probed.texels[0].value);
                let [s, t] =
                    get("texel")?.xy().to_array().map(|index| format!("f32(wrap_{}({index}, 16))", mode.name()));
                trial(format!("{s}, {t}, 0.0, 0.0"), "", read.as_vec2().extend(0.0).extend(0.0))
            })
            .into(),
        "interpolation" => each!(trial(
            format!(
                "perspective_st({}, {}), 0.0, 0.0",
                args(&[("screen-weights", 3), ("corner-depths", 3)])?,
                args(&corners)?
            ),
            "",
            get("st").filter(|_| object.mapping.interpolation == crate::scene::Interpolation::Perspective)?
        )),
        "planes" => each!(trial(
            format!("plane_coordinates({}), 0.0, 0.0", args(&[("mapped", 3), ("plane-s", 4), ("plane-t", 4)])?),
            "",
            get("st")?
        )),
        "generated" => [MappingSource::Cylindrical, MappingSource::Spherical]
            .map(|source| {
                trial(
                    format!("{}({}), 0.0, 0.0", source.name(), arg("mapped", 3)?),
                    "",
                    get("generated").filter(|_| pixel.source == source)?,
                )
            })
            .into(),
        "two-part" => each!({
            pixel
                .meeting()
                .filter(|(surface, ..)| *surface == Intermediate::Cylinder && pixel.source == MappingSource::TwoPart)?;
            trial(format!("two_part({}), 0.0, 0.0", args(&[("mapped", 3), ("reach", 3)])?), "", get("generated")?)
        }),
        "projector" => each!(trial(
            format!(
                "projected({}, {}), 0.0, 0.0",
                literal(&own.in_world.to_array()),
                matrix(own.mapped.as_ref()?.world_to_space())
            ),
            "",
            get("generated")?
        )),
        "noise" => each!({
            let noise = pixel.flat_noise()?;
            let lattice = noise.gradients.iter().zip(0..).map(|(gradient, index)| {
                (
                    noise.point.xy().floor() + vec2((index % 4) as f32, (index / 4) as f32) - 1.0,
                    gradient.extend(0.0).extend(0.0),
                )
            });
            trial(
                format!("gradient_noise({}), 0.0, 0.0, 0.0", arg("noise-point", 2)?),
                &nearest("vec2 gradient(ivec2 cell)", "vec2(cell)", lattice, ".xy"),
                get("noise")?,
            )
        }),
        "bump-and-normal" => each!({
            let ways = [Vec2::NEG_X, Vec2::X, Vec2::NEG_Y, Vec2::Y]
                .map(|way| probed.st + way * own.slopes.as_ref().map_or(Vec2::ZERO, |slopes| slopes.spacing));
            let given = nearest(
                "float height(vec2 st)",
                "st",
                ways.into_iter().zip(get("heights")?.to_array().map(Vec4::splat)),
                ".x",
            );
            trial(
                format!("bumped_normal({}), 0.0", args(&[("st", 2), ("height-step", 2), ("relief-depth", 1)])?),
                &given,
                get("local-normal")?,
            )
        }),
        "tangent-space" => each!(
            {
                let handedness = own.tangent.cross(own.bitangent).dot(own.normal).signum();
                let call = format!(
                    "mapped_normal({}, {}), 0.0",
                    args(&[("normal-texel", 3), ("normal", 3)])?,
                    literal(&own.tangent.extend(handedness).to_array())
                );
                // The renderer keeps the interpolated tangent as it is, as MikkTSpace asks, and snaps a flat texel.
                trial(call, "", get("shading-normal")?).map(|trial| Trial { tolerance: 0.015, ..trial })
            },
            {
                // The mesh's own tangent is smoothed over its triangles.
                let call = format!(
                    "normalize(triangle_tangent({})), 0.0",
                    args(&[("edge-1", 3), ("edge-2", 3), ("st-edge-1", 2), ("st-edge-2", 2)])?
                );
                let tangent =
                    object.transform(file.scene.animation.time).inverse().transform_vector3(own.tangent).normalize();
                trial(call, "", tangent.extend(0.0)).map(|trial| Trial { tolerance: 0.1, ..trial })
            },
        ),
        "parallax" => [
            (Technique::Parallax, "parallax", String::new()),
            (Technique::Occlusion, "march", format!(", {}", object.detail.steps)),
        ]
        .map(|(technique, name, more)| {
            let call = format!(
                "({name}({}{more}) - {}) * 100.0, 0.0, 0.0",
                args(&[("entry", 2), ("view", 3), ("relief-depth", 1)])?,
                arg("entry", 2)?
            );
            trial(
                call,
                &profile("float height(vec2 st)", ".x")?,
                (get("st").filter(|_| pixel.technique == technique)? - get("entry")?) * 100.0,
            )
        })
        .into(),
        "cone-and-exact" => each!({
            let size = Vec2::splat(
                get("cone-speed").filter(|_| pixel.technique == Technique::Cone)?.x / get("drift")?.length(),
            );
            let call = format!(
                "cone_march({}, {}, 200), 0.0, 0.0, 0.0",
                args(&[("entry", 2), ("drift", 2)])?,
                literal(&size.to_array())
            );
            // The profile has 128 samples.
            trial(call, &profile("vec2 cone(vec2 st)", ".xy")?, get("along")?)
                .map(|trial| Trial { tolerance: 0.03, ..trial })
        }),
        "cube-faces" => each!(trial(
            format!("cube_place({}), 0.0", arg("direction", 3)?),
            "",
            get("map-place")?.with_z(own.mirror.as_ref()?.face as f32)
        )),
        "environment-maps" => {
            let places = [ReflectionMethod::Sphere, ReflectionMethod::Latlong].map(|layout| {
                trial(
                    format!("{}_place({}), 0.0, 0.0", layout.name(), arg("direction", 3)?),
                    "",
                    get("map-place").filter(|_| pixel.layout == layout)?,
                )
            });
            let reflected = each!(trial(
                format!("reflected({}), 0.0", args(&[("to-eye", 3), ("shading-normal", 3)])?),
                "",
                own.mirror.as_ref()?.direction.extend(0.0)
            ));
            places.into_iter().chain(reflected).collect()
        }
        "shadow-map" => [0.0, 1.0]
            .map(|lit| {
                let (shadows, given) = (
                    &file.scene.shadows,
                    format!("float stored(vec2 place) {{ return {}; }}", arg("stored-depth", 1)?),
                );
                let numbers = args(&[("shadow-place", 2), ("point-depth", 1), ("cosine", 1), ("shadow-texel", 1)])?;
                trial(
                    format!("shadow({numbers}, {:e}, {:e}), 0.0, 0.0, 0.0", shadows.bias, shadows.slope_bias),
                    &given,
                    get("lit").filter(|own| own.x == lit)?,
                )
            })
            .into(),
        "soft-shadows" => each!({
            let patch = own.shadow.as_ref().filter(|_| file.scene.shadows.filter == ShadowFilter::Pcf)?;
            let tests = patch
                .tests
                .iter()
                .map(|(offset, lit)| ((patch.tested + *offset) / patch.resolution, Vec4::splat(*lit)));
            let call = format!(
                "pcf({}, {:e}), 0.0, 0.0, 0.0",
                args(&[("shadow-place", 2), ("biased-depth", 1)])?,
                file.scene.shadows.softness / patch.resolution
            );
            trial(call, &nearest("float depth_test(vec2 place, float depth)", "place", tests, ".x"), get("lit")?)
        }),
        other => panic!("the code of {other} has no trial"),
    }
}

fn as_wgsl(glsl: &str) -> String {
    let source = format!("#version 450\n{glsl}\nvoid main() {{}}");
    let parsed = naga::front::glsl::Frontend::default().parse(&naga::ShaderStage::Fragment.into(), &source);
    let mut module = parsed.unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
    module.entry_points.clear();
    let info =
        naga::valid::Validator::new(naga::valid::ValidationFlags::all(), Default::default()).validate(&module).unwrap();
    naga::back::wgsl::write_string(&module, &info, naga::back::wgsl::WriterFlags::empty()).unwrap()
}

fn result_of(gpu: &Gpu, wgsl: &str, call: &str) -> Vec4 {
    let source = format!(
        "{wgsl}
        @vertex fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {{
            return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
        }}
        @fragment fn run() -> @location(0) vec4u {{ return bitcast<vec4u>(vec4f({call})); }}"
    );
    let module =
        naga::front::wgsl::parse_str(&source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
    gpu.evaluate(module, UVec2::ONE).wait().unwrap()[0]
}

fn code_of(lesson: &Lesson, language: &str) -> String {
    let blocks = lesson.contents.lesson.steps.values().flat_map(|step| blocks_of(&step.text));
    let tabs = blocks.flat_map(|block| if let Block::Code(tabs) = block { tabs } else { Vec::new() });
    tabs.filter(|(own, _)| own == language).map(|(_, code)| code).collect()
}

#[test]
fn each_lessons_wgsl_and_glsl_give_what_the_renderer_drew() {
    let (mut offscreen, mut faults) = (offscreen(), Vec::new());
    for lesson in core() {
        let steps = explained(lesson, &mut offscreen);
        let mut of_steps: Vec<_> = steps.iter().map(|(file, pixel)| trials(&lesson.name, pixel, file)).collect();
        for index in 0..of_steps[0].len() {
            let found: Vec<Trial> = of_steps.iter_mut().filter_map(|trials| trials[index].take()).take(2).collect();
            faults.extend(found.is_empty().then(|| format!("{}: no step suits trial {index}", lesson.name)));
            for Trial { call, given, expected, tolerance } in found {
                let programs = [
                    ("WGSL", as_wgsl(&given) + &code_of(lesson, "wgsl")),
                    ("GLSL", as_wgsl(&(given + &code_of(lesson, "glsl")))),
                ];
                for (language, program) in programs {
                    let result = result_of(offscreen.renderer.gpu(), &program, &call);
                    let is_right = result.abs_diff_eq(expected, tolerance * expected.abs().max_element().max(1.0));
                    faults.extend(
                        (!is_right).then(|| format!("{}, {language}: {call} is {result}, not {expected}", lesson.name)),
                    );
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
