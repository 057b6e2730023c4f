//! Meshes, loaded and put on the device.

use std::sync::Arc;

use super::decoded::{DecodedAssets, Given, ModelRecipe};
use super::prepared::{Geometry, Inherited};
use super::recipe::{Recipe, Upload};
use crate::asset::{Bounds, Mesh, Prism, Vertex};
use crate::bake::builtin::SHAPES;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::import::{Model, Placement, Viewpoint};
use crate::scene::Origin;

#[derive(Clone)]
pub struct LoadedModel {
    pub parts: Vec<LoadedPart>,
    pub bounds: Bounds,
    pub is_closed: bool,
    pub has_coordinates: bool,
    pub is_far: bool,
    pub warnings: Vec<Error>,
    pub notes: Vec<Error>,
    pub unused: Vec<String>,
    pub variants: Vec<String>,
    pub cameras: Vec<Viewpoint>,
}

#[derive(Clone)]
pub struct LoadedPart {
    pub name: String,
    pub geometry: Geometry,
    pub inherited: Arc<Inherited>,
    pub placements: Vec<Placement>,
    pub has_vertex_colors: bool,
    pub has_own_tangents: bool,
    pub node_scale: f32,
}

pub struct Completed {
    model: Model,
    given: Given,
    is_closed: bool,
}

impl Upload for Completed {
    type Ready = Arc<LoadedModel>;

    fn bytes(&self) -> usize {
        self.model.parts.iter().map(|part| mesh_bytes(&part.mesh)).sum()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        let bounds = self.model.bounds();
        let names = self.model.part_names();
        let parts =
            self.model.parts.into_iter().zip(names).zip(self.given.tangents).map(|((part, name), has_own_tangents)| {
                let has_vertex_colors = part.mesh.vertices.iter().any(|vertex| vertex.color != [255; 4]);
                let inherited =
                    Arc::new(Inherited { material: part.material, sampler: part.sampler, texture_sets: Vec::new() });
                let geometry = Shaped(part.mesh, None).upload(gpu, label)?;
                Ok(LoadedPart {
                    name,
                    geometry,
                    inherited,
                    placements: part.placements,
                    has_vertex_colors,
                    has_own_tangents,
                    node_scale: part.node_scale.unwrap_or(1.0),
                })
            });
        Ok(Arc::new(LoadedModel {
            parts: parts.collect::<Result<_>>()?,
            bounds,
            is_closed: self.is_closed,
            has_coordinates: self.given.coordinates,
            is_far: self.given.is_far,
            warnings: self.model.warnings,
            notes: self.model.notes,
            unused: self.model.unused,
            variants: self.model.variants,
            cameras: self.model.cameras,
        }))
    }
}

/// On the CPU and again on the GPU.
fn mesh_bytes(mesh: &Mesh) -> usize {
    2 * (size_of_val(&mesh.vertices[..]) + size_of_val(&mesh.triangles[..]))
}

pub struct Shaped(pub Mesh, pub Option<Vec<Prism>>);

impl Upload for Shaped {
    type Ready = Geometry;

    fn bytes(&self) -> usize {
        mesh_bytes(&self.0) + self.1.as_deref().map_or(0, size_of_val)
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Geometry> {
        let Self(mesh, prisms) = self;
        let most = gpu.device.limits().max_buffer_size / size_of::<Vertex>() as u64;
        if mesh.vertices.len() as u64 > most {
            return Err(Error::new(
                label,
                format!("it has {} vertices, and this device takes {most}", mesh.vertices.len()),
            ));
        }
        Ok(Geometry {
            vertices: gpu.buffer(label, &mesh.vertices, wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::STORAGE),
            indices: gpu.indices(mesh.triangles.as_flattened()),
            prisms: prisms.map(|prisms| gpu.buffer(label, &prisms, wgpu::BufferUsages::STORAGE)),
            mesh: Arc::new(mesh),
        })
    }
}

impl Recipe for ModelRecipe {
    type Made = Completed;

    fn label(&self) -> String {
        self.source.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Completed> {
        let origin = &self.source.origin;
        let (model, given) = decoded.completed_model(self)?;
        let is_closed = matches!(origin, Origin::Builtin(name) if SHAPES.get(name).is_ok_and(|shape| shape.is_closed));
        Ok(Completed { model, given, is_closed })
    }
}
