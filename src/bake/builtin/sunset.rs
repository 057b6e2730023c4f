//! A mountain lake with the sun low in the west.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, ivec2, vec2, vec3};

use super::paint::{cell_random, clouds, mix, palette, rgb, ripple, step};

const SUN: Vec3 = vec3(-0.775, 0.19, -0.603);

/// About a texel of the cube map, in radians.
const EDGE: f32 = 0.002;

pub fn sunset(direction: Vec3) -> Vec3 {
    if direction.y >= 0.0 {
        return above_water(direction) + rgb(0xFFE2B0) * 80.0 * (-direction.distance_squared(SUN) / 2e-4).exp();
    }
    let on_lake = direction.xz() / (0.03 - direction.y);
    let waves = clouds(on_lake / 40.0, [32, 256], 2, 0.6, 71);
    let mirrored = direction.with_y((-direction.y * (1.0 + 0.1 * waves)).max(0.0)).normalize();
    let fresnel = 0.2 + 0.62 * (1.0 + direction.y).powi(4);
    // Waves draw the sun's image out into a streak.
    let from_streak =
        vec2(direction.xz().normalize_or_zero().distance(SUN.xz().normalize()) / 0.022, (direction.y + SUN.y) / 0.06);
    let glitter = rgb(0xFFD9A0) * 2.0 * (-from_streak.length_squared()).exp() * step(-0.5, 0.5, waves);
    rgb(0x16313A).lerp(above_water(mirrored).map(|light| light / (1.0 + 0.25 * light)), fresnel) + glitter
}

fn above_water(direction: Vec3) -> Vec3 {
    let sunward = step(-0.6, 1.0, direction.dot(SUN));
    let haze = rgb(0xC3B4C0).lerp(rgb(0xFFC98A) * 1.25, sunward * sunward);
    let sky = sky(direction, haze, sunward);
    if direction.y > 0.3 { sky } else { land(direction, sky, haze, sunward) }
}

fn sky(direction: Vec3, haze: Vec3, sunward: f32) -> Vec3 {
    let from_sun = direction.distance(SUN);
    let blue = palette(&[0x9DB9D6, 0x5F90CB, 0x3E6DB4, 0x2F579C], direction.y.sqrt() * 1.25 - 0.25);
    let glow = rgb(0xFFB660) * (0.012 / (0.004 + from_sun * from_sun));
    let clear = blue.lerp(haze, (-direction.y * mix(9.0, 4.5, sunward)).exp()) + glow;

    // Clouds lie in a layer overhead; they are lit where the layer thins towards the sun.
    let on_layer = direction.xz() / (direction.y + 0.16) / 5.0;
    let shape = |place: Vec2| clouds(place, [8, 8], 2, 0.55, 72);
    let density = shape(on_layer) + 0.3 * clouds(on_layer, [32, 32], 4, 0.58, 73) - 0.08;
    let lit = step(-0.22, 0.25, density - shape(on_layer + 0.022 * SUN.xz()) + 0.2 - 0.5 * density);
    let bright = rgb(0xFFE3CC).lerp(rgb(0xFFCB90) * 1.5, sunward * sunward);
    let cloud = rgb(0x868BA6).lerp(bright, lit) + 0.5 * glow;
    clear.lerp(cloud, 0.94 * step(0.0, 0.3, density) * step(0.02, 0.2, direction.y) * step(0.03, 0.2, from_sun))
}

/// Three ranges, from the far snowy one to the wooded shore.
fn land(direction: Vec3, sky: Vec3, haze: Vec3, sunward: f32) -> Vec3 {
    let place = vec2(direction.x.atan2(direction.z) / TAU + 0.5, direction.y);
    let crest = |cells: i32, seed: i32| -> f32 {
        let octaves = (0..6).map(|octave| {
            (0.5 - ripple(place.with_y(0.0), [cells << octave, 1], seed + octave).abs()) * 0.52_f32.powi(octave)
        });
        0.5 + 0.6 * octaves.sum::<f32>()
    };
    // Ridges run down from the crests; the side of each that faces the sun is the brighter.
    let ridge = |shift: f32| {
        clouds(vec2(place.x + shift + 0.05 * place.y * ripple(place, [64, 16], 74), place.y), [64, 16], 4, 0.6, 75)
            .abs()
    };
    let gullies = (6.0 * (ridge(0.0) - ridge(0.0004))).clamp(-0.6, 0.6);

    let peaks = (0.06 + 0.13 * crest(16, 80)) * mix(1.0, 0.62, step(0.8, 1.0, sunward));
    let snow = step(0.0, 0.012, place.y - 0.125 + 0.07 * ridge(0.0));
    let rock = rgb(0x5D6484).lerp(rgb(0xFFE0D0), snow * mix(0.9, 0.3, sunward)) * (1.0 + 0.55 * gullies);
    let far = rock.lerp(haze, mix(0.36, 0.1, step(0.0, 0.13, place.y)));

    let hills = 0.015 + 0.05 * crest(16, 90);
    let middle = (rgb(0x35485A) * (1.0 + 0.5 * gullies)).lerp(haze, mix(0.13, 0.06, step(0.0, 0.06, place.y)));

    let tree = |shift: i32| {
        let number = (place.x * 640.0) as i32 + shift;
        let look = cell_random(ivec2(number.rem_euclid(640), 0), 76);
        mix(0.004, 0.016, look.x) - 0.016 * (place.x * 640.0 - number as f32 - look.y).abs()
    };
    let shore = 0.002 + 0.008 * (1.0 + ripple(place.with_y(0.0), [16, 1], 77));
    let wood = shore + [-1, 0, 1].map(tree).into_iter().fold(0.0, f32::max) * step(0.0, 0.009, shore);
    let near = (rgb(0x1D2E25) * (1.0 + 0.5 * ripple(place, [1024, 128], 78))).lerp(haze, 0.03);

    let below = |top: f32| step(top + EDGE, top - EDGE, place.y);
    sky.lerp(far, below(peaks)).lerp(middle, below(hills)).lerp(near, below(wood))
}
