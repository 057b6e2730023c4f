//! One part of a baked object, as a mesh file and an object of the baked scene.
//!
//! The object states all of the material. But no key can place a single map, so a map that lies differently from the
//! others goes into the mesh file.

use std::path::Path;

use glam::{UVec2, Vec3, Vec4, vec4};

use super::receiving::Unwrapped;
use crate::asset::Image;
use crate::background::Progress;
use crate::bake::mesh::set_second_coordinates;
use crate::bake_files::repainting::{repaint, side_for};
use crate::bake_files::surface::Surface;
use crate::error::Result;
use crate::export::encode_with_all_channels;
use crate::files::MemoryFolder;
use crate::library::{DecodedAssets, PlacedMap, SettledPart};
use crate::scene::keys::SamplerKey;
use crate::scene::{Choice, Layer, Map, Material, NormalConvention, Object, Sampler, Scene, Shading, Source, Wrap};
use crate::shipping::{ShippedObject, ship};

/// The maps that glTF has a place for, but for the normal map, by which the others are placed.
fn is_carried(map: Map) -> bool {
    map.is_of_layer() || matches!(map, Map::Color | Map::Roughness | Map::Metalness | Map::Occlusion | Map::Emission)
}

pub struct Piece<'a> {
    pub decoded: &'a DecodedAssets,
    pub scene: &'a Scene,
    pub whole: &'a Unwrapped,
    pub index: usize,
    pub name: &'a str,
}

impl Piece<'_> {
    fn part(&self) -> &SettledPart {
        &self.whole.parts[self.index]
    }

    fn placed(&self) -> impl Iterator<Item = (&PlacedMap, &Source)> {
        self.part().placements.iter().filter_map(|placed| Some((placed, self.part().material.map(placed.map)?)))
    }

    fn carried(&self) -> impl Iterator<Item = (&PlacedMap, &Source)> {
        self.placed().filter(|(placed, _)| is_carried(placed.map))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let name = self.name;
        self.placed().filter(|(placed, _)| !is_carried(placed.map)).map(move |(placed, _)| {
            format!("{name}: in scene.toml its {} map loses its own UV set and transform", placed.map.name())
        })
    }

    pub fn object(&self, mesh: &Path) -> Object {
        let part = self.part();
        let mut material = Layer::stating(part.material.clone());
        self.carried().for_each(|(placed, _)| material.unset(placed.map.key()));
        // Keys of the object would overrule the samplers of the maps that the file carries.
        let mut sampler = part.object.sampler.clone();
        if self.carried().next().is_none() {
            sampler = sampler.over(&part.in_file.sampler);
        }
        if part.tile.is_some() {
            sampler.set(SamplerKey::Wrap, &part.sampler.wrap);
        }
        Object {
            mesh: Some(Source::file(mesh)),
            material,
            sampler,
            unwrap: Default::default(),
            variant: String::new(),
            local_origin: false,
            parts: Default::default(),
            ..part.object.clone()
        }
    }

    /// A GLB with the atlas as its second UV set.
    pub fn mesh_file(&self, progress: &Progress) -> Result<Vec<u8>> {
        let (part, memory) = (self.part(), MemoryFolder::new());
        let in_memory = |map: Map, image: &Image| -> Result<Source> {
            let name = format!("{}.png", map.name());
            Ok(Source::file(&memory.add(&name, encode_with_all_channels(image, name.as_ref())?)))
        };
        let material = Material {
            shading: Shading::Pbr,
            color: part.material.color,
            normal_convention: NormalConvention::Opengl,
            ..Material::default()
        };
        let mut carrier =
            SettledPart { object: Object::default(), material, placements: Vec::new(), tile: None, ..part.clone() };
        carrier.in_file.has_coordinates = true;
        set_second_coordinates(&mut carrier.mesh, &self.whole.atlas[self.whole.joined.corners_of(self.index)]);
        for (placed, source) in self.carried() {
            match placed.is_second.then(|| self.in_atlas(placed.map, progress)).transpose()?.flatten() {
                None => carrier.place(source.clone(), placed.clone()),
                Some(image) => {
                    // The object's own transform is applied to every map, and this one has it painted in.
                    let transform = part.object.mapping.transform(self.scene.animation.time).inverse();
                    let sampler = Sampler { wrap: [Wrap::Clamp; 2], ..placed.sampler.clone() };
                    carrier.place(in_memory(placed.map, &image)?, PlacedMap { transform, sampler, ..placed.clone() });
                }
            }
        }
        if !carrier.placements.is_empty() {
            let flat = Image::from_data(UVec2::ONE, |_| vec4(0.5, 0.5, 1.0, 1.0));
            carrier.material.assign(Map::Normal, Some(in_memory(Map::Normal, &flat)?));
        }
        let object = ShippedObject::unmoved(self.name, None, vec![carrier]);
        Ok(ship(&[object], None, self.name.as_ref(), self.decoded, &progress.unshown())?.bytes)
    }

    /// A map of the second UV set, which the atlas takes the place of. None if it cannot be read.
    fn in_atlas(&self, map: Map, progress: &Progress) -> Result<Option<Image>> {
        let Unwrapped { joined, atlas, side: least, .. } = self.whole;
        let surface = Surface::new(self.decoded, self.part(), &[map], self.scene);
        let Some(size) = surface.size_of(map) else { return Ok(None) };
        let side = side_for(joined, self.index, self.part().uv_source(map, self.scene.animation.time), size, atlas);
        let own = joined.corners_of(self.index);
        let value = |triangle: usize, weights: Vec3| -> Vec4 {
            surface.read(map, &joined.point(own.start / 3 + triangle, weights))
        };
        repaint(map, &atlas[own.clone()], side.max(*least).max(256), progress, value).map(Some)
    }
}
