//! `KHR_draco_mesh_compression`

use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::container::Contents;
use super::document::{Accessor, Primitive, entry};
use crate::import::limits::MAX_TRIANGLES;

const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;

/// Gives each compressed primitive accessors of its own to the decoded data, so that it reads like any other.
pub fn decompress(contents: &mut Contents) -> Result<(), String> {
    let mut meshes = std::mem::take(&mut contents.document.meshes);
    let mut triangles_left = MAX_TRIANGLES as u64;
    for primitive in meshes.iter_mut().flat_map(|mesh| &mut mesh.primitives) {
        let Some(compressed) = &primitive.extensions.draco else { continue };
        let limits = DecodeLimits::default().with_max_faces(triangles_left).with_max_points(3 * triangles_left);
        let mut buffer = DecoderBuffer::new(contents.view(compressed.buffer_view)?.0).with_limits(limits);
        let mut mesh = Mesh::new();
        MeshDecoder::new()
            .decode(&mut buffer, &mut mesh)
            .map_err(|error| format!("its Draco data is damaged: {error}"))?;
        triangles_left = triangles_left.saturating_sub(mesh.num_faces() as u64);
        adopt(contents, primitive, &mesh)?;
    }
    contents.document.meshes = meshes;
    Ok(())
}

fn adopt(contents: &mut Contents, primitive: &mut Primitive, mesh: &Mesh) -> Result<(), String> {
    let add = |contents: &mut Contents, bytes: Vec<u8>, accessor: Accessor| {
        let buffer_view = Some(contents.add_view(bytes));
        contents.document.accessors.push(Accessor { buffer_view, ..accessor });
        contents.document.accessors.len() - 1
    };
    for (name, id) in primitive.extensions.draco.take().map(|compressed| compressed.attributes).unwrap_or_default() {
        let Some(index) = primitive.attributes.get_mut(&name) else { continue };
        let attribute = mesh.attribute_by_unique_id(id).ok_or_else(|| format!("its Draco data has no {name}"))?;
        let declared = entry(&contents.document.accessors, *index, "accessor")?;
        let components = usize::from(attribute.num_components()).clamp(1, 4);
        let is_whole = !matches!(attribute.data_type(), draco_core::DataType::Float32 | draco_core::DataType::Float64);
        let unit =
            if declared.normalized && is_whole { super::accessor::component(declared.component_type)?.2 } else { 1.0 };
        let values = attribute.read_f32s(mesh.num_points(), components);
        let bytes = values.into_iter().flat_map(|value| (value / unit as f32).to_le_bytes()).collect();
        let r#type = ["SCALAR", "VEC2", "VEC3", "VEC4"][components - 1].into();
        *index = add(
            contents,
            bytes,
            Accessor { component_type: FLOAT, count: mesh.num_points(), r#type, ..Accessor::default() },
        );
    }
    let bytes = mesh.faces().iter().flatten().flat_map(|point| point.0.to_le_bytes()).collect();
    let indices = Accessor {
        component_type: UNSIGNED_INT,
        count: 3 * mesh.num_faces(),
        r#type: "SCALAR".into(),
        ..Accessor::default()
    };
    primitive.indices = Some(add(contents, bytes, indices));
    // The decoder gives separate triangles, whatever they were.
    primitive.mode = None;
    Ok(())
}
