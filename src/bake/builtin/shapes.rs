//! The built-in meshes. Each fits the cube from −1 to 1.

use std::f32::consts::{PI, TAU};

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, uvec2, vec2, vec3};

use super::arcade::{self, Building};
use super::registry::Registry;
use crate::asset::{CUBE_FACES, Mesh, Vertex};

pub struct Shape {
    pub build: fn() -> Mesh,
    /// Whether its inside can never be seen.
    pub is_closed: bool,
}

pub const SHAPES: Registry<Shape> = Registry {
    kind: "mesh",
    entries: &[
        ("quad", Shape { build: quad, is_closed: false }),
        ("cube", Shape { build: cube, is_closed: true }),
        ("sphere", Shape { build: sphere, is_closed: true }),
        ("cylinder", Shape { build: cylinder, is_closed: true }),
        ("torus", Shape { build: torus, is_closed: true }),
        ("knot", Shape { build: knot, is_closed: true }),
        ("vase", Shape { build: vase, is_closed: true }),
        ("pedestal", Shape { build: pedestal, is_closed: true }),
        ("arcade", Shape { build: || arcade::walls(Building::Arcade), is_closed: false }),
        ("arcade-trim", Shape { build: || arcade::trim(Building::Arcade), is_closed: false }),
        ("cloister", Shape { build: || arcade::walls(Building::Cloister), is_closed: false }),
        ("cloister-trim", Shape { build: || arcade::trim(Building::Cloister), is_closed: false }),
    ],
};

/// A grid of quads over the unit square, leaving out the degenerate triangles at a pole.
fn sheet(cells: UVec2, vertex_at: impl Fn(Vec2) -> Vertex) -> Mesh {
    let points = (0..=cells.y).flat_map(|y| (0..=cells.x).map(move |x| uvec2(x, y)));
    let mut mesh = Mesh {
        vertices: points.map(|point| vertex_at(point.as_vec2() / cells.as_vec2())).collect(),
        ..Mesh::default()
    };
    for corner in (0..cells.y).flat_map(|y| (0..cells.x).map(move |x| y * (cells.x + 1) + x)) {
        let above = corner + cells.x + 1;
        for triangle in [[corner, corner + 1, above + 1], [corner, above + 1, above]] {
            if mesh.face_normal(triangle) != Vec3::ZERO {
                mesh.triangles.push(triangle);
            }
        }
    }
    mesh
}

/// The horizontal direction at this many turns from −Z. A whole turn gives a bit-identical vector, so seams close.
fn around(turns: f32) -> Vec3 {
    let (sine, cosine) = (turns.fract() * TAU).sin_cos();
    vec3(-sine, 0.0, -cosine)
}

/// Spins a profile round the Y axis. Points and normals are given as (radius, height).
fn revolved(point: Vec2, normal: Vec2, turns: f32, st: Vec2) -> Vertex {
    let turn = |flat: Vec2| around(turns) * flat.x + Vec3::Y * flat.y;
    Vertex::new(turn(point), turn(normal), st)
}

fn quad() -> Mesh {
    sheet(UVec2::ONE, |st| Vertex::new((st * 2.0 - 1.0).extend(0.0), Vec3::Z, st))
}

/// Faces are subdivided, so that the slanted displacement at a hard edge shears only a face's border.
fn cube() -> Mesh {
    let mut mesh = Mesh::default();
    for face in &CUBE_FACES {
        let position = |st: Vec2| face.forward - face.right() * (2.0 * st.x - 1.0) + face.up * (2.0 * st.y - 1.0);
        mesh.append(&sheet(UVec2::splat(4), |st| Vertex::new(position(st), face.forward, st)));
    }
    mesh
}

/// The texture goes round twice, so that texels are square at the equator.
fn sphere() -> Mesh {
    sheet(uvec2(64, 32), |at| {
        let point = vec2((PI * at.y.min(1.0 - at.y)).sin(), -(PI * at.y).cos());
        revolved(point, point, at.x, at * vec2(2.0, 1.0))
    })
}

fn cylinder() -> Mesh {
    let mut mesh = sheet(uvec2(64, 8), |at| revolved(vec2(1.0, 2.0 * at.y - 1.0), Vec2::X, at.x, at * vec2(3.0, 1.0)));
    for side in [-1.0, 1.0] {
        mesh.append(&sheet(uvec2(64, 4), |at| {
            let radius = if side < 0.0 { at.y } else { 1.0 - at.y };
            revolved(
                vec2(radius, side),
                Vec2::Y * side,
                at.x,
                (around(at.x) * radius).xz() * vec2(0.5, -0.5 * side) + 0.5,
            )
        }));
    }
    mesh
}

fn torus() -> Mesh {
    sheet(uvec2(72, 32), |at| {
        let outward = -Vec2::from_angle(at.y.fract() * TAU);
        revolved(vec2(0.7, 0.0) + 0.3 * outward, outward, at.x, at * vec2(3.0, 1.0))
    })
}

/// A tube along the trefoil knot.
fn knot() -> Mesh {
    let spine = |turns: f32| {
        let [once, twice, thrice] = [1.0, 2.0, 3.0].map(|times| Vec2::from_angle(times * TAU * turns));
        0.27 * vec3(once.y + 2.0 * twice.y, 2.0 * twice.x - once.x, -1.1 * thrice.y)
    };
    sheet(uvec2(240, 24), |at| {
        let [behind, middle, ahead] = [-0.01, 0.0, 0.01].map(|step| spine(at.x.fract() + step));
        let forward = (ahead - behind).normalize();
        let side = forward.cross(Vec3::Z).normalize();
        let turn = Vec2::from_angle(at.y.fract() * TAU);
        let normal = side * turn.x + side.cross(forward) * turn.y;
        Vertex::new(middle + 0.17 * normal, normal, at * vec2(8.0, 1.0))
    })
}

/// A drum with a moulded foot and top, whose edges are sharp.
fn pedestal() -> Mesh {
    const PROFILE: [[f32; 2]; 12] = [
        [0.0, -1.0],
        [1.0, -1.0],
        [1.0, -0.6],
        [0.9, -0.55],
        [0.86, -0.35],
        [0.72, -0.25],
        [0.72, 0.4],
        [0.84, 0.58],
        [0.9, 0.62],
        [0.9, 0.92],
        [0.87, 1.0],
        [0.0, 1.0],
    ];
    let (mut mesh, mut length) = (Mesh::default(), 0.0);
    for pair in PROFILE.windows(2) {
        let (from, to) = (Vec2::from(pair[0]), Vec2::from(pair[1]));
        let st = |at: Vec2| vec2(3.0 * at.x, (length + at.y * from.distance(to)) / 2.0);
        let normal = -(to - from).perp().normalize();
        mesh.append(&sheet(uvec2(40, 1), |at| revolved(if at.y == 0.0 { from } else { to }, normal, at.x, st(at))));
        length += from.distance(to);
    }
    mesh
}

/// From the middle of the foot, up the outside, over the lip and down into the neck, as (radius, height).
const VASE: [[f32; 2]; 17] = [
    [0.0, -1.0],
    [0.25, -1.0],
    [0.42, -1.0],
    [0.42, -0.93],
    [0.28, -0.86],
    [0.45, -0.6],
    [0.72, -0.15],
    [0.74, 0.2],
    [0.5, 0.46],
    [0.24, 0.56],
    [0.24, 0.8],
    [0.46, 0.95],
    [0.42, 1.03],
    [0.18, 0.86],
    [0.17, 0.6],
    [0.14, 0.5],
    [0.0, 0.5],
];

fn vase() -> Mesh {
    // A quadratic B-spline, whose ends are mirrored so that it starts and stops on the axis.
    let profile = |along: f32| {
        let place = along * (VASE.len() - 1) as f32;
        let knot = place.round() as usize;
        let within = place - place.round() + 0.5;
        let point = |index: Option<usize>, mirror: usize| {
            index
                .and_then(|index| VASE.get(index))
                .map_or_else(|| Vec2::from(VASE[mirror]) * vec2(-1.0, 1.0), |point| Vec2::from(*point))
        };
        let before = point(knot.checked_sub(1), 1);
        let here = Vec2::from(VASE[knot]);
        let after = point(Some(knot + 1), VASE.len() - 2);
        let from = before.midpoint(here).lerp(here, within);
        let to = here.lerp(here.midpoint(after), within);
        (from.lerp(to, within), -(to - from).perp().normalize())
    };
    const ROWS: u32 = 80;
    let length = |along: f32| -> f32 {
        let rows = (0..(along * ROWS as f32).round() as u32).map(|row| row as f32 / ROWS as f32);
        rows.map(|from| profile(from).0.distance(profile(from + 1.0 / ROWS as f32).0)).sum()
    };
    sheet(uvec2(64, ROWS), |at| {
        let (point, normal) = profile(at.y);
        revolved(point, normal, at.x, vec2(2.0 * at.x, length(at.y) / 2.0))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_faces_the_way_of_its_normals_and_fits_the_cube() {
        for (name, shape) in SHAPES.entries {
            let mesh = (shape.build)();
            let bounds: crate::asset::Bounds = mesh.vertices.iter().map(|vertex| vertex.position).collect();
            assert!(bounds.min.min_element() >= -1.01 && bounds.max.max_element() <= 1.01, "{name}: {bounds:?}");
            for triangle in &mesh.triangles {
                let normal: Vec3 = mesh.corners(*triangle).iter().map(|vertex| vertex.normal).sum();
                assert!(mesh.face_normal(*triangle).normalize().dot(normal / 3.0) > 0.7, "{name}");
            }
        }
    }

    #[test]
    fn closed_shapes_enclose_the_volumes_that_geometry_gives() {
        for (name, expected) in
            [("cube", 8.0), ("sphere", 4.0 / 3.0 * PI), ("cylinder", TAU), ("torus", TAU * 0.7 * PI * 0.09)]
        {
            let mesh = (SHAPES.get(name).unwrap().build)();
            let volume: f32 =
                mesh.triangles.iter().map(|face| mesh.positions(*face)[0].dot(mesh.face_normal(*face)) / 6.0).sum();
            assert!((volume / expected - 1.0).abs() < 0.01, "{name}: {volume}");
        }
    }
}
