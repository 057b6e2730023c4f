//! Worn cobblestones bedded in grit and moss.

use std::sync::LazyLock;

use glam::{IVec2, Vec2, ivec2, vec2};

use super::paint::{Paint, cell_random, clouds, mix, palette, rgb, ripple, spots, step};
use crate::asset::Grid;

const STONES: IVec2 = ivec2(7, 8);

const ROCKS: [u32; 7] = [0x5C5F64, 0x72757A, 0x85837E, 0x7C746B, 0x968C7E, 0x8A7868, 0xA59E92];

/// For each Voronoi cell, the stones near enough to affect it: each one's cell and centre.
static NEARBY: LazyLock<Grid<[(IVec2, Vec2); 15]>> = LazyLock::new(|| {
    let stone = |cell: IVec2| {
        let id = cell.rem_euclid(STONES);
        let stagger = vec2(0.5 * (id.y % 2) as f32 - 0.25, 0.0);
        (id, cell.as_vec2() + 0.5 + stagger + (cell_random(id, 11).truncate() - 0.5) * vec2(0.72, 0.55))
    };
    let around = |home: i32| {
        std::array::from_fn(|index| {
            stone(ivec2(home % STONES.x + index as i32 % 5 - 2, home / STONES.x + index as i32 / 5 - 1))
        })
    };
    Grid { size: STONES.as_uvec2(), values: (0..STONES.element_product()).map(around).collect() }
});

/// The nearest stone, the offset from its centre, and the point's distance inside its rounded outline.
fn stone_at(point: Vec2) -> (IVec2, Vec2, f32) {
    let home = (point + STONES.as_vec2()).as_ivec2() - STONES;
    let wrapped = (home + STONES) % STONES;
    let stones = &NEARBY.values[(wrapped.y * STONES.x + wrapped.x) as usize];
    let point = point + (wrapped - home).as_vec2();
    let by_distance = |stone: &&(IVec2, Vec2)| stone.1.distance_squared(point).to_bits();
    let &(id, middle) = stones.iter().min_by_key(by_distance).unwrap_or(&stones[0]);
    // A soft minimum of the distances to the walls of the stone's Voronoi cell rounds its corners.
    let walls = stones.iter().filter(|other| other.0 != id && other.1.distance_squared(point) < 2.0);
    let nearness =
        walls.map(|(_, other)| (-13.0 * (middle.midpoint(*other) - point).dot((other - middle).normalize())).exp());
    (id, point - middle, -nearness.sum::<f32>().ln() / 13.0)
}

pub fn cobble(st: Vec2) -> Paint {
    let bend = vec2(ripple(st, [16, 16], 12), ripple(st, [16, 16], 13));
    let (id, local, outline) = stone_at(st * STONES.as_vec2() + 0.035 * bend);
    let look = cell_random(id, 14);
    let pose = cell_random(id, 15) - 0.5;

    let own = st + look.truncate();
    let lumps = clouds(own, [16, 16], 2, 0.5, 16);
    let rough = clouds(own, [64, 64], 3, 0.65, 17);
    let grit = ripple(st, [512, 512], 18);
    let damp = clouds(st, [4, 4], 3, 0.6, 19);

    let inside = outline - 0.012 - 0.02 * look.x + 0.008 * rough;
    let shoulder = (inside / 0.3).clamp(0.0, 1.0);
    let dome = (1.0 - (1.0 - shoulder).powi(3)).powf(0.7);
    let top = 0.86 + 0.16 * pose.z + 0.3 * local.dot(pose.truncate());
    let (pit, _) = spots(own + 0.003 * rough, 128, 0.25 * look.y * look.y, 20);
    let flake = step(0.16, 0.22, lumps + 0.3 * rough) * step(0.4, 0.9, look.x);
    let stone_height = mix(0.05, top, dome) + 0.045 * lumps + 0.013 * rough + 0.002 * grit - 0.02 * pit - 0.022 * flake;

    let polish = step(0.45, 1.0, dome) * (1.0 - flake);
    let vein = step(0.035, 0.0, (local.dot(Vec2::from_angle(20.0 * look.y)) + 0.25 * lumps + 0.06 * rough).abs())
        * step(0.75, 0.85, look.y);
    let speckle = mix(0.1, 0.42, look.x) * (grit + 0.7 * ripple(own, [256, 256], 21));
    let rock = palette(&ROCKS, look.z + 0.16 * lumps)
        * (1.0 + 0.3 * rough + 0.25 * lumps + speckle)
        * (1.0 - 0.45 * pit + 0.12 * flake);
    let rock = rock.lerp(rgb(0xBDB6A8), 0.35 * vein).lerp(rgb(0x574B3C), 0.6 * step(0.8, 0.25, dome + 0.3 * rough));
    let stone = Paint::matte(rock, stone_height, mix(0.85, 0.42 + 0.2 * look.y, polish) + 0.16 * rough);

    let crumbs = clouds(st, [64, 64], 3, 0.8, 22);
    let moss = step(0.0, 0.35, damp + 0.5 * crumbs);
    let (pebble, shade) = spots(st + 0.002 * crumbs, 64, 0.55, 23);
    let pebble = pebble * (1.0 - moss);
    let soil =
        rgb(0x4F4436).lerp(palette(&[0x36421A, 0x5A682A], 0.5 + crumbs), moss) * (1.0 + 0.5 * grit + 0.5 * crumbs);
    let soil = soil.lerp(palette(&ROCKS, shade), step(0.0, 0.3, pebble));
    let bed = Paint::matte(
        soil,
        0.15 + 0.07 * damp + 0.04 * crumbs + 0.09 * moss + 0.012 * grit + 0.08 * pebble.sqrt(),
        0.95,
    );

    Paint { height: stone.height.max(bed.height), ..bed.mix(stone, step(-0.015, 0.03, stone.height - bed.height)) }
}
