//! UDIM tiles. A part is cut along their borders, and each piece is drawn with its own tile of each map.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glam::Vec3;

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::geometry::MeshId;
use super::models::Shaped;
use super::prepared::{Geometry, PreparedAssets};
use super::problem::Severity;
use super::recipe::{Plain, Recipe, Upload};
use crate::asset::Mesh;
use crate::bake::mesh::split_by_tile;
use crate::error::{Error, Result};
use crate::files;
use crate::gpu::Gpu;
use crate::import::udim;
use crate::scene::keys::MaterialKey;
use crate::scene::{Choice, Layer, Map, Material, Source};

/// Cutting may add this many triangles.
const MOST_ADDED: usize = 2_000_000;

/// The mesh cut along the borders of the tiles, with each piece's tile number.
pub(super) fn cut_into_tiles(mesh: &Mesh) -> Result<Vec<(u32, Mesh)>> {
    let too_many =
        || Error::new("UDIM tiles", format!("cutting the mesh along them would add over {MOST_ADDED} triangles"));
    let pieces = split_by_tile(mesh, mesh.triangles.len() + MOST_ADDED).ok_or_else(too_many)?;
    Ok(pieces.into_iter().map(|(tile, piece)| (udim::tile_at(tile.as_vec2()).unwrap_or(udim::FIRST), piece)).collect())
}

#[derive(Default)]
pub struct Tiles {
    /// The files of the requested UDIM sets, and those of them that some piece is drawn with.
    present: BTreeSet<PathBuf>,
    drawn: BTreeSet<PathBuf>,
}

pub(super) fn sets_of(material: &Material) -> impl Iterator<Item = (Map, &Source)> {
    let sources = Map::ALL.iter().filter_map(|map| Some((*map, material.map(*map)?)));
    sources.filter(|(_, source)| source.path().is_some_and(udim::is_pattern))
}

pub fn is_tiled(material: &Material) -> bool {
    sets_of(material).next().is_some()
}

impl Tiles {
    /// Each piece, with its material.
    pub fn pieces(
        &mut self,
        cache: &mut AssetCache,
        assets: &mut PreparedAssets,
        whole: &Geometry,
        material: &Layer<Material>,
    ) -> Option<Vec<(Geometry, Layer<Material>)>> {
        let pieces = assets.need(cache.request(Pieces(MeshId::of(whole))))?;
        let mut materials = vec![material.clone(); pieces.len()];
        for (map, source) in sets_of(material.values()) {
            let pattern = source.path()?;
            let present = assets.need(cache.request(TileNumbers(pattern.into())))?;
            self.present.extend(present.iter().map(|tile| udim::tile_file(pattern, *tile)));
            for ((tile, _), material) in pieces.iter().zip(&mut materials) {
                let file = udim::tile_file(pattern, *tile);
                // A missing colour tile is asked for all the same, so that it gets its warning and its placeholder.
                let is_asked = present.contains(tile) || map == Map::Color;
                material.set(map.key(), &is_asked.then(|| Source { channel: source.channel, ..Source::file(&file) }));
                if !is_asked {
                    assets.report(Severity::Note, Error::new(source.short_name(), format!("it has no tile {tile}")));
                }
                if !is_asked && map == Map::Emission {
                    material.set(MaterialKey::Emission, &Vec3::ZERO);
                }
                self.drawn.insert(file);
            }
        }
        Some(pieces.into_iter().map(|(_, geometry)| geometry).zip(materials).collect())
    }

    pub fn list_unused(self, assets: &mut PreparedAssets) {
        let names: Vec<String> = self.present.difference(&self.drawn).map(|file| files::file_name(file)).collect();
        assets.leave_out("UDIM tiles that no triangle lies on", &names);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct TileNumbers(PathBuf);

impl Recipe for TileNumbers {
    type Made = Plain<Vec<u32>>;

    fn label(&self) -> String {
        files::file_name(&self.0)
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        decoded.watch(&files::folder_of(&self.0));
        Ok(Plain(udim::tiles_of(&self.0)))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pieces(MeshId);

impl Recipe for Pieces {
    type Made = Vec<(u32, Shaped)>;

    fn label(&self) -> String {
        "UDIM tiles".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(cut_into_tiles(&*self.0.get()?)?.into_iter().map(|(tile, piece)| (tile, Shaped(piece, None))).collect())
    }
}

impl Upload for Vec<(u32, Shaped)> {
    type Ready = Vec<(u32, Geometry)>;

    fn bytes(&self) -> usize {
        self.iter().map(|(_, piece)| piece.bytes()).sum()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        self.into_iter().map(|(tile, piece)| Ok((tile, piece.upload(gpu, label)?))).collect()
    }
}
