//! A scene's assets, ready to draw.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use glam::{Affine2, UVec2, Vec2};
use indexmap::IndexMap;

use super::problem::{Problem, Severity, shortened};
use crate::asset::{Bounds, Mesh, Vertex};
use crate::bake::atlas::Distortion;
use crate::bake::irradiance::{GroundShadow, IrradianceVolume, Swatch};
use crate::bake::mesh::Caster;
use crate::error::{Error, Result};
use crate::gpu::{Indices, Texture};
use crate::import::{Placement, Viewpoint};
use crate::scene::{
    Alpha, Choice, Clearness, ColorBy, EnvironmentLayout, Layer, Lighting, Map, MappingSource, Material, MinFilter,
    Object, Sampler, Shading, Technique, Wrap,
};

#[derive(Default)]
pub struct PreparedAssets {
    /// In the scene's order.
    pub objects: Vec<PreparedObject>,
    pub sky: Option<Surroundings>,
    pub prefiltered_sky: Option<Texture>,
    pub irradiance: Option<IrradianceVolume<Texture>>,
    pub ground_shadow: Option<GroundShadow<Texture>>,
    /// Only for the reference.
    pub rays: RayScene,
    pub problems: Vec<Problem>,
    /// The problems' errors, so that finding a duplicate among thousands is quick.
    reported: HashSet<Error>,
    /// What the scene's files have that is not shown, such as extensions and spare images.
    pub unused: Vec<String>,
    /// What is still being loaded or baked.
    pub awaited: Vec<String>,
    /// What was loaded or baked to get here, and how long each took.
    pub load_times: Vec<(String, Duration)>,
    /// Whether something awaited has no stand-in, so that the picture would be wrong.
    pub is_incomplete: bool,
    /// Whether a low-resolution draft stands in for a built-in material.
    pub has_drafts: bool,
}

#[derive(Default)]
pub struct RayScene {
    /// The most path vertices, counting the first hit.
    pub rounds: u32,
    pub traces_shadows: bool,
    /// The BVH of the parts with no holes or relief.
    pub plain: Option<wgpu::TextureView>,
    /// Each part with holes or relief, by its index among all parts, and its own BVH.
    pub shaped: Vec<(usize, wgpu::TextureView)>,
    /// The table for importance sampling the sky, and the probability of using it.
    pub sky_distribution: Option<(wgpu::Buffer, f32)>,
}

#[derive(Default)]
pub struct PreparedObject {
    /// The parts that are drawn.
    pub parts: Vec<PreparedPart>,
    /// Every part of the mesh by name, with the values that its keys inherit.
    pub named_parts: IndexMap<String, Inherited>,
    /// Whether the mesh's coordinates are too large for 32-bit floats.
    pub is_far: bool,
    /// The names of the mesh's material variants.
    pub variants: Vec<String>,
    /// The cameras of the mesh's file, in object space.
    pub cameras: Vec<Viewpoint>,
    /// What the first part's keys fall back on.
    pub inherited: Inherited,
    pub surroundings: Option<Surroundings>,
    /// The distortion of the mesh's own UVs, in the views that show it.
    pub distortion: Option<Distortion>,
    pub pattern_volume: Option<Texture>,
}

/// What a mesh file or a base material says.
#[derive(Clone, Default)]
pub struct Inherited {
    pub material: Layer<Material>,
    pub sampler: Layer<Sampler>,
    /// The names of the base material's texture sets.
    pub texture_sets: Vec<String>,
}

pub struct PreparedPart {
    /// Several parts may share a name, such as the UDIM tiles of a material.
    pub name: String,
    /// The object as this part has it, if the part has settings of its own.
    pub own: Option<Box<Object>>,
    pub geometry: Geometry,
    /// The mesh before any of its UVs were moved, and before it was split or displaced.
    pub unedited: Arc<Mesh>,
    /// The bounds of the whole model, before any displacement.
    pub bounds: Bounds,
    /// Whether the mesh is closed, so that its inside is never seen.
    pub is_closed: bool,
    pub has_vertex_colors: bool,
    pub material: Material,
    pub sampler: Sampler,
    /// The technique asked for, or a lesser one if what that needs is missing.
    pub technique: Technique,
    /// In the order of [`Map`].
    pub maps: Vec<Option<Texture>>,
    pub placements: Vec<PlacedMap>,
    /// For each map, its image's size before `storage` reduces it.
    pub source_sizes: Vec<UVec2>,
    pub(super) swatches: Vec<Option<Arc<Swatch>>>,
    /// While the pane shows them: how far each texel of an encoded map is from its original.
    pub storage_errors: Vec<(Map, Texture)>,
    pub color_has_alpha: bool,
    /// −1 for a normal map whose green points down.
    pub green_sign: f32,
    pub max_pyramid: Option<Texture>,
    pub highlight_table: Option<Texture>,
    pub sheen_table: Option<Texture>,
    /// What its file scales the material's `thickness` by.
    pub node_scale: f32,
    /// The bounds of the part itself, if it transmits light.
    pub glass_bounds: Option<Bounds>,
    /// The material's `volume_map`.
    pub volume: Option<Texture>,
    pub edges: Option<Indices>,
    pub caster: Option<(Arc<Caster>, wgpu::Buffer)>,
}

/// A map that a mesh file lays on the mesh differently from the others.
#[derive(Clone)]
pub struct PlacedMap {
    pub map: Map,
    pub is_second: bool,
    pub transform: Affine2,
    pub sampler: Sampler,
}

impl PlacedMap {
    /// A placement goes with the file's own image, and with the file's coordinates. `inherited` is the file's material.
    pub(super) fn kept(
        placements: &[Placement],
        inherited: &Material,
        material: &Material,
        object: &Object,
    ) -> Vec<Self> {
        let is_kept =
            |map: Map| material.map(map) == inherited.map(map) && object.mapping.source == MappingSource::Mesh;
        let place = |&Placement { map, is_second, transform, ref sampler }: &Placement| Self {
            map,
            is_second,
            transform,
            sampler: sampler_over(object, sampler),
        };
        placements.iter().filter(|placed| is_kept(placed.map)).map(place).collect()
    }
}

pub(super) fn sampler_over(object: &Object, inherited: &Layer<Sampler>) -> Sampler {
    let sampler = object.sampler.over(inherited).values().clone();
    Sampler { min: if object.mipmaps.enabled { sampler.min } else { sampler.min.without_mipmaps() }, ..sampler }
}

/// One of a mesh's UV sets, and the transform that leads from it into a map.
#[derive(Clone, Copy, PartialEq)]
pub struct UvSource {
    pub is_second: bool,
    pub transform: Affine2,
}

impl UvSource {
    pub fn own(&self, vertex: &Vertex) -> Vec2 {
        if self.is_second { vertex.second_st } else { vertex.st }
    }

    pub fn of(&self, vertex: &Vertex) -> Vec2 {
        self.transform.transform_point2(self.own(vertex))
    }
}

#[derive(Clone)]
pub struct Geometry {
    pub mesh: Arc<Mesh>,
    pub vertices: wgpu::Buffer,
    pub indices: Indices,
    /// For tracing silhouettes.
    pub prisms: Option<wgpu::Buffer>,
}

#[derive(Clone)]
pub struct Surroundings {
    pub layout: EnvironmentLayout,
    pub texture: Texture,
}

impl PreparedPart {
    pub fn settings<'a>(&'a self, whole: &'a Object) -> &'a Object {
        self.own.as_deref().unwrap_or(whole)
    }

    pub fn map(&self, map: Map) -> Option<&Texture> {
        self.maps[map.index()].as_ref()
    }

    /// The map, unless it is the placeholder for an image that cannot be read.
    pub fn real_map(&self, map: Map) -> Option<&Texture> {
        self.map(map).filter(|_| self.source_sizes[map.index()] != UVec2::ZERO)
    }

    /// How a map is laid on the mesh, if that differs from the others.
    pub fn placement(&self, map: Map) -> Option<&PlacedMap> {
        self.placements.iter().find(|placed| placed.map == map)
    }

    /// How a map's coordinates follow from the mesh's, unless they are generated or the map is a ramp.
    pub fn uv_source(&self, whole: &Object, map: Map, time: f32) -> Option<UvSource> {
        let mapping = &self.settings(whole).mapping;
        let is_ramp = map == Map::Color && self.material.color_by != ColorBy::Coordinates;
        let (is_second, transform) = match self.placement(map) {
            _ if map == Map::Light => (true, Affine2::IDENTITY),
            _ if is_ramp || mapping.source != MappingSource::Mesh || mapping.reads_copies() => return None,
            _ if matches!(map, Map::DetailColor | Map::DetailNormal) => {
                (false, Affine2::from_scale(Vec2::splat(self.material.detail_scale)) * mapping.transform(time))
            }
            Some(placed) => (placed.is_second, mapping.transform(time) * placed.transform),
            None => (false, mapping.transform(time)),
        };
        Some(UvSource { is_second, transform })
    }

    /// The settings that a map is really read with.
    pub fn sampler_of(&self, map: Map) -> Sampler {
        let own = self.placement(map).map_or(&self.sampler, |placed| &placed.sampler);
        match map {
            Map::Height if own.uses_mipmaps() => {
                Sampler { wrap: own.wrap, lod_bias: own.lod_bias, lod_range: own.lod_range, ..Sampler::default() }
            }
            Map::Height => Sampler { wrap: own.wrap, min: MinFilter::Linear, ..Sampler::default() },
            Map::Light => Sampler { wrap: [Wrap::Clamp; 2], min: MinFilter::Linear, ..Sampler::default() },
            _ => own.clone(),
        }
    }

    /// A part that is lit by its light map alone needs no lighting model.
    pub fn shading(&self) -> Shading {
        let is_baked = self.map(Map::Light).is_some() && self.material.lighting == Lighting::Baked;
        if is_baked { Shading::Unlit } else { self.material.shading }
    }

    pub fn casts_shadow(&self, object: &Object) -> bool {
        object.casts_shadow && self.material.clearness() != Clearness::Clear
    }

    pub fn is_traced(&self, object: &Object) -> bool {
        self.technique.traces() && object.detail.depth > 0.0
    }

    pub fn has_shell(&self, object: &Object) -> bool {
        self.geometry.prisms.is_some() && self.is_traced(object)
    }

    pub fn culls_backs(&self, object: &Object) -> bool {
        let is_opaque = self.material.alpha == Alpha::Opaque && !self.material.layers().transmission;
        let hides_backs = (self.is_closed && is_opaque) || !self.material.double_sided;
        // The prisms lie under the front, so there is nothing to trace from the back.
        (hides_backs && !object.cut) || self.has_shell(object)
    }
}

impl PreparedAssets {
    pub fn report(&mut self, severity: Severity, message: Error) {
        self.add(Problem { severity, message, offers: Vec::new() });
    }

    /// Lists what a file has that is not shown.
    pub fn leave_out(&mut self, file: &str, unused: &[String]) {
        if !unused.is_empty() {
            self.report(Severity::Note, Error::new(file, format!("not shown: {}", shortened(unused))));
            let fresh: Vec<String> = unused.iter().filter(|name| !self.unused.contains(name)).cloned().collect();
            self.unused.extend(fresh);
        }
    }

    pub fn add(&mut self, problem: Problem) {
        if self.reported.insert(problem.message.clone()) || !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    /// Takes an asset that the picture cannot do without.
    pub fn need<T>(&mut self, asset: Option<Result<T>>) -> Option<T> {
        self.is_incomplete |= asset.is_none();
        self.want(asset)
    }

    /// Takes an asset that has a stand-in for as long as it is not there.
    pub fn want<T>(&mut self, asset: Option<Result<T>>) -> Option<T> {
        asset?.map_err(|error| self.report(Severity::Error, error)).ok()
    }

    pub fn first_error(&self) -> Result<()> {
        let first = self.problems.iter().find(|problem| problem.severity == Severity::Error);
        first.map_or(Ok(()), |problem| Err(problem.message.clone()))
    }
}
