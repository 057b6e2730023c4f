//! What a mesh file holds.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use glam::{Affine2, DVec3, Vec3};

use crate::asset::{Bounds, Mesh};
use crate::error::Error;
use crate::scene::{Choice, Layer, Map, Material, Sampler};
use crate::text::with_number;

/// From here on, 32-bit floats are spaced by half a thousandth or more.
const FAR: f64 = 4096.0;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub parts: Vec<Part>,
    /// What the positions are measured from. It is 0 unless they are too large for 32 bits, as on a map.
    pub origin: DVec3,
    pub stance: Stance,
    pub cameras: Vec<Viewpoint>,
    pub warnings: Vec<Error>,
    /// What was guessed or approximated.
    pub notes: Vec<Error>,
    /// What the file has that is not shown, such as an extension.
    pub unused: Vec<String>,
    /// Other files that were read for it.
    pub companions: Vec<PathBuf>,
    /// Those that it needs, and that are missing or are not what it takes them for.
    pub unreadable: Vec<PathBuf>,
    /// Each name that led to no file, and the file that is used in its place.
    pub misplaced: Vec<(String, PathBuf)>,
    /// Files that it names or holds, including those that nothing draws.
    pub named_files: Vec<PathBuf>,
    /// The names of its material variants, and the image files that they need.
    pub variants: Vec<String>,
    pub variant_images: BTreeSet<PathBuf>,
    /// The images inside the file, by the paths that its materials give them.
    pub embedded: HashMap<PathBuf, Arc<[u8]>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stance {
    /// The format says that +Y is up.
    #[default]
    Upright,
    /// Upright, and facing −Z.
    FacingAway,
    ProbablyYUp,
    ProbablyZUp,
}

/// The origin for a model that starts with this position. Scene files rely on it staying as it is.
pub fn origin_near(position: DVec3) -> DVec3 {
    if position.is_finite() && position.abs().max_element() >= FAR { position.round() } else { DVec3::ZERO }
}

/// A perspective camera of the file's, in the coordinates of its meshes.
#[derive(Clone, Debug, PartialEq)]
pub struct Viewpoint {
    pub name: String,
    pub position: Vec3,
    pub direction: Vec3,
    /// The vertical field of view, in degrees.
    pub fov: f32,
}

/// The triangles that share a material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// Its material's name, or else its object's. It may be empty.
    pub name: String,
    pub mesh: Mesh,
    pub has_coordinates: bool,
    pub material: Layer<Material>,
    pub sampler: Layer<Sampler>,
    /// The maps whose UV set, transform or sampler differs from the part's.
    pub placements: Vec<Placement>,
    /// What [`Part::place_maps`] did to the file's UVs: whether it swapped the two sets, and how it moved the first.
    pub has_swapped_sets: bool,
    pub baked_transform: Affine2,
    /// The scale that has gone into its positions, if its material's thickness needs it too.
    pub node_scale: Option<f32>,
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
    pub fn leave_out(&mut self, what: &str, is_there: bool) {
        if is_there && !self.unused.iter().any(|known| known == what) {
            self.unused.push(what.into());
        }
    }

    /// The image files that its materials name, less those that it holds itself.
    pub fn images(&self) -> BTreeSet<PathBuf> {
        let sources =
            self.parts.iter().flat_map(|part| Map::ALL.iter().filter_map(|map| part.material.values().assigned(*map)));
        sources
            .filter_map(|source| source.path())
            .filter(|file| !self.embedded.contains_key(*file))
            .map(PathBuf::from)
            .collect()
    }

    /// The parts' names as a scene file has them: never empty, with no sign that would end a key, and different for
    /// different materials.
    pub fn part_names(&self) -> Vec<String> {
        let mut taken: HashMap<String, &Part> = HashMap::new();
        // For each plain name, the parts that have its first numbers, so that those are not spelt out again.
        let mut holders: HashMap<String, Vec<(String, &Part)>> = HashMap::new();
        let name_of = |part| {
            let Part { name, material, .. }: &Part = part;
            let plain = name.trim().replace(|letter: char| ".=".contains(letter) || letter.is_control(), "_");
            let plain = if plain.is_empty() { "part".into() } else { plain };
            let holders = holders.entry(plain.clone()).or_default();
            if let Some((name, _)) = holders.iter().find(|(_, other)| other.material == *material) {
                return name.clone();
            }
            let mut further = (holders.len()..).map(|index| with_number(&plain, index));
            let is_free = |name: &String| {
                let holder = *taken.entry(name.clone()).or_insert(part);
                holders.push((name.clone(), holder));
                std::ptr::eq(holder, part) || holder.material == *material
            };
            further.find(is_free).unwrap_or_default()
        };
        self.parts.iter().map(name_of).collect()
    }

    /// With the positions that its file has, however coarse 32 bits make them.
    pub fn in_file_coordinates(mut self) -> Self {
        let origin = std::mem::take(&mut self.origin);
        if origin != DVec3::ZERO {
            self.cameras
                .iter_mut()
                .for_each(|camera| camera.position = (camera.position.as_dvec3() + origin).as_vec3());
            let vertices = self.parts.iter_mut().flat_map(|part| &mut part.mesh.vertices);
            vertices.for_each(|vertex| vertex.position = (vertex.position.as_dvec3() + origin).as_vec3());
        }
        self
    }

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
        (self.sampler, self.has_swapped_sets, self.baked_transform) = (first.sampler, first.is_second, first.transform);
    }
}
