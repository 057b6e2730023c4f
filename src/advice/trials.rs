//! Trying one map's sizes and formats, with all the others as they were.

use glam::UVec2;

use super::choices::{Choices, User, is_packed, suitable_formats};
use super::judge::Judge;
use super::limit::Limit;
use super::plans::Trial;
use super::reading::reading_of;
use super::report::Finding;
use super::sizes::{BLOCK_SIDE, Sizes};
use super::visibility::{is_constant, shows_in};
use crate::asset::PackedFormat;
use crate::error::Result;
use crate::gpu::Texture;
use crate::library::HeldTexture;
use crate::scene::{Choice, MapStorage, Scene, StorageFormat};

/// The search keeps within this share of the error allowed, to leave room for the views that lie between its own.
pub const MARGIN: f64 = 0.9;

/// An error below this share of what is allowed is not worth the memory of a better format.
const NEGLIGIBLE: f64 = 0.1;

/// If a better format leaves more than this share of the error, the rest is due to the size.
const HARDLY_BETTER: f64 = 0.85;

/// A map that takes less than this share of a budget is not worth halving.
const SLIGHT: f64 = 0.01;

/// To find the views that show its faults most, a map is shrunk to this many times less than the size read.
const PROBE_SHRINKING: u32 = 4;

/// FLIP underrates the loss of fine detail, as in wood or brick. So a map of less than half the size that is
/// read may have only a share of the error allowed, in proportion to its size, and down to this.
const LEAST_GRAIN_SHARE: f64 = 0.2;

/// How many of the views that show its faults most a trial is judged in.
const TRIAL_VIEWS: usize = 2;

pub struct MapTrials {
    users: Vec<User>,
    limit: Limit,
    sizes: Sizes,
    formats: &'static [StorageFormat],
    is_packed: bool,
    unread_levels: u32,
    is_unseen: bool,
    views: Vec<usize>,
    /// The memory of the original map, and of the whole original scene.
    own_bytes: i64,
    scene_bytes: i64,
    /// The first trial is lossless.
    pub trials: Vec<Trial>,
}

impl MapTrials {
    /// Halves the map until no format keeps within the error, or until the budget would hardly notice. A map that the
    /// searched views cannot judge keeps the storage that it has in `asked`. `scene_bytes` is the original's memory.
    pub async fn new(
        judge: &mut Judge<'_>,
        users: Vec<User>,
        searched: &[usize],
        limit: Limit,
        (asked, scene_bytes): (&Scene, i64),
    ) -> Result<Self> {
        let assets = judge.offscreen.prepare(&judge.original).await?;
        let each =
            || users.iter().flat_map(|user| user.textures(&judge.original, &assets).map(move |own| (user.map, own)));
        // The user that needs the most of the map has the fewest suitable formats.
        let formats = each().map(|(map, (part, texture))| suitable_formats(part, map, texture.is_float()));
        let formats = formats.min_by_key(|formats| formats.len()).unwrap_or(&[StorageFormat::Auto]);
        let is_packed = is_packed(&users, &judge.original, &assets);
        let reads_alpha = each().any(|(map, (part, _))| {
            part.material.map(map).and_then(|source| source.channel).is_some_and(|channel| channel.index == 3)
        });
        let formats: &[StorageFormat] = match (is_packed, reads_alpha) {
            (false, _) => formats,
            (true, false) => &[StorageFormat::Bc1, StorageFormat::Bc7],
            (true, true) => &[StorageFormat::Bc7],
        };
        let tiles = || users[0].textures(&judge.original, &assets).map(|(_, texture)| texture);
        let sizes = Sizes(tiles().map(|texture| texture.size).collect());
        let mut distinct: Vec<&Texture> = Vec::new();
        each().for_each(|(_, (_, texture))| {
            if distinct.iter().all(|known| known.view != texture.view) {
                distinct.push(texture)
            }
        });
        let own_bytes = distinct.into_iter().map(HeldTexture::stored_bytes_of).sum::<usize>() as i64;
        let reading = reading_of(judge, &users, searched).await?;
        let mut map = Self {
            is_unseen: !shows_in(judge, &users, &reading.views).await?,
            users,
            limit,
            sizes,
            formats,
            is_packed,
            unread_levels: reading.unread_levels,
            views: reading.views,
            own_bytes,
            scene_bytes,
            trials: vec![Trial { storage: MapStorage::default(), bytes: 0, error: 0.0 }],
        };
        if !map.is_unseen {
            map.search(judge).await?;
        }
        if map.is_unseen {
            let storage = map.users[0].storage_in(asked);
            let bytes = judge.bytes(&map.choosing(&storage)).await? - map.scene_bytes;
            map.trials = vec![Trial { storage, bytes, error: 0.0 }];
        }
        Ok(map)
    }

    async fn search(&mut self, judge: &mut Judge<'_>) -> Result<()> {
        self.keep_telling_views(judge).await?;
        let least = match self.sizes.least_for_blocks() {
            Some(side) => self.attempt(judge, self.formats[0], side).await?,
            None => self.attempt(judge, StorageFormat::Auto, BLOCK_SIDE).await?,
        };
        if least == Some(0.0) {
            // No view sees any of the map's detail, unless the map is constant and has none.
            self.is_unseen = !is_constant(judge, &self.users).await?;
            return Ok(());
        }
        if self.unread_levels > 0 && matches!(self.limit, Limit::Memory(_)) {
            self.drop_unread_levels(judge).await?;
        }
        self.halve(judge).await
    }

    async fn keep_telling_views(&mut self, judge: &mut Judge<'_>) -> Result<()> {
        let max_size = (self.read_side() / PROBE_SHRINKING).max(1);
        let probe = self.choosing(&MapStorage { max_size, ..MapStorage::default() });
        let mut shares = Vec::new();
        for &view in &self.views {
            shares.push((judge.share(&probe, view).await?, view));
        }
        shares.sort_by(|a, b| b.0.total_cmp(&a.0));
        // If no view shows an error, any of them may show a coarser one.
        let count = if shares.iter().all(|(share, _)| *share == 0.0) { shares.len() } else { TRIAL_VIEWS };
        self.views = shares.into_iter().take(count).map(|(_, view)| view).collect();
        Ok(())
    }

    /// Replaces the original with the largest level that is read, however large the budget.
    async fn drop_unread_levels(&mut self, judge: &mut Judge<'_>) -> Result<()> {
        if self.attempt(judge, StorageFormat::Auto, self.read_side()).await?.is_some() {
            self.trials.swap_remove(0);
        }
        Ok(())
    }

    /// The longer side of the largest level that a view reads.
    fn read_side(&self) -> u32 {
        (self.sizes.longest_side() >> self.unread_levels).max(1)
    }

    fn choosing(&self, storage: &MapStorage) -> Choices {
        self.users.iter().map(|user| (user.clone(), storage.clone())).collect()
    }

    pub fn choices(&self, pick: usize) -> Choices {
        self.choosing(&self.trials[pick].storage)
    }

    /// Tries this side, or the next smaller one that the format allows. Returns the error, or None if there is none.
    async fn attempt(&mut self, judge: &mut Judge<'_>, format: StorageFormat, side: u32) -> Result<Option<f64>> {
        let has_blocks = format.name().parse().is_ok_and(|format: PackedFormat| format.has_blocks());
        let Some(side) = (if has_blocks { self.sizes.for_blocks(side) } else { Some(side) }) else { return Ok(None) };
        let format = if self.is_packed && format == StorageFormat::Auto { StorageFormat::Rgba8 } else { format };
        let max_size = if side >= self.sizes.longest_side() { 0 } else { side };
        let storage = MapStorage { format, max_size, packed: self.is_packed };
        if let Some(known) = self.trials.iter().find(|known| known.storage == storage) {
            return Ok(Some(known.error));
        }
        let choices = self.choosing(&storage);
        if self.has_partial_blocks(judge, &choices).await? {
            return Ok(None);
        }
        let errors = judge.errors(&choices, &self.views).await?;
        let error = errors.into_iter().map(|error| judge.tolerance.share(error)).fold(0.0, f64::max);
        let share = (2.0 * f64::from(side) / f64::from(self.read_side())).max(LEAST_GRAIN_SHARE);
        if share < 1.0 && error > share && matches!(self.limit, Limit::Error(_)) {
            return Ok(Some(error / share));
        }
        self.trials.push(Trial { storage, bytes: judge.bytes(&choices).await? - self.scene_bytes, error });
        Ok(Some(error))
    }

    /// Whether the map's sides are not whole blocks, as may happen with a smaller level of a compressed file.
    async fn has_partial_blocks(&self, judge: &mut Judge<'_>, choices: &Choices) -> Result<bool> {
        let scene = judge.scene_with(choices);
        let assets = judge.offscreen.prepare(&scene).await?;
        let mut packed = self.users[0].textures(&scene, &assets).filter_map(|(_, texture)| texture.packed.as_ref());
        Ok(packed.any(|packed| packed.format.has_blocks() && packed.size % BLOCK_SIDE != UVec2::ZERO))
    }

    async fn halve(&mut self, judge: &mut Judge<'_>) -> Result<()> {
        let (read_side, whole_side) = (self.read_side(), self.sizes.longest_side());
        for side in (0..).map(|halvings| read_side >> halvings).take_while(|side| *side > BLOCK_SIDE) {
            // At the side that is read, only the format loses anything.
            let is_resized = side < read_side;
            let mut best = f64::INFINITY;
            for &format in self.formats.iter().chain((side < whole_side).then_some(&StorageFormat::Auto)) {
                let Some(error) = self.attempt(judge, format, side).await? else { continue };
                let is_enough = error <= NEGLIGIBLE || (is_resized && error > HARDLY_BETTER * best && error <= MARGIN);
                best = best.min(error);
                if is_enough {
                    break;
                }
            }
            let is_far_enough = match self.limit {
                Limit::Error(_) => is_resized && best > MARGIN && best.is_finite(),
                Limit::Memory(bytes) => (self.bytes(self.trials.len() - 1) as f64) < SLIGHT * bytes as f64,
            };
            if is_far_enough {
                break;
            }
        }
        Ok(())
    }

    /// Halving takes away three quarters of a map, so this tries the sizes between this pick's and half of it.
    pub async fn try_sizes_below(&mut self, judge: &mut Judge<'_>, pick: usize, limit: f64) -> Result<()> {
        let (format, side) = (self.trials[pick].storage.format, self.side(pick));
        // Blocks have a quarter of the bits, so they may beat an uncompressed pick even at a larger size.
        let larger = self.formats.last().filter(|_| format == StorageFormat::Auto && 2 * side <= self.read_side());
        for (format, side) in [(format, side)].into_iter().chain(larger.map(|format| (*format, 2 * side))) {
            for smaller in [7, 6, 5].map(|eighths| side.min(self.read_side()) * eighths / 8) {
                if smaller < 4 * BLOCK_SIDE
                    || self.attempt(judge, format, smaller).await?.is_none_or(|error| error > limit)
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Tries the sizes between this pick's and twice it that fit the budget alone, since other maps may shrink.
    pub async fn try_sizes_above(&mut self, judge: &mut Judge<'_>, pick: usize, budget: i64) -> Result<()> {
        let (format, side, bytes) = (self.trials[pick].storage.format, self.side(pick), self.bytes(pick) as f64);
        for larger in [5, 6, 7].map(|quarters| side * quarters / 4) {
            let needed = bytes * (f64::from(larger) / f64::from(side)).powi(2);
            if side >= 2 * BLOCK_SIDE && larger < self.read_side() && needed <= budget as f64 {
                self.attempt(judge, format, larger).await?;
            }
        }
        Ok(())
    }

    fn side(&self, pick: usize) -> u32 {
        Some(self.trials[pick].storage.max_size).filter(|side| *side > 0).unwrap_or(self.sizes.longest_side())
    }

    /// This pick's memory, or 0 for an unseen map, which the search leaves alone.
    pub fn bytes(&self, pick: usize) -> i64 {
        if self.is_unseen { 0 } else { self.own_bytes + self.trials[pick].bytes }
    }

    pub fn finding(self, pick: usize) -> Finding {
        Finding {
            storage: self.trials[pick].storage.clone(),
            unread_levels: self.unread_levels,
            is_unseen: self.is_unseen,
            users: self.users,
        }
    }
}
