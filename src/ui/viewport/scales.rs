//! The colour scale of each false-colour view, and where a pixel's value lies on it. The colours are those of
//! `views.wgsl`, and a test holds them to the picture.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles, vec3};

use crate::asset::encode_srgb;
use crate::measure::magma;
use crate::render::Probed;
use crate::scene::{Gamma, Output, View};
use crate::ui::widgets::controls::short;

const LEVELS: [Vec3; 15] = [
    vec3(1.0, 0.3, 0.3),
    vec3(1.0, 0.6, 0.2),
    vec3(1.0, 0.95, 0.25),
    vec3(0.3, 0.9, 0.4),
    vec3(0.25, 0.6, 1.0),
    vec3(0.75, 0.4, 1.0),
    vec3(1.0, 0.7, 0.85),
    vec3(0.55, 0.33, 0.15),
    vec3(0.0, 0.5, 0.5),
    vec3(0.15, 0.15, 0.6),
    vec3(0.5, 0.62, 0.0),
    vec3(0.6, 1.0, 0.95),
    vec3(0.55, 0.05, 0.25),
    Vec3::ONE,
    Vec3::splat(0.1),
];
const MAGNIFIED: Vec3 = Vec3::splat(0.45);
const HEAT: [Vec3; 5] =
    [vec3(0.04, 0.03, 0.1), vec3(0.38, 0.1, 0.5), vec3(0.8, 0.2, 0.3), vec3(0.98, 0.56, 0.08), vec3(0.99, 0.98, 0.7)];
const DIVERGING: [Vec3; 3] = [vec3(0.15, 0.4, 0.9), Vec3::ONE, vec3(0.95, 0.45, 0.1)];
const DENSITY: [Vec3; 7] = [
    vec3(0.45, 0.2, 0.7),
    vec3(0.15, 0.35, 0.95),
    vec3(0.1, 0.8, 0.9),
    vec3(0.2, 0.75, 0.25),
    vec3(0.98, 0.9, 0.15),
    vec3(0.9, 0.15, 0.1),
    Vec3::ONE,
];

/// Colours in sRGB, each at its share of the bar's length.
pub type Ramp = Vec<(f32, Vec3)>;

pub struct Scale {
    pub title: String,
    /// A vector has a ramp for each component.
    pub ramps: Vec<Ramp>,
    pub ticks: Vec<(f32, String)>,
}

/// A pixel's value in words, and its share of each ramp's length.
pub struct Reading {
    pub text: String,
    pub shares: Vec<f32>,
}

fn evenly<T>(items: impl IntoIterator<Item = T>) -> Vec<(f32, T)> {
    let items: Vec<T> = items.into_iter().collect();
    let last = (items.len() - 1).max(1) as f32;
    items.into_iter().enumerate().map(|(index, item)| (index as f32 / last, item)).collect()
}

fn numbers(values: &[f32]) -> Vec<(f32, String)> {
    evenly(values.iter().map(|value| short(f64::from(*value))))
}

fn channels(count: usize) -> Vec<Ramp> {
    Vec3::AXES[..count].iter().map(|axis| evenly([Vec3::ZERO, *axis])).collect()
}

fn level_share(level: f32, last: u32) -> f32 {
    (1.0 + level) / (last as f32 + 1.0).max(2.0)
}

fn magnification_share(lod: f32) -> f32 {
    0.5 + 0.5 * (lod.abs() / 3.0).sqrt().copysign(lod)
}

impl Scale {
    fn new(title: &str, ramp: &[Vec3], ticks: Vec<(f32, String)>) -> Self {
        Self { title: title.into(), ramps: vec![evenly(ramp.iter().copied())], ticks }
    }

    /// The scale of FLIP's error map, from 0 to `highest`.
    pub fn of_heat_map(title: String, highest: f32) -> Self {
        let shares: Vec<f32> = (0..=32).map(|step| step as f32 / 32.0).collect();
        let colors = magma(&shares)
            .chunks(3)
            .map(|rgb| vec3(rgb[0].into(), rgb[1].into(), rgb[2].into()) / 255.0)
            .collect::<Vec<_>>();
        Self::new(&title, &colors, numbers(&[0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|share| share * highest)))
    }

    /// None for a view whose colours are not a code. `last_level` is the last mip level of any map that is shown.
    pub fn of(output: &Output, last_level: u32) -> Option<Self> {
        let grey = |title| Self::new(title, &[Vec3::ZERO, Vec3::ONE], numbers(&[0.0, 0.25, 0.5, 0.75, 1.0]));
        let vector = |title: &str| Self {
            title: title.into(),
            ramps: channels(3),
            ticks: numbers(&[-1.0, -0.5, 0.0, 0.5, 1.0]),
        };
        let ratios = |names: [&str; 3]| evenly(names.map(String::from));
        Some(match output.view {
            View::Lod => Self::of_levels(last_level),
            View::Magnification => {
                let ticks = [(-3.0, "1/8"), (-1.0, "1/2"), (0.0, "1"), (1.0, "2"), (3.0, "8")];
                Self::new(
                    "Texels per pixel",
                    &DIVERGING,
                    ticks.map(|(lod, name)| (magnification_share(lod), name.into())).into(),
                )
            }
            View::Anisotropy => {
                Self::new("Footprint's length over its width", &HEAT, numbers(&[1.0, 2.0, 4.0, 8.0, 16.0]))
            }
            View::TexelDensity => {
                let ends = output.density_ends();
                let at = |share: f32| ends.x * (ends.y / ends.x).powf(share);
                let ticks = [0.0, 1.0, 2.0, 3.0]
                    .map(|third| at(third / 3.0))
                    .map(|tick| if tick > 100.0 { tick.round() } else { tick });
                Self::new("Texels per unit of length", &DENSITY, numbers(&ticks))
            }
            View::HeightReads => Self::new("Height map reads", &HEAT, numbers(&[0.0, 16.0, 32.0, 48.0, 64.0])),
            View::Distortion => Self::new("Texels per area, over the mean", &DIVERGING, ratios(["1/2", "1", "2"])),
            View::ReflectionDensity => {
                Self::new("Texels per solid angle, over the mean", &DIVERGING, ratios(["1/4", "1", "4"]))
            }
            View::OutOfSteps => Self {
                title: "The ray's search".into(),
                ramps: vec![vec![
                    (0.0, Vec3::splat(0.5)),
                    (0.5, Vec3::splat(0.5)),
                    (0.5, vec3(1.0, 0.0, 1.0)),
                    (1.0, vec3(1.0, 0.0, 1.0)),
                ]],
                ticks: vec![(0.25, "ended in time".into()), (0.75, "ran out of steps".into())],
            },
            View::Coordinates => Self { title: "s is red, t is green".into(), ramps: channels(2), ..grey("") },
            View::Normals => vector("Normal: x, y, z"),
            View::NormalMap => vector("Normal map: x, y, z"),
            View::Tangents => vector("Tangent: x, y, z"),
            View::Height => grey("Height"),
            View::Roughness => grey("Roughness"),
            View::Metalness => grey("Metalness"),
            View::Occlusion => grey("Occlusion"),
            View::Opacity => grey("Opacity"),
            View::ShadowMap => grey("Nearness to the light"),
            View::Shaded
            | View::Wireframe
            | View::TexelGrid
            | View::ForwardMapping
            | View::Color
            | View::Emission
            | View::Specular
            | View::LightMap
            | View::Layout
            | View::Pyramid => return None,
        })
    }

    fn of_levels(last: u32) -> Self {
        let start = level_share(0.0, last);
        let levels =
            (0..=last).map(|level| (level_share(level as f32, last), LEVELS[(level as usize).min(LEVELS.len() - 1)]));
        let mut ramp: Ramp = [(0.0, MAGNIFIED), (start, MAGNIFIED)].into_iter().chain(levels).collect();
        ramp.extend(ramp.last().map(|(_, color)| (1.0, *color)));
        let ticks = (0..=last).map(|level| (level_share(level as f32, last), level.to_string()));
        Self { title: "Mip level λ (grey is magnified)".into(), ramps: vec![ramp], ticks: ticks.collect() }
    }
}

impl Reading {
    pub fn of_share(share: f32, highest: f32) -> Self {
        Self { text: short(f64::from(share * highest)), shares: vec![share] }
    }

    /// None if the shader noted no value, as a user's edited copy of it may not.
    pub fn of(probed: &Probed, output: &Output, last_level: u32) -> Option<Self> {
        let one = |text: String, share: f32| Some(Self { text, shares: vec![share] });
        let number = |value: f32| short(f64::from(value));
        let vector = |vector: Vec3| Self {
            text: format!("{:+.2} {:+.2} {:+.2}", vector.x, vector.y, vector.z),
            shares: (vector / 2.0 + 0.5).to_array().into(),
        };
        let stored = if output.gamma == Gamma::Srgb { probed.color.map(encode_srgb) } else { probed.color };
        let noted = probed.value.map(|value: Vec4| (value.x, value.y));
        match (output.view, noted) {
            (View::Lod, Some((lod, _))) if lod < 0.0 => {
                one(format!("{lod:.2}, magnified"), level_share(-0.5, last_level))
            }
            (View::Lod, Some((lod, level))) if lod > level => {
                one(format!("{lod:.2}, reads {level}"), level_share(level, last_level))
            }
            (View::Lod, Some((lod, _))) => one(format!("{lod:.2}"), level_share(lod, last_level)),
            (View::Magnification, Some((lod, _))) => one(number(lod.exp2()), magnification_share(lod)),
            (View::Anisotropy, Some((ratio, _))) => one(number(ratio), ratio.log2() / 4.0),
            (View::TexelDensity, Some((density, _))) => {
                let ends: Vec2 = output.density_ends();
                one(number(density), (density / ends.x).log2() / (ends.y / ends.x).log2())
            }
            (View::HeightReads, Some((reads, _))) => one(number(reads), reads / 64.0),
            (View::Distortion, Some((area, stretch))) => {
                one(format!("{area:.2}, stretch {stretch:.2}"), 0.5 + area.log2() / 2.0)
            }
            (View::ReflectionDensity, Some((area, stretch))) => {
                one(format!("{area:.2}, stretch {stretch:.2}"), 0.5 + area.log2() / 4.0)
            }
            (View::OutOfSteps, Some((ran_out, _))) => {
                one(if ran_out > 0.0 { "ran out" } else { "in time" }.into(), 0.25 + ran_out / 2.0)
            }
            (View::Coordinates, _) => Some(Self {
                text: format!("{:.3}, {:.3}", probed.st.x, probed.st.y),
                shares: probed.st.fract_gl().to_array().into(),
            }),
            (View::Normals | View::NormalMap, _) => Some(vector(2.0 * stored - 1.0)),
            (View::Tangents, _) => probed.value.map(|tangent| {
                let Self { text, shares } = vector(tangent.xyz());
                Self { text: if tangent.w > 0.0 { text + ", mirrored" } else { text }, shares }
            }),
            (View::Height | View::Roughness | View::Metalness | View::Occlusion | View::Opacity, _) => {
                one(format!("{:.3}", stored.x), stored.x)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::task::Poll;

    use glam::uvec2;

    use super::*;
    use crate::background::Wait;
    use crate::gpu::GpuOptions;
    use crate::render::{Offscreen, Precision};
    use crate::scene::{Choice, SceneFile};

    fn color_at(ramp: &Ramp, share: f32) -> Vec3 {
        let share = share.clamp(0.0, 1.0);
        let [(from, first), (to, second)] =
            *ramp.array_windows().find(|[from, to]| from.0 < to.0 && share <= to.0).unwrap();
        first.lerp(second, (share - from) / (to - from))
    }

    #[test]
    fn each_pixel_has_the_colour_that_the_bar_has_at_its_value() {
        let text = "version = 1
            camera = { position = [0, 0.4, 3], target = [0, 0, 1] }
            output.density_range = [100, 900]
            [objects.floor]
            rotation = [-90, 0, 0]
            scale = [400, 400, 400]
            mapping.scale = [150, 150]
            material = { base = 'builtin:brick', shading = 'pbr' }
            detail = { technique = 'relief', depth = 0.0001 }";
        let mut scene = SceneFile::parse(text, "floor.toml".as_ref()).unwrap().drawn();
        let (mut offscreen, size) = (Offscreen::new(&GpuOptions::software()).unwrap(), uvec2(64, 400));
        // These are darkened, or are not drawn by the main pass.
        let is_plain = |view: &View| ![View::OutOfSteps, View::ReflectionDensity, View::ShadowMap].contains(view);
        for view in View::ALL.iter().copied().filter(is_plain) {
            scene.output.view = view;
            let assets = offscreen.prepare(&scene).wait().unwrap();
            let last = assets.objects[0].parts[0].map(crate::scene::Map::Color).unwrap().level_bytes.len() as u32 - 1;
            let Some(scale) = Scale::of(&scene.output, last) else { continue };
            let picture = offscreen.render(&scene, &assets, size, Precision::Bytes).wait().unwrap().flipped();
            let rows = if view == View::Lod { (105..135).chain([200, 399]).collect() } else { vec![110, 200, 399] };
            let mut texts = String::new();
            for pixel in rows.into_iter().map(|row| uvec2(20, row)) {
                let Poll::Ready(notes) = offscreen.renderer.probe(&scene, &assets, size, pixel).unwrap() else {
                    panic!()
                };
                let Reading { text, shares } =
                    Reading::of(&notes.wait().unwrap().unwrap(), &scene.output, last).unwrap();
                let on_bar: Vec3 = scale.ramps.iter().zip(shares).map(|(ramp, share)| color_at(ramp, share)).sum();
                let drawn = picture.texel(pixel, false).truncate();
                assert!(drawn.abs_diff_eq(on_bar, 0.01), "{view:?} at {pixel} is {text}: {drawn} against {on_bar}");
                texts += &text;
            }
            assert!(
                view != View::Lod || texts.contains(&format!("reads {last}")),
                "the horizon is beyond the last level"
            );
        }
        assert!(
            (0..LEVELS.len()).all(|level| LEVELS[..level].iter().all(|other| other.distance(LEVELS[level]) > 0.29))
        );
    }
}
