//! What a mesh file holds.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use glam::Affine2;

use crate::asset::{Bounds, Mesh};
use crate::error::Error;
use crate::scene::{Layer, Map, Material, Sampler};

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub parts: Vec<Part>,
    pub warnings: Vec<Error>,
    /// Other files that were read for it, or looked for.
    pub companions: Vec<PathBuf>,
    /// The images inside the file, by the paths that its materials give them.
    pub embedded: HashMap<PathBuf, Arc<[u8]>>,
}

/// The triangles that share a material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub mesh: Mesh,
    pub has_coordinates: bool,
    pub material: Layer<Material>,
    pub sampler: Layer<Sampler>,
    /// The maps whose UV set, transform or sampler differs from the part's.
    pub placements: Vec<Placement>,
}

/// One map's UV set, UV transform and sampler.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    pub map: Map,
    /// Whether it uses the second UV set.
    pub is_second: bool,
    pub transform: Affine2,
    pub sampler: Layer<Sampler>,
}

impl Model {
    pub fn merged(&self) -> Mesh {
        let mut whole = Mesh::default();
        self.parts.iter().for_each(|part| whole.append(&part.mesh));
        whole
    }

    pub fn bounds(&self) -> Bounds {
        self.parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.position).collect()
    }
}

impl Part {
    /// Bakes the first placement into the mesh's UVs and the part's sampler. Other placements are kept, relative to it,
    /// only if they differ, which is rare.
    pub fn place_maps(&mut self, placements: Vec<Placement>) {
        let Some(mut first) = placements.first().cloned() else { return };
        // The others are stored relative to this transform, so it has to be invertible.
        if !first.transform.inverse().is_finite() {
            first.transform = Affine2::IDENTITY;
        }
        for vertex in &mut self.mesh.vertices {
            if first.is_second {
                std::mem::swap(&mut vertex.st, &mut vertex.second_st);
            }
            vertex.st = first.transform.transform_point2(vertex.st);
        }
        let differing = placements.into_iter().filter(|other| *other != Placement { map: other.map, ..first.clone() });
        let relative = differing.map(|other| match other.is_second == first.is_second {
            true => Placement { is_second: false, transform: other.transform * first.transform.inverse(), ..other },
            false => Placement { is_second: true, ..other },
        });
        self.placements = relative.collect();
        self.sampler = first.sampler;
    }
}
