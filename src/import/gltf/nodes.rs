//! The node hierarchy, flattened to mesh instances with world transforms.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use glam::{Mat4, Quat, Vec3, Vec4};

use super::accessor;
use super::container::Contents;
use super::document::{Mesh, Node, entry};

pub struct Instance<'a> {
    pub mesh: &'a Mesh,
    pub transform: Mat4,
    /// For a skinned mesh, the joint matrices of the rest pose. They replace `transform`.
    pub joints: Rc<[Mat4]>,
    /// The default weight of each morph target.
    pub weights: &'a [f32],
}

fn own_transform(node: &Node) -> Mat4 {
    let rotation = Quat::from_vec4(node.rotation.map_or(Vec4::W, Vec4::from).normalize_or(Vec4::W));
    let composed = Mat4::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, Vec3::from),
        rotation,
        node.translation.into(),
    );
    node.matrix.map_or(composed, |matrix| Mat4::from_cols_array(&matrix))
}

/// Each node's world transform, or None if it is not in the scene. A node may be reached only once, which rules out
/// cycles and the exponential growth that shared children would allow.
fn world_transforms(contents: &Contents) -> Result<Vec<Option<Mat4>>, String> {
    let document = &contents.document;
    let roots = if document.scenes.is_empty() {
        let children: HashSet<&usize> = document.nodes.iter().flat_map(|node| &node.children).collect();
        (0..document.nodes.len()).filter(|index| !children.contains(index)).collect()
    } else {
        entry(&document.scenes, document.scene, "scene")?.nodes.clone()
    };
    let mut transforms = vec![None; document.nodes.len()];
    let mut open: Vec<(usize, Mat4)> = roots.into_iter().map(|root| (root, Mat4::IDENTITY)).collect();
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

pub fn instances(contents: &Contents) -> Result<Vec<Instance<'_>>, String> {
    let document = &contents.document;
    let transforms = world_transforms(contents)?;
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
    for (node, transform) in document.nodes.iter().zip(&transforms) {
        if let (Some(mesh), Some(transform)) = (node.mesh, *transform) {
            if let Some(skin) = node.skin.filter(|_| !skins.contains_key(&node.skin)) {
                skins.insert(node.skin, joints_of(skin)?);
            }
            let mesh = entry(&document.meshes, mesh, "mesh")?;
            let joints = skins[&node.skin].clone();
            instances.push(Instance {
                mesh,
                transform,
                joints,
                weights: node.weights.as_ref().unwrap_or(&mesh.weights),
            });
        }
    }
    // A file may be a library of meshes with no node at all.
    if document.nodes.is_empty() {
        instances.extend(document.meshes.iter().map(|mesh| Instance {
            mesh,
            transform: Mat4::IDENTITY,
            joints: Rc::default(),
            weights: &mesh.weights,
        }));
    }
    Ok(instances)
}
