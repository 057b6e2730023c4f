//! Weathered red brick in running bond.

use glam::{Vec2, ivec2, vec2};

use super::paint::{Paint, cell_random, clouds, inside_box, mix, palette, rgb, ripple, spots, step};

const BRICKS: Vec2 = vec2(4.0, 12.0);

/// From over-fired to under-fired.
const CLAYS: [u32; 7] = [0x54403B, 0x74493D, 0x835040, 0x8C5745, 0x94604B, 0x9D6E55, 0xA88468];

pub fn brick(st: Vec2) -> Paint {
    let course = (st.y * BRICKS.y) as i32;
    let along = st.x * BRICKS.x + 0.5 * (course % 2) as f32 + 0.12 * cell_random(ivec2(0, course), 9).x;
    let cell = ivec2(along as i32 % BRICKS.x as i32, course);
    let look = cell_random(cell, 1);
    let pose = cell_random(cell, 2) - 0.5;
    let wear = cell_random(cell, 3);
    let local = (vec2(along, st.y * BRICKS.y).fract() - 0.5) / BRICKS;

    // Each brick has its own patch of the noise, so that nothing runs on across a joint.
    let own = st + look.truncate();
    let blotch = clouds(own, [16, 32], 3, 0.6, 1);
    let rough = clouds(own, [64, 128], 3, 0.7, 2);
    let grit = ripple(st, [512, 512], 3);
    let stain = clouds(st, [4, 4], 4, 0.6, 4);

    let laid = local.rotate(Vec2::from_angle(0.014 * pose.x)) + vec2(0.002 * pose.y, 0.0012 * pose.z);
    let outline = inside_box(laid, 0.5 / BRICKS - 0.0058, 0.004) + 0.0011 * rough;
    let chip = step(0.25, 0.6, ripple(own, [32, 32], 5) * wear.x + 0.35 * rough) * step(0.012, 0.0, outline);
    let inside = outline - 0.004 * chip;

    let (pit, _) = spots(own + 0.002 * rough, 128, 0.05 + 0.3 * wear.y * wear.y, 6);
    let crease =
        step(0.06, 0.0, (blotch + 0.25 * rough).abs()) * step(0.5, 1.0, wear.z) * step(-0.1, 0.3, stain + rough);
    let face = 0.84 + 0.17 * pose.z + 0.7 * local.x * pose.x + 1.6 * local.y * pose.y;
    let bevel = (inside / 0.005).clamp(0.0, 1.0);
    let height = face + 0.035 * blotch + 0.022 * rough + 0.006 * grit
        - 0.09 * pit
        - 0.04 * crease
        - 0.16 * chip
        - 0.2 * (1.0 - bevel).powi(2);

    let mut clay = palette(&CLAYS, 0.08 + 0.84 * look.z + 0.2 * blotch) * (1.0 + 0.3 * rough + 0.16 * grit);
    let scorch = step(0.0, 0.13, local.x * pose.y.signum() + 0.08 * blotch) * step(0.55, 1.0, look.x);
    clay = clay.lerp(rgb(0x45332F), 0.7 * scorch).lerp(rgb(0xB97D58), 0.5 * chip);
    clay = clay.lerp(rgb(0xC9BBAA), 0.28 * step(0.2, 0.9, stain + 0.7 * rough + 0.2 * grit));
    clay =
        clay.lerp(rgb(0xD3C1A4), 0.6 * step(0.0, 0.7, spots(st, 256, 0.04, 8).0)) * (1.0 - 0.55 * pit - 0.3 * crease);
    let clay = Paint::matte(clay, height, 0.8 + 0.12 * rough - 0.15 * scorch);

    let lumps = clouds(st, [32, 32], 3, 0.7, 7);
    let sand = rgb(0xA39B8C) * (1.0 + 0.28 * grit + 0.35 * lumps) * mix(1.0, 0.72, step(-0.003, 0.0, inside));
    let mortar =
        Paint::matte(sand, 0.2 + 0.12 * lumps + 0.12 * stain + 0.02 * grit + 0.14 * step(-0.006, 0.001, inside), 0.95);

    let wall = mortar.mix(clay, step(-0.0012, 0.0012, inside));
    Paint { color: wall.color * (1.0 - 0.35 * step(0.0, -0.7, stain)), ..wall }
}
