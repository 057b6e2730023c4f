//! GLB, for a mesh with two sets of coordinates.

use glam::Vec2;
use serde_json::{Value, json};

use crate::asset::{Bounds, DECODED_BYTES, Mesh, Vertex};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;

pub fn encode_glb(mesh: &Mesh) -> Vec<u8> {
    let floats = |of: &dyn Fn(&Vertex) -> Vec<f32>| {
        bytemuck::cast_slice(&mesh.vertices.iter().flat_map(of).collect::<Vec<f32>>()).to_vec()
    };
    // glTF's v runs down the image, and its colours are linear.
    let uv = |st: Vec2| vec![st.x, 1.0 - st.y];
    let linear = |[red, green, blue, alpha]: [u8; 4]| {
        [red, green, blue].map(|byte| DECODED_BYTES[usize::from(byte)]).into_iter().chain([f32::from(alpha) / 255.0])
    };
    let lists: [(&str, Vec<u8>); 6] = [
        ("VEC3", floats(&|vertex| vertex.position.to_array().into())),
        ("VEC3", floats(&|vertex| vertex.normal.normalize_or(glam::Vec3::Y).to_array().into())),
        ("VEC2", floats(&|vertex| uv(vertex.st))),
        ("VEC2", floats(&|vertex| uv(vertex.second_st))),
        ("VEC4", floats(&|vertex| linear(vertex.color).collect())),
        ("SCALAR", bytemuck::cast_slice(&mesh.triangles).to_vec()),
    ];
    let mut binary = Vec::new();
    let mut views = Vec::new();
    let mut accessors = Vec::<Value>::new();
    for (kind, bytes) in lists {
        let (component, count) =
            if kind == "SCALAR" { (UNSIGNED_INT, 3 * mesh.triangles.len()) } else { (FLOAT, mesh.vertices.len()) };
        accessors.push(json!({ "bufferView": views.len(), "type": kind, "componentType": component, "count": count }));
        views.push(json!({ "buffer": 0, "byteOffset": binary.len(), "byteLength": bytes.len() }));
        binary.extend(bytes);
    }
    let bounds: Bounds = mesh.vertices.iter().map(|vertex| vertex.position).collect();
    (accessors[0]["min"], accessors[0]["max"]) = (bounds.min.to_array().into(), bounds.max.to_array().into());

    let attributes = json!({ "POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2, "TEXCOORD_1": 3, "COLOR_0": 4 });
    let mut text = json!({
        "asset": { "version": "2.0", "generator": "texelscope" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": attributes, "indices": 5 }] }],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{ "byteLength": binary.len() }],
    })
    .to_string()
    .into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(28 + text.len() + binary.len()), word(text.len()), *b"JSON"];
    [header.as_flattened(), &text, &word(binary.len()), b"BIN\0", &binary].concat()
}
