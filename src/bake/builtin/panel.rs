//! Riveted steel plates, some painted, with a vent, a lamp, scratches and rust.

use glam::{Vec2, Vec4, Vec4Swizzles, ivec2, vec2, vec4};

use super::paint::{Paint, cell_random, clouds, inside_box, mix, palette, rgb, ripple, step};

#[derive(Clone, Copy, PartialEq)]
enum Plate {
    Bare,
    Painted,
    Vent,
    Hatch,
    Warning,
}

/// Each plate's lower left and upper right corner.
const PLATES: [(Vec4, Plate); 6] = [
    (vec4(0.0, 0.0, 0.625, 0.375), Plate::Painted),
    (vec4(0.625, 0.0, 1.0, 0.375), Plate::Vent),
    (vec4(0.0, 0.375, 1.0, 0.5), Plate::Warning),
    (vec4(0.0, 0.5, 0.5, 1.0), Plate::Hatch),
    (vec4(0.5, 0.5, 1.0, 0.75), Plate::Bare),
    (vec4(0.5, 0.75, 1.0, 1.0), Plate::Painted),
];

pub fn panel(st: Vec2) -> Paint {
    let number = PLATES
        .iter()
        .position(|(corners, _)| st.cmplt(corners.zw()).all() && st.cmpge(corners.xy()).all())
        .unwrap_or(0);
    let (corners, plate) = PLATES[number];
    let look = cell_random(ivec2(number as i32, 0), 51);
    let local = st - corners.xy().midpoint(corners.zw());
    let half = (corners.zw() - corners.xy()) / 2.0;
    let own = st + look.truncate();
    let patches = clouds(own, [8, 8], 4, 0.6, 52);
    let fine = clouds(st, [128, 128], 3, 0.7, 53);
    let brushed = ripple(own, [16, 1024], 54);

    let inside = inside_box(local, half - 0.003, 0.012);
    let rivet_field = half - 0.026;
    let pitch = 2.0 * rivet_field / (rivet_field / 0.055).round().max(Vec2::ONE);
    let nearest = ((local + rivet_field) / pitch).round() * pitch - rivet_field;
    let on_rim = (nearest.abs() - rivet_field).abs().min_element() < 0.001;
    let from_rivet = if on_rim { local.distance(nearest) } else { 1.0 };
    let rivet = (1.0 - (from_rivet / 0.0095).powi(2)).max(0.0).sqrt();

    // The point's distance inside a recess, and the height of the fitting in that recess.
    let (recess, fitting) = match plate {
        Plate::Vent => (
            inside_box(local, half - 0.062, 0.012),
            0.62 * step(1.0, 0.86, (local.y * 28.0 + 8.5).fract()) * (local.y * 28.0 + 8.5).fract(),
        ),
        Plate::Hatch => (
            0.165 - local.length(),
            0.5 * step(0.156, 0.148, local.length())
                + 0.22 * step(0.0, 0.008, inside_box(local, vec2(0.095, 0.018), 0.016)),
        ),
        Plate::Bare => (
            inside_box(local, vec2(0.14, 0.018), 0.018),
            0.5 * step(0.004, 0.012, inside_box(local, vec2(0.14, 0.018), 0.018)),
        ),
        Plate::Painted | Plate::Warning => (-1.0, 0.0),
    };
    let sunk = step(0.0, 0.004, recess);
    let level = 0.7 + 0.1 * look.z + 0.015 * patches - 0.14 * step(0.007, 0.0, inside) + 0.17 * rivet;
    let height = mix(0.05, mix(level, 0.1 + fitting, sunk), step(-0.001, 0.0015, inside));

    let scratch = |turned: Vec2, seed: i32| {
        step(0.86, 0.97, ripple(turned, [8, 512], seed)) * step(0.05, 0.4, ripple(own, [16, 16], seed + 1))
    };
    let scratches = scratch(vec2(own.x + own.y, own.y - 0.6 * own.x), 55)
        .max(scratch(vec2(own.x - own.y, own.x + 0.4 * own.y), 57));
    let steel_color = rgb(0xAEB1B5) * (0.9 + 0.22 * patches + 0.06 * brushed + 0.2 * scratches);
    let steel = Paint {
        metalness: 1.0,
        ..Paint::matte(steel_color, height, 0.38 + 0.14 * patches + 0.05 * brushed + 0.05 * fine)
    };

    let stripe = step(0.235, 0.265, (((st.x + st.y) * 8.0).fract() - 0.5).abs());
    let coat = if plate == Plate::Warning { rgb(0x232324).lerp(rgb(0xD6A01E), stripe) } else { rgb(0x44626E) };
    let coat = Paint::matte(coat * (1.0 + 0.25 * patches + 0.08 * fine), height + 0.006, 0.45 + 0.15 * patches);
    let exposure = step(0.016, 0.0, inside.min(recess.abs())).max(step(0.0, 0.5, rivet));
    let worn = step(0.62, 0.68, 0.62 * exposure + 0.6 * patches + 0.42 * fine).max(0.8 * scratches);
    let painted = if matches!(plate, Plate::Bare | Plate::Hatch) { 0.0 } else { 1.0 - worn };

    let nook = step(0.035, 0.0, inside).max(step(0.03, 0.008, from_rivet)).max(step(0.02, 0.0, recess.abs()));
    let rusty = step(0.42, 0.85, 0.42 * nook + 0.75 * clouds(st, [8, 4], 3, 0.6, 59) + 0.3 * fine);
    let rust = Paint::matte(palette(&[0x3F2517, 0x6E3B1E, 0x94562A], 0.5 + fine), height + 0.012 * fine, 0.9);
    let grime = Paint::matte(rgb(0x151413), height, 0.85);
    let surface = steel.mix(coat, painted).mix(rust, rusty).mix(grime, 0.9 * step(0.45, 0.12, height));

    let lamp = Paint { glow: 1.0, ..Paint::matte(rgb(0x9FD8E0), height, 0.2) };
    surface.mix(lamp, if plate == Plate::Bare { step(0.2, 0.45, fitting) } else { 0.0 })
}
