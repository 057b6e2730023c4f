//! The errors of all views, summed up, and the worst patches.

use std::sync::Arc;

use glam::UVec2;
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::poses::moved;
use super::studio::{Seen, Studio};
use super::version::Version;
use crate::advice::Tolerance;
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::measure::{Patch, VisibleError};
use crate::render::patch_picture;
use crate::scene::{Camera, Light};

const SHOWN_PATCHES: usize = 3;
/// The share of lost grain at which wood or cloth looks smoother, side by side.
const NOTICED_GRAIN: f64 = 0.15;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Judgement {
    /// The mean FLIP over the subject in the view where that is largest, and its average over the views.
    pub flip_mean: f64,
    pub flip_average: f64,
    pub flip_patch: f64,
    /// The share of the fine contrast that is lost, in the view where that is largest.
    pub lost_grain: f64,
    /// The images of either version that cannot be read.
    pub unreadable: Vec<String>,
    pub views: usize,
    pub size: [u32; 2],
    pub zoom: f32,
    /// From the worst on, each in another view. There is at least one.
    pub worst_views: Vec<WorstPatch>,
    /// The worst view of the original, and of the other version.
    #[serde(skip)]
    pub pictures: Arc<[Image; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WorstPatch {
    pub name: String,
    pub variant: String,
    pub flip_mean: f64,
    pub flip_patch: f64,
    /// The patch's top left pixel.
    pub corner: [u32; 2],
    /// In the world of the scene that the original was opened as.
    #[serde(serialize_with = "as_keys")]
    pub camera: Camera,
    #[serde(skip)]
    pub lights: IndexMap<String, Light>,
    /// The original's patch, with the other version's beside it.
    #[serde(skip)]
    pub picture: Arc<Image>,
}

fn as_keys<S: serde::Serializer>(camera: &Camera, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    let Camera { position, target, fov } = camera;
    serde_json::json!({ "position": position.to_array(), "target": target.to_array(), "fov": fov })
        .serialize(serializer)
}

impl WorstPatch {
    pub fn patch(&self) -> Patch {
        Patch { flip: self.flip_patch, corner: UVec2::from(self.corner) }
    }

    /// Such as "from the back, in the variant Blue".
    pub fn place(&self) -> String {
        let variant =
            if self.variant.is_empty() { String::new() } else { format!(", in the variant {}", self.variant) };
        format!("from {}{variant}", self.name)
    }
}

impl Judgement {
    /// `errors` has each view's index and its error.
    pub async fn new(studio: &mut Studio<'_>, versions: [&Version; 2], mut errors: Vec<(usize, Seen)>) -> Result<Self> {
        let unreadable = [studio.unreadable(versions[0]).await?, studio.unreadable(versions[1]).await?].concat();
        let look = &studio.look_of(versions[1]);
        errors.sort_by(|a, b| b.1.error.patch.flip.total_cmp(&a.1.error.patch.flip));
        let (mut worst_views, mut first_pictures) = (Vec::new(), None);
        for &(view, Seen { error: VisibleError { mean, patch }, .. }) in errors.iter().take(SHOWN_PATCHES) {
            let pictures = studio.pictures(look, view).await?;
            let pose = &studio.views[view].pose;
            let mut lights = studio.views[view].lights.clone();
            for light in lights.values_mut() {
                light.direction =
                    studio.stage_to_scene.transform_vector3(light.direction.into()).normalize_or_zero().as_vec3();
            }
            worst_views.push(WorstPatch {
                name: pose.name.clone(),
                variant: pose.variant.clone(),
                flip_mean: mean,
                flip_patch: patch.flip,
                corner: patch.corner.into(),
                camera: moved(&pose.camera, studio.stage_to_scene),
                lights,
                picture: Arc::new(patch_picture(pictures.each_ref(), patch)),
            });
            first_pictures.get_or_insert(pictures);
        }
        let pictures = first_pictures.ok_or_else(|| Error::new("the model", "no view shows it"))?;
        let means = || errors.iter().map(|(_, seen)| seen.error.mean);
        Ok(Self {
            flip_mean: means().fold(0.0, f64::max),
            flip_average: means().fold(0.0, |sum, mean| sum + mean) / errors.len() as f64,
            flip_patch: worst_views[0].flip_patch,
            lost_grain: errors.iter().map(|(_, seen)| seen.lost_grain).fold(0.0, f64::max),
            unreadable: unreadable.into_iter().collect::<IndexSet<_>>().into_iter().collect(),
            views: errors.len(),
            size: studio.viewing.size.into(),
            zoom: studio.viewing.zoom,
            worst_views,
            pictures: Arc::new(pictures),
        })
    }

    /// A sentence for each limit that is passed.
    pub fn breaches(&self, tolerance: Tolerance) -> Vec<String> {
        let measures =
            [("mean error", self.flip_mean, tolerance.mean), ("worst patch", self.flip_patch, tolerance.patch)];
        let passed = measures.into_iter().filter(|(_, error, limit)| error > limit);
        passed.map(|(name, error, limit)| format!("The {name} is {error:.4}, over the limit of {limit}.")).collect()
    }

    pub fn summary(&self) -> Vec<String> {
        let Self { flip_mean, flip_average, flip_patch, views, size: [width, height], zoom, .. } = self;
        let by_eye = match flip_patch.max(3.0 * flip_mean) {
            ..=0.17 if self.lost_grain > NOTICED_GRAIN => "The error is small, but fine grain is lost",
            0.0 => "No pixel differs",
            ..=0.08 => "The two look the same",
            ..=0.17 => "The difference is hard to see",
            ..=0.3 => "The difference shows side by side",
            _ => "The difference is plain to see",
        };
        let zoom = if *zoom > 1.0 { format!("and at {zoom}× zoom") } else { "with no zoom".into() };
        vec![
            format!("Worst patch {flip_patch:.3}, {}. {by_eye}.", self.worst_views[0].place()),
            format!("Mean FLIP over the model at most {flip_mean:.3}, and {flip_average:.3} on average."),
            format!("Judged in {views} views at {width}×{height}, {zoom}."),
        ]
    }
}
