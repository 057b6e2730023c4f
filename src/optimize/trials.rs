//! Trying one image's candidates, with all the other images as they were.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use rayon::prelude::*;

use super::judge::Judge;
use super::ladder::{Candidate, Ladder};
use super::master::Master;
use super::planner::{Offer, Shares};
use super::pricing::Pricing;
use super::request::{Format, Pin};
use super::sighting::{SearchViews, telling_views};
use crate::background::{Task, in_own_pool};
use crate::diff::{ListedImage, StoredImage};
use crate::error::{Error, Result};
use crate::platform::return_free_memory;

/// An error within this factor of the wanted one is near it.
const NEAR: f64 = 1.12;
/// Beyond this factor, a step goes farther.
const FAR: f64 = 1.45;

/// The share of a surface's grain that one image may take away.
const MOST_LOST_GRAIN: f64 = 0.06;
/// A palette is tried only if a lossless image has less than this many times the bytes of a good enough lossy one.
const FEW_COLORS: usize = 5;
const LARGE_IMAGE: u32 = 2048 * 2048;

pub struct Trial {
    /// None for the original.
    pub encoded: Option<(Candidate, PathBuf)>,
    pub stored: StoredImage,
    pub error: Shares,
    /// As a share of what may be lost.
    lost_grain: f64,
}

impl Trial {
    /// It is above 1 if the trial is not good enough.
    fn ratio(&self, pricing: Pricing, wanted: f64) -> f64 {
        (self.error.worst() / wanted).max(if pricing.keeps_grain { self.lost_grain } else { 0.0 })
    }

    async fn measure(&mut self, judge: &mut Judge<'_>, image: usize, view: usize) -> Result<()> {
        let seen = judge.see(self.encoded.iter().map(|(_, file)| (image, file.clone())).collect(), view).await?;
        self.error = self.error.with(judge.shares_of(seen.error), f64::max);
        self.lost_grain = self.lost_grain.max(seen.lost_grain / MOST_LOST_GRAIN);
        Ok(())
    }
}

pub struct ImageTrials {
    pub index: usize,
    name: String,
    master: Arc<Master>,
    pub ladder: Ladder,
    pub is_pinned: bool,
    /// It is empty if no view shows the image.
    pub views: Vec<usize>,
    /// The first is the original.
    pub trials: Vec<Trial>,
}

impl ImageTrials {
    pub fn new(index: usize, image: &ListedImage, master: Master, format: Format, pin: Option<&Pin>) -> Result<Self> {
        let ladder = Ladder::new(&master, format, pin)
            .map_err(|cause| Error::new(format!("the pin of {}", image.name), cause))?;
        let trials =
            vec![Trial { encoded: None, stored: image.stored.clone(), error: Shares::default(), lost_grain: 0.0 }];
        Ok(Self {
            index,
            name: image.name.clone(),
            master: Arc::new(master),
            ladder,
            is_pinned: pin.is_some(),
            views: Vec::new(),
            trials,
        })
    }

    /// Finds the views that show the image, and tries a first candidate.
    pub async fn begin(&mut self, judge: &mut Judge<'_>, views: &mut SearchViews) -> Result<()> {
        let first = self.ladder.first();
        let (stored, file) = self.encode(judge, vec![first]).await?.remove(0);
        self.views = telling_views(judge, views, (self.index, &self.master), file.clone()).await?;
        if self.views.is_empty() {
            let best = self.is_pinned.then(|| self.ladder.best());
            return self.attempt(judge, best.into_iter().collect()).await;
        }
        self.measure(judge, first, stored, file).await
    }

    /// Tries mip levels without loss, up or down, until it knows the smallest that is within the wanted error. No codec
    /// makes up for a size that is too small, so that bounds the search. Then it tries that size in each codec.
    pub async fn find_size(&mut self, judge: &mut Judge<'_>, pricing: Pricing, wanted: f64) -> Result<()> {
        let Some(mut candidate) = self.ladder.first_lossless() else { return Ok(()) };
        let mut enough = None;
        loop {
            // The whole image has no error, and takes longest to encode.
            if !self.ladder.is_whole(candidate) {
                self.attempt(judge, vec![candidate]).await?;
            }
            let ratio = self.trial_of(candidate).map_or(0.0, |trial| trial.ratio(pricing, wanted));
            enough = if ratio <= NEAR { Some(candidate) } else { enough };
            let next = self.ladder.stepped(candidate, [if ratio <= NEAR { -2 } else { 2 }, 0]);
            let has_bracket = if ratio <= NEAR {
                ratio * FAR > 1.0 || next.side <= self.too_small(pricing, wanted)
            } else {
                enough.is_some()
            };
            if has_bracket || next == candidate {
                return self.try_each_codec(judge, enough.unwrap_or(candidate), pricing, wanted).await;
            }
            candidate = next;
        }
    }

    async fn try_each_codec(
        &mut self,
        judge: &mut Judge<'_>,
        lossless: Candidate,
        pricing: Pricing,
        wanted: f64,
    ) -> Result<()> {
        let others = self.ladder.in_each_codec(lossless).into_iter().filter(|other| *other != lossless);
        let (paletted, lossy): (Vec<_>, Vec<_>) = others.partition(|other| other.encoding.codec.has_palette());
        self.attempt(judge, lossy.clone()).await?;
        let mut good =
            lossy.iter().filter_map(|own| self.trial_of(*own)).filter(|trial| trial.ratio(pricing, wanted) < FAR);
        let exact = self.trial_of(lossless).unwrap_or(&self.trials[0]);
        let is_photograph = good.any(|good| exact.stored.bytes > FEW_COLORS * good.stored.bytes);
        if is_photograph { Ok(()) } else { self.attempt(judge, paletted).await }
    }

    fn trial_of(&self, candidate: Candidate) -> Option<&Trial> {
        self.tried().find(|(own, _)| *own == candidate).map(|(_, trial)| trial)
    }

    /// The largest side that has too much error even without loss, or 0.
    fn too_small(&self, pricing: Pricing, wanted: f64) -> u32 {
        let failed =
            self.tried().filter(|(own, trial)| own.encoding.codec.is_lossless() && trial.ratio(pricing, wanted) > NEAR);
        failed.map(|(own, _)| own.side).max().unwrap_or(0)
    }

    /// Adds a view that shows more of an offer's error than those so far, and measures the trials that could replace it.
    pub async fn add_view(&mut self, judge: &mut Judge<'_>, view: usize, pricing: Pricing, own: Offer) -> Result<()> {
        if self.views.contains(&view) {
            return Ok(());
        }
        self.views.push(view);
        for trial in self.trials.iter_mut().skip(1).filter(|trial| trial.error.worst() <= FAR * own.error.worst()) {
            if pricing.cost(&trial.stored) < 4.0 * own.cost {
                trial.measure(judge, self.index, view).await?;
            }
        }
        Ok(())
    }

    /// Measures a trial in the views that were added after it. Returns whether its error grew.
    pub async fn refresh(&mut self, judge: &mut Judge<'_>, offer: Offer) -> Result<bool> {
        for &view in self.views.iter().filter(|_| offer.trial > 0) {
            self.trials[offer.trial].measure(judge, self.index, view).await?;
        }
        Ok(self.trials[offer.trial].error != offer.error)
    }

    async fn encode(&self, judge: &mut Judge<'_>, candidates: Vec<Candidate>) -> Result<Vec<(StoredImage, PathBuf)>> {
        let sized: Vec<_> = candidates.into_iter().map(|own| (self.ladder.size_of(own), own.encoding)).collect();
        let (master, name) = (self.master.clone(), self.name.clone());
        let encoding = Task::spawn(&self.name, move |_| {
            // Large images take turns, since an encoder needs some 50 bytes a texel.
            let is_large = sized.iter().any(|(size, _)| size.element_product() >= LARGE_IMAGE);
            let each = sized
                .par_iter()
                .with_min_len(if is_large { sized.len() } else { 1 })
                .map(|(size, encoding)| encoding.encode(&master.at(*size)?, master.is_color, master.tiles()));
            let encoded = in_own_pool(|| each.collect::<std::result::Result<Vec<_>, String>>());
            return_free_memory();
            encoded.map_err(|cause| Error::new(name, cause))
        });
        Ok(encoding.await?.into_iter().map(|bytes| (StoredImage::of(&bytes), judge.hold(bytes))).collect())
    }

    async fn measure(
        &mut self,
        judge: &mut Judge<'_>,
        candidate: Candidate,
        stored: StoredImage,
        file: PathBuf,
    ) -> Result<()> {
        let mut trial = Trial { encoded: Some((candidate, file)), stored, error: Shares::default(), lost_grain: 0.0 };
        for &view in &self.views {
            trial.measure(judge, self.index, view).await?;
        }
        log::info!(
            "{} at {}, {}: {}, {:.2?}",
            self.name,
            candidate.side,
            candidate.encoding,
            trial.stored.bytes,
            trial.error
        );
        self.trials.push(trial);
        Ok(())
    }

    fn untried(&self, candidates: impl IntoIterator<Item = Candidate>) -> Vec<Candidate> {
        let is_new = |candidate: &Candidate| self.tried().all(|(known, _)| known != *candidate);
        candidates.into_iter().filter(is_new).collect::<IndexSet<_>>().into_iter().collect()
    }

    fn tried(&self) -> impl Iterator<Item = (Candidate, &Trial)> {
        self.trials.iter().filter_map(|trial| Some((trial.encoded.as_ref()?.0, trial)))
    }

    /// If the offer is a PNG and Basis Universal is allowed, its size in that.
    pub fn untried_basis(&self, offer: Offer) -> Vec<Candidate> {
        let plain = self.trials[offer.trial].encoded.iter().filter(|(own, _)| !own.encoding.codec.is_basis());
        self.untried(
            plain.flat_map(|(own, _)| self.ladder.in_each_codec(*own)).filter(|other| other.encoding.codec.is_basis()),
        )
    }

    /// Encodes and measures those that are new.
    pub async fn attempt(&mut self, judge: &mut Judge<'_>, candidates: Vec<Candidate>) -> Result<()> {
        let candidates = self.untried(candidates);
        if !candidates.is_empty() {
            for (candidate, (stored, file)) in candidates.iter().zip(self.encode(judge, candidates.clone()).await?) {
                self.measure(judge, *candidate, stored, file).await?;
            }
        }
        Ok(())
    }

    /// The trials, each with a guess at what it would cost if it were tuned to the wanted error, from the least on.
    fn by_promise(&self, pricing: Pricing, wanted: f64) -> Vec<(f64, Candidate, f64)> {
        let too_small = self.too_small(pricing, wanted);
        let rated = self.tried().filter(|(own, _)| own.side > too_small).map(|(candidate, trial)| {
            let ratio = trial.ratio(pricing, wanted);
            // Cost falls with about the 1.5th power of the error. These powers distrust a guess from far off.
            let tuning = if ratio > 1.0 { ratio.powi(3) } else { ratio.max(0.25) };
            (pricing.cost(&trial.stored) * tuning, candidate, ratio)
        });
        let mut rated: Vec<_> = rated.collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        rated
    }

    pub fn likely_cost(&self, pricing: Pricing, wanted: f64) -> f64 {
        let original = pricing.cost(&self.trials[0].stored);
        self.by_promise(pricing, wanted).first().map_or(original, |best| best.0.min(original))
    }

    /// Best-first: the steps from the most promising trials towards the wanted error, unless they would cost too much.
    pub fn next_candidates(&self, pricing: Pricing, wanted: f64, most_cost: f64, count: usize) -> Vec<Candidate> {
        let rated = self.by_promise(pricing, wanted);
        // A trial that is twice as dear as the best leads nowhere, unless the best is still far off.
        let is_hopeful = |promise: f64| promise < 2.0 * rated[0].0 || rated[0].2 > NEAR;
        let steps = rated.iter().filter(|(promise, ..)| is_hopeful(*promise)).flat_map(|&(_, candidate, ratio)| {
            let (sign, distance) = if ratio > 1.0 { (1, ratio) } else { (-1, 1.0 / ratio) };
            let steps: &[[isize; 2]] = match distance {
                FAR.. => &[[0, 3], [2, 0], [1, 0]],
                NEAR.. => &[[0, 2], [2, -2], [1, 0]],
                _ => &[[0, 1], [1, -2], [-1, 2]],
            };
            let cost = self.trial_of(candidate).map_or(0.0, |trial| pricing.cost(&trial.stored));
            let steps = steps.iter().map(move |step| step.map(|steps| steps * sign));
            let affordable = steps.filter(move |step| cost * pricing.growth(*step) < most_cost);
            affordable.map(move |step| self.ladder.stepped(candidate, step))
        });
        let too_small = self.too_small(pricing, wanted);
        self.untried(steps.filter(|candidate| candidate.side > too_small)).into_iter().take(count).collect()
    }

    /// The trials that the result may have, of which there is always one. An unseen image has only the original, unless it is pinned.
    pub fn offers(&self, pricing: Pricing) -> Vec<Offer> {
        let original = &self.trials[0].stored;
        let whole = self.ladder.first().encoding.codec.is_basis().then_some(original.size);
        let must_change = self.is_pinned || (!self.views.is_empty() && !pricing.suits_format(original, whole));
        let suits = |trial: &Trial| match trial.encoded {
            None => !must_change,
            Some(_) => {
                self.is_pinned
                    || (pricing.suits_format(&trial.stored, whole)
                        && (must_change || pricing.is_gain(&trial.stored, original)))
            }
        };
        let has_any = self.trials.iter().any(suits);
        let is_allowed = |trial: &Trial| suits(trial) || !has_any;
        // A pinned image may have no trial that keeps its grain.
        let least = self
            .trials
            .iter()
            .filter(|trial| is_allowed(trial))
            .map(|trial| trial.lost_grain)
            .fold(f64::INFINITY, f64::min);
        let has_grain = |trial: &Trial| !pricing.keeps_grain || trial.lost_grain <= least.max(1.0);
        let allowed = self.trials.iter().enumerate().filter(|(_, trial)| is_allowed(trial) && has_grain(trial));
        allowed
            .map(|(trial, Trial { stored, error, .. })| Offer {
                trial,
                cost: pricing.cost(stored),
                charge: pricing.charge(stored),
                error: *error,
            })
            .collect()
    }

    pub fn swap(&self, offer: Offer) -> Option<(usize, PathBuf)> {
        self.trials[offer.trial].encoded.as_ref().map(|(_, file)| (self.index, file.clone()))
    }
}
