//! Meshes: loaded, and then split, displaced or wrapped in prisms as a scene asks.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::Affine2;

use super::jobs::Jobs;
use super::sources::Given;
use super::stage::{Geometry, Inherited, Severity, Stage};
use super::upload::{Plain, Upload};
use crate::asset::{Bounds, Image, Mesh, Prism, Vertex};
use crate::bake::atlas::Distortion;
use crate::bake::builtin::SHAPES;
use crate::bake::mesh::{Caster, displace, edge_lines, prisms, subdivide, with_mikktspace};
use crate::bake::texture::wrap_texel;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, Indices};
use crate::import::{Model, Placement};
use crate::scene::{Origin, Source, Unwrap, Wrap};

/// The most triangles that splitting a mesh may make.
const MOST_SPLIT_TRIANGLES: usize = 2_100_000;

/// Each triangle's prism and vertices take 420 bytes.
pub const MOST_PRISMS: usize = 600_000;

#[derive(Clone)]
pub struct LoadedModel {
    pub parts: Vec<LoadedPart>,
    pub bounds: Bounds,
    pub is_closed: bool,
    pub has_coordinates: bool,
    pub warnings: Vec<Error>,
}

#[derive(Clone)]
pub struct LoadedPart {
    pub geometry: Geometry,
    pub inherited: Arc<Inherited>,
    pub placements: Vec<Placement>,
    pub has_vertex_colors: bool,
    pub has_own_tangents: bool,
}

struct Completed {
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
        let parts = self.model.parts.into_iter().zip(self.given.tangents).map(|(part, has_own_tangents)| {
            let has_vertex_colors = part.mesh.vertices.iter().any(|vertex| vertex.color != [255; 4]);
            let inherited = Arc::new(Inherited { material: part.material, sampler: part.sampler });
            let geometry = Shaped(part.mesh, None).upload(gpu, label)?;
            Ok(LoadedPart { geometry, inherited, placements: part.placements, has_vertex_colors, has_own_tangents })
        });
        Ok(Arc::new(LoadedModel {
            parts: parts.collect::<Result<_>>()?,
            bounds,
            is_closed: self.is_closed,
            has_coordinates: self.given.coordinates,
            warnings: self.model.warnings,
        }))
    }
}

/// On the CPU and again on the GPU.
fn mesh_bytes(mesh: &Mesh) -> usize {
    2 * (size_of_val(&mesh.vertices[..]) + size_of_val(&mesh.triangles[..]))
}

struct Shaped(Mesh, Option<Vec<Prism>>);

impl Upload for Shaped {
    type Ready = Geometry;

    fn bytes(&self) -> usize {
        mesh_bytes(&self.0) + self.1.as_deref().map_or(0, size_of_val)
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Geometry> {
        let (Self(mesh, prisms), most) = (self, gpu.device.limits().max_buffer_size / size_of::<Vertex>() as u64);
        if mesh.vertices.len() as u64 > most {
            return Err(Error::new(
                label,
                format!("it has {} vertices, and this device takes {most}", mesh.vertices.len()),
            ));
        }
        static UPLOADS: AtomicU64 = AtomicU64::new(0);
        Ok(Geometry {
            serial: UPLOADS.fetch_add(1, Ordering::Relaxed),
            vertices: gpu.buffer(label, &mesh.vertices, wgpu::BufferUsages::VERTEX),
            indices: gpu.indices(mesh.triangles.as_flattened()),
            prisms: prisms.map(|prisms| gpu.buffer(label, &prisms, wgpu::BufferUsages::STORAGE)),
            mesh: Arc::new(mesh),
        })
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

pub fn model(jobs: &mut Jobs, source: &Source, unwrap: Unwrap) -> Option<Result<Arc<LoadedModel>>> {
    let origin = source.origin.clone();
    jobs.request(source.short_name(), ("model", &source.origin, unwrap), move |sources| {
        let (model, given) = sources.completed_model(&origin, unwrap)?;
        let is_closed = matches!(&origin, Origin::Builtin(name) if SHAPES.get(name).is_ok_and(|shape| shape.is_closed));
        Ok(Completed { model, given, is_closed })
    })
}

/// The height field that moves a mesh's vertices.
#[derive(Clone, Debug)]
pub struct Displacement {
    pub heights: Source,
    pub stretch: bool,
    pub wrap: [Wrap; 2],
    pub transform: Affine2,
    pub depth: f32,
}

#[derive(Clone, Debug)]
pub enum Form {
    MikkTSpace,
    Split,
    Displaced(Displacement),
    Shell,
}

/// The segments an edge gets if the whole model is to stay within the limit. `sharers` counts the objects that are
/// split, of which a few can each have all of it.
pub fn affordable_segments(stage: &mut Stage, key: String, model: &LoadedModel, asked: u32, sharers: usize) -> u32 {
    let triangles: usize = model.parts.iter().map(|part| part.geometry.mesh.triangles.len()).sum();
    let limit = MOST_SPLIT_TRIANGLES / sharers.div_ceil(8).max(1);
    let most = (limit / triangles.max(1)).isqrt().max(1) as u32;
    if asked > most {
        let cause = format!("{most} is used instead of {asked}, which would make more than {limit} triangles");
        stage.report(Severity::Note, Error::new(key, cause));
    }
    asked.min(most)
}

pub fn shaped(
    jobs: &mut Jobs,
    object: &str,
    model: &Arc<LoadedModel>,
    plain: &Geometry,
    segments: u32,
    form: Form,
) -> Option<Result<Geometry>> {
    let (model, mesh, slot) = (model.clone(), plain.mesh.clone(), (plain.serial, std::mem::discriminant(&form)));
    jobs.request_latest(format!("the mesh of {object}"), slot, (plain.serial, segments, form.clone()), move |sources| {
        let model: Vec<&Mesh> = model.parts.iter().map(|part| &*part.geometry.mesh).collect();
        Ok(match form {
            Form::Split => Shaped(subdivide(&mesh, segments), None),
            Form::MikkTSpace => Shaped(with_mikktspace(&mesh), None),
            // With vertices of its own, a triangle's prism is told by a vertex's index.
            Form::Shell => Shaped(mesh.unshared(), Some(prisms(&mesh, &model))),
            Form::Displaced(Displacement { heights, stretch, wrap, transform, depth }) => {
                let field = Image::from_scalars(&sources.heights(&heights, stretch)?);
                let height = |st| {
                    field.bilinear(transform.transform_point2(st), false, |texel| wrap_texel(wrap, texel, field.size)).x
                };
                Shaped(displace(&mesh, &model, segments, |st| (1.0 - height(st)) * depth), None)
            }
        })
    })
}

pub fn edges(jobs: &mut Jobs, geometry: &Geometry) -> Option<Result<Indices>> {
    let mesh = geometry.mesh.clone();
    jobs.request("a wireframe", geometry.serial, move |_| Ok(edge_lines(&mesh)))
}

pub fn caster(jobs: &mut Jobs, geometry: &Geometry) -> Option<Result<(Arc<Caster>, wgpu::Buffer)>> {
    let mesh = geometry.mesh.clone();
    jobs.request("a shadow volume", geometry.serial, move |_| Ok(Caster::new(&mesh)))
}

pub fn distortion(jobs: &mut Jobs, model: &LoadedModel) -> Option<Result<Distortion>> {
    let (serials, meshes): (Vec<u64>, Vec<Arc<Mesh>>) =
        model.parts.iter().map(|part| (part.geometry.serial, part.geometry.mesh.clone())).unzip();
    jobs.request("the distortion", serials, move |_| Ok(Plain(Distortion::of(meshes.iter().map(Arc::as_ref)))))
}
