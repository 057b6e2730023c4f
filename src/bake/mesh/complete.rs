//! Filling in what a mesh file leaves out.

use glam::{Vec2, Vec3, vec2};
use rayon::prelude::*;

use super::tangents::add_tangents;
use super::topology::{assign_corners, weld};
use crate::asset::{Bounds, Mesh};

/// Faces that meet at more than 50° keep a hard edge.
const CREASE_COSINE: f32 = 0.64;

/// Limits the work at a vertex that very many triangles share.
const MOST_FACES_AT_A_POINT: usize = 256;

/// Adds tangents, and normals if there are none. Given `box_mapped`, the bounds of the whole model, it also generates
/// box-mapped UVs.
pub fn complete(mesh: &mut Mesh, box_mapped: Option<Bounds>) {
    add_normals(mesh);
    if let Some(bounds) = box_mapped {
        add_box_coordinates(mesh, bounds);
    }
    add_tangents(mesh);
}

/// Angle-weighted vertex normals. Normals that the file supplies are kept.
pub fn add_normals(mesh: &mut Mesh) {
    if mesh.vertices.iter().all(|vertex| vertex.normal != Vec3::ZERO) {
        return;
    }
    let (points, count) = weld(mesh);
    let faces: Vec<Vec3> =
        mesh.triangles.iter().map(|triangle| mesh.face_normal(*triangle).normalize_or_zero()).collect();
    let mut around: Vec<Vec<(Vec3, f32)>> = vec![Vec::new(); count];
    for (triangle, face) in mesh.triangles.iter().zip(&faces).filter(|(_, face)| **face != Vec3::ZERO) {
        let positions = mesh.positions(*triangle);
        for corner in 0..3 {
            let [next, previous] =
                [1, 2].map(|step| (positions[(corner + step) % 3] - positions[corner]).normalize_or_zero());
            around[points[triangle[corner] as usize] as usize]
                .push((*face, next.dot(previous).clamp(-1.0, 1.0).acos()));
        }
    }
    let normal_at = |(corner, index): (usize, &u32)| {
        let given = mesh.vertices[*index as usize].normal;
        let own = faces[corner / 3];
        let near = around[points[*index as usize] as usize].iter().take(MOST_FACES_AT_A_POINT);
        let smooth = near.filter(|(face, _)| face.dot(own) > CREASE_COSINE).map(|(face, angle)| face * angle);
        if given == Vec3::ZERO { smooth.sum::<Vec3>().normalize_or(own.normalize_or(Vec3::Y)) } else { given }
    };
    let normals: Vec<Vec3> = mesh.triangles.as_flattened().par_iter().enumerate().map(normal_at).collect();
    assign_corners(mesh, &normals, |vertex, normal| vertex.normal = normal);
}

/// Projects each triangle along the axis that it faces most.
fn add_box_coordinates(mesh: &mut Mesh, bounds: Bounds) {
    let side = (bounds.max - bounds.min).max_element().max(f32::MIN_POSITIVE);
    let project = |triangle: &[u32; 3]| {
        let facing = mesh.face_normal(*triangle);
        mesh.positions(*triangle).map(|position| {
            let point = (position - bounds.center()) / side;
            0.5 + match facing.abs().max_position() {
                0 => vec2(-point.z * facing.x.signum(), point.y),
                1 => vec2(point.x, -point.z * facing.y.signum()),
                _ => vec2(point.x * facing.z.signum(), point.y),
            }
        })
    };
    let coordinates: Vec<Vec2> = mesh.triangles.iter().flat_map(project).collect();
    set_coordinates(mesh, &coordinates);
}

/// Sets both UV sets from one value per triangle corner. Tangents depend on the UVs, so they are marked as missing.
pub fn set_coordinates(mesh: &mut Mesh, corners: &[Vec2]) {
    assign_corners(mesh, corners, |vertex, st| (vertex.st, vertex.second_st, vertex.handedness) = (st, st, 0.0));
}

pub fn set_second_coordinates(mesh: &mut Mesh, corners: &[Vec2]) {
    assign_corners(mesh, corners, |vertex, st| vertex.second_st = st);
}

/// Changes the first UV set, and the second where it is only a copy of that. The tangents are made anew.
pub fn move_coordinates(mesh: &mut Mesh, moved: impl Fn(Vec2) -> Vec2) {
    let has_one_set = mesh.vertices.iter().all(|vertex| vertex.second_st == vertex.st);
    for vertex in &mut mesh.vertices {
        (vertex.st, vertex.handedness) = (moved(vertex.st), 0.0);
        if has_one_set {
            vertex.second_st = vertex.st;
        }
    }
    add_tangents(mesh);
}
