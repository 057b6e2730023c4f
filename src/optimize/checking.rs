//! Searching until a plan's own GLB passes, in the views of `diff`.

use std::sync::Arc;

use super::planner::Plan;
use super::request::{Budget, Format, Request};
use super::search::{ROUNDS, Search};
use super::steps::step;
use super::trials::ImageTrials;
use crate::background::{Progress, Task};
use crate::diff::{Seen, Totals, Version};
use crate::error::Result;
use crate::export::Gltf;
use crate::files;
use crate::measure::{download, memory};
use crate::shipping::media_type;

/// What an image's extension can add to the JSON, at most.
const JSON_AN_IMAGE: usize = 96;

pub struct Checker<'a> {
    pub search: Search<'a>,
    pub original: Version,
    /// The tidied document, and its totals.
    pub gltf: Arc<Gltf>,
    pub tidied: Totals,
    pub checked: Vec<usize>,
    pub request: &'a Request,
    pub progress: &'a Progress,
}

/// A plan's file, and its error in each view of the check.
pub struct Checked {
    pub plan: Plan,
    pub version: Version,
    pub errors: Vec<(usize, Seen)>,
}

impl Checker<'_> {
    async fn explore(&mut self) -> Result<()> {
        for round in 0..ROUNDS {
            step(self.progress, "Trying sizes and qualities", [40, 75], round, ROUNDS)?;
            self.search.explore(round).await?;
        }
        step(self.progress, "Trying the images together", [75, 85], 0, 1)
    }

    pub async fn within_limits(&mut self) -> Result<Checked> {
        (self.search.room, self.search.pricing.keeps_grain) = (None, self.request.keeps_grain);
        self.explore().await?;
        let mut plan = self.search.within_limits().await?;
        loop {
            let checked = self.check(plan).await?;
            let mut failed = self.by_share(&checked);
            failed.retain(|(share, _)| *share > 1.0);
            let failed: Vec<usize> = failed.into_iter().map(|(_, view)| view).collect();
            let Some(&worst) = failed.first() else { return Ok(checked) };
            self.search.views.retain(|view| !failed.contains(view));
            self.search.views.splice(..0, failed);
            self.search.learn_from(&checked.plan, worst).await?;
            plan = self.search.within_limits().await?;
            if plan.is_same_as(&checked.plan) {
                return Ok(checked);
            }
        }
    }

    /// Each view of a check with its error as a share of the limits, from the worst on.
    fn by_share(&self, checked: &Checked) -> Vec<(f64, usize)> {
        let mut shares: Vec<_> = checked
            .errors
            .iter()
            .map(|(view, seen)| (self.search.judge.shares_of(seen.error).worst(), *view))
            .collect();
        shares.sort_by(|a, b| b.0.total_cmp(&a.0));
        shares
    }

    /// What the file takes of the budget besides the images that the search chooses.
    fn fixed_charge(&self, budget: Budget) -> usize {
        let open = self.search.images.iter().map(|image| self.search.pricing.charge(&image.trials[0].stored));
        charge_of(&self.tidied, budget).saturating_sub(open.sum())
    }

    fn json_charge(&self, budget: Budget) -> usize {
        let needs_room = matches!(budget, Budget::Download(_)) && self.request.format != Format::Jpeg;
        if needs_room { JSON_AN_IMAGE * self.search.images.len() } else { 0 }
    }

    /// None if it cannot be met.
    pub async fn within_budget(&mut self, budget: Budget) -> Result<Option<Checked>> {
        let Some(room) = budget.bytes().checked_sub(self.fixed_charge(budget) + self.json_charge(budget)) else {
            return Ok(None);
        };
        self.search.room = Some(room);
        self.explore().await?;
        let Some(first) = self.checked_within(budget, None).await? else { return Ok(None) };
        // The check may show a fault that the search's views missed, and another plan may then be better.
        let Some(&(share, worst)) = self.by_share(&first).first() else { return Ok(Some(first)) };
        self.search.learn_from(&first.plan, worst).await?;
        let second = self.checked_within(budget, Some(&first.plan)).await?;
        Ok(second.filter(|second| self.by_share(second)[0].0 < share).or(Some(first)))
    }

    /// None if no plan's file fits, or if the plan is the `known` one.
    async fn checked_within(&mut self, budget: Budget, known: Option<&Plan>) -> Result<Option<Checked>> {
        while let Some(plan) =
            self.search.within_budget().await?.filter(|plan| known.is_none_or(|known| !known.is_same_as(plan)))
        {
            let checked = self.check(plan).await?;
            match charge_of(&Totals::of(&checked.version), budget).saturating_sub(budget.bytes()) {
                0 => return Ok(Some(checked)),
                excess if excess > checked.plan.charge() => break,
                excess => self.search.room = Some(checked.plan.charge() - excess),
            }
        }
        Ok(None)
    }

    pub fn why_missed(&self, budget: Budget) -> String {
        let (written, settled): (fn(usize) -> String, _) = match budget {
            Budget::Download(_) => (download, "the geometry and the images that are pinned or left alone"),
            Budget::Memory(_) => (memory, "the images that are pinned or left alone"),
        };
        let least = |counts: fn(&&ImageTrials) -> bool| {
            let each = self.search.images.iter().filter(counts).map(|image| image.offers(self.search.pricing));
            self.fixed_charge(budget)
                + each.filter_map(|offers| offers.iter().map(|offer| offer.charge).min()).sum::<usize>()
        };
        let cause = match least(|image| image.is_pinned || image.views.is_empty()) {
            fixed if fixed + self.json_charge(budget) > budget.bytes() => format!("{settled} take {}", written(fixed)),
            _ => format!("even with the smallest images it takes {}", written(least(|_| true))),
        };
        format!(
            "The budget of {} cannot be met: {cause}. The images are chosen by their error instead.",
            written(budget.bytes())
        )
    }

    /// Writes the plan's GLB in memory, opens that as any other model, and draws it.
    async fn check(&mut self, plan: Plan) -> Result<Checked> {
        let (gltf, original, swaps) = (self.gltf.clone(), self.original.clone(), self.search.swaps(&plan));
        let writing = Task::spawn("the result", move |_| {
            let mut gltf = Gltf::clone(&gltf);
            for (index, file) in swaps {
                let bytes = files::read(&file)?;
                gltf.replace_image(index, &bytes, media_type(&bytes).unwrap_or_default());
            }
            original.edited(&format!("{}-optimized", files::stem(&original.path)), gltf)
        });
        let (version, mut errors) = (writing.await?, Vec::new());
        let studio = &mut self.search.judge.studio;
        let look = studio.look_of(&version);
        for (done, &view) in self.checked.iter().enumerate() {
            step(self.progress, "Checking the file", [85, 95], done, self.checked.len())?;
            errors.push((view, studio.see(&look, view).await?));
        }
        Ok(Checked { plan, version, errors })
    }
}

fn charge_of(totals: &Totals, budget: Budget) -> usize {
    if let Budget::Download(_) = budget { totals.bytes } else { totals.memory_bytes }
}
