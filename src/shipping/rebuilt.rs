//! An object as a new document: one mesh, with a primitive and a material for each part.

use glam::{Affine2, Vec2};
use serde_json::{Value, json};

use super::layers::need_tangents;
use super::material::{Coordinates, Description, MaterialWriter, has_normal_map};
use super::object::ShippedObject;
use super::stage::node;
use super::vertices::Split;
use crate::asset::Mesh;
use crate::bake::mesh::with_mikktspace;
use crate::error::Error;
use crate::export::{Gltf, Layout, st_as_uv};
use crate::library::SettledPart;
use crate::scene::Map;

pub fn rebuild(object: &ShippedObject, writer: &mut MaterialWriter) -> Gltf {
    let mut gltf = Gltf::default();
    // Makes the scene before the mesh is there, which would otherwise get a node of its own.
    gltf.roots();
    let reads_second = |part: &SettledPart| part.placements.iter().any(|placed| placed.is_second);
    let has_second_set = |part: &SettledPart| part.mesh.vertices.iter().any(|vertex| vertex.second_st != vertex.st);
    let keeps_second =
        object.parts.iter().any(|part| reads_second(part) || (object.atlas.is_none() && has_second_set(part)));
    if !keeps_second && object.parts.iter().any(has_second_set) {
        writer.notes.push(Error::new(
            &object.name,
            "its second UV set, which no map reads, is replaced by the light maps' atlas",
        ));
    }
    let coordinates = Coordinates { sets: [0, 1], transform: Affine2::IDENTITY, atlas: 1 + usize::from(keeps_second) };

    let mut primitives = Vec::new();
    for (index, part) in object.parts.iter().enumerate() {
        let atlas = object.atlas.as_ref().map_or(&[][..], |atlas| &atlas.corners[index]);
        let mut primitive = add_primitive(&mut gltf, part, atlas, keeps_second, writer.time);
        let name = if part.in_file.name.is_empty() { &object.name } else { &part.in_file.name };
        let mut material = json!({ "name": part.tile.map_or(name.clone(), |tile| format!("{name}.{tile}")) });
        let description = writer.describe(part, coordinates, object.atlas.as_ref());
        writer.change(&mut gltf, &mut material, &Description::default(), &description);
        primitive["material"] = gltf.push_once("materials", material).into();
        primitives.push(primitive);
    }
    let mut root = node(&object.name, object.to_world);
    root["mesh"] = gltf.push("meshes", json!({ "name": object.name, "primitives": primitives })).into();
    gltf.add_root(root);
    gltf
}

fn add_primitive(gltf: &mut Gltf, part: &SettledPart, atlas: &[Vec2], keeps_second: bool, time: f32) -> Value {
    // Where the map is turned or mirrored, a reader has to work the tangents out from the coordinates that it reads.
    let axes = part.uv_source(Map::Normal, time).transform.matrix2;
    let is_upright = axes.x_axis.y == 0.0 && axes.y_axis.x == 0.0 && axes.x_axis.x > 0.0 && axes.y_axis.y > 0.0;

    let has_tangents = is_upright && (part.has_own_tangents || has_normal_map(part) || need_tangents(&part.material));
    let exact = (has_tangents && !part.has_own_tangents).then(|| with_mikktspace(&part.mesh));
    let mesh = exact.as_ref().unwrap_or(&part.mesh);

    let split = Split::new(mesh.triangles.as_flattened(), [atlas, &[]]);
    let vertices = split.copied.iter().map(|index| mesh.vertices[*index as usize]).collect();
    let mesh = Mesh { vertices, triangles: split.indices.as_chunks().0.to_vec() };
    let mut primitive = gltf.add_primitive(&mesh, has_tangents);

    let has_first = part.in_file.has_coordinates
        || part.has_maps()
        || need_tangents(&part.material)
        || keeps_second
        || !atlas.is_empty();
    let sets: [Option<Vec<Vec2>>; 3] = [
        has_first.then(|| mesh.vertices.iter().map(|vertex| vertex.st).collect()),
        keeps_second.then(|| mesh.vertices.iter().map(|vertex| vertex.second_st).collect()),
        (!atlas.is_empty()).then(|| split.per_vertex(atlas).collect()),
    ];
    for (number, set) in sets.into_iter().flatten().enumerate() {
        let accessor = gltf.add_attribute(Layout::floats(2), set.into_iter().map(st_as_uv));
        primitive["attributes"][format!("TEXCOORD_{number}")] = accessor.into();
    }
    primitive
}
