//! The node hierarchy, flattened to mesh instances with world transforms.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use glam::{DMat4, DQuat, DVec3, DVec4, Mat4, Quat, Vec3, Vec4};

use super::accessor;
use super::container::Contents;
use super::document::{Instancing, Mesh, Node, entry};
use crate::import::model::{Viewpoint, origin_near};

const MOST_INSTANCES: usize = 2_000_000;

pub struct Instance<'a> {
    pub name: &'a str,
    pub mesh: &'a Mesh,
    /// The indices of its node, if the file has nodes, and of its mesh.
    pub node: Option<usize>,
    pub mesh_index: usize,
    /// With `EXT_mesh_gpu_instancing`, its transform within its node.
    pub copy: Option<Mat4>,
    pub transform: Mat4,
    /// For a skinned mesh, the joint matrices of the rest pose. They replace `transform`.
    pub joints: Rc<[Mat4]>,
    /// The default weight of each morph target.
    pub weights: &'a [f32],
}

fn own_transform(node: &Node) -> DMat4 {
    let rotation = DQuat::from_vec4(node.rotation.map_or(DVec4::W, DVec4::from).normalize_or(DVec4::W));
    let scale = node.scale.map_or(DVec3::ONE, DVec3::from);
    let composed = DMat4::from_scale_rotation_translation(scale, rotation, node.translation.into());
    node.matrix.map_or(composed, |matrix| DMat4::from_cols_array(&matrix))
}

/// `EXT_mesh_gpu_instancing`: each copy's transform within its node.
fn copies(contents: &Contents, instancing: &Instancing) -> Result<Vec<Mat4>, String> {
    let values = |name: &str| -> Result<Vec<Vec4>, String> {
        instancing.attributes.get(name).map_or(Ok(Vec::new()), |index| accessor::floats(contents, *index))
    };
    let (places, turns, scales) = (values("TRANSLATION")?, values("ROTATION")?, values("SCALE")?);
    let copy = |index: usize| {
        let turn = Quat::from_vec4(turns.get(index).map_or(Vec4::W, |turn| turn.normalize_or(Vec4::W)));
        let scale = scales.get(index).map_or(Vec3::ONE, |scale| scale.truncate());
        Mat4::from_scale_rotation_translation(
            scale,
            turn,
            places.get(index).map_or(Vec3::ZERO, |place| place.truncate()),
        )
    };
    Ok((0..places.len().max(turns.len()).max(scales.len()).clamp(1, MOST_INSTANCES + 1)).map(copy).collect())
}

/// Each node's world transform, or None if it is not in the scene. A node may be reached only once, which rules out
/// cycles and the exponential growth that shared children would allow.
fn world_transforms(contents: &Contents) -> Result<Vec<Option<DMat4>>, String> {
    let document = &contents.document;
    let roots = if document.scenes.is_empty() {
        let children: HashSet<&usize> = document.nodes.iter().flat_map(|node| &node.children).collect();
        (0..document.nodes.len()).filter(|index| !children.contains(index)).collect()
    } else {
        entry(&document.scenes, document.scene, "scene")?.nodes.clone()
    };
    let mut transforms = vec![None; document.nodes.len()];
    let mut open: Vec<(usize, DMat4)> = roots.into_iter().map(|root| (root, DMat4::IDENTITY)).collect();
    while let Some((index, parent)) = open.pop() {
        let node = entry(&document.nodes, index, "node")?;
        let transform = parent * own_transform(node);
        if transforms[index].replace(transform).is_some() {
            return Err(format!("node {index} is its own ancestor or has two parents"));
        }
        open.extend(node.children.iter().map(|child| (*child, transform)));
    }
    Ok(transforms)
}

/// Also returns the origin that their transforms are measured from.
pub fn instances(contents: &Contents) -> Result<(Vec<Instance<'_>>, DVec3), String> {
    let document = &contents.document;
    let precise = world_transforms(contents)?;
    let first = document.nodes.iter().zip(&precise).find_map(|(node, transform)| node.mesh.and(*transform));
    let origin = first.map_or(DVec3::ZERO, |transform| origin_near(transform.w_axis.truncate()));
    let near = |transform: DMat4| (DMat4::from_translation(-origin) * transform).as_mat4();
    let transforms: Vec<Option<Mat4>> = precise.into_iter().map(|transform| transform.map(near)).collect();
    let joints_of = |skin: usize| -> Result<Rc<[Mat4]>, String> {
        let skin = entry(&document.skins, skin, "skin")?;
        let binds: Vec<[f32; 16]> =
            skin.inverse_bind_matrices.map_or(Ok(Vec::new()), |index| accessor::floats(contents, index))?;
        let joint = |(at, node): (usize, &usize)| {
            let bind = binds.get(at).map_or(Mat4::IDENTITY, Mat4::from_cols_array);
            Ok(entry(&transforms, *node, "node")?.map_or(Mat4::IDENTITY, |transform| transform * bind))
        };
        skin.joints.iter().enumerate().map(joint).collect()
    };
    // A small file can give one large skin to many nodes.
    let mut instances = Vec::new();
    let mut skins = HashMap::from([(None, Rc::default())]);
    for (index, (node, transform)) in document.nodes.iter().zip(&transforms).enumerate() {
        if let (Some(mesh_index), Some(transform)) = (node.mesh, *transform) {
            if let Some(skin) = node.skin.filter(|_| !skins.contains_key(&node.skin)) {
                skins.insert(node.skin, joints_of(skin)?);
            }
            let mesh = entry(&document.meshes, mesh_index, "mesh")?;
            let name = if node.name.is_empty() { &mesh.name } else { &node.name };
            let weights = node.weights.as_ref().unwrap_or(&mesh.weights);
            let instancing = node.extensions.instancing.as_ref();
            for copy in instancing.map_or(Ok(vec![Mat4::IDENTITY]), |instancing| copies(contents, instancing))? {
                instances.push(Instance {
                    name,
                    mesh,
                    node: Some(index),
                    mesh_index,
                    copy: instancing.map(|_| copy),
                    transform: transform * copy,
                    joints: skins[&node.skin].clone(),
                    weights,
                });
            }
            if instances.len() > MOST_INSTANCES {
                return Err(format!("it has more than {MOST_INSTANCES} instances, which is the limit"));
            }
        }
    }
    // A file may be a library of meshes with no node at all.
    if document.nodes.is_empty() {
        instances.extend(document.meshes.iter().enumerate().map(|(mesh_index, mesh)| Instance {
            name: &mesh.name,
            mesh,
            node: None,
            mesh_index,
            copy: None,
            transform: Mat4::IDENTITY,
            joints: Rc::default(),
            weights: &mesh.weights,
        }));
    }
    Ok((instances, origin))
}

/// The camera of each node that has one, measured from `origin`. One that is not a usable perspective camera is None.
pub fn cameras(contents: &Contents, origin: DVec3) -> Result<Vec<Option<Viewpoint>>, String> {
    let document = &contents.document;
    let viewpoint = |node: &Node, transform: DMat4| {
        let index = usize::try_from(node.camera.as_u64()?).ok()?;
        let camera = document.cameras.get(index)?;
        let fov = camera["perspective"]["yfov"].as_f64()?.to_degrees() as f32;
        let names = [&*node.name, camera["name"].as_str().unwrap_or_default()];
        let name = names.into_iter().find(|name| !name.trim().is_empty());
        let position = (transform.w_axis.truncate() - origin).as_vec3();
        let direction = (-transform.z_axis.truncate()).try_normalize()?.as_vec3();
        let name = name.map_or_else(|| format!("Camera {}", index + 1), String::from);
        (position.is_finite() && (0.01..=179.0).contains(&fov)).then_some(Viewpoint { name, position, direction, fov })
    };
    let placed = document.nodes.iter().zip(world_transforms(contents)?).filter(|(node, _)| !node.camera.is_null());
    Ok(placed.filter_map(|(node, transform)| Some(viewpoint(node, transform?))).collect())
}
