//! Built-in images that belong to no material.

use glam::{UVec2, UVec3, Vec2, Vec3, uvec2, vec2, vec3};

use super::font::distance_to_text;
use super::paint::{clouds, inside_box, mix, palette, rgb, step};
use super::registry::Registry;
use super::studs;
use crate::asset::{Image, ImageSet};

pub const IMAGES: Registry<fn() -> ImageSet> = Registry {
    kind: "image",
    entries: &[
        ("grid", || grid().into()),
        ("checker", || checker().into()),
        ("sprite", || sprite().into()),
        ("sheet", || sheet().into()),
        ("emblem", || emblem().into()),
        ("grain", || grain().into()),
        (HAND_MADE_LEVELS, levels),
        ("terrain-ramp", || terrain_ramp().into()),
        ("toon-ramp", || toon_ramp().into()),
        ("window-light", || window_light().into()),
        ("studs-tangent", || studs::in_tangent_space().into()),
        ("studs-object", || studs::in_object_space().into()),
    ],
};

/// The one built-in image that brings its own mip levels.
pub const HAND_MADE_LEVELS: &str = "levels";

pub const VOLUMES: Registry<fn() -> Vec<Image>> =
    Registry { kind: "3D texture", entries: &[("color-cube", color_cube)] };

/// Red, green and blue grow along x, y and z, and every other block is darker.
fn color_cube() -> Vec<Image> {
    const SIDE: u32 = 16;
    let texel =
        |at: UVec3| (at.as_vec3() + 0.5) / SIDE as f32 * if (at / 4).element_sum() % 2 == 1 { 0.8 } else { 1.0 };
    (0..SIDE).map(|z| Image::from_data(UVec2::splat(SIDE), |at| texel(at.extend(z)).extend(1.0))).collect()
}

fn opaque(size: UVec2, color_at: impl Fn(Vec2) -> Vec3 + Sync) -> Image {
    Image::from_linear_colors(size, |at| color_at((at.as_vec2() + 0.5) / size.as_vec2()).extend(1.0))
}

fn is_odd_cell(st: Vec2, cells: f32) -> bool {
    (st * cells).as_uvec2().element_sum() % 2 == 1
}

/// Stands in for a texture that could not be read.
pub fn missing_image() -> Image {
    opaque(UVec2::splat(64), |st| if is_odd_cell(st, 8.0) { vec3(1.0, 0.0, 1.0) } else { Vec3::splat(0.02) })
}

/// Labelled like a chessboard: letters run along s and numbers along t.
fn grid() -> Image {
    const HUES: [u32; 8] = [0xD9534F, 0xE58A3A, 0xDDB93C, 0x6DB356, 0x39A99B, 0x3F8FD2, 0x6F6BCF, 0xB560B5];
    opaque(UVec2::splat(1024), |st| {
        let cell = (st * 8.0).as_uvec2();
        let local = (st * 8.0).fract() - 0.5;
        let hue = rgb(HUES[cell.x as usize]) * mix(0.55, 1.1, cell.y as f32 / 7.0);
        let (paper, ink) =
            if is_odd_cell(st, 8.0) { (hue.lerp(Vec3::ONE, 0.68), hue * 0.12) } else { (hue, Vec3::splat(0.95)) };
        let ruling = step(0.46, 0.485, ((st * 32.0).fract() - 0.5).abs().max_element());
        let label = [char::from(b'A' + cell.x as u8), char::from(b'1' + cell.y as u8)];
        let lettered = paper.lerp(ink, (0.1 * ruling).max(step(0.085, 0.062, distance_to_text(local / 0.38, &label))));
        lettered.lerp(rgb(0x1C1E24), step(0.482, 0.492, local.abs().max_element()))
    })
}

fn checker() -> Image {
    opaque(UVec2::splat(256), |st| Vec3::splat(f32::from(is_odd_cell(st, 16.0))))
}

/// Four by four tiles, each of which repeats without a seam. Neighbours differ as much as they can.
fn sheet() -> Image {
    const HUES: [u32; 16] = [
        0x8A8F98, 0xE8E2D0, 0x3B6FD0, 0xC9A24B, 0xD8432E, 0x4E9A35, 0xE2572B, 0x6B4A2F, 0x2FA6A0, 0xF2F0EA, 0x5C5F9E,
        0xB8C84A, 0x9A4FB5, 0x30343C, 0xD98FA5, 0x7FC4E8,
    ];
    opaque(UVec2::splat(512), |st| {
        let tile = (st * 4.0).as_uvec2();
        let number = (4 * tile.y + tile.x) as usize;
        rgb(HUES[number]) * (1.0 + 0.9 * clouds((st * 4.0).fract(), [8, 8], 3, 0.7, number as i32)).clamp(0.4, 1.6)
    })
}

/// A ring round a figure, with no soft edge.
fn emblem() -> Image {
    opaque(UVec2::splat(2048), |st| {
        let from_middle = st - 0.5;
        let is_ring = (from_middle.length() - 0.41).abs() < 0.04;
        Vec3::splat(f32::from(is_ring || distance_to_text(from_middle / 0.5, &['8']) < 0.085))
    })
}

/// Fine speckles round mid-grey, for a detail map.
fn grain() -> Image {
    Image::from_data(UVec2::splat(256), |at| {
        Vec3::splat(0.5 + 0.6 * clouds((at.as_vec2() + 0.5) / 256.0, [16, 16], 4, 0.9, 3)).extend(1.0)
    })
}

/// Each mip level has its own colour, and its number written on it.
fn levels() -> ImageSet {
    const HUES: [u32; 6] = [0xD9463F, 0xE58A2A, 0xD9BC2C, 0x4FAE4A, 0x3583D8, 0x9A52CC];
    let level = |number: u8| {
        let side = 256 >> number;
        let blur = 0.5 / side as f32;
        let digit = [char::from(b'0' + number)];
        opaque(UVec2::splat(side), |st| {
            let ink = step(0.075 + blur, 0.075 - blur, distance_to_text((st - 0.5) / 0.8, &digit));
            let edge = step(0.475 - blur, 0.475 + blur, (st - 0.5).abs().max_element());
            let paper = rgb(HUES[usize::from(number) % HUES.len()]);
            if side < 8 { paper } else { paper.lerp(Vec3::ONE, ink) * (1.0 - 0.7 * edge) }
        })
    };
    ImageSet::of_faces(vec![(0..=8).map(level).collect()], Vec::new())
}

/// A sailing boat, with few enough texels to count.
fn sprite() -> Image {
    const ROWS: [&[u8; 16]; 16] = [
        b"................",
        b".oo....mrr......",
        b"oooo...m........",
        b"oooo...mw....ww.",
        b".oo...wmww..wwww",
        b".....wwmwww.....",
        b".....wwmwww.....",
        b"....wwwmrrrr....",
        b"...wwwwmwwwww...",
        b"..wwwwwmwwwwww..",
        b".......m........",
        b"~~hhhhhhhhhhhhh~",
        b"~~~hhohhohhohh~~",
        b"~-~~hhhhhhhhh~~-",
        b"~~~--~~--~~~--~~",
        b"~~~~~~~~~~~~~~~~",
    ];
    opaque(UVec2::splat(16), |st| {
        rgb(match ROWS[15 - (st.y * 16.0) as usize][(st.x * 16.0) as usize] {
            b'o' => 0xFFD23F,
            b'm' => 0x4A2C17,
            b'r' => 0xE23B3B,
            b'w' => 0xFFFFFF,
            b'h' => 0x8C4A22,
            b'~' => 0x1757A6,
            b'-' => 0x8FD0F5,
            _ => 0x63B4EE,
        })
    })
}

fn terrain_ramp() -> Image {
    const BANDS: [u32; 9] = [0x173F7A, 0x3B8CC4, 0xE3D59B, 0x6FA84B, 0x356F35, 0x8A7446, 0x6E5B4B, 0xB9B4AE, 0xFFFFFF];
    opaque(uvec2(256, 1), |st| palette(&BANDS, st.x) * if (st.x * 256.0) as u32 % 16 == 8 { 0.45 } else { 1.0 })
}

fn toon_ramp() -> Image {
    const BANDS: [u32; 8] = [0x2B2A5C, 0x7A3E77, 0x7A3E77, 0xE0664F, 0xE0664F, 0xE0664F, 0xFFB463, 0xFFE9B8];
    opaque(uvec2(256, 1), |st| rgb(BANDS[(st.x * 8.0) as usize]))
}

/// Sunlight through a window of six panes, as a light map for a floor or a wall.
fn window_light() -> Image {
    opaque(UVec2::splat(128), |st| {
        let slanted = vec2(st.x - 0.5 - 0.3 * (st.y - 0.5), st.y - 0.5);
        let pane = vec2(0.24, 0.22);
        let nearest = vec2(0.5_f32.copysign(slanted.x), (slanted.y / pane.y).round().clamp(-1.0, 1.0)) * pane;
        let blur = mix(0.03, 0.008, st.y);
        let sun = step(-blur, blur, inside_box(slanted - nearest, pane / 2.0 - 0.014, 0.0));
        rgb(0xFFF0D2) * (0.9 * sun + 0.1 * step(0.7, 0.0, slanted.length()))
    })
}
