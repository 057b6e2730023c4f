//! Base materials: which of a folder's texture sets each part gets, and which of its images none does.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::prepared::PreparedAssets;
use super::problem::{Offer, Problem};
use super::recipe::{Plain, Recipe};
use crate::error::{Error, Result};
use crate::files::{self, name_within};
use crate::import::{MaterialFolder, TextureSet};
use crate::scene::{Choice, Layer, Map, Material, Origin, Source};

#[derive(Default)]
pub struct Bases {
    /// Each folder's images that no part has had so far.
    unused: IndexMap<PathBuf, BTreeSet<PathBuf>>,
}

impl Bases {
    /// The keys that a part gets from `own`'s base, and the names of the base's sets. `table` is the dotted path of `own`.
    pub fn material(
        &mut self,
        cache: &mut AssetCache,
        assets: &mut PreparedAssets,
        own: &Material,
        table: &str,
        part: &str,
    ) -> Option<(Layer<Material>, Vec<String>)> {
        let source = own.base.as_ref()?;
        let folder = assets.need(match &source.origin {
            Origin::Builtin(_) => Some(cache.decoded.material(&source.origin).map(Arc::new)),
            Origin::File(_) => cache.request(Listing(source.clone())),
        })?;
        let key = format!("{table}.texture_set");
        let (set, is_guess) =
            assets.want(Some(folder.set_for(&own.texture_set, part).map_err(|cause| Error::new(&key, cause))))?;
        if is_guess {
            let offer = |other: &TextureSet| Offer::set(format!("Use {}", other.name), key.clone(), &other.name);
            let others = folder.sets.iter().filter(|other| other.name != set.name).take(8).map(offer);
            let cause = format!("it has {} texture sets, and {} is used", folder.sets.len(), set.name);
            assets.add(Problem::guess(Error::new(source.short_name(), cause), others));
        }
        if let Some(path) = source.path() {
            let unused = self.unused.entry(path.into()).or_insert_with(|| folder.images.iter().cloned().collect());
            let used = Map::ALL.iter().filter_map(|map| set.material.values().assigned(*map)?.path());
            used.for_each(|file| _ = unused.remove(file));
        }
        Some((set.material.clone(), folder.sets.iter().map(|set| set.name.clone()).collect()))
    }

    pub fn list_unused(self, assets: &mut PreparedAssets) {
        for (folder, files) in self.unused {
            let names: Vec<String> = files.iter().map(|file| name_within(&folder, file)).collect();
            assets.leave_out(&files::file_name(&folder), &names);
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Listing(Source);

impl Recipe for Listing {
    type Made = Plain<Arc<MaterialFolder>>;

    fn label(&self) -> String {
        self.0.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        decoded.material(&self.0.origin).map(|folder| Plain(folder.into()))
    }
}
