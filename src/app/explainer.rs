//! Probes the pixel that a lesson explains.

use std::sync::Arc;
use std::task::Poll;

use glam::{UVec2, Vec2};

use super::live_picture::LivePicture;
use crate::background::Latest;
use crate::error::Result;
use crate::explain::Pixel;
use crate::render::Probed;
use crate::scene::Scene;
use crate::workspace::Explaining;

#[derive(Default)]
pub struct Explainer {
    /// The key is the picture's version, the pixel, and whether that is under the pointer.
    pub latest: Latest<(u64, UVec2, bool), (Option<Probed>, Scene)>,
    /// The last pixel under the pointer that showed no object. The ringed one is explained in its place.
    missed: Option<UVec2>,
}

impl Explainer {
    pub fn collect(&mut self, main: &LivePicture, explained: &mut Option<Arc<Pixel>>) -> Result<()> {
        let pointed = self.latest.asked().filter(|(.., is_pointed_at)| *is_pointed_at).map(|(_, pixel, _)| *pixel);
        if let Some((probed, scene)) = self.latest.take()? {
            let pixel = probed.and_then(|probed| Pixel::new(probed, &scene, &main.assets));
            if pixel.is_none() && pointed.is_some() {
                self.missed = pointed;
            } else {
                *explained = pixel.map(Arc::new);
            }
        }
        Ok(())
    }

    /// Returns whether a read began.
    pub fn request(
        &mut self,
        wish: Option<Explaining>,
        main: &mut LivePicture,
        explained: &mut Option<Arc<Pixel>>,
    ) -> Result<bool> {
        let Some((wish, size)) = wish.zip(main.picture.as_ref().map(|picture| picture.size())) else {
            (*self, *explained) = Default::default();
            return Ok(false);
        };
        if main.is_waiting() || !main.scene.instruments.probe {
            self.latest.let_go();
            return Ok(false);
        }
        let pixel_at = |at: Vec2| (at * size.as_vec2()).as_uvec2().min(size - 1);
        let pointed = wish.pointer.map(pixel_at).filter(|pixel| Some(*pixel) != self.missed);
        let (pixel, mut has_begun) = (pointed.unwrap_or(pixel_at(wish.ring)), false);
        self.latest.request((main.version, pixel, pointed.is_some()), |_| {
            has_begun = true;
            let Poll::Ready(notes) = main.renderer.probe(&main.scene, &main.assets, size, pixel)? else {
                return Ok(None);
            };
            let scene = main.scene.clone();
            Ok(Some(notes.map(|probed| (probed, scene)).into_task()))
        })?;
        Ok(has_begun)
    }
}
