//! From the errors that the images have alone to the combinations that are worth drawing.

/// How the images' means add up. In different places they would add as they are, and in one place by their squares.
const MEAN_POWER: f64 = 1.5;
/// Of patches in different places only the worst counts, and in one place they add by about their cubes.
const PATCH_POWER: f64 = 4.0;
const BISECTIONS: usize = 7;

/// The two errors, each as a share of its limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shares {
    pub mean: f64,
    pub patch: f64,
}

impl Shares {
    pub const fn both(share: f64) -> Self {
        Self { mean: share, patch: share }
    }

    pub fn worst(self) -> f64 {
        self.mean.max(self.patch)
    }

    pub fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self { mean: combine(self.mean, other.mean), patch: combine(self.patch, other.patch) }
    }

    fn powered(self) -> Self {
        self.with(Self { mean: MEAN_POWER, patch: PATCH_POWER }, f64::powf)
    }

    fn rooted(self) -> Self {
        self.with(Self { mean: MEAN_POWER, patch: PATCH_POWER }, |sum, power| sum.max(0.0).powf(1.0 / power))
    }
}

/// One way to store one image.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub trial: usize,
    pub cost: f64,
    pub charge: usize,
    pub error: Shares,
}

/// An offer for each image.
#[derive(Clone, Debug, Default)]
pub struct Plan(pub Vec<Offer>);

impl Plan {
    pub fn cost(&self) -> f64 {
        self.0.iter().map(|offer| offer.cost).sum()
    }

    pub fn is_within(&self, calibration: Shares, target: Shares) -> bool {
        self.estimate(calibration).with(target, |estimate, target| estimate / target).worst() <= 1.0
    }

    pub fn charge(&self) -> usize {
        self.0.iter().map(|offer| offer.charge).sum()
    }

    fn powered_sum(&self) -> Shares {
        self.0.iter().fold(Shares::default(), |sum, offer| sum.with(offer.error.powered(), |a, b| a + b))
    }

    /// An estimate of its errors. `calibration` is the last measured error over its estimate.
    pub fn estimate(&self, calibration: Shares) -> Shares {
        self.powered_sum().rooted().with(calibration, |a, b| a * b)
    }

    pub fn with(&self, image: usize, offer: Offer) -> Self {
        let mut plan = self.clone();
        plan.0[image] = offer;
        plan
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a.trial == b.trial)
    }
}

/// Each with its image's index.
fn each_offer(offers: &[Vec<Offer>]) -> impl Iterator<Item = (usize, Offer)> {
    offers.iter().enumerate().flat_map(|(image, own)| own.iter().map(move |offer| (image, *offer)))
}

/// From the cheapest plan on, each step makes the change that removes the most error for its cost, while the sum
/// of `charge` stays within the budget.
/// Every image must have an offer.
pub fn plans_by_cost(offers: &[Vec<Offer>], calibration: Shares, charge: fn(&Offer) -> f64, budget: f64) -> Vec<Plan> {
    // A smooth maximum, so that a change which helps only the lesser of the two errors still counts.
    let badness = |sum: Shares| {
        let Shares { mean, patch } = sum.rooted().with(calibration, |a, b| a * b);
        (mean.powi(6) + patch.powi(6)).cbrt()
    };
    let cheapest = |own: &Vec<Offer>| own.iter().copied().min_by(|a, b| a.cost.total_cmp(&b.cost));
    let next = |plan: &Plan| {
        let (sum, spent) = (plan.powered_sum(), plan.0.iter().map(charge).sum::<f64>());
        let before = badness(sum);
        let rated = each_offer(offers).filter(|(image, offer)| offer.cost > plan.0[*image].cost).filter_map(
            |(image, offer)| {
                let old = plan.0[image];
                let new_sum = sum.with(old.error.powered(), |a, b| a - b).with(offer.error.powered(), |a, b| a + b);
                let gain = before - badness(new_sum);
                let is_step = gain > 1e-9 && spent - charge(&old) + charge(&offer) <= budget;
                is_step.then(|| (gain / (offer.cost - old.cost), image, offer))
            },
        );
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, image, offer)| plan.with(image, offer))
    };
    std::iter::successors(Some(Plan(offers.iter().filter_map(cheapest).collect())), next).collect()
}

/// The plan with the least error whose charges fit the budget, or else the cheapest.
pub fn best_within(offers: &[Vec<Offer>], calibration: Shares, budget: usize) -> Plan {
    plans_by_cost(offers, calibration, |offer| offer.charge as f64, budget as f64).pop().unwrap_or_default()
}

/// The cheapest plan whose estimate is within the target, or else the one with the least error.
pub fn cheapest_within(offers: &[Vec<Offer>], calibration: Shares, target: Shares) -> Plan {
    let first_within = |most: f64| {
        let mut plans = plans_by_cost(offers, calibration, |offer| offer.cost, most);
        let within = plans.iter().position(|plan| plan.is_within(calibration, target));
        (plans.swap_remove(within.unwrap_or(plans.len() - 1)), within.is_some())
    };
    let (mut best, true) = first_within(f64::INFINITY) else { return best_within(offers, calibration, usize::MAX) };
    // The last step may go much too far. A ceiling on the cost makes smaller ones take its place.
    let mut too_little = 0.0_f64;
    for _ in 0..BISECTIONS {
        let middle = too_little.midpoint(best.cost());
        match first_within(middle) {
            (plan, true) => best = plan,
            (_, false) => too_little = middle,
        }
    }
    // And an early step may have become needless.
    let cheaper = |plan: &Plan| {
        let plans = each_offer(offers)
            .filter(|(image, offer)| offer.cost < plan.0[*image].cost)
            .map(|(image, offer)| plan.with(image, offer));
        plans.filter(|plan| plan.is_within(calibration, target)).min_by(|a, b| a.cost().total_cmp(&b.cost()))
    };
    std::iter::successors(Some(best), cheaper).last().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offers(pairs: &[(usize, f64)]) -> Vec<Offer> {
        let offer = |(trial, &(charge, error)): (usize, &(usize, f64))| Offer {
            trial,
            cost: charge as f64,
            charge,
            error: Shares::both(error),
        };
        pairs.iter().enumerate().map(offer).collect()
    }

    fn picks(plan: Plan) -> Vec<usize> {
        plan.0.iter().map(|offer| offer.trial).collect()
    }

    #[test]
    fn a_small_step_is_taken_where_a_large_one_would_be_better_value() {
        // 0.7^1.5 + 0.6^1.5 is 1.05. With 0.55 it is 0.99, for a cost of 20; with 0 it is 0.59, for 100.
        let all = [offers(&[(10, 0.7)]), offers(&[(10, 0.6), (30, 0.55), (110, 0.0)])];
        assert_eq!(picks(cheapest_within(&all, Shares::both(1.0), Shares::both(1.0))), [0, 1]);
        assert_eq!(picks(cheapest_within(&all, Shares::both(1.0), Shares::both(0.1))), [0, 2]);
    }

    #[test]
    fn a_budget_goes_to_the_image_that_needs_it() {
        let all = [offers(&[(10, 0.2), (100, 0.0)]), offers(&[(10, 2.0), (100, 0.3), (1000, 0.0)])];
        let last = |budget: usize| picks(best_within(&all, Shares::both(1.0), budget));
        assert_eq!([5, 110, 200, 1100].map(last), [[0, 0], [0, 1], [1, 1], [1, 2]]);
    }
}
