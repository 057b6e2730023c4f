//! One primitive's triangles, posed and moved into the world.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4, vec2};

use super::accessor::{floats, read as read_accessor};
use super::container::Contents;
use super::document::{Primitive, entry};
use super::nodes::Instance;
use crate::asset::{Mesh, Vertex, encode_srgb, to_byte};
use crate::import::limits::{MAX_TRIANGLES, check_triangles};

const TRIANGLES: u32 = 4;
const STRIP: u32 = 5;
const FAN: u32 = 6;

/// Primitives may share one vertex accessor, and each reads all of it, so the triangle limit does not bound the work.
const MOST_VERTICES_READ: f64 = 3e8;

/// Refuses a scene that is too large before any of it is built: a small file can place one mesh many times.
pub fn check_size(contents: &Contents, instances: &[Instance]) -> Result<(), String> {
    let count = |index: Option<usize>| {
        index.and_then(|index| contents.document.accessors.get(index)).map_or(0.0, |accessor| accessor.count as f64)
    };
    let (mut triangles, mut vertices) = (0.0, 0.0);
    for primitive in instances.iter().flat_map(|instance| &instance.mesh.primitives) {
        let positions = primitive.attributes.get("POSITION").copied();
        triangles += count(primitive.indices.or(positions))
            / if matches!(primitive.mode, Some(STRIP | FAN)) { 1.0 } else { 3.0 };
        vertices += count(positions);
        check_triangles(triangles as usize)?;
        if count(positions) > 3.0 * MAX_TRIANGLES as f64 || vertices > MOST_VERTICES_READ {
            return Err(format!("its primitives name {vertices} vertices or more, which is too many to read"));
        }
    }
    Ok(())
}

/// The indices of a primitive's triangles as its file winds them, and whether [`read`] winds them the other way. There
/// are none for points and lines.
pub fn corners(
    contents: &Contents,
    instance: &Instance,
    primitive: &Primitive,
) -> Result<(Vec<[u32; 3]>, bool), String> {
    let Some((positions, mode)) = positions_and_mode(primitive) else { return Ok(Default::default()) };
    let vertices = entry(&contents.document.accessors, positions, "accessor")?.count;
    let is_mirrored = transforms(contents, instance, primitive)?.first().is_some_and(|first| first.determinant() < 0.0);
    Ok((triangles(contents, primitive, mode, vertices)?, is_mirrored))
}

fn positions_and_mode(primitive: &Primitive) -> Option<(usize, u32)> {
    let mode = Some(primitive.mode.unwrap_or(TRIANGLES)).filter(|mode| (TRIANGLES..=FAN).contains(mode));
    primitive.attributes.get("POSITION").copied().zip(mode)
}

/// None for points and lines. `sets` are the numbers of the two sets of coordinates to keep.
pub fn read(
    contents: &Contents,
    instance: &Instance,
    primitive: &Primitive,
    sets: [usize; 2],
) -> Result<Option<Mesh>, String> {
    let Some((positions, mode)) = positions_and_mode(primitive) else { return Ok(None) };
    let vertices =
        floats(contents, positions)?.into_iter().map(|position| Vertex::new(position, Vec3::ZERO, Vec2::ZERO));
    let mut mesh = Mesh { vertices: vertices.collect(), triangles: Vec::new() };
    mesh.triangles = triangles(contents, primitive, mode, mesh.vertices.len())?;

    let mut each = |accessor: Option<&usize>, apply: &dyn Fn(&mut Vertex, Vec4)| -> Result<(), String> {
        let Some(accessor) = accessor else { return Ok(()) };
        let values: Vec<Vec4> = floats(contents, *accessor)?;
        if values.len() < mesh.vertices.len() {
            return Err(format!("accessor {accessor} has fewer elements than its primitive has vertices"));
        }
        let finite = values.into_iter().map(|value| if value.is_finite() { value } else { Vec4::ZERO });
        mesh.vertices.iter_mut().zip(finite).for_each(|(vertex, value)| apply(vertex, value));
        Ok(())
    };
    // glTF's v runs down the image.
    let attribute = |name: &str| primitive.attributes.get(name);
    let st = |uv: Vec4| vec2(uv.x, 1.0 - uv.y);
    each(attribute("NORMAL"), &|vertex, normal| vertex.normal = normal.truncate())?;
    each(attribute("TANGENT").filter(|_| attribute("NORMAL").is_some()), &|vertex, tangent| {
        (vertex.tangent, vertex.handedness) = (tangent.truncate(), tangent.w.signum());
    })?;
    each(attribute(&format!("TEXCOORD_{}", sets[0])), &|vertex, uv| (vertex.st, vertex.second_st) = (st(uv), st(uv)))?;
    each(attribute(&format!("TEXCOORD_{}", sets[1])), &|vertex, uv| vertex.second_st = st(uv))?;
    each(attribute("COLOR_0"), &|vertex, color| {
        vertex.color = color.truncate().map(encode_srgb).extend(color.w).to_array().map(to_byte)
    })?;
    for (target, weight) in primitive.targets.iter().zip(instance.weights).filter(|(_, weight)| **weight != 0.0) {
        each(target.get("POSITION"), &|vertex, change| vertex.position += change.truncate() * weight)?;
        each(target.get("NORMAL"), &|vertex, change| vertex.normal += change.truncate() * weight)?;
    }

    place(&mut mesh, &transforms(contents, instance, primitive)?);
    mesh.drop_unused_vertices();
    if mesh.vertices.iter().any(|vertex| !vertex.position.is_finite()) {
        return Err(format!("accessor {positions} has a position that is not a finite number"));
    }
    // The specification asks for flat shading where there are no normals.
    if attribute("NORMAL").is_none() {
        mesh = mesh.unshared();
        for triangle in mesh.triangles.clone() {
            let normal = mesh.face_normal(triangle).normalize_or_zero();
            triangle.iter().for_each(|index| mesh.vertices[*index as usize].normal = normal);
        }
    }
    Ok((!mesh.triangles.is_empty()).then_some(mesh))
}

fn triangles(contents: &Contents, primitive: &Primitive, mode: u32, vertices: usize) -> Result<Vec<[u32; 3]>, String> {
    let indices = match primitive.indices {
        Some(accessor) => read_accessor(contents, accessor, |[index]| index as u32)?,
        None => (0..vertices as u32).collect(),
    };
    if let Some(index) = indices.iter().find(|index| **index as usize >= vertices) {
        return Err(format!("vertex {index} is out of range: there are {vertices}"));
    }
    let runs = indices.windows(3);
    Ok(match mode {
        STRIP => runs.enumerate().map(|(number, run)| [run[0], run[1 + number % 2], run[2 - number % 2]]).collect(),
        FAN => runs.map(|run| [indices[0], run[1], run[2]]).collect(),
        _ => indices.as_chunks().0.to_vec(),
    })
}

/// One transform for the whole primitive, or for a skinned one, one a vertex.
fn transforms(contents: &Contents, instance: &Instance, primitive: &Primitive) -> Result<Vec<Mat4>, String> {
    let skin = primitive
        .attributes
        .get("JOINTS_0")
        .zip(primitive.attributes.get("WEIGHTS_0"))
        .filter(|_| !instance.joints.is_empty());
    let Some((joints, weights)) = skin else {
        return Ok(vec![instance.transform]);
    };
    let blend = |(joints, weights): (Vec4, Vec4)| {
        let used = joints
            .to_array()
            .into_iter()
            .zip((weights / weights.element_sum()).to_array())
            .filter(|(_, weight)| *weight > 0.0);
        used.map(|(joint, weight)| Ok(*entry(&instance.joints, joint as usize, "joint")? * weight)).sum()
    };
    floats(contents, *joints)?.into_iter().zip(floats(contents, *weights)?).map(blend).collect()
}

fn place(mesh: &mut Mesh, transforms: &[Mat4]) {
    for (vertex, transform) in mesh.vertices.iter_mut().zip(transforms.iter().cycle()) {
        let linear = Mat3::from_mat4(*transform);
        let [x, y, z] = [linear.x_axis, linear.y_axis, linear.z_axis];
        // The cofactors are the inverse transpose times the determinant, and exist even where that is 0.
        let cofactors = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let side = linear.determinant().signum();
        vertex.position = linear * vertex.position + transform.w_axis.truncate();
        vertex.normal = (cofactors * vertex.normal * side).normalize_or_zero();
        vertex.tangent = (linear * vertex.tangent).normalize_or_zero();
        vertex.handedness *= side;
    }
    mesh.turn_if_mirrored(transforms.first().copied().unwrap_or_default());
}
