//! Measuring shimmer: scenes and their reference, drawn over a short and slow move of the camera.

use glam::{UVec2, Vec2};

use super::offscreen::Offscreen;
use super::picture::Precision;
use crate::asset::{Image, Samples};
use crate::background::Progress;
use crate::error::Result;
use crate::measure::Shimmer;
use crate::scene::Scene;

/// How far the picture moves in a frame. The frames then span one pixel, and so see every phase of its aliasing.
pub const PIXELS_A_FRAME: f32 = 0.25;
const FRAMES: usize = 5;

/// Right and up, so that edges of every direction move.
const DIRECTION: Vec2 = Vec2::new(0.8, 0.6);

impl Offscreen {
    /// Each scene's shimmer against the one reference, and its map.
    pub async fn shimmer(
        &mut self,
        scenes: &[Scene],
        reference: &Scene,
        size: UVec2,
        pixels_a_frame: f32,
        progress: &Progress,
    ) -> Result<Vec<(f64, Image)>> {
        let mut shimmers: Vec<Shimmer> = scenes.iter().map(|_| Shimmer::default()).collect();
        progress.begin("Measuring", FRAMES)?;
        for frame in 0..FRAMES {
            let shift = DIRECTION * pixels_a_frame * frame as f32 / size.y as f32;
            let mut draw = async |scene: &Scene| {
                let moved = Scene { camera: scene.camera.drifted(shift), ..scene.clone() };
                let assets = self.prepare(&moved).await?;
                self.render(&moved, &assets, size, Precision::Bytes).await.map(|picture| picture.rgb_bytes())
            };
            let truth = draw(reference).await?;
            for (scene, shimmer) in scenes.iter().zip(&mut shimmers) {
                shimmer.add_frame(&draw(scene).await?, &truth);
            }
            progress.advance(1);
        }
        let map = |shimmer: &Shimmer| Image { size, channels: 3, samples: Samples::Byte(shimmer.map()) };
        Ok(shimmers.iter().map(|shimmer| (shimmer.mean(), map(shimmer))).collect())
    }
}
