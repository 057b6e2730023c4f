//! What a mesh file holds.

use std::path::PathBuf;

use crate::asset::{Bounds, Mesh};
use crate::error::Error;
use crate::scene::{Layer, Material, Sampler};

pub const MAX_TRIANGLES: usize = 20_000_000;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub parts: Vec<Part>,
    pub warnings: Vec<Error>,
    /// Other files that were read for it, or looked for.
    pub companions: Vec<PathBuf>,
}

/// The triangles that share a material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub mesh: Mesh,
    pub material: Layer<Material>,
    pub sampler: Layer<Sampler>,
}

impl Model {
    pub fn bounds(&self) -> Bounds {
        self.parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.position).collect()
    }
}
