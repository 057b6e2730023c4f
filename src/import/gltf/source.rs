//! A glTF file as it is, to be written again, and how its primitives became a model's parts.

use std::path::{Path, PathBuf};

use glam::{DVec4, Mat4};
use indexmap::IndexSet;
use serde_json::Value;

use super::container::{self, Contents, Located, locate};
use super::document::Document;
use super::{PartKey, accessor, decompress, nodes, primitive, variant_names};
use crate::error::{Error, InFile, Result};
use crate::files;
use crate::import::finder::Finder;

pub struct GltfSource {
    path: PathBuf,
    finder: Finder,
    contents: Contents,
}

/// One place at which the shown scene has a mesh.
pub struct SourceInstance {
    /// None in a file that has no nodes.
    pub node: Option<usize>,
    pub mesh: usize,
    /// With `EXT_mesh_gpu_instancing`, its transform within its node.
    pub copy: Option<Mat4>,
    /// None for points and lines.
    pub primitives: Vec<Option<SourcePrimitive>>,
}

pub struct SourcePrimitive {
    /// The index of the model's part that has its triangles, after those of earlier primitives.
    pub part: usize,
    pub material: Option<usize>,
    /// The numbers of the sets that were read as the first and the second coordinates.
    pub sets: [usize; 2],
    pub triangles: Vec<[u32; 3]>,
    /// Whether the part has each triangle's last two corners swapped.
    pub is_mirrored: bool,
}

impl GltfSource {
    /// Also returns the file's JSON, whose buffers and images are still where the file has them.
    pub fn open(path: &Path) -> Result<(Self, Value)> {
        let finder = Finder::beside(path);
        let (json, binary) = container::open::<Value>(files::read(path)?, &finder).in_file(path)?;
        if !json.is_object() {
            return Err(Error::file(path, "it is not glTF 2.0"));
        }
        let document: Document = serde::Deserialize::deserialize(&json).in_file(path)?;
        let mut contents = Contents::new(document, binary, &finder).in_file(path)?;
        decompress(&mut contents).in_file(path)?;
        Ok((Self { path: path.into(), finder, contents }, json))
    }

    pub fn file_of_buffer(&self, buffer: usize) -> Option<&Path> {
        self.contents.file_of(buffer)
    }

    /// It is empty for a buffer that only stands in for compressed data.
    pub fn buffer(&self, index: usize) -> Result<&[u8]> {
        self.contents.whole_buffer(index).in_file(&self.path)
    }

    /// The bytes that a URI stands for, and their file unless the URI holds them itself.
    pub fn read(&self, uri: &str) -> Result<(Vec<u8>, Option<PathBuf>)> {
        Ok(match locate(uri, &self.finder).in_file(&self.path)? {
            Located::Inline(bytes) => (bytes, None),
            Located::File(file) => (files::read(&file)?, Some(file)),
        })
    }

    /// A primitive's attribute, decompressed. With `target`, that of one of its morph targets.
    pub fn attribute(&self, [mesh, primitive]: [usize; 2], target: Option<usize>, name: &str) -> Result<Vec<DVec4>> {
        let primitive = &self.contents.document.meshes[mesh].primitives[primitive];
        let index = target.map_or(Some(&primitive.attributes), |target| primitive.targets.get(target));
        let index = index.and_then(|attributes| attributes.get(name)).ok_or("an attribute has no accessor");
        accessor::read(&self.contents, *index.in_file(&self.path)?, DVec4::from).in_file(&self.path)
    }

    /// In the order in which they were read into the model with this variant.
    pub fn instances(&self, variant: &str) -> Result<Vec<SourceInstance>> {
        let document = &self.contents.document;
        let variant = variant_names(document).iter().position(|name| name == variant);
        let (mut instances, mut parts) = (Vec::new(), IndexSet::new());
        for instance in nodes::instances(&self.contents).in_file(&self.path)?.0 {
            let mut primitives = Vec::new();
            for primitive in &instance.mesh.primitives {
                let key = PartKey::of(document, &instance, primitive, variant);
                let (triangles, is_mirrored) =
                    primitive::corners(&self.contents, &instance, primitive).in_file(&self.path)?;
                let part = (!triangles.is_empty()).then(|| parts.insert_full(key).0);
                let PartKey { material, sets, .. } = key;
                primitives.push(part.map(|part| SourcePrimitive { part, material, sets, triangles, is_mirrored }));
            }
            instances.push(SourceInstance {
                node: instance.node,
                mesh: instance.mesh_index,
                copy: instance.copy,
                primitives,
            });
        }
        Ok(instances)
    }
}
