//! A glTF document with all of its bytes, and the edits that keep it valid.

use indexmap::IndexMap;
use serde_json::{Value, json};

pub const LIGHTS: &str = "extensions/KHR_lights_punctual/lights";

#[derive(Clone)]
pub struct Gltf {
    pub json: Value,
    /// Buffer 0. A view of any other buffer only stands in for meshopt's compressed data.
    pub(super) binary: Vec<u8>,
    /// The entries that nothing referred to when the document was read. They are the author's, and are kept.
    pub(super) spare: Vec<(&'static str, usize)>,
}

/// The member at a path such as `a/b`. Anything on the way that is no object becomes one.
fn member<'a>(value: &'a mut Value, path: &str) -> &'a mut Value {
    path.split('/').fold(value, |parent, name| {
        if !parent.is_object() {
            *parent = json!({});
        }
        &mut parent[name]
    })
}

/// Sets the member at a path such as `a/b`. Null removes it.
pub fn set_member(value: &mut Value, path: &str, new: Value) {
    if !new.is_null() {
        *member(value, path) = new;
        return;
    }
    let (parent, name) =
        path.rsplit_once('/').map_or((String::new(), path), |(parent, name)| (format!("/{parent}"), name));
    value.pointer_mut(&parent).and_then(Value::as_object_mut).map(|members| members.shift_remove(name));
}

pub fn as_index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

impl Default for Gltf {
    fn default() -> Self {
        Self::new(json!({ "asset": { "version": "2.0", "generator": "texelscope" } }), Vec::new())
    }
}

impl Gltf {
    pub fn new(json: Value, binary: Vec<u8>) -> Self {
        let mut gltf = Self { json, binary, spare: Vec::new() };
        gltf.spare = gltf.unreferenced();
        gltf
    }

    /// A copy whose entries all keep their indices when it is written, even those that edits have left unused.
    pub fn with_fixed_indices(&self) -> Self {
        Self::new(self.json.clone(), self.binary.clone())
    }

    pub fn list(&self, path: &str) -> &[Value] {
        self.json.pointer(&format!("/{path}")).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    /// Changes a list, which is left out if that empties it, as glTF asks.
    pub(super) fn edit_list<T>(&mut self, path: &str, edit: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        let taken = self.json.pointer_mut(&format!("/{path}")).and_then(Value::as_array_mut).map(std::mem::take);
        let mut list = taken.unwrap_or_default();
        let result = edit(&mut list);
        set_member(&mut self.json, path, if list.is_empty() { Value::Null } else { list.into() });
        result
    }

    /// Returns the new entry's index.
    pub fn push(&mut self, list: &str, entry: Value) -> usize {
        self.edit_list(list, |entries| {
            entries.push(entry);
            entries.len() - 1
        })
    }

    /// The index of an equal entry, which is added if there is none.
    pub fn push_once(&mut self, list: &str, entry: Value) -> usize {
        self.list(list).iter().position(|known| *known == entry).unwrap_or_else(|| self.push(list, entry))
    }

    /// A copy of an entry, or an empty object if there is none.
    pub fn entry(&self, list: &str, index: Option<usize>) -> Value {
        index.and_then(|index| self.list(list).get(index)).cloned().unwrap_or(json!({}))
    }

    pub fn edit(&mut self, list: &str, index: usize, edit: impl FnOnce(&mut Value)) {
        self.edit_list(list, |entries| entries.get_mut(index).map(edit));
    }

    pub fn use_extension(&mut self, name: &str) {
        self.push_once("extensionsUsed", name.into());
    }

    /// Returns the offset of the bytes in the binary buffer.
    pub(super) fn add_bytes(&mut self, bytes: &[u8]) -> usize {
        let offset = self.binary.len().next_multiple_of(4);
        self.binary.resize(offset, 0);
        self.binary.extend_from_slice(bytes);
        offset
    }

    pub(super) fn add_view(&mut self, bytes: &[u8]) -> usize {
        let offset = self.add_bytes(bytes);
        self.push("bufferViews", json!({ "buffer": 0, "byteOffset": offset, "byteLength": bytes.len() }))
    }

    /// The bytes of an image that the document holds.
    pub fn bytes_of(&self, image: &Value) -> Option<&[u8]> {
        let view = self.list("bufferViews").get(as_index(&image["bufferView"])?)?;
        self.binary.get(as_index(&view["byteOffset"]).unwrap_or(0)..)?.get(..as_index(&view["byteLength"])?)
    }

    /// Returns the index of an image with these bytes, which is added if there is none.
    pub fn add_image(&mut self, name: &str, bytes: &[u8], media_type: &str) -> usize {
        self.list("images").iter().position(|image| self.bytes_of(image) == Some(bytes)).unwrap_or_else(|| {
            let index = self.push("images", json!({ "name": name }));
            self.set_image(index, bytes, media_type);
            index
        })
    }

    /// Gives an image other bytes, and keeps its index and its other members.
    pub fn set_image(&mut self, index: usize, bytes: &[u8], media_type: &str) {
        let view = self.add_view(bytes);
        self.edit("images", index, |image| {
            set_member(image, "uri", Value::Null);
            set_member(image, "bufferView", view.into());
            set_member(image, "mimeType", media_type.into());
        });
    }

    /// Returns the index of the light, for a node to name.
    pub fn add_light(&mut self, light: Value) -> usize {
        self.use_extension("KHR_lights_punctual");
        self.push(LIGHTS, light)
    }

    /// The index of the scene that is shown. A document with no scene gets one, of all its nodes or else its meshes.
    fn shown_scene(&mut self) -> usize {
        if self.list("scenes").is_empty() {
            if self.list("nodes").is_empty() {
                (0..self.list("meshes").len()).for_each(|mesh| _ = self.push("nodes", json!({ "mesh": mesh })));
            }
            let children = self.list("nodes").iter().filter_map(|node| node["children"].as_array()).flatten();
            let children: foldhash::HashSet<usize> = children.filter_map(as_index).collect();
            let roots: Vec<usize> = (0..self.list("nodes").len()).filter(|node| !children.contains(node)).collect();
            self.push("scenes", json!({ "nodes": roots }));
            set_member(&mut self.json, "scene", 0.into());
        }
        as_index(&self.json["scene"]).unwrap_or(0)
    }

    /// The root nodes of the scene that is shown.
    pub fn roots(&mut self) -> Vec<Value> {
        let scene = self.shown_scene();
        self.entry("scenes", Some(scene))["nodes"].as_array().cloned().unwrap_or_default()
    }

    pub(super) fn set_roots(&mut self, roots: Vec<Value>) {
        let scene = self.shown_scene();
        self.edit("scenes", scene, |scene| set_member(scene, "nodes", roots.into()));
    }

    pub fn add_root(&mut self, node: Value) {
        let mut roots = self.roots();
        roots.push(self.push("nodes", node).into());
        self.set_roots(roots);
    }

    /// Removes the animation of a node's morph weights, which a node with no mesh must not have.
    pub fn drop_morphing(&mut self, node: Option<usize>) {
        let is_dropped =
            |target: &Value| target["path"] == "weights" && node.is_some() && as_index(&target["node"]) == node;
        self.edit_list("animations", |animations| {
            animations.retain_mut(|animation| {
                let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else { return true };
                channels.retain(|channel| !is_dropped(&channel["target"]));
                !channels.is_empty()
            });
        });
    }

    /// Makes the shown scene's roots the children of a new node. Another scene that shares any of them would then list
    /// nodes that are no roots, so the roots get one such node for each set of scenes that they are in.
    pub fn put_under(&mut self, parent: Value) {
        let mut groups: IndexMap<Vec<usize>, Vec<Value>> = IndexMap::new();
        for root in self.roots() {
            let has_it = |scene: &usize| {
                self.list("scenes")[*scene]["nodes"].as_array().is_some_and(|nodes| nodes.contains(&root))
            };
            groups.entry((0..self.list("scenes").len()).filter(has_it).collect()).or_default().push(root);
        }
        for (scenes, roots) in groups {
            let mut parent = parent.clone();
            set_member(&mut parent, "children", roots.clone().into());
            let parent = self.push("nodes", parent);
            for scene in scenes {
                self.edit("scenes", scene, |scene| {
                    let others = scene["nodes"].as_array().into_iter().flatten().filter(|node| !roots.contains(node));
                    scene["nodes"] = others.cloned().chain([parent.into()]).collect();
                });
            }
        }
    }
}
