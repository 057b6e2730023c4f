//! Whether the views show an image, and which of them show its faults most.

use std::path::{Path, PathBuf};

use super::judge::Judge;
use super::master::Master;
use crate::diff::Seen;
use crate::error::{Error, Result};
use crate::export::{Codec, Encoding};

/// An image that changes fewer pixels than this in every view counts as unseen.
const FEWEST_PIXELS: usize = 32;
/// An image that covers fewer pixels than this is too small for a patch to judge, so it is magnified until it does.
const ENOUGH_PIXELS: usize = 48 * 48;
const MOST_MAGNIFIED: f32 = 8.0;
/// A second view is worth drawing if its mean is this many times that of the view with the worst patch.
const LARGER_MEAN: f64 = 1.1;

#[derive(Default)]
pub struct SearchViews {
    pub all: Vec<usize>,
    /// Those that are not zoomed in.
    pub wide: Vec<usize>,
    /// Those that an image has to show in. For an interior they are the user's own, since the rest see it from afar.
    pub deciding: Vec<usize>,
}

/// The views to try an image's candidates in: the one with the worst patch, and another if its mean is larger. There are
/// none if it is unseen. `rough` is a candidate with faults. A close-up at the user's zoom is added to `views`.
pub async fn telling_views(
    judge: &mut Judge<'_>,
    views: &mut SearchViews,
    (image, master): (usize, &Master),
    rough: PathBuf,
) -> Result<Vec<usize>> {
    let mut faults = in_each(judge, image, &rough, &views.all).await?;
    let mut coverage = faults.clone();
    let largest = |seen: &[(usize, Seen)], among: &[usize]| {
        seen.iter()
            .filter(|(view, _)| among.contains(view))
            .max_by_key(|(_, seen)| seen.changed)
            .copied()
            .unwrap_or_default()
    };
    if largest(&coverage, &views.deciding).1.changed < ENOUGH_PIXELS {
        // A smooth image has few faults however large it shows.
        let inverted = Encoding { codec: Codec::Png, quality: 100 }.encode(&master.inverted(), false, false);
        let inverted = judge.hold(inverted.map_err(|cause| Error::internal("an image", cause))?);
        coverage = in_each(judge, image, &inverted, &views.all).await?;
    }
    if largest(&coverage, &views.deciding).1.changed < FEWEST_PIXELS {
        return Ok(Vec::new());
    }

    let (widest, covered) = largest(&coverage, &views.wide);
    let zoom = judge.studio.viewing.zoom;
    let worst_wide = faults.iter().filter(|(view, _)| views.wide.contains(view)).max_by(|a, b| by_patch(&a.1, &b.1));
    if let Some(&(view, seen)) = worst_wide.filter(|(_, seen)| zoom > 1.0 && seen.changed > 0) {
        let near: Vec<usize> = judge.studio.add_close_up(view, seen.error.patch, zoom).await?.into_iter().collect();
        faults.extend(in_each(judge, image, &rough, &near).await?);
        views.all.extend(near);
    }
    let magnification = (ENOUGH_PIXELS as f32 / covered.changed.max(1) as f32).sqrt().min(MOST_MAGNIFIED);
    // This view is the image's alone, since what lies round it is not meant to be seen from so near.
    let own = match magnification > zoom {
        true => judge.studio.add_close_up(widest, covered.error.patch, magnification).await?,
        false => None,
    };

    faults.retain(|(_, seen)| seen.changed > 0);
    let for_patch = faults.iter().max_by(|a, b| by_patch(&a.1, &b.1)).map_or(widest, |(view, _)| *view);
    let mean_of = |view: usize| faults.iter().find(|(own, _)| *own == view).map_or(0.0, |(_, seen)| seen.error.mean);
    let others = faults.iter().filter(|(_, seen)| seen.error.mean > LARGER_MEAN * mean_of(for_patch));
    let for_mean = others.max_by(|a, b| a.1.error.mean.total_cmp(&b.1.error.mean)).map(|(view, _)| *view);
    Ok([for_patch].into_iter().chain(own.or(for_mean)).collect())
}

fn by_patch(a: &Seen, b: &Seen) -> std::cmp::Ordering {
    a.error.patch.flip.total_cmp(&b.error.patch.flip)
}

async fn in_each(judge: &mut Judge<'_>, image: usize, file: &Path, views: &[usize]) -> Result<Vec<(usize, Seen)>> {
    let mut seen = Vec::new();
    for &view in views {
        seen.push((view, judge.see(vec![(image, file.into())], view).await?));
    }
    Ok(seen)
}
