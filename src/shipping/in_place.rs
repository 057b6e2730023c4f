//! An object as its own glTF file, changed only where the scene or a bake differs from that.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use glam::{DMat4, Vec2};
use serde_json::{Value, json};

use super::layers::need_tangents;
use super::material::{Coordinates, MaterialWriter};
use super::object::ShippedObject;
use super::source::open_whole;
use super::stage::node;
use super::vertices::Split;
use crate::error::{Error, Result};
use crate::export::{Gltf, Layout, VARIANTS, as_index, set_member, st_as_uv};
use crate::import::{GltfSource, SourceInstance, SourcePrimitive};
use crate::library::SettledPart;
use crate::scene::Source;

/// With `is_named`, the object gets a node of its own even if it is not moved.
pub fn edit(path: &Path, object: &ShippedObject, is_named: bool, writer: &mut MaterialWriter) -> Result<Gltf> {
    let model = writer.decoded.model(&Source::file(path).origin)?;
    let (source, gltf) = open_whole(path, &model, &mut writer.warnings)?;
    let instances = source.instances(object.parts.first().map_or("", |part| &part.object.variant))?;
    let atlas_set = 1 + gltf.list("materials").iter().map(highest_set).max().unwrap_or(0).min(7);
    let (materials, meshes, done) = Default::default();
    let undrawn = materials_of_undrawn(&gltf, &instances);
    if object.atlas.is_some() && !gltf.list(VARIANTS).is_empty() {
        writer.notes.push(Error::new(
            &object.name,
            "only the materials that were baked get the occlusion, and its other variants do not",
        ));
    }
    let mut editor = Editor { path, undrawn, source, gltf, object, writer, atlas_set, materials, meshes, done };
    instances.iter().try_for_each(|instance| editor.instance(instance))?;

    let mut gltf = editor.gltf;
    if is_named || object.file_to_world != DMat4::IDENTITY {
        gltf.put_under(node(&object.name, object.file_to_world));
    }
    Ok(gltf)
}

/// The materials of lines, points and the meshes of other scenes.
fn materials_of_undrawn(gltf: &Gltf, instances: &[SourceInstance]) -> HashSet<usize> {
    let drawn: HashMap<usize, &SourceInstance> = instances.iter().map(|instance| (instance.mesh, instance)).collect();
    let mut materials = HashSet::new();
    for (mesh, entry) in gltf.list("meshes").iter().enumerate() {
        let is_drawn = |index: usize| {
            drawn.get(&mesh).and_then(|instance| instance.primitives.get(index)).is_some_and(Option::is_some)
        };
        let primitives = entry["primitives"].as_array().into_iter().flatten().enumerate();
        materials.extend(
            primitives
                .filter(|(index, _)| !is_drawn(*index))
                .filter_map(|(_, primitive)| as_index(&primitive["material"])),
        );
    }
    materials
}

/// The highest UV set that a material reads, in any extension too.
fn highest_set(member: &Value) -> usize {
    let own = as_index(&member["texCoord"]).unwrap_or(0);
    let inner = member.as_object().into_iter().flatten().filter(|(name, _)| *name != "extras");
    inner.map(|(_, inner)| highest_set(inner)).fold(own, usize::max)
}

struct Editor<'a, 'b> {
    path: &'a Path,
    source: GltfSource,
    gltf: Gltf,
    object: &'a ShippedObject,
    writer: &'a mut MaterialWriter<'b>,
    atlas_set: usize,
    /// The materials that are also used by primitives which get no atlas.
    undrawn: HashSet<usize>,
    /// For each part that has been looked at, its material in the file and the one that takes its place.
    materials: HashMap<usize, [Option<usize>; 2]>,
    /// Each mesh that has been looked at, as the file has it.
    meshes: HashMap<usize, Value>,
    /// How many of each part's triangles have been gone through.
    done: HashMap<usize, usize>,
}

impl Editor<'_, '_> {
    /// The first instance of a mesh changes that mesh, and a later one that differs gets a copy.
    fn instance(&mut self, instance: &SourceInstance) -> Result<()> {
        let is_first = !self.meshes.contains_key(&instance.mesh);
        let original =
            self.meshes.entry(instance.mesh).or_insert_with(|| self.gltf.entry("meshes", Some(instance.mesh)));
        let mut mesh = original.clone();
        let (accessors, mut primitives) = (self.gltf.list("accessors").len(), Vec::new());
        for (index, read) in instance.primitives.iter().enumerate() {
            let primitive = mesh["primitives"][index].take();
            primitives.extend(match read {
                Some(read) => self.primitive(primitive, read, [instance.mesh, index])?,
                None => Some(primitive),
            });
        }
        let has_own_vertices = self.gltf.list("accessors").len() > accessors;

        if primitives.is_empty() {
            self.gltf.drop_morphing(instance.node);
            let members = ["mesh", "skin", "weights", "extensions/EXT_mesh_gpu_instancing"];
            self.edit_node(instance, |node| members.iter().for_each(|name| set_member(node, name, Value::Null)));
            return Ok(());
        }
        mesh["primitives"] = primitives.into();
        let index = if has_own_vertices && !is_first { self.gltf.push("meshes", mesh.clone()) } else { instance.mesh };
        if is_first {
            self.gltf.edit("meshes", index, |own| *own = mesh);
        }
        match instance.copy.filter(|_| has_own_vertices) {
            // Copies with UVs of their own can no longer be drawn as instances of one mesh.
            Some(copy) => {
                self.gltf.drop_morphing(instance.node);
                let child = self.gltf.push("nodes", json!({ "mesh": index, "matrix": copy.to_cols_array() }));
                self.edit_node(instance, |node| {
                    ["mesh", "weights", "extensions/EXT_mesh_gpu_instancing"]
                        .iter()
                        .for_each(|name| set_member(node, name, Value::Null));
                    match node.get_mut("children").and_then(Value::as_array_mut) {
                        Some(children) => children.push(child.into()),
                        None => set_member(node, "children", json!([child])),
                    }
                });
            }
            None if index != instance.mesh => self.edit_node(instance, |node| set_member(node, "mesh", index.into())),
            None => {}
        }
        Ok(())
    }

    fn edit_node(&mut self, instance: &SourceInstance, edit: impl FnOnce(&mut Value)) {
        if instance.node.is_none() {
            // This gives each mesh a node with its own index.
            self.gltf.roots();
        }
        self.gltf.edit("nodes", instance.node.unwrap_or(instance.mesh), edit);
    }

    /// None if its part is hidden. `place` has the indices of its mesh and of itself.
    fn primitive(&mut self, mut primitive: Value, read: &SourcePrimitive, place: [usize; 2]) -> Result<Option<Value>> {
        let object = self.object;
        let Ok(index) = object.parts.binary_search_by_key(&read.part, |part| part.index) else { return Ok(None) };
        let part = &object.parts[index];
        let sets = if part.in_file.has_swapped_sets { [read.sets[1], read.sets[0]] } else { read.sets };
        let coordinates = Coordinates { sets, transform: part.in_file.baked_transform, atlas: self.atlas_set };
        set_member(&mut primitive, "material", self.material(read.material, part, coordinates).into());

        let done = self.done.entry(read.part).or_default();
        let range = *done..*done + read.triangles.len();
        *done = range.end;
        if range.end > part.mesh.triangles.len() || !primitive["attributes"].is_object() {
            return Err(Error::file(self.path, "it has changed since it was opened"));
        }
        let order = if read.is_mirrored { [0, 2, 1] } else { [0, 1, 2] };
        let corners = || range.clone().flat_map(|triangle| order.map(|corner| 3 * triangle + corner));
        let to_file = coordinates.transform.inverse();
        let own_st = |corner: usize| part.mesh.vertices[part.mesh.triangles.as_flattened()[corner] as usize].st;
        let has_new_first = part.has_new_coordinates
            || (!part.in_file.has_coordinates
                && (part.has_maps() || need_tangents(&part.material))
                && part.material != part.in_file.material.resolved());
        let first: Vec<Vec2> =
            corners().filter(|_| has_new_first).map(|corner| to_file.transform_point2(own_st(corner))).collect();
        let atlas: Vec<Vec2> =
            object.atlas.iter().flat_map(|atlas| corners().map(|corner| atlas.corners[index][corner])).collect();
        if !first.is_empty() || !atlas.is_empty() {
            let split = Split::new(read.triangles.as_flattened(), [&first, &atlas]);
            self.give_vertices(&mut primitive, place, &split, [(sets[0], &first), (self.atlas_set, &atlas)])?;
        }
        Ok(Some(primitive))
    }

    fn material(&mut self, own: Option<usize>, part: &SettledPart, coordinates: Coordinates) -> Option<usize> {
        let of_same = || self.materials.values().find(|[known, _]| own.is_some() && *known == own);
        if let Some([_, new]) = self.materials.get(&part.index).filter(|[known, _]| *known == own).or_else(of_same) {
            return *new;
        }
        let old = self.writer.describe(&SettledPart::without_mesh(part.in_file.clone()), coordinates, None);
        let new = self.writer.describe(part, coordinates, self.object.atlas.as_ref());
        let mut index = own;
        if new != old {
            let mut material = self.gltf.entry("materials", own);
            self.writer.change(&mut self.gltf, &mut material, &old, &new);
            index = own.filter(|own| self.object.atlas.is_none() || !self.undrawn.contains(own));
            let place = *index.get_or_insert_with(|| self.gltf.push("materials", Value::Null));
            self.gltf.edit("materials", place, |entry| *entry = material);
        }
        self.materials.insert(part.index, [own, index]);
        index
    }

    /// Copies every attribute for the split vertices, as it is stored, and adds the UV sets that are not empty.
    fn give_vertices(
        &mut self,
        primitive: &mut Value,
        place: [usize; 2],
        split: &Split,
        sets: [(usize, &[Vec2]); 2],
    ) -> Result<()> {
        let name_of = |set: usize| format!("TEXCOORD_{set}");
        let [(_, first), (atlas_set, atlas)] = sets;
        if !atlas.is_empty() && primitive["attributes"].get(name_of(atlas_set)).is_some() {
            let cause = format!("its {}, which no map reads, is replaced by the light maps' atlas", name_of(atlas_set));
            self.writer.notes.push(Error::new(&self.object.name, cause));
        }
        if primitive["extensions"].get("KHR_draco_mesh_compression").is_some() {
            self.writer
                .notes
                .push(Error::new(&self.object.name, "its meshes get new UVs, and so lose their Draco compression"));
        }
        ["mode", "extensions/KHR_draco_mesh_compression"]
            .iter()
            .for_each(|name| set_member(primitive, name, Value::Null));
        if !first.is_empty() {
            set_member(primitive, "attributes/TANGENT", Value::Null);
        }

        self.copy_attributes(&mut primitive["attributes"], place, None, split)?;
        for (index, target) in
            primitive.get_mut("targets").and_then(Value::as_array_mut).into_iter().flatten().enumerate()
        {
            if !first.is_empty() {
                set_member(target, "TANGENT", Value::Null);
            }
            self.copy_attributes(target, place, Some(index), split)?;
        }
        for (set, corners) in sets.into_iter().filter(|(_, corners)| !corners.is_empty()) {
            let accessor = self.gltf.add_attribute(Layout::floats(2), split.per_vertex(corners).map(st_as_uv));
            let attributes = &mut primitive["attributes"];
            attributes[name_of(set)] = accessor.into();
            // The sets have to be numbered without a gap.
            for lower in (0..set.min(8)).map(name_of) {
                attributes[&lower] = attributes.get(&lower).cloned().unwrap_or(accessor.into());
            }
        }
        primitive["indices"] = self.gltf.add_indices(&split.indices).into();
        Ok(())
    }

    fn copy_attributes(
        &mut self,
        attributes: &mut Value,
        place: [usize; 2],
        target: Option<usize>,
        split: &Split,
    ) -> Result<()> {
        for (name, accessor) in attributes.as_object_mut().into_iter().flatten() {
            let layout = Layout::of(&self.gltf.entry("accessors", as_index(accessor)));
            let values = self.source.attribute(place, target, name)?;
            if split.copied.iter().any(|vertex| *vertex as usize >= values.len()) {
                return Err(Error::file(
                    self.path,
                    format!("its {name} has fewer elements than its primitive has vertices"),
                ));
            }
            *accessor =
                self.gltf.add_attribute(layout, split.copied.iter().map(|vertex| values[*vertex as usize])).into();
        }
        Ok(())
    }
}
