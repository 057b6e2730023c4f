//! A model's parts with all that their file and their object say, for work that needs no device.

use glam::{Affine2, Vec3};

use super::decoded::{DecodedAssets, ModelRecipe};
use super::map_recipes::DetectedConvention;
use super::prepared::{PlacedMap, UvSource, sampler_over};
use super::recipe::Recipe;
use super::tiles::{cut_into_tiles, is_tiled, sets_of};
use crate::asset::Mesh;
use crate::bake::mesh::{add_normals, has_tangents, move_coordinates};
use crate::error::{Error, Result};
use crate::import::{Model, Part, convention_in_name, udim};
use crate::scene::{Choice, Map, Material, NormalConvention, Object, Sampler, Scene, Source, Unwrap, Wrap};

#[derive(Clone)]
pub struct SettledPart {
    pub name: String,
    /// Its index among the model's parts, which the UDIM tiles of one part share.
    pub index: usize,
    pub tile: Option<u32>,
    pub mesh: Mesh,
    /// The object as this part has it.
    pub object: Object,
    pub material: Material,
    pub sampler: Sampler,
    pub placements: Vec<PlacedMap>,
    /// What its file says, without the mesh.
    pub in_file: Part,
    pub has_own_tangents: bool,
    /// Whether its UVs were unwrapped or moved.
    pub has_new_coordinates: bool,
}

impl SettledPart {
    /// The parts of an object that the scene shows, with normals, UVs and tangents.
    pub fn of_object(decoded: &DecodedAssets, scene: &Scene, name: &str, whole: &Object) -> Result<Vec<Self>> {
        let Some(recipe) = ModelRecipe::of(whole) else { return Ok(Vec::new()) };
        let (model, given) = decoded.completed_model(&recipe)?;
        let mut settled = Vec::new();
        for (mut part, has_own_tangents) in Self::of_model(model).zip(given.tangents) {
            if !scene.shows(whole.parts.get(&part.name)) {
                continue;
            }
            let mut object = whole.for_part(&part.name).into_owned();
            let is_moved = object.has_moved_uvs();
            if is_moved {
                move_coordinates(&mut part.mesh, |st| object.mapping.moved(st));
                object.put_uvs_back();
            }
            part.has_own_tangents = has_own_tangents && !is_moved;
            part.has_new_coordinates = is_moved || object.unwrap != Unwrap::None;

            let own = object.material.values();
            let folder = own.base.as_ref().map(|base| decoded.material(&base.origin)).transpose()?;
            let set = folder.as_ref().map(|folder| folder.set_for(&own.texture_set, &part.name)).transpose();
            let set = set.map_err(|cause| Error::new(format!("objects.{name}.material.texture_set"), cause))?;
            let material = object.material.over(set.map_or(&part.in_file.material, |(set, _)| &set.material));
            part.settle(object, material.resolved());
            settled.extend(part.into_tiles()?);
        }
        Ok(settled)
    }

    /// The parts of a mesh as its file has them, with normals. Nothing else is filled in, since a dense mesh is large.
    pub fn of_mesh(decoded: &DecodedAssets, source: &Source) -> Result<Vec<Self>> {
        let mut parts = Vec::new();
        for mut part in Self::of_model(decoded.owned_model(&source.origin)?.in_file_coordinates()) {
            add_normals(&mut part.mesh);
            parts.extend(part.into_tiles()?);
        }
        Ok(parts)
    }

    fn of_model(model: Model) -> impl Iterator<Item = Self> {
        let names = model.part_names();
        let of_part = |(index, (mut part, name)): (usize, (Part, String))| {
            let mesh = std::mem::take(&mut part.mesh);
            Self { name, index, has_own_tangents: has_tangents(&mesh), mesh, ..Self::without_mesh(part) }
        };
        model.parts.into_iter().zip(names).enumerate().map(of_part)
    }

    /// A part with just what its file says.
    pub fn without_mesh(in_file: Part) -> Self {
        let material = in_file.material.resolved();
        let mut part = Self {
            name: in_file.name.clone(),
            index: 0,
            tile: None,
            mesh: Mesh::default(),
            object: Object::default(),
            material: Material::default(),
            sampler: Sampler::default(),
            placements: Vec::new(),
            in_file,
            has_own_tangents: false,
            has_new_coordinates: false,
        };
        part.settle(Object::default(), material);
        part
    }

    fn settle(&mut self, object: Object, material: Material) {
        self.placements = PlacedMap::kept(&self.in_file.placements, self.in_file.material.values(), &material, &object);
        self.sampler = sampler_over(&object, &self.in_file.sampler);
        (self.object, self.material) = (object, Material { base: None, ..material });
    }

    /// One part for each UDIM tile that it lies on, or else just itself.
    fn into_tiles(mut self) -> Result<Vec<Self>> {
        if !is_tiled(&self.material) {
            return Ok(vec![self]);
        }
        let pieces = cut_into_tiles(&std::mem::take(&mut self.mesh))?;
        self.sampler.wrap = [Wrap::Clamp; 2];
        let of_tile = |(tile, mesh): (u32, Mesh)| {
            let mut piece = Self { tile: Some(tile), mesh, ..self.clone() };
            for (map, source) in sets_of(&self.material) {
                let file = source.clone().map_path(|pattern| udim::tile_file(pattern, tile));
                // A missing colour tile is asked for all the same, so that it is reported.
                let is_asked = map == Map::Color || file.path().is_some_and(crate::files::exists);
                piece.material.assign(map, is_asked.then_some(file));
                if !is_asked && map == Map::Emission {
                    piece.material.emission = Vec3::ZERO;
                }
            }
            piece
        };
        Ok(pieces.into_iter().map(of_tile).collect())
    }

    pub fn has_maps(&self) -> bool {
        Map::ALL.iter().any(|map| self.material.map(*map).is_some())
    }

    pub fn placement(&self, map: Map) -> Option<&PlacedMap> {
        self.placements.iter().find(|placed| placed.map == map)
    }

    /// Gives it another map, which lies on the mesh in a way of its own.
    pub fn place(&mut self, source: Source, placed: PlacedMap) {
        self.material.assign(placed.map, Some(source));
        self.placements.retain(|other| other.map != placed.map);
        self.placements.push(placed);
    }

    /// How a map's coordinates follow from the mesh's at this time.
    pub fn uv_source(&self, map: Map, time: f32) -> UvSource {
        let (is_second, own) =
            self.placement(map).map_or((false, Affine2::IDENTITY), |own| (own.is_second, own.transform));
        UvSource { is_second, transform: self.object.mapping.transform(time) * own }
    }

    pub fn sampler_of(&self, map: Map) -> &Sampler {
        self.placement(map).map_or(&self.sampler, |placed| &placed.sampler)
    }

    /// Whether its normal map's green points down: as the material says, or else the map's name or content.
    pub fn has_directx_normals(&self, decoded: &DecodedAssets) -> bool {
        let convention = match (self.material.normal_convention, self.material.map(Map::Normal)) {
            (NormalConvention::Auto, Some(normals)) => {
                guess_convention(decoded, normals, self.material.map(Map::Height))
            }
            (stated, _) => stated,
        };
        convention == NormalConvention::Directx
    }
}

/// By the map's name, or else by its content. OpenGL's for a built-in map, and for one that cannot be read.
pub fn guess_convention(decoded: &DecodedAssets, normals: &Source, heights: Option<&Source>) -> NormalConvention {
    let detect =
        || DetectedConvention { normals: normals.origin.clone(), heights: heights.cloned() }.make(decoded).ok();
    let of_file = |file| convention_in_name(file).or_else(|| detect().map(|found| found.0.0));
    normals.path().and_then(of_file).unwrap_or(NormalConvention::Opengl)
}
