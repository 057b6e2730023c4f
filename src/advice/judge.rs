//! Views round the model, and how far a scene is from the original in each.

use std::f32::consts::{PI, TAU};

use glam::{UVec2, Vec3};

use crate::bake::Progress;
use crate::error::Result;
use crate::library::{PreparedAssets, held_textures, texture_bytes};
use crate::measure::visible_error;
use crate::render::{Offscreen, Precision};
use crate::scene::{Camera, Scene};

const RING_VIEWS: u32 = 6;
const RING_DEGREES: f32 = 15.0;

pub struct Judge<'a> {
    pub offscreen: &'a mut Offscreen,
    pub progress: &'a Progress,
    pub original: Scene,
    pub size: UVec2,
    /// Each with the original's picture.
    views: Vec<(Camera, Vec<u8>)>,
}

impl<'a> Judge<'a> {
    pub fn new(offscreen: &'a mut Offscreen, original: Scene, size: UVec2, progress: &'a Progress) -> Self {
        Self { offscreen, progress, original, size, views: Vec::new() }
    }

    pub fn view_count(&self) -> usize {
        self.views.len()
    }

    pub fn seen_in(&self, scene: &Scene, view: usize) -> Scene {
        Scene { camera: self.views[view].0.clone(), ..scene.clone() }
    }

    /// Adds views that are spread evenly round the camera's target, and returns their numbers. The very first view is
    /// the user's own.
    pub fn add_views(&mut self, count: usize) -> Result<Vec<usize>> {
        let (own, first) = (self.original.camera.clone(), self.views.len());
        let others = (0..count).map(|index| on_spiral(&own, index, count, first));
        self.add((first == 0).then(|| own.clone()).into_iter().chain(others))
    }

    /// Adds a ring of views close round one of them.
    pub fn add_views_round(&mut self, view: usize) -> Result<Vec<usize>> {
        let middle = self.views[view].0.clone();
        let back = (middle.position - middle.target).normalize_or(Vec3::Z);
        let leaning = back.rotate_axis(back.any_orthonormal_vector(), RING_DEGREES.to_radians()) * middle.distance();
        let place = |index: u32| middle.target + leaning.rotate_axis(back, TAU * index as f32 / RING_VIEWS as f32);
        self.add((0..RING_VIEWS).map(|index| Camera { position: place(index), ..middle.clone() }))
    }

    fn add(&mut self, cameras: impl Iterator<Item = Camera>) -> Result<Vec<usize>> {
        let (original, first) = (self.original.clone(), self.views.len());
        let assets = self.offscreen.prepare(&original)?;
        for camera in cameras {
            let picture = self.picture(&Scene { camera: camera.clone(), ..original.clone() }, &assets)?;
            self.views.push((camera, picture));
        }
        Ok((first..self.views.len()).collect())
    }

    fn picture(&mut self, scene: &Scene, assets: &PreparedAssets) -> Result<Vec<u8>> {
        self.progress.check()?;
        Ok(self.offscreen.render(scene, assets, self.size, Precision::Bytes)?.rgb_bytes())
    }

    /// The scene's mean FLIP in each of these views.
    pub fn errors(&mut self, scene: &Scene, views: &[usize]) -> Result<Vec<f64>> {
        let assets = self.offscreen.prepare(scene)?;
        let error = |&view: &usize| {
            let picture = self.picture(&self.seen_in(scene, view), &assets)?;
            Ok(visible_error(self.size, &picture, &self.views[view].1, &vec![true; picture.len() / 3]).mean)
        };
        views.iter().map(error).collect()
    }

    /// The memory of the scene's maps, as they would be shipped.
    pub fn bytes(&mut self, scene: &Scene) -> Result<i64> {
        Ok(texture_bytes(&held_textures(scene, &self.offscreen.prepare(scene)?)).1 as i64)
    }
}

/// A Fibonacci spiral from the top of the sphere to its bottom, which `skipped` turns so that no view comes twice.
fn on_spiral(camera: &Camera, index: usize, count: usize, skipped: usize) -> Camera {
    let golden_angle = PI * (3.0 - 5_f32.sqrt());
    let height = 1.0 - 2.0 * (index as f32 + 0.5) / count as f32;
    let heading = (golden_angle * (1 + index + skipped) as f32) % TAU;
    let back = (camera.position - camera.target).with_y(0.0).normalize_or(Vec3::Z).rotate_y(heading);
    let direction = back * (1.0 - height * height).sqrt() + Vec3::Y * height;
    Camera { position: camera.target + direction * camera.distance(), ..camera.clone() }
}
