//! What is said of the chosen plan: each image's row, and the curve.

use super::checking::Checked;
use super::outcome::CurvePoint;
use super::planner::Plan;
use super::search::Search;
use crate::diff::{ImageChange, StoredImage, Totals, Version};
use crate::error::Result;
use crate::measure::VisibleError;

/// The curve's other points have at most these multiples of the result's cost.
const CURVE_COSTS: [f64; 6] = [0.25, 0.5, 0.75, 1.5, 2.5, 5.0];
fn stored<'a>(search: &'a Search, plan: &'a Plan) -> impl Iterator<Item = &'a StoredImage> {
    search.images.iter().zip(&plan.0).map(|(image, offer)| &image.trials[offer.trial].stored)
}

/// The result, and cheaper and dearer plans in the views that have its worst patch and its worst mean.
pub async fn curve(search: &mut Search<'_>, Checked { plan, version, errors }: &Checked) -> Result<Vec<CurvePoint>> {
    let worst = |measure: fn(&VisibleError) -> f64| {
        errors.iter().max_by(|a, b| measure(&a.1.error).total_cmp(&measure(&b.1.error)))
    };
    let views: Vec<usize> = [worst(|error| error.patch.flip), worst(|error| error.mean)]
        .into_iter()
        .flatten()
        .map(|(view, _)| *view)
        .collect();
    let mut plans = vec![plan.clone()];
    for other in CURVE_COSTS.map(|multiple| search.plan_for(multiple * plan.cost())) {
        plans.extend(plans.iter().all(|known| !known.is_same_as(&other)).then_some(other));
    }
    plans.sort_by(|a, b| a.cost().total_cmp(&b.cost()));

    let (totals, mut curve) = (Totals::of(version), Vec::new());
    for other in &plans {
        let changed = |total: usize, of: fn(&StoredImage) -> usize| {
            (total + stored(search, other).map(of).sum::<usize>()).saturating_sub(stored(search, plan).map(of).sum())
        };
        let (bytes, memory_bytes) =
            (changed(totals.bytes, |own| own.bytes), changed(totals.memory_bytes, |own| own.memory_bytes));
        let mut point =
            CurvePoint { bytes, memory_bytes, flip_mean: 0.0, flip_patch: 0.0, is_result: other.is_same_as(plan) };
        for &view in &views {
            let error = search.judge.see(search.swaps(other), view).await?.error;
            (point.flip_mean, point.flip_patch) =
                (point.flip_mean.max(error.mean), point.flip_patch.max(error.patch.flip));
        }
        curve.push(point);
    }
    Ok(curve)
}

/// Fills in the rows of the images that were searched, and returns the names of those that were not seen.
pub fn describe(search: &Search, plan: &Plan, rows: &mut [ImageChange]) -> Vec<String> {
    let mut unseen = Vec::new();
    for (image, offer) in search.images.iter().zip(&plan.0) {
        let (row, trial, original) = (&mut rows[image.index], &image.trials[offer.trial], &image.trials[0].stored);
        let Some((candidate, _)) = &trial.encoded else {
            unseen.extend(image.views.is_empty().then(|| row.name.clone()));
            row.remark = Some(String::from(match image.views.is_empty() {
                true if search.judge.studio.is_interior() => "no saved view or camera shows it",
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

/// Marks the images that were to be kept, and went with the image that they were an alternative to.
pub fn mark_dropped(rows: &mut [ImageChange], result: &Version) {
    let is_written = |bytes: usize| result.images.iter().any(|image| image.stored.bytes == bytes);
    for row in rows.iter_mut().filter(|row| row.after.as_ref().is_some_and(|after| !is_written(after.bytes))) {
        (row.after, row.remark) = (None, Some("its texture now has one image, in one format".into()));
    }
}
