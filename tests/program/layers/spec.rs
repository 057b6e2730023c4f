//! The formulas of glTF's appendix B and of the `KHR_materials_*` specifications, written without sight of the shaders.
//! Directions are in tangent space, and point away from the surface.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec2, Vec3, vec2, vec3};
use serde_json::{Map, Value};

const DEFAULTS: &str = "color=[1,1,1,1] roughness=0.6 metalness=0 emission=[0,0,0] ior=1.5 specular_strength=1
    specular_tint=[1,1,1] transmission=0 clearcoat=0 clearcoat_roughness=0 sheen=[0,0,0] sheen_roughness=0 anisotropy=0
    anisotropy_rotation=0 iridescence=0 iridescence_ior=1.3 iridescence_thickness=[100,400]";

/// Into how many steps of the cosine the sheen's albedo is divided.
const SHEEN_STEPS: usize = 40;

#[derive(Clone, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Material {
    color: [f32; 4],
    roughness: f32,
    metalness: f32,
    emission: [f32; 3],
    ior: f32,
    specular_strength: f32,
    specular_tint: [f32; 3],
    transmission: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    sheen: [f32; 3],
    sheen_roughness: f32,
    anisotropy: f32,
    anisotropy_rotation: f32,
    iridescence: f32,
    iridescence_ior: f32,
    iridescence_thickness: [f32; 2],
    #[serde(skip)]
    normals: [Vec3; 2],
    #[serde(skip)]
    sheen_albedos: Vec<f32>,
}

impl Material {
    /// Of two values for a key, the later one counts.
    pub fn new(keys: &str) -> Self {
        let pairs =
            DEFAULTS.split_whitespace().chain(keys.split_whitespace()).map(|pair| pair.split_once('=').unwrap());
        let members: Map<String, Value> =
            pairs.map(|(key, value)| (key.to_owned(), value.parse::<Value>().unwrap())).collect();
        let mut material: Self = serde_json::from_value(Value::Object(members)).unwrap();
        if material.sheen != [0.0; 3] {
            let roughness = material.sheen_roughness;
            let albedo = |step: usize| {
                let cosine = (step as f32 / SHEEN_STEPS as f32).max(0.01);
                let eye = vec3((1.0 - cosine * cosine).sqrt(), 0.0, cosine);
                over_hemisphere(|lamp| Vec3::splat(charlie(roughness, eye, lamp) * lamp.z)).x.min(1.0)
            };
            material.sheen_albedos = (0..=SHEEN_STEPS).map(albedo).collect();
        }
        material.with_normals(Vec3::Z, Vec3::Z)
    }

    pub fn with_normals(&self, base: Vec3, coat: Vec3) -> Self {
        Self { normals: [base, coat], ..self.clone() }
    }

    /// What is seen under a lamp of intensity 1.
    pub fn under_lamp(&self, eye: Vec3, lamp: Vec3) -> Vec3 {
        let [base, coat] = self.normals.map(|normal| Quat::from_rotation_arc(normal, Vec3::Z));
        let under = PI * self.under_coat(base * eye, base * lamp) * (base * lamp).z.abs() + Vec3::from(self.emission);
        let (eye, lamp) = (coat * eye, coat * lamp);
        let gloss = PI * ggx(Vec2::splat(alpha(self.clearcoat_roughness)), eye, lamp) * lamp.z.max(0.0);
        under.lerp(Vec3::splat(gloss), self.clearcoat * schlick(0.04, eye.z))
    }

    /// What is seen under a white sky.
    pub fn albedo(&self, eye: Vec3) -> Vec3 {
        over_hemisphere(|lamp| self.under_lamp(eye, lamp)) / PI
    }

    fn under_coat(&self, eye: Vec3, lamp: Vec3) -> Vec3 {
        if self.sheen_albedos.is_empty() {
            return self.base(eye, lamp);
        }
        let sheen = Vec3::from(self.sheen);
        let left = |cosine: f32| {
            let at = cosine.clamp(0.0, 0.9999) * SHEEN_STEPS as f32;
            let albedo = mix(self.sheen_albedos[at as usize], self.sheen_albedos[at as usize + 1], at.fract());
            1.0 - sheen.max_element() * albedo
        };
        sheen * charlie(self.sheen_roughness, eye, lamp) + self.base(eye, lamp) * left(eye.z).min(left(lamp.z))
    }

    /// A lamp behind the surface gives the lobe of its mirror image in front.
    fn base(&self, eye: Vec3, lamp: Vec3) -> Vec3 {
        let (is_behind, lamp) = (lamp.z < 0.0, lamp.with_z(lamp.z.abs()));
        let color = Vec3::from_slice(&self.color);
        let across = alpha(self.roughness);
        let along = mix(across, 1.0, self.anisotropy.powi(2));
        let turn = Quat::from_rotation_z(-self.anisotropy_rotation.to_radians());
        let lobe = ggx(vec2(along, across), turn * eye, turn * lamp);

        let cosine = eye.dot((eye + lamp).normalize());
        let fresnel = |head_on: Vec3, weight: f32| {
            let film = thin_film(self.iridescence_ior, self.iridescence_thickness[1], weight * head_on, cosine);
            (weight * head_on.map(|part| schlick(part, cosine))).lerp(film, self.iridescence)
        };
        let head_on = (reflectance(self.ior, 1.0) * Vec3::from(self.specular_tint)).min(Vec3::ONE);
        let reflected = fresnel(head_on, self.specular_strength);
        let entering = color * (1.0 - reflected.max_element());
        if is_behind {
            return (1.0 - self.metalness) * self.transmission * entering * lobe;
        }
        let dielectric = reflected * lobe + (1.0 - self.transmission) * entering / PI;
        dielectric.lerp(fresnel(color, 1.0) * lobe, self.metalness)
    }
}

fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

fn alpha(roughness: f32) -> f32 {
    roughness.powi(2).max(0.003)
}

/// Of the border between two media, head on.
pub fn reflectance(one: f32, other: f32) -> f32 {
    ((one - other) / (one + other)).powi(2)
}

pub fn schlick(head_on: f32, cosine: f32) -> f32 {
    mix(head_on, 1.0, (1.0 - cosine.abs()).powi(5))
}

/// The cosine inside a medium, by Snell's law.
pub fn refracted(cosine: f32, ior: f32) -> f32 {
    (1.0 - (1.0 - cosine * cosine) / (ior * ior)).sqrt()
}

/// The distribution times the height-correlated visibility, with an alpha for x and one for y.
pub fn ggx(alphas: Vec2, eye: Vec3, lamp: Vec3) -> f32 {
    if lamp.z <= 0.0 {
        return 0.0;
    }
    let stretch = alphas.extend(1.0);
    let distribution = 1.0 / (PI * alphas.x * alphas.y * ((eye + lamp).normalize() / stretch).length_squared().powi(2));
    distribution / (2.0 * (lamp.z * (eye * stretch).length() + eye.z * (lamp * stretch).length()))
}

/// The sheen's distribution times its fitted visibility.
fn charlie(roughness: f32, eye: Vec3, lamp: Vec3) -> f32 {
    let alpha = roughness.powi(2).max(0.005);
    let sine = (eye + lamp).normalize().truncate().length();
    let distribution = (2.0 + 1.0 / alpha) * sine.powf(1.0 / alpha) / TAU;
    let [a, b, c, d, e] =
        [(21.5473, 25.3245), (3.82987, 3.32435), (0.19823, 0.16801), (-1.9776, -1.27393), (-4.32054, -4.85967)]
            .map(|(rough, smooth)| mix(rough, smooth, (1.0 - alpha).powi(2)));
    let fit = |x: f32| a / (1.0 + b * x.powf(c)) + d * x + e;
    let lambda = |x: f32| f32::exp(if x < 0.5 { fit(x) } else { 2.0 * fit(0.5) - fit((1.0 - x).max(0.0)) });
    distribution / (4.0 * eye.z * lamp.z * (1.0 + lambda(eye.z) + lambda(lamp.z)))
}

fn over_hemisphere(of: impl Fn(Vec3) -> Vec3) -> Vec3 {
    const STEPS: u32 = 96;
    let middles = |whole: f32| (0..STEPS).map(move |step| (step as f32 + 0.5) / STEPS as f32 * whole);
    let ring = |polar: f32| {
        let directions = middles(TAU).map(|round| (Vec2::from_angle(round) * polar.sin()).extend(polar.cos()));
        directions.map(&of).sum::<Vec3>() * polar.sin()
    };
    middles(FRAC_PI_2).map(ring).sum::<Vec3>() * TAU * FRAC_PI_2 / (STEPS * STEPS) as f32
}

fn rgb_of(xyz: Vec3) -> Vec3 {
    let rows = [vec3(3.24045, -1.53714, -0.49853), vec3(-0.96927, 1.87601, 0.04156), vec3(0.05564, -0.20403, 1.05723)];
    Vec3::from(rows.map(|row| row.dot(xyz)))
}

/// Belcour and Barla's reflectance of a film in air, to the second order. The film is denser than air.
fn thin_film(ior: f32, nanometres: f32, base: Vec3, cosine: f32) -> Vec3 {
    let inside = refracted(cosine, ior);
    let base_ior = base.map(|part| (part + 1e-4).min(0.9999).sqrt()).map(|root| (1.0 + root) / (1.0 - root));
    let top = schlick(reflectance(ior, 1.0), cosine);
    let bottom = base_ior.map(|base_ior| schlick(reflectance(base_ior, ior), inside));
    let shift = base_ior.map(|base_ior| if base_ior < ior { TAU } else { PI });
    let round_trip = (top * bottom).map(|part| part.clamp(1e-5, 0.9999));
    let returning = (1.0 - top).powi(2) * bottom / (1.0 - round_trip);
    let fringes = |order: f32| {
        let seen = seen_fringes(order * 2.0 * ior * nanometres * inside, order * shift);
        2.0 * (returning - (1.0 - top)) * round_trip.powf(order / 2.0) * seen
    };
    (top + returning + fringes(1.0) + fringes(2.0)).max(Vec3::ZERO)
}

/// The Fourier transform of the eye's three responses, as Gaussians in the wave number, at a difference in path.
fn seen_fringes(nanometres: f32, shift: Vec3) -> Vec3 {
    let phase = TAU * nanometres * 1e-9;
    let bell = |height: f32, centre: f32, variance: f32, shift: f32| {
        height * (TAU * variance).sqrt() * (centre * phase + shift).cos() * (-variance * phase * phase).exp()
    };
    let x = bell(5.4856e-13, 1.681e6, 4.3278e9, shift.x) + bell(9.747e-14, 2.2399e6, 4.5282e9, shift.x);
    let y = bell(4.4201e-13, 1.7953e6, 9.3046e9, shift.y);
    let z = bell(5.2481e-13, 2.2084e6, 6.6121e9, shift.z);
    rgb_of(vec3(x, y, z) / 1.0685e-7)
}

/// What that approximates: Airy's reflectance, head on, summed over the spectrum with a fit to the CIE's observer.
pub fn airy(film_ior: f32, nanometres: f32, base_ior: f32) -> Vec3 {
    let (top, bottom) = ((1.0 - film_ior) / (1.0 + film_ior), (film_ior - base_ior) / (film_ior + base_ior));
    let (mut reflected, mut white) = (Vec3::ZERO, Vec3::ZERO);
    for wavelength in (380_u16..780).step_by(5).map(f32::from) {
        let bell = |off: f32, width: f32| (-0.5 * (off / width).powi(2)).exp();
        let response = rgb_of(vec3(
            1.065 * bell(wavelength - 595.8, 33.33) + 0.366 * bell(wavelength - 446.8, 19.44),
            1.014 * bell((wavelength / 556.3).ln(), 0.075),
            1.839 * bell((wavelength / 449.8).ln(), 0.051),
        ));
        let beat = 2.0 * top * bottom * (TAU * 2.0 * film_ior * nanometres / wavelength).cos();
        reflected += response * (top * top + bottom * bottom + beat) / (1.0 + (top * bottom).powi(2) + beat);
        white += response;
    }
    (reflected / white).max(Vec3::ZERO)
}
