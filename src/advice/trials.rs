//! Trying one map's sizes and formats, with all the others as they were.

use glam::UVec2;

use super::choices::{User, suitable_formats};
use super::judge::Judge;
use super::limit::Limit;
use super::plans::Trial;
use super::reading::{Reading, reading_of};
use super::report::Finding;
use crate::asset::level_size;
use crate::error::Result;
use crate::render::TextureReader;
use crate::scene::{MapStorage, Scene, StorageFormat};

/// One block.
const SMALLEST_SIDE: u32 = 4;

/// An error below this share of what is allowed is not worth the memory of a better format.
const NEGLIGIBLE: f64 = 0.1;

/// If a better format leaves more than this share of the error, the rest is lost by the size.
const HARDLY_BETTER: f64 = 0.85;

/// A map that takes less than this share of a budget is not worth halving.
const SLIGHT: f64 = 0.01;

pub struct MapTrials {
    users: Vec<User>,
    reading: Reading,
    size: UVec2,
    formats: &'static [StorageFormat],
    /// The first is the original, and the second the least that there can be.
    pub trials: Vec<Trial>,
}

impl MapTrials {
    /// Halves the map until no format keeps within the error, or until the budget would hardly notice.
    pub fn new(judge: &mut Judge, reader: &mut TextureReader, users: Vec<User>, limit: Limit) -> Result<Self> {
        let assets = judge.offscreen.prepare(&judge.original)?;
        let each =
            || users.iter().flat_map(|user| user.textures(&judge.original, &assets).map(move |own| (user.map, own)));
        let size = each().map(|(_, (_, texture))| texture.size).max_by_key(|size| size.max_element());
        // The fewest are those of the user that asks the most of it.
        let formats = each().map(|(map, (part, texture))| suitable_formats(part, map, texture.is_float()));
        let formats = formats.min_by_key(|formats| formats.len()).unwrap_or(&[StorageFormat::Auto]);
        let reading = reading_of(judge, reader, &users)?;
        let original = Trial { storage: MapStorage::default(), bytes: 0, error: 0.0 };
        let mut map = Self { users, reading, size: size.unwrap_or(UVec2::ONE), formats, trials: vec![original] };
        if map.try_the_least(judge)? > 0.0 {
            map.halve(judge, limit)?;
        }
        Ok(map)
    }

    pub fn store(&self, scene: &mut Scene, pick: usize) {
        self.users.iter().for_each(|user| user.store(scene, &self.trials[pick].storage));
    }

    /// Returns its error in the view that shows most of the map.
    fn attempt(&mut self, judge: &mut Judge, format: StorageFormat, max_size: u32) -> Result<f64> {
        let (storage, mut scene) = (MapStorage { format, max_size }, judge.original.clone());
        let before = judge.bytes(&scene)?;
        self.users.iter().for_each(|user| user.store(&mut scene, &storage));
        let error = judge.errors(&scene, &[self.reading.best_view])?[0];
        self.trials.push(Trial { storage, bytes: judge.bytes(&scene)? - before, error });
        Ok(error)
    }

    /// If that seems to change nothing, every view is asked.
    fn try_the_least(&mut self, judge: &mut Judge) -> Result<f64> {
        if self.attempt(judge, self.formats[0], SMALLEST_SIDE)? == 0.0 {
            let mut scene = judge.original.clone();
            self.store(&mut scene, 1);
            let views: Vec<usize> = (0..judge.view_count()).collect();
            self.trials[1].error = judge.errors(&scene, &views)?.into_iter().fold(0.0, f64::max);
        }
        Ok(self.trials[1].error)
    }

    fn halve(&mut self, judge: &mut Judge, limit: Limit) -> Result<()> {
        let size = self.size;
        let negligible = NEGLIGIBLE * if let Limit::Error(error) = limit { error } else { Limit::SUBTLE_ERROR };
        let sides = (self.reading.unread_levels as usize..).map(|level| (level, level_size(size, level).max_element()));
        for (level, side) in sides.take_while(|(_, side)| *side > SMALLEST_SIDE) {
            let mut best = f64::INFINITY;
            for &format in self.formats.iter().chain((level > 0).then_some(&StorageFormat::Auto)) {
                let error = self.attempt(judge, format, if level == 0 { 0 } else { side })?;
                let is_enough = error <= negligible || error > HARDLY_BETTER * best;
                best = best.min(error);
                if is_enough {
                    break;
                }
            }
            let is_far_enough = match limit {
                Limit::Error(error) => best > error,
                Limit::Memory(bytes) => (self.spare_bytes(self.trials.len() - 1) as f64) < SLIGHT * bytes as f64,
            };
            if is_far_enough {
                break;
            }
        }
        Ok(())
    }

    /// Halving takes away three quarters of a map, so this tries the sizes between this pick's and half of it.
    pub fn try_sizes_below(&mut self, judge: &mut Judge, pick: usize, limit: f64) -> Result<()> {
        let (MapStorage { format, max_size }, side) = (self.trials[pick].storage.clone(), self.side(pick));
        // Blocks have a quarter of the bits, so an uncompressed pick may be beaten by them at a larger size too.
        let larger = self.formats.last().filter(|_| format == StorageFormat::Auto && max_size > 0);
        for (format, side) in [(format, side)].into_iter().chain(larger.map(|format| (*format, 2 * side))) {
            for smaller in [7, 6, 5].map(|eighths| side * eighths / 8) {
                if smaller < 4 * SMALLEST_SIDE || self.attempt(judge, format, smaller)? > limit {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The sizes between this pick's and twice it, as far as they fit the budget alone, since other maps may give way.
    pub fn try_sizes_above(&mut self, judge: &mut Judge, pick: usize, budget: i64) -> Result<()> {
        let (format, side, bytes) = (self.trials[pick].storage.format, self.side(pick), self.spare_bytes(pick) as f64);
        for larger in [5, 6, 7].map(|quarters| side * quarters / 4) {
            let needed = bytes * (f64::from(larger) / f64::from(side)).powi(2);
            if side >= 2 * SMALLEST_SIDE && larger < self.size.max_element() && needed <= budget as f64 {
                self.attempt(judge, format, larger)?;
            }
        }
        Ok(())
    }

    fn side(&self, pick: usize) -> u32 {
        Some(self.trials[pick].storage.max_size).filter(|side| *side > 0).unwrap_or(self.size.max_element())
    }

    /// What this pick takes beyond the least that there can be.
    pub fn spare_bytes(&self, pick: usize) -> i64 {
        self.trials[pick].bytes - self.trials[1].bytes
    }

    pub fn finding(self, pick: usize) -> Finding {
        Finding {
            storage: self.trials[pick].storage.clone(),
            unread_levels: self.reading.unread_levels,
            is_unseen: self.trials[1].error == 0.0,
            users: self.users,
        }
    }
}
