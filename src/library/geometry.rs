//! What is made of a loaded mesh: it with moved UVs, split, displaced or wrapped in prisms, its wireframe and its shadow volume.

use std::sync::Arc;

use glam::Affine2;

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::height_recipes;
use super::models::{LoadedModel, Shaped};
use super::prepared::{Geometry, PreparedAssets};
use super::problem::Severity;
use super::recipe::{ByAddress, Floats, Plain, Recipe, Upload};
use super::stored_maps::StoredMap;
use crate::asset::{Image, Mesh};
use crate::bake::atlas::Distortion;
use crate::bake::mesh::{Caster, displace, edge_lines, move_coordinates, prisms, subdivide, with_mikktspace};
use crate::bake::texture::wrap_texel;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, Indices};
use crate::scene::{Mapping, Wrap};

/// The most triangles that splitting a mesh may make.
const MOST_SPLIT_TRIANGLES: usize = 2_100_000;

/// Each triangle's prism and vertices take 420 bytes.
pub const MOST_PRISMS: usize = 600_000;

pub type MeshId = ByAddress<Mesh>;

impl MeshId {
    pub fn of(geometry: &Geometry) -> Self {
        Self::new(&geometry.mesh)
    }

    pub fn of_parts(model: &LoadedModel) -> Vec<Self> {
        model.parts.iter().map(|part| Self::of(&part.geometry)).collect()
    }
}

/// The height field that moves a mesh's vertices.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Displacement {
    pub heights: StoredMap,
    pub wrap: [Wrap; 2],
    pub transform: Floats<6>,
    pub depth: Floats<1>,
    /// For each part of the model, how deep a wall has to reach where this one meets it.
    pub walls_to: Vec<Floats<1>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    /// The entries of `mapping.moved_uvs`.
    Moved(Vec<Floats<4>>),
    MikkTSpace,
    Split,
    Displaced(Displacement),
    Shell,
}

/// The segments an edge gets if the whole model is to stay within the limit. `sharers` counts the objects that are
/// split, of which a few can each have all of it.
pub fn affordable_segments(
    assets: &mut PreparedAssets,
    key: String,
    model: &LoadedModel,
    asked: u32,
    sharers: usize,
) -> u32 {
    let triangles: usize = model.parts.iter().map(|part| part.geometry.mesh.triangles.len()).sum();
    let limit = MOST_SPLIT_TRIANGLES / sharers.div_ceil(8).max(1);
    let most = (limit / triangles.max(1)).isqrt().max(1) as u32;
    if asked > most {
        let cause = format!("{most} is used instead of {asked}, which would make more than {limit} triangles");
        assets.report(Severity::Note, Error::new(key, cause));
    }
    asked.min(most)
}

pub fn shaped(
    cache: &mut AssetCache,
    object: &str,
    model: &Arc<LoadedModel>,
    plain: &Geometry,
    segments: u32,
    form: Form,
) -> Option<Result<Geometry>> {
    let slot = (object, MeshId::of(plain), std::mem::discriminant(&form));
    let recipe =
        Reshaping { object: object.into(), mesh: MeshId::of(plain), model: MeshId::of_parts(model), segments, form };
    cache.request_latest(slot, recipe)
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Reshaping {
    object: String,
    mesh: MeshId,
    /// All of its model's parts, which have to stay joined.
    model: Vec<MeshId>,
    segments: u32,
    form: Form,
}

impl Recipe for Reshaping {
    type Made = Shaped;

    fn label(&self) -> String {
        format!("the mesh of {}", self.object)
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Shaped> {
        let mesh = self.mesh.get()?;
        let parts = self.model.iter().map(MeshId::get).collect::<Result<Vec<_>>>()?;
        let model: Vec<&Mesh> = parts.iter().map(Arc::as_ref).collect();
        Ok(match &self.form {
            Form::Moved(entries) => {
                let moved_uvs = entries.iter().map(|entry| entry.get().into()).collect();
                let (mapping, mut moved) = (Mapping { moved_uvs, ..Mapping::default() }, Mesh::clone(&mesh));
                move_coordinates(&mut moved, |st| mapping.moved(st));
                Shaped(moved, None)
            }
            Form::Split => Shaped(subdivide(&mesh, self.segments), None),
            Form::MikkTSpace => Shaped(with_mikktspace(&mesh), None),
            // With vertices of its own, a triangle's prism is told by a vertex's index.
            Form::Shell => Shaped(mesh.unshared(), Some(prisms(&mesh, &model))),
            Form::Displaced(Displacement { heights, wrap, transform, depth, walls_to }) => {
                let field = Image::from_scalars(&height_recipes::field(heights, decoded)?);
                let transform = Affine2::from_cols_array(&transform.get());
                let [depth] = depth.get();
                let height = |st| {
                    field
                        .bilinear(transform.transform_point2(st), false, |texel| wrap_texel(*wrap, texel, field.size))
                        .x
                };
                let walls_to: Vec<f32> = walls_to.iter().map(|depth| depth.get()[0]).collect();
                Shaped(displace(&mesh, &model, &walls_to, self.segments, |st| (1.0 - height(st)) * depth), None)
            }
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Wireframe(pub MeshId);

impl Recipe for Wireframe {
    type Made = Vec<[u32; 2]>;

    fn label(&self) -> String {
        "a wireframe".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(edge_lines(&*self.0.get()?))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ShadowVolume(pub MeshId);

impl Recipe for ShadowVolume {
    type Made = Caster;

    fn label(&self) -> String {
        "a shadow volume".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Caster> {
        Ok(Caster::new(&*self.0.get()?))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MeasuredDistortion(pub Vec<MeshId>);

impl Recipe for MeasuredDistortion {
    type Made = Plain<Distortion>;

    fn label(&self) -> String {
        "the distortion".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        let meshes = self.0.iter().map(MeshId::get).collect::<Result<Vec<_>>>()?;
        Ok(Plain(Distortion::of(meshes.iter().map(Arc::as_ref))))
    }
}

impl Upload for Vec<[u32; 2]> {
    type Ready = Indices;

    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }

    fn upload(self, gpu: &Gpu, _label: &str) -> Result<Indices> {
        Ok(gpu.indices(self.as_flattened()))
    }
}

impl Upload for Caster {
    type Ready = (Arc<Caster>, wgpu::Buffer);

    fn bytes(&self) -> usize {
        6 * size_of_val(&self.vertices[..])
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        let vertices = gpu.buffer(label, &self.vertices, wgpu::BufferUsages::VERTEX);
        Ok((Arc::new(self), vertices))
    }
}
