//! A scene's assets, ready to draw.

use std::sync::Arc;
use std::time::Duration;

use crate::asset::{Bounds, Mesh};
use crate::bake::atlas::Distortion;
use crate::bake::mesh::Caster;
use crate::error::{Error, Result};
use crate::gpu::{Indices, Texture};
use crate::scene::{Choice, EnvironmentLayout, Layer, Map, Material, Sampler, Technique};

#[derive(Default)]
pub struct PreparedAssets {
    /// In the scene's order.
    pub objects: Vec<PreparedObject>,
    pub sky: Option<Surroundings>,
    pub prefiltered_sky: Option<Texture>,
    pub problems: Vec<Problem>,
    /// What is still being loaded or baked.
    pub awaited: Vec<String>,
    /// What was loaded or baked to get here, and how long each took.
    pub load_times: Vec<(String, Duration)>,
    /// Whether something awaited has no stand-in, so that the picture would be wrong.
    pub is_incomplete: bool,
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
