//! Oiled floorboards with knots and nails.

use glam::{Vec2, ivec2, vec2};

use super::paint::{Paint, cell_random, clouds, inside_box, mix, palette, rgb, ripple, step};

const BOARDS: f32 = 6.0;

const TIMBERS: [u32; 4] = [0x76563C, 0x8F6C4B, 0xA17D58, 0xB2916B];

pub fn wood(st: Vec2) -> Paint {
    let row = (st.y * BOARDS) as i32;
    let look = cell_random(ivec2(0, row), 31);
    let cut = cell_random(ivec2(0, row), 32) - 0.5;
    let knot_place = cell_random(ivec2(0, row), 33) - 0.5;
    let local =
        vec2((st.x + 0.382 * row as f32 + 0.1 * look.x).fract() - 0.5, ((st.y * BOARDS).fract() - 0.5) / BOARDS);
    let own = local + look.truncate();

    let from_knot = (local - knot_place.truncate() * vec2(0.7, 0.09)) * vec2(0.62, 1.0);
    let knot_size = 0.013 * step(-0.25, 0.3, knot_place.z);
    let knot = step(1.15, 0.75, from_knot.length() / knot_size.max(1e-6) + 0.2 * ripple(own, [64, 64], 34));

    // A board is a slanted slice through the trunk's rings, which swerve round a knot.
    let swerve = 0.0007 * knot_size / (0.0004 + (from_knot * vec2(0.6, 1.0)).length_squared());
    let from_pith = vec2(
        local.y + 0.14 * cut.x + 0.012 * clouds(own, [2, 4], 3, 0.5, 35),
        0.07 + 0.09 * local.x * (cut.y + 0.3_f32.copysign(cut.y)),
    );
    let radius = from_pith.length() + swerve + 0.0012 * clouds(own, [8, 64], 3, 0.6, 36);
    let year = (radius * mix(130.0, 210.0, look.y) + 1.5 * ripple(vec2(radius, 0.0), [32, 1], 37) + 8.0).fract();
    let late_wood = step(0.35, 0.88, year) * step(1.0, 0.88, year);
    let fibres = clouds(own, [8, 256], 2, 0.8, 38);
    let pores = step(0.45, 0.9, ripple(own, [64, 1024], 39));
    let tone = clouds(own, [2, 16], 3, 0.6, 40);

    let inside = inside_box(local, vec2(0.5, 0.5 / BOARDS) - 0.0012, 0.002) + 0.0005 * ripple(own, [64, 64], 41);
    let mut color = palette(&TIMBERS, 0.15 + 0.7 * look.z + 0.4 * tone) * (1.0 + 0.25 * fibres);
    color = color.lerp(color * rgb(0xB99C86), late_wood * (0.75 + 0.5 * tone)) * (1.0 - 0.28 * pores);
    color = color.lerp(rgb(0x452814) * (1.0 + 0.3 * (from_knot.length() * 1500.0).sin()), knot);
    color *= mix(0.6, 1.0, step(0.0, 0.008, inside));
    let cup = 6.0 * local.y * local.y + 0.1 * cut.z;
    let height =
        0.86 + cup + 0.014 * late_wood + 0.014 * fibres - 0.012 * pores - 0.03 * knot - 0.16 * step(0.005, 0.0, inside);
    let board = Paint::matte(color, height, 0.46 + 0.2 * tone + 0.12 * fibres + 0.2 * pores - 0.06 * late_wood);

    let from_nail = local.abs().distance(vec2(0.475, 0.045));
    let board = Paint { color: board.color * mix(0.55, 1.0, step(0.003, 0.014, from_nail)), ..board };
    let nail = Paint { metalness: 0.8, ..Paint::matte(rgb(0x4A4644), 0.8 + cup, 0.5) };
    Paint::matte(rgb(0x1A120B), 0.05, 0.9)
        .mix(board.mix(nail, step(0.005, 0.0038, from_nail)), step(-0.0008, 0.0012, inside))
}
