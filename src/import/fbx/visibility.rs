//! Which of a file's meshes make up the model, as a game engine would import it.

use std::collections::{HashMap, HashSet};

use ufbx::{ElementType, Mesh, Node, Scene};

/// Unreal's names for boxes, capsules, spheres and convex hulls, and Godot's for any collision shape.
const COLLISION_PREFIXES: [&str; 5] = ["UBX_", "UCP_", "USP_", "UCX_", "MCDCX_"];
const COLLISION_SUFFIXES: [&str; 2] = ["-COLONLY", "-CONVCOLONLY"];

pub type Placed<'a> = (&'a Node, &'a Mesh);

type Rule<'a> = &'a dyn Fn(&Node) -> bool;

/// The meshes to draw, and the kinds that are left out.
pub fn shown(scene: &Scene) -> (Vec<Placed<'_>>, Vec<&'static str>) {
    let mut shown: Vec<Placed> =
        scene.nodes.iter().filter_map(|node| Some((&**node, &**node.mesh.as_ref()?))).collect();
    let hidden_layers = scene.display_layers.iter().filter(|layer| !layer.visible);
    let on_hidden_layers: HashSet<u32> = hidden_layers.flat_map(|layer| &layer.nodes).map(id).collect();
    let is_hidden = |node: &Node| {
        let is_off = |name: &str| node.element.props.find_prop(name).is_some_and(|flag| flag.value_int == 0);
        !node.visible || is_off("Show") || on_hidden_layers.contains(&id(node))
    };
    let is_collider = |node: &Node| {
        let name = plain_name(node);
        COLLISION_PREFIXES.iter().any(|start| name.starts_with(start))
            || COLLISION_SUFFIXES.iter().any(|end| name.ends_with(end))
    };
    let mut finest: HashMap<String, u32> = HashMap::new();
    for (name, level) in scene.nodes.iter().filter(|node| !is_hidden(node)).filter_map(|node| named_level(node)) {
        finest.entry(name).and_modify(|least| *least = level.min(*least)).or_insert(level);
    }
    let is_coarser = |node: &Node| match lod_group_of(node) {
        Some(group) => group.children.first().is_some_and(|first| id(first) != id(node)),
        None => named_level(node).is_some_and(|(name, level)| finest.get(&name).is_some_and(|least| *least < level)),
    };
    // A group of levels hides all but the one that its author's camera was near enough for.
    let is_switched_off = |node: &Node| lod_group_of(node).is_none() && is_hidden(node);

    let mut left_out = Vec::new();
    let rules: [(&str, Rule); 3] = [
        ("coarser levels of detail", &is_coarser),
        ("hidden meshes", &is_switched_off),
        ("collision meshes", &is_collider),
    ];
    for (what, applies) in rules {
        let lineage = |node| std::iter::successors(Some(node), |node: &&Node| node.parent.as_deref());
        let kept: Vec<Placed> = shown.iter().copied().filter(|(node, _)| !lineage(*node).any(applies)).collect();
        // A file that has nothing else is opened to see just these.
        if kept.len() < shown.len() && kept.iter().any(|(_, mesh)| mesh.num_triangles > 0) {
            left_out.push(what);
            shown = kept;
        }
    }
    (shown, left_out)
}

fn id(node: &Node) -> u32 {
    node.element.typed_id
}

fn lod_group_of(node: &Node) -> Option<&Node> {
    node.parent.as_deref().filter(|parent| parent.attrib_type == ElementType::LodGroup)
}

/// In capitals, and without Maya's namespace.
fn plain_name(node: &Node) -> String {
    node.element.name.rsplit(':').next().unwrap_or_default().to_uppercase()
}

/// Unity's way to mark levels of detail: `Rock_LOD0`, `Rock_LOD1` and so on.
fn named_level(node: &Node) -> Option<(String, u32)> {
    let name = plain_name(node);
    let (stem, level) = name.rsplit_once("_LOD")?;
    Some((stem.into(), level.parse().ok()?))
}
