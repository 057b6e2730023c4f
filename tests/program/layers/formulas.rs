//! The live picture, against the specifications' formulas.

use std::f32::consts::PI;

use super::spec::{airy, ggx, reflectance, refracted, schlick};
use super::*;
use crate::support::{FACING, Folder, assert_near};

const LIVE: Trial = Trial { lamps: IN_FRONT, tolerance: 0.01, is_reference: false };

/// For what is read from a table or from an 8-bit normal.
const ROUGHLY: Trial = Trial { tolerance: 0.025, ..LIVE };

#[test]
fn the_index_and_the_specular_strength_and_tint_set_what_a_non_metal_reflects() {
    // In the last, red would reflect more than all of the light if it were not clamped before the strength applies.
    for layer in
        ["ior=2.4", "ior=1", "specular_strength=0", SPECULAR, "ior=2 specular_strength=0.5 specular_tint=[16,2,1]"]
    {
        LIVE.assert_follows(layer);
    }
}

#[test]
fn a_clear_coat_adds_a_highlight_and_dims_what_is_under_it_emission_too() {
    LIVE.assert_follows(COAT);
    LIVE.assert_follows("clearcoat=1 clearcoat_roughness=0.2");
    let glowing = "color=[0,0,0,1] roughness=1 emission=[2,4,1]";
    let coated = format!("{glowing} clearcoat=1 clearcoat_roughness=1");
    LIVE.assert_draws(&coated, &Material::new(&coated), &Material::new(glowing));
}

#[test]
fn the_coats_normal_map_tilts_only_the_coat_and_the_bases_only_the_base() {
    let (folder, texel) = (Folder::new(), [153, 140, 252]);
    let map = folder.flat_image("tilt.png", texel);
    let stored = Vec3::from(texel.map(f32::from)) / 127.5 - 1.0;
    let [tilted, half_tilted] = [1.0, 0.5].map(|strength| (stored * vec3(strength, strength, 1.0)).normalize());
    let coated = Material::new(&format!("{PLAIN} {COAT}"));
    for (key, base, coat) in [
        ("clearcoat_normal_map", Vec3::Z, tilted),
        ("clearcoat_normal_strength=0.5 clearcoat_normal_map", Vec3::Z, half_tilted),
        ("normal_map", tilted, Vec3::Z),
    ] {
        let keys = format!("{PLAIN} {COAT} {key}={}", map.display());
        ROUGHLY.assert_draws(&keys, &coated.with_normals(base, coat), &coated.with_normals(base, base));
    }
}

#[test]
fn sheen_is_charlies_lobe_over_a_base_that_has_lost_as_much() {
    for layer in [SHEEN, "sheen=[1,1,1] sheen_roughness=0.3", "sheen=[0.9,0,0] sheen_roughness=1"] {
        ROUGHLY.assert_follows(layer);
    }
}

#[test]
fn anisotropy_stretches_the_highlight_along_the_tangent_turned_anticlockwise() {
    for layer in ["anisotropy=0.5", BRUSHED, "anisotropy=1 anisotropy_rotation=115"] {
        LIVE.assert_follows(layer);
    }
}

#[test]
fn a_thin_film_colours_the_reflection_of_metals_and_non_metals() {
    for layer in ["iridescence=1", FILM, "iridescence=1 iridescence_ior=2.2 iridescence_thickness=[900,550]"] {
        LIVE.assert_follows(layer);
    }
}

#[test]
fn a_thin_film_has_about_the_colour_that_its_spectrum_gives() {
    let black = made_of(&wide_quad(), "color=[0,0,0,1] roughness=0.5 iridescence=1 iridescence_ior=2");
    let lobe = PI * ggx(Vec2::splat(0.25), Vec3::Z, Vec3::Z);
    for nanometres in [120.0, 160.0, 240.0, 290.0, 340.0] {
        let film = made_of(&black, &format!("iridescence_thickness=[0,{nanometres}]"));
        let (seen, expected) = (render(&film, 9).middle() / lobe, airy(2.0, nanometres, 1.5));
        assert!(seen.abs_diff_eq(expected, 0.04), "{nanometres} nm: {seen} is not {expected}");
    }
}

#[test]
fn transmission_takes_the_place_of_diffuse_light_and_shows_a_lamp_behind() {
    LIVE.assert_follows("transmission=0.7");
    for layer in ["transmission=0.7", "transmission=1 roughness=0.3 metalness=0"] {
        Trial { lamps: BEHIND, ..LIVE }.assert_follows(layer);
    }
}

#[test]
fn all_of_the_layers_stack_in_the_specifications_order() {
    ROUGHLY.assert_follows(&format!("{} emission=[0.05,0.1,0.02]", every_layer()));
}

#[test]
fn a_layer_at_its_neutral_value_changes_nothing_and_a_trace_of_one_next_to_nothing() {
    let folder = Folder::new();
    folder.image("sky.png", [32, 16], |x, y| [40 + 4 * x as u8, 60 + 10 * y as u8, 150, 255]);
    let ball = folder.scene(
        "environment.map = 'sky.png'
        lights.sun = { direction = [-1, -1, -1], intensity = 0.5 }
        objects.it = { mesh = 'builtin:sphere', material.shading = 'pbr' }",
    );
    let neutral = "ior=1.5 specular_strength=1 specular_tint=[1,1,1] transmission=0 thickness=1 attenuation_distance=1
        attenuation_color=[1,0,0] clearcoat=0 clearcoat_roughness=0.5 sheen=[0,0,0] sheen_roughness=0.5 anisotropy=0
        anisotropy_rotation=30 iridescence=0 iridescence_ior=2";
    let trace = "ior=1.5001 transmission=0.0001 clearcoat=0.0001 sheen=[0.0001,0,0] sheen_roughness=0.5
        anisotropy=0.0001 iridescence=0.0001";
    let draw = |keys: &str| render(&made_of(&ball, &format!("{PLAIN} {keys}")), 32);
    assert!(draw(neutral) == draw(""));
    for kind in ["metalness=0", "metalness=1"] {
        assert_eq!(draw(&format!("{kind} {trace}")).percent_off(&draw(kind), 2), 0.0, "{kind}");
    }
}

#[test]
fn what_lies_behind_is_tinted_and_then_absorbed_by_beers_law() {
    let keys = "color=[1,0.9,0.7,1] roughness=0 metalness=0.1 transmission=0.9 attenuation_color=[0.3,0.6,0.9]";
    let glass = with(
        &made_of(&wide_quad(), keys),
        "lights.sun.intensity=0 environment.background=[0.5,0.4,0.5] output.exposure=1",
    );
    // The quad's scale is 2 unless it is set.
    for (settings, ior, distances) in [
        ("*.material.thickness=0.5", 1.5, 0.0),
        ("*.material.attenuation_distance=1", 1.5, 0.0),
        ("*.material.thickness=0.5 *.material.attenuation_distance=1", 1.5, 1.0),
        ("*.material.thickness=0.25 *.material.attenuation_distance=1", 2.4, 0.5),
        ("*.material.thickness=0.5 *.material.attenuation_distance=4", 1.5, 0.25),
        ("*.material.thickness=0.5 *.material.attenuation_distance=1 *.scale=[4,4,4]", 1.5, 2.0),
    ] {
        let through = vec3(1.0, 0.8, 1.0) * vec3(1.0, 0.9, 0.7) * 0.9 * 0.9 * vec3(0.3, 0.6, 0.9).powf(distances);
        for (place, color) in render(&with(&glass, &format!("{settings} *.material.ior={ior}")), 8).pixels() {
            assert_near(color, through * (1.0 - schlick(reflectance(ior, 1.0), eye_from(place).z)), settings);
        }
    }
}

/// The middle row, through a pane of glass, of a white wall that starts at `edge` and goes on to the right.
fn row_through_glass(keys: &str, edge: Vec3) -> Vec<(f32, f32)> {
    let pane = scene(&format!(
        "{FACING} objects.wall = {{ position = {}, scale = [9, 9, 1], material.shading = 'unlit' }}
        objects.it.material = {{ shading = 'pbr', specular_antialiasing = 'none', roughness = 0, transmission = 1 }}",
        edge + 9.0 * Vec3::X
    ));
    render(&made_of(&pane, keys), 101)
        .pixels()
        .skip(50 * 101)
        .take(101)
        .map(|(place, color)| (place.x, color.x))
        .collect()
}

#[test]
fn a_volume_shifts_an_edge_behind_it_by_snells_law_and_a_thin_wall_does_not() {
    for ior in [1.0, 1.5, 2.4] {
        // The ray that enters at x = 0.75 has a sine of 0.6, and meets the edge after one unit.
        let edge = vec3(0.75 + 0.6 / ior, 0.0, -refracted(0.8, ior));
        for (thickness, expected) in [(1, 0.75), (0, edge.x / (1.0 - edge.z))] {
            let row = row_through_glass(&format!("ior={ior} thickness={thickness}"), edge);
            let seen = row.iter().find(|(_, grey)| *grey > 0.4).unwrap().0;
            assert!((seen - expected).abs() < 0.035, "index {ior}, {thickness} thick: {seen} is not {expected}");
        }
    }
}

#[test]
fn roughness_blurs_what_lies_behind_unless_the_index_is_that_of_air() {
    for thickness in [0, 1] {
        let [smooth, frosted, rough, of_air] = ["roughness=0", "roughness=0.4", "roughness=0.7", "roughness=0.7 ior=1"]
            .map(|keys| {
                let row = row_through_glass(&format!("{keys} thickness={thickness}"), Vec3::NEG_Z);
                let brightest = row.iter().map(|(_, grey)| *grey).fold(0.0, f32::max);
                row.iter().filter(|(_, grey)| (0.1..0.9).contains(&(grey / brightest))).count()
            });
        let is_right = smooth <= 2 && of_air <= 2 && smooth < frosted && frosted < rough && rough > 5;
        assert!(is_right, "{thickness} thick: the edge is {smooth}, {frosted}, {rough} and {of_air} pixels wide");
    }
}

/// A ball of glass that reflects nothing, against white.
const BOTTLE: &str = "output.gamma = 'none'
    camera = { position = [0, 0, 4], fov = 40 }
    environment.background = [1, 1, 1]
    [objects.it]
    mesh = 'builtin:sphere'
    material = { shading = 'pbr', roughness = 0, specular_strength = 0, transmission = 1 }\n";

#[test]
fn glass_shows_the_glass_inside_it() {
    let drink = "[objects.drink]
        mesh = 'builtin:sphere'
        scale = [0.5, 0.5, 0.5]
        material = { shading = 'pbr', color = [1, 0.5, 1, 1], roughness = 0, specular_strength = 0, transmission = 1 }";
    let picture = render(&made_of(&scene(&format!("{BOTTLE}{drink}")), "color=[1,1,0.5,1]"), 32);
    crate::support::assert_near(picture.middle(), [1.0, 0.5, 0.5], "through both");
    crate::support::assert_near(picture.at(0.55, 0.0), [1.0, 1.0, 0.5], "beside the drink");
}

#[test]
fn solid_glass_does_not_refract_the_label_in_front_of_it() {
    let label = "objects.label = { position = [0, 0, 1.05], scale = [0.2, 0.2, 0.2], material = { shading = 'unlit', color = [1, 0, 0, 1] } }\n";
    let bottle = scene(&format!("{label}{BOTTLE}"));
    let red = |keys: &str| render(&made_of(&bottle, keys), 64).count(|color| color.y < 0.9);
    assert!(red("thickness=0") > 100 && red("thickness=2") == red("thickness=0"));
}
