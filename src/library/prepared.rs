//! A scene's assets, ready to draw.

use std::sync::Arc;
use std::time::Duration;

use crate::asset::{Bounds, Mesh};
use crate::bake::atlas::Distortion;
use crate::bake::mesh::Caster;
use crate::error::{Error, Result};
use crate::gpu::{Indices, Texture};
use crate::scene::{
    Alpha, Choice, EnvironmentLayout, Layer, Lighting, Map, Material, Object, Sampler, Shading, Technique,
};

#[derive(Default)]
pub struct PreparedAssets {
    /// In the scene's order.
    pub objects: Vec<PreparedObject>,
    pub sky: Option<Surroundings>,
    pub prefiltered_sky: Option<Texture>,
    /// Only for the reference.
    pub rays: RayScene,
    pub problems: Vec<Problem>,
    /// What is still being loaded or baked.
    pub awaited: Vec<String>,
    /// What was loaded or baked to get here, and how long each took.
    pub load_times: Vec<(String, Duration)>,
    /// Whether something awaited has no stand-in, so that the picture would be wrong.
    pub is_incomplete: bool,
}

#[derive(Default)]
pub struct RayScene {
    /// The most surfaces on a path, with the first.
    pub rounds: u32,
    pub traces_shadows: bool,
    /// The tree of the parts whose triangles are all that a ray can hit.
    pub plain: Option<wgpu::TextureView>,
    /// Each part with holes or relief, by its index among all parts, and its own tree.
    pub shaped: Vec<(usize, wgpu::TextureView)>,
    /// The sky's bright parts, and the share of rays to aim at them.
    pub sky_picks: Option<(wgpu::Buffer, f32)>,
}

#[derive(Default)]
pub struct PreparedObject {
    pub parts: Vec<PreparedPart>,
    /// What the first part's keys fall back on.
    pub inherited: Inherited,
    pub surroundings: Option<Surroundings>,
    /// Of the mesh's own coordinates, in the views that show it.
    pub distortion: Option<Distortion>,
    pub pattern_volume: Option<Texture>,
}

/// What a mesh file or a base material says.
#[derive(Clone, Default)]
pub struct Inherited {
    pub material: Layer<Material>,
    pub sampler: Layer<Sampler>,
}

pub struct PreparedPart {
    pub geometry: Geometry,
    /// The bounds of the whole model, before any displacement.
    pub bounds: Bounds,
    /// Whether its inside can never be seen.
    pub is_closed: bool,
    pub has_vertex_colors: bool,
    pub material: Material,
    pub sampler: Sampler,
    /// The technique asked for, or a lesser one if what that needs is missing.
    pub technique: Technique,
    /// In the order of [`Map`].
    pub maps: Vec<Option<Texture>>,
    pub placements: Vec<PlacedMap>,
    pub color_has_alpha: bool,
    /// −1 for a normal map whose green points down.
    pub green_sign: f32,
    pub max_pyramid: Option<Texture>,
    pub highlight_table: Option<Texture>,
    pub edges: Option<Indices>,
    pub caster: Option<(Arc<Caster>, wgpu::Buffer)>,
}

/// A map that a mesh file lays on the mesh differently from the others.
pub struct PlacedMap {
    pub map: Map,
    pub is_second: bool,
    pub transform: glam::Affine2,
    pub sampler: Sampler,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Something was decided for the user.
    Note,
    /// The picture has a stand-in for something.
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    pub message: Error,
}

impl PreparedPart {
    pub fn map(&self, map: Map) -> Option<&Texture> {
        self.maps[map.index()].as_ref()
    }

    /// A part that is lit by its light map alone needs no lighting model.
    pub fn shading(&self) -> Shading {
        let is_baked = self.map(Map::Light).is_some() && self.material.lighting == Lighting::Baked;
        if is_baked { Shading::Unlit } else { self.material.shading }
    }

    pub fn is_traced(&self, object: &Object) -> bool {
        self.technique.traces() && object.detail.depth > 0.0
    }

    pub fn has_shell(&self, object: &Object) -> bool {
        self.geometry.prisms.is_some() && self.is_traced(object)
    }

    pub fn culls_backs(&self, object: &Object) -> bool {
        let hides_backs = (self.is_closed && self.material.alpha == Alpha::Opaque) || !self.material.double_sided;
        // The prisms lie under the front, so there is nothing to trace from the back.
        (hides_backs && !object.cut) || self.has_shell(object)
    }
}

impl PreparedAssets {
    pub fn report(&mut self, severity: Severity, message: Error) {
        let problem = Problem { severity, message };
        if !self.problems.contains(&problem) {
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
