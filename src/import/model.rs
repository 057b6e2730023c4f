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
    /// The maps that do not simply use the mesh's coordinates and the part's sampler.
    pub placements: Vec<Placement>,
}

/// How one map lies on a mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    pub map: Map,
    /// Whether it starts from the second set of coordinates.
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
    /// Makes the first placement the part's own, by moving the mesh's coordinates, and keeps what differs of the
    /// others. Nearly always nothing does.
    pub fn place_maps(&mut self, placements: Vec<Placement>) {
        let Some(mut first) = placements.first().cloned() else { return };
        // A transform that collapses the texture could not be undone for the others.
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
