//! The original's pictures, and how far a choice of storage is from them.

use glam::{UVec2, Vec3};
use indexmap::IndexMap;

use super::choices::{Choices, User};
use super::limit::Tolerance;
use super::lookups::{COARSER, Lookup, for_each_lookup};
use super::views::{Lighting, commonest_normal, decoded_normals, on_spiral};
use crate::asset::{Image, Samples};
use crate::background::Progress;
use crate::background::Task;
use crate::error::Result;
use crate::library::{held_textures, texture_bytes};
use crate::measure::{VisibleError, visible_error};
use crate::render::{Offscreen, Precision, TextureReader, patch_picture};
use crate::scene::{self, Camera, Light, MapStorage, Scene};

/// A surface is seen edge-on if the cosine between its normal and the view is below this.
const EDGE_ON: f32 = 0.3;

pub struct View {
    pub camera: Camera,
    lights: IndexMap<String, Light>,
    /// A close-up judges only this user's part, since its surroundings are not meant to be seen from so near.
    pub focus: Option<User>,
    /// The original scene's picture, with three bytes a pixel.
    picture: Vec<u8>,
    subject: Vec<bool>,
    is_edge_on: Vec<bool>,
    measured: Vec<(Choices, VisibleError)>,
}

impl View {
    pub fn judges(&self, user: &User) -> bool {
        self.focus.as_ref().is_none_or(|focus| focus.shares_part_with(user))
    }

    pub fn has_subject(&self) -> bool {
        self.subject.contains(&true)
    }

    /// The choices that affect this view.
    fn judged(&self, choices: &Choices) -> Choices {
        let counts = |(user, storage): &&(User, MapStorage)| self.judges(user) && *storage != MapStorage::default();
        choices.iter().filter(counts).cloned().collect()
    }
}

pub struct Judge<'a> {
    pub offscreen: &'a mut Offscreen,
    reader: TextureReader,
    pub progress: &'a Progress,
    pub original: Scene,
    pub size: UVec2,
    pub tolerance: Tolerance,
    pub views: Vec<View>,
}

impl<'a> Judge<'a> {
    pub fn new(
        offscreen: &'a mut Offscreen,
        original: Scene,
        size: UVec2,
        tolerance: Tolerance,
        progress: &'a Progress,
    ) -> Self {
        let reader = TextureReader::new(offscreen.renderer.gpu().clone());
        Self { offscreen, reader, progress, original, size, tolerance, views: Vec::new() }
    }

    pub fn scene_with(&self, choices: &Choices) -> Scene {
        let mut scene = self.original.clone();
        choices.iter().for_each(|(user, storage)| user.store(&mut scene, storage));
        scene
    }

    pub fn seen_in(&self, scene: Scene, view: usize) -> Scene {
        Scene { camera: self.views[view].camera.clone(), lights: self.views[view].lights.clone(), ..scene }
    }

    /// Adds views that are spread evenly round the camera's target, and returns their indices.
    pub async fn add_views_all_round(&mut self, count: usize) -> Result<Vec<usize>> {
        let (own, first) = (self.original.camera.clone(), self.views.len());
        for index in 0..count {
            self.add(on_spiral(&own, index, count, first), Lighting::of_view(index), None).await?;
        }
        Ok((first..self.views.len()).collect())
    }

    /// Adds a view as it is lit and, if there is a light to turn, with a highlight. Returns their indices.
    pub async fn add_in_two_lights(&mut self, camera: &Camera, focus: Option<&User>) -> Result<Vec<usize>> {
        let count = if self.original.lights.is_empty() { 1 } else { 2 };
        let first = self.views.len();
        for lighting in [Lighting::AsSet, Lighting::Highlight].into_iter().take(count) {
            self.add(camera.clone(), lighting, focus.cloned()).await?;
        }
        Ok((first..self.views.len()).collect())
    }

    async fn add(&mut self, camera: Camera, lighting: Lighting, focus: Option<User>) -> Result<()> {
        let mut scene = Scene { camera, ..self.original.clone() };
        let normals = self.normals(&scene).await?;
        let subject = match &focus {
            Some(user) => self.pixels_of(user, &scene.camera).await?,
            None => normals.iter().map(Option::is_some).collect(),
        };
        let to_eye = (scene.camera.position - scene.camera.target).normalize_or(Vec3::Z);
        let is_edge_on = normals.iter().map(|own| own.is_some_and(|own| own.dot(to_eye).abs() < EDGE_ON)).collect();
        let normals: Vec<Vec3> =
            normals.iter().zip(&subject).filter_map(|(normal, &is)| normal.filter(|_| is)).collect();
        commonest_normal(&normals).into_iter().for_each(|normal| lighting.turn_lights(&mut scene, normal));
        let picture = self.picture(&scene).await?;
        let Scene { camera, lights, .. } = scene;
        self.views.push(View { camera, lights, focus, picture, subject, is_edge_on, measured: Vec::new() });
        Ok(())
    }

    /// Each pixel's shading normal, or None for the background.
    async fn normals(&mut self, scene: &Scene) -> Result<Vec<Option<Vec3>>> {
        let mut scene = Scene { environment: Default::default(), ..scene.clone() };
        (scene.output.view, scene.output.msaa) = (scene::View::Normals, false);
        // A reflection may need the sky, and the shadows' helpers are no part of the subject.
        scene.objects.values_mut().for_each(|object| object.reflection = Default::default());
        scene.shadows = Default::default();
        Ok(decoded_normals(&self.picture(&scene).await?))
    }

    async fn pixels_of(&mut self, user: &User, camera: &Camera) -> Result<Vec<bool>> {
        let size = self.size;
        let mut pixels = vec![false; size.element_product() as usize];
        self.for_each_lookup(camera, std::slice::from_ref(user), 1, |Lookup { pixel, .. }| {
            pixels[((size.y - 1 - pixel.y) * size.x + pixel.x) as usize] = true;
        })
        .await?;
        Ok(pixels)
    }

    /// Visits the lookups in a picture of the original scene with `step` times fewer pixels each way.
    pub async fn for_each_lookup(
        &mut self,
        camera: &Camera,
        users: &[User],
        step: u32,
        visit: impl FnMut(Lookup),
    ) -> Result<()> {
        let scene = Scene { camera: camera.clone(), ..self.original.clone() };
        for_each_lookup((self.offscreen, &mut self.reader), &scene, users, (self.size / step).max(UVec2::ONE), visit)
            .await
    }

    /// About how many pixels read this user's map.
    pub async fn coverage(&mut self, camera: &Camera, user: &User) -> Result<u32> {
        let mut coverage = 0;
        self.for_each_lookup(camera, std::slice::from_ref(user), COARSER, |_| coverage += COARSER * COARSER).await?;
        Ok(coverage)
    }

    async fn picture(&mut self, scene: &Scene) -> Result<Vec<u8>> {
        let assets = self.offscreen.prepare(scene).await?;
        Ok(self.offscreen.render(scene, &assets, self.size, Precision::Bytes).await?.rgb_bytes())
    }

    async fn picture_with(&mut self, choices: &Choices, view: usize) -> Result<Vec<u8>> {
        self.picture(&self.seen_in(self.scene_with(&self.views[view].judged(choices)), view)).await
    }

    /// How many pixels of a view differ from the original's, other than those of surfaces that are seen edge-on.
    pub async fn changed_pixels(&mut self, scene: Scene, view: usize) -> Result<usize> {
        let picture = self.picture(&self.seen_in(scene, view)).await?;
        let View { picture: original, is_edge_on, .. } = &self.views[view];
        let pairs = picture.chunks(3).zip(original.chunks(3));
        Ok(pairs.zip(is_edge_on).filter(|((a, b), is_edge_on)| a != b && !**is_edge_on).count())
    }

    pub async fn error(&mut self, choices: &Choices, view: usize) -> Result<VisibleError> {
        let judged = self.views[view].judged(choices);
        if judged.is_empty() {
            return Ok(VisibleError::default());
        }
        if let Some((_, error)) = self.views[view].measured.iter().find(|(known, _)| *known == judged) {
            return Ok(*error);
        }
        let picture = self.picture_with(choices, view).await?;
        let View { picture: original, subject, measured, .. } = &mut self.views[view];
        let (size, original, subject) = (self.size, original.clone(), subject.clone());
        let error = Task::spawn("the advice", move |_| Ok(visible_error(size, &picture, &original, &subject))).await?;
        Ok(measured.push_mut((judged, error)).1)
    }

    pub async fn errors(&mut self, choices: &Choices, views: &[usize]) -> Result<Vec<VisibleError>> {
        let mut errors = Vec::new();
        for view in views {
            errors.push(self.error(choices, *view).await?);
        }
        Ok(errors)
    }

    /// The error as a share of what is allowed.
    pub async fn share(&mut self, choices: &Choices, view: usize) -> Result<f64> {
        let error = self.error(choices, view).await?;
        Ok(self.tolerance.share(error))
    }

    /// A view's worst patch, with the original's on the left.
    pub async fn patch_picture(&mut self, choices: &Choices, view: usize) -> Result<Image> {
        let pictures = [self.views[view].picture.clone(), self.picture_with(choices, view).await?];
        let pictures = pictures.map(|bytes| Image { size: self.size, channels: 3, samples: Samples::Byte(bytes) });
        Ok(patch_picture(pictures.each_ref(), self.error(choices, view).await?.patch))
    }

    /// The memory of the scene's maps, as they would be shipped.
    pub async fn bytes(&mut self, choices: &Choices) -> Result<i64> {
        let scene = self.scene_with(choices);
        Ok(texture_bytes(&held_textures(&scene, &self.offscreen.prepare(&scene).await?)).1 as i64)
    }
}
