//! The search: each map's choices alone, then their combinations, and then a check from views that it has not seen.

use glam::UVec2;

use super::choices::sharing_textures;
use super::judge::Judge;
use super::limit::Limit;
use super::plans::{Plan, best_plans};
use super::report::Advice;
use super::trials::MapTrials;
use crate::bake::Progress;
use crate::error::{Error, Result};
use crate::render::{Offscreen, TextureReader};
use crate::scene::{Scene, View};

/// Besides the user's own.
const SEARCHED_VIEWS: usize = 7;
const CHECKED_VIEWS: usize = 6;

/// The search keeps within this share of the error allowed, to leave room for the views that lie between its own.
const MARGIN: f64 = 0.92;

/// A plan that saves this share more is worth a closer look at its worst view, and then needs only the slimmer margin.
const WORTH_A_CLOSER_LOOK: f64 = 0.25;
const SLIM_MARGIN: f64 = 0.99;

/// A map with less than this share of the memory is not worth more trials.
const WEIGHTY: f64 = 0.15;

/// The search ends when it could save no more than this share.
const NEAR_ENOUGH: f64 = 0.03;

/// After this many plans that were picked by their guesses, halving makes sure of an end.
const GUESSES: usize = 3;

/// How many of the plans that fit a budget are measured.
const FINALISTS: usize = 3;

pub fn advise(
    offscreen: &mut Offscreen,
    scene: &Scene,
    size: UVec2,
    limit: Limit,
    progress: &Progress,
) -> Result<Advice> {
    progress.begin("Drawing the originals", 1)?;
    offscreen.library.decode_exact_blocks();
    let mut original = scene.with_original_maps();
    (original.compare, original.probe, original.pane) = Default::default();
    (original.output.reference, original.output.view) = (false, View::Shaded);
    let groups = sharing_textures(&original, &offscreen.prepare(&original)?);
    if groups.is_empty() {
        return Err(Error::new("the advice", "the scene has no map to store"));
    }
    let count = groups.len();
    let mut reader = TextureReader::waiting(offscreen.renderer.gpu().clone());
    let mut judge = Judge::new(offscreen, original.clone(), size, progress);
    let originals = Plan { picks: vec![0; count], bytes: judge.bytes(&original)?, guess: 0.0 };
    let views = judge.add_views(SEARCHED_VIEWS)?;
    let mut search = Search { judge, originals, maps: Vec::new(), views, truth_over_guess: 1.0 };
    let trial_limit = if let Limit::Error(error) = limit { Limit::Error(MARGIN * error) } else { limit };
    for (done, users) in groups.into_iter().enumerate() {
        search.step(&format!("Trying map {} of {count}", done + 1), done)?;
        search.maps.push(MapTrials::new(&mut search.judge, &mut reader, users, trial_limit)?);
    }

    search.step("Trying the maps together", count)?;
    let (plan, errors) = match limit {
        Limit::Error(error) => search.within_error(error)?,
        Limit::Memory(bytes) => search.within_budget(bytes.try_into().unwrap_or(i64::MAX))?,
    };
    let advised = search.scene_of(&plan);
    let own_error = search.judge.errors(&advised, &[0])?[0];
    let findings = search.maps.into_iter().zip(plan.picks).map(|(map, pick)| map.finding(pick)).collect();
    Advice::new(search.judge.offscreen, [scene, &original, &advised], findings, (size, limit), (own_error, &errors))
}

struct Search<'a> {
    judge: Judge<'a>,
    originals: Plan,
    maps: Vec<MapTrials>,
    /// Those with the most error come first, since they decide the next plan soonest.
    views: Vec<usize>,
    /// For the plan that was last measured.
    truth_over_guess: f64,
}

impl Search<'_> {
    fn step(&self, name: &str, done: usize) -> Result<()> {
        let progress = self.judge.progress;
        progress.begin(name, self.originals.picks.len() + 3).map(|()| progress.advance(done))
    }

    /// The plan with the least memory, and its errors in views that did not choose it.
    fn within_error(&mut self, max_error: f64) -> Result<(Plan, Vec<f64>)> {
        let (originals, limit) = (self.originals.clone(), MARGIN * max_error);
        let mut plan = self.cheapest(limit, 0, &originals)?;
        self.try_sizes_in_between(&plan, |map, judge, pick| map.try_sizes_below(judge, pick, limit))?;
        plan = self.cheapest(limit, 0, &plan)?;
        plan = self.cheaper_by_a_closer_look(&plan, max_error)?.unwrap_or(plan);
        loop {
            let (unseen, errors) = self.check(&plan)?;
            if errors.iter().all(|error| *error <= max_error) || plan == originals {
                return Ok((plan, errors));
            }
            let failed = unseen.into_iter().zip(errors).filter(|(_, error)| *error > max_error);
            self.views.splice(..0, failed.map(|(view, _)| view));
            plan = self.cheapest(limit, plan.bytes, &originals)?;
        }
    }

    /// The plan with the least error, and its errors in views that did not choose it.
    fn within_budget(&mut self, budget: i64) -> Result<(Plan, Vec<f64>)> {
        let likely = self.fitting(budget).swap_remove(0);
        self.try_sizes_in_between(&likely, |map, judge, pick| {
            map.try_sizes_above(judge, pick, budget)?;
            map.try_sizes_below(judge, pick, f64::INFINITY)
        })?;
        let (mut best, mut least_error) = (likely, f64::INFINITY);
        for plan in self.fitting(budget).into_iter().take(FINALISTS) {
            let error = self.worst_error(&plan, least_error)?;
            if error < least_error {
                (best, least_error) = (plan, error);
            }
        }
        let (_, errors) = self.check(&best)?;
        Ok((best, errors))
    }

    /// The plans within the budget, from the likeliest on, or else the one with the least memory.
    fn fitting(&self, budget: i64) -> Vec<Plan> {
        let mut plans = self.plans();
        plans.truncate(plans.partition_point(|plan| plan.bytes <= budget).max(1));
        plans.reverse();
        plans
    }

    fn try_sizes_in_between(
        &mut self,
        plan: &Plan,
        try_sizes: impl Fn(&mut MapTrials, &mut Judge, usize) -> Result<()>,
    ) -> Result<()> {
        self.step("Trying sizes in between", self.maps.len() + 1)?;
        for (map, &pick) in self.maps.iter_mut().zip(&plan.picks) {
            if map.spare_bytes(pick) as f64 >= WEIGHTY * plan.bytes as f64 {
                try_sizes(map, &mut self.judge, pick)?;
            }
        }
        Ok(())
    }

    /// New views, and the plan's error in each.
    fn check(&mut self, plan: &Plan) -> Result<(Vec<usize>, Vec<f64>)> {
        self.step("Checking from other views", self.maps.len() + 2)?;
        let unseen = self.judge.add_views(CHECKED_VIEWS)?;
        let errors = self.judge.errors(&self.scene_of(plan), &unseen)?;
        Ok((unseen, errors))
    }

    fn scene_of(&self, plan: &Plan) -> Scene {
        let mut scene = self.judge.original.clone();
        self.maps.iter().zip(&plan.picks).for_each(|(map, pick)| map.store(&mut scene, *pick));
        scene
    }

    /// The plan with the least memory above `too_little` that keeps every view within the limit, as `safe` does.
    fn cheapest(&mut self, limit: f64, too_little: i64, safe: &Plan) -> Result<Plan> {
        let mut plans = self.plans();
        plans.retain(|plan| too_little < plan.bytes && plan.bytes < safe.bytes);
        plans.push(safe.clone());
        let (mut low, mut high, mut tries) = (0, plans.len() - 1, 0);
        while low < high && (plans[low].bytes as f64) < (1.0 - NEAR_ENOUGH) * plans[high].bytes as f64 {
            let likely = plans.partition_point(|plan| plan.guess * self.truth_over_guess > limit);
            let next = if tries < GUESSES { likely.clamp(low, high - 1) } else { low.midpoint(high) };
            (low, high) = if self.worst_error(&plans[next], limit)? <= limit { (low, next) } else { (next + 1, high) };
            tries += 1;
        }
        Ok(plans.swap_remove(high))
    }

    /// The margin only guesses how much worse a view between two others can be. For a much cheaper plan that fails by
    /// no more than that, the views round its worst one are measured instead.
    fn cheaper_by_a_closer_look(&mut self, plan: &Plan, max_error: f64) -> Result<Option<Plan>> {
        let is_worth_it = |other: &Plan| other.bytes as f64 <= (1.0 - WORTH_A_CLOSER_LOOK) * plan.bytes as f64;
        let Some(cheaper) = self.plans().into_iter().rfind(is_worth_it) else { return Ok(None) };
        if self.worst_error(&cheaper, SLIM_MARGIN * max_error)? > SLIM_MARGIN * max_error {
            return Ok(None);
        }
        let near = self.judge.add_views_round(self.views[0])?;
        let errors = self.judge.errors(&self.scene_of(&cheaper), &near)?;
        Ok(errors.iter().all(|error| *error <= SLIM_MARGIN * max_error).then_some(cheaper))
    }

    fn plans(&self) -> Vec<Plan> {
        best_plans(&self.maps.iter().map(|map| &map.trials[..]).collect::<Vec<_>>(), self.originals.bytes)
    }

    /// It stops at the first view that is over the limit.
    fn worst_error(&mut self, plan: &Plan, limit: f64) -> Result<f64> {
        let (scene, mut errors) = (self.scene_of(plan), Vec::new());
        for &view in &self.views {
            if errors.push_mut((self.judge.errors(&scene, &[view])?[0], view)).0 > limit {
                break;
            }
        }
        errors.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.views.iter_mut().zip(&errors).for_each(|(view, (_, sorted))| *view = *sorted);
        self.truth_over_guess = errors[0].0 / plan.guess.max(1e-9);
        Ok(errors[0].0)
    }
}
