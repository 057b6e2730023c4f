//! The search: each map's choices alone, then their combinations, and then a check from views that it has not seen.

use glam::UVec2;

use super::choices::{Choices, sharing_textures};
use super::close_ups::add_close_ups;
use super::judge::Judge;
use super::limit::Limit;
use super::plans::{Plan, best_plans};
use super::report::Advice;
use super::trials::{MARGIN, MapTrials};
use super::verdict::Verdict;
use crate::background::Progress;
use crate::error::{Error, Result};
use crate::render::Offscreen;
use crate::scene::{SceneFile, View};

/// How many views are searched, besides the scene's own camera and the close-ups.
const SEARCHED_VIEWS: usize = 9;
const CHECKED_VIEWS: usize = 6;

/// A map with less than this share of the memory is not worth more trials.
const WEIGHTY: f64 = 0.15;

/// Replaces `MARGIN` for a change that saves more than `WEIGHTY` of the memory.
const SLIM_MARGIN: f64 = 0.95;

/// After this many failed checks, plans only grow, so that the search terminates.
const TRIMMED_ROUNDS: usize = 2;

/// The search ends when it could save no more than this share.
const NEAR_ENOUGH: f64 = 0.03;

/// After this many plans picked by their estimated error, the search bisects, so that it terminates.
const GUESSES: usize = 3;

/// How many of the plans that fit a budget are measured.
const FINALISTS: usize = 3;

const CHECKING: &str = "Checking from other views";

pub async fn advise(
    offscreen: &mut Offscreen,
    asked: &SceneFile,
    size: UVec2,
    limit: Limit,
    progress: &Progress,
) -> Result<Advice> {
    progress.begin("Drawing the originals", 1)?;
    offscreen.library.decode_exact_blocks();
    let scene = &asked.scene;
    let mut original = scene.with_original_maps().without_baked_light();

    (original.output.reference, original.output.view) = (false, View::Shaded);
    let groups = sharing_textures(&original, &offscreen.prepare(&original).await?);
    if groups.is_empty() {
        return Err(Error::new("the advice", "the scene has no map to store"));
    }
    let count = groups.len();
    let mut judge = Judge::new(offscreen, original.clone(), size, limit.tolerance(), progress);
    let mut views = judge.add_in_two_lights(&original.camera, None).await?;
    views.extend(judge.add_views_all_round(SEARCHED_VIEWS).await?);
    views.extend(add_close_ups(&mut judge, &groups, &views).await?);
    // The check's views are added now, so that a mip level that only they read does not count as unread.
    let checked = judge.add_views_all_round(CHECKED_VIEWS).await?;
    let original_bytes = judge.bytes(&Vec::new()).await?;
    let mut search = Search { judge, original_bytes, count, maps: Vec::new(), views, checked, truth_over_guess: 1.0 };
    for (done, users) in groups.into_iter().enumerate() {
        search.step(&format!("Trying map {} of {count}", done + 1), done)?;
        search
            .maps
            .push(MapTrials::new(&mut search.judge, users, &search.views, limit, (scene, original_bytes)).await?);
    }

    search.step("Trying the maps together", count)?;
    let plan = match limit {
        Limit::Error(_) => search.within_error().await?,
        Limit::Memory(bytes) => search.within_budget(bytes.try_into().unwrap_or(i64::MAX)).await?,
    };
    search.step(CHECKING, count + 2)?;
    let choices = search.choices(&plan);
    let verdict = Verdict::new(&mut search.judge, &choices, &search.checked).await?;
    let advised = search.judge.scene_with(&choices);
    let findings = search.maps.into_iter().zip(plan.picks).map(|(map, pick)| map.finding(pick)).collect();
    Advice::new(search.judge.offscreen, (asked, &advised), findings, (size, limit), verdict).await
}

/// All errors in the search are fractions of the error allowed.
struct Search<'a> {
    judge: Judge<'a>,
    original_bytes: i64,
    /// How many maps there are to try.
    count: usize,
    maps: Vec<MapTrials>,
    /// The searched views, largest error first, since those reject the next plan soonest.
    views: Vec<usize>,
    /// The held-out views, which have had no part in the choice.
    checked: Vec<usize>,
    /// The last plan's measured error over its estimated error.
    truth_over_guess: f64,
}

impl Search<'_> {
    fn step(&self, name: &str, done: usize) -> Result<()> {
        let progress = self.judge.progress;
        progress.begin(name, self.count + 3).map(|()| progress.advance(done))
    }

    /// The plan with the least memory.
    async fn within_error(&mut self) -> Result<Plan> {
        let bytes = self.original_bytes + self.maps.iter().map(|map| map.trials[0].bytes).sum::<i64>();
        let originals = Plan { picks: vec![0; self.count], bytes, guess: 0.0 };
        let mut plan = self.cheapest(0, &originals).await?;
        self.try_sizes_in_between(&plan, async |map, judge, pick| map.try_sizes_below(judge, pick, MARGIN).await)
            .await?;
        plan = self.cheapest(0, &plan).await?;
        let mut failures = 0;
        loop {
            if failures < TRIMMED_ROUNDS {
                plan = self.trimmed(plan).await?;
            }
            self.step(CHECKING, self.count + 2)?;
            let (choices, mut failed) = (self.choices(&plan), Vec::new());
            for view in (0..self.judge.views.len()).filter(|view| !self.views.contains(view)) {
                failed.extend((self.judge.share(&choices, view).await? > 1.0).then_some(view));
            }
            if failed.is_empty() || plan.picks == originals.picks {
                return Ok(plan);
            }
            self.views.splice(..0, failed);
            failures += 1;
            plan = self.cheapest(plan.bytes, &originals).await?;
            self.checked = self.judge.add_views_all_round(CHECKED_VIEWS).await?;
        }
    }

    /// The plan with the least error.
    async fn within_budget(&mut self, budget: i64) -> Result<Plan> {
        let likely = self.fitting(budget).swap_remove(0);
        self.try_sizes_in_between(&likely, async |map, judge, pick| {
            map.try_sizes_above(judge, pick, budget).await?;
            map.try_sizes_below(judge, pick, f64::INFINITY).await
        })
        .await?;
        let (mut best, mut least_error) = (likely, f64::INFINITY);
        for plan in self.fitting(budget).into_iter().take(FINALISTS) {
            let error = self.worst_error(&plan, least_error).await?;
            if error < least_error {
                (best, least_error) = (plan, error);
            }
        }
        Ok(best)
    }

    /// The plans within the budget, from the likeliest on, or else the one with the least memory.
    fn fitting(&self, budget: i64) -> Vec<Plan> {
        let mut plans = self.plans();
        plans.truncate(plans.partition_point(|plan| plan.bytes <= budget).max(1));
        plans.reverse();
        plans
    }

    async fn try_sizes_in_between(
        &mut self,
        plan: &Plan,
        try_sizes: impl AsyncFn(&mut MapTrials, &mut Judge, usize) -> Result<()>,
    ) -> Result<()> {
        self.step("Trying sizes in between", self.count + 1)?;
        let all = self.changeable_bytes(plan);
        for (map, &pick) in self.maps.iter_mut().zip(&plan.picks) {
            if map.bytes(pick) as f64 > WEIGHTY * all as f64 {
                try_sizes(map, &mut self.judge, pick).await?;
            }
        }
        Ok(())
    }

    /// The memory of the maps that are not left alone.
    fn changeable_bytes(&self, plan: &Plan) -> i64 {
        self.maps.iter().zip(&plan.picks).map(|(map, pick)| map.bytes(*pick)).sum()
    }

    fn choices(&self, plan: &Plan) -> Choices {
        self.maps.iter().zip(&plan.picks).flat_map(|(map, pick)| map.choices(*pick)).collect()
    }

    /// The plan with the least memory above `too_little` that keeps every view within the margin, as `safe` does.
    async fn cheapest(&mut self, too_little: i64, safe: &Plan) -> Result<Plan> {
        let mut plans = self.plans();
        plans.retain(|plan| too_little < plan.bytes && plan.bytes < safe.bytes);
        plans.push(safe.clone());
        let (mut low, mut high, mut tries) = (0, plans.len() - 1, 0);
        while low < high && (plans[low].bytes as f64) < (1.0 - NEAR_ENOUGH) * plans[high].bytes as f64 {
            let likely = plans.partition_point(|plan| plan.guess * self.truth_over_guess > MARGIN);
            let next = if tries < GUESSES { likely.clamp(low, high - 1) } else { low.midpoint(high) };
            let error = self.worst_error(&plans[next], MARGIN).await?;
            self.truth_over_guess = error / plans[next].guess.max(1e-9);
            (low, high) = if error <= MARGIN { (low, next) } else { (next + 1, high) };
            tries += 1;
        }
        Ok(plans.swap_remove(high))
    }

    /// The guesses spread the error evenly, which spends memory on maps that have no part in the worst patch. This
    /// makes one map cheaper at a time, the largest saving first, for as long as the views allow it.
    async fn trimmed(&mut self, mut plan: Plan) -> Result<Plan> {
        let (mut allowed, mut tried) = (MARGIN, Vec::new());
        loop {
            let bytes = self.changeable_bytes(&plan);
            let swaps = self.maps.iter().zip(&plan.picks).enumerate().flat_map(|(index, (map, &own))| {
                let hopeful = (0..map.trials.len()).filter(|pick| map.trials[*pick].error <= MARGIN);
                hopeful.map(move |pick| (map.bytes(own) - map.bytes(pick), index, pick))
            });
            let best = swaps.filter(|(_, index, pick)| !tried.contains(&(*index, *pick))).max();
            let Some((saving, index, pick)) = best.filter(|(saving, ..)| *saving as f64 > NEAR_ENOUGH * bytes as f64)
            else {
                return Ok(plan);
            };
            tried.push((index, pick));
            let mut cheaper = Plan { bytes: plan.bytes - saving, ..plan.clone() };
            cheaper.picks[index] = pick;
            let limit = if saving as f64 > WEIGHTY * bytes as f64 { SLIM_MARGIN } else { allowed };
            let error = self.worst_error(&cheaper, limit).await?;
            if error <= limit {
                (plan, allowed) = (cheaper, if error > MARGIN { SLIM_MARGIN } else { allowed });
            }
        }
    }

    fn plans(&self) -> Vec<Plan> {
        best_plans(&self.maps.iter().map(|map| &map.trials[..]).collect::<Vec<_>>(), self.original_bytes)
    }

    /// Stops at the first view that is over the limit.
    async fn worst_error(&mut self, plan: &Plan, limit: f64) -> Result<f64> {
        let (choices, mut errors) = (self.choices(plan), Vec::new());
        for &view in &self.views {
            if errors.push_mut((self.judge.share(&choices, view).await?, view)).0 > limit {
                break;
            }
        }
        errors.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.views.iter_mut().zip(&errors).for_each(|(view, (_, sorted))| *view = *sorted);
        Ok(errors[0].0)
    }
}
