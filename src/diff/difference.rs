//! How any two versions of a model differ.

use serde::Serialize;

use super::changes::{ImageChange, Totals, image_changes};
use super::judgement::Judgement;
use super::poses::Viewing;
use super::studio::Studio;
use super::version::Version;
use crate::advice::Tolerance;
use crate::background::Progress;
use crate::error::Result;
use crate::library::shortened;
use crate::render::Offscreen;

/// Two versions have the same shape if their surfaces differ in no more than this share of any view's pixels.
const SAME_SHAPE: f64 = 0.01;
/// The shapes are compared in every third view.
const SHAPE_STEP: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Difference {
    #[serde(flatten)]
    pub judgement: Judgement,
    pub max_error: Option<f64>,
    pub max_patch: Option<f64>,
    pub within_limits: bool,
    /// A sentence for each limit that is passed, and one for any images that cannot be read.
    pub over_limits: Vec<String>,
    pub same_shape: bool,
    pub before: Totals,
    pub after: Totals,
    pub images: Vec<ImageChange>,
    pub notes: Vec<String>,
}

pub async fn diff(
    offscreen: &mut Offscreen,
    [before, after]: [&Version; 2],
    viewing: &Viewing,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Difference> {
    progress.begin("Loading", 1)?;
    let mut studio = Studio::new(offscreen, before, viewing).await?;
    let (look, poses) =
        (studio.look_of(after), [studio.poses_all_round(viewing.sides, 0), studio.named_poses()].concat());
    let (mut errors, mut reshaped) = (Vec::new(), 0.0_f64);
    progress.begin("Comparing views", poses.len())?;
    for pose in poses {
        for view in studio.add_with_zoom(pose).await? {
            errors.push((view, studio.see(&look, view).await?));
            if view % SHAPE_STEP == 0 {
                reshaped = reshaped.max(studio.shape_difference(&look, view).await?);
            }
        }
        progress.advance(1);
    }
    let judgement = Judgement::new(&mut studio, [before, after], errors).await?;
    let mut difference =
        Difference::new([before, after], judgement, Some(tolerance), image_changes(&before.images, &after.images));
    let mut unjudged = Vec::new();
    for (change, path) in
        difference.images.iter().zip(&before.image_paths).filter(|(change, _)| change.before != change.after)
    {
        unjudged.extend((!studio.shows(path).await?).then(|| change.name.clone()));
    }
    if !unjudged.is_empty() {
        difference.notes.insert(
            0,
            format!("These changed, but no view shows them, so they are not judged: {}.", shortened(&unjudged)),
        );
    }
    if reshaped > SAME_SHAPE {
        let text = "The two are not the same shape, so the errors are not those of their maps alone";
        difference
            .notes
            .insert(0, format!("{text}: their surfaces differ in up to {:.0}% of a view.", 100.0 * reshaped));
        difference.same_shape = false;
    }
    Ok(difference)
}

impl Difference {
    /// For two versions of the same shape.
    pub fn new(
        [before, after]: [&Version; 2],
        judgement: Judgement,
        tolerance: Option<Tolerance>,
        images: Vec<ImageChange>,
    ) -> Self {
        let only_in = |own: &[String], other: &[String]| -> Vec<String> {
            own.iter().filter(|name| !other.contains(name)).cloned().collect()
        };
        let lists = [
            ("The second lacks the material variants", only_in(&before.variants, &after.variants)),
            (
                "Only the second has these material variants, which are not judged",
                only_in(&after.variants, &before.variants),
            ),
            ("The second has lost these, which pictures cannot judge", only_in(&before.undrawn, &after.undrawn)),
            ("Not drawn, and so not judged", after.undrawn.clone()),
        ];
        let listed = lists.into_iter().filter(|(_, names)| !names.is_empty());
        let mut over_limits = tolerance.map(|tolerance| judgement.breaches(tolerance)).unwrap_or_default();
        if !judgement.unreadable.is_empty() {
            over_limits.push(format!(
                "These images cannot be read, so the model is not whole: {}.",
                shortened(&judgement.unreadable)
            ));
        }
        Self {
            max_error: tolerance.map(|tolerance| tolerance.mean),
            max_patch: tolerance.map(|tolerance| tolerance.patch),
            within_limits: over_limits.is_empty(),
            same_shape: true,
            before: Totals::of(before),
            after: Totals::of(after),
            notes: listed.map(|(text, names)| format!("{text}: {}.", shortened(&names))).collect(),
            judgement,
            over_limits,
            images,
        }
    }

    /// Paragraphs of lines, for a terminal.
    pub fn paragraphs(&self) -> Vec<Vec<String>> {
        let paragraphs = [
            self.images.iter().map(ImageChange::line).collect(),
            self.before.lines(&self.after),
            [self.judgement.summary(), self.notes.clone()].concat(),
            self.over_limits.clone(),
        ];
        paragraphs.into_iter().filter(|lines| !lines.is_empty()).collect()
    }
}
