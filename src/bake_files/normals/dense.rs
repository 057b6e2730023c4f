//! The mesh that detail is taken from, with its materials.

use glam::Vec3;

use crate::asset::Vertex;
use crate::bake::transfer::DenseSurface;
use crate::bake_files::joined::{Joined, take_mesh};
use crate::bake_files::surface::Surface;
use crate::error::Result;
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::{Map, Scene, Source};

pub struct Dense {
    pub joined: Joined,
    surfaces: Vec<Surface>,
}

impl Dense {
    pub fn open(decoded: &DecodedAssets, source: &Source, needs_color: bool, notes: &mut Vec<String>) -> Result<Self> {
        let mut parts = SettledPart::of_mesh(decoded, source)?;
        let maps: &[Map] = if needs_color { &[Map::Normal, Map::Color] } else { &[Map::Normal] };
        let surfaces: Vec<Surface> =
            parts.iter().map(|part| Surface::new(decoded, part, maps, &Scene::default())).collect();
        notes.extend(
            surfaces.iter().flat_map(|surface| &surface.errors).map(|error| format!("a map is left out: {error}")),
        );
        if parts.iter().any(|part| part.material.map(Map::Height).is_some()) {
            notes.push(format!("{}: its height map is not baked in", source.short_name()));
        }
        // Only the copies are needed from here on, and a dense mesh is large.
        decoded.clear();
        Ok(Self { joined: parts.iter_mut().map(take_mesh).collect(), surfaces })
    }

    /// Whether its roughness or metalness differs from place to place.
    pub fn varies_in_finish(&self) -> bool {
        let finish = |surface: &Surface| (surface.material.roughness, surface.material.metalness);
        let has_map =
            |surface: &Surface| [Map::Roughness, Map::Metalness].iter().any(|map| surface.material.map(*map).is_some());
        self.surfaces.iter().any(|surface| has_map(surface) || finish(surface) != finish(&self.surfaces[0]))
    }

    /// Whether its colour differs from place to place.
    pub fn is_painted(&self) -> bool {
        let first = self.surfaces.first().map(|surface| surface.material.color);
        let varies =
            |surface: &Surface| surface.material.map(Map::Color).is_some() || Some(surface.material.color) != first;
        self.surfaces.iter().any(varies) || self.joined.mesh.vertices.iter().any(|vertex| vertex.color != [255; 4])
    }
}

impl DenseSurface for Dense {
    fn normal(&self, triangle: usize, point: &Vertex) -> Vec3 {
        self.surfaces[self.joined.part_of(triangle)].normal(point)
    }

    fn color(&self, triangle: usize, point: &Vertex) -> Vec3 {
        self.surfaces[self.joined.part_of(triangle)].color(point)
    }
}
