//! A pixel's numbers by name, for `\val{name}` in a formula.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4, vec4};

use super::pixel::{CORNERS, Pixel, Triangle, fade, gradient_at, ramps_at};
use crate::render::{March, Mechanism, Noise, ShadowPatch};
use crate::scene::ReflectionMethod;

pub(super) const FACES: [&str; 6] = ["+X", "−X", "+Y", "−Y", "−Z", "+Z"];
/// The way out through each face, and the ways in which its s and t grow.
pub(super) const FACE_AXES: [[Vec3; 3]; 6] = [
    [Vec3::X, Vec3::Z, Vec3::Y],
    [Vec3::NEG_X, Vec3::NEG_Z, Vec3::Y],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
    [Vec3::NEG_Z, Vec3::X, Vec3::Y],
    [Vec3::Z, Vec3::NEG_X, Vec3::Y],
];
const COMMAND: &str = "\\val";
const USUAL_DECIMALS: usize = 2;
const MOST_DECIMALS: usize = 7;

#[derive(Debug, PartialEq)]
pub(super) enum Value {
    Numbers(Vec<f32>),
    Whole(Vec<f32>),
    Word(&'static str),
}

macro_rules! values_from {
    ($($type:ty),+) => {$(
        impl From<$type> for Value {
            fn from(vector: $type) -> Self {
                Self::Numbers(vector.to_array().into())
            }
        }
    )+};
}

values_from!(Vec2, Vec3, Vec4);

fn some(value: impl Into<Value>) -> Option<Value> {
    Some(value.into())
}

fn one(number: f32) -> Option<Value> {
    Some(Value::Numbers(vec![number]))
}

fn whole(pair: Vec2) -> Option<Value> {
    Some(Value::Whole(pair.to_array().into()))
}

fn count(count: usize) -> Option<Value> {
    Some(Value::Whole(vec![count as f32]))
}

impl Pixel {
    fn own(&self) -> &Mechanism {
        &self.probed.mechanism
    }

    fn size(&self) -> Option<Vec2> {
        Some(self.probed.footprint?.map_size)
    }

    fn texel_place(&self) -> Option<Vec2> {
        Some(self.probed.footprint?.middle)
    }

    fn corners(&self) -> Option<&Triangle> {
        self.triangle.as_ref()
    }

    fn march(&self) -> Option<&March> {
        self.own().march.as_ref()
    }

    fn patch(&self) -> Option<&ShadowPatch> {
        self.own().shadow.as_ref().filter(|patch| !patch.texels.is_empty())
    }

    fn weight(&self, index: usize) -> Option<Value> {
        one(self.four_texels()?[index].weight)
    }

    fn texel_color(&self, index: usize) -> Option<Value> {
        some(self.four_texels()?[index].value.truncate())
    }

    fn gradient(&self, index: usize) -> Option<Value> {
        some(gradient_at(self.flat_noise()?, CORNERS[index]))
    }

    fn ramp(&self, index: usize) -> Option<Value> {
        one(ramps_at(self.flat_noise()?, within_cell(self.flat_noise()?))[index])
    }

    fn level(&self) -> Option<f32> {
        Some(self.probed.footprint?.lambda.clamp(0.0, self.size()?.max_element().log2().floor()))
    }
}

pub(super) fn within_cell(noise: &Noise) -> Vec2 {
    noise.point.xy() - noise.point.xy().floor()
}

type Getter = fn(&Pixel) -> Option<Value>;

/// Users' lessons have these names in them, so none may go or change its meaning.
pub(super) const NUMBERS: &[(&str, Getter)] = &[
    ("st", |pixel| some(pixel.probed.st)),
    ("size", |pixel| whole(pixel.size()?)),
    ("color", |pixel| some(pixel.probed.color)),
    ("position", |pixel| some(pixel.own().position)),
    ("depth", |pixel| one(pixel.own().depth)),
    ("weights", |pixel| some(pixel.corners()?.weights)),
    ("screen-weights", |pixel| some(pixel.corners()?.screen_weights())),
    ("st-a", |pixel| some(pixel.corners()?.st[0])),
    ("st-b", |pixel| some(pixel.corners()?.st[1])),
    ("st-c", |pixel| some(pixel.corners()?.st[2])),
    ("corner-depths", |pixel| some(pixel.corners()?.depths)),
    ("affine-st", |pixel| some(pixel.corners()?.blended(pixel.corners()?.screen_weights()))),
    ("edge-1", |pixel| some(pixel.corners()?.edges()[0])),
    ("edge-2", |pixel| some(pixel.corners()?.edges()[1])),
    ("st-edge-1", |pixel| some(pixel.corners()?.st_edges()[0])),
    ("st-edge-2", |pixel| some(pixel.corners()?.st_edges()[1])),
    ("determinant", |pixel| pixel.corners().map(Triangle::st_edges).and_then(|[a, b]| one(a.perp_dot(b)))),
    ("along-s", |pixel| some(pixel.corners()?.along()[0])),
    ("along-t", |pixel| some(pixel.corners()?.along()[1])),
    ("texel-place", |pixel| some(pixel.texel_place()?)),
    ("texel", |pixel| whole(pixel.texel_place()?.floor())),
    ("wrapped-texel", |pixel| {
        let wrapped =
            crate::scene::Wrap::texel_at(pixel.probed.wrap, pixel.texel_place()?.floor(), pixel.size()?.as_uvec2());
        wrapped.map(UVec2::as_vec2).map_or(Some(Value::Word("border")), whole)
    }),
    ("shifted", |pixel| some(pixel.texel_place()? - 0.5)),
    ("corner", |pixel| whole((pixel.texel_place()? - 0.5).floor())),
    ("fraction", |pixel| some((pixel.texel_place()? - 0.5).fract_gl())),
    ("w00", |pixel| pixel.weight(0)),
    ("w10", |pixel| pixel.weight(1)),
    ("w01", |pixel| pixel.weight(2)),
    ("w11", |pixel| pixel.weight(3)),
    ("c00", |pixel| pixel.texel_color(0)),
    ("c10", |pixel| pixel.texel_color(1)),
    ("c01", |pixel| pixel.texel_color(2)),
    ("c11", |pixel| pixel.texel_color(3)),
    ("dx", |pixel| some(pixel.probed.dx)),
    ("dy", |pixel| some(pixel.probed.dy)),
    ("dx-texels", |pixel| some(pixel.probed.dx * pixel.size()?)),
    ("dy-texels", |pixel| some(pixel.probed.dy * pixel.size()?)),
    ("dx-length", |pixel| one((pixel.probed.dx * pixel.size()?).length())),
    ("dy-length", |pixel| one((pixel.probed.dy * pixel.size()?).length())),
    ("rho", |pixel| one(pixel.probed.footprint?.rho)),
    ("lambda", |pixel| one(pixel.probed.footprint?.rho.log2())),
    ("level", |pixel| one(pixel.level()?)),
    ("finer-level", |pixel| count(pixel.level()? as usize)),
    ("level-share", |pixel| one(pixel.level()?.fract())),
    ("major", |pixel| one(pixel.probed.footprint?.major)),
    ("minor", |pixel| one(pixel.probed.footprint?.minor)),
    ("ratio", |pixel| one(pixel.probed.footprint?.major / pixel.probed.footprint?.minor)),
    ("probes", |pixel| pixel.probed.footprint.and(count(pixel.own().taps.len().max(1)))),
    ("reads", |pixel| pixel.probed.footprint.and(count(pixel.probed.texels.len()))),
    ("mapped", |pixel| some(pixel.own().mapped.as_ref()?.point.truncate())),
    ("generated", |pixel| some(pixel.own().mapped.as_ref()?.st)),
    ("plane-s", |pixel| some(pixel.own().mapped.as_ref()?.planes[0])),
    ("plane-t", |pixel| some(pixel.own().mapped.as_ref()?.planes[1])),
    ("reach", |pixel| some(pixel.meeting()?.1)),
    ("met", |pixel| some(pixel.meeting()?.2)),
    ("projected", |pixel| some(pixel.projected()?)),
    ("noise-point", |pixel| some(pixel.flat_noise()?.point.xy())),
    ("noise-fraction", |pixel| some(within_cell(pixel.flat_noise()?))),
    ("fade", |pixel| some(fade(within_cell(pixel.flat_noise()?)))),
    ("g00", |pixel| pixel.gradient(0)),
    ("g10", |pixel| pixel.gradient(1)),
    ("g01", |pixel| pixel.gradient(2)),
    ("g11", |pixel| pixel.gradient(3)),
    ("n00", |pixel| pixel.ramp(0)),
    ("n10", |pixel| pixel.ramp(1)),
    ("n01", |pixel| pixel.ramp(2)),
    ("n11", |pixel| pixel.ramp(3)),
    ("noise", |pixel| one(pixel.own().noise.as_ref()?.value)),
    ("fractal", |pixel| one(pixel.own().noise.as_ref()?.fractal)),
    ("heights", |pixel| {
        let [before, _, after] = *pixel.own().slopes.as_ref()?.sections.get(7..)?.first_chunk()?;
        some(vec4(before.x, after.x, before.y, after.y))
    }),
    ("height-step", |pixel| some(pixel.own().slopes.as_ref()?.spacing)),
    ("slopes", |pixel| some(pixel.own().slopes.as_ref()?.slopes)),
    ("relief-depth", |pixel| one(pixel.own().relief_depth?)),
    ("tangent", |pixel| some(pixel.own().tangent)),
    ("bitangent", |pixel| some(pixel.own().bitangent)),
    ("normal", |pixel| some(pixel.own().normal)),
    ("shading-normal", |pixel| some(pixel.own().shading_normal)),
    ("local-normal", |pixel| some(pixel.in_frame(pixel.own().shading_normal))),
    ("normal-texel", |pixel| some(pixel.own().normal_texel?)),
    ("to-eye", |pixel| some(pixel.own().to_eye)),
    ("to-light", |pixel| some(pixel.own().to_light).filter(|_| pixel.has_light)),
    ("facing", |pixel| one(pixel.own().to_eye.dot(pixel.own().shading_normal))),
    ("cosine", |pixel| one(pixel.own().to_light.dot(pixel.own().shading_normal)).filter(|_| pixel.has_light)),
    ("view", |pixel| some(pixel.in_frame(pixel.own().to_eye))),
    ("entry", |pixel| some(pixel.march()?.entry)),
    ("drift", |pixel| some(pixel.march()?.drift)),
    ("height", |pixel| one(pixel.march()?.profile.first()?.y)),
    ("along", |pixel| one(pixel.probed.ray.as_ref()?.hit)),
    ("steps", |pixel| count(pixel.march()?.steps.len())),
    ("above", |pixel| one(pixel.bracket()?[0].x)),
    ("under", |pixel| one(pixel.bracket()?[1].x)),
    ("above-by", |pixel| one(pixel.bracket()?[0].y)),
    ("under-by", |pixel| one(pixel.bracket()?[1].y)),
    ("cone-slope", |pixel| one(pixel.march()?.steps.first()?.z)),
    ("cone-speed", |pixel| one(pixel.march()?.speed)),
    ("cone-step", |pixel| {
        let first = pixel.march()?.steps.first()?;
        one((1.0 - first.y) / (first.z * pixel.march()?.speed + 1.0))
    }),
    ("direction", |pixel| some(pixel.own().mirror.as_ref()?.read)),
    ("face", |pixel| {
        let mirror = pixel.own().mirror.as_ref().filter(|_| pixel.layout == ReflectionMethod::Cube)?;
        FACES.get(mirror.face).copied().map(Value::Word)
    }),
    ("face-direction", |pixel| {
        let mirror = pixel.own().mirror.as_ref().filter(|_| pixel.layout == ReflectionMethod::Cube)?;
        let [out, right, up] = FACE_AXES.get(mirror.face)?;
        some(Vec3::from([right, up, out].map(|axis| axis.dot(mirror.read))))
    }),
    ("map-place", |pixel| some(pixel.own().mirror.as_ref()?.place)),
    ("shadow-place", |pixel| some(pixel.patch()?.tested / pixel.patch()?.resolution)),
    ("shadow-texel", |pixel| one(pixel.patch()?.texel_width)),
    ("point-depth", |pixel| one(pixel.patch()?.depth)),
    ("bias", |pixel| one(pixel.patch()?.depth - pixel.probed.shadows.first()?.point)),
    ("biased-depth", |pixel| one(pixel.probed.shadows.first()?.point)),
    ("stored-depth", |pixel| pixel.probed.shadows.first()?.stored.map_or(Some(Value::Word("nothing")), one)),
    ("tests", |pixel| count(pixel.patch()?.tests.len())),
    ("passed", |pixel| one(pixel.patch()?.tests.iter().map(|(_, lit)| lit).sum())),
    ("lit", |pixel| one(pixel.probed.shadows.first()?.lit)),
    ("blocker-gap", |pixel| one(pixel.patch()?.penumbra?.x)),
    ("penumbra", |pixel| one(pixel.patch()?.penumbra?.y)),
];

/// With no sign if it rounds to 0.
pub(super) fn rounded(number: f32, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    text.strip_prefix('-').filter(|rest| rest.chars().all(|digit| "0.".contains(digit))).unwrap_or(&text).into()
}

impl Value {
    /// None if it is no number, or lacks the component.
    fn tex(self, component: Option<usize>, decimals: usize) -> Option<String> {
        let (numbers, decimals) = match self {
            Self::Word(word) => return Some(format!("\\mathrm{{{}}}", word.replace('−', "-"))),
            Self::Whole(numbers) => (numbers, 0),
            Self::Numbers(numbers) => (numbers, decimals),
        };
        let numbers = component.map_or(Some(&numbers[..]), |index| numbers.get(index..=index))?;
        let written =
            numbers.iter().map(|number| number.is_finite().then(|| format!("{{{}}}", rounded(*number, decimals))));
        let listed = written.collect::<Option<Vec<_>>>()?.join(",");
        Some(if numbers.len() > 1 { format!("({listed})") } else { listed })
    }
}

/// The formula with each `\val` filled in, in this colour. The error says what is wrong with one.
pub fn with_numbers(tex: &str, pixel: Option<&Pixel>, [red, green, blue]: [u8; 3]) -> Result<String, String> {
    let mut pieces = tex.split(COMMAND);
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let malformed = || format!("expected {COMMAND}{{name}}, {COMMAND}{{name.x}} or {COMMAND}[decimals]{{name}}");
        let (decimals, rest) = match piece.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((digits, rest)) => {
                (digits.parse().ok().filter(|count| *count <= MOST_DECIMALS).ok_or_else(malformed)?, rest)
            }
            None => (USUAL_DECIMALS, piece),
        };
        let (name, rest) = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).ok_or_else(malformed)?;
        let (name, component) = match name.split_once('.') {
            Some((name, letter)) => {
                (name, Some(["x", "y", "z", "w"].iter().position(|own| *own == letter).ok_or_else(malformed)?))
            }
            None => (name, None),
        };
        let (_, get) = NUMBERS
            .iter()
            .find(|(own, _)| *own == name)
            .ok_or_else(|| format!("a pixel has no number named \"{name}\""))?;
        let value = pixel.and_then(get).and_then(|value| value.tex(component, decimals)).unwrap_or("?".into());
        filled += &format!("{{\\textcolor{{#{red:02x}{green:02x}{blue:02x}}}{{{value}}}}}{rest}");
    }
    Ok(filled)
}
