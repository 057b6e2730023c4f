use glam::{uvec2, vec4};

use super::*;
use crate::asset::Samples;
use crate::bake::noise::random;

const COLOR: MapOptions = MapOptions {
    role: Role::Color,
    decode: true,
    from_file: true,
    wrap: [Wrap::Repeat; 2],
    ..MapOptions::with_mipmaps()
};

fn pair(left: Vec4, right: Vec4) -> [Image; 1] {
    [Image::from_data(uvec2(2, 1), |at| [left, right][at.x as usize])]
}

#[test]
fn a_checker_fades_to_188_in_linear_light_and_to_128_in_gamma_space() {
    let checker = pair(Vec4::W, Vec4::ONE);
    assert_eq!(map_texture(&checker, &COLOR).levels[1], [188, 188, 188, 255]);
    assert_eq!(map_texture(&checker, &MapOptions { linear_light: false, ..COLOR }).levels[1], [128, 128, 128, 255]);
}

#[test]
fn clear_texels_lend_no_colour_when_weighted_by_alpha() {
    let edge = pair(vec4(0.0, 1.0, 0.0, 1.0), vec4(1.0, 0.0, 0.0, 0.0));
    let stored = MapOptions { decode: false, ..COLOR };
    assert_eq!(map_texture(&edge, &stored).levels[1], [128, 128, 0, 128]);
    assert_eq!(map_texture(&edge, &MapOptions { weight_by_alpha: true, ..stored }).levels[1], [0, 255, 0, 128]);
}

#[test]
fn opposite_tilts_average_to_a_unit_normal_only_when_renormalised() {
    // (∓0.6, 0, 0.8)
    let ridge = pair(vec4(0.2, 0.5, 0.9, 1.0), vec4(0.8, 0.5, 0.9, 1.0));
    let vector = MapOptions { role: Role::Vector, decode: false, ..COLOR };
    assert_eq!(map_texture(&ridge, &vector).levels[1][2], 230);
    assert_eq!(map_texture(&ridge, &MapOptions { renormalize: true, ..vector }).levels[1][2], 255);
}

#[test]
fn alpha_test_coverage_stays_within_2_percent_down_to_16_by_16() {
    let speckle =
        Grid::from_fn(UVec2::splat(256), |at| Vec3::ONE.extend(f32::from(random(at.as_ivec2().extend(0)).x < 0.3)));
    let coverages = |role, cutoff| {
        let texture = map_texture(
            &[Image::from_data(speckle.size, |at| speckle.at(at))],
            &MapOptions { role, cutoff, decode: role == Role::Color, ..COLOR },
        );
        let stride = if role == Role::Color { 4 } else { 1 };
        let share = |level: &Vec<u8>| {
            level.chunks(stride).filter(|texel| texel[stride - 1] >= 128).count() as f32 / (level.len() / stride) as f32
        };
        texture.levels[..5].iter().map(share).collect::<Vec<_>>()
    };
    for role in [Role::Color, Role::Opacity] {
        let kept = coverages(role, Some(128));
        assert!(kept.iter().all(|share| (share / kept[0] - 1.0).abs() < 0.02), "{kept:?}");
        assert_eq!(coverages(role, None)[4], 0.0, "plain averages of 0.3 all fail the test");
    }
}

#[test]
fn a_files_own_levels_are_used_unless_switched_off() {
    let grey = |side: u32, value| Image {
        size: UVec2::splat(side),
        channels: 1,
        samples: Samples::Byte(vec![value; (side * side) as usize]),
    };
    let supplied = [grey(2, 10), grey(1, 200)];
    assert_eq!(map_texture(&supplied, &COLOR).levels[1], [200, 200, 200, 255]);
    assert_eq!(map_texture(&supplied, &MapOptions { from_file: false, ..COLOR }).levels[1], [10, 10, 10, 255]);
}

#[test]
fn a_packed_channel_is_picked_and_inverted() {
    let packed = pair(vec4(0.0, 0.2, 1.0, 1.0), vec4(1.0, 0.6, 0.0, 1.0));
    let gloss =
        MapOptions { role: Role::Scalar, decode: false, channel: Some(Channel { index: 1, inverted: true }), ..COLOR };
    assert_eq!(map_texture(&packed, &gloss).levels[0], [204, 102]);
}
