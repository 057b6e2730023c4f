//! Typed numbers into the binary buffer, and a mesh as a primitive.

use glam::{DVec4, Vec2, Vec3, Vec4};
use serde_json::{Value, json};

use super::document::{Gltf, set_member};
use crate::asset::{Mesh, Vertex, decode_srgb};

// OpenGL's numbers for the types of components, and for the uses of a buffer.
const BYTE: u64 = 5120;
const UNSIGNED_BYTE: u64 = 5121;
const SHORT: u64 = 5122;
const UNSIGNED_SHORT: u64 = 5123;
const UNSIGNED_INT: u64 = 5125;
const FLOAT: u64 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

const TYPES: [&str; 4] = ["SCALAR", "VEC2", "VEC3", "VEC4"];

/// How an attribute's elements are stored.
#[derive(Clone, Copy)]
pub struct Layout {
    components: usize,
    component_type: u64,
    is_normalized: bool,
    has_bounds: bool,
}

impl Layout {
    pub const fn floats(components: usize) -> Self {
        Self { components, component_type: FLOAT, is_normalized: false, has_bounds: false }
    }

    /// That of an accessor in a document.
    pub fn of(accessor: &Value) -> Self {
        Self {
            components: TYPES.iter().position(|name| accessor["type"] == *name).map_or(4, |index| index + 1),
            component_type: accessor["componentType"].as_u64().unwrap_or(FLOAT),
            is_normalized: accessor["normalized"] == true,
            has_bounds: accessor.get("min").is_some(),
        }
    }

    /// The bytes of a component, and the number that stands for 1 if it is normalised.
    fn component(self) -> (usize, f64) {
        match self.component_type {
            BYTE => (1, 127.0),
            UNSIGNED_BYTE => (1, 255.0),
            SHORT => (2, 32767.0),
            UNSIGNED_SHORT => (2, 65535.0),
            _ => (4, 1.0),
        }
    }

    /// The numbers that are stored for a value.
    fn stored(self, value: DVec4) -> DVec4 {
        match self.component_type {
            FLOAT => value.as_vec4().as_dvec4(),
            _ if self.is_normalized => (value * self.component().1).round(),
            _ => value.round(),
        }
    }
}

/// glTF's v runs down the image.
pub fn st_as_uv(st: Vec2) -> DVec4 {
    DVec4::new(st.x.into(), (1.0 - st.y).into(), 0.0, 0.0)
}

impl Gltf {
    /// Returns the accessor's index.
    pub fn add_attribute(&mut self, layout: Layout, values: impl ExactSizeIterator<Item = DVec4>) -> usize {
        let (count, size) = (values.len(), layout.component().0);
        let stride = (layout.components * size).next_multiple_of(4);
        let (mut bytes, mut min, mut max) = (Vec::with_capacity(count * stride), DVec4::MAX, DVec4::MIN);
        for stored in values.map(|value| layout.stored(value)) {
            (min, max) = (min.min(stored), max.max(stored));
            for number in &stored.to_array()[..layout.components] {
                let bits =
                    if layout.component_type == FLOAT { (*number as f32).to_bits().into() } else { *number as i64 };
                bytes.extend_from_slice(&bits.to_le_bytes()[..size]);
            }
            bytes.resize(bytes.len().next_multiple_of(4), 0);
        }

        let view = self.add_view(&bytes);
        self.edit("bufferViews", view, |view| {
            (view["byteStride"], view["target"]) = (stride.into(), ARRAY_BUFFER.into())
        });
        let mut accessor = json!({
            "bufferView": view,
            "componentType": layout.component_type,
            "count": count,
            "type": TYPES[layout.components - 1],
        });
        set_member(&mut accessor, "normalized", layout.is_normalized.then_some(true).into());
        for (name, bound) in [("min", min), ("max", max)].into_iter().filter(|_| layout.has_bounds) {
            accessor[name] = bound.to_array()[..layout.components].into();
        }
        self.push("accessors", accessor)
    }

    /// Returns the accessor's index.
    pub fn add_indices(&mut self, indices: &[u32]) -> usize {
        // The largest number of a type is kept for restarting strips.
        let is_short = indices.iter().all(|index| *index < u16::MAX.into());
        let (component_type, size) = if is_short { (UNSIGNED_SHORT, 2) } else { (UNSIGNED_INT, 4) };
        let bytes: Vec<u8> = indices.iter().flat_map(|index| index.to_le_bytes().into_iter().take(size)).collect();
        let view = self.add_view(&bytes);
        self.edit("bufferViews", view, |view| view["target"] = ELEMENT_ARRAY_BUFFER.into());
        let count = indices.len();
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": component_type, "count": count, "type": "SCALAR" }),
        )
    }

    /// A primitive with the mesh's positions, normals and any colours, but no coordinates.
    pub fn add_primitive(&mut self, mesh: &Mesh, has_tangents: bool) -> Value {
        let mut add = |layout: Layout, of: &dyn Fn(&Vertex) -> Vec4| {
            self.add_attribute(layout, mesh.vertices.iter().map(|vertex| of(vertex).as_dvec4()))
        };
        let mut attributes = json!({
            "POSITION": add(Layout { has_bounds: true, ..Layout::floats(3) }, &|vertex| vertex.position.extend(0.0)),
            "NORMAL": add(Layout::floats(3), &|vertex| vertex.normal.normalize_or(Vec3::Y).extend(0.0)),
        });
        if has_tangents {
            let tangent = |vertex: &Vertex| vertex.tangent.normalize_or(Vec3::X).extend(vertex.handedness.signum());
            attributes["TANGENT"] = add(Layout::floats(4), &tangent).into();
        }
        if mesh.vertices.iter().any(|vertex| vertex.color != [255; 4]) {
            // glTF's colours are linear, and 8 bits would band the dark ones.
            let layout = Layout { component_type: UNSIGNED_SHORT, is_normalized: true, ..Layout::floats(4) };
            let linear = |vertex: &Vertex| {
                let stored = Vec4::from(vertex.color.map(f32::from)) / 255.0;
                stored.truncate().map(decode_srgb).extend(stored.w)
            };
            attributes["COLOR_0"] = add(layout, &linear).into();
        }
        json!({ "attributes": attributes, "indices": self.add_indices(mesh.triangles.as_flattened()) })
    }
}
