//! The lessons' numbers, drawings and code, held to what the shader reported and to formulas.

mod listings;

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4, vec2};

use super::numbers::{FACE_AXES, NUMBERS, Value, within_cell};
use super::pixel::noise_at;
use super::*;
use crate::background::Wait;
use crate::exercise::exercises;
use crate::gpu::GpuOptions;
use crate::opening::{Lesson, lessons};
use crate::render::Offscreen;
use crate::scene::{Choice, Drawing, Intermediate, MappingSource, ReflectionMethod, SceneFile, Technique, TextFormat};
use crate::typeset::{Block, blocks_of};

fn core() -> impl Iterator<Item = &'static Lesson> {
    lessons().unwrap().iter().filter(|lesson| !lesson.contents.lesson.further)
}

fn offscreen() -> Offscreen {
    Offscreen::new(&GpuOptions::software()).unwrap()
}

/// The steps that show a pixel's numbers or a drawing, each with that pixel.
fn explained(lesson: &Lesson, offscreen: &mut Offscreen) -> Vec<(SceneFile, Pixel)> {
    let steps = lesson.contents.at_every_step().map(Result::unwrap);
    let explains = |file: &SceneFile| {
        file.lesson.current().is_some_and(|step| step.drawing != Drawing::None || step.text.contains("\\val"))
    };
    let with_pixel = |file: SceneFile| {
        let pixel = Pixel::at_probe(&file, offscreen).wait();
        let pixel = pixel.unwrap_or_else(|error| panic!("{}, step {}: {error}", lesson.name, file.lesson.step));
        (file, pixel)
    };
    steps.filter(explains).map(with_pixel).collect()
}

/// A number by the name that a lesson has for it, padded with zeros.
fn number(pixel: &Pixel, name: &str) -> Option<Vec4> {
    let (Value::Numbers(mut numbers) | Value::Whole(mut numbers)) =
        NUMBERS.iter().find(|(own, _)| *own == name).unwrap().1(pixel)?
    else {
        return None;
    };
    numbers.resize(4, 0.0);
    Some(Vec4::from_slice(&numbers))
}

#[test]
fn each_core_lesson_has_a_question_a_drawing_numbers_and_code_and_no_text_has_a_fault() {
    let has = |link: Link| match link {
        Link::Lesson(name) => lessons().unwrap().iter().any(|lesson| lesson.name == name),
        Link::Exercise(name) => exercises().unwrap().iter().any(|exercise| exercise.name == name),
        _ => false,
    };
    for lesson in core() {
        let own = &lesson.contents.lesson;
        let any = |holds: fn(&crate::scene::Step) -> bool| own.steps.values().any(holds);
        assert!(own.format == TextFormat::Markdown && any(|step| !step.question.is_empty()), "{}", lesson.name);
        assert!(
            any(|step| step.drawing != Drawing::None) && any(|step| step.text.contains("\\val")),
            "{}",
            lesson.name
        );
        assert!(any(|step| step.text.contains("```wgsl") && step.text.contains("```glsl")), "{}", lesson.name);
        assert_eq!(faults_in_lesson(own, "".as_ref(), &has), Vec::<String>::new(), "{}", lesson.name);
    }
    for exercise in exercises().unwrap() {
        assert_eq!(faults_in_text(&exercise.text, &exercise.path, &has), Vec::<String>::new());
        assert!(has(Link::Lesson(&exercise.lesson)), "{}", exercise.name);
    }
}

#[test]
fn the_manual_names_every_number() {
    let manual = include_str!("../../docs/writing-lessons.md");
    let is_in_a_range = |name: &str| name.ends_with("10") || name.ends_with("01");
    let missing = NUMBERS
        .iter()
        .map(|(name, _)| *name)
        .filter(|name| !manual.contains(&format!("`{name}`")) && !is_in_a_range(name));
    assert_eq!(missing.collect::<Vec<_>>(), Vec::<&str>::new());
}

/// What must hold between a pixel's numbers: a name, and two values that are to be equal.
fn identities(pixel: &Pixel, file: &SceneFile) -> Vec<(&'static str, Option<[Vec4; 2]>)> {
    let (get, own) = (|name: &str| number(pixel, name), &pixel.probed.mechanism);
    let (two, three, one) =
        (|pair: Vec2| pair.extend(0.0).extend(0.0), |triple: Vec3| triple.extend(0.0), |number: f32| number * Vec4::X);
    let object = file.scene.objects.get_index(pixel.probed.object).unwrap().1;
    let is_affine = object.mapping.interpolation == crate::scene::Interpolation::Affine;
    let is_plain = own.mapped.is_none() && own.march.is_none();
    macro_rules! each {
        ($($name:literal => $pair:expr,)+) => { vec![$(($name, (|| $pair)())),+] };
    }
    each! {
        "weights" => Some([two(pixel.triangle.filter(|_| is_plain && !is_affine)?.blended(get("weights")?.truncate())), get("st")?]),
        "screen weights" => Some([get("affine-st").filter(|_| is_affine)?, get("st")?]),
        "depths" => Some([one(get("weights")?.dot(get("corner-depths")?)), get("depth")?]),
        "edges" => Some([get("along-s")? * get("st-edge-1")?.x + get("along-t")? * get("st-edge-1")?.y, get("edge-1")?]),
        "bilinear weights" => {
            let is_bilinear = get("reads")?.x == 4.0 && get("level")?.x == 0.0 && object.sampler.values().mag == crate::scene::MagFilter::Linear;
            let [u, v, ..] = get("fraction").filter(|_| is_bilinear)?.to_array();
            Some([Vec4::new((1.0 - u) * (1.0 - v), u * (1.0 - v), (1.0 - u) * v, u * v), Vec4::new(get("w00")?.x, get("w10")?.x, get("w01")?.x, get("w11")?.x)])
        },
        "level" => Some([one(get("lambda").filter(|_| own.taps.is_empty() && object.sampler.values().anisotropy == 1 && object.sampler.values().lod_bias == 0.0)?.x.clamp(0.0, get("size")?.max_element().log2())), get("level")?]),
        "planes" => Some([two(vec2(get("plane-s")?.dot(get("mapped")?.with_w(1.0)), get("plane-t")?.dot(get("mapped")?.with_w(1.0)))), get("generated").filter(|_| matches!(pixel.source, MappingSource::ObjectLinear | MappingSource::EyeLinear))?]),
        "mapping space" => Some([own.mapped.as_ref()?.world_to_space() * own.in_world.extend(1.0), own.mapped.as_ref()?.point]),
        "cylinder" => {
            let (_, _, met) = pixel.meeting().filter(|(surface, ..)| *surface == Intermediate::Cylinder)?;
            Some([Vec4::new(met.x.atan2(met.z) / std::f32::consts::TAU, met.y / 2.0 + 0.5, met.xz().length(), 0.0), get("generated")?.with_z(1.0)])
        },
        "projector" => Some([(get("projected")? / get("projected")?.z).with_z(0.0), get("generated")?]),
        "noise" => Some([one(noise_at(pixel.flat_noise()?, within_cell(pixel.flat_noise()?))), get("noise")?]),
        "octaves" => {
            let octaves = &own.noise.as_ref().filter(|noise| noise.octaves.len() > 1)?.octaves;
            let sum: f32 = octaves.iter().map(|octave| octave.weight * octave.values[64]).sum();
            Some([one(sum / octaves.iter().map(|octave| octave.weight).sum::<f32>()), get("fractal")?])
        },
        "slopes" => {
            let [left, right, below, above] = get("heights")?.to_array();
            Some([two(vec2(right - left, above - below) / (2.0 * own.slopes.as_ref()?.spacing)), get("slopes")?])
        },
        "drift" => Some([two(-get("relief-depth")?.x * get("view")?.truncate().xy() / get("view")?.z), get("drift")?]),
        "hit" => Some([get("entry")? + get("along")?.x * get("drift")?, get("st")?]),
        "secant" => {
            let [above, under] = pixel.bracket().filter(|_| pixel.technique == Technique::Occlusion)?;
            Some([one(above.x + (under.x - above.x) * above.y / (above.y - under.y)), get("along")?])
        },
        "face" => {
            let mirror = own.mirror.as_ref().filter(|_| pixel.layout == ReflectionMethod::Cube)?;
            let ([out, right, up], place) = (FACE_AXES[mirror.face], 2.0 * mirror.place - 1.0);
            Some([three((out + place.x * right + place.y * up).normalize()), get("direction")?])
        },
        "tests" => Some([get("passed")? / get("tests")?.x, get("lit").filter(|_| own.normal.dot(own.to_light) > 0.1)?]),
        "shadow texel" => Some([one(own.shadow.as_ref()?.texels[17 * 17 / 2].stored?), get("stored-depth")?]),
    }
}

#[test]
fn every_step_has_its_drawing_and_its_numbers_and_they_agree_with_the_shaders_results() {
    let (mut offscreen, mut faults) = (offscreen(), Vec::new());
    let (mut held, mut drawn) = (std::collections::BTreeMap::new(), vec![Drawing::None]);
    for (lesson, (file, pixel)) in
        core().flat_map(|lesson| explained(lesson, &mut offscreen).into_iter().map(move |step| (lesson, step)))
    {
        let (step, place) = (file.lesson.current().unwrap(), format!("{}, step {}", lesson.name, file.lesson.step));
        for tex in blocks_of(&step.text).iter().flat_map(Block::formulas) {
            let filled = with_numbers(tex, Some(&pixel), [0; 3]).unwrap();
            faults.extend(filled.contains("{?}").then(|| format!("{place}: a number is missing in {tex}")));
        }
        drawn.push(step.drawing);
        for drawing in Drawing::ALL {
            // The others are drawn too, since a user can choose any.
            let sketch =
                sketch_of(*drawing, &pixel).map(|sketch| sketch.image(0.5, crate::typeset::Paper::Dark).unwrap());
            faults.extend(
                sketch
                    .err()
                    .filter(|_| *drawing == step.drawing && *drawing != Drawing::None)
                    .map(|need| format!("{place}: {need}")),
            );
            in_scene(*drawing, &pixel);
        }
        for (name, pair) in identities(&pixel, &file) {
            *held.entry(name).or_insert(false) |= pair.is_some();
            let differing = pair.filter(|[a, b]| !a.abs_diff_eq(*b, 2e-3 * b.abs().max_element().max(1.0)));
            faults.extend(differing.map(|[a, b]| format!("{place}: {name}: {a} is not {b}")));
        }
    }
    faults.extend(held.iter().filter(|(_, is_held)| !**is_held).map(|(name, _)| format!("no step tests {name}")));
    faults.extend(
        Drawing::ALL
            .iter()
            .filter(|drawing| !drawn.contains(drawing))
            .map(|drawing| format!("no step draws {drawing:?}")),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_drawing_is_labelled_with_the_weights_of_the_formula() {
    // The middle of the picture shows (0.5, 0.5), which the offset moves to 8.75 and 9.25 of 16 texels.
    let text = "version = 1\ncamera = { position = [0, 0, 2], target = [0, 0, 0], fov = 1 }\n[objects.it]\n\
                material.color_map = 'builtin:sprite'\nmapping.offset = [0.046875, 0.078125]";
    let pixel = Pixel::at_probe(&SceneFile::parse(text, "it.toml".as_ref()).unwrap(), &mut offscreen()).wait().unwrap();
    let words = sketch_of(Drawing::Bilinear, &pixel).unwrap().words();
    assert!(words.ends_with("texel (8, 8) 0.19 texel (9, 8) 0.06 texel (8, 9) 0.56 texel (9, 9) 0.19"), "{words}");
    let filled = with_numbers(r"\val[1]{st.x} \val{corner} \val{lit}", Some(&pixel), [0; 3]).unwrap();
    assert_eq!(filled.replace(r"\textcolor{#000000}", "").replace(['{', '}'], ""), "0.5 (8,8) ?");
    for bad in [r"\val{nothing}", r"\val{st.q}", r"\val[99]{st}", r"\val st"] {
        assert!(with_numbers(bad, Some(&pixel), [0; 3]).is_err(), "{bad}");
    }
}
