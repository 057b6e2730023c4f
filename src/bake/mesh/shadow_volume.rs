//! Shadow volumes: the space behind a mesh, seen from a light, as closed surfaces.

use glam::{Vec3, Vec4};
use indexmap::IndexSet;

use super::topology::{edges, weld};
use crate::asset::Mesh;

/// A mesh's faces and edges, prepared so that its silhouette can be found quickly for any light.
#[derive(Debug)]
pub struct Caster {
    /// Each point twice: as it is (w = 1), then to be pushed to infinity (w = 0).
    pub vertices: Vec<Vec4>,
    faces: Vec<Face>,
    edges: Vec<[u32; 2]>,
    is_closed: bool,
}

#[derive(Debug)]
struct Face {
    points: [u32; 3],
    plane: Vec4,
    /// Each edge's index, with 1 if this face winds in the edge's direction and −1 if against it.
    edges: [(u32, i32); 3],
}

impl Caster {
    pub fn new(mesh: &Mesh) -> Self {
        let (points, count) = weld(mesh);
        let mut vertices = vec![Vec4::ZERO; count * 2];
        for (vertex, point) in mesh.vertices.iter().zip(&points) {
            vertices[*point as usize * 2..][..2]
                .copy_from_slice(&[vertex.position.extend(1.0), vertex.position.extend(0.0)]);
        }
        let mut known = IndexSet::new();
        let face = |triangle: &[u32; 3]| {
            let normal = mesh.face_normal(*triangle);
            let points = triangle.map(|index| points[index as usize]);
            let edges = edges(points)
                .map(|[from, to]| (known.insert_full([from.min(to), from.max(to)]).0 as u32, to.cmp(&from) as i32));
            Face { points, plane: normal.extend(-normal.dot(mesh.positions(*triangle)[0])), edges }
        };
        let faces: Vec<Face> = mesh.triangles.iter().map(face).collect();
        let mut balance = vec![0; known.len()];
        faces.iter().flat_map(|face| face.edges).for_each(|(edge, way)| balance[edge as usize] += way);
        Self { vertices, faces, edges: known.into_iter().collect(), is_closed: balance.iter().all(|sum| *sum == 0) }
    }

    /// The volume's triangles, facing outward, for a light at a homogeneous point in object space. The sides
    /// come first, and their count is returned too.
    ///
    /// The faces turned away from the light are enough to cover a closed mesh's shadow. An open mesh needs
    /// all of its faces, each taken from the side that the light sees.
    pub fn volume(&self, light: Vec4) -> (Vec<[u32; 3]>, usize) {
        let mut caps = Vec::new();
        let mut uncancelled = vec![0; self.edges.len()];
        for face in &self.faces {
            let is_lit = face.plane.dot(light) > 0.0 && face.plane.truncate() != Vec3::ZERO;
            if is_lit && self.is_closed {
                continue;
            }
            let [a, b, c] = face.points.map(|point| point * 2);
            let [a, b, c] = if is_lit { [a, b, c] } else { [a, c, b] };
            caps.extend([[a, b, c], [a + 1, c + 1, b + 1]]);
            face.edges.iter().for_each(|(edge, way)| uncancelled[*edge as usize] += if is_lit { *way } else { -way });
        }
        let mut triangles = Vec::new();
        for (edge, count) in self.edges.iter().zip(uncancelled) {
            let [from, to] = if count > 0 { *edge } else { [edge[1], edge[0]] }.map(|point| point * 2);
            for _ in 0..count.abs() {
                triangles.extend([[to, from, from + 1], [to, from + 1, to + 1]]);
            }
        }
        let sides = triangles.len();
        triangles.append(&mut caps);
        (triangles, sides)
    }
}
