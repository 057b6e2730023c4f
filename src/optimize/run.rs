//! An optimisation from start to end. Its last step judges the file's own bytes, in the views of `diff`.

use std::sync::Arc;

use super::judge::Judge;
use super::outcome::{CurvePoint, Optimized};
use super::planner::Plan;
use super::pricing::Pricing;
use super::request::{Budget, Format, Request};
use super::search::{ROUNDS, Search};
use super::sighting::SearchViews;
use super::tidying::{Fate, Tidied, tidy};
use super::trials::ImageTrials;
use crate::background::{Progress, Task};
use crate::diff::{Difference, ImageChange, Judgement, Seen, StoredImage, Studio, Totals, Version};
use crate::error::{Error, Result};
use crate::export::Gltf;
use crate::files;
use crate::library::shortened;
use crate::measure::{VisibleError, download, memory};
use crate::render::Offscreen;
use crate::scene::Choice;
use crate::shipping::media_type;

/// How many views from all round the search has. Those of the check are others.
const SEARCHED_SIDES: usize = 10;
/// The curve's other points have at most these multiples of the result's cost.
const CURVE_COSTS: [f64; 6] = [0.25, 0.5, 0.75, 1.5, 2.5, 5.0];
/// What an image's extension can add to the JSON, at most.
const JSON_AN_IMAGE: usize = 96;

/// Shows a step that takes the work from one percentage to another, of which this share is done.
fn step(progress: &Progress, name: &str, [from, to]: [usize; 2], done: usize, of: usize) -> Result<()> {
    progress.begin(name, 100).map(|()| progress.advance(from + (to - from) * done / of.max(1)))
}

pub async fn optimize(
    offscreen: &mut Offscreen,
    original: Version,
    request: &Request,
    progress: &Progress,
) -> Result<Optimized> {
    request
        .format
        .why_not_built()
        .map_or(Ok(()), |cause| Err(Error::new(format!("the format {}", request.format.name()), cause)))?;
    let pins = request.pins_of(&original.images)?;
    step(progress, "Reading the images", [0, 5], 0, 1)?;
    let (source, own_pins, asked) = (original.clone(), pins.clone(), request.clone());
    let tidying = Task::spawn("the images", move |progress| {
        let tidied = tidy(source.document()?, &source.images, &own_pins, &asked, progress)?;
        let [drawn, least] =
            [tidied.gltf.with_fixed_indices(), tidied.gltf.clone()].map(|gltf| source.edited("tidied", gltf));
        Ok((tidied, drawn?, Totals::of(&least?)))
    });
    let (Tidied { gltf, fates, notes }, drawn, tidied) = tidying.await?;

    let (mut images, mut rows) = (Vec::new(), Vec::new());
    for (index, (fate, image)) in fates.into_iter().zip(&original.images).enumerate() {
        let kept = Some(image.stored.clone());
        rows.push(match fate {
            Fate::Open(master) => {
                images.push(ImageTrials::new(index, image, master, request.format, pins[index].as_ref())?);
                ImageChange::new(image, kept, None)
            }
            Fate::Kept(reason) => ImageChange::new(image, kept, Some(reason)),
            Fate::Removed(reason) => ImageChange::new(image, None, Some(reason)),
        });
    }

    step(progress, "Drawing the original", [5, 20], 0, 1)?;
    let mut studio = Studio::new(offscreen, &original, &request.viewing).await?;
    let (mut views, checked) = add_views(&mut studio, progress).await?;
    let mut judge = Judge::new(studio, [&original, &drawn], request.tolerance_or_default());
    let count = images.len();
    for (done, image) in images.iter_mut().enumerate() {
        step(progress, &format!("Finding image {} of {count}", done + 1), [20, 40], done, count)?;
        image.begin(&mut judge, &mut views).await?;
    }
    let search = Search::new(
        judge,
        images,
        Pricing { format: request.format, budget: request.budget, keeps_grain: false },
        views.all,
    );
    Run { search, original, gltf: Arc::new(gltf), tidied, checked, request, progress }.finish(rows, notes).await
}

/// Returns the views of the search, and those of the check. The user's own are in both.
async fn add_views(studio: &mut Studio<'_>, progress: &Progress) -> Result<(SearchViews, Vec<usize>)> {
    let (mut views, mut checked) = (SearchViews::default(), Vec::new());
    let is_interior = studio.is_interior();
    let sets = [
        (studio.poses_all_round(studio.viewing.sides, 0), false, true),
        (studio.named_poses(), true, true),
        (studio.poses_all_round(SEARCHED_SIDES, 1), true, false),
    ];
    let poses: Vec<_> = sets
        .into_iter()
        .flat_map(|(poses, searches, checks)| poses.into_iter().map(move |pose| (pose, searches, checks)))
        .collect();
    let count = poses.len();
    for (done, (pose, is_searched, is_checked)) in poses.into_iter().enumerate() {
        step(progress, "Drawing the original", [8, 20], done, count)?;
        let added = studio.add_with_zoom(pose).await?;
        checked.extend(added.iter().filter(|_| is_checked));
        if is_searched {
            views.all.extend(&added);
            views.wide.extend(added.first());
            views.deciding.extend(added.iter().filter(|_| is_checked || !is_interior));
        }
    }
    Ok((views, checked))
}

struct Run<'a> {
    search: Search<'a>,
    original: Version,
    /// The tidied document, and its totals.
    gltf: Arc<Gltf>,
    tidied: Totals,
    checked: Vec<usize>,
    request: &'a Request,
    progress: &'a Progress,
}

/// A plan's file, and its error in each view of the check.
struct Checked {
    plan: Plan,
    version: Version,
    errors: Vec<(usize, Seen)>,
}

impl Run<'_> {
    async fn finish(mut self, mut rows: Vec<ImageChange>, mut notes: Vec<String>) -> Result<Optimized> {
        let budget = self.request.budget;
        let within_budget = match budget {
            Some(budget) => self.within_budget(budget).await?,
            None => None,
        };
        let missed = budget.filter(|_| within_budget.is_none()).map(|budget| self.why_missed(budget));
        let checked = match within_budget {
            Some(checked) => checked,
            None => self.within_limits().await?,
        };

        step(self.progress, "Measuring the curve", [95, 100], 0, 1)?;
        let curve = self.curve(&checked).await?;
        let Checked { plan, version, errors } = checked;
        let judgement = Judgement::new(&mut self.search.judge.studio, [&self.original, &version], errors).await?;
        let unseen = self.describe(&plan, &mut rows);
        if self.search.judge.studio.is_interior() {
            notes.push(
                "It is taken for an interior, so only images that its saved views and cameras show are changed.".into(),
            );
        }
        notes.extend((!unseen.is_empty()).then(|| format!("Not seen, and so left alone: {}.", shortened(&unseen))));

        let tolerance = self.request.tolerance.or(budget.is_none().then(|| self.request.tolerance_or_default()));
        let mut difference = Difference::new([&self.original, &version], judgement, tolerance, rows);
        difference.notes.splice(..0, notes);
        difference.over_limits.extend(missed);
        difference.within_limits = difference.over_limits.is_empty();
        let result = Version { notes: self.original.notes, warnings: self.original.warnings, ..version };
        Ok(Optimized {
            format: self.request.format.name(),
            difference,
            unseen,
            curve,
            is_by_memory: self.search.pricing.is_by_memory(),
            result,
        })
    }

    async fn explore(&mut self) -> Result<()> {
        for round in 0..ROUNDS {
            step(self.progress, "Trying sizes and qualities", [40, 75], round, ROUNDS)?;
            self.search.explore(round).await?;
        }
        step(self.progress, "Trying the images together", [75, 85], 0, 1)
    }

    async fn within_limits(&mut self) -> Result<Checked> {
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
    async fn within_budget(&mut self, budget: Budget) -> Result<Option<Checked>> {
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

    fn why_missed(&self, budget: Budget) -> String {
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

    fn stored<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = &'a StoredImage> {
        self.search.images.iter().zip(&plan.0).map(|(image, offer)| &image.trials[offer.trial].stored)
    }

    /// The result, and cheaper and dearer plans in the views that have its worst patch and its worst mean.
    async fn curve(&mut self, Checked { plan, version, errors }: &Checked) -> Result<Vec<CurvePoint>> {
        let worst = |measure: fn(&VisibleError) -> f64| {
            errors.iter().max_by(|a, b| measure(&a.1.error).total_cmp(&measure(&b.1.error)))
        };
        let views: Vec<usize> = [worst(|error| error.patch.flip), worst(|error| error.mean)]
            .into_iter()
            .flatten()
            .map(|(view, _)| *view)
            .collect();
        let mut plans = vec![plan.clone()];
        for other in CURVE_COSTS.map(|multiple| self.search.plan_for(multiple * plan.cost())) {
            plans.extend(plans.iter().all(|known| !known.is_same_as(&other)).then_some(other));
        }
        plans.sort_by(|a, b| a.cost().total_cmp(&b.cost()));

        let (totals, mut curve) = (Totals::of(version), Vec::new());
        for other in &plans {
            let changed = |total: usize, of: fn(&StoredImage) -> usize| {
                (total + self.stored(other).map(of).sum::<usize>()).saturating_sub(self.stored(plan).map(of).sum())
            };
            let (bytes, memory_bytes) =
                (changed(totals.bytes, |own| own.bytes), changed(totals.memory_bytes, |own| own.memory_bytes));
            let mut point =
                CurvePoint { bytes, memory_bytes, flip_mean: 0.0, flip_patch: 0.0, is_result: other.is_same_as(plan) };
            for &view in &views {
                let error = self.search.judge.see(self.search.swaps(other), view).await?.error;
                (point.flip_mean, point.flip_patch) =
                    (point.flip_mean.max(error.mean), point.flip_patch.max(error.patch.flip));
            }
            curve.push(point);
        }
        Ok(curve)
    }

    /// Fills in the rows of the images that were searched, and returns the names of those that were not seen.
    fn describe(&self, plan: &Plan, rows: &mut [ImageChange]) -> Vec<String> {
        let mut unseen = Vec::new();
        for (image, offer) in self.search.images.iter().zip(&plan.0) {
            let (row, trial, original) = (&mut rows[image.index], &image.trials[offer.trial], &image.trials[0].stored);
            let Some((candidate, _)) = &trial.encoded else {
                unseen.extend(image.views.is_empty().then(|| row.name.clone()));
                row.remark = Some(String::from(match image.views.is_empty() {
                    true if self.search.judge.studio.is_interior() => "no saved view or camera shows it",
                    true => "no view shows it",
                    false => "nothing smaller was as good",
                }));
                continue;
            };
            row.after = Some(trial.stored.encoded_as(candidate.encoding));
            row.remark = match trial.stored.bytes > original.bytes {
                _ if image.is_pinned => Some("pinned".into()),
                true if trial.stored.memory_bytes < original.memory_bytes && candidate.encoding.codec.is_basis() => {
                    Some("a larger download, for less memory".into())
                }
                true => Some(format!("larger, since this format has no {}", original.format)),
                false => None,
            };
        }
        unseen
    }
}

fn charge_of(totals: &Totals, budget: Budget) -> usize {
    if let Budget::Download(_) = budget { totals.bytes } else { totals.memory_bytes }
}
