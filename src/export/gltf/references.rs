//! The indices by which a document's entries refer to each other, and the edits that have to renumber them.

use std::collections::BTreeSet;

use serde_json::Value;

use super::document::{Gltf, LIGHTS, as_index, set_member};

pub const VARIANTS: &str = "extensions/KHR_materials_variants/variants";

/// Each list, and the paths at which its entries are named. `*` stands for any element, or any start of a member's name.
const REFERENCES: [(&str, &[&str]); 13] = [
    ("meshes", &["nodes/*/mesh"]),
    ("materials", &["meshes/*/primitives/*/material", "meshes/*/primitives/*/extensions/*/mappings/*/material"]),
    (
        "textures",
        &["materials/*/*Texture/index", "materials/*/*/*Texture/index", "materials/*/extensions/*/*Texture/index"],
    ),
    ("samplers", &["textures/*/sampler"]),
    ("images", &["textures/*/source", "textures/*/extensions/*/source"]),
    (
        "accessors",
        &[
            "meshes/*/primitives/*/attributes/*",
            "meshes/*/primitives/*/indices",
            "meshes/*/primitives/*/targets/*/*",
            "nodes/*/extensions/EXT_mesh_gpu_instancing/attributes/*",
            "skins/*/inverseBindMatrices",
            "animations/*/samplers/*/input",
            "animations/*/samplers/*/output",
        ],
    ),
    (
        "bufferViews",
        &[
            "accessors/*/bufferView",
            "accessors/*/sparse/*/bufferView",
            "images/*/bufferView",
            "meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/bufferView",
        ],
    ),
    (
        "nodes",
        &[
            "scenes/*/nodes/*",
            "nodes/*/children/*",
            "skins/*/joints/*",
            "skins/*/skeleton",
            "animations/*/channels/*/target/node",
        ],
    ),
    ("skins", &["nodes/*/skin"]),
    ("cameras", &["nodes/*/camera"]),
    ("animations", &[]),
    (LIGHTS, &["nodes/*/extensions/KHR_lights_punctual/light"]),
    (VARIANTS, &["meshes/*/primitives/*/extensions/*/mappings/*/variants/*"]),
];

/// How many of those lists, from the first, have entries that an edit can replace. Each refers only to later ones.
const REPLACEABLE: usize = 7;

/// Whether all of an extension's references are among those above.
fn is_understood(extension: &str) -> bool {
    let others = [
        "EXT_mesh_gpu_instancing",
        "EXT_meshopt_compression",
        "EXT_texture_avif",
        "EXT_texture_webp",
        "KHR_draco_mesh_compression",
        "KHR_lights_punctual",
        "KHR_mesh_quantization",
        "KHR_meshopt_compression",
        "MSFT_texture_dds",
    ];
    ["KHR_materials_", "KHR_texture_"].iter().any(|start| extension.starts_with(start)) || others.contains(&extension)
}

/// Visits the values at a path. What is under `extras` is the author's own, and refers to nothing.
fn visit(value: &mut Value, path: &str, found: &mut dyn FnMut(&mut Value)) {
    if path.is_empty() {
        return found(value);
    }
    let (step, rest) = path.split_once('/').unwrap_or((path, ""));
    let matches =
        |name: &str| name != "extras" && step.strip_prefix('*').map_or(name == step, |end| name.ends_with(end));
    match value {
        Value::Array(elements) if step == "*" => elements.iter_mut().for_each(|element| visit(element, rest, found)),
        Value::Object(members) => {
            members.iter_mut().filter(|(name, _)| matches(name)).for_each(|(_, member)| visit(member, rest, found));
        }
        _ => {}
    }
}

/// Visits every `extensions` object.
fn visit_extensions(value: &mut Value, found: &mut dyn FnMut(&mut serde_json::Map<String, Value>)) {
    value.get_mut("extensions").and_then(Value::as_object_mut).map(&mut *found);
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(|element| visit_extensions(element, found)),
        Value::Object(members) => {
            let own = members.iter_mut().filter(|(name, _)| *name != "extras");
            own.for_each(|(_, member)| visit_extensions(member, found));
        }
        _ => {}
    }
}

impl Gltf {
    fn renumber(&mut self, list: &str, mut new: impl FnMut(usize) -> usize) {
        for path in REFERENCES.iter().filter(|(name, _)| *name == list).flat_map(|(_, paths)| *paths) {
            visit(&mut self.json, path, &mut |value| {
                if let Some(index) = as_index(value) {
                    *value = new(index).into();
                }
            });
        }
    }

    fn unreferenced_in(&mut self, list: &str) -> BTreeSet<usize> {
        let mut unused: BTreeSet<usize> = (0..self.list(list).len()).collect();
        self.renumber(list, |index| {
            unused.remove(&index);
            index
        });
        unused
    }

    pub(super) fn unreferenced(&mut self) -> Vec<(&'static str, usize)> {
        let of_list = |(list, _): &(&'static str, _)| {
            let list = *list;
            self.unreferenced_in(list).into_iter().map(move |index| (list, index))
        };
        REFERENCES[..REPLACEABLE].iter().flat_map(of_list).collect()
    }

    fn extensions_in_use(&mut self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        visit_extensions(&mut self.json, &mut |extensions| names.extend(extensions.keys().cloned()));
        names
    }

    /// The extensions that may refer to entries in ways that are not known here.
    pub fn unknown_extensions(&mut self) -> Vec<String> {
        self.extensions_in_use().into_iter().filter(|name| !is_understood(name)).collect()
    }

    /// Drops the entries that edits have left unused. With an unknown extension none may move, so all stay.
    pub(super) fn drop_replaced(&mut self) {
        if !self.unknown_extensions().is_empty() {
            return;
        }
        let spare: BTreeSet<(&str, usize)> = self.spare.iter().copied().collect();
        for (list, _) in REFERENCES[..REPLACEABLE].iter().copied() {
            let unused = self.unreferenced_in(list).into_iter();
            let dropped: Vec<usize> = unused.filter(|index| !spare.contains(&(list, *index))).collect();
            self.renumber(list, |index| index - dropped.partition_point(|gone| *gone < index));
            let mut indices = 0..;
            self.edit_list(list, |entries| {
                entries.retain(|_| indices.next().is_some_and(|index| dropped.binary_search(&index).is_err()));
            });
        }
        // A reader that lacks a required extension refuses the file, even if nothing uses it any more.
        let in_use = self.extensions_in_use();
        let is_idle = |name: &str| is_understood(name) && name != "KHR_mesh_quantization" && !in_use.contains(name);
        self.edit_list("extensionsRequired", |names| names.retain(|name| !name.as_str().is_some_and(is_idle)));
    }

    fn drop_unknown_extensions(&mut self) {
        visit_extensions(&mut self.json, &mut |extensions| extensions.retain(|name, _| is_understood(name)));
        for list in ["extensionsUsed", "extensionsRequired"] {
            self.edit_list(list, |names| names.retain(|name| name.as_str().is_some_and(is_understood)));
        }
        // A channel with no node has its target in an extension.
        self.edit_list("animations", |animations| {
            animations.retain_mut(|animation| {
                let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else { return false };
                channels.retain(|channel| channel["target"]["node"].is_number());
                !channels.is_empty()
            });
        });
    }

    /// Adds another document, with its shown scene in this one's. It loses its unknown extensions and its other scenes.
    pub fn append(&mut self, mut other: Self) {
        let mut roots = self.roots();
        other.roots();
        other.drop_unknown_extensions();
        other.shift_ranges(self.add_bytes(&other.binary));
        for (list, _) in REFERENCES {
            other.renumber(list, |index| index.saturating_add(self.list(list).len()));
        }
        roots.extend(other.roots());
        for (list, _) in REFERENCES {
            self.edit_list(list, |entries| other.edit_list(list, |more| entries.append(more)));
        }
        self.set_roots(roots);

        for list in ["extensionsUsed", "extensionsRequired"] {
            other.list(list).iter().for_each(|name| _ = self.push_once(list, name.clone()));
        }
        let credits = [&self.json, &other.json].map(|json| json["asset"]["copyright"].as_str().unwrap_or_default());
        if !credits[0].contains(credits[1]) {
            let joined = credits.into_iter().filter(|credit| !credit.is_empty()).collect::<Vec<_>>().join("; ");
            set_member(&mut self.json, "asset/copyright", joined.into());
        }
        self.share_equal_images();
    }

    fn share_equal_images(&mut self) {
        let bytes: Vec<Option<&[u8]>> = self.list("images").iter().map(|image| self.bytes_of(image)).collect();
        let first_like = |index: usize| bytes.iter().position(|other| other.is_some() && *other == bytes[index]);
        let firsts: Vec<usize> = (0..bytes.len()).map(|index| first_like(index).unwrap_or(index)).collect();
        self.renumber("images", |index| firsts.get(index).copied().unwrap_or(index));
    }
}
