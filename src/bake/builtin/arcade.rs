//! Four arcades round a square court: their walls, and apart from those their stonework and roofs.
//!
//! One side is built in metres, facing +Z, and then turned four times. An arcade has ambient occlusion painted into
//! its vertex colours; a cloister has none, and leaves that to an irradiance volume.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Quat, Vec2, Vec3, ivec2, vec2, vec3};

use super::paint::{cell_random, mix, rgb, step};
use crate::asset::{Mesh, Vertex, encode_srgb, to_byte};

/// The distances from the middle to the arches and to the walls behind them. A scale of `OUTER` gives metres.
const INNER: f32 = 4.9;
const OUTER: f32 = 7.0;

const BAYS: u32 = 5;
const BAY: f32 = 2.0 * INNER / BAYS as f32;
const RADIUS: f32 = 0.72;
const THICKNESS: f32 = 0.4;
const ARCH_STONES: u32 = 11;

/// Heights: of the gallery's floor, of where the arches begin, of the eaves and of the ridge.
const STEP: f32 = 0.1;
const SPRING: f32 = 1.45;
const EAVES: f32 = 2.75;
const RIDGE: f32 = 3.75;

/// The metres that a texture's tile spans.
const TILE: f32 = 1.5;

const STONE: u32 = 0xD8CBB2;

/// How much of the sky reaches a point.
fn openness(point: Vec3) -> f32 {
    let indoors = step(-0.1, 1.9, -point.z - INNER);
    mix(1.0, mix(0.62, 0.3, step(0.3, EAVES, point.y)), indoors)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Building {
    Arcade,
    Cloister,
}

struct Side(Mesh, Building);

impl Side {
    /// Its corners are counter-clockwise from the front, and the texture is laid on upright.
    fn quad(&mut self, corners: [Vec3; 4], color: Vec3) {
        let normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]).normalize();
        self.smooth_quad(corners, [normal; 4], color);
    }

    fn smooth_quad(&mut self, corners: [Vec3; 4], normals: [Vec3; 4], color: Vec3) {
        let facing = normals.iter().sum::<Vec3>().abs().max_position();
        let vertex = |(point, normal): (Vec3, Vec3)| {
            let st = [vec2(point.z, point.y), vec2(point.z, point.x), point.truncate()][facing] / TILE;
            let shade = if self.1 == Building::Arcade { openness(point) } else { 1.0 };
            let color = (color * shade).map(encode_srgb).extend(1.0).to_array().map(to_byte);
            Vertex { color, ..Vertex::new(point, normal, st) }
        };
        let vertices = corners.into_iter().zip(normals).map(vertex).collect();
        self.0.append(&Mesh { vertices, triangles: vec![[0, 1, 2], [0, 2, 3]] });
    }

    /// A counter-clockwise outline in X and Y at the distance `front`, and its sides back to the distance `back`.
    fn block(&mut self, outline: [Vec2; 4], [front, back]: [f32; 2], color: Vec3) {
        self.quad(outline.map(|point| point.extend(-front)), color);
        for side in 0..4 {
            self.reveal([outline[side], outline[(side + 1) % 4]], [front, back], color);
        }
    }

    /// The face that leads back from an edge, on the right of that edge.
    fn reveal(&mut self, [from, to]: [Vec2; 2], [front, back]: [f32; 2], color: Vec3) {
        self.quad([from.extend(-front), from.extend(-back), to.extend(-back), to.extend(-front)], color);
    }

    /// A strip from corner to corner of the court, between two places given as distance and height.
    fn mitred(&mut self, from: Vec2, to: Vec2, color: Vec3) {
        let end = |place: Vec2, sign: f32| vec3(sign * place.x, place.y, -place.x);
        self.quad([end(from, -1.0), end(from, 1.0), end(to, 1.0), end(to, -1.0)], color);
    }

    fn four_times(self) -> Mesh {
        let mut whole = Mesh::default();
        for turn in (0..4).map(|quarter| Quat::from_rotation_y(quarter as f32 * FRAC_PI_2)) {
            let turned = |vertex: &Vertex| Vertex {
                position: turn * vertex.position / OUTER,
                normal: turn * vertex.normal,
                ..*vertex
            };
            whole.append(&Mesh {
                vertices: self.0.vertices.iter().map(turned).collect(),
                triangles: self.0.triangles.clone(),
            });
        }
        whole
    }
}

fn rectangle(min: Vec2, max: Vec2) -> [Vec2; 4] {
    [min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}

fn bay_middles() -> impl Iterator<Item = f32> {
    (0..BAYS).map(|bay| (bay as f32 + 0.5) * BAY - INNER)
}

/// From the left foot of an arch, at 0, to the right one.
fn on_arch(middle: f32, radius: f32, stone: f32) -> Vec2 {
    vec2(middle, SPRING) + Vec2::from_angle(PI * (1.0 - stone / ARCH_STONES as f32)) * radius
}

pub fn walls(building: Building) -> Mesh {
    let (mut side, white) = (Side(Mesh::default(), building), Vec3::ONE);
    let in_front = |outline: [Vec2; 4]| outline.map(|point| point.extend(-INNER));
    for middle in bay_middles() {
        for sign in [-1.0, 1.0] {
            let (jamb, end) = (middle + sign * RADIUS, middle + sign * BAY / 2.0);
            for (low, high) in [(0.0, SPRING), (SPRING, EAVES)] {
                side.quad(in_front(rectangle(vec2(jamb.min(end), low), vec2(jamb.max(end), high))), white);
            }
            let [foot, top] = [0.0, SPRING].map(|height| vec2(jamb, height));
            side.reveal(if sign < 0.0 { [foot, top] } else { [top, foot] }, [INNER, INNER + THICKNESS], white);
        }
        for stone in 0..ARCH_STONES {
            let [left, right] = [stone, stone + 1].map(|stone| on_arch(middle, RADIUS, stone as f32));
            side.quad(in_front([left, right, right.with_y(EAVES), left.with_y(EAVES)]), white);
        }
    }
    if building == Building::Cloister {
        // A wall with no thickness lets a shadow map's bias through at its foot.
        side.mitred(vec2(OUTER - THICKNESS, 0.0), vec2(OUTER - THICKNESS, EAVES), white);
    }
    side.mitred(vec2(OUTER, 0.0), vec2(OUTER, EAVES), white);
    side.mitred(vec2(OUTER, EAVES), vec2(OUTER, RIDGE), white);
    side.four_times()
}

pub fn trim(building: Building) -> Mesh {
    let mut side = Side(Mesh::default(), building);
    let stone =
        |x: f32, number: u32| rgb(STONE) * mix(0.78, 1.05, cell_random(ivec2((x * 7.0) as i32, number as i32), 91).x);
    let around = |proud: f32| [INNER - proud, INNER + THICKNESS + proud];
    for middle in bay_middles() {
        for number in 0..ARCH_STONES {
            let outer = RADIUS + if number == ARCH_STONES / 2 { 0.27 } else { 0.19 };
            let [left, right] = [number as f32 + 0.02, number as f32 + 0.98];
            let corners = [(RADIUS - 0.02, left), (RADIUS - 0.02, right), (outer, right), (outer, left)];
            side.block(corners.map(|(radius, at)| on_arch(middle, radius, at)), around(0.025), stone(middle, number));
        }
    }
    for pier in (0..=BAYS).map(|number| number as f32 * BAY - INNER) {
        let half = BAY / 2.0 - RADIUS + 0.05;
        for (number, (low, high)) in [(0.0, 0.32), (SPRING - 0.12, SPRING)].into_iter().enumerate() {
            side.block(
                rectangle(vec2(pier - half, low), vec2(pier + half, high)),
                around(0.05),
                stone(pier, 20 + number as u32),
            );
        }
    }
    // The gallery's step, floor and ceiling, and the cornice under the eaves.
    let profiles = [
        vec![vec2(INNER - 0.14, -0.1), vec2(INNER - 0.14, STEP), vec2(INNER + THICKNESS, STEP), vec2(OUTER, STEP)],
        vec![vec2(OUTER, EAVES - 0.2), vec2(INNER + 0.01, EAVES - 0.2)],
        vec![
            vec2(INNER, EAVES - 0.16),
            vec2(INNER - 0.07, EAVES - 0.12),
            vec2(INNER - 0.07, EAVES - 0.06),
            vec2(INNER - 0.17, EAVES),
            vec2(INNER - 0.17, EAVES + 0.1),
        ],
    ];
    for pair in profiles.iter().flat_map(|profile| profile.windows(2)) {
        side.mitred(pair[0], pair[1], rgb(STONE) * 0.85);
    }
    roof(&mut side);
    side.four_times()
}

/// Rows of half-round tiles, each of its own shade, cut off where two roofs meet.
fn roof(side: &mut Side) {
    const COLUMNS: i32 = 50;
    const ROWS: i32 = 3;
    let eaves = INNER - 0.3;
    let width = 2.0 * OUTER / COLUMNS as f32;
    let slope = (RIDGE - EAVES) / (OUTER - eaves);
    for (column, row) in (0..COLUMNS).flat_map(|column| (0..ROWS).map(move |row| (column, row))) {
        let middle = (column as f32 + 0.5) * width - OUTER;
        let [near, far] = [row, row + 1].map(|row| mix(eaves, OUTER, row as f32 / ROWS as f32));
        let near = near.max(middle.abs() - width / 2.0);
        let look = cell_random(ivec2(column, row), 92);
        let color = rgb(0xA8492B).lerp(rgb(0xCE8152), look.x) * mix(0.75, 1.0, look.y);
        for facet in (0..3).filter(|_| near < far - 0.1) {
            let [left, right] = [facet, facet + 1].map(|edge| Vec2::from_angle(PI * (1.0 - edge as f32 / 3.0)));
            let at = |way: Vec2, distance: f32, lift: f32| {
                vec3(
                    middle + way.x * width / 2.0,
                    EAVES + 0.03 + slope * (distance - eaves) + lift + 0.1 * way.y,
                    -distance,
                )
            };
            let normal = |way: Vec2| vec3(0.7 * way.x, 0.3 + way.y, slope * (0.3 + way.y)).normalize();
            let corners = [at(left, near, 0.03), at(right, near, 0.03), at(right, far, -0.01), at(left, far, -0.01)];
            side.smooth_quad(corners, [left, right, right, left].map(normal), color);
        }
    }
    // Under the tiles, so that no light gets between them.
    side.mitred(vec2(eaves + 0.02, EAVES + 0.03), vec2(OUTER, RIDGE), rgb(0x4A2416));
}
