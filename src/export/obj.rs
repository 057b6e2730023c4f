//! Wavefront OBJ.

use std::fmt::Write;

use indexmap::IndexSet;

use crate::asset::Mesh;

/// Positions are shared across seams, so that other programs find the surface in one piece.
pub fn encode_obj(mesh: &Mesh) -> Vec<u8> {
    let mut lists: [IndexSet<String, foldhash::fast::RandomState>; 3] = Default::default();
    let corner = |vertex: &crate::asset::Vertex| {
        let [x, y, z] = vertex.position.to_array();
        let [s, t] = vertex.st.to_array();
        let [across, up, out] = vertex.normal.to_array();
        let lines = [format!("v {x} {y} {z}\n"), format!("vt {s} {t}\n"), format!("vn {across} {up} {out}\n")];
        let numbers = lists.iter_mut().zip(lines).map(|(list, line)| (list.insert_full(line).0 + 1).to_string());
        numbers.collect::<Vec<_>>().join("/")
    };
    let corners: Vec<String> = mesh.vertices.iter().map(corner).collect();
    let mut text: String = lists.into_iter().flatten().collect();
    for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|index| &corners[index as usize])) {
        writeln!(text, "f {a} {b} {c}").ok();
    }
    text.into_bytes()
}
