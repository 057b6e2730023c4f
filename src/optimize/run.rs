//! An optimisation from start to end.

use std::sync::Arc;

use super::checking::{Checked, Checker};
use super::findings::{curve, describe, mark_dropped};
use super::judge::Judge;
use super::outcome::Optimized;
use super::pricing::Pricing;
use super::request::Request;
use super::search::Search;
use super::sighting::SearchViews;
use super::steps::step;
use super::tidying::{Fate, Tidied, tidy};
use super::trials::ImageTrials;
use crate::background::{Progress, Task};
use crate::diff::{Difference, ImageChange, Judgement, Studio, Totals, Version};
use crate::error::{Error, Result};
use crate::library::shortened;
use crate::render::Offscreen;
use crate::scene::Choice;

/// How many views from all round the search has. Those of the check are others.
const SEARCHED_SIDES: usize = 10;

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
    finish(Checker { search, original, gltf: Arc::new(gltf), tidied, checked, request, progress }, rows, notes).await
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

async fn finish(mut checker: Checker<'_>, mut rows: Vec<ImageChange>, mut notes: Vec<String>) -> Result<Optimized> {
    let budget = checker.request.budget;
    let within_budget = match budget {
        Some(budget) => checker.within_budget(budget).await?,
        None => None,
    };
    let missed = budget.filter(|_| within_budget.is_none()).map(|budget| checker.why_missed(budget));
    let checked = match within_budget {
        Some(checked) => checked,
        None => checker.within_limits().await?,
    };

    step(checker.progress, "Measuring the curve", [95, 100], 0, 1)?;
    let curve = curve(&mut checker.search, &checked).await?;
    let Checked { plan, version, errors } = checked;
    let judgement = Judgement::new(&mut checker.search.judge.studio, [&checker.original, &version], errors).await?;
    let unseen = describe(&checker.search, &plan, &mut rows);
    mark_dropped(&mut rows, &version);
    if checker.search.judge.studio.is_interior() {
        notes.push(
            "It is taken for an interior, so only images that its saved views and cameras show are changed.".into(),
        );
    }
    notes.extend((!unseen.is_empty()).then(|| format!("Not seen, and so left alone: {}.", shortened(&unseen))));

    let tolerance = checker.request.tolerance.or(budget.is_none().then(|| checker.request.tolerance_or_default()));
    let mut difference = Difference::new([&checker.original, &version], judgement, tolerance, rows);
    difference.notes.splice(..0, notes);
    difference.over_limits.extend(missed);
    difference.within_limits = difference.over_limits.is_empty();
    let result = Version { notes: checker.original.notes, warnings: checker.original.warnings, ..version };
    Ok(Optimized {
        format: checker.request.format.name(),
        difference,
        unseen,
        curve,
        is_by_memory: checker.search.pricing.is_by_memory(),
        result,
    })
}
