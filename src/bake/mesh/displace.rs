//! Displacement mapping: the relief as real triangles.

use foldhash::{HashMap, HashSet};
use glam::{Vec2, Vec3};

use super::subdivide::{blend, lattice, subdivide};
use super::topology::{bits, edges, inward, weld};
use crate::asset::{Mesh, Vertex};

/// Subdivides the mesh and moves each vertex inwards by the depth at its UV. The normals stay, since
/// the normal map is relative to them, as it is for traced relief.
///
/// `model` has every part that this one may meet. Their heights differ from its own, so along a shared edge a wall is
/// added that reaches to the depth in `walls_to` for that part.
pub fn displace(mesh: &Mesh, model: &[&Mesh], walls_to: &[f32], segments: u32, depth_at: impl Fn(Vec2) -> f32) -> Mesh {
    let corner_inward = inward(mesh, model);
    let directions = mesh.triangles.iter().flat_map(|triangle| {
        let corners = triangle.map(|index| corner_inward[index as usize]);
        lattice(segments).map(move |weights| blend(corners, weights))
    });
    let directions: Vec<Vec3> = directions.collect();
    let mut split = subdivide(mesh, segments);

    // The two sides of a UV seam read different heights. Both move by the mean, so that no crack opens.
    let (points, point_count) = weld(&split);
    let mut depths = vec![(0.0, 0.0); point_count];
    for (vertex, point) in split.vertices.iter().zip(&points) {
        let (sum, count) = &mut depths[*point as usize];
        *sum += depth_at(vertex.st);
        *count += 1.0;
    }
    let along_edges = [0, 1, 2].map(|edge| vertices_along(edge, segments));
    for (triangle, edge, depth) in shared_edges(mesh, model, walls_to) {
        let along: Vec<usize> =
            along_edges[edge].iter().map(|index| triangle * lattice_size(segments) + index).collect();
        let first = split.vertices.len() as u32;
        for index in &along {
            let top = split.vertices[*index];
            split.vertices.push(Vertex { position: top.position + directions[*index] * depth, ..top });
        }
        for (pair, foot) in along.windows(2).zip(first..) {
            let (from, to) = (pair[0] as u32, pair[1] as u32);
            split.triangles.extend([[to, from, foot], [to, foot, foot + 1]]);
        }
    }
    for ((vertex, point), direction) in split.vertices.iter_mut().zip(&points).zip(directions) {
        let (sum, count) = depths[*point as usize];
        vertex.position += direction * (sum / count);
    }
    split
}

fn lattice_size(segments: u32) -> usize {
    (segments as usize + 1) * (segments as usize + 2) / 2
}

/// The places in a triangle's lattice from one corner to the next.
fn vertices_along(edge: usize, segments: u32) -> Vec<usize> {
    let mut on_edge: Vec<(usize, Vec3)> =
        lattice(segments).enumerate().filter(|(_, weights)| weights[(edge + 2) % 3] == 0.0).collect();
    on_edge.sort_by(|(_, a), (_, b)| b[edge].total_cmp(&a[edge]));
    on_edge.into_iter().map(|(index, _)| index).collect()
}

/// The edges of the mesh's border that another part has too: the triangle, which of its edges, and that part's depth.
fn shared_edges(mesh: &Mesh, model: &[&Mesh], depths: &[f32]) -> Vec<(usize, usize, f32)> {
    fn edges_of(mesh: &Mesh) -> impl Iterator<Item = [[u32; 3]; 2]> {
        let ends = |edge: [u32; 2]| edge.map(|index| bits(mesh.vertices[index as usize].position));
        mesh.triangles.iter().flat_map(|triangle| edges(*triangle)).map(ends)
    }
    let own: HashSet<_> = edges_of(mesh).collect();
    let mut across = HashMap::default();
    for (part, depth) in model.iter().zip(depths) {
        let meeting = edges_of(part).filter(|[from, to]| own.contains(&[*to, *from]) && !own.contains(&[*from, *to]));
        across.extend(meeting.map(|[from, to]| ([to, from], *depth)));
    }
    edges_of(mesh)
        .enumerate()
        .filter_map(|(number, edge)| Some((number / 3, number % 3, *across.get(&edge)?)))
        .collect()
}
