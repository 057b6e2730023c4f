//! Wavefront OBJ.

use std::fmt::Write;

use indexmap::IndexSet;

use crate::asset::{Mesh, Vertex};

/// `library` is the name of the MTL file that has a material of each part's name, if there is one. Positions are shared
/// across seams, so that other programs find the surface in one piece.
pub fn encode_obj(parts: &[(&str, &Mesh)], library: Option<&str>) -> Vec<u8> {
    let has_colors = parts.iter().flat_map(|(_, mesh)| &mesh.vertices).any(|vertex| vertex.color[..3] != [255; 3]);
    let mut lists: [IndexSet<String, foldhash::fast::RandomState>; 3] = Default::default();
    let mut corner = |vertex: &Vertex| {
        let [x, y, z] = vertex.position.to_array();
        let [s, t] = vertex.st.to_array();
        let [across, up, out] = vertex.normal.to_array();
        let [red, green, blue, _] = vertex.color.map(|byte| f32::from(byte) / 255.0);
        let color = if has_colors { format!(" {red:.4} {green:.4} {blue:.4}") } else { String::new() };
        let lines = [format!("v {x} {y} {z}{color}\n"), format!("vt {s} {t}\n"), format!("vn {across} {up} {out}\n")];
        let numbers = lists.iter_mut().zip(lines).map(|(list, line)| (list.insert_full(line).0 + 1).to_string());
        numbers.collect::<Vec<_>>().join("/")
    };
    let mut faces = String::new();
    for (name, mesh) in parts {
        let corners: Vec<String> = mesh.vertices.iter().map(&mut corner).collect();
        faces.extend(library.map(|_| format!("usemtl {name}\n")));
        for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|index| &corners[index as usize])) {
            writeln!(faces, "f {a} {b} {c}").ok();
        }
    }
    let header = library.map(|name| format!("mtllib {name}\n"));
    header.into_iter().chain(lists.into_iter().flatten()).chain([faces]).collect::<String>().into_bytes()
}
