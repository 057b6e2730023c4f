//! The layers in the path-traced reference, and the light that they keep.

use super::spec::{reflectance, refracted, schlick};
use super::*;
use crate::support::Folder;

const TRACED: Trial = Trial { lamps: IN_FRONT, tolerance: 0.03, is_reference: true };

/// Under a white sky and from so far that all rays are parallel. A ball at the origin just fits in the view.
fn furnace(folder: &Folder) -> Scene {
    folder.image("white.png", [32, 16], |_, _| [255; 4]);
    folder.scene(
        "output = { gamma = 'none', reference = true, samples = 64 }
        camera = { position = [0, 0, 50], fov = 2.2915 }
        environment.map = 'white.png'
        objects.it.material = { shading = 'pbr', specular_antialiasing = 'none' }",
    )
}

fn seen_from(scene: &Scene, eye: Vec3) -> Scene {
    let Vec3 { x, y, z } = 50.0 * eye;
    with(scene, &format!("camera.position=[{x},{y},{z}]"))
}

/// The mean of the pixels that lie wholly on that ball, taken at an exposure that suits a value near `about`.
fn mean(scene: &Scene, about: f32) -> Vec3 {
    let gain = 0.4 / about;
    let picture = render(&with(scene, &format!("output.exposure={}", gain.log2())), 16);
    let inside: Vec<Vec3> =
        picture.pixels().filter(|(place, _)| place.length() < 0.9).map(|(_, color)| color).collect();
    inside.iter().sum::<Vec3>() / inside.len() as f32 / gain
}

/// The live picture's mean and the reference's, for a white ball.
fn white_ball(keys: &str) -> [f32; 2] {
    let folder = Folder::new();
    let ball = made_of(&with(&furnace(&folder), "*.mesh=builtin:sphere"), keys);
    [false, true].map(|traced| mean(&with(&ball, &format!("output.reference={traced}")), 1.0).x)
}

#[test]
fn under_a_lamp_the_reference_follows_the_same_formulas() {
    TRACED.assert_follows(&every_layer());
    Trial { lamps: BEHIND, ..TRACED }.assert_follows("transmission=0.7");
}

#[test]
fn a_white_metal_ball_vanishes_in_a_white_sky_however_rough_it_is() {
    for roughness in [0.3, 0.6, 1.0] {
        let means = white_ball(&format!("metalness=1 roughness={roughness}"));
        assert!(means.iter().all(|mean| (mean - 1.0).abs() < 0.02), "{roughness}: {means:?}");
    }
}

#[test]
fn no_layer_makes_a_white_ball_brighter_than_its_sky() {
    // Sheen dims the base by the greater of its two albedos, so it has to lose some.
    for (keys, least) in [
        (format!("metalness=1 {COAT}"), 0.9),
        (format!("metalness=1 roughness=0.3 {BRUSHED}"), 0.8),
        ("metalness=1 sheen=[1,1,1] sheen_roughness=0.6".to_owned(), 0.75),
        ("roughness=0 transmission=1".to_owned(), 0.95),
        ("roughness=0 transmission=1 thickness=2".to_owned(), 0.95),
    ] {
        let means = white_ball(&keys);
        assert!(means.iter().all(|mean| (least..1.03).contains(mean)), "{keys}: {means:?}");
    }
}

/// A black non-metal reflects so little that a second scattering, with its mean Fresnel reflectance, is the last to count.
#[test]
fn under_a_white_sky_the_reference_is_the_integral_of_the_formulas() {
    let (folder, black) = (Folder::new(), "color=[0,0,0,1] roughness=0.4");
    let quad = with(&furnace(&folder), "*.scale=[9,9,9]");
    for (layer, tolerance) in [(COAT, 0.04), (SHEEN, 0.03), ("anisotropy=0.9 anisotropy_rotation=30", 0.06)] {
        let keys = format!("{black} {layer}");
        let material = Material::new(&keys);
        for eye in [vec3(0.3, 0.0, 0.95), vec3(-0.5, 0.7, 0.5)].map(Vec3::normalize) {
            let white = Material::new(&format!(
                "roughness=0.4 metalness=1 {}",
                if layer.starts_with("aniso") { layer } else { "ior=1.5" }
            ))
            .albedo(eye);
            let expected = material.albedo(eye) + (0.04_f32 + 0.96 / 21.0).powi(2) * white * (1.0 - white);
            let is_within = |value: Vec3, share: f32| (value - expected).abs().cmple(share * expected).all();
            let seen = mean(&seen_from(&made_of(&quad, &keys), eye), expected.max_element());
            assert!(is_within(seen, tolerance), "{layer}, from {eye}: {seen} is not {expected}");
            assert!(!is_within(Material::new(black).albedo(eye), 2.0 * tolerance), "{layer} does not show from {eye}");
        }
    }
}

#[test]
fn a_slab_of_glass_absorbs_along_the_real_path_and_tints_once() {
    // The slab is 0.5 thick, whatever its material says.
    let slab = scene(
        "output = { gamma = 'none', reference = true, samples = 64 }
        camera = { position = [0, 0, 50], fov = 1 }
        objects.wall = { position = [0, 0, -1], scale = [9, 9, 1], material.shading = 'unlit' }
        objects.it = { mesh = 'builtin:cube', scale = [9, 9, 0.25], material.shading = 'pbr' }",
    );
    let keys = "color=[1,0.6,1,1] roughness=0 transmission=1 thickness=0.01 attenuation_color=[0.4,0.6,0.2]
        attenuation_distance=0.5";
    for degrees in [0.0_f32, 55.0] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let kept = vec3(0.4, 0.6, 0.2).powf(1.0 / refracted(cosine, 1.5));
        let expected = vec3(1.0, 0.6, 1.0) * kept * (1.0 - schlick(reflectance(1.5, 1.0), cosine)).powi(2);
        let seen = mean(&seen_from(&made_of(&slab, keys), vec3(sine, 0.0, cosine)), 0.4);
        assert!(seen.abs_diff_eq(expected, 0.02), "at {degrees}°: {seen} is not {expected}");
    }
}

#[test]
fn both_walls_of_a_bubble_tint_what_is_behind_it() {
    let folder = Folder::new();
    let bubble = made_of(
        &with(&furnace(&folder), "*.mesh=builtin:sphere"),
        "color=[1,0.5,0.5,1] transmission=1 specular_strength=0",
    );
    let seen = mean(&made_of(&bubble, "roughness=0"), 1.0);
    assert!(seen.abs_diff_eq(vec3(1.0, 0.25, 0.25), 0.02), "{seen}");
}
