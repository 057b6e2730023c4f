//! FBX, as text or binary, through ufbx.

mod layers;
mod material;
mod terms;
mod visibility;

use std::path::Path;

use glam::{DVec3, Vec2, Vec3, Vec4, dvec3, vec2};
use indexmap::IndexMap;

use super::finder::Finder;
use super::limits::check_triangles;
use super::model::{Model, Part, origin_near};
use crate::asset::{Mesh, Vertex, to_byte};
use crate::error::{Error, InFile, Result};
use crate::files;

/// The memory limit for each of the parser's two heaps.
const MOST_BYTES: usize = 4 << 30;

fn vector(given: ufbx::Vec3) -> DVec3 {
    dvec3(given.x, given.y, given.z)
}

pub fn load_fbx(path: &Path, finder: &Finder) -> Result<Model> {
    let limited = || ufbx::AllocatorOpts { memory_limit: MOST_BYTES, ..Default::default() };
    let options = ufbx::LoadOpts {
        temp_allocator: limited(),
        result_allocator: limited(),
        file_format: ufbx::FileFormat::Fbx,
        target_axes: ufbx::CoordinateAxes::right_handed_y_up(),
        target_unit_meters: 1.0,
        evaluate_skinning: true,
        use_blender_pbr_material: true,
        node_depth_limit: 1024,
        ..Default::default()
    };
    let scene = ufbx::load_memory(&files::read(path)?, options)
        .map_err(|error| Error::file(path, format!("it is not FBX, or is damaged: {}", error.description)))?;
    let (shown, left_out) = visibility::shown(&scene);
    check_triangles(shown.iter().map(|(_, mesh)| mesh.num_triangles).sum()).in_file(path)?;

    let mut model = Model::default();
    // Scene files rely on the origin, so it goes by the first mesh that is marked visible, even one that is left out.
    let marked =
        scene.nodes.iter().filter(|node| node.visible).filter_map(|node| Some((&**node, &**node.mesh.as_ref()?)));
    let first = marked.chain(shown.iter().copied()).find(|(_, mesh)| mesh.num_triangles > 0);
    let first = first.ok_or_else(|| Error::file(path, "it has no faces"))?;
    model.origin =
        origin_near(vector(ufbx::transform_position(&to_world(first.0, first.1), first.1.skinned_position[0])));
    // Faces that share a material and have the same attributes become one part, and so one draw.
    let mut parts: IndexMap<_, (Part, Option<&ufbx::Material>)> = IndexMap::new();
    for (node, mesh) in &shown {
        for faces in mesh.material_parts.iter().filter(|faces| faces.num_triangles > 0) {
            let material = node.materials.get(faces.index as usize).map(|material| &**material);
            let key = (material.map(|material| material.element.typed_id), mesh.vertex_uv.exists);
            let name = material.map_or(&node.element.name, |material| &material.element.name).to_string();
            let part = Part { name, has_coordinates: mesh.vertex_uv.exists, ..Part::default() };
            parts.entry(key).or_insert((part, material)).0.mesh.append(&triangles(node, mesh, faces, model.origin));
        }
    }
    let second_set = shown.iter().find_map(|(_, mesh)| Some(mesh.uv_sets.get(1)?.name.to_string()));
    for (mut part, material) in parts.into_values() {
        if let Some(material) = material {
            material::Reader { path, finder, second_set: second_set.as_deref(), model: &mut model }
                .apply(material, &mut part);
        }
        model.parts.push(part);
    }
    model.named_files = scene.texture_files.iter().map(|file| finder.look_for(&file.relative_filename)).collect();
    model.leave_out("animation", !scene.anim_curves.is_empty());
    model.leave_out("cameras", !scene.cameras.is_empty());
    model.leave_out("lights", !scene.lights.is_empty());
    model.leave_out("NURBS surfaces", !scene.nurbs_surfaces.is_empty());
    left_out.iter().for_each(|what| model.leave_out(what, true));
    if shown.iter().any(|(_, mesh)| is_subdivision_cage(mesh)) {
        model.notes.push(Error::file(path, "it has a subdivision surface, whose cage is shown unsmoothed"));
    }
    model.leave_out("points and lines", shown.iter().any(|(_, mesh)| mesh.num_line_faces + mesh.num_point_faces > 0));
    Ok(model)
}

fn is_subdivision_cage(mesh: &ufbx::Mesh) -> bool {
    use ufbx::SubdivisionDisplayMode::{HullAndSmooth, Smooth};
    matches!(mesh.subdivision_display_mode, HullAndSmooth | Smooth)
        && mesh.subdivision_preview_levels.max(mesh.subdivision_render_levels) > 0
}

fn to_world(node: &ufbx::Node, mesh: &ufbx::Mesh) -> ufbx::Matrix {
    if mesh.skinned_is_local { node.geometry_to_world } else { ufbx::Matrix::identity() }
}

fn triangles(node: &ufbx::Node, given: &ufbx::Mesh, faces: &ufbx::MeshPart, origin: DVec3) -> Mesh {
    let to_world = to_world(node, given);
    let for_normals = ufbx::matrix_for_normals(&to_world);
    let is_mirrored = ufbx::matrix_determinant(&node.geometry_to_world) < 0.0;
    let vertex_at = |corner: usize| {
        let st = |set: usize| {
            let uv = given.uv_sets.get(set).filter(|set| set.vertex_uv.exists)?.vertex_uv[corner];
            Some(vec2(uv.x as f32, uv.y as f32)).filter(|st| st.is_finite())
        };
        let position = vector(ufbx::transform_position(&to_world, given.skinned_position[corner])) - origin;
        let normal =
            given.skinned_normal.exists.then(|| ufbx::transform_direction(&for_normals, given.skinned_normal[corner]));
        let normal = normal.map_or(Vec3::ZERO, |normal| vector(normal).as_vec3().normalize_or_zero());
        let color = given.vertex_color.exists.then(|| given.vertex_color[corner]);
        let plain = Vertex::new(position.as_vec3(), normal, st(0).unwrap_or(Vec2::ZERO));
        let color = color.map_or(Vec4::ONE, terms::as_color).to_array().map(to_byte);
        Vertex { second_st: st(1).unwrap_or(plain.st), color, ..plain }
    };

    let mut mesh = Mesh::default();
    let mut known = foldhash::HashMap::<[u32; size_of::<Vertex>() / 4], u32>::default();
    let mut corners = vec![0; 3 * given.max_face_triangles];
    for face in faces.face_indices.iter().map(|index| given.faces[*index as usize]).filter(|face| face.num_indices >= 3)
    {
        let count = given.triangulate_face(&mut corners, face) as usize;
        for triangle in &corners.as_chunks::<3>().0[..count] {
            let [a, b, c] = triangle.map(|corner| {
                let vertex = vertex_at(corner as usize);
                *known.entry(bytemuck::cast(vertex)).or_insert_with(|| {
                    mesh.vertices.push(vertex);
                    mesh.vertices.len() as u32 - 1
                })
            });
            mesh.triangles.push(if is_mirrored { [a, c, b] } else { [a, b, c] });
        }
    }
    mesh
}
