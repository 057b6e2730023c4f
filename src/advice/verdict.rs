//! What the advice costs in visible error.

use std::sync::Arc;

use serde::Serialize;

use super::choices::Choices;
use super::judge::Judge;
use crate::asset::Image;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Verdict {
    /// The mean FLIP over the subject, in the views that the search did not use: their average, and the worst one's.
    pub flip_mean: f64,
    pub flip_worst: f64,
    /// The mean FLIP from the scene's own camera.
    pub flip_own_view: f64,
    /// The worst patch of any view, and which view that is.
    pub flip_patch: f64,
    pub flip_patch_in: String,
    /// That patch with the original maps, and beside it with the advice.
    #[serde(skip)]
    pub patch_picture: Arc<Image>,
}

impl Verdict {
    pub(super) async fn new(judge: &mut Judge<'_>, choices: &Choices, checked: &[usize]) -> Result<Self> {
        let errors = judge.errors(choices, &(0..judge.views.len()).collect::<Vec<_>>()).await?;
        let means = checked.iter().filter(|view| judge.views[**view].has_subject()).map(|view| errors[*view].mean);
        let means: Vec<f64> = means.collect();
        let worst = (0..errors.len()).rev().max_by(|a, b| errors[*a].patch.flip.total_cmp(&errors[*b].patch.flip));
        let worst = worst.unwrap_or(0);
        let view = &judge.views[worst];
        let flip_patch_in = match &view.focus {
            Some(user) if user.has_table => format!("a close-up of {}", user.part),
            Some(user) if judge.original.objects.len() > 1 => format!("a close-up of {}", user.object),
            Some(_) => "a close-up".into(),
            None if worst == 0 => "your view".into(),
            None if view.camera == judge.original.camera => "your view with the light turned".into(),
            None => "a view from another side".into(),
        };
        Ok(Self {
            flip_mean: means.iter().fold(0.0, |sum, mean| sum + mean) / means.len().max(1) as f64,
            flip_worst: means.iter().copied().fold(0.0, f64::max),
            flip_own_view: errors[0].mean,
            flip_patch: errors[worst].patch.flip,
            flip_patch_in,
            patch_picture: Arc::new(judge.patch_picture(choices, worst).await?),
        })
    }
}
