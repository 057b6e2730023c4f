//! World directions to texture coordinates in each layout, and back. `environment.wgsl` has the same formulas.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

use crate::asset::CUBE_FACES;

/// The face that a direction meets, and the coordinates on it.
pub fn cube_place(direction: Vec3) -> (usize, Vec2) {
    let axis = direction.abs().max_position();
    let number = axis * 2 + usize::from((direction[axis] < 0.0) != (axis == 2));
    let face = &CUBE_FACES[number];
    (number, vec2(direction.dot(face.right()), direction.dot(face.up)) / direction[axis].abs() / 2.0 + 0.5)
}

pub fn cube_direction(face: usize, st: Vec2) -> Vec3 {
    let face = &CUBE_FACES[face];
    (face.forward + face.right() * (2.0 * st.x - 1.0) + face.up * (2.0 * st.y - 1.0)).normalize()
}

/// The middle of a panorama lies along −Z, and +X is to its right.
pub fn latlong_place(direction: Vec3) -> Vec2 {
    vec2(direction.x.atan2(-direction.z) / TAU, direction.y.atan2(direction.x.hypot(direction.z)) / PI) + 0.5
}

pub fn latlong_direction(st: Vec2) -> Vec3 {
    let longitude = (st.x - 0.5) * TAU;
    let latitude = (st.y - 0.5) * PI;
    vec3(longitude.sin() * latitude.cos(), latitude.sin(), -longitude.cos() * latitude.cos())
}

/// Sphere map coordinates for a ball seen from +Z, where the normal is the half vector of +Z and the direction.
pub fn sphere_place(direction: Vec3) -> Vec2 {
    (direction + Vec3::Z).normalize_or(Vec3::X).truncate() / 2.0 + 0.5
}

/// The inverse. Coordinates outside the disc give the direction straight behind the ball.
pub fn sphere_direction(st: Vec2) -> Vec3 {
    let disc = (st * 2.0 - 1.0).clamp_length_max(1.0);
    let normal = disc.extend((1.0 - disc.length_squared()).max(0.0).sqrt());
    Vec3::NEG_Z.reflect(normal.normalize())
}

/// The HEALPix cell that a unit direction meets, and the coordinates in it (Górski and others, 2005).
/// Cells 0 to 3 touch the north pole, 4 to 7 lie round the equator, and 8 to 11 touch the south pole.
pub fn healpix_place(direction: Vec3) -> (usize, Vec2) {
    let quarter_turns = (latlong_place(direction).x * 4.0).clamp(0.0, 3.999_999);
    let height = direction.y;
    if height.abs() <= 2.0 / 3.0 {
        let falling = quarter_turns + 0.5 - 0.75 * height;
        let rising = quarter_turns + 0.5 + 0.75 * height;
        let a = falling as usize;
        let b = rising as usize;
        let row = 1 + usize::from(a > b) - usize::from(a < b);
        return (row * 4 + a.min(b) % 4, vec2(rising.fract(), 1.0 - falling.fract()));
    }
    let from_pole = (3.0 * (1.0 - height.abs())).max(0.0).sqrt();
    let east = quarter_turns.fract() * from_pole;
    let west = (1.0 - quarter_turns.fract()) * from_pole;
    if height > 0.0 {
        (quarter_turns as usize, 1.0 - vec2(west, east))
    } else {
        (8 + quarter_turns as usize, vec2(east, west))
    }
}

pub fn healpix_direction(cell: usize, within: Vec2) -> Vec3 {
    let ring = (cell / 4 + 2) as f32 - within.x - within.y;
    let width = ring.min(4.0 - ring).min(1.0);
    let height = if width < 1.0 { (1.0 - width * width / 3.0).copysign(2.0 - ring) } else { (2.0 - ring) * 2.0 / 3.0 };
    let middle = (cell % 4 * 2 + usize::from(cell / 4 != 1)) as f32;
    let longitude = FRAC_PI_4 * (middle + (within.x - within.y) / width.max(1e-9));
    latlong_direction(vec2(longitude / TAU, height.asin() / PI + 0.5))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A Fibonacci lattice, whose points each stand for the same area.
    fn even_directions(count: u32) -> impl Iterator<Item = Vec3> {
        (0..count).map(move |index| {
            let height = 1.0 - 2.0 * (index as f32 + 0.5) / count as f32;
            let turn = (f64::from(index) * 0.618_033_988_749_895).fract() as f32 * TAU;
            (Vec2::from_angle(turn) * (1.0 - height * height).sqrt()).extend(height).normalize()
        })
    }

    #[test]
    fn every_layout_gives_back_the_direction() {
        for direction in even_directions(2000) {
            let ((face, on_face), (cell, in_cell)) = (cube_place(direction), healpix_place(direction));
            for (layout, back) in [
                ("cube", cube_direction(face, on_face)),
                ("latlong", latlong_direction(latlong_place(direction))),
                ("sphere", sphere_direction(sphere_place(direction))),
                ("healpix", healpix_direction(cell, in_cell)),
            ] {
                assert!(back.distance(direction) < 1e-3, "{layout}: {direction} came back as {back}");
            }
        }
    }

    #[test]
    fn healpix_cells_have_equal_areas_and_a_cubes_do_not() {
        let spread = |faces: usize, place: fn(Vec3) -> (usize, Vec2)| {
            let mut counts = vec![0_u32; faces * 16];
            for (face, within) in even_directions(400_000).map(place) {
                let part = (within * 4.0).as_uvec2().min(glam::UVec2::splat(3));
                counts[face * 16 + (part.y * 4 + part.x) as usize] += 1;
            }
            *counts.iter().max().unwrap() as f32 / *counts.iter().min().unwrap() as f32
        };
        assert!(spread(12, healpix_place) < 1.02);
        assert!(spread(6, cube_place) > 2.0);
    }
}
