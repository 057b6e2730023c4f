//! Measuring shimmer: scenes and their reference, drawn over a short and slow move of the camera.

use glam::{UVec2, Vec2};

use super::offscreen::Offscreen;
use super::picture::Precision;
use crate::asset::{Image, Samples};
use crate::error::Result;
use crate::measure::Shimmer;
use crate::scene::Scene;

/// How far the picture moves in a frame. The frames then span one pixel, and so see every phase of its aliasing.
pub const PIXELS_A_FRAME: f32 = 0.25;
const FRAMES: usize = 5;

/// Right and up, so that edges of every direction move.
const DIRECTION: Vec2 = Vec2::new(0.8, 0.6);

impl Offscreen {
    /// Each scene's shimmer against the one reference, and its map. `is_wanted` is told the share that is done now
    /// and then, and ends the work by failing.
    pub fn shimmer(
        &mut self,
        scenes: &[Scene],
        reference: &Scene,
        size: UVec2,
        pixels_a_frame: f32,
        is_wanted: impl Fn(f32) -> Result<()>,
    ) -> Result<Vec<(f64, Image)>> {
        let mut shimmers: Vec<Shimmer> = scenes.iter().map(|_| Shimmer::default()).collect();
        for frame in 0..FRAMES {
            let shift = DIRECTION * pixels_a_frame * frame as f32 / size.y as f32;
            let go_on = || is_wanted(frame as f32 / FRAMES as f32);
            let mut draw = |scene: &Scene| {
                go_on()?;
                let moved = Scene { camera: scene.camera.drifted(shift), ..scene.clone() };
                let assets = self.prepare(&moved)?;
                self.render_while(&moved, &assets, size, Precision::Bytes, go_on).map(|picture| picture.rgb_bytes())
            };
            let truth = draw(reference)?;
            for (scene, shimmer) in scenes.iter().zip(&mut shimmers) {
                shimmer.add_frame(&draw(scene)?, &truth);
            }
        }
        let map = |shimmer: &Shimmer| Image { size, channels: 3, samples: Samples::Byte(shimmer.map(size)) };
        Ok(shimmers.iter().map(|shimmer| (shimmer.mean(), map(shimmer))).collect())
    }
}
