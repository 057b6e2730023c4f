//! The layers of glTF's material extensions. A material is written as `KEY=VALUE` pairs, which both a scene and
//! [`Material`] take.

mod files;
mod formulas;
mod reference;
mod spec;

use glam::{Vec2, Vec3, vec2, vec3};
use texelscope::Scene;

use crate::support::{render, scene, with};
use spec::Material;

/// Part metal, so that both halves of the base show.
const PLAIN: &str = "color=[0.5,0.3,0.1,1] roughness=0.5 metalness=0.3";

const SPECULAR: &str = "specular_strength=0.6 specular_tint=[4,1,0.1]";
const COAT: &str = "clearcoat=0.9 clearcoat_roughness=0.4";
const SHEEN: &str = "sheen=[0.2,0.5,0.8] sheen_roughness=0.6";
const BRUSHED: &str = "anisotropy=0.7 anisotropy_rotation=30";
const FILM: &str = "iridescence=0.8 iridescence_ior=1.9 iridescence_thickness=[100,320]";

fn every_layer() -> String {
    format!("ior=1.7 transmission=0.4 {SPECULAR} {COAT} {SHEEN} {BRUSHED} {FILM}")
}

/// The directions to a high lamp and to a low one, and to the same two from behind the quad.
const IN_FRONT: [Vec3; 2] = [vec3(0.36, 0.2, 0.9), vec3(-0.6, 0.65, 0.35)];
const BEHIND: [Vec3; 2] = [vec3(0.36, 0.2, -0.9), vec3(-0.6, 0.65, -0.5)];

/// The scene with these keys of `it`'s material set.
fn made_of(scene: &Scene, keys: &str) -> Scene {
    with(scene, &keys.split_whitespace().map(|pair| format!("*.material.{pair} ")).collect::<String>())
}

/// A quad that fills a view so wide that the corners are seen at 67°.
fn wide_quad() -> Scene {
    scene(
        "output.gamma = 'none'
        camera = { position = [0, 0, 1], fov = 120 }
        lights.sun = { direction = [0, 0, -1], radius = 0 }
        objects.it = { scale = [2, 2, 2], material = { shading = 'pbr', specular_antialiasing = 'none' } }",
    )
}

/// The direction to the eye from what [`wide_quad`] shows at a place.
fn eye_from(place: Vec2) -> Vec3 {
    (-place * 60_f32.to_radians().tan()).extend(1.0).normalize()
}

/// How pictures of [`wide_quad`] are held to the formulas.
struct Trial {
    lamps: [Vec3; 2],
    /// As a share of the expected value. One level of 255 is allowed on top.
    tolerance: f32,
    is_reference: bool,
}

impl Trial {
    const SIDE: u32 = 32;

    /// `layer` over [`PLAIN`].
    #[track_caller]
    fn assert_follows(&self, layer: &str) {
        let keys = format!("{PLAIN} {layer}");
        self.assert_draws(&keys, &Material::new(&keys), &Material::new(PLAIN));
    }

    /// The keys have to draw as `material`, which these pictures have to tell from `unlike`.
    #[track_caller]
    fn assert_draws(&self, keys: &str, material: &Material, unlike: &Material) {
        let mut telling = 0;
        let quad = made_of(&wide_quad(), keys);
        for lamp in self.lamps.map(Vec3::normalize) {
            let [expected, other] = [material, unlike].map(|material| self.pixels(material, lamp));
            let gain = 0.9 / expected.iter().map(|color| color.max_element()).fold(0.0, f32::max);
            let Vec3 { x, y, z } = -lamp;
            let settings = format!(
                "lights.sun.direction=[{x},{y},{z}] output.exposure={} output.reference={}",
                gain.log2(),
                self.is_reference
            );
            let picture = render(&with(&quad, &settings), Self::SIDE);
            for (index, (place, color)) in picture.pixels().enumerate() {
                let (expected, other) = (gain * expected[index], gain * other[index]);
                let allowed = self.tolerance * expected + 0.004;
                let is_near = (color - expected).abs().cmple(allowed).all();
                assert!(is_near, "{keys}, lit from {lamp}, at {place}: {color} is not {expected}");
                telling += usize::from((other - expected).abs().cmpgt(2.0 * allowed).any());
            }
        }
        assert!(telling >= 10, "{keys}: only {telling} pixels would show that it was ignored");
    }

    /// From the top left. The live picture shades a pixel's centre, and the reference all of its area.
    fn pixels(&self, material: &Material, lamp: Vec3) -> Vec<Vec3> {
        let across = if self.is_reference { 4 } else { 1 };
        let grid = |side: u32| (0..side * side).map(move |at| vec2((at % side) as f32, (at / side) as f32));
        let mean = |corner: Vec2| {
            let points = grid(across).map(|within| (corner + (within + 0.5) / across as f32) / Self::SIDE as f32);
            let eyes = points.map(|point| eye_from(vec2(2.0 * point.x - 1.0, 1.0 - 2.0 * point.y)));
            eyes.map(|eye| material.under_lamp(eye, lamp)).sum::<Vec3>() / (across * across) as f32
        };
        grid(Self::SIDE).map(mean).collect()
    }
}
