//! Timing a scene and measuring its error, with no window.

use std::time::Instant;

use glam::UVec2;

use super::offscreen::Offscreen;
use super::picture::{Picture, Precision};
use super::renderer::Redraw;
use crate::asset::{Image, Samples};
use crate::error::Result;
use crate::measure::{Score, Summary, image_error};
use crate::scene::Scene;

const TIMED_FRAMES: usize = 7;

pub struct Timed {
    pub picture: Image,
    /// The median frame, or for a reference the time of all its samples.
    pub frame_ms: f64,
}

impl Offscreen {
    pub fn timed(&mut self, scene: &Scene, size: UVec2) -> Result<Timed> {
        let stage = self.stage(scene)?;
        let picture = Picture::fitting(self.renderer.gpu(), scene, size, Precision::Bytes, None)?;
        let mut frame = |redraw: Redraw| -> Result<f64> {
            let begun = Instant::now();
            self.renderer.draw(scene, &stage, &picture, redraw)?;
            self.renderer.gpu().finish().map(|()| begun.elapsed().as_secs_f64() * 1e3)
        };
        // The first frame compiles.
        frame(Redraw::Everything)?;
        let frame_ms = if scene.is_reference() {
            let redraws =
                (0..scene.output.samples).map(|sample| if sample == 0 { Redraw::Everything } else { Redraw::Changes });
            redraws.map(frame).sum::<Result<f64>>()?
        } else {
            let times = (0..TIMED_FRAMES).map(|_| frame(Redraw::Everything)).collect::<Result<Vec<f64>>>()?;
            Summary::of(times).map_or(0.0, |summary| summary.p50)
        };
        Ok(Timed { picture: picture.read(self.renderer.gpu())?, frame_ms })
    }
}

/// The score, and FLIP's error map.
pub fn error_between(picture: &Image, reference: &Image) -> (Score, Image) {
    let (score, map) = image_error(picture.size, &picture.rgb_bytes(), &reference.rgb_bytes());
    (score, Image { size: picture.size, channels: 3, samples: Samples::Byte(map) })
}
