//! A rowan leaf to cut out: a stalk with toothed leaflets.

use std::f32::consts::PI;

use glam::{Vec2, ivec2, vec2};

use super::paint::{Paint, cell_random, clouds, mix, palette, rgb, step};

const PAIRS: i32 = 6;

fn stalk_at(t: f32) -> Vec2 {
    vec2(0.5 + 0.035 * (PI * t * 1.3).sin() - 0.02, t)
}

/// Where a leaflet starts, which way it points, and its length.
fn leaflet(number: i32) -> (Vec2, Vec2, f32) {
    let along = (number / 2) as f32 / (PAIRS - 1) as f32;
    let jitter = cell_random(ivec2(number, 0), 61) - 0.5;
    if number == 2 * PAIRS {
        return (stalk_at(0.72), Vec2::from_angle(PI / 2.0 + 0.08), 0.26);
    }
    let side = if number % 2 == 0 { 1.0 } else { -1.0 };
    let angle = PI / 2.0 - side * (mix(1.62, 0.92, along * along) + 0.08 * jitter.x);
    (stalk_at(mix(0.16, 0.7, along)), Vec2::from_angle(angle), 0.3 + 0.13 * (PI * along).sin() + 0.03 * jitter.y)
}

pub fn leaf(st: Vec2) -> Paint {
    let (mottle, cells) = (clouds(st, [8, 8], 3, 0.6, 62), clouds(st, [128, 128], 2, 0.7, 63));
    let blade = |number: i32| {
        let (base, direction, length) = leaflet(number);
        let local = vec2((st - base).dot(direction), direction.perp_dot(st - base));
        let along = local.x / length;
        let across = (local.y - 0.25 * local.x * (length - local.x) * direction.x).abs();
        let teeth = 0.0055 * (along * 17.0).fract() * step(0.15, 0.4, along) * step(1.0, 0.9, along);
        let width = 0.047 * (PI * along.clamp(0.0, 1.0).powf(0.9)).sin().max(0.0).powf(0.65) + teeth;
        ((width - across).min(local.x).min(length - local.x), along, across, number)
    };
    let (inside, along, across, number) =
        (0..=2 * PAIRS).map(blade).fold(blade(0), |best, next| if next.0 > best.0 { next } else { best });

    let midrib = step(0.0034, 0.0008, across + 0.0018 * along);
    let rib_phase = ((along * 11.0 - across * 42.0).rem_euclid(1.0) - 0.5).abs();
    let veins = midrib.max(0.45 * step(0.1, 0.0, rib_phase));
    let age = 0.3 + 0.25 * cell_random(ivec2(number, 0), 64).x + 0.35 * mottle + 0.25 * step(0.008, 0.0, inside);
    let green = palette(&[0x27501A, 0x3F7122, 0x648C2B, 0xA3A038], age) * (1.0 + 0.2 * cells);
    let height = 0.5 + 0.3 * step(0.0, 0.04, across) + 0.06 * step(0.0, 0.4, rib_phase) - 0.08 * midrib + 0.01 * cells;
    let blade = Paint::matte(green.lerp(rgb(0x9DB45C), 0.7 * veins), height, 0.45 + 0.15 * cells);

    let in_stalk = (mix(0.0075, 0.003, st.y) - (st.x - stalk_at(st.y).x).abs()).min(st.y - 0.015).min(0.74 - st.y);
    let stalk = Paint::matte(palette(&[0x7A4A2C, 0x86863A], st.y * 2.0), 0.6 + 3.0 * in_stalk.max(0.0).sqrt(), 0.5);
    let leaf = blade.mix(stalk, step(-0.001, 0.001, in_stalk - inside.min(0.0)));
    let inside = inside.max(in_stalk);
    // Green runs a little past the edge and then stops, as in most cut-outs; mip levels can bleed the black in.
    let color = leaf.color * step(-0.008, -0.004, inside);
    Paint {
        color,
        opacity: step(-0.001, 0.001, inside),
        height: mix(0.6, leaf.height, step(-0.02, -0.004, inside)),
        ..leaf
    }
}
