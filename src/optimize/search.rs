//! The search: each image's candidates alone, and then their combinations.

use std::collections::HashMap;

use super::judge::{Judge, Swaps};
use super::planner::{Offer, Plan, Shares, best_within, cheapest_within, plans_by_cost};
use super::pricing::Pricing;
use super::trials::ImageTrials;
use crate::error::Result;

/// The search keeps within this share of the limits, to leave room for the views that lie between its own.
const MARGIN: f64 = 0.97;
pub const ROUNDS: usize = 5;
/// After this round a plan is drawn, to learn how the errors add up.
const CALIBRATING_ROUND: usize = 1;
const TRIALS_A_ROUND: usize = 2;
/// For each round, the share of the average cost that an image must have to be worth more trials.
const WEIGHTY: [f64; ROUNDS] = [0.02, 0.1, 0.25, 0.5, 0.9];
/// Once a plan has passed, this many more are drawn at most, and only if they cost at most this share of it.
const FURTHER_PLANS: usize = 3;
const WORTH_DRAWING: f64 = 0.96;
/// After a plan fails, an image that would add this share of its cost gets more trials, up to so many times.
const LARGE_RISE: f64 = 0.1;
const FURTHER_ROUNDS: usize = 3;
/// If the plan that passes costs far more than one that failed, plans at these multiples of that one's cost are drawn too.
const BETWEEN: [f64; 6] = [1.15, 1.35, 1.7, 2.2, 3.0, 5.0];
const FAR_CHEAPER: f64 = 0.6;
const OTHER_CANDIDATES: usize = 8;

pub struct Search<'a> {
    pub judge: Judge<'a>,
    pub images: Vec<ImageTrials>,
    pub pricing: Pricing,
    /// What the budget leaves for these images.
    pub room: Option<usize>,
    /// The largest error comes first, since that view rejects the next plan soonest.
    pub views: Vec<usize>,
    /// The last plan's measured error over its estimate.
    calibration: Shares,
    last_failed: Option<Plan>,
    least_failed_cost: f64,
    further_rounds: usize,
    /// For a view in which no plan keeps the limits, as with a pin, the error that is accepted there.
    concessions: HashMap<usize, Shares>,
}

impl<'a> Search<'a> {
    pub fn new(judge: Judge<'a>, images: Vec<ImageTrials>, pricing: Pricing, views: Vec<usize>) -> Self {
        let (room, last_failed, further_rounds, concessions) = Default::default();
        Self {
            judge,
            images,
            pricing,
            room,
            views,
            calibration: Shares::both(1.0),
            last_failed,
            least_failed_cost: f64::INFINITY,
            further_rounds,
            concessions,
        }
    }

    pub fn swaps(&self, plan: &Plan) -> Swaps {
        self.images.iter().zip(&plan.0).filter_map(|(image, offer)| image.swap(*offer)).collect()
    }

    fn offers(&self) -> Vec<Vec<Offer>> {
        self.images.iter().map(|image| image.offers(self.pricing)).collect()
    }

    /// By the estimates, the best plan that costs no more than this, or else the cheapest.
    pub fn plan_for(&self, cost: f64) -> Plan {
        let pricing = Pricing { keeps_grain: false, ..self.pricing };
        let offers: Vec<_> = self.images.iter().map(|image| image.offers(pricing)).collect();
        plans_by_cost(&offers, self.calibration, |offer| offer.cost, cost).pop().unwrap_or_default()
    }

    /// By the estimates, the best plan within the budget, or the cheapest within the limits.
    fn likeliest(&self) -> Plan {
        let mut offers = self.offers();
        if let Some(room) = self.room {
            return best_within(&offers, self.calibration, room);
        }
        for own in &mut offers {
            let least = own.iter().map(|offer| offer.error.worst()).fold(f64::INFINITY, f64::min);
            own.retain(|offer| offer.error.worst() <= least.max(MARGIN));
        }
        // If a pin breaks a limit, keeping all the other originals would not mend that.
        let floor = best_within(&offers, self.calibration, usize::MAX).estimate(Shares::both(1.0));
        let target = floor.with(
            self.calibration,
            |floor, scale| if floor > 1.0 { (1.1 * floor * scale).max(MARGIN) } else { MARGIN },
        );
        cheapest_within(&offers, self.calibration, target)
    }

    /// For each image, the error to aim at alone and its likely cost there. Total cost is least when the cubes of the
    /// errors are in proportion to the costs.
    fn aims(&self) -> Vec<(f64, f64)> {
        let (total, most) = match self.room {
            None => (MARGIN / (self.calibration.mean * self.calibration.patch).sqrt(), MARGIN),
            Some(room) => {
                let plan = self.likeliest();
                let error = plan.0.iter().map(|offer| offer.error.worst().powi(3)).sum::<f64>().cbrt();
                (error * (plan.charge() as f64 / room.max(1) as f64).powf(1.0 / 2.0), f64::INFINITY)
            }
        };
        let mut aims = vec![(total.clamp(1e-3, most), 0.0); self.images.len()];
        for _ in 0..2 {
            let cost = |(image, (aim, _)): (&ImageTrials, &(f64, f64))| {
                if image.views.is_empty() { 0.0 } else { image.likely_cost(self.pricing, *aim) }
            };
            let costs: Vec<f64> = self.images.iter().zip(&aims).map(cost).collect();
            let sum = costs.iter().sum::<f64>().max(1.0);
            aims = costs.into_iter().map(|cost| ((total * (cost / sum).cbrt()).clamp(1e-3, most), cost)).collect();
        }
        aims
    }

    /// Tries more of each image's candidates, near the error that it is likely to get.
    pub async fn explore(&mut self, round: usize) -> Result<()> {
        self.explore_where(WEIGHTY[round], |_| true).await?;
        if round == CALIBRATING_ROUND { self.calibrate(&self.likeliest()).await } else { Ok(()) }
    }

    /// Only for the wanted images that have at least this share of the average cost.
    async fn explore_where(&mut self, least_share: f64, is_wanted: impl Fn(usize) -> bool) -> Result<()> {
        let (aims, plan) = (self.aims(), self.likeliest());
        let average = aims.iter().map(|(_, cost)| cost).sum::<f64>() / aims.len() as f64;

        for (place, (image, (aim, _))) in self.images.iter_mut().zip(aims).enumerate() {
            // A candidate that would make the whole plan half as dear again would not be chosen.
            let most_cost = self.room.map_or(
                if plan.0[place].error.worst() > MARGIN {
                    f64::INFINITY
                } else {
                    plan.0[place].cost + 0.5 * plan.cost()
                },
                |room| 1.3 * room as f64,
            );
            let good = image.offers(self.pricing).into_iter().filter(|offer| offer.error.worst() <= aim);
            let cost = good.map(|offer| offer.cost).fold(f64::INFINITY, f64::min);
            if is_wanted(place) && !image.views.is_empty() && cost >= least_share * average {
                image.find_size(&mut self.judge, self.pricing, aim).await?;
                image
                    .attempt(&mut self.judge, image.next_candidates(self.pricing, aim, most_cost, TRIALS_A_ROUND))
                    .await?;
            }
        }
        Ok(())
    }

    /// The plan with the least error within the room, or None if even the smallest images do not fit.
    pub async fn within_budget(&mut self) -> Result<Option<Plan>> {
        let fits = |search: &Self| search.room.is_none_or(|room| search.likeliest().charge() <= room);
        if !fits(self) {
            for image in self.images.iter_mut().filter(|image| !image.views.is_empty()) {
                image.attempt(&mut self.judge, image.ladder.least()).await?;
            }
        }
        if fits(self) { self.completed_plan().await.map(Some) } else { Ok(None) }
    }

    /// The cheapest plan that keeps every view within the limits, or as near as the pins allow.
    pub async fn within_limits(&mut self) -> Result<Plan> {
        let mut best: Option<(Plan, usize)> = None;
        loop {
            let plan = self.completed_plan().await?;
            if let Some((passed, further)) = &mut best {
                *further += 1;
                if *further > FURTHER_PLANS || plan.cost() > WORTH_DRAWING * passed.cost() || plan.is_same_as(passed) {
                    return Ok(self.far_cheaper_than(passed).await?.unwrap_or(passed.clone()));
                }
            }
            match self.failing_view(&plan).await? {
                None => {
                    self.calibrate(&plan).await?;
                    best = Some((plan, best.map_or(0, |(_, further)| further)));
                }
                Some(view)
                    if best.is_none() && self.last_failed.as_ref().is_some_and(|last| last.is_same_as(&plan)) =>
                {
                    let least = self.judge.shares(self.swaps(&plan), view).await?;
                    self.concessions.insert(view, least.with(Shares::both(MARGIN), f64::max));
                }
                Some(view) => self.learn_from(&plan, view).await?,
            }
        }
    }

    /// One highlight that sparkles can make the estimates reject every lossy plan, though many of those would pass.
    async fn far_cheaper_than(&mut self, passed: &Plan) -> Result<Option<Plan>> {
        let (offers, most) = (self.offers(), FAR_CHEAPER * passed.cost());
        let for_cost = |cost: f64| plans_by_cost(&offers, Shares::both(1.0), |offer| offer.cost, cost).pop();
        let mut plans: Vec<Plan> = BETWEEN
            .iter()
            .map(|times| times * self.least_failed_cost)
            .filter(|cost| *cost < most)
            .filter_map(for_cost)
            .collect();
        // Which candidate gets the highlight right is chance, so the dearest image's best few are each tried.
        if let Some(dearest) = (0..offers.len())
            .max_by(|a, b| passed.0[*a].cost.total_cmp(&passed.0[*b].cost))
            .filter(|_| !plans.is_empty())
        {
            let mut others: Vec<Offer> =
                offers[dearest].iter().filter(|offer| passed.with(dearest, **offer).cost() < most).copied().collect();
            others.sort_by(|a, b| a.error.worst().total_cmp(&b.error.worst()));
            plans.extend(others.into_iter().take(OTHER_CANDIDATES).map(|offer| passed.with(dearest, offer)));
        }
        plans.retain(|plan| plan.cost() < most);
        plans.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        plans.dedup_by(|a, b| a.is_same_as(b));
        for plan in plans {
            if self.failing_view(&plan).await?.is_none() {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    /// The likeliest plan, once its trials are measured in all of their images' views. An image that it finds nothing
    /// better for is also tried whole and without loss, and a PNG among KTX2 images is tried as those.
    async fn completed_plan(&mut self) -> Result<Plan> {
        loop {
            let (plan, mut has_news) = (self.likeliest(), false);
            for (image, offer) in self.images.iter_mut().zip(&plan.0).filter(|(image, _)| !image.views.is_empty()) {
                let known = image.trials.len();
                if offer.trial == 0 || (self.room.is_none() && offer.error.worst() > MARGIN) {
                    image.attempt(&mut self.judge, vec![image.ladder.best()]).await?;
                }
                image.attempt(&mut self.judge, image.untried_basis(*offer)).await?;
                has_news |= image.refresh(&mut self.judge, *offer).await? || image.trials.len() > known;
            }
            if !has_news {
                return Ok(plan);
            }
        }
    }

    async fn calibrate(&mut self, plan: &Plan) -> Result<()> {
        let mut measured = Shares::default();
        for view in self.views.clone() {
            measured = measured.with(self.judge.shares(self.swaps(plan), view).await?, f64::max);
        }
        let ratio =
            |measured: f64, estimate: f64| if estimate > 0.05 { (measured / estimate).clamp(0.1, 2.0) } else { 1.0 };
        self.calibration = measured.with(plan.estimate(Shares::both(1.0)), ratio);

        Ok(())
    }

    /// The first view in which the plan has too much error. Those that were drawn are put in order.
    async fn failing_view(&mut self, plan: &Plan) -> Result<Option<usize>> {
        let mut drawn = Vec::new();
        for view in self.views.clone() {
            let accepted = self.concessions.get(&view).copied().unwrap_or(Shares::both(MARGIN));
            let excess =
                self.judge.shares(self.swaps(plan), view).await?.with(accepted, |error, accepted| error / accepted);
            if drawn.push_mut((excess.worst(), view)).0 > 1.0 {
                break;
            }
        }
        drawn.sort_by(|a, b| b.0.total_cmp(&a.0));

        log::info!("a plan that costs {}: {:.2?}", plan.cost(), drawn.first());
        self.views.iter_mut().zip(&drawn).for_each(|(view, (_, sorted))| *view = *sorted);
        Ok(drawn.first().filter(|(excess, _)| *excess > 1.0).map(|(_, view)| *view))
    }

    /// Corrects the estimates by a view that shows more of a plan's error than they foresaw, so that they reject it.
    pub async fn learn_from(&mut self, plan: &Plan, view: usize) -> Result<()> {
        let mut corrected = plan.clone();
        for (image, offer) in self.images.iter_mut().zip(&mut corrected.0).filter(|(_, offer)| offer.trial > 0) {
            let alone = self.judge.shares(image.swap(*offer).into_iter().collect(), view).await?;
            if alone.worst() > 1.1 * offer.error.worst() {
                image.add_view(&mut self.judge, view, self.pricing, *offer).await?;
            }
            offer.error = image.trials[offer.trial].error;
        }
        let measured = self.judge.shares(self.swaps(plan), view).await?;
        let needed = measured
            .with(corrected.estimate(Shares::both(1.0)), |measured, estimate| 1.01 * measured / estimate.max(1e-6));
        self.calibration = self.calibration.with(needed, f64::max);
        self.last_failed = Some(plan.clone());
        self.least_failed_cost = self.least_failed_cost.min(plan.cost());
        let next = self.likeliest();
        let rise = |place: usize| (next.0[place].cost - plan.0[place].cost) / plan.cost();
        if self.further_rounds < FURTHER_ROUNDS
            && (self.room.is_some() || (0..plan.0.len()).any(|place| rise(place) > LARGE_RISE))
        {
            let has_budget = self.room.is_some();
            self.further_rounds += 1;
            self.explore_where(WEIGHTY[ROUNDS - 2], |place| has_budget || rise(place) > LARGE_RISE).await?;
        }
        Ok(())
    }
}
