//! Mesh connectivity: welding vertices across seams, and finding adjacent triangles.

use foldhash::{HashMap, HashMapExt, HashSet};
use glam::Vec3;

use crate::asset::{Mesh, Vertex};

/// Groups vertices with equal keys. Returns each vertex's group index, and the number of groups.
pub fn group_by<K: std::hash::Hash + Eq>(mesh: &Mesh, key: impl Fn(&Vertex) -> K) -> (Vec<u32>, usize) {
    let mut known = HashMap::with_capacity(mesh.vertices.len());
    let number = |vertex: &Vertex| {
        let next = known.len() as u32;
        *known.entry(key(vertex)).or_insert(next)
    };
    (mesh.vertices.iter().map(number).collect(), known.len())
}

/// Adding 0 turns −0 into 0.
pub fn bits(vector: Vec3) -> [u32; 3] {
    (vector + 0.0).to_array().map(f32::to_bits)
}

/// Groups vertices by position, so that those on both sides of a seam get the same index.
pub fn weld(mesh: &Mesh) -> (Vec<u32>, usize) {
    group_by(mesh, |vertex| bits(vertex.position))
}

pub fn edges([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// For each triangle, the adjacent triangle across each edge. Degenerate triangles never count as adjacent.
pub fn neighbours(mesh: &Mesh) -> Vec<[Option<u32>; 3]> {
    let (points, _) = weld(mesh);
    let edges_of = |triangle: &[u32; 3]| edges(triangle.map(|index| points[index as usize]));
    let with_area = mesh.triangles.iter().zip(0..).filter(|(triangle, _)| mesh.face_normal(**triangle) != Vec3::ZERO);
    let owners: HashMap<[u32; 2], u32> =
        with_area.flat_map(|(triangle, number)| edges_of(triangle).map(|edge| (edge, number))).collect();
    mesh.triangles
        .iter()
        .map(|triangle| edges_of(triangle).map(|[from, to]| owners.get(&[to, from]).copied()))
        .collect()
}

/// For each triangle, the number of the piece that its corners connect it to; and how many pieces there are.
pub fn pieces(mesh: &Mesh) -> (Vec<u32>, usize) {
    fn root(parents: &mut [u32], mut point: u32) -> u32 {
        while parents[point as usize] != point {
            parents[point as usize] = parents[parents[point as usize] as usize];
            point = parents[point as usize];
        }
        point
    }
    let (points, count) = weld(mesh);
    let mut parents: Vec<u32> = (0..count as u32).collect();
    for edge in mesh.triangles.iter().flat_map(|triangle| edges(*triangle)) {
        let [from, to] = edge.map(|index| root(&mut parents, points[index as usize]));
        parents[from as usize] = to;
    }
    let mut known = HashMap::new();
    let number = |triangle: &[u32; 3]| {
        let next = known.len() as u32;
        *known.entry(root(&mut parents, points[triangle[0] as usize])).or_insert(next)
    };
    (mesh.triangles.iter().map(number).collect(), known.len())
}

pub fn is_closed(mesh: &Mesh) -> bool {
    let is_joined = |(triangle, across): (&[u32; 3], [Option<u32>; 3])| {
        !across.contains(&None) || mesh.face_normal(*triangle) == Vec3::ZERO
    };
    mesh.triangles.iter().zip(neighbours(mesh)).all(is_joined)
}

/// Each edge once, as a pair of vertices.
pub fn edge_lines(mesh: &Mesh) -> Vec<[u32; 2]> {
    let mut seen = HashSet::default();
    mesh.triangles
        .iter()
        .flat_map(|triangle| edges(*triangle))
        .filter(|&[a, b]| seen.insert([a.min(b), a.max(b)]))
        .collect()
}

/// Each vertex's displacement per unit of depth. At a hard edge it is the mean normal, lengthened as in a mitre joint,
/// so that the faces stay joined and each still moves by the full depth. `model` is every mesh that may share vertices
/// with this one, itself included.
pub fn inward(mesh: &Mesh, model: &[&Mesh]) -> Vec<Vec3> {
    let mut normals: HashMap<[u32; 3], Vec<Vec3>> = HashMap::new();
    for vertex in model.iter().flat_map(|part| &part.vertices) {
        let known = normals.entry(bits(vertex.position)).or_default();
        if known.iter().all(|normal| normal.dot(vertex.normal) < 0.999) {
            known.push(vertex.normal);
        }
    }
    let mitre = |vertex: &Vertex| {
        let mean = normals
            .get(&bits(vertex.position))
            .map_or(vertex.normal, |known| known.iter().sum::<Vec3>() / known.len() as f32);
        -mean / mean.length_squared().max(0.25)
    };
    mesh.vertices.iter().map(mitre).collect()
}

/// Assigns one value per triangle corner, splitting a vertex whose corners need different values.
pub fn assign_corners<T: Copy + PartialEq>(mesh: &mut Mesh, values: &[T], apply: impl Fn(&mut Vertex, T)) {
    // For each vertex, its value and the index of its next copy: a linked list.
    let mut taken: Vec<(Option<T>, Option<u32>)> = vec![(None, None); mesh.vertices.len()];
    for (index, &value) in mesh.triangles.as_flattened_mut().iter_mut().zip(values) {
        while taken[*index as usize].0.is_some_and(|other| other != value) {
            let next = *taken[*index as usize].1.get_or_insert(mesh.vertices.len() as u32);
            if next as usize == mesh.vertices.len() {
                mesh.vertices.push(mesh.vertices[*index as usize]);
                taken.push((None, None));
            }
            *index = next;
        }
        if taken[*index as usize].0.replace(value).is_none() {
            apply(&mut mesh.vertices[*index as usize], value);
        }
    }
}
